"""Makes a model of a Verilog or SystemVerilog design.

slang parses and elaborates it (`text/`). Its processes are then executed on symbolic words
(`rtl/`), its concurrent assertions become monitors (`sva/`), and the words become a model
(`logic/`). Nothing is optimised on the way but constants, so an undefined value stays any value.
"""
