"""Download the packages that page.sha256 pins, with npm and pip, and verify their checksums."""

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

_PINS = Path(__file__).with_name("page.sha256")
_CACHE = Path(__file__).resolve().parents[1] / "build" / "downloads"


def download_packages() -> dict[str, Path]:
    """Download what is not yet cached, and return each package's file by the package's name."""
    pins = {name: digest for digest, name in map(str.split, _PINS.read_text("ascii").splitlines())}
    _CACHE.mkdir(parents=True, exist_ok=True)
    for name, digest in pins.items():
        path = _CACHE / name
        if _checksum(path) == digest:
            continue
        path.unlink(missing_ok=True)
        _fetch(name)
        if _checksum(path) != digest:
            raise SystemExit(f"{name} did not arrive with the checksum that {_PINS} gives it.")
    return {parse_file_name(name)[0]: _CACHE / name for name in pins}


def parse_file_name(file_name: str) -> tuple[str, str]:
    if file_name.endswith(".whl"):
        name, version = file_name.split("-")[:2]
    else:
        name, version = file_name.removesuffix(".tgz").rsplit("-", 1)
    return name, version


def find_program(name: str) -> str:
    found = shutil.which(name)
    if not found:
        raise SystemExit(f"Building the page needs {name}. Install Node.js 20 or later.")
    return found


def _checksum(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.exists() else None


def _fetch(file_name: str) -> None:
    name, version = parse_file_name(file_name)
    if file_name.endswith(".whl"):
        platform = file_name.removesuffix(".whl").rsplit("-", 1)[1]
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
        command += ["--only-binary=:all:", "--python-version=3.14", f"--platform={platform}"]
        command += [f"{name}=={version}"]
    else:
        command = [find_program("npm"), "pack", "--ignore-scripts", f"{name}@{version}"]
    done = subprocess.run(command, cwd=_CACHE, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SystemExit(f"{name} {version} could not be downloaded.\n{done.stderr}")
