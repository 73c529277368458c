"""Holds each guess about a table against the table's own numbers, before any sample is made.

The other modules of tables/ guess from the words alone. A guess that fails here gives way to the
next likeliest, or to a message that names the doubt. The evidence is a table's first hundred rows.

- layout.py: is that row the headings, and does the table lie this way round?
- columns.py: is each column what its heading says? It gives evidence.py to the next three.
- sieves.py: are bare numbers sieves?
- meanings.py: which of its meanings has a heading such as PL or n?
- amounts.py: can the column's unit be converted, and are its numbers plausible?
- rows.py: is a row the sieves' sizes, the units or another table's headings, and no sample?

What is plausible stands in `classifier.fields`, and not here.
"""
