"""Draws charts as lists of shapes, and writes them as inline SVG or as image files."""
