"""Steps from justice properties to safety questions.

A run is fair if it raises all literals of one justice property infinitely often. Each circuit that
is built here extends the one before it, whose inputs, latches and gates keep their positions.
"""
