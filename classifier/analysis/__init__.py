"""Reasoning about rules and results: check, diff, why-not and audit."""
