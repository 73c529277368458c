"""Gives the label, unit and decimals for any name, even one that the rules do not declare."""

from classifier.headings import vocabulary
from classifier.language.ruleset import RuleSet
from classifier.layers.layer_values import declaring
from classifier.output.report.quantities import ShownQuantity, quantity
from classifier.text import Text


def any_quantity(name: str, rules: RuleSet) -> ShownQuantity:
    """As the rules in use have it, or else as `properties` does, or else as a table heads it."""
    found = quantity(name, declaring(name, rules) or rules)
    if found.label.ja != name:
        return found
    return ShownQuantity(Text(name.replace("_", " ").capitalize(), vocabulary.label(name)))
