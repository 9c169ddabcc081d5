"""Judges certificates against a word-level model as it was read. Nothing here blasts it."""
