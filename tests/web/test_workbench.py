"""The workbench's answers, without a browser."""

import base64
import json
import subprocess
import sys
from pathlib import Path

import pytest
from builders import HEAD, JGS

from classifier.web.workbench import Workbench

SAVED_IN_FORMAT_1 = Path(__file__).with_name("work-1.soilclass").read_text(encoding="utf-8")
MARKUP = "<i x='\"><script>"


def ask(action, work=None, files=None, **details):
    files = files or {}
    work = {"files": [{"id": name, "path": name} for name in files], **(work or {})}
    contents = {name: base64.b64encode(content).decode() for name, content in files.items()}
    request = {"action": action, "lang": "en", "work": work, "contents": contents, **details}
    return json.loads(Workbench().answer(json.dumps(request)))


def text_of(download):
    return base64.b64decode(download["file"]).decode()


def test_work_saved_in_format_1_opens_whole():
    work = ask("open", saved=SAVED_IN_FORMAT_1)["work"]
    files = {each["path"]: base64.b64decode(each["data"]) for each in work.pop("files")}
    lines = text_of(ask("results", work, files, kind="jsonl")).splitlines()
    records = [json.loads(line) for line in lines]
    assert [(each["id"], each["symbol"]) for each in records] == [
        ("A", "CL"),
        ("B", "MH"),
        ("C", "CH"),
    ]
    report = text_of(ask("report", work, files, kind="html"))
    assert ("市道調査" in report, "33.3" in report, "<svg" in report) == (True, True, False)


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        ("id,sand", "not work saved by soilclass"),
        ('{"format": "soilclass-work", "version": 2}', "newer soilclass"),
        ('{"format": "soilclass-work", "version": 1, "columns": 3}', "damaged at 'columns'"),
    ],
)
def test_what_is_not_whole_saved_work_is_refused(saved, words):
    assert words in ask("open", saved=saved)["error"]


def test_saved_work_may_leave_members_out_and_have_others():
    saved = {
        "format": "soilclass-work",
        "version": 1.0,
        "files": [{"path": "t.csv", "size": 3}],
        "merge": "yes",
        "pasted": "half a pair: \ud842",
        "heading": {"\ud842": "\udfb7"},
        "colour": None,
    }
    assert ask("open", saved=json.dumps(saved))["work"] == {
        "files": [{"id": "", "path": "t.csv", "data": ""}],
        "pasted": "half a pair: \ud842",
        "merge": True,
        "columns": {},
        "sheets": [],
        "standard": "jgs0051",
        "rules": "",
        "other_rules": {},
        "defaults": {},
        "corrections": {},
        "heading": {"\ud842": "\udfb7"},
        "parts_left_out": [],
    }


def test_saved_work_opens_while_the_work_in_hand_is_damaged():
    assert "work" in ask("open", {"columns": 3}, contents={"7": "A"}, saved=SAVED_IN_FORMAT_1)


@pytest.mark.parametrize(
    ("action", "members", "place"),
    [
        ("dance", {}, "action"),
        (["samples"], {}, "action"),
        ("open", {"saved": 3}, "saved"),
        ("samples", {"work": {"corrections": {"A": {"wl": 5}}}}, "work.corrections.A.wl"),
        ("samples", {"contents": {"7": "A"}}, "contents.7"),
        ("samples", {"page": -1}, "page"),
        ("samples", {"only": "\ud842"}, "only"),
        ("line", {}, "key"),
        ("reasons", {"key": None}, "key"),
        ("typed_sample", {"cells": {"wl": [50]}}, "cells.wl"),
        ("amendment", {"base": 51}, "base"),
        ("parts", {"tab": "audit", "borehole": "first"}, "borehole"),
        ("report", {"kind": "csv"}, "kind"),
        ("results", {"kind": "csv", "audit": "perhaps"}, "audit"),
    ],
)
def test_a_malformed_request_is_told_where(action, members, place):
    assert f"cannot read, at '{place}'." in ask(action, **members)["error"]
    assert f"「{place}」を読み取れません" in ask(action, lang="ja", **members)["error"]


