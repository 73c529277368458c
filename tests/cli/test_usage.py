import os
import re

import pytest

ENGLISH = re.compile(
    r"Usage|Options|Commands|Show |Missing|Invalid|No such|required|requires|Got |Did you"
)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--help", "使い方: soilclass [オプション] コマンド"),
        ("rules", "コマンド:"),
        ("report --help", "[必須]"),
        ("clasify x", "コマンド「clasify」はありません。"),
        ("classify", "INPUT を指定してください。"),
        ("classify x --formt csv", "「--format」の誤りではありませんか。"),
        ("classify x --format pdf", "table、csv、json、jsonl のいずれかにしてください。"),
        ("classify x --merge=1", "オプション --merge には値を付けられません。"),
        ("classify x -o", "オプション -o には値が必要です。"),
        ("serve --port 99999", "0 から 65535 までの整数にしてください。"),
        ("template a.csv b.csv", "余分な引数があります: b.csv"),
    ],
)
def test_usage_in_japanese(soilclass, monkeypatch, arguments, expected):
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    done = soilclass(*arguments.split())
    assert expected in done.out + done.err
    assert not ENGLISH.search(done.out + done.err)


@pytest.mark.parametrize(
    "arguments",
    [
        ["classify", '.\\my job"'],
        ["classify", 'my job" origin=peat'],
        ["report", '.\\my job" -o r.html'],
        ["classify", "-o", '.\\my job" in.csv'],
        ["classify", "fines=9", "--rules", 'my job"'],
        ["inspect", "in.csv", "--columns", 'my job"'],
        ["report", "fines=9", "--charts", 'my job" -o r.html'],
        ["rules", "copy", "uscs", 'my job"'],
        ["rules", "diff", 'my job" uscs'],
        ["template", 'my job" t.csv'],
    ],
)
def test_a_path_that_powershell_has_spoilt_says_to_remove_the_backslash(soilclass, arguments):
    done = soilclass(*arguments)
    assert (done.status, "Remove the last \\, as in" in done.err) == (2, True)


@pytest.mark.skipif(os.name == "nt", reason="no Windows name holds a quotation mark")
def test_a_quotation_mark_may_stand_in_a_pair_or_a_file_that_exists(soilclass, write):
    write('3" tube.csv', "fines\n99\n")
    assert soilclass("classify", '3" tube.csv', '3"*.csv', 'id=3" tube').status == 0
