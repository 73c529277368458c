"""Each limit gives a refusal that names it, in a process whose memory and time are capped."""

import io
import struct
import subprocess
import sys
import zipfile

import pytest
from builders import HEAD, rules, summary, workbook

from classifier.explanation.messages import messages_of

resource = pytest.importorskip("resource", reason="caps on memory need POSIX")

RESULT = 'result d\ndecide d source "s" when v < 1 -> "A" "a" when v >= 1 -> "B" "b"\n'


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    command = [sys.executable, "-m", "classifier", *map(str, arguments), "--lang", "en"]
    finished = subprocess.run(command, capture_output=True, encoding="utf-8", preexec_fn=cap)
    assert "Traceback" not in finished.stderr
    assert len(finished.stderr) < 2000
    return finished


def chain(count, step="v{} + 1"):
    lets = "".join(f"let v{i + 1} = {step.format(i, i)}\n" for i in range(count))
    return f"{HEAD}measure v0\n{lets}let v = v{count}\n{RESULT}"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "#" * 1_000_001, "1 MB"),
        (f"{HEAD}let v = {'(' * 100_000}1{')' * 100_000}", "limit of 100"),
        (f"{HEAD}let v = {'-' * 50_000}1", "limit of 100"),
        (f"{HEAD}let v = 1{'+1' * 50_000}", "limit of 100"),
        (chain(5000), "limit of 100"),
        (f"{HEAD}threshold v = {'9' * 31}", "30 digits"),
        (
            HEAD
            + 'decide d0 source "s" when 1 < 2 -> "aa" "a"\n'
            + "".join(
                f'decide d{i + 1} source "s" when 1 < 2 -> "{{d{i}}}{{d{i}}}" "a"\n'
                for i in range(60)
            ),
            "1000 characters",
        ),
    ],
    ids=range(7),
)
def test_rule_files(write, text, words):
    finished = capped("rules", "check", write("t.rules", text))
    assert (finished.returncode, words in finished.stderr) == (2, True)


def test_depth_of_use(write):
    for i in range(102):
        path = write(f"{i}.rules", f'use "{i - 1}.rules"' if i else "")
    assert "limit of 100" in capped("rules", "check", path).stderr


def test_what_is_within_the_limits_runs(write):
    path = write("t.rules", chain(97, "(" * 90 + "v{}" + " + 1)" * 90))
    assert capped("explain", "--rules", path, "v0=1").stdout.startswith("B")
    assert capped("rules", "check", path).returncode in (0, 1)


def test_candidates_stay_possible_when_there_is_no_time_to_prove_otherwise(monkeypatch):
    monkeypatch.setattr("classifier.proof.candidates._SAMPLE_STEPS", -1)
    rows = "".join(f'when {i} <= x < {i + 1} -> "S{i}" "n"\n' for i in range(3000))
    result = rules(f'measure x result d decide d source "s"\n{rows}').classify({})
    assert (len(result.candidates()), result.needs()) == (3000, ["x"])


def test_a_formula_that_explodes_makes_the_sample_invalid():
    result = rules(chain(60, "v{} * v{}")).classify({"v0": 99})
    assert [message.code for message in messages_of(result)] == ["overflow"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("B,1" + "0" * 30, "30 digits"),
        ("B,1e-31", "±30"),
        ("x" * 100_001 + ",5", "100,000 characters"),
        ('"' + "x" * 20_000_000 + '",5', "100,000 characters"),
        ("B,5" + ",1" * 20_000, "16,384 columns"),
    ],
    ids=range(5),
)
def test_a_number_or_a_cell_costs_its_own_row_alone(write, row, words):
    finished = capped("classify", write("t.csv", f"id,sand\nA,99\n{row}\nC,99\n"))
    assert words in finished.stderr
    assert "2 classified, 1 invalid" in finished.stderr


def test_xml(write):
    laughs = summary("&a;").replace(b'SYSTEM "X.DTD"', b'[<!ENTITY a "aaaa">]')
    assert "entities" in capped("classify", write("a.xml", laughs)).stderr
    large = write("b.xml", summary())
    with large.open("ab") as file:
        file.truncate(100_000_001)
    assert "100 MB" in capped("classify", large).stderr


@pytest.mark.parametrize("member", ["a.csv", "[Content_Types].xml"])
def test_a_zip_or_workbook_that_unpacks_too_large(write, member):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(member, "x")
    data = bytearray(file.getvalue())
    struct.pack_into("<I", data, data.index(b"PK\1\2") + 24, 2_100_000_000)
    assert "2 GB" in capped("classify", write("t.zip", bytes(data))).stderr


def test_a_far_cell_in_a_workbook_takes_no_room(write):
    book = workbook([["id", "sand"], ["A", 99]], formats={"XFD1048576": "0"})
    assert capped("classify", write("t.xlsx", book)).returncode == 0
