"""The commands and options of `capdr-bench`."""
