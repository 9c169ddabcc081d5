"""Turns whatever the user gave into a circuit. The checker takes that circuit on trust."""
