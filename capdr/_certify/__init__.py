"""Turns an engine's answer into the bytes of a certificate for the model as it was read."""
