"""Reads workbooks. xlsx.py, xls.py and ods.py each yield the Worksheets of grid.py."""
