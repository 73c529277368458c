"""Lists each command's results for people to read, under headings with units in their language."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from classifier.audit.auditor import COUNTED, AuditResult
from classifier.classification.result import Classification
from classifier.explanation import naming
from classifier.explanation.messages import format_messages, messages_of
from classifier.explanation.naming import format_needs
from classifier.explanation.trace import figure
from classifier.lab.curve import size_of
from classifier.language import nodes
from classifier.language.loader import load
from classifier.language.ruleset import RuleSet
from classifier.layers.by_layer import LayerSummary
from classifier.layers.layer_values import rules_declaring
from classifier.output.records.view import View
from classifier.output.report.layout import Cell
from classifier.output.report.quantities import quantity
from classifier.output.report.sample_values import deciding_fields
from classifier.output.views import audit, layers, reduce
from classifier.output.views.classify import NAME, PLACE_HEADINGS, SYMBOL, ResultsView, place
from classifier.text import Lang, Text, join_list, pick, say

_PLACE = (*PLACE_HEADINGS[:2], Text("depth (m)", "深さ (m)"))
_ITEM, _UNIT = Text("quantity", "項目"), Text("unit", "単位")
_USUAL = ("gravel", "sand", "fines", "silt", "clay", "uc", "wl", "wp", "ip", "w", "rho_s")
"""These values and those that decide the class are as many as stay readable across a page."""
_REMARKS = Text("remarks", "備考")


class Listing(NamedTuple):
    headings: Sequence[str]
    rows: Callable[[Any], Iterator[Sequence[Cell]]]
    """A listing makes any number of rows of each of the view's items."""


def choose_listing(view: View[Any], lang: Lang) -> Listing | None:
    """Return a view's listing, or None if the view is not of samples' results."""
    if isinstance(view, ResultsView):
        return (
            _list_classes(view.rules, lang)
            if view.rules.result
            else _list_properties(view.rules, lang)
        )
    if isinstance(view, audit.AuditView):
        return _list_verdicts(lang)
    if isinstance(view, layers.LayersView):
        return _list_layers(view.rules, lang)
    if isinstance(view, reduce.ReductionsView):
        return _list_tests(lang)
    return None


def _list_classes(rules: RuleSet, lang: Lang) -> Listing:
    measures = [name for name, field in rules.fields.items() if isinstance(field, nodes.Measure)]
    wanted = {*_USUAL, *deciding_fields(rules)}
    names = [*(name for name in measures if name in wanted), *rules.reported]
    quantities = {name: quantity(name, rules) for name in names if name != "depth"}

    def rows(result: Classification) -> Iterator[Sequence[Cell]]:
        values = result.values()
        remarks = _remarks(result, lang)
        yield [
            *_place_cells(result, lang),
            Cell(naming.shown_symbol(result), "strong", is_marked=result.status == "invalid"),
            _text_cell(_class_name(result, lang)),
            *(each.cell(values.get(name), lang) for name, each in quantities.items()),
            _text_cell("\n".join(remarks)),
        ]

    stacked = [
        "\n".join(
            filter(None, [say(each.label, lang), each.symbol, each.unit and f"({each.unit})"])
        )
        for each in quantities.values()
    ]
    return Listing(
        [*_translate([*_PLACE, SYMBOL, NAME], lang), *stacked, say(_REMARKS, lang)], rows
    )


def _list_properties(rules: RuleSet, lang: Lang) -> Listing:
    """Give each value a row, since dozens of columns would not print."""

    def rows(result: Classification) -> Iterator[Sequence[Cell]]:
        where = _place_cells(result, lang)
        for name, value in result.reported().items():
            each = quantity(name, rules)
            is_estimate = rules.details(name).estimate and name not in result.given
            remark = pick(lang, "estimate", "推定値") if is_estimate else ""
            cell = each.cell(value, lang)
            if isinstance(value, Decimal):
                cell = _number_cell(value, figure(rules, name, value))
            yield [*where, _text_cell(each.name(lang)), cell, Cell(each.unit), _text_cell(remark)]
        if remarks := _remarks(result, lang):
            yield [*where, Cell(), Cell(), Cell(), _text_cell("\n".join(remarks))]

    return Listing(_translate([*_PLACE, _ITEM, Text("value", "値"), _UNIT, _REMARKS], lang), rows)


