"""Processes, limits, counted work, and the safe writing of files."""
