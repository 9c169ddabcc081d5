"""Gates, words and clocked registers, which know nothing of Verilog's syntax."""
