"""Holds what rules give for a limit against what they give for the values within it."""

from decimal import Decimal

from classifier.engine.bounds import ends_of
from classifier.explanation.notes import as_text, explain
from classifier.language import nodes as n
from classifier.output.records.result_record import record

NEAR = [Decimal(step) for step in ("0", "0.001", "0.4", "1", "2.5", "5", "10", "20", "35", "1000")]


def values_within(values, name, rng):
    """Some values of a limit: at its end, beside it, and far from it."""
    limit = values.limits[name]
    permitted = limit.permitted(values.rules.details(name))
    ends = [end.number for end in permitted if end.number.is_finite()]
    near = [end + sign * step for end in ends for step in NEAR for sign in (1, -1)]
    near += [Decimal(rng.randrange(1001)) / 10 for _ in range(5)]
    return [each for each in near if permitted.holds(each)] or [permitted.any_number()]


def contradicts_bounds(result):
    values = result.rule_values
    missing = (name for name in result.rules.bounds if values.peek(name) is None)
    return any(ends_of(values, n.Name(result.rules.header.at, name)) is None for name in missing)


def is_among(value, possible):
    if isinstance(value, Decimal):
        return bool(possible.range) and possible.range.interval.holds(value)
    if isinstance(value, n.Row):
        return (value.kind, value.outcome) in [(row.kind, row.outcome) for row in possible.states]
    return value in possible.states


def hold_one_value(limited, plain):
    asked = [row.decision for row in plain.evaluation.chosen_rows]
    lets = [k for k, each in plain.rules.definitions.items() if isinstance(each, n.Let)]
    if not limited.rule_values.faults:
        for name in (*plain.rules.fields, *lets, *asked):
            value = plain.rule_values.peek(name)
            if not limited.rule_values.faults or name in asked:
                assert is_among(value, limited.rule_values.possible_for(name)), (name, value)
    is_decided = all(row.kind == "when" for row in limited.evaluation.path)
    if is_decided:
        assert limited.outcome == plain.outcome
    for name, value in limited.reported().items():
        assert name in plain.rules.decisions or plain.reported()[name] == value, name
    assert set(limited.evaluation.fired_checks) <= set(plain.evaluation.fired_checks)
    return is_decided


def hold_limits(classifier, samples, rng, counts):
    for cells in samples:
        numbers = [k for k, v in cells.items() if isinstance(v, Decimal) and "passing" not in k]
        chosen = rng.sample(numbers, min(len(numbers), rng.choice([1, 1, 2, 3])))
        limits = {name: rng.choice(["<", "<=", ">", ">="]) + str(cells[name]) for name in chosen}
        limited = classifier.classify(cells | limits)
        if not limited.limits or limited.limits.keys() != limits.keys():
            continue
        try:
            hold_sample(classifier, cells, limited, rng, counts)
        except Exception as problem:
            raise AssertionError(("limit", cells | limits, repr(problem))) from problem


def hold_sample(classifier, cells, limited, rng, counts):
    values = limited.rule_values
    said = as_text(explain(limited, rng.choice(["en", "ja"]))) + str(record(limited, "en")["trace"])
    assert "e-70" not in said.lower() and "Infinity" not in said
    assert limited.status != "partial" or limited.needs()
    if values.derived or limited.evaluation.fault:
        counts["limit gave way" if values.derived else "limit at fault"] += 1
        return
    options = {name: values_within(values, name, rng) for name in limited.limits}
    for _ in range(8):
        within = {name: rng.choice(each) for name, each in options.items()}
        plain = classifier.classify(cells | within)
        try:
            if limited.status == "invalid":
                assert plain.status == "invalid"
                counts["limit refused"] += 1
            elif plain.status != "invalid" and not contradicts_bounds(plain):
                counts["limit decided" if hold_one_value(limited, plain) else "limit open"] += 1
        except AssertionError as problem:
            raise AssertionError((within, problem.args)) from problem
