"""Makes a used standard's view of a field read that field's cell.

The cell is validated by the host's field. So where the used standard accepts less, its view refuses
the rest, or leaves it out if the measure is `or ignored`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.borrowing import Field
from classifier.language.rewriting import rename_given
from classifier.numbers import NP
from classifier.text import Text, clip


def connect_views(
    statements: list[n.Node], views: Mapping[str, str], definitions: Mapping[str, n.Definition]
) -> list[n.Node]:
    """Return the statements with each view tied to its cell. `views` maps a view to its field."""
    derived = {each.name for each in statements if isinstance(each, n.Derive)}
    cells: dict[str, n.Name] = {}
    connected: list[n.Node] = []
    for view in statements:
        if not (isinstance(view, Field) and view.name in views):
            connected.append(view)
            continue
        field = definitions[views[view.name]]
        cell = cells[view.name] = n.Name(view.at, field.name, given=True)
        faults = tuple(_faults(view, field, cell))
        if faults and isinstance(view, n.Measure) and view.details.ignores_bad_cells:
            cells[view.name] = n.Name(view.at, f"{view.name}.given")
            connected.append(_usable_cell(view, cell, faults, cells[view.name].name))
        elif faults:
            connected.append(_refusal(view, cell, faults))
        if isinstance(view, n.Choice) and isinstance(field, n.Choice):
            view = replace(view, words=field.words | view.words)
        connected.append(replace(view, view_of=field.name))
        if view.name not in derived:
            connected.append(n.Derive(view.at, view.name, n.NO_DETAILS, cells[view.name]))
    return [rename_given(each, cells) for each in connected]


def _faults(view: Field, field: n.Definition, cell: n.Name) -> Iterator[n.Expression]:
    """Yield the conditions under which the field takes a cell that the view would not."""
    if isinstance(view, n.Choice) and isinstance(field, n.Choice):
        if words := tuple(word for word in field.words if word not in view.words):
            yield n.Is(view.at, cell, words)
    elif isinstance(view, n.Measure) and isinstance(field, n.Measure):
        if field.details.takes_np and not view.details.takes_np:
            yield n.Is(view.at, cell, (NP,))
        for end, sign in (("low", "<"), ("above", "<="), ("high", ">")):
            number = getattr(view.details, end)
            if number is not None and number != getattr(field.details, end):
                yield n.Compare(view.at, sign, cell, n.Number(view.at, number))


def _any(faults: tuple[n.Expression, ...]) -> n.Expression:
    return n.Junction(faults[0].at, "or", faults) if faults[1:] else faults[0]


def _usable_cell(
    view: n.Measure, cell: n.Name, faults: tuple[n.Expression, ...], name: str
) -> n.Let:
    options = [n.Alternative(cell, n.Not(view.at, _any(faults)))]
    if view.details.takes_np:
        options.append(n.Alternative(cell, n.Is(view.at, cell, (NP,))))
    return n.Let(view.at, name, view.label, n.NO_DETAILS, n.First(view.at, tuple(options)))


def _refusal(view: Field, cell: n.Name, faults: tuple[n.Expression, ...]) -> n.Check:
    label, place = (
        clip(each).replace("{", "(").replace("}", ")") for each in (view.label.ja, str(view.at))
    )
    value = f"{{given {cell.name}}}"
    text = Text(
        f"{cell.name} is '{value}', which {place} does not allow. Check the value.",
        f"{label}「{value}」は、{place} で認められていない値です。値を確認してください。",
    )
    return n.Check(view.at, "error", "bad_value", _any(faults), text)
