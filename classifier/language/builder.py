"""Builds nodes as Lark reduces the grammar's rules."""

import unicodedata
from collections.abc import Collection, Iterator
from contextvars import ContextVar
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from lark import Token, Transformer

from classifier.language import nodes as n
from classifier.language.diagnostics import RuleFault
from classifier.language.number_rows import check_number_rows
from classifier.numbers import MAX_DIGITS, TOO_LONG, parse_decimal
from classifier.text import Level, Message, Text, clip

MAX_NESTING = 100
current_file: ContextVar[n.RuleFile] = ContextVar("current_file")

Items = list[Any]
_Written = tuple[n.Outcome, tuple[n.Name, ...], Decimal | None]
"""After its arrow, a row has an outcome, the decisions that it inserts, and perhaps a number."""
_LEVELS: dict[str, Level] = {"refuse": "error", "warn": "warning", "note": "note"}
_OPERATORS = {"≤": "<=", "≥": ">=", "≠": "!="}
_DETAILS = {"from": "low", "to": "high", "or": "takes_np"}
_BRACES = str.maketrans("｛｝", "{}")
_STATUSES = ("classified", "partial", "invalid")


def nesting_error(at: n.Span) -> RuleFault:
    return RuleFault(
        at,
        Text(
            f"this expression nests deeper than the limit of {MAX_NESTING}",
            f"式の入れ子が上限の {MAX_NESTING} 段を超えています",
        ),
        Text("Name a part of it with 'let'.", "一部に let で名前を付けて分けてください。"),
    )


def _at(token: Token) -> n.Span:
    return n.Span(current_file.get(), token.line or 1, token.column or 1, len(token))


def _fault(token: Token, en: str, ja: str, cure_en: str, cure_ja: str) -> RuleFault:
    return RuleFault(_at(token), Text(en, ja), Text(cure_en, cure_ja))


def _string(token: Token) -> str:
    return str(token[1:-1])


def _name(token: Token) -> n.Name:
    return n.Name(_at(token), str(token))


def _head(name: Token, label: Text | None) -> tuple[n.Span, str, Text]:
    """Return the first fields of a definition, whose label defaults to its name."""
    return _at(name), str(name), label or Text(name)


def _decimal(token: Token) -> Decimal:
    number = parse_decimal(token)
    if number is None:
        raise RuleFault(_at(token), TOO_LONG, Text("Shorten it.", "桁を減らしてください。"))
    return number


def _find_placeholders(token: Token) -> list[n.Name]:
    at = _at(token)
    if any(brace in n.PLACEHOLDER.sub("", token) for brace in "{}"):
        raise _fault(
            token,
            "a brace has no partner",
            "波かっこが対になっていません",
            "Write {name} to insert another decision.",
            "ほかの判定を埋め込むには {名前} と書きます。",
        )
    return [
        n.Name(at._replace(column=at.column + found.start(1), length=len(found[1])), found[1])
        for found in n.PLACEHOLDER.finditer(token)
    ]


def check_word(word: n.Name, words: Collection[str]) -> str:
    if word.name not in words:
        typed, known = clip(word.name), clip(", ".join(words))
        raise RuleFault(
            word.at,
            Text(f"'{typed}' is not among the words", f"「{typed}」は選択肢にありません"),
            Text(f"Choose one of {known}.", f"{known} から選んでください。"),
        )
    return word.name


def _unclear_word(tokens: tuple[Token, ...], words: Collection[str]) -> n.UnclearWord:
    return n.UnclearWord(
        tuple(_string(token) for token in tokens if token.type == "STRING"),
        tuple(check_word(_name(token), words) for token in tokens if token.type != "STRING"),
    )


def _choice_symbols(items: Items, words: Collection[str]) -> n.ChoiceSymbols:
    *written, letters, ending = items
    initials = tuple(
        n.SymbolInitial(_string(text), alone is not None, check_word(_name(word), words))
        for text, alone, word in written
    )
    return n.ChoiceSymbols(initials, _string(letters), _string(ending) if ending else "")


