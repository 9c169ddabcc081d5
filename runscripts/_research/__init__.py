"""Trains rankers and repeats the paper's experiments."""
