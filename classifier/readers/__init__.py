"""Files to samples, one module a format."""
