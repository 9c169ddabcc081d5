"""Temporal properties and their monitors, after IEEE 1800 Annex F."""
