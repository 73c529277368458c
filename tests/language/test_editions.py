import logging
import shutil

import openpyxl
import pytest
from builders import JGS, RULES, TESTS, edited

from classifier import load_standard
from classifier.language import shipped
from classifier.language.editions import load_warnings
from classifier.language.loader import load

RELEASES = TESTS / "frozen" / "releases"
MOVED = edited("B線      = 50", "B線      = 55")
MARK = "[edited: not the shipped rules]"


@pytest.mark.parametrize("name", shipped.standard_names())
def test_a_shipped_standard_and_its_copy_get_no_warning(soilclass, name):
    soilclass("rules", "copy", name, "mine")
    assert load_warnings(load(name)) == load_warnings(load(f"mine/{name}.rules")) == []


@pytest.mark.parametrize(
    "path", sorted(RELEASES.glob("*/*.rules")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_nor_does_an_earlier_release_with_its_own_common_files_or_todays(path, tmp_path):
    assert load_warnings(load(path)) == load_warnings(load(shutil.copy(path, tmp_path))) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_how_a_copy_is_saved_does_not_count(write, encoding):
    assert load_warnings(load(write("a.rules", JGS.replace("\n", "\r\n"), encoding))) == []


def test_an_edited_common_file_marks_the_standard(write):
    measures = (RULES / "common" / "measures.rules").read_text("utf-8")
    write("common/measures.rules", measures.replace("dip 0.5", "dip 5"))
    [message] = load_warnings(load(write("a.rules", JGS)))
    assert "common/measures.rules has been edited" in message.text


def test_another_edition_or_name_needs_no_mark(write):
    for old, new in (('"JGS 0051-2009"', '"社内"'), ("standard jgs0051", "standard ours")):
        assert load_warnings(load(write("a.rules", MOVED.replace(old, new)))) == []


@pytest.mark.parametrize(
    "command",
    [
        "classify fines=60 --rules a.rules",
        "properties fines=60 --rules a.rules",
        "explain fines=60 --rules a.rules",
        "audit fines=60 --rules a.rules",
        "rules diff jgs0051 a.rules",
        "rules diff a.rules a.rules fines=60",
    ],
)
def test_a_command_warns_once_and_marks_its_table(soilclass, write, command):
    write("a.rules", MOVED)
    done = soilclass(*command.split())
    assert done.err.count("Change the edition") == 1
    assert f"(jgs0051, JGS 0051-2009) {MARK}" in done.out
    unedited = soilclass(
        *command.replace("--rules", "--standard").replace("a.rules", "jgs0051").split()
    )
    assert "(jgs0051, JGS 0051-2009)" in unedited.out
    assert "edit" not in unedited.out + unedited.err


def test_the_other_commands_warn_too(soilclass, write, borehole):
    write("a.rules", MOVED)
    for command in ("rules check", "rules show"):
        assert soilclass(*command.split(), "a.rules").err.count("Change the edition") == 1
    assert (
        "edition を書き換えて"
        in soilclass("inspect", borehole, "--rules", "a.rules", "--lang", "ja").err
    )


def test_documents_are_marked_and_records_are_not(soilclass, write, tmp_path):
    write("a.rules", MOVED)
    sample = "fines=60", "--rules", "a.rules"
    soilclass("report", *sample, "-o", "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    at_the_foot_of_each_page = "".join(f"\\{ord(each):06x}" for each in MARK)
    assert (MARK in page, at_the_foot_of_each_page in page) == (True, True)
    soilclass("classify", *sample, "-o", "r.xlsx")
    results, reasons, _ = openpyxl.load_workbook("r.xlsx")
    assert MARK in reasons["C2"].value
    assert MARK in results.oddFooter.left.text
    for kind in ("csv", "json"):
        assert "edited" not in soilclass("explain", *sample, "--format", kind).out


def test_python_logs_the_warning(write, caplog):
    standard = load_standard(write("a.rules", MOVED))
    [(logger, level, text)] = caplog.record_tuples
    assert (logger, level, "Change the edition" in text) == ("soilclass", logging.WARNING, True)
    assert standard.classify(fines=60).explain().endswith(MARK)
