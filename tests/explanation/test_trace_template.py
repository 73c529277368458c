import gc
import json
import random
import weakref

import pytest
from builders import rules

from classifier.classification.classifier import Classifier
from classifier.explanation.messages import messages_of
from classifier.explanation.trace import shared_trace, steps
from classifier.language.loader import load
from classifier.output.records.result_record import RecordEncoder, record

TEXT = """measure x "{甲}" "{x}" measure y let z = 2 * y result d decide d source "s"
when x + 1 < z -> "A" "a" when x + 1 >= z -> "B" "b" """


def reasons_of_the_last(*samples):
    classifier = rules(TEXT)
    for x, y in samples:
        result = classifier.classify({"x": x, "y": y})
        [step] = steps(result, "en")
    assert shared_trace(result, "en")
    return step.because


def test_a_later_sample_has_its_own_numbers():
    assert reasons_of_the_last((1, 5), (2, 6), (3.5, 7)) == ("{x}+1 4.5 = 3.5+1 < z 14 = 2×7",)


def test_a_later_sample_has_brackets_round_a_negative_number():
    assert reasons_of_the_last((1, 5), (-3, 7)) == ("{x}+1 -2 = (-3)+1 < z 14 = 2×7",)


def test_a_later_sample_has_the_figures_that_bear_its_comparison_out():
    [because] = reasons_of_the_last((1, 5), (9, "5.0000001"))
    assert "< z 10.0000002" in because


def test_reasons_that_happen_to_agree_are_said_once():
    classifier = rules(
        """measure x "値" "v" measure y "値" "v" result d decide d source "s"
        when x > 0 and y > 0 -> "A" "a" when x <= 0 or y <= 0 -> "B" "b" """
    )
    found = [steps(classifier.classify({"x": 1, "y": y}), "en")[0].because for y in (2, 3, 1)]
    assert found[1:] == [("v 1 > 0", "v 3 > 0"), ("v 1 > 0",)]


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("standard", ["jgs0051", "uscs", "aashto"])
def test_a_record_is_the_same_whether_or_not_its_path_was_taken_before(standard, lang):
    rng, used, plain = random.Random(0), Classifier(load(standard)), Classifier(load(standard))
    plain.program.tree.room = 0
    shared, encoder = 0, RecordEncoder(lang)
    for _ in range(150):
        cells = {"id": 'a"{0}', "fines": rng.randrange(20, 80), "gravel": rng.randrange(200) / 10}
        cells |= {"wl": rng.randrange(150, 900) / 10, "wp": rng.choice([10, 12.25, "NP"])}
        cells |= {"passing_4.75": 100, "passing_0.425": 80}
        result, expected = used.classify(cells), record(plain.classify(cells), lang)
        shared += bool(shared_trace(result, lang))
        assert encoder.encode(result) == json.dumps(expected, ensure_ascii=False)
        assert record(result, lang) == expected
    assert shared > 30


@pytest.mark.parametrize("standard", ["jgs0051", "uscs", "aashto"])
def test_a_trace_with_missing_tests_is_the_same_as_one_worded_anew(standard):
    rng, used, plain = random.Random(1), Classifier(load(standard)), Classifier(load(standard))
    plain.program.tree.room = 0
    partly_shared = 0
    for _ in range(300):
        cells = {"fines": rng.randrange(900) / 10, "gravel": rng.randrange(10), "wl": 45, "wp": 30}
        del cells[rng.choice(list(cells))]
        result = used.classify(cells)
        assert steps(result, "ja") == steps(plain.classify(cells), "ja")
        partly_shared += bool(shared_trace(result, "ja").unshared)
    assert partly_shared > 30


def test_what_was_worded_keeps_no_rule_set_alive():
    classifier = rules(TEXT + 'warn big if x > 1 "大" "big"')
    encoder = RecordEncoder("en")
    for x in (1, 2, 3):
        result = classifier.classify({"x": x, "y": 5})
        encoder.encode(result)
    assert shared_trace(result, "en") and messages_of(result)
    dropped = weakref.ref(classifier.rules)
    del classifier, encoder, result
    gc.collect()
    gc.collect()  # the first collection only empties the caches
    assert dropped() is None
