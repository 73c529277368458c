"""Words the stretch of numbers that a limit or a bound leaves."""

from classifier.engine.bounds import ends_of
from classifier.engine.intervals import EVERYTHING, End, Interval
from classifier.engine.limits import declared
from classifier.engine.values import Values
from classifier.language import nodes as n
from classifier.numbers import EXACT, SHOWN_FIGURES, show, trim_zeros
from classifier.text import Text


def range_words(values: Values, node: n.Expression) -> Text | None:
    """Word what limits or bounds leave for a number that has no one value."""
    words = open_number_words(values, node)
    if words or not (ends := ends_of(values, node)):
        return words
    if values.limits:
        return _telling_ends(values, node, Interval(*map(End.near, ends)))
    return interval_words(Interval(*map(End, ends)), EXACT.prec)


def open_number_words(values: Values, node: n.Expression) -> Text | None:
    """Word the numbers that limits leave for an expression, if it is sure to be a number."""
    states, numbers = values.possible(node)
    return None if states or numbers is None else _telling_ends(values, node, numbers.interval)


def _telling_ends(values: Values, node: n.Expression, interval: Interval) -> Text:
    """Word an interval that rests on limits. An end that a measure always has goes unsaid."""
    low, high = (end._replace(number=trim_zeros(end.number)) for end in interval)
    always = declared(values.rules.details(node.name)) if isinstance(node, n.Name) else EVERYTHING
    if interval != always and low != high:
        low = EVERYTHING.low if low == always.low else low
        high = EVERYTHING.high if high == always.high else high
    return interval_words(Interval(low, high))


def interval_words(interval: Interval, figures: int = SHOWN_FIGURES) -> Text:
    low, high = interval
    if low.is_reached and high.is_reached:
        first, last = show(low.number, figures), show(high.number, figures)
        return Text(f"{first} to {last}", f"{first}～{last}")
    ends = [
        _end_words(
            low, Text("at least", "以上") if low.is_reached else Text("over", "超"), figures
        ),
        _end_words(
            high, Text("at most", "以下") if high.is_reached else Text("under", "未満"), figures
        ),
    ]
    said = [end for end in ends if end] or [Text("any value", "範囲不明")]
    return Text(" and ".join(said), " ".join(end.ja for end in said))


def _end_words(end: End, word: Text, figures: int) -> Text | None:
    if not end.number.is_finite():
        return None
    number = show(end.number, figures)
    return Text(f"{word} {number}", f"{number} {word.ja}")
