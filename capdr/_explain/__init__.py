"""Shows certificates in the design's own names."""
