"""Checks what a laboratory reports against its own numbers, for `audit`. Start at auditor.py."""
