"""Elaborates Verilog and SystemVerilog, with Yosys."""
