"""Rule text to a checked syntax tree."""
