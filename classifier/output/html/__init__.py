"""Writes the report and the workbench's pages as HTML."""
