"""Writes Excel workbooks: the results of a command, the report and the template."""
