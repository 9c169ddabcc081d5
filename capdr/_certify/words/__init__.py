"""Carries answers about the bits back to the words."""
