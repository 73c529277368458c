"""Draw charts as lists of shapes, and write them as inline SVG or as image files."""
