"""Makes a model smaller, and records how to carry answers back to it."""
