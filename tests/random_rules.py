"""Holds all that the prover says of a random rule file, and of a random edit, against the engine.

random_run.py makes a long run.
"""

import random
import re
from decimal import Decimal

from random_limits import hold_limits

from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.diff.comparison import compare
from classifier.engine.values import RowFault
from classifier.errors import RuleError
from classifier.explanation.naming import shown_symbol
from classifier.language.loader import load_texts
from classifier.output.records.result_record import record

# Every boundary is a multiple of 10, so samples drawn from this list land on them and beside them.
EDGES = [0, 10, 20, 30, 50, 100]
NUMBERS = [Decimal(edge) + Decimal(step) for edge in EDGES for step in ("0", "0", "-0.4", "0.5")]
NUMBERS = [each for each in NUMBERS if 0 <= each <= 100] + [Decimal(40), Decimal(70), Decimal(80)]
MEASURES = ["a", "b", "c"]
POINTS = ["passing_0.075", "passing_0.425", "passing_2"]
OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
SAMPLES_A_FILE = 150
SAMPLES_WITH_LIMITS = 12


class Author:
    """Writes files that are mostly sound, since only those can show a wrong proof."""

    def __init__(self, rng):
        self.rng = rng
        self.curves = rng.choice([0, 0, 12])
        self.has_curve = rng.random() < 0.35
        self.names = MEASURES + (rng.sample(POINTS, 2) if self.has_curve else [])
        self.tests = ["k is p", "given k is missing", "k in (p, q)", "c is NP"]

    def maybe(self, chance, text):
        return text if self.rng.random() < chance else ""

    def term(self, names=None):
        x, y = self.rng.choices(names or self.names, k=2)
        plain = [x, x, x, x, x, x, f"{x} + {y}", f"{x} - {y}", f"100 - {x}", f"2 * {x}"]
        rare = [f"round({x})", f"max({x}, {y})", f"{x} / 2", f"abs({x} - {y})", f"{x} * {y} / 10"]
        return self.rng.choice(plain * 3 + rare + self.curved(x, y))

    def curved(self, x, y):
        """Terms that the prover takes as free, but that a limit must go through all the same."""
        terms = [
            f"{x} / 3",
            f"{x} / {y}",
            f"100 / ({x} - 20)",
            f"sqrt({x} - 10)",
            f"({x} - 20) ^ 2",
        ]
        terms += [f"20 * log10({x})", f"min({x}, 30)", f"bent({x})", f"2 ^ ({x} / 10)"]
        terms += [f"50 * sin(4 * {x})", f"10 * tan({x})", f"10 * ln({x})"]
        return self.rng.sample(terms, self.curves)

    def split(self, names=None):
        """A condition and what looks like its opposite."""
        rng = self.rng
        if rng.random() < 0.2:
            missing = f"{rng.choice(MEASURES)} is missing"
            test = rng.choice([*self.tests, missing]) if names is None else f"given {missing}"
            return test, f"not ({test})"
        left = self.term(names)
        right = rng.choice([*EDGES, "t", self.term(names)])
        sign = rng.choice(["<", "<=", ">", ">="] * 3 + ["="])
        other = OPPOSITES[sign] if rng.random() < 0.95 else rng.choice(list(OPPOSITES))
        return f"{left} {sign} {right}", f"{left} {other} {right}"

    def decision(self, name, keyword, parts):
        rng = self.rng
        yes, no = self.split()
        conditions = [yes, no]
        if rng.random() < 0.6:
            one, other = self.split()
            conditions = rng.choice(
                [
                    [yes, f"{no} and {one}", f"{no} and {other}"],
                    [f"{yes} or {one}", f"{no} and {other}"],
                ]
            )
        if rng.random() < 0.08:
            conditions.append(self.split()[0])
        lines = [f'{keyword} {name} source "s"']
        for index, condition in enumerate(conditions):
            part = self.maybe(0.5, f"{{{rng.choice(parts)}}}") if parts else ""
            symbol = f"{name.upper()}{index}{part}"
            lines.append(f'  when {condition} -> "{symbol}" "{symbol}"')
        lines.append(self.maybe(0.4, f'  unknown -> "{name.upper()}" "u"'))
        return lines

    def bound(self):
        name = self.rng.choice(self.fields)
        others = [each for each in self.fields if each != name]
        end = self.rng.choice([str(self.rng.choice(EDGES)), self.term(others), self.term(others)])
        guard = self.maybe(0.3, f" if {self.split(others)[0]}")
        return f"bound {name} {self.rng.choice(['<=', '>='])} {end}{guard}"

    def text(self):
        rng, maybe = self.rng, self.maybe
        self.fields = list(self.names)
        fallback = rng.choice(["else", "otherwise"])
        lines = [
            'standard t "t" edition "1"',
            'measure a "甲" unit "%" from 0 to 100',
            "measure b from 0" + maybe(0.6, " to 100") + maybe(0.2, " assume 10"),
            "measure c from 0 or NP",
            "choice k one of p, q, r" + maybe(0.5, " assume p"),
            "table bent linear = 10: 50, 30: 10, 50: 10, 80: 100" if self.curves else "",
            f"threshold t = {rng.choice(EDGES)}",
            'curve passing "通過率" dip 0.5' if self.has_curve else "",
            maybe(0.3, "derive b = given b else 100 - a"),
            maybe(0.15, f"derive c = NP if a < 10 else given c else {self.term(['a', 'b'])}"),
            maybe(0.2, f"derive k = given k else q if a >= 30 {fallback} r"),
            maybe(0.5, "derive a = given a else given passing_0.075") if self.has_curve else "",
            maybe(0.25, f'refuse bad if {self.term()} > {rng.choice([50, 100])} "bad"'),
            *(self.bound() for _ in range(rng.choice([0, 1, 2, 2, 3]))),
            f"let v = {self.term()}"
            + maybe(0.4, f" if {self.split()[0]} {fallback} {self.term()}"),
        ]
        self.names = [*self.names, "v"]
        lines += [maybe(0.1, 'warn odd if v > 50 "odd"'), f"let y = {self.split()[0]}"]
        self.tests.append("y")
        lines += self.decision("f", rng.choice(["decide", "refine"]), [])
        self.tests += ['f is "F0"', "f is missing"]
        lines += self.decision("e", "decide", ["f"])
        self.tests.append('e is "E0"')
        lines += self.decision("d", "decide", ["e", "f"])
        lines += [
            "result d" + maybe(0.15, ' show "{d}({v})"'),
            maybe(0.3, f'level l "l" = {maybe(0.5, "unrefined ")}e' + maybe(0.5, " if y")),
            maybe(0.2, f"report {rng.choice(['v', 'f'])}"),
        ]
        return "\n".join(filter(None, lines))

    def edited(self, text):
        rng = self.rng
        lines = text.split("\n")
        index = rng.randrange(1, len(lines))
        name = rng.choice(MEASURES)
        swaps = [
            (r"\b(10|20|30|50|100)\b", str(rng.choice(EDGES))),
            (r" (<=?|>=?) ", f" {rng.choice(['<', '<=', '>', '>='])} "),
            (r" ->", f" and {name} is not missing ->"),
            (r" ->", f" and {name} >= 0 ->"),
            (r"\b([abc]) (?=[<>])", r"given \1 "),
            (r"\b([abc]) (?=[<>])", r"min(\1, 100) "),
            (r"\b([abc]) (?=[<>])", r"\1 + 0 "),
            (r"when (\w+) < (\w+)", r"when \2 > \1"),
            (r"^decide", "refine"),
            (r"otherwise", "else"),
            (r" or NP| assume \w+|unrefined ", ""),
            (r'"甲"', '"乙"'),
            (r'\}" "(.*)"', r'}x" "\1"'),
            (r"^(bound|derive|refuse|warn|report|level|  unknown).*", ""),
        ]
        if rng.random() < 0.2:
            return text + "\n" + rng.choice([self.bound(), 'warn w if y "w"', "report v"])
        lines[index] = re.sub(*rng.choice(swaps), lines[index], count=1)
        return "\n".join(lines)

    def sample(self):
        rng = self.rng
        cells = {name: rng.choice(NUMBERS) for name in MEASURES if rng.random() < 0.6}
        if rng.random() < 0.1:
            cells["c"] = "NP"
        if rng.random() < 0.05:
            cells["b"] = Decimal(150)
        if rng.random() < 0.5:
            cells["k"] = rng.choice("pqr")
        if self.has_curve:
            points = zip(POINTS, sorted(rng.choices(NUMBERS, k=3)), strict=True)
            cells |= {name: value for name, value in points if rng.random() < 0.5}
        return cells


