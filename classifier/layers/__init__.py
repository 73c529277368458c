"""Sums up test results layer by layer, for `layers`. Start at by_layer.py."""