@pytest.mark.parametrize("text", ["", "[]", "{", "[" * 100_000], ids=len)
def test_a_request_that_is_no_json_object_gets_a_message(text):
    assert "cannot read" in json.loads(Workbench().answer(text))["error"]


def test_a_page_that_the_browser_has_translated_is_answered_in_english():
    assert "</b> samples" in ask("samples", lang="vi")["counts"]


def modules_loaded_by(script):
    command = [sys.executable, "-c", f"{script}; import sys; print(*sys.modules)"]
    done = subprocess.run(command, capture_output=True, check=True)
    return set(done.stdout.splitlines()[-1].decode().split())


def test_the_command_line_classifies_without_pydantics_models(borehole):
    arguments = ["classify", str(borehole)]
    loaded = modules_loaded_by(f"from classifier.cli.main import main; main({arguments})")
    assert "classifier.readers.inputs" in loaded
    assert "pydantic" not in loaded


def test_the_first_class_does_not_wait_for_the_other_tabs():
    request = json.dumps({"action": "samples", "work": {"pasted": "id,fines,wl,wp\nA,100,52,20"}})
    loaded = modules_loaded_by(
        f"from classifier.web.workbench import Workbench; Workbench().answer({request!r})"
    )
    assert "classifier.readers.inputs" in loaded
    heavy = ("audit.auditor", "check.checker", "output.report.job", "proof.solver")
    assert not loaded & {"openpyxl", "markdown_it", *(f"classifier.{name}" for name in heavy)}


def test_no_file_that_a_request_names_is_read(write, monkeypatch):
    secret = write("secret.rules", JGS)
    monkeypatch.chdir(secret.parent)
    for path in (secret.as_posix(), "secret.rules", "../" * 20 + secret.as_posix()):
        assert ask("syntax", {"rules": f'{HEAD}use "{path}"'})["lines"] == [2]
        assert "from the list" in ask("samples", {"standard": path})["error"]
    table = write("t.csv", "id,sand\nA,99\n")
    assert ask("samples", files={str(table): b""})["total"] == 0


def test_a_bad_file_among_good_ones_gives_a_message():
    answer = ask("samples", files={"good.csv": b"id,sand\nA,99\n", "<i>.xlsx": b"PK\3\4"})
    assert "&lt;i&gt;.xlsx: the file is damaged" in answer["html"]
    assert answer["total"] == 1


def test_a_file_that_is_not_held_is_asked_for():
    assert ask("samples", {"files": [{"id": "7", "path": "t.csv"}]}) == {"missing": ["7"]}


def test_a_correction_stays_with_its_sample_when_the_file_is_replaced():
    work = {"corrections": {"t.csv|row 2|A": {"wp": "45"}}}
    files = {"t.csv": b"id,fines,wl,wp\nB,100,60,20\n"}
    assert json.loads(text_of(ask("results", work, files, kind="jsonl")))["symbol"] == "CH"
    assert "no longer in the files" in ask("samples", work, files)["html"]


@pytest.mark.parametrize(
    ("action", "details"),
    [
        ("samples", {}),
        ("reading", {}),
        ("checked", {}),
        ("site_fields", {}),
        ("typed_sample", {"cells": {"wl": MARKUP}}),
        *(("parts", {"tab": tab}) for tab in ("audit", "figures", "layers")),
    ],
)
def test_markup_in_a_file_or_a_rule_stays_text(action, details):
    label = "<i x='><script>"
    rules = (
        f'standard own "{label}" edition "{label}"\nextends "jgs0051.rules"\n'
        f'measure mine "{label}"\nreport mine\nreplace threshold B線 = 65'
    )
    cell = '"' + MARKUP.replace('"', '""') + '"'
    table = f"borehole,id,layer,reported_symbol,{cell},depth,fines,wl,wp\n"
    table += f"{cell}," * 5 + "1,100,60,20\n"
    work = {"standard": "office.rules", "rules": rules, "heading": {"project": MARKUP}}
    html = ask(action, work, {f"{MARKUP}.csv": table.encode()}, **details)["html"]
    assert "&lt;script&gt;" in html
    assert "<script>" not in html
    assert "<i " not in html
