"""Shows each layer's classes and the statistics of its values, for `layers` and the report."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from textwrap import indent
from typing import Any

from classifier.borehole import BoringLog, Layer
from classifier.explanation import naming
from classifier.explanation.from_log import layer_words
from classifier.explanation.naming import rules_line
from classifier.explanation.trace import figure
from classifier.headings import vocabulary
from classifier.language.ruleset import RuleSet
from classifier.layers.by_layer import LayerSummary, Statistics
from classifier.layers.layer_values import rules_declaring
from classifier.layers.strengths import BY_KIND, PLAIN
from classifier.numbers import show, to_places
from classifier.output.records.result_record import plain
from classifier.output.records.view import FlatRow, table
from classifier.output.views.classify import place
from classifier.sample import Source, file_name
from classifier.text import Lang, Text, at, clip, join_list, pick, printable, say

VALUE_HEADINGS = (
    Text("value", "項目"),
    Text("unit", "単位"),
    Text("n", "個数"),
    Text("min", "最小"),
    Text("mean", "平均"),
    Text("max", "最大"),
    Text("sd", "標準偏差"),
)
_FIGURES = 4


def layer_title(layer: LayerSummary) -> Text:
    if layer.top is None or layer.bottom is None:
        return Text(clip(layer.name))
    return layer_words(Layer(layer.top, layer.bottom, layer.name))


def sample_words(layer: LayerSummary) -> Text:
    """Describe a layer's samples, as in "3 samples: CH ×2, MH ×1"."""
    count = len(layer.results)
    samples = Text("1 sample" if count == 1 else f"{count} samples", f"{count} 試料")
    return at(samples, _list_symbols(layer)) if layer.symbols else samples


def shown_values(layer: LayerSummary) -> dict[str, Statistics]:
    """Return the values for a table, without a plain c and φ that repeat those of the one kind of test."""
    repeated = () if BY_KIND.keys().isdisjoint(layer.values) else PLAIN
    return {name: found for name, found in layer.values.items() if name not in repeated}


def value_cells(rules: RuleSet, name: str, found: Statistics, lang: Lang) -> list[str]:
    """Return the cells under VALUE_HEADINGS. The mean and sd have the values' decimals, at least one."""
    owner = rules_declaring(name, rules)
    if owner:
        label, unit = say(owner.label(name), lang), owner.details(name).unit
        if owner.details(name).estimate:
            label += pick(lang, " (estimate)", "（推定値）")
    elif field := BY_KIND.get(name):
        label, unit = pick(lang, name, field.label.ja), field.unit
    else:
        label, unit = pick(lang, name, vocabulary.label(name)), ""
    low, high = (_format_extreme(owner, name, each) for each in (found.min, found.max))
    places = max(1, *(-int(Decimal(each).as_tuple().exponent) for each in (low, high)))
    style = "e" if "e" in low + high else "f"
    middle, spread = (
        "" if each is None else format(to_places(each, places), style)
        for each in (found.mean, found.sd)
    )
    return [label, unit, str(found.n), low, middle, high, spread]


def remarks(layer: LayerSummary) -> Iterator[Text]:
    """Yield what a reader must know before taking a value from this layer."""
    if invalid := sum(each.status == "invalid" for each in layer.results):
        yield Text(
            f"Invalid samples, which give no values: {invalid}.",
            f"データ不備の {invalid} 試料は、値の集計から除きました。",
        )
    if least := layer.least_n_values:
        yield Text(
            f"N-values known only as a least value (refusal), and counted at that: {least}.",
            f"貫入不能などで下限しか分からない N値 {least} 個は、その下限の値で集計しました。",
        )
    if len(layer.fields) > len(layer.values):
        yield Text(
            "c and φ come from tests of different or unknown kinds, so only those of UU, CU and CD "
            "tests are given, each apart. Where the kind is missing, give triaxial_condition.",
            "c と φ は試験条件が異なるもの（または不明なもの）を含むため、UU、CU、CD と分かるものだけを"
            "条件別に集計しました。条件が不明な試料には「三軸試験条件」を入力してください。",
        )


