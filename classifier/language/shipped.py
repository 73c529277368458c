"""Finds the rule files and the grammar that come with soilclass."""

from pathlib import Path

SUFFIX = ".rules"
DEFAULT = "jgs0051"


def folder(name: str) -> Path:
    """Find a folder: inside the package if installed from a wheel, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


def standard_names() -> list[str]:
    return sorted(path.stem for path in folder("rules").glob(f"*{SUFFIX}"))


def rule_files() -> dict[str, Path]:
    """Return every shipped rule file, by the path that `use` gives it."""
    root = folder("rules")
    return {path.relative_to(root).as_posix(): path for path in root.rglob(f"*{SUFFIX}")}
