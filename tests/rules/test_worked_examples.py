import re

import pytest
from builders import TESTS, rules

from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.language.loader import load
from classifier.output.charts.class_areas import map_regions

EXAMPLES = TESTS.parent / "examples"
FILES = sorted(EXAMPLES.glob("*.rules"))


def regions(classifier):
    plot, outline = classifier.rules.plots["triangle"], [(0, 0), (100, 0), (0, 100)]
    found = map_regions(classifier.program, plot, outline, lambda x, y: (100 - x - y, x, y))
    return set(found.regions)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_check_finds_nothing(path):
    assert check(Classifier(load(path))).findings == []


def test_the_manual_quotes_the_files():
    page = (TESTS.parent / "docs" / "worked-examples.md").read_text(encoding="utf-8")
    files = "".join(path.read_text(encoding="utf-8") for path in FILES).replace(" ", "")
    lines = "".join(re.findall(r"```text\n(.*?)```", page, re.DOTALL)).splitlines()
    assert [line for line in lines if line.replace(" ", "") not in files] == []


def test_the_triangle_has_the_twelve_classes():
    usda = Classifier(load(EXAMPLES / "usda-texture.rules"))
    assert regions(usda) == {row.outcome.symbol for row in usda.rules.decisions["texture"].rows}
    assert len(regions(usda)) == 12


def test_an_axis_that_is_only_derived_is_drawn():
    own = rules(
        "measure x measure a measure b measure c derive a = 2 * x result r "
        'decide r source "s" when a < 50 -> "L" "l" when a >= 50 -> "H" "h" '
        "plot triangle of a, b, c shows r"
    )
    assert regions(own) == {"L", "H"}


def test_the_terminal_and_csv_show_a_number_and_an_empty_cell(soilclass):
    def run(*arguments):
        return soilclass("classify", "--rules", EXAMPLES / "cut-slope.rules", *arguments).out

    assert "90,4,1.5,6.0,classified" in run("fines=90", "height=4", "--format", "csv")
    assert "90,12,,,classified" in run("fines=90", "height=12", "--format", "csv")
    assert "slope  slope  none" in run("fines=90", "height=12")
