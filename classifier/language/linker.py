"""Gathers statements into a rule set, and refuses one that cannot be run."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from classifier.language import nodes as n
from classifier.language.built_ins import unmark_functions
from classifier.language.depth import check_depth
from classifier.language.diagnostics import RuleFault
from classifier.language.kinds import RESERVED, check_kinds, expressions_of
from classifier.language.number_rows import number_lets, resolve_numbers
from classifier.language.replacing import identity
from classifier.language.ruleset import RuleSet
from classifier.language.words_and_symbols import resolve_symbol_tests
from classifier.text import Text, clip


def link(files: tuple[n.RuleFile, ...], statements: Sequence[n.Node]) -> RuleSet:
    """Link the statements that composing.py gives, which hold exactly one header of the main file."""
    header = next(each for each in statements if isinstance(each, n.Header))
    statements = resolve_symbol_tests(resolve_numbers(unmark_functions(statements)))
    rules = RuleSet(header, files, statements, [header])
    seen: dict[tuple[str, str], n.Node] = {}
    for statement in statements:
        _add_statement(rules, statement)
        if key := identity(statement):
            earlier = seen.setdefault(key, statement)
            if earlier is not statement:
                raise _already_defined_error(key[1], statement.at, earlier.at)
    rules.definitions |= {each.name: each for each in number_lets(statements)}
    _declare_curve_points(rules)
    check_kinds(rules, check_depth(rules))
    if rules.result is None and not rules.reported:
        raise RuleFault(
            rules.header.at,
            Text("these rules give nothing", "この規則には出力がありません"),
            Text(
                "Add 'result' and the name of the decision that gives the class.",
                "result に続けて、分類を決める判定の名前を書いてください。",
            ),
        )
    rules.bounded = set(_find_bounded_comparisons(rules))
    return rules


def _already_defined_error(name: str, at: n.Span, earlier: n.Span) -> RuleFault:
    return RuleFault(
        at,
        Text(
            f"'{clip(name)}' is already defined at {earlier}",
            f"「{clip(name)}」は {earlier} で定義済みです",
        ),
        Text("Remove or rename one of them.", "どちらかを削除するか、名前を変えてください。"),
    )


def _add_statement(rules: RuleSet, statement: n.Node) -> None:
    if isinstance(statement, n.Definition):
        if statement.name in RESERVED:
            raise RuleFault(
                statement.at,
                Text(f"'{statement.name}' is a function", f"「{statement.name}」は関数の名前です"),
                Text("Choose another name.", "別の名前にしてください。"),
            )
        rules.definitions[statement.name] = statement
    match statement:
        case n.Derive():
            rules.derives[statement.name] = statement
        case n.Bound():
            rules.bounds.setdefault(statement.name, []).append(statement)
        case n.Check():
            rules.checks.append(statement)
        case n.ClassLevel():
            rules.levels.append(statement)
        case n.ReportedNames():
            rules.reported += [one.name for one in statement.names]
            if statement.come_last:
                rules.reported_last += [one.name for one in statement.names]
        case n.Plot():
            rules.plots[statement.name] = statement
        case n.Spelling():
            rules.spellings.append(statement)
        case n.Example():
            rules.examples.append(statement)
        case n.ResultOf():
            rules.result = statement
        case n.CurveDeclaration():
            rules.curve = statement


def _declare_curve_points(rules: RuleSet) -> None:
    for point in curve_points(rules.statements):
        rules.definitions.setdefault(point.name, point)


def curve_points(statements: Sequence[n.Node]) -> Iterator[n.Measure]:
    """Yield a measure for each mention of a point on the curve."""
    curve = next((each for each in statements if isinstance(each, n.CurveDeclaration)), None)
    if curve is None:
        return
    point = re.compile(rf"{re.escape(curve.name)}_([0-9]{{1,9}}(?:\.[0-9]{{0,8}}[1-9])?)")
    nodes = n.walk(*(e for statement in statements for e in expressions_of(statement)))
    names = [node.name for node in nodes if isinstance(node, n.Name)]
    for kind in (n.Derive, n.Bound):
        names += [each.name for each in statements if isinstance(each, kind)]
    names += [one.name for s in statements if isinstance(s, n.ReportedNames) for one in s.names]
    percentage = n.Details(unit="%", low=Decimal(0), high=Decimal(100))
    for name in names:
        if found := point.fullmatch(name):
            yield n.Measure(curve.at, name, curve.point_label(found[1]), percentage)


def _find_bounded_comparisons(rules: RuleSet) -> Iterator[n.Compare]:
    # Bounds rest on derived values and valid data, so those may not rest on bounds.
    beneath = rules.reach(
        rules.mentions(
            expression
            for statement in rules.statements
            if isinstance(statement, n.Derive | n.Bound | n.Check)
            for expression in expressions_of(statement)
        )
    )
    loose = dict.fromkeys(rules.bounds, True)

    def is_loose(name: str) -> bool:
        if name not in loose:
            used = rules.mentions(rules.expressions(name))
            loose[name] = isinstance(rules.definitions[name], n.Let) and any(map(is_loose, used))
        return loose[name]

    for statement in rules.statements:
        if isinstance(statement, n.Let) and statement.sees_bounds is False:
            continue
        if isinstance(statement, n.Decision | n.Let) and statement.name not in beneath:
            for node in n.walk(*expressions_of(statement)):
                if isinstance(node, n.Compare) and any(map(is_loose, rules.mentions([node]))):
                    yield node
