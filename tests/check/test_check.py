import re
from fractions import Fraction

import pytest
import z3
from builders import HEAD, JGS, TESTS, edited, rules
from hypothesis import given
from hypothesis import strategies as st

from classifier.check import gaps
from classifier.check.checker import check
from classifier.check.gaps import Prover
from classifier.classification.classifier import Classifier
from classifier.explanation.messages import messages_of
from classifier.language import shipped
from classifier.language.loader import load
from classifier.proof import formula as f
from classifier.proof.budget import Budget
from classifier.proof.simplex import round_solution
from classifier.proof.solver import solve


@pytest.mark.parametrize("name", shipped.standard_names())
def test_every_shipped_file_is_sound_and_its_examples_reach_every_row(name):
    assert check(Classifier(load(name))).findings == []


def mutations():
    swaps = {
        "<": ["<=", ">"],
        "<=": ["<", ">="],
        ">": [">=", "<"],
        ">=": [">", "<="],
        "=": ["!=", "<"],
    }
    for row in re.finditer(r"^  when .*?(?=->)", JGS, re.MULTILINE):
        decision = re.findall(r"^(?:decide|refine) (\S+)", JGS[: row.start()], re.MULTILINE)[-1]
        for sign in re.finditer(r"[<>]=?|=", row[0]):
            start, end = row.start() + sign.start(), row.start() + sign.end()
            line = JGS.count("\n", 0, start) + 1
            # Moving the boundary is the subtle slip, so only some rows are also turned round.
            for other in swaps[sign[0]][: 2 if line % 4 == 0 else 1]:
                yield pytest.param(
                    decision, JGS[:start] + other + JGS[end:], id=f"{line}:{sign.start()}{other}"
                )


@pytest.mark.parametrize(("decision", "text"), list(mutations()))
def test_a_changed_comparison_is_caught_with_a_sample_that_shows_it(decision, text):
    classifier = rules(text.partition("\nexample")[0])
    changed = classifier.rules.decisions[decision]
    fault = Prover(classifier).faults(changed)[0]
    assert fault.kind in ("gap", "overlap")
    assert fault.kind in [
        message.code for message in messages_of(classifier.classify(fault.sample))
    ]


def test_a_fault_shows_its_rows_and_a_sample_to_paste(soilclass, write):
    write("my.rules", edited("when wl <  B線", "when wl <= B線"))
    finished = soilclass("rules", "check", "my.rules")
    assert finished.status == 1
    assert "| when wl <= B線" in finished.out
    pairs = re.search(r"sample: (.*)", finished.out)[1].split()
    assert "wl=50" in pairs
    assert "2 rows of 'limit' match" in soilclass("explain", "--rules", "my.rules", *pairs).out


def kinds(*conditions, extra=""):
    rows = "".join(f'when {each} -> "{i}" "n"\n' for i, each in enumerate(conditions))
    text = f'measure x from 0 to 100\nmeasure y from 0 to 100\nresult d\ndecide d source "s"\n{rows}{extra}'
    return [each.kind for each in check(rules(text)).findings if each.kind != "unexampled_row"]


def test_only_valid_data_counts():
    rows = "x > y", "x < y"
    assert kinds(*rows) == ["gap"]
    assert kinds(*rows, extra='refuse same if x = y "equal"') == []


def test_a_gap_that_needs_a_missing_value_is_found():
    assert kinds("x < 5 and y is not missing", "x >= 5") == ["gap"]


def test_rounded_values_are_whole():
    assert kinds("round(x + y) <= 40", "round(x + y) >= 41") == []


def test_a_non_linear_term_is_a_free_quantity():
    assert kinds("x * y < 5", "x * y >= 5") == []
    assert kinds("x * y < 5", "y * x * 1 >= 5") == []
    assert kinds("x * y < 5", "(x + 1) * y >= 5 + y") == ["unproved"]


def test_a_quotient_is_rounded_as_the_engine_rounds_it():
    assert "gap" in kinds("x <= 1 / 3 * 90 + y - y", "x > 30")
    assert kinds("x / 4 < y", "x >= 4 * y") == kinds("x / 3 < y", "x / 3 >= y") == []


def test_dead_rows_unused_names_and_failing_examples():
    extra = 'threshold spare = 1\nexample: x = 1, y = 1 -> "1"'
    assert kinds("x + y <= 200", "x + y > 200", extra=extra) == ["example", "dead_row", "unused"]


