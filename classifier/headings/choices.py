"""Applies the user's `--column HEADING=FIELD` choices, which overrule what we guess of a column."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy

from classifier.errors import InputError
from classifier.headings import units, vocabulary
from classifier.headings.heading import Heading
from classifier.headings.parts import split_heading, word_key
from classifier.headings.recognition import Headings
from classifier.text import Text, clip, did_you_mean, ja

LEFT_OUT = Heading(
    None, why_not=Text("left out on request", "指定により除外しました"), is_expected=True
)
_MAX_LENGTH = 400


class ColumnChoices:
    def __init__(
        self,
        fields: Mapping[str, str | None],
        headings: Headings,
        other_headings: Callable[[], Headings] = Headings,
    ) -> None:
        """Look up the fields. `other_headings` lets one list of choices serve every standard."""
        self._headings = headings
        self._typed = {_key(heading): heading for heading in fields}
        self._chosen = {
            _key(heading): _look_up_field(heading, field or "", headings, other_headings)
            for heading, field in fields.items()
        }
        self._found: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._chosen)

    def field(self, text: str) -> str | None:
        """Return the field that the user chose for this heading, if any."""
        key = self._find_key([text])
        return None if key is None else self._chosen[key].field

    def apply(self, names: Iterable[str], whole: str, guess: Heading | None) -> Heading | None:
        """Return the choice for a column that goes by any of `names`. `whole` is its full heading."""
        key = self._find_key(list(names))
        if key is None:
            return None
        self._found.add(key)
        chosen = self._chosen[key]
        if chosen.field is None or chosen.unit:
            return chosen._replace(is_level=split_heading(whole).is_level or chosen.is_level)
        if guess and guess.field == chosen.field:
            return guess._replace(is_weak=False, standard="")
        return self._with_stated_unit(chosen, whole)

    def gives_unit(self, names: list[str]) -> bool:
        """Return True if the choice for a column names its unit too, as `Z=depth (ft)` does."""
        key = self._find_key(names)
        return key is not None and bool(self._chosen[key].unit)

    def for_trial(self) -> "ColumnChoices":
        """Return a copy for a reading that may be dropped, and so must not count as a match."""
        trial = copy(self)
        trial._found = set()
        return trial

    def unmatched_headings(self) -> list[str]:
        return [typed for key, typed in self._typed.items() if key not in self._found]

    def _find_key(self, names: list[str]) -> str | None:
        """Find the choice that matches one of the names. A heading may be typed without its unit."""
        if not self._chosen:
            return None
        bare = (split_heading(name[:_MAX_LENGTH]).name.replace("( )", "") for name in names)
        keys = (_key(name) for group in (names, bare) for name in group)
        return next((key for key in keys if key in self._chosen), None)

    def _with_stated_unit(self, chosen: Heading, whole: str) -> Heading | None:
        parts = split_heading(whole[:_MAX_LENGTH])
        stated = list(parts.units) if word_key(parts.name) else []  # a column G is not in grams
        if chosen.our_unit == "%":
            stated = [unit for unit in stated if not units.factor(unit, "mm")]  # a size range
        fitting = [unit for unit in stated if units.factor(unit, chosen.our_unit)]
        is_level = chosen.is_level or (parts.is_level and chosen.our_unit == "m")
        _, unknown = units.unit_in_brackets(whole[:_MAX_LENGTH])
        if unknown and chosen.our_unit and not units.is_unit(unknown):
            fitting = [unknown]  # a known unit may be a part of it, as m is of m3/m3
        unit = next(iter(fitting or stated), "")
        return self._headings.in_unit(chosen._replace(is_level=is_level), unit)


def _key(heading: str) -> str:
    """Normalise a heading but keep its punctuation, since 4.75 and 47.5 are different headings."""
    return units.normal_form(heading[:_MAX_LENGTH])


def _look_up_field(
    heading: str, field: str, headings: Headings, other_headings: Callable[[], Headings]
) -> Heading:
    if not field.strip():
        return LEFT_OUT
    found = headings.recognise(field.strip()) or other_headings().recognise(field.strip())
    if found and found.field:
        name = found.field
        meant = name if name in headings.declared else vocabulary.AMBIGUOUS.get(name, name)
        return found._replace(field=meant, is_weak=False, standard="")
    pair = f"{clip(heading)}={clip(field)}"
    if found:
        why = found.why_not
        raise InputError(Text(f"{pair}: {why}.", f"{pair}: {ja(why)}。"))
    known = [*headings.known_words(), *other_headings().known_words()]
    name = split_heading(field[:_MAX_LENGTH]).name.replace("( )", "").strip()
    cure = (
        did_you_mean(name, known)
        or did_you_mean(name.lower(), known)
        or Text(
            "Give a heading that we know, such as depth, gravel, wl or passing_0.075.",
            "「深さ」「礫分」「液性限界」「0.075mm通過率」などの項目名を指定してください。",
        )
    )
    raise InputError(
        Text(
            f"{pair}: there is no field '{clip(field)}'. {cure}",
            f"{pair}: 「{clip(field)}」という項目はありません。{cure.ja}",
        )
    )
