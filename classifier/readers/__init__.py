"""Reads files into samples. Each family of formats has a folder, and inputs.py picks the reader."""
