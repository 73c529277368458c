"""Reads tables of every format and layout into samples. table.py runs steps 2 to 5.

1. delimited.py, or workbook.py with spreadsheets/, turns a file into the rows of grid.py.
2. heading_search.py finds the headings, by the cells that heading_cells.py recognises.
3. turned.py and side_by_side.py bring other layouts to one sample a row.
4. stacked_headings.py and group_labels.py read each heading, and column_fields.py picks its field.
5. row_reader.py makes the samples. table_body.py finds where a table ends, row_kinds.py and
   example_rows.py spot rows that are no samples, and row_values.py reads a row's cells.
6. fraction_parts.py, fill_down.py, second_lines.py, long_tables.py and retained.py complete them.

checking/ holds each of these guesses against the table's numbers. read_as.py notes what our own
output needs to be read back.

json_records.py has no layout to find, so it uses row_values.py directly. column_watcher.py records
each column for `inspect`.
"""
