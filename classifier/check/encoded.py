"""Encodes a rule set for the prover, and tells it which values reach the rules unvalidated.

A depth, and what is read from a curve, is not held against its `measure`. A proof must allow for that.
"""

from decimal import Decimal

from classifier.lab.curve import SIZE_FIELDS, size_of
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof.encoding import Encoding
from classifier.sample import DEPTHS

_ZERO = Decimal(0)


def encoded(rules: RuleSet) -> Encoding:
    ranges = dict.fromkeys(DEPTHS, n.Details(low=_ZERO))
    if rules.curve:
        percentages = ["stone", *filter(size_of, rules.fields)]
        ranges |= dict.fromkeys(percentages, n.Details(low=_ZERO, high=Decimal(100)))
        ranges |= dict.fromkeys(SIZE_FIELDS, n.Details(above=_ZERO))
    return Encoding(rules, unvalidated=ranges)
