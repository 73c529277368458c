"""Writes HTML: the report, and the templates of the workbench."""