def _list_verdicts(lang: Lang) -> Listing:
    def rows(item: AuditResult) -> Iterator[Sequence[Cell]]:
        result = item.result
        yield [
            *_place_cells(result, lang),
            Cell(naming.shown_symbol(result), "strong"),
            _text_cell(_class_name(result, lang)),
            Cell(item.reported_symbol or result.about("reported_name")),
            Cell(say(COUNTED[item.counted_as[0]], lang), is_marked=item.is_finding),
            _text_cell("\n".join(audit.grounds(item, lang)) if item.is_finding else ""),
        ]

    verdict, *_, reported, computed, why = audit.HEADINGS
    return Listing(_translate([*_PLACE, computed, NAME, reported, verdict, why], lang), rows)


def _list_layers(rules: RuleSet, lang: Lang) -> Listing:
    def rows(layer: LayerSummary) -> Iterator[Sequence[Cell]]:
        where = [_text_cell(layer.log.name if layer.log else ""), _text_cell(layer.name)]
        where += Cell(layer.top, places=2), Cell(layer.bottom, places=2)
        classes = say(join_list(f"{name} ×{count}" for name, count in layer.symbols.items()), lang)
        remarks = "\n".join(_translate(list(layers.remarks(layer)), lang))
        count = Cell(Decimal(len(layer.results)))
        samples = _text_cell(pick(lang, "samples", "試料"))
        yield [
            *where,
            _text_cell(classes),
            samples,
            Cell(),
            count,
            *[Cell()] * 4,
            _text_cell(remarks),
        ]
        for name, found in layers.shown_values(layer).items():
            owner = rules_declaring(name, rules) or rules
            each = quantity(name, owner)
            label = each.name(lang)
            if name in owner.definitions and owner.details(name).estimate:
                label += pick(lang, " (estimate)", "（推定値）")
            _, _, *shown = layers.value_cells(rules, name, found, lang)
            numbers = map(_number_cell, [Decimal(found.n), *found[1:]], shown)
            yield [*where, Cell(), _text_cell(label), Cell(each.unit), *numbers, Cell()]

    depths = Text("top (m)", "上端深度 (m)"), Text("bottom (m)", "下端深度 (m)")
    headings = [_PLACE[0], Text("layer", "地層"), *depths, SYMBOL, *layers.VALUE_HEADINGS, _REMARKS]
    return Listing(_translate(headings, lang), rows)


def _list_tests(lang: Lang) -> Listing:
    # A test's results belong to no standard, so the rules of `properties` name them.
    rules = load("properties")

    def rows(item: reduce.PlacedTest) -> Iterator[Sequence[Cell]]:
        sample, test = item
        where = [*_place_cells(sample, lang), _text_cell(say(test.title, lang))]
        results = test.reduction.results
        for name in dict.fromkeys([*results, *test.reported]):
            if size_of(name) is None:
                each = quantity(name, rules)
                values = (each.cell(v.get(name), lang) for v in (results, test.reported))
                yield [*where, _text_cell(each.name(lang)), Cell(each.unit), *values, Cell()]
        if remarks := "\n".join(format_messages(item.messages, lang)):
            yield [*where, *[Cell()] * 4, _text_cell(remarks)]

    values = Text("from the readings", "計算値"), Text("reported", "報告値")
    headings = [*_PLACE, Text("test", "試験"), _ITEM, _UNIT, *values, _REMARKS]
    return Listing(_translate(headings, lang), rows)


def _place_cells(result: Classification, lang: Lang) -> list[Cell]:
    borehole, name, _ = _translate(place(result), lang)
    return [_text_cell(borehole), _text_cell(name), Cell(result.about("depth"), places=2)]


def _class_name(result: Classification, lang: Lang) -> str:
    if not result.outcome:
        return say(naming.STATUSES[result.status], lang)
    return pick(lang, result.outcome.name_en or result.outcome.name, result.outcome.name)


def _remarks(result: Classification, lang: Lang) -> list[str]:
    """Say what is wrong or lacking. The notes are left to the first sheet."""
    lines = list(format_messages((m for m in messages_of(result) if m.level != "note"), lang))
    if result.status == "partial" and result.rules.result and result.needs():
        needs = format_needs(result, lang)
        lines.append(pick(lang, f"Needs {needs}", f"必要な値: {needs}"))
    return lines


def _number_cell(value: Decimal | None, text: str) -> Cell:
    return Cell(value, places=max(0, -int(Decimal(text or 0).as_tuple().exponent)))


def _text_cell(text: str) -> Cell:
    return Cell(text, align="left")


def _translate(texts: Sequence[str], lang: Lang) -> list[str]:
    return [say(text, lang) for text in texts]
