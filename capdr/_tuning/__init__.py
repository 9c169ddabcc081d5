"""The tuned constants, in one table for each stage. Those of the C++ are in kernel/tuning.hpp.

Each has its unit in brackets. Work is counted in clause visits of the native solver, of which one
core does about 150 million in a second. Other solvers' work is converted to that.
"""
