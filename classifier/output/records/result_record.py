"""Builds the result record, which JSON output and `Result.to_dict` hold."""

from decimal import Decimal
from typing import Any

from classifier.classification.result import Classification, Status
from classifier.engine.program import Evaluation
from classifier.explanation.messages import messages_of
from classifier.explanation.trace import Step, formula_steps, shared_trace, steps
from classifier.explanation.trace_template import Blanked, split_at_blanks
from classifier.language.nodes import Outcome
from classifier.output.records.formats import to_json
from classifier.text import Lang, Message, ja, say

_ONE = Decimal(1)


def record(result: Classification, lang: Lang) -> dict[str, Any]:
    return {
        **_origin(result, lang),
        **_verdict(result),
        **_particulars(result, lang),
        "trace": [step_record(step) for step in steps(result, lang)],
        "log": log_record(result),
    }


class RecordEncoder:
    """An encoder writes records as JSON. What samples on one branch share is encoded only once."""

    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self._shared: dict[tuple[Evaluation, Status], tuple[str, Blanked]] = {}

    def encode(self, result: Classification) -> str:
        lang = self._lang
        shared = shared_trace(result, lang)
        if shared is None or shared.unshared:
            return to_json(record(result, lang))
        numbers = shared.template.numbers(result.rule_values)
        if numbers is None:
            return to_json(record(result, lang))
        key = result.evaluation, result.status
        if key not in self._shared:
            rows = [step_record(step) for step in shared.steps]
            self._shared[key] = _contents(_verdict(result)), split_at_blanks(_contents(rows))
        verdict, blanked_trace = self._shared[key]
        trace = blanked_trace.fill(numbers)
        if result.rules.reported and (formulas := formula_steps(result, lang)):
            trace += ", " + _contents([step_record(step) for step in formulas])
        origin, details = _contents(_origin(result, lang)), _contents(_particulars(result, lang))
        log = to_json(log_record(result)) if result.log else "null"
        return f'{{{origin}, {verdict}, {details}, "trace": [{trace}], "log": {log}}}'


def _contents(items: dict[str, Any] | list[Any]) -> str:
    """Encode items as JSON, without the outer brackets."""
    return to_json(items)[1:-1]


def _origin(result: Classification, lang: Lang) -> dict[str, Any]:
    found = identity(result)
    found["source"] = [{"file": file, "place": say(place, lang)} for file, place in result.source]
    return found


def _verdict(result: Classification) -> dict[str, Any]:
    header, outcome = result.rules.header, result.outcome
    return {
        "standard": {"name": header.name, "edition": header.edition, "hash": result.rules.hash},
        "status": result.status,
        "symbol": outcome and outcome.symbol,
        "name": outcome and outcome.name,
        "name_en": outcome and outcome.name_en,
        "levels": {name: pair(level) for name, level in result.levels().items()},
    }


def _particulars(result: Classification, lang: Lang) -> dict[str, Any]:
    return {
        "needs": result.needs(),
        "candidates": result.candidates(),
        "values": {name: plain(value) for name, value in result.values().items()},
        "messages": [message_record(each, lang) for each in messages_of(result)],
    }


def log_record(result: Classification) -> dict[str, Any] | None:
    if result.log is None:
        return None
    log, layer, test = result.log
    numbers = {
        "top": layer and layer.top,
        "bottom": layer and layer.bottom,
        "n_value": test and test.n_value,
        "water_table": log.water and log.water.depth,
        "elevation": log.elevation,
        "latitude": log.latitude,
        "longitude": log.longitude,
    }
    name = layer.name if layer and layer.name else None
    return {"layer": name} | {k: None if v is None else plain(v) for k, v in numbers.items()}


def message_record(message: Message, lang: Lang) -> dict[str, str]:
    return {"level": message.level, "code": message.code, "text": say(message.text, lang)}


def step_record(step: Step) -> dict[str, Any]:
    return dict(zip(Step._fields, step, strict=True), because=list(step.because))


def identity(result: Classification) -> dict[str, Any]:
    depth = result.about("depth")
    return {
        "id": result.about("id"),
        "borehole": result.about("borehole"),
        "depth": None if depth is None else float(depth),
    }


def pair(outcome: Outcome | None) -> dict[str, str] | None:
    return outcome and {"symbol": outcome.symbol, "name": outcome.name}


def plain(value: Decimal | str) -> float | int | str:
    if not isinstance(value, Decimal):
        return ja(value)
    return int(value) if value.same_quantum(_ONE) else float(value)
