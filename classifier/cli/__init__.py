"""Runs soilclass from the command line. main.py is the entry point, and commands.py lists the commands."""
