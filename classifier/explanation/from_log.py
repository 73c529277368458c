"""Words what a sample's boring log says of it."""

from collections.abc import Iterator

from classifier.borehole import Layer
from classifier.classification import field_names
from classifier.classification.result import Classification
from classifier.classification.validators import format_word
from classifier.engine.grounds import names_behind
from classifier.language import nodes as n
from classifier.numbers import show
from classifier.sample import Source, file_name
from classifier.text import Lang, Message, Text, clip, ja, say, warning


def layer_words(layer: Layer) -> Text:
    top, bottom, name = show(layer.top), show(layer.bottom), clip(layer.name) or "—"
    return Text(f"{name} ({top}–{bottom} m)", f"{name}（{top}～{bottom} m）")


def log_lines(result: Classification, lang: Lang) -> Iterator[tuple[str, list[str]]]:
    """Yield each logged field with its line: a label, the value's origin, the value and the file."""
    if result.log is None:
        return
    log, layer, test = result.log
    origins, file = result.context.origins, file_name(Source(log.file, ""))

    def line(label: Text, origin: Text, value: str) -> list[str]:
        return [say(cell, lang) for cell in (label, origin, value, file)]

    of_log = Text(f"boring log {clip(log.name)}", f"柱状図 {clip(log.name)}")
    name = (
        layer_words(layer) if layer else Text("no layer at this depth", "この深さに該当する層なし")
    )
    yield "layer", line(Text("field name", "現場土質名"), of_log, name)
    if test and "n_value" in origins:
        blows = ("≥ " if test.is_refusal else "") + show(test.n_value)
        yield "n_value", line(Text("N value", "N値"), origins["n_value"], blows)
    if log.water and "water_table" in origins:
        depth = f"{show(log.water.depth)} m"
        yield "water_table", line(Text("water table", "地下水位"), origins["water_table"], depth)


def is_named_by_log(result: Classification) -> bool:
    """Return True if the sample's field name is its layer's in the log, and not from a column."""
    return bool(result.log and result.log.layer and result.log.layer.name == result.field_name)


def water_level_doubts(result: Classification) -> Iterator[Message]:
    """Warn if the rules took the water table from a log whose level is not one to rely on."""
    log = result.log and result.log.log
    if not (log and log.water and log.water.doubt and _uses_logged(result, "water_table")):
        return
    name = clip(log.name or file_name(Source(log.file, "")))
    depth, doubt = show(log.water.depth), log.water.doubt
    yield warning(
        "doubtful_water_level",
        f"The water level of {depth} m in the log {name} {doubt}. "
        "Check it, and give the right one as water_table.",
        f"柱状図 {name} の孔内水位 {depth} m は、{doubt.ja}。"
        "確認のうえ、地下水位（water_table）を入力してください。",
    )


def _uses_logged(result: Classification, field: str) -> bool:
    """Return True if the log gave the field, and a decision, a check or a reported value rests on it."""
    if field not in result.context.origins or field not in result.rules.fields:
        return False
    evaluation = result.evaluation
    used = [row.decision for row in evaluation.chosen_rows]
    used += result.rules.mentions(check.condition for check in evaluation.fired_checks)
    return field in names_behind(result.rule_values, [*used, *result.reported()])


def origin_hints(result: Classification) -> Iterator[Message]:
    """Warn if the field name suggests an origin that nobody gave, and the class rests on the origin."""
    name, origin = result.field_name, result.rules.fields.get("origin")
    if not name or not isinstance(origin, n.Choice) or not result.rules.result:
        return
    suggested = [word for word in field_names.suggested_origins(name) if word in origin.words]
    decisions = (row.decision for row in result.evaluation.chosen_rows)
    if suggested and "origin" not in result.values() and "origin" in result.rules.reach(decisions):
        words = [format_word(origin, word) for word in suggested]
        seen = Text(f"The field name is {clip(name)}", f"現場土質名が「{clip(name)}」なので")
        if is_named_by_log(result):
            seen = Text(f"The log has {clip(name)} here", f"柱状図では「{clip(name)}」の層で")
        yield warning(
            "log_suggests_origin",
            f"{seen}, so the soil may be {' or '.join(words)}. Give the origin that was observed.",
            f"{seen.ja}、{'または'.join(map(ja, words))}の可能性があります。観察した起源を入力してください。",
        )
