"""Build the workbench as one HTML file that runs from disk, offline, with Python inside it.

Run with: python tools/build_page.py OUT.html
It needs soilclass's own dependencies, pip, and Node.js with npm.
"""

import argparse
import base64
import gzip
import html
import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from page_downloads import download_packages, find_program
from page_licences import collect_licences

ROOT = Path(__file__).resolve().parents[1]
MAX_SIZE = 20_000_000
# The worker starts from a data: URL and imports Pyodide from memory. Nothing names a network.
_POLICY = "script-src {script} 'wasm-unsafe-eval' blob:; worker-src data: blob:; form-action 'none'"
_RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
# MarkupSafe has no wheel for Pyodide, and works without the C part of its wheel for Windows.
_UNUSED = re.compile(r"\.(pyd|c|pyi)$|^pydantic/v1/")


def build() -> bytes:
    # The page must come from this checkout, whichever soilclass is installed.
    sys.path.insert(0, str(ROOT))
    from classifier.web.page import read_script, render_page

    packages = download_packages()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        _unpack_pyodide(packages["pyodide"], folder / "pyodide")
        _unpack_wheels(packages.values(), folder / "site")
        _copy_soilclass(folder / "site")
        _precompile(folder)
        files = _read_files(folder)
    embedded = [
        f'<pre id="licences-of-page">{html.escape(collect_licences(packages))}</pre>',
        _embed("worker-of-page", read_script("worker").encode()),
        _embed("files-of-page", _pack(files)),
    ]
    return render_page(None, read_script("to_worker"), _POLICY, "\n".join(embedded)).encode()


def _unpack_pyodide(package: Path, folder: Path) -> None:
    folder.mkdir()
    with tarfile.open(package) as archive:
        for name in (*_RUNTIME, "python_stdlib.zip"):
            file = archive.extractfile(f"package/{name}")
            assert file is not None
            (folder / name).write_bytes(file.read())


def _unpack_wheels(packages: Iterable[Path], site: Path) -> None:
    for wheel in (path for path in packages if path.suffix == ".whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(site, [n for n in archive.namelist() if not _UNUSED.search(n)])


def _copy_soilclass(site: Path) -> None:
    """Copy soilclass into the page, laid out as in its wheel."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    for included in wheel["only-include"]:
        top, *rest = included.split("/")
        source, target = ROOT / included, site.joinpath(wheel["sources"].get(top, top), *rest)
        if source.is_dir():
            shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            target.parent.mkdir(exist_ok=True)
            shutil.copy(source, target)


def _precompile(folder: Path) -> None:
    """Compile the sources with the page's own Python, since bytecode suits only one version."""
    tools = ROOT / "tools"
    paths = [tools / "run_in_pyodide.mjs", folder, tools / "page_bytecode.py"]
    command = [find_program("node"), *map(str, paths)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SystemExit(f"soilclass did not start in Pyodide.\n{done.stderr}")


def _read_files(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _pack(files: Mapping[str, bytes]) -> bytes:
    """Gzip a JSON line of names and sizes, then the contents. A browser can gunzip, but not unzip."""
    index = json.dumps([[name, len(content)] for name, content in files.items()])
    return gzip.compress(b"".join([index.encode(), b"\n", *files.values()]), 6, mtime=0)


def _embed(name: str, content: bytes) -> str:
    return f'<script type="text/plain" id="{name}">{base64.b64encode(content).decode()}</script>'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="OUT.html")
    out = parser.parse_args().out
    content = build()
    size = f"{len(content) / 1e6:.1f} MB"
    if len(content) > MAX_SIZE:
        raise SystemExit(f"The page would be {size}, over the limit of {MAX_SIZE / 1e6:g} MB.")
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(content)
    print(f"{out}: {size}")


if __name__ == "__main__":
    main()
