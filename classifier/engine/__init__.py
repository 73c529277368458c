"""Evaluates a checked rule set over values. Knows nothing of soil."""
