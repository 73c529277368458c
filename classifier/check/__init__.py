"""Proves that a rule file is sound, for `rules check`. Start at checker.py."""
