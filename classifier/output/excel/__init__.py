"""Writes Excel workbooks. results.py, report.py and template.py describe theirs to writer.py."""
