"""Fits a ranker to a corpus of models. docs/training.md describes the method."""
