"""Works out the `read_as` column, which lets a table that soilclass writes be read as its input was.

The output keeps only each column's title. So `depth` over `ft` would come back in metres.
"""

from collections.abc import Sequence

from classifier.headings import units
from classifier.headings.choices import ColumnChoices
from classifier.headings.heading import Heading
from classifier.readers.earlier_results import READ_AS, write_choices
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.row_values import Columns
from classifier.readers.tables.stacked_headings import read_columns
from classifier.sample import Unshown


def describe_reading(
    columns: Columns, known: HeadingCells, rows: Sequence[list[object]]
) -> Unshown:
    """Return `read_as`, if the columns would be read otherwise under their titles alone."""
    if columns.is_long or not columns.titles:
        return ()  # its samples are written by field
    unchosen = known.with_choices(ColumnChoices({}, known.headings))
    alone = Columns(read_columns(unchosen, [], [[*columns.titles]], ""), unchosen, rows)
    choices = {
        now.title: _as_choice(now.heading)
        for now, later in zip(columns.settled, alone.settled, strict=True)
        if _as_choice(now.heading) != _as_choice(later.heading)
    }
    return ((READ_AS, write_choices(choices)),) if choices else ()


def _as_choice(heading: Heading) -> str:
    """Write how a column is read as the FIELD of a --column, such as `depth (ft)`."""
    if heading.field is None:
        return ""
    is_ours = (
        not (heading.unit and heading.our_unit) or units.factor(heading.unit, heading.our_unit) == 1
    )
    unit = "" if is_ours else heading.unit
    if heading.is_level:
        unit = f"GL-{unit or heading.our_unit}"
    return f"{heading.field} ({unit})" if unit else heading.field