def test_rows_without_an_example_are_listed_but_are_no_fault(soilclass, write):
    write("my.rules", edited("example: origin = muck", "# "))
    finished = soilclass("rules", "check", "my.rules")
    assert (finished.status, finished.out.count("no example reaches")) == (0, 1)


def test_it_gives_up_rather_than_hang(monkeypatch):
    monkeypatch.setattr(gaps, "DECISION_STEPS", -1)
    assert kinds("x < y", "x >= y") == ["unproved"]


AMENDMENT = 'standard office "社内基準" edition "1"\nextends "jgs0051.rules"\n'
CURVE = 'curve passing "通過率" dip 0.5\n'


def test_bounds_that_contradict_each_other_hide_no_gap():
    rows = "x is not missing", "x is missing and y is missing"
    assert kinds(*rows, extra="bound x >= y + 60 bound x <= y") == ["gap"]


def test_an_overlap_that_only_a_bound_causes_is_found_and_no_other():
    rows = "x < 50", "x >= 50", "x is missing and y < 60"
    assert kinds(*rows, extra="bound x <= y")[0] == "overlap"
    assert kinds("x < 50", "x >= 50", "x is missing and y >= 50", extra="bound x <= y") == []


def test_a_curve_only_rises():
    assert kinds("passing_2 >= passing_0.425", extra=CURVE + "report x, y") == []
    assert kinds("passing_2 > passing_0.425", extra=CURVE + "report x, y") == ["gap"]


def test_fractions_that_do_not_fit_the_curve_still_reach_the_rules():
    text = 'use "common/measures.rules" result d decide d source "s" when fines <= passing_2 -> "A" "a"'
    classifier = rules(text)
    gap = check(classifier).findings[0]
    assert (gap.kind, classifier.classify(gap.sample).status) == ("gap", "invalid")


def test_a_decision_that_is_never_asked_for_has_no_gap():
    extra = 'let v = 1 if x >= 0 else 2 if e is "E" decide e source "s" when x < 0 -> "E" "e"'
    assert "gap" not in kinds("v = 1 and y > 0", "v != 1 or y <= 0", extra=extra)


def test_every_gap_of_a_decision_is_shown_at_once():
    text = 'measure x result d decide d source "s"' + "".join(
        f' when {each} -> "A" "a"' for each in ("x < 5", "5 < x < 15", "15 < x < 50", "x > 50")
    )
    found = [each.sample["x"] for each in check(rules(text)).findings if each.kind == "gap"]
    assert sorted(found) == [5, 15, 50]


def test_unproved_names_the_formula_that_is_to_blame():
    text = 'measure x above 0 result d decide d source "s" when sqrt(x) < 2 -> "A" "a" when x >= 4 -> "B" "b"'
    [finding] = check(rules(text)).findings
    assert "cannot follow sqrt(x) exactly" in finding.text


def test_rows_without_examples_take_one_line_a_decision():
    found = check(rules(JGS.partition("\nexample")[0])).findings
    assert len({each.rows[0].decision for each in found}) == len(found) == 21


@pytest.mark.parametrize(("word", "expected"), [("else", ["fallback"]), ("otherwise", [])])
def test_a_class_that_else_decides_on_missing_data_is_pointed_out(word, expected):
    assert kinds("v < x", "v >= x", extra=f"let v = 10 if y > 5 {word} 20") == expected


def test_a_derived_choice_that_guesses_is_pointed_out_but_is_no_fault():
    derive = "measure li derive origin = given origin else organic if li >= 5 else volcanic"
    checked = check(rules(AMENDMENT + derive))
    [found] = [each for each in checked.findings if each.kind != "effect"]
    assert (checked.is_sound, found.kind) == (True, "fallback")
    assert "without li" in found.text
    assert "A if X otherwise B" in found.text


def test_falling_back_on_what_would_be_assumed_anyway_is_not_pointed_out():
    derive = "measure li derive origin = given origin else organic if li >= 5 else inorganic"
    assert check(rules(AMENDMENT + derive)).findings == []


def test_the_bases_examples_that_an_amendment_changes_are_its_effects():
    checked = check(rules(AMENDMENT + "replace threshold B線 = 55"))
    assert checked.is_sound
    assert [(each.kind, each.sample["wl"]) for each in checked.findings] == [("effect", 50)] * 2


