"""Classifies a sample under a rule set. Start at classifier.py."""
