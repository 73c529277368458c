"""Reads 電子納品, the national XML delivery.

data_sheets.py reads one file, with the elements that the three *_sheets.py modules name, and
joining.py joins the files into samples. Every number comes through elements.py.
"""
