"""Samples, grading curves and test reductions. Knows nothing of rules."""
