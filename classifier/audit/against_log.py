"""Compares a sample's class with its layer's name in the boring log, by field-names.rules."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache

from classifier.classification import field_names
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.explanation.from_log import is_named_by_log, layer_words
from classifier.language import shipped
from classifier.language.loader import load
from classifier.numbers import show
from classifier.text import Message, Text, clip, ja, join_list, note

_FRACTIONS = ("gravel", "sand", "fines")


@cache
def _field_name_rules() -> Classifier:
    return Classifier(load(shipped.folder("rules") / field_names.RULE_FILE))


def log_difference(result: Classification) -> Message | None:
    """Return a note if the field name and the class are different kinds of soil."""
    layer = result.log and result.log.layer
    soil = field_names.main_soil(layer.name) if layer else None
    if layer is None or soil is None or result.status == "invalid":
        return None
    judge = _field_name_rules()
    known = {name: value for name, value in result.values().items() if name in judge.rules.fields}
    compared = judge.classify(known | {"main_soil": soil})
    if compared.symbol != "differs":
        return None
    logged, grading = layer_words(layer), grading_words(compared)
    return note(
        "log_differs",
        f"The log has {logged} here, but the sample is another kind of soil: {grading}.",
        f"柱状図では{logged.ja}の層ですが、試験結果（{grading.ja}）は別の種類の土です。",
    )


def grading_words(result: Classification) -> Text:
    """Word a sample's fractions, as in `gravel 0, sand 70, fines 30`."""
    known, rules = result.values(), result.rules
    return join_list(
        Text(f"{rules.label(name)} {show(share)}", f"{ja(rules.label(name))} {show(share)}")
        for name in _FRACTIONS
        if name in rules.fields and isinstance(share := known.get(name), Decimal)
    )


def log_support(result: Classification, origins: Iterable[str]) -> Message | None:
    """Return a note if the field name suggests an origin that the reported class could have."""
    name, layer = result.field_name or "", result.log and result.log.layer
    suggested = field_names.suggested_origins(name)
    if not any(_supports(logged, origin) for origin in origins for logged in suggested):
        return None
    if layer is None or not is_named_by_log(result):
        return note(
            "log_supports",
            f"The field name, {clip(name)}, supports the reported class.",
            f"現場土質名も「{clip(name)}」で、報告された分類を裏付けています。",
        )
    words = layer_words(layer)
    return note(
        "log_supports",
        f"The log supports the reported class: it has {words} here.",
        f"柱状図でも{words.ja}の層で、報告された分類を裏付けています。",
    )


@cache
def _supports(logged: str, origin: str) -> bool:
    compared = _field_name_rules().classify({"logged_origin": logged, "origin": origin})
    return compared.status != "invalid" and compared.rule_values["supports"] is True
