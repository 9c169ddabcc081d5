"""Abstraction of wide states and operators, and its refinement."""
