"""Words, clocked registers and memories, which know nothing of Verilog's syntax."""