@pytest.mark.parametrize(
    "text",
    [
        AMENDMENT + "replace default fines_naming = plain",
        edited("default chart", "default plain"),
        (TESTS / "frozen/releases/b68e03d/jgs0051.rules")
        .read_text(encoding="utf-8")
        .replace("default chart", "default group"),
    ],
    ids=["amendment", "copy", "copy of the release"],
)
def test_a_new_default_fails_no_example(text):
    assert {each.kind for each in check(rules(text)).findings} == {"effect"}


def test_a_new_default_excuses_no_other_change():
    text = edited("default chart", "default group").replace("B線      = 50", "B線      = 55")
    assert not check(rules(text)).is_sound


def test_a_level_of_another_standard_is_proved_on():
    text = 'use "jgs0051.rules" as jgs result d decide d source "s" when jgs.middle is "SF" -> "A" "a" '
    assert check(rules(text + 'when jgs.middle is not "SF" -> "B" "b"')).is_sound
    classifier = rules(text + 'when jgs.middle not in ("SF", "GS") -> "B" "b"')
    [gap] = [each for each in check(classifier).findings if each.kind == "gap"]
    assert rules(JGS).classify(gap.sample).levels()["middle"].symbol == "GS"


NAMES = "abcd"
ATOMS = st.tuples(
    st.lists(st.integers(-3, 3), min_size=4, max_size=4),
    st.sampled_from(["<", "<=", ">", ">=", "=", "!="]),
    st.integers(-5, 5),
)
TREES = st.recursive(
    ATOMS | st.sampled_from("pq"),
    lambda inner: st.tuples(
        st.sampled_from(["and", "or", "not"]), st.lists(inner, min_size=2, max_size=4)
    ),
    max_leaves=10,
)


def both_ways(tree):
    if isinstance(tree, str):
        return f.Flag(tree), z3.Bool(tree)
    if len(tree) == 3:
        factors, sign, limit = tree
        ours = f.compare(
            dict(zip(NAMES, map(Fraction, factors), strict=True)), sign, f.constant(limit)
        )
        x = sum(factor * z3.Real(name) for name, factor in zip(NAMES, factors, strict=True))
        theirs = {
            "<": x < limit,
            "<=": x <= limit,
            ">": x > limit,
            ">=": x >= limit,
            "=": x == limit,
        }
        return ours, theirs.get(sign, x != limit)
    ours, theirs = zip(*map(both_ways, tree[1]), strict=True)
    if tree[0] == "not":
        return f.negation(f.all_of(*ours)), z3.Not(z3.And(theirs))
    return (
        (f.all_of(*ours), z3.And(theirs)) if tree[0] == "and" else (f.any_of(*ours), z3.Or(theirs))
    )


@given(st.lists(TREES, min_size=3, max_size=9))
def test_the_solver_agrees_with_z3(trees):
    ours, theirs = zip(*map(both_ways, trees), strict=True)
    solver, budget = z3.Solver(), Budget(12_000_000)
    solver.add(*theirs)
    model = solve(ours, budget)
    if model:
        values = round_solution(model.atoms, NAMES, budget)
        solver.add(*(z3.Real(name) == z3.RealVal(str(values.get(name, 0))) for name in NAMES))
        solver.add(*(z3.Bool(flag) == (flag in model.flags) for flag in "pq"))
    assert (solver.check() == z3.sat) == (model is not None)


@pytest.mark.parametrize(("word", "expected"), [("else", 1), ("otherwise", 0)])
def test_a_true_guard_whose_value_is_missing_is_pointed_out(word, expected):
    text = f"""measure x  measure y  measure z  bound y <= 100
        let v = z if y > 5 {word} x
        result d
        decide d source "s"
          when y > 0 and v < 5 or y <= 0 -> "A" "a"
          when y > 0 and v >= 5 -> "B" "b"
        """
    found = [each for each in check(rules(HEAD + text)).findings if each.kind == "fallback"]
    assert len(found) == expected
    for each in found:
        assert each.sample["y"] > 5 and "z" not in each.sample
        assert "'y > 5' is true and 'z' has no value" in each.text


def test_a_row_that_a_chart_draws_is_dead_only_if_nothing_can_match_it():
    text = """measure x from 0  measure y  report x
        plot plasticity of x, y shows cell
        decide cell source "s"
          when x < 0 -> "N" "n"
          when 0 <= x < 50 -> "L" "l"
          when x >= 50 -> "H" "h"
        """
    [found] = check(rules(HEAD + text)).findings
    assert (found.kind, found.rows[0].outcome.symbol) == ("dead_row", "N")
