"""Results to tables, records, workbooks, charts and the report."""
