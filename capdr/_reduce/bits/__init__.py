"""Steps from one circuit to another."""
