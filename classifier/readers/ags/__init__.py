"""Reads AGS4 and AGS3, the international exchange formats for ground investigations.

`lines.py` finds the lines and their cells, `groups.py` puts each cell under its heading,
`records.py` applies the units, `specimens.py` says which tests go together, and `samples.py` makes
the samples.
"""
