"""Exact reasoning about what rules do over all possible data."""
