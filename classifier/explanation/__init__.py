"""Tells a person, in both languages, why a result is what it is. Start at notes.py."""
