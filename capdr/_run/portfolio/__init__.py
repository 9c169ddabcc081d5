"""Runs several engine configurations, side by side or in turns, until one is certified."""
