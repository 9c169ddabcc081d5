"""Steps for models of software."""