def _expand_alternatives(items: Items) -> Iterator[n.Alternative]:
    """Expand `A if X otherwise B` to `A if X else B if not X`, which is unknown while X is."""
    ruled_out: list[n.Expression] = []
    for (value, guard), joint in zip(items[::2], [*items[1::2], None], strict=True):
        guards = [*ruled_out, *([guard] if guard else [])]
        if len(guards) > 1:
            yield n.Alternative(value, n.Junction(guards[-1].at, "and", tuple(guards)))
        else:
            yield n.Alternative(value, guards[0] if guards else None)
        if joint != "otherwise":
            continue
        if guard is None:
            raise _fault(
                joint,
                "'otherwise' needs a condition before it",
                "otherwise の前に条件がありません",
                "Write A if CONDITION otherwise B. For B where A is missing, write A else B.",
                "「A if 条件 otherwise B」と書きます。A がないときに B を使うなら「A else B」です。",
            )
        ruled_out.append(n.Not(guard.at, guard))
        if len(ruled_out) > MAX_NESTING:
            raise nesting_error(guard.at)


class Builder(Transformer[Token, list[n.Node]]):
    """The builder has one method for each rule of grammar/rules.lark, under the rule's name."""

    def start(self, items: Items) -> list[n.Node]:
        return items

    def standard(self, items: Items) -> n.Header:
        name, title, edition = items
        return n.Header(_at(name), str(name), title, _string(edition))

    def use(self, items: Items) -> n.Use:
        path, alias = items
        return n.Use(_at(path), _string(path), alias and str(alias))

    def extends(self, items: Items) -> n.Extends:
        return n.Extends(_at(items[0]), _string(items[0]))

    def replace(self, items: Items) -> n.Replacement:
        return n.Replacement(items[0].at, items[0])

    def new_default(self, items: Items) -> n.NewDefault:
        name, word = items
        return n.NewDefault(_at(name), str(name), _name(word))

    def measure(self, items: Items) -> n.Measure:
        name, label, details = items
        return n.Measure(*_head(name, label), details)

    def choice(self, items: Items) -> n.Choice:
        kind, name, label, *words, default, unclear, symbols = items
        spellings = {str(word): tuple(map(_string, others)) for word, *others in words}
        return n.Choice(
            *_head(name, label),
            spellings,
            check_word(_name(default), spellings) if default else None,
            kind == "option",
            tuple(_unclear_word(tokens, spellings) for tokens in unclear),
            _choice_symbols(symbols, spellings) if symbols else None,
        )

    def curve(self, items: Items) -> n.CurveDeclaration:
        name, label, dip, *classes = items
        return n.CurveDeclaration(_at(name), str(name), label, dip, tuple(classes))

    def details(self, items: Items) -> n.Details:
        found: dict[str, Any] = {}
        for keyword, value in items:
            if keyword == "or" and value == "ignored":
                found["ignores_bad_cells"] = True
                continue
            if keyword in ("decimals", "figures"):
                fewest = 1 if keyword == "figures" else 0
                if value != int(value) or not fewest <= value <= MAX_DIGITS:
                    raise _fault(
                        keyword,
                        "this is not a count of digits",
                        "桁数として使えない値です",
                        f"Give a whole number up to {MAX_DIGITS}.",
                        f"{MAX_DIGITS} までの整数で指定してください。",
                    )
                value = int(value)
            elif isinstance(value, Token):
                value = True if keyword == "or" else _string(value)
            found[_DETAILS.get(keyword, str(keyword))] = value
        return n.Details(**found)

    def threshold(self, items: Items) -> n.Threshold:
        name, label, value = items
        return n.Threshold(*_head(name, label), value)

    def let(self, items: Items) -> n.Let:
        name, label, details, value = items
        return n.Let(*_head(name, label), details, value)

    def derive(self, items: Items) -> n.Derive:
        name, details, value = items
        return n.Derive(_at(name), str(name), details, value)

    def bound(self, items: Items) -> n.Bound:
        name, sign, value, guard = items
        operator = _OPERATORS.get(sign, sign)
        if operator not in ("<=", ">="):
            raise _fault(
                sign,
                "a bound includes its end",
                "bound は端の値を含みます",
                "Write <= or >=.",
                "<= か >= で書いてください。",
            )
        return n.Bound(_at(name), str(name), operator == "<=", value, guard)

    def table(self, items: Items) -> n.PointTable:
        name, label, scale, *points = items
        rising = all(left[0] < right[0] for left, right in pairwise(points))
        if not rising or (scale == "log" and min(map(min, points)) <= 0):
            raise _fault(
                name,
                "this table cannot be interpolated",
                "この表は補間できません",
                "List its points in rising order; a log table takes numbers above 0 only.",
                "小さい順に並べてください。log の表には正の数だけを書きます。",
            )
        return n.PointTable(*_head(name, label), scale == "log", tuple(points))

    def check(self, items: Items) -> n.Check:
        severity, code, condition, text = items
        return n.Check(_at(code), _LEVELS[severity], str(code), condition, text)

    def decide(self, items: Items) -> n.Decision:
        kind, name, label, details, source, *written = items
        if any(row.number is not None for row in written):
            written = check_number_rows(written, _at(kind) if kind == "refine" else None)
        elif details != n.NO_DETAILS:
            raise _fault(
                name,
                "no row of this decision gives a number",
                "この判定には、数値を返す行がありません",
                "Remove its short, unit, decimals and figures, or write numbers without quotes: -> 1.5",
                "short、unit、decimals、figures を削除するか、-> 1.5 のように数値を引用符なしで書いてください。",
            )
        rows: dict[str, list[n.Row]] = {"when": [], "unknown": [], "also": []}
        for row in written:
            rows[row.kind].append(replace(row, decision=str(name)))
        if not rows["when"] or len(rows["unknown"]) > 1:
            raise _fault(
                name,
                "this decision's rows are incomplete or repeated",
                "判定の行が足りないか、重複しています",
                "Give it at least one 'when' row and at most one 'unknown' row.",
                "when の行を 1 つ以上、unknown の行を 1 つまで書いてください。",
            )
        refines = kind == "refine"
        nothing = n.Outcome("", "", "") if refines else None
        [unknown] = rows["unknown"] or [
            n.Row(_at(name), "unknown", None, nothing, (), None, str(name))
        ]
        when, also = tuple(rows["when"]), tuple(rows["also"])
        return n.Decision(*_head(name, label), source, refines, when, unknown, also, details)

    def when_row(self, items: Items) -> n.Row:
        keyword, condition, (outcome, parts, number), remark = items
        return n.Row(_at(keyword), "when", condition, outcome, parts, remark, number=number)

    def unknown_row(self, items: Items) -> n.Row:
        keyword, (outcome, parts, number), remark = items
        return n.Row(_at(keyword), "unknown", None, outcome, parts, remark, number=number)

    def also_row(self, items: Items) -> n.Row:
        keyword, (outcome, parts, number), guard = items
        return n.Row(_at(keyword), "also", guard, outcome, parts, number=number)

    def spelled(self, items: Items) -> _Written:
        symbol, name, english = items
        texts = [
            each.update(value=each.translate(_BRACES)) for each in (symbol, name, english or name)
        ]
        parts = {part.name: part for text in texts for part in _find_placeholders(text)}
        return n.Outcome(*map(_string, texts)), tuple(parts.values()), None

    def forwarded(self, items: Items) -> _Written:
        whole = f"{{{items[0]}}}"
        return n.Outcome(whole, whole, whole), (_name(items[0]),), None

    def numbered(self, items: Items) -> _Written:
        text = f"{items[0]:f}"
        return n.Outcome(text, text, text), (), items[0]

    def remark(self, items: Items) -> Message:
        severity, code, text = items
        if severity == "refuse":
            raise _fault(
                severity,
                "a row cannot refuse a sample",
                "判定の行で試料を無効にはできません",
                "Write 'warn' or 'note' here, or a 'refuse' statement of its own.",
                "ここには warn か note を書き、refuse は独立した文にしてください。",
            )
        return Message(_LEVELS[severity], str(code), text)

    def level(self, items: Items) -> n.ClassLevel:
        name, label, brackets, view, guard = items
        pair = unicodedata.normalize("NFKC", _string(brackets)) if brackets else ""
        return n.ClassLevel(_at(name), str(name), label, pair, view, guard)

    def view(self, items: Items) -> n.DecisionView:
        return n.DecisionView(_name(items[1]), items[0] is not None)

    def result(self, items: Items) -> n.ResultOf:
        name, capitalised, show = items
        return n.ResultOf(_at(name), _name(name), bool(capitalised), show and _string(show))

    def report(self, items: Items) -> n.ReportedNames:
        return n.ReportedNames(items[0][0].at, items[0], items[1] is not None)

    def plot(self, items: Items) -> n.Plot:
        name, axes, view = items
        return n.Plot(_at(name), str(name), axes, view)

    def spelling(self, items: Items) -> n.Spelling:
        *variants, usual = map(_string, items)
        return n.Spelling(_at(items[0]), tuple(variants), usual)

    def example(self, items: Items) -> n.Example:
        keyword, title, given, *expected = items
        status, symbol, name = _STATUSES[0], None, None
        for item in expected:
            if isinstance(item, Text):
                symbol, name = item.ja, None if item == item.ja else str(item)
            elif isinstance(item, Token):
                if item not in _STATUSES:
                    raise _fault(
                        item,
                        f"'{clip(item)}' is not a status",
                        f"「{clip(item)}」は状態の名前ではありません",
                        "Write partial or invalid, or put a symbol in quotes.",
                        'partial か invalid と書くか、記号なら "…" で囲んでください。',
                    )
                status = str(item)
        values = tuple(item for item in expected if isinstance(item, n.Setting))
        heading = _string(title) if title else ""
        return n.Example(_at(keyword), heading, given, status, symbol, name, values)

    def setting(self, items: Items) -> n.Setting:
        name, value = items
        return n.Setting(_name(name), value.strip('"') if isinstance(value, Token) else value)

    def value(self, items: Items) -> n.Expression:
        first: n.Alternative = items[0]
        if len(items) == 1 and first.guard is None:
            return first.value
        return n.First(first.value.at, tuple(_expand_alternatives(items)))

    def alternative(self, items: Items) -> n.Alternative:
        return n.Alternative(*items)

    def expression(self, items: Items) -> n.Junction:
        return n.Junction(items[0].at, "or", tuple(items))

    def conjunction(self, items: Items) -> n.Junction:
        return n.Junction(items[0].at, "and", tuple(items))

    def negation(self, items: Items) -> n.Not:
        return n.Not(_at(items[0]), items[1])

    def comparison(self, items: Items) -> n.Expression:
        links = tuple(
            n.Compare(_at(sign), _OPERATORS.get(sign, str(sign)), left, right)
            for left, sign, right in zip(items[:-1:2], items[1::2], items[2::2], strict=True)
        )
        return links[0] if len(links) == 1 else n.Junction(links[0].at, "and", links)

    def membership(self, items: Items) -> n.Expression:
        subject, negated, *states = items
        test = n.Is(_at(states[0]), subject, tuple(state.strip('"') for state in states))
        return n.Not(_at(negated), test) if negated else test

    def arithmetic(self, items: Items) -> n.Call:
        left, sign, right = items
        return n.Call(_at(sign), str(sign), (left, right))

    def negative(self, items: Items) -> n.Call:
        return n.Call(_at(items[0]), "neg", (items[1],))

    def literal(self, items: Items) -> n.Number:
        return n.Number(_at(items[0]), _decimal(items[0]))

    def not_plastic(self, items: Items) -> n.NotPlastic:
        return n.NotPlastic(_at(items[0]))

    def call(self, items: Items) -> n.Call:
        return n.Call(_at(items[0]), str(items[0]), tuple(items[1:]))

    def subject(self, items: Items) -> n.Name:
        given, name = items
        return n.Name(_at(name), str(name), given is not None)

    def text(self, items: Items) -> Text:
        japanese, english = items
        return Text(_string(english or japanese), _string(japanese))

    def names(self, items: Items) -> tuple[n.Name, ...]:
        return tuple(map(_name, items))

    def number(self, items: Items) -> Decimal:
        minus, digits = items
        return _decimal(digits).copy_negate() if minus else _decimal(digits)

    def _only(self, items: Items) -> Any:
        return items[0]

    def _all(self, items: Items) -> tuple[Any, ...]:
        return tuple(items)

    choice_kind = decide_kind = default = scale = severity = _only
    word = detail = number_detail = point = size_class = settings = _all
    unclear_words = unclear = symbols = initial = _all
