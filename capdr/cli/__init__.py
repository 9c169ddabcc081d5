"""The `capdr` command."""

from capdr.cli._main import main

__all__ = ["main"]
