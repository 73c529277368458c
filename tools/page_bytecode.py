"""Replace the sources under /page with bytecode. This runs in Pyodide while the page is built.

Otherwise the page would compile them, and the grammar too, every time that it is opened.
"""

import marshal
import os
import sys
import zipfile
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path

_PAGE = Path("/page")
_NOT_FOR_THE_PAGE = {"click", "flask", "PIL", "tqdm", "waitress"}


def _compile(source: bytes, name: str, optimize: int = 0) -> bytes:
    code = compile(source, name, "exec", optimize=optimize)
    # With no source beside the bytecode, Python ignores the header's flags, date and size.
    return MAGIC_NUMBER + bytes(12) + marshal.dumps(code)


def _compile_standard_library() -> None:
    path = _PAGE / "pyodide" / "python_stdlib.zip"
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            if name.endswith(".py"):
                # Docstrings take room, and only Pyodide reads its own.
                optimize = 0 if "pyodide" in name else 2
                archive.writestr(zipfile.ZipInfo(f"{name}c"), _compile(content, name, optimize))
            else:
                archive.writestr(zipfile.ZipInfo(name), content)


def _compile_packages() -> None:
    for path in list((_PAGE / "site").rglob("*.py")):
        path.with_suffix(".pyc").write_bytes(_compile(path.read_bytes(), str(path)))
        path.unlink()


def _import_every_module() -> None:
    """Import every module now, or a library that is not pinned would be missed until it is used."""
    for path in (_PAGE / "site" / "classifier").rglob("[!_]*.pyc"):
        try:
            import_module(".".join(path.relative_to(_PAGE / "site").with_suffix("").parts))
        except ModuleNotFoundError as problem:
            if problem.name not in _NOT_FOR_THE_PAGE:
                raise


def _cache_the_grammar() -> None:
    from classifier.language import shipped
    from classifier.language.loader import load

    load(shipped.DEFAULT)


if __name__ == "__main__":
    _compile_standard_library()
    _compile_packages()
    # scripts/worker.js gives Python the same two folders.
    sys.path.append(str(_PAGE / "site"))
    os.environ["XDG_CACHE_HOME"] = str(_PAGE / "cache")
    _import_every_module()
    _cache_the_grammar()
