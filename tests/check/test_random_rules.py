from collections import Counter

from builders import HEAD, rules
from random_rules import hold

from classifier.explanation.trace import steps


def test_nothing_that_the_prover_says_of_random_rules_is_contradicted_by_the_engine():
    counts = Counter()
    for seed in range(20):
        hold(seed, counts)
    # Or the files would have tested nothing.
    assert all(counts[each] for each in ("sound", "gap", "overlap", "completions"))
    assert counts["limit decided"] and counts["limit refused"]
    assert counts["alike=True"] and counts["alike=False"]


def test_an_earlier_samples_np_is_no_reason_for_an_undecided_class():
    classifier = rules(
        HEAD
        + """measure a  measure c from 0 or NP
        refine f source "s"
          when a - c >= 20 -> "F0" "F0"
          when a - c < 20 -> "F1" "F1"
        decide d source "s"
          when f is "F0" -> "D0" "D0"
          when not (f is "F0") -> "D1" "D1"
        result d"""
    )
    reasons = [steps(classifier.classify({"c": c}), "en")[-1].because for c in ("NP", "NP", 5)]
    assert reasons == [("a unknown", "c NP"), ("a unknown", "c NP"), ("a unknown",)]
