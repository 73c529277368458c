"""Holds what the two consolidation tests in lab/methods/ are built from."""
