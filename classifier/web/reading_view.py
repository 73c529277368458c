"""Shows how each file was read, and offers the fields that the user can give to a column."""

from decimal import Decimal

from classifier.headings import vocabulary
from classifier.lab.curve import field_name, size_of
from classifier.output.views.inspect import COLUMN_HEADINGS, describe_layout
from classifier.sample import DEPTHS, DESCRIPTIVE, OF_THE_JOB
from classifier.text import Text
from classifier.web.loaded import LoadedSamples
from classifier.web.request import Answer, PageRequest

_SIEVES = "0.075 0.106 0.25 0.425 0.85 2 4.75 9.5 19 26.5 37.5 53 75"
_OTHER_UNITS = {"depth": ("cm", "ft"), "depth_to": ("cm", "ft")}
_MOST_SHOWN = 200


def show_reading(request: PageRequest) -> Answer:
    loaded = request.load_samples()
    tables = [report for report in loaded.reports if report.shown_columns()]
    others = [report for report in loaded.reports if not report.shown_columns()]
    html = request.render(
        "reading.html",
        tables=tables[:_MOST_SHOWN],
        others=others,
        notices=loaded.notices,
        headings=COLUMN_HEADINGS,
        describe_layout=describe_layout,
        groups=_group_fields(loaded),
        label=_label,
    )
    return {"html": html}


def _label(field: str) -> Text:
    return Text(field, vocabulary.label(field))


def _group_fields(loaded: LoadedSamples) -> list[tuple[Text, dict[str, str]]]:
    """Return each group's title, and its fields with their labels."""
    rules = loaded.classifier.rules
    own = {name: field.label for name, field in rules.fields.items() if not size_of(name)}
    about = {field: _label(field) for field in (*DESCRIPTIVE, *DEPTHS, *OF_THE_JOB)}
    for field, units in _OTHER_UNITS.items():
        about |= {
            f"{field} ({u})": Text(f"{field} ({u})", f"{vocabulary.label(field)} ({u})")
            for u in units
        }
    sieves = {
        name: _label(name) for name in (field_name(Decimal(size)) for size in _SIEVES.split())
    }
    others = {
        field: _label(field)
        for field in vocabulary.FIELDS
        if field not in own and field not in about
    }
    return [
        (Text("The sample", "試料"), dict(about)),
        (
            Text("Results that the rules know", "基準で使う値"),
            {k: v for k, v in own.items() if k not in about},
        ),
        (Text("Percent passing", "通過率"), dict(sieves)),
        (Text("Other results and readings", "その他の結果と測定値"), dict(others)),
    ]
