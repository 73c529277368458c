"""Lays out the documents that an office hands in. report.py is the way in.

Each module in parts/ describes its pages as the tables, charts and paragraphs of layout.py.
html/report.py and excel/report.py then write any such pages, so the two forms always agree.
"""
