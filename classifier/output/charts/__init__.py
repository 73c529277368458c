"""Charts as lists of shapes, which become inline SVG or image files."""
