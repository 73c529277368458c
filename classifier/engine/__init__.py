"""Evaluates a checked rule set over numbers. It knows nothing of soil, and writes no message.

program.py is the way in. closures.py is the plain evaluator; tree.py and tracer.py are the fast one.
limited_values.py is the one for a sample that has limits.
"""
