import pytest
from builders import HEAD, JGS, RULES, edited, rules

from classifier.diff.comparison import compare

SHIPPED = rules(JGS)


def test_samples_whose_class_changes(soilclass, write, borehole):
    write("my.rules", edited("0.73", "0.7"))
    finished = soilclass("rules", "diff", "jgs0051", "my.rules", borehole, "--format", "jsonl")
    [record] = finished.records
    assert (finished.status, list(record)) == (0, ["id", "borehole", "depth", "old", "new", "step"])
    assert (record["id"], record["old"]["symbol"], record["new"]["symbol"]) == ("P-4", "MHS", "CHS")
    assert record["step"]["decision"] == "chart"


@pytest.mark.parametrize(
    ("standard", "old", "new", "words"),
    [
        ("jgs0051", '"GS"  "砂礫"', '"GX"  "砂礫"', "GS 砂礫 → GX 砂礫"),
        ("jgs0051", "decide limit", "refine limit", "status: partial → classified"),
        ("jgs0051", '"well-graded"', '"graded"', "name_en: well-graded"),
        ("aashto", "= 0.01 *", "= 0.02 *", "group_index: "),
        ("liquefaction-bridge", "if fines >= 10", "if fines >= 11", "fines 10"),
    ],
)
def test_a_change_beside_the_symbol_is_never_called_alike(
    soilclass, write, standard, old, new, words
):
    write("my.rules", (RULES / f"{standard}.rules").read_text(encoding="utf-8").replace(old, new))
    out = soilclass("rules", "diff", standard, "my.rules").out
    assert words in out
    assert "alike" not in out


def test_an_old_log_is_carried_to_today(soilclass, borehole):
    out = soilclass("rules", "diff", "jsf-m111-1989", "jgs0051", borehole).out
    assert "coarse part: sand 21.3 ≥ 15, 5 ≤ gravel 6.2 < 15" in out
    assert out.index("The symbol changes") < out.index("Counts by change")


@pytest.mark.parametrize(
    ("old", "new", "title"),
    [
        ("0.73", "0.75", "let a_line"),
        ("まじり   = 5", "まじり   = 6", "threshold まじり"),
        ("Ⅱ型      = 80", "Ⅱ型      = 80.001", "threshold Ⅱ型"),
        ("when wl <  B線", "when wl <= B線", "decide limit"),
        ('"Mk"  "黒泥" ', '"Mk"  "黒泥土"', "decide by_sight"),
        ("result soil", 'result soil refuse wet if w > 500 "wet"', "refuse wet"),
    ],
)
def test_a_difference_that_matters_comes_with_a_sample(old, new, title):
    mine = rules(edited(old, new))
    found = compare(SHIPPED, mine)
    [difference] = found.differences
    assert (found.alike, difference.title) == (False, title)
    sample = difference.example.sample
    was, now = SHIPPED.classify(sample), mine.classify(sample)
    assert (was.status, was.outcome) != (now.status, now.outcome)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("# ── 例", "# a remark"),
        ("when wl <  B線", "when B線 > wl"),
        ("0.73 * (wl - 20)", "0.73 * wl - 14.6"),
    ],
)
def test_a_rewording_classifies_alike(soilclass, write, old, new):
    write("my.rules", edited(old, new))
    assert soilclass("rules", "diff", "jgs0051", "my.rules").out.endswith("classify alike.\n")


SMALL = """measure x "甲" unit "kN/m²" from 0
measure y from 0 to 100
choice k one of p "ぴ", q assume p
bound x <= y
let low = x < 50
result d
level l "l" = d
decide d "判定" source "s"
  when low and k is p     -> "A{e}" "A{e}"
  when not low or k is q  -> "B" "b"
  also "Z" "z"
refine e source "s"
  when y >= 0 -> "1" "1"
  unknown     -> "" ""
spelling "れき" as "礫"
"""


@pytest.mark.parametrize(
    ("old", "new", "alike", "effect"),
    [
        ("x <= y", "x <= y + 1", False, "class"),
        ("x <= y", "x <= 2 * y - y", True, "none"),
        ("x < 50", "given x < 50", False, "class"),
        ("result d", 'result d warn w if low "a warning keeps the bounds from it"', False, None),
        ("result d", 'result d note n if y > 5 "n"', True, "wording"),
        ('"A{e}" "A{e}"', '"C{e}" "C{e}"', False, "class"),
        ('"l" = d', '"l" = unrefined d', False, "class"),
        ("result d", "result d report y", False, "class"),
        ("result d", 'result d show "{d}({y})"', False, "class"),
        ("to 100", "to 99", False, "class"),
        ("kN/m²", "MN/m²", False, "class"),
        ('"甲"', '"乙"', False, "class"),
        ('p "ぴ"', "p", False, "class"),
        ('"判定"', '"区分"', True, "wording"),
        ('also "Z"', 'also "Y"', True, "audit"),
        ('"れき"', '"レキ"', True, "audit"),
    ],
)
def test_each_kind_of_edit_is_listed_and_judged(old, new, alike, effect):
    found = compare(rules(SMALL), rules(SMALL.replace(old, new)))
    assert (found.alike, [each.effect for each in found.differences]) == (alike, [effect])


def test_a_curve_that_may_dip_further_is_not_alike():
    text = SMALL + 'curve passing "通過率" dip 0.5'
    assert compare(rules(text), rules(text.replace("0.5", "2"))).alike is False


def test_what_only_a_falling_curve_would_change_is_alike():
    text = SMALL + 'curve passing "通過率" dip 0.5'
    refusal = ' refuse falls if passing_2 < passing_0.425 "falls"'
    assert compare(rules(text), rules(text + refusal)).alike is True


def test_unproved_gives_its_reason(soilclass, write):
    for name, test in (("a", "sqrt(y) >= 0"), ("b", "y >= 0")):
        write(f"{name}.rules", HEAD + SMALL.replace("y >= 0", test))
    out = soilclass("rules", "diff", "a.rules", "b.rules").out
    assert "unproved: the prover cannot follow sqrt(y) exactly" in out


def test_an_amendment_differs_from_its_base_only_in_what_it_says():
    amendment = rules(HEAD + 'extends "jgs0051.rules" replace threshold B線 = 55')
    [difference] = compare(SHIPPED, amendment).differences
    assert difference[:1] + difference[2:4] == ("threshold B線", ["50"], ["55"])
    assert 50 <= difference.example.sample["wl"] < 55


def test_an_amendment_that_changes_only_a_level_is_not_alike(soilclass, write):
    write("my.rules", HEAD + 'extends "jgs0051.rules" replace level middle "中分類" = major')
    assert soilclass("rules", "diff", "jgs0051", "my.rules").out.endswith("differently.\n")


def test_a_statement_added_beside_its_namesakes_is_shown_where_it_stands():
    amendment = rules(HEAD + 'extends "jgs0051.rules"\nspelling "さ" as "砂"')
    assert [str(each.at) for each in compare(SHIPPED, amendment).differences] == ["t.rules:3"]


@pytest.mark.parametrize(("tolerance", "refusing"), [("3", "old"), ("0.5", "new")])
def test_a_refusal_that_is_loosened_or_tightened_has_a_sample(tolerance, refusing):
    amendment = f'extends "jgs0051.rules"\nreplace threshold tolerance = {tolerance}'
    [difference] = compare(SHIPPED, rules(HEAD + amendment)).differences
    assert getattr(difference.example.change, refusing).status == "invalid"
