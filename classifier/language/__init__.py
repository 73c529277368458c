"""Turns rule text into a checked rule set.

loader.py finds the files, parser.py and builder.py turn each into nodes, composing.py joins them,
and linker.py checks them and fills the rule set.
"""
