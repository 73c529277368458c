"""The workbench in the browser. Its routes are internal."""