def _format_extreme(rules: RuleSet | None, name: str, value: Decimal) -> str:
    if rules and name in rules.reported:
        return figure(rules, name, value)
    return show(value, max(_FIGURES, value.adjusted() + 2))


class LayersView:
    def __init__(self, rules: RuleSet, layers: Sequence[LayerSummary], lang: Lang) -> None:
        self.rules, self.lang, self.rule_sets = rules, lang, [rules]
        names = dict.fromkeys(name for layer in layers for name in layer.fields)
        # Programs count on the columns' order, so c and φ by kind come last.
        late = [name for name in BY_KIND if name in names and name not in rules.definitions]
        self._fields = [name for name in names if name not in late] + late
        self.columns: Sequence[str] = [
            *("layer", "borehole", "top", "bottom", "count", "symbols", "file"),
            *(f"{name}_{part}" for name in self._fields for part in Statistics._fields),
        ]

    def record(self, item: LayerSummary) -> dict[str, Any]:
        return {
            "layer": item.name or None,
            "borehole": (item.log.name or None) if item.log else None,
            "top": _json_number(item.top),
            "bottom": _json_number(item.bottom),
            "count": len(item.results),
            "symbols": item.symbols,
            "values": {
                name: dict(zip(found._fields, map(_json_number, found), strict=True))
                for name, found in item.values.items()
            },
        }

    def flat(self, item: LayerSummary) -> FlatRow:
        cells: list[object] = [item.name, item.log and item.log.name, item.top, item.bottom]
        cells += Decimal(len(item.results)), str(_list_symbols(item)), item.log and item.log.file
        for name in self._fields:
            found = item.values.get(name)
            cells += [Decimal(found.n), *found[1:]] if found else [None] * len(Statistics._fields)
        return FlatRow({}, cells)

    def reasons(self, item: LayerSummary) -> Iterator[Sequence[str]]:
        """List the samples that the layer holds, and then its remarks."""
        lang = self.lang
        step, title = pick(lang, "layer", "地層"), say(layer_title(item), lang)
        for result in item.results:
            name = naming.label(result) or say(place(result)[1], lang)
            outcome = naming.shown_symbol(result) or say(naming.STATUSES[result.status], lang)
            yield [name, step, title, outcome]
        whole = f"{item.log.name} {title}" if item.log else title
        yield from ([whole, "", say(remark, lang)] for remark in remarks(item))

    def text(self, items: Iterable[LayerSummary]) -> Iterator[str]:
        log = None
        for item in items:
            if item.log and item.log is not log:
                log = item.log
                yield printable(self._format_log_title(log)) + "\n"
            yield indent("\n".join(self._format_layer(item)), "  " if log else "") + "\n"
        yield rules_line(self.rules, self.lang)

    def _format_log_title(self, log: BoringLog) -> str:
        parts = [clip(log.name) or file_name(Source(log.file, ""))]
        if log.water:
            parts.append(pick(self.lang, "water table", "地下水位") + f" {show(log.water.depth)} m")
        return "   ".join([*parts, clip(log.project)]).rstrip()

    def _format_layer(self, item: LayerSummary) -> Iterator[str]:
        lang = self.lang
        yield printable(f"{say(layer_title(item), lang)}   {say(sample_words(item), lang)}")
        if item.values:
            rows = [value_cells(self.rules, *each, lang) for each in shown_values(item).items()]
            headings = [say(each, lang) for each in VALUE_HEADINGS]
            yield indent(table(headings, rows, right=range(2, len(headings))), "  ")
        yield from (f"  {say(remark, lang)}" for remark in remarks(item))


def _list_symbols(layer: LayerSummary) -> Text:
    return join_list(f"{symbol} ×{count}" for symbol, count in layer.symbols.items())


def _json_number(number: Decimal | int | None) -> object:
    return plain(number) if isinstance(number, Decimal) else number
