"""Turns Verilog and py-aiger's circuits into models. The checker takes their output on trust."""
