"""Finds what differs between two rule files, for `rules diff`. Start at comparison.py."""
