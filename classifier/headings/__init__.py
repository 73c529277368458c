"""Finds what a heading means. Tables, Python mappings and name=value pairs all share these words."""
