"""Runs tools on models, has their certificates checked, and stores the records."""