def loaded(text):
    try:
        return Classifier(load_texts({"t.rules": text}))
    except RuleError:
        return None


def seen(result):
    levels = {name: level for name, level in result.levels().items() if level}
    return result.status, result.outcome, levels, result.reported(), shown_symbol(result)


def hold_check(classifier, samples, counts):
    checked = check(classifier)
    counts.update(finding.kind for finding in checked.findings)
    counts["sound"] += checked.is_sound
    dead = {each.rows[0] for each in checked.findings if each.kind == "dead_row"}
    for finding in checked.findings:
        if finding.kind in ("gap", "overlap"):
            fault = classifier.classify(finding.sample).evaluation.fault
            assert bool(fault.rows) == (finding.kind == "overlap"), finding
            assert finding.rows[0] in fault.decision.rows, finding
    for cells in samples:
        evaluation = classifier.classify(cells).evaluation
        assert not dead.intersection(evaluation.chosen_rows), ("dead", cells)
        if isinstance(fault := evaluation.fault, RowFault):
            places = [fault.decision.at, *(row.at for row in fault.rows)]
            kinds = {each.kind for each in checked.findings if each.at in places}
            assert kinds & {"unproved", "overlap" if fault.rows else "gap"}, ("sound", cells)
    return checked.is_sound


def hold_diff(old, new, samples, counts):
    found = compare(old, new)
    counts[f"alike={found.alike}"] += 1
    if found.alike:
        for cells in samples:
            assert seen(old.classify(cells)) == seen(new.classify(cells)), ("alike", cells)
    shown = [each.example for each in found.differences if each.example] + found.examples
    assert bool(shown) == (found.alike is False)
    for each in shown:
        assert seen(old.classify(each.sample)) != seen(new.classify(each.sample)), each.sample


