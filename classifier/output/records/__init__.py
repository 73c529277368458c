"""Writes the formats that programs read (JSON and CSV), and tables for the terminal."""
