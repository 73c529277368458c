"""Describes each field once: its headings, label, symbol, unit, decimals and plausible values.

table.py has the fields of a sample. A raw reading's `Field` stands with its test under lab/, and
`headings.vocabulary.FIELDS` lists both kinds. two_meanings.py lists the headings, such as PL, that may
also mean something else.
"""
