import pytest
from builders import TESTS, codes

from classifier import load_standard
from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.errors import RuleError
from classifier.language.loader import load, load_texts
from classifier.language.printer import print_meaning

FROZEN = TESTS / "frozen" / "choice-words.rules"
SCREEN = load_standard("liquefaction-building")
JGS = load_standard("jgs0051")


def screened(deposit):
    return SCREEN.classify(depth=5, water_table=1, fines=20, deposit=deposit)


def test_the_frozen_file_loads_and_its_examples_hold():
    assert check(Classifier(load(FROZEN))).findings == []


def test_diff_sees_the_symbols():
    assert print_meaning(load(FROZEN).definitions["layer"])[1] == (
        'symbols "A" as young, "D" as old, "B" alone as fill letters "csg" ending "層"'
    )


@pytest.mark.parametrize("ending", ['unclear "x" as a or c', 'symbols "X" as c letters "s"'])
def test_a_word_that_the_choice_lacks_is_refused(ending):
    text = f'standard s "s" edition "1" choice k one of a, b {ending}'
    with pytest.raises(RuleError, match="'c' is not among the words"):
        load_texts({"s.rules": text})


@pytest.mark.parametrize(
    ("deposit", "symbols"),
    [
        ("alluvial", "As1|Ac2層|Ａｓ１|Asc|Ap|As 2|Ag層"),
        ("older", "Ds-2|Dg|Ｄｃ－１２層|Dm3"),
        ("fill", "B|F|Ｂ|B1|B層|Bs|Fc-2"),
    ],
)
def test_a_layers_symbol_tells_the_deposit_with_a_note_every_time(deposit, symbols):
    for symbol in symbols.split("|") * 2:
        result = screened(symbol)
        assert (result.values["deposit"], codes(result)) == (deposit, ["read_from_symbol"])


@pytest.mark.parametrize(
    "text",
    ["Dt", "Dune sand", "Bedrock", "D", "A", "D1", "D層", "ds", "DS", "Ds-", "Ds/As", "Ds1x", 3],
)
def test_anything_else_leaves_the_deposit_unknown(text):
    result = screened(text)
    assert (result.status, result.symbol, result.needs) == ("partial", None, ["deposit"])
    assert codes(result) == ["value_ignored"]


@pytest.mark.parametrize(
    ("word", "symbol"),
    [("火山灰", "VH2"), ("ﾛｰﾑ", "VH2"), ("関東ローム", "VH2"), ("黒ぼく", "OV"), ("黒ボク", "OV")],
)
def test_everyday_words_for_an_origin(word, symbol):
    assert JGS.classify(fines=97, wl=150, wp=90, origin=word).symbol == symbol


def test_an_unclear_word_asks_which_is_meant():
    result = JGS.classify(fines=97, wl=150, wp=90, origin="腐植土")
    assert result.status == "invalid"
    assert "could be organic or peat" in result.messages[0].text
