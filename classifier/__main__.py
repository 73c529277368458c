"""Runs `python -m classifier`, for a PC where the `soilclass` command is not on the PATH."""

from classifier.cli.main import main

raise SystemExit(main())
