"""Writes statements back in one form, so that layout and comments do not count as changes."""

from decimal import Decimal

from classifier.language import nodes as n
from classifier.numbers import EXACT, NP, show, trim_zeros

_BINDING = {"or": 1, "and": 2, "+": 5, "-": 5, "*": 6, "/": 6, "neg": 7, "^": 8}
_NOT, _TEST = 3, 4


def print_number(value: Decimal) -> str:
    return show(trim_zeros(value), EXACT.prec)


def print_expression(node: n.Expression, binding: int = 0) -> str:
    text, own = _print_with_binding(node)
    return f"({text})" if own < binding else text


def _print_with_binding(node: n.Expression) -> tuple[str, int]:
    tightest = max(_BINDING.values()) + 1
    match node:
        case n.Number():
            return print_number(node.value), tightest
        case n.NotPlastic():
            return NP, tightest
        case n.Word():
            return node.word, tightest
        case n.Name():
            name = node.name.removesuffix(n.AS_NUMBER)
            return f"given {name}" if node.given else name, tightest
        case n.Call() if node.function == "neg":
            return "-" + print_expression(node.arguments[0], _BINDING["neg"]), _BINDING["neg"]
        case n.Call() if node.function in _BINDING:
            own = _BINDING[node.function]
            left = print_expression(node.arguments[0], own + 1 if node.function == "^" else own)
            return f"{left} {node.function} {print_expression(node.arguments[1], own + 1)}", own
        case n.Call():
            return f"{node.function}({', '.join(map(print_expression, node.arguments))})", tightest
        case n.Compare():
            return (
                f"{print_expression(node.left)} {node.operator} {print_expression(node.right)}",
                _TEST,
            )
        case n.Is():
            states = [s if s.isidentifier() and s.islower() else f'"{s}"' for s in node.states]
            test = f"in ({', '.join(states)})" if states[1:] else f"is {states[0]}"
            return f"{print_expression(node.subject)} {test}".replace(f'"{NP}"', NP), _TEST
        case n.Not(_, n.Is() as test):
            negated = (
                print_expression(test)
                .replace(" is ", " is not ", 1)
                .replace(" in (", " not in (", 1)
            )
            return negated, _TEST
        case n.Not():
            return "not " + print_expression(node.operand, _NOT), _NOT
        case n.Junction():
            own = _BINDING[node.operator]
            return f" {node.operator} ".join(
                print_expression(each, own) for each in node.operands
            ), own
        case n.First():
            return " else ".join(
                print_expression(v) + _print_guard(g) for v, g in node.alternatives
            ), 0


def _print_guard(guard: n.Expression | None) -> str:
    return f" if {print_expression(guard)}" if guard else ""


def print_row(row: n.Row) -> str:
    symbol, name, english = row.outcome or ("", "", "")
    is_forwarded = bool(row.parts) and symbol == name == english == f"{{{row.parts[0].name}}}"
    outcome = row.parts[0].name if is_forwarded else f'"{symbol}" "{name}"'
    if row.number is not None or row.outcome == n.NO_NUMBER:
        outcome = symbol
    elif english != name:
        outcome += f' "{english}"'
    if row.kind == "also":
        return f"also {outcome}{_print_guard(row.condition)}"
    start = f"when {print_expression(row.condition)}" if row.condition else "unknown"
    return f"{start} -> {outcome}"


def _print_symbols(symbols: n.ChoiceSymbols) -> str:
    initials = ", ".join(
        f'"{text}" alone as {word}' if may_stand_alone else f'"{text}" as {word}'
        for text, may_stand_alone, word in symbols.initials
    )
    ending = f' ending "{symbols.ending}"' if symbols.ending else ""
    return f'symbols {initials} letters "{symbols.letters}"{ending}'


def _print_range(details: n.Details) -> list[str]:
    ends = details.low, details.above, details.high, details.assume
    pairs = zip(("from", "above", "to", "assume"), ends, strict=True)
    words = [f"{word} {print_number(end)}" for word, end in pairs if end is not None]
    if details.takes_np:
        words.append("or NP")
    if details.ignores_bad_cells:
        words.append("or ignored")
    return [" ".join(words)] if words else []


def print_meaning(statement: n.Node) -> list[str]:
    """Print the lines of a statement that can bear on a class. Labels and sources cannot."""
    match statement:
        case n.Threshold():
            return [print_number(statement.value)]
        case n.Let():
            return [print_expression(statement.value)]
        case n.Derive():
            return [*_print_range(statement.details), print_expression(statement.value)]
        case n.Measure():
            return _print_range(statement.details)
        case n.Choice():
            # Spellings, the unclear ones too, only say how a word may be typed.
            choices = f"one of {', '.join(statement.words)}"
            if statement.default:
                choices += f"; by default {statement.default}"
            return [choices, _print_symbols(statement.symbols)] if statement.symbols else [choices]
        case n.PointTable():
            points = [f"{print_number(x)}: {print_number(y)}" for x, y in statement.points]
            return ["log" if statement.is_log else "linear", *points]
        case n.Decision():
            rows = [print_row(row) for row in (*statement.rows, statement.unknown) if row.outcome]
            return ["refine", *rows] if statement.is_refinement else rows
        case n.Bound():
            sign = "<=" if statement.is_upper else ">="
            return [f"{sign} {print_expression(statement.value)}{_print_guard(statement.guard)}"]
        case n.Check():
            return [print_expression(statement.condition)]
        case n.CurveDeclaration():
            return [f"dip {print_number(statement.dip)}"]
        case n.ResultOf():
            name = statement.decision.name
            return [f"{name} capitalised" if statement.capitalised else name]
        case n.ClassLevel() | n.ClassSymbol():
            name = statement.view.decision.name
            view = f"unrefined {name}" if statement.view.unrefined else name
            return [view + _print_guard(statement.guard)]
    return []