def is_completion(part, whole):
    """It keeps all that was known, keeps to the bounds, and its fraction lies on its curve."""
    before, after = part.rule_values, whole.rule_values
    rules = part.rules
    known = [name for name in rules.definitions if before.known_value(name) is not None]
    conditions = [row.condition for each in rules.decisions.values() for row in each.rows]
    fines, points = after["a"], [whole.given.get(name) for name in POINTS]
    return (
        whole.status == "classified"
        and whole.given.items() >= part.given.items()
        and whole.context.points.items() >= part.context.points.items()
        and all(after.known_value(name) == before[name] for name in known)
        and all(after.of(each) is False for each in conditions if before.of(each) is False)
        and all(after.of(each) is not None for each in conditions)
        and all(after[name] is not None for name in rules.fields)
        and all(name in whole.given for name in rules.fields if before[name] is None)
        and not any(name in whole.given.keys() - part.given.keys() for name in known)
        and (points[0] is None or "a" not in rules.derives or fines == points[0])
    )


def hold_candidates(classifier, author, samples, counts):
    partial = [each for each in map(classifier.classify, samples) if each.status == "partial"]
    for part in partial[:6]:
        candidates = part.candidates()
        lacking = [name for name in part.rules.fields if part.rule_values[name] is None]
        for _ in range(25):
            more = author.sample() | author.sample() | author.sample() | author.sample()
            added = {name: more[name] for name in lacking if name in more}
            whole = classifier.classify(added | part.context.points | part.given)
            if is_completion(part, whole):
                counts["completions"] += 1
                had = part.given | part.context.points
                assert whole.symbol in candidates, ("candidates", had, whole.given)


def hold_shared_proofs(classifier, samples, counts):
    """Samples with the same fields share proofs. Each must get what it gets when it comes first."""
    rng = random.Random(0)
    partial = [cells for cells in samples if classifier.classify(cells).status == "partial"]
    for cells in partial[:2]:
        numbers = [name for name in MEASURES if name in cells]
        for _ in range(10):
            varied = cells | {name: rng.choice(NUMBERS) for name in numbers}
            alone = Classifier(classifier.rules).classify(varied).candidates()
            counts["shared"] += bool(alone)
            assert classifier.classify(varied).candidates() == alone, ("shared", varied)


def hold_order(classifier, author, samples):
    """The tree, grown in two orders, against the plain evaluator with nothing remembered."""
    shuffled = Classifier(classifier.rules)
    for cells in author.rng.sample(samples, 40):
        record(shuffled.classify(cells), "en")
    for cells in samples[:15]:
        plain = Classifier(classifier.rules)
        plain.program.tree.room = 0
        expected = record(plain.classify(cells), "en")
        assert record(classifier.classify(cells), "en") == expected, ("order", cells)
        assert record(shuffled.classify(cells), "en") == expected, ("order", cells)


def hold(seed, counts):
    author = Author(random.Random(seed))
    while (classifier := loaded(text := author.text())) is None:
        author = Author(author.rng)
    edit = text
    while edit == text or (other := loaded(edit)) is None:
        edit = author.edited(text)
    samples = [author.sample() for _ in range(SAMPLES_A_FILE)]
    try:
        if hold_check(classifier, samples, counts):
            hold_candidates(classifier, author, samples, counts)
        hold_diff(classifier, other, samples, counts)
        hold_order(classifier, author, samples)
        hold_shared_proofs(classifier, samples, counts)
        hold_limits(classifier, samples[:SAMPLES_WITH_LIMITS], author.rng, counts)
    except Exception as problem:
        changed = set(edit.split("\n")) ^ set(text.split("\n"))
        raise AssertionError(f"seed {seed}: {problem!r}\n{text}\nedited: {changed}") from problem
