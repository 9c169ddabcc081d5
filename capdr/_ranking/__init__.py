"""Rankers order PDR's proposals. They cannot change a frame, and so cannot change a verdict."""
