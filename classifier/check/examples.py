"""Runs a rule set's examples, to find those that fail and the rows that they reach.

An example that fails is a fault. It is only an effect if it is the base's, or if it was written for
a shipped default that the file has changed.
"""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache

from classifier.check.findings import Finding, Kind
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.engine.values import Given
from classifier.explanation.messages import errors_of
from classifier.language import nodes as n
from classifier.language import shipped
from classifier.language.loader import load
from classifier.language.ruleset import RuleSet
from classifier.numbers import to_places
from classifier.proof.witness import format_sample
from classifier.text import Text, clip, ja

_FAILS = Text(
    "the example{title} expects {expected}, but the rules give {actual}.{why}",
    "example{title} の期待値は {expected} ですが、規則の結果は {actual} です。{why}",
)
_BASE_CHANGES = Text(
    "the base's example{title} changes from {expected} to {actual}.{why}",
    "元の基準の example{title} は、{expected} から {actual} に変わります。{why}",
)
_DEFAULT_CHANGES = Text(
    "the example{title} changes from {expected} to {actual}, since the default is no longer {why}.",
    "既定値が {why} でなくなったため、example{title} は {expected} から {actual} に変わります。",
)


def sample_of(example: n.Example) -> Given:
    return {setting.field.name: setting.value for setting in example.given}


def example_samples(rules: RuleSet) -> list[Given]:
    return [sample_of(example) for example in (*rules.examples, *rules.base_examples)]


def run_examples(classifier: Classifier) -> tuple[list[Finding], set[n.Row]]:
    rules = classifier.rules
    findings = []
    reached: set[n.Row] = set()
    former_defaults: Given = {}
    for example in (*rules.examples, *rules.base_examples):
        sample = sample_of(example)
        result = classifier.classify(sample)
        reached.update(result.evaluation.chosen_rows)
        mismatch = _mismatch(example, result)
        if mismatch is None:
            continue
        if example in rules.base_examples:
            findings.append(_finding("effect", example, _BASE_CHANGES, mismatch, _why(result)))
            continue
        for defaults in _changed_defaults(rules, sample):
            as_shipped = classifier.classify(sample | defaults)
            if _mismatch(example, as_shipped) is None:
                former_defaults |= defaults
                was = format_sample(defaults)
                findings.append(_finding("effect", example, _DEFAULT_CHANGES, mismatch, was))
                break
        else:
            findings.append(_finding("example", example, _FAILS, mismatch, _why(result)))
    for example in rules.examples if former_defaults else ():
        as_shipped = classifier.classify(former_defaults | sample_of(example))
        reached.update(as_shipped.evaluation.chosen_rows)
    return findings, reached


def _options(rules: RuleSet) -> dict[str, n.Choice]:
    return {k: d for k, d in rules.fields.items() if isinstance(d, n.Choice) and d.is_option}


@cache
def _shipped_options() -> list[dict[str, n.Choice]]:
    return [_options(load(name)) for name in shipped.standard_names()]


def _changed_defaults(rules: RuleSet, sample: Given) -> Iterator[Given]:
    """Yield each shipped standard's defaults, for the options whose default differs here."""
    unset = {name: option for name, option in _options(rules).items() if name not in sample}
    for theirs in _shipped_options() if unset else ():
        defaults: Given = {
            name: word
            for name, option in unset.items()
            if name in theirs and (word := theirs[name].default)
            if word in option.words and word != option.default
        }
        if defaults:
            yield defaults


def _mismatch(example: n.Example, result: Classification) -> tuple[str, str] | None:
    """Return what was expected and what came out, as far as they differ, or None if they agree."""
    outcome, values = result.outcome, result.values()
    pairs: list[tuple[object, object]] = [
        (example.symbol, outcome and outcome.symbol),
        (example.name, outcome and outcome.name),
        (example.status, result.status),
    ]
    rows = result.evaluation.chosen_rows
    empty_cells = {row.decision: n.NO_NUMBER.symbol for row in rows if row.outcome == n.NO_NUMBER}
    for field, wanted in example.values:
        got = values.get(field.name, empty_cells.get(field.name))
        if isinstance(wanted, Decimal) and isinstance(got, Decimal):
            got = to_places(got, -int(wanted.as_tuple().exponent))
        if wanted != (ja(got) if isinstance(got, str) else got):
            pairs.append((f"{field.name} = {wanted}", f"{field.name} = {got}"))
    wrong = [(wanted, got) for wanted, got in pairs if wanted is not None and wanted != got]
    if not wrong:
        return None
    expected, actual = (
        clip(" ".join(str(each) for each in side if each)) or "—"
        for side in zip(*wrong, strict=True)
    )
    return expected, actual


def _why(result: Classification) -> str:
    errors = errors_of(result)
    return Text(f" {errors[0].text}", ja(errors[0].text)) if errors else ""


def _finding(
    kind: Kind, example: n.Example, template: Text, mismatch: tuple[str, str], why: str
) -> Finding:
    title = f' "{clip(example.title)}"' if example.title else ""
    blanks = {"title": title, "expected": mismatch[0], "actual": mismatch[1]}
    text = Text(template.format(why=why, **blanks), template.ja.format(why=ja(why), **blanks))
    return Finding(kind, example.at, text, (), sample_of(example))
