from collections import Counter

import pytest
from builders import HEAD
from random_amendments import hold

from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.diff.comparison import compare
from classifier.diff.edits import edits
from classifier.explanation.messages import messages_of
from classifier.explanation.notes import as_text, explain
from classifier.language.loader import load, load_texts

BASE = """standard base "b" edition "1"
measure x "エックス" unit "%" from 0 to 100
measure y from 0
choice k one of p, q assume p
threshold most = 50
bound x <= y
let small = x < 10
refuse big if x > most "{x} is over {most}"
result d
decide d source "s"
  when k is q -> "Q" "q" with note seen "{x}, {given x}, {most}"
  when k is p and small -> "S" "s"
  when k is p and not small -> "L" "l"
"""
SHOWS = 'result r\ndecide r source "s"\n when 1 < 2 -> "{b.d}" "{b.d}"\n'
USES = 'use "base.rules" as b\n'


def host(lines, **files):
    texts = {f"{name}.rules": text for name, text in ({"base": BASE} | files).items()}
    return Classifier(load_texts({"host.rules": HEAD + SHOWS + lines} | texts))


def amended(lines):
    return f'standard a "a" edition "1"\nextends "base.rules"\n{lines}'


def test_random_amendments_and_hosts_agree_with_files_that_do_without_them():
    counts = Counter()
    for seed in range(10):
        hold(seed, counts)
    assert counts["views"] and counts["used"]


@pytest.mark.parametrize("step", [1, -1])
def test_a_used_amendment_keeps_its_default_in_either_order(step):
    uses = ['use "base.rules" as u\n', 'use "a.rules" as b\n'][::step]
    result = host("".join(uses) + "report u.d", a=amended("replace default k = q")).classify(
        {"x": 1}
    )
    assert (result.symbol, result.values()) == ("Q", {"x": 1, "u.d": "s"})


@pytest.mark.parametrize(
    ("lines", "cells", "expected", "warnings"),
    [
        ("replace default k = q", {"x": 1}, "S", ["changes_nothing"]),
        ("replace default b.k = q", {"x": 1}, "Q", []),
        ("derive x = given x else 20", {}, None, ["changes_nothing"]),
        ("derive b.x = given x else 20", {}, "L", []),
        ("bound x >= 20", {}, None, ["changes_nothing"]),
        ("derive x = given x else y", {"x": "<5", "y": 20}, "S", ["changes_nothing"]),
        ("derive b.x = given x else y\nderive x = given x", {"x": "<5", "y": 20}, "L", []),
        ('note n if b.small "n"', {"y": 5}, "S", []),
        ('replace refuse big if x > 70 "n"', {"x": 60}, None, ["changes_nothing"]),
        ('replace refuse b.big if x > 70 "n"', {"x": 60}, "L", []),
        ("replace threshold b.most = 70", {"x": 60}, "L", []),
    ],
)
def test_only_a_change_under_the_alias_reaches_a_used_standard(lines, cells, expected, warnings):
    built = host(USES + lines)
    assert built.classify(cells).symbol == expected
    assert [each.code for each in built.rules.warnings] == warnings


def test_a_used_standard_keeps_its_range_and_its_checks_and_each_is_said_once():
    built = host(USES + 'replace measure x unit "%" from -10 to 100 assume 1')
    said = [[each.text for each in messages_of(built.classify({"x": x}))] for x in (-5, 60)]
    assert said == [
        ["x is '-5', which base.rules:2 does not allow. Check the value."],
        ["60 is over 50"],
    ]


def test_a_view_goes_by_its_fields_name():
    built = host(USES + "bound x >= 20")
    result = built.classify({})
    assert (result.needs(), list(built.rules.fields)) == (["x"], ["x", "y", "k"])
    assert result.candidates() == ["S", "L"]
    assert "b.x" not in as_text(explain(result, "en"))
    assert check(built).is_sound
    assert compare(host(USES), built).alike


def test_a_choice_takes_the_words_of_every_used_standard():
    other = amended('replace choice k one of p, q, r assume p\nnote n if given k is r "n"')
    built = host(USES + 'use "a.rules" as a\nlet mine = k is r', a=other)
    assert [built.classify({"k": k}).status for k in "qr"] == ["classified", "invalid"]


