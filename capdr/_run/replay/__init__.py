"""Replay logs. docs/replay.md describes the format."""
