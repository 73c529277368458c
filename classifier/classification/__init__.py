"""Joins a sample to a rule set: validation, the result and its explanation."""
