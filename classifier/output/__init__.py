"""Writes results out. views/ says what each command shows, and the other folders write it."""
