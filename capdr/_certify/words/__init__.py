"""Certificates for BTOR2 models."""
