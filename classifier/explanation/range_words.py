"""Words the stretch of numbers that a limit or a bound leaves."""

from classifier.engine.intervals import End, Interval
from classifier.numbers import SHOWN_FIGURES, show
from classifier.text import Text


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