def test_two_standards_may_derive_two_fields_each_from_the_other():
    files = {"a": amended("derive x = given x else y"), "c": amended("derive y = given y else x")}
    assert host('use "a.rules" as b\nuse "c.rules" as c', **files).classify({"y": 20}).symbol == "L"


def test_nothing_is_kept_apart_where_nothing_differs():
    rules = load("excavated-soil")
    assert not any(vars(each).get("view_of") for each in rules.statements)
    assert len({each.at for each in rules.checks}) == len(rules.checks)


def test_a_rows_remark_follows_the_names_that_it_inserts():
    row = host(USES).rules.decisions["b.d"].rows[0]
    assert row.remark.text == row.remark.text.ja == "{x}, {given x}, {b.most}"


@pytest.mark.parametrize(
    ("details", "lost"),
    [
        ("scatter 3", ['unit "%" from 0 to 100']),
        ('unit "%" above 0', ["to 100"]),
        ('unit "%" from 5 to 90', []),
    ],
)
def test_a_replaced_measure_that_loses_its_range_or_unit_gets_a_warning(details, lost):
    rules = load_texts({"a.rules": amended(f"replace measure x {details}"), "base.rules": BASE})
    said = [(each.code, each.text.ja.split("「")[1].split("」")[0]) for each in rules.warnings]
    assert said == [("loses_details", each) for each in lost]


def test_a_derive_that_only_the_used_standard_would_read_gets_a_warning():
    def warnings(*lines):
        head = 'standard t "t" edition "1"\nuse "jgs0051.rules" as jgs\nresult jgs.soil\n'
        return [each.code for each in load_texts({"t.rules": head + "\n".join(lines)}).warnings]

    assert warnings("derive stone = given stone else 10") == ["changes_nothing"]
    assert warnings("derive stone = given stone else 10", "report stone") == []
    assert warnings("derive jgs.stone = given stone else 10") == []


def test_one_cell_takes_every_standards_spellings_and_a_clash_gets_a_warning():
    def standard(name, fields):
        rows = 'decide r source "s" when k is p -> "P" "p" when k is q -> "Q" "q"'
        return f'standard {name} "t" edition "1" {fields} result r {rows}'

    def both(ours, theirs):
        main = 'standard t "t" edition "1" use "a.rules" as a use "b.rules" as b result b.r'
        texts = {"t.rules": main, "a.rules": standard("a", ours), "b.rules": standard("b", theirs)}
        return Classifier(load_texts(texts))

    plain = 'choice k one of p "甲", q'
    built = both(plain, 'choice k one of p, q "乙"')
    assert (built.classify({"k": "乙"}).symbol, built.rules.warnings) == ("Q", [])
    for ours, theirs in [
        (plain, 'choice k one of p, q "甲"'),
        (f"{plain} measure x to 5 or ignored", f"{plain} measure x"),
        (f'{plain} measure x unit "m"', f'{plain} measure x unit "cm"'),
    ]:
        assert [each.code for each in both(ours, theirs).rules.warnings] == ["read_differently"]


def test_diff_lists_a_hosts_change_and_not_the_copies_that_it_causes():
    head = 'standard t "t" edition "1" use "jgs0051.rules" as jgs result jgs.soil report fines\n'
    old, new = (
        load_texts({"t.rules": head + s}) for s in ("", "replace derive fines = given fines")
    )
    assert [each.title for each in edits(old, new)] == ["derive fines", "derive jgs.fines"]
    assert [each.code for each in new.warnings] == ["changes_nothing"]


def test_a_new_default_reaches_an_option_that_only_the_used_standard_reads():
    def symbol(links):
        text = f'standard t "t" edition "1" {links} replace default fines_naming = group'
        built = Classifier(load_texts({"t.rules": text}))
        return built.classify({"gravel": 0, "sand": 70, "wl": 60, "wp": 20}).symbol

    used = 'use "jgs0051.rules" as jgs result jgs.soil'
    assert (symbol(used), symbol(f'extends "jgs0051.rules" {used}')) == ("SCs", "SC")
