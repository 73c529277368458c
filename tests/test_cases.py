"""Runs the cases in tests/cases/*.toml. tests/cases/README.md gives the form of a case."""

import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "cases"
CASES = {
    f"{path.stem}/{name}": case
    for path in sorted(FOLDER.glob("*.toml"))
    for name, case in tomllib.loads(path.read_text("utf-8")).items()
}


def assert_holds(found, wanted):
    if isinstance(wanted, dict) and "lacks" in wanted:
        assert found
        assert set(found).isdisjoint(wanted["lacks"])
    elif isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_holds(found.get(key), value)
    elif isinstance(wanted, list):
        for pair in zip(found, wanted, strict=True):
            assert_holds(*pair)
    elif isinstance(wanted, float):
        assert found == pytest.approx(wanted, rel=1e-3)
    else:
        assert found == (None if wanted == "none" else wanted)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_case(soilclass, write, tmp_path, case):
    shutil.copytree(FOLDER / "files", tmp_path, dirs_exist_ok=True)
    for name, text in case.get("files", {}).items():
        write(name, text, case.get("encoding", "utf-8"))
    done = soilclass(*shlex.split(case["run"]), "--format", "jsonl", "--lang", "en")
    assert case.keys() & {"records", "says", "prints", "never", "warns", "exit"}
    if "records" in case:
        assert_holds(done.records, case["records"])
    for text in case.get("says", []):
        assert text in done.err
    for text in case.get("prints", []):
        assert text in done.out
    for text in case.get("never", []):
        assert text not in done.out + done.err
    if "warns" in case:
        levels = {each["level"] for record in done.records for each in record.get("messages", [])}
        assert ("warning" in levels or "warning" in done.err) == case["warns"]
    if "exit" in case:
        assert done.status in (case["exit"] if isinstance(case["exit"], list) else [case["exit"]])
