"""Proves, in exact arithmetic, what rules do for every possible sample.

To show that the rows `fines < 50` and `fines > 50` leave a gap, encoding.py writes "both are false"
as a formula: fines is given, fines >= 50, fines <= 50. solver.py splits it into cases, simplex.py
finds that the inequalities can hold, and witness.py turns them into the sample fines=50. Had they
contradicted each other in every case, that would prove that there is no gap.
"""
