"""Solve a model, and read its results."""
