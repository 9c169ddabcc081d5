"""Makes a circuit of a Verilog or SystemVerilog design.

slang parses and elaborates it (`text/`). Its processes are then executed on symbolic bits (`rtl/`),
its concurrent assertions become monitors (`sva/`), and the gates become a circuit (`logic/`).
Nothing is optimised on the way but constants, so an undefined value stays any value.
"""
