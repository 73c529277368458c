"""Each module here gives one command's output: its record's keys, its columns and its terminal text."""
