"""Steps for models that compare two copies of a data path."""
