"""Each field is described once."""

import pytest

from classifier.fields.table import SAMPLE_FIELDS
from classifier.headings.recognition import Headings
from classifier.headings.vocabulary import FIELDS
from classifier.lab.methods import LAB_TESTS
from classifier.lab.readings import W
from classifier.language.loader import load
from classifier.output.report.quantities import quantity

PROPERTIES = load("properties")
DECLARED = [name for name in SAMPLE_FIELDS if name in PROPERTIES.definitions and name != "depth"]


@pytest.mark.parametrize("name", DECLARED)
def test_the_table_leaves_a_measures_label_and_symbol_to_its_rule_file(name):
    field, label = FIELDS[name], PROPERTIES.label(name)
    assert field._label is None
    assert (field.label, field.label.ja) == (label, label.ja)
    assert field.symbol == (PROPERTIES.details(name).short or "")


def test_no_two_tests_describe_one_column():
    for test in LAB_TESTS.values():
        for field in (*test.columns, *test.choices, *test.gives):
            assert field is FIELDS[field.name] or field is W, field.name


def test_every_field_of_a_sample_has_a_japanese_label():
    assert [name for name, field in SAMPLE_FIELDS.items() if field.label.ja.isascii()] == []


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_heading_that_a_document_prints_reads_back_under_any_rules(lang):
    rules = load("jgs0051")
    read = {
        name: Headings().recognise(quantity(name, rules).heading(lang)) for name in SAMPLE_FIELDS
    }
    assert {name: each and each.field for name, each in read.items()} == {n: n for n in read}


def test_pc_has_one_english_name():
    names = {quantity("pc", load(standard)).label for standard in ("jgs0051", "properties")}
    assert names == {"Consolidation yield stress"}


def test_inspect_names_astm_gravel_in_japanese(soilclass, write):
    table = write("t.csv", "id,Gravel (4.75-75mm),Sand (0.075-4.75mm)\nA,10,60\n")
    out = soilclass("inspect", table, "--lang", "ja").out
    assert "礫分(4.75mm以上)" in out
    assert "砂分(4.75mm未満)" in out
    assert "astm " not in out
