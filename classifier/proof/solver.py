"""Decides whether formulas can all hold: case splitting with back-jumping.

Each fact carries its reasons, a bit for each split that it rests on, so that a contradiction
undoes only the splits that caused it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from classifier.proof.elimination import check_time, contradiction
from classifier.proof.formula import Atom, Flag, Formula, Group, negation


class Model(NamedTuple):
    """Flags that are set, and inequalities any solution of which satisfies the formulas."""

    flags: set[str]
    atoms: list[Atom]


@dataclass
class _Branch:
    truths: dict[Formula, tuple[bool, int]]
    atoms: list[tuple[Atom, int]]
    choices: list[tuple[Group, int]]
    stage: int

    def copy(self) -> "_Branch":
        return _Branch(dict(self.truths), list(self.atoms), list(self.choices), self.stage)


def solve(formulas: Sequence[Formula], deadline: float) -> Model | None:
    """Takes the formulas in order, so put first those likeliest to contradict each other."""
    branch = _Branch({}, [], [], 0)
    splits: list[tuple[_Branch, Formula]] = []
    new: list[tuple[Formula, int]] = []
    while True:
        check_time(deadline)
        conflict = _assume(branch, new, deadline)
        if conflict is None:
            conflict, new, guess = _propagate(branch)
        if conflict is not None:
            if not conflict:
                return None
            depth = conflict.bit_length() - 1
            branch, wrong = splits[depth]
            del splits[depth:]
            new = [(negation(wrong), conflict & ~(1 << depth))]
        elif new:
            continue
        elif guess is not None:
            new = [(guess, 1 << len(splits))]
            splits.append((branch.copy(), guess))
        elif branch.stage < len(formulas):
            new = [(formulas[branch.stage], 0)]
            branch.stage += 1
        else:
            truths = branch.truths.items()
            flags = {
                f.name for f, (true, _) in truths if isinstance(f, Flag) and true and f.positive
            }
            return Model(flags, [atom for atom, _ in branch.atoms])


def _assume(branch: _Branch, new: list[tuple[Formula, int]], deadline: float) -> int | None:
    names: set[str] = set()
    pending = new[::-1]
    while pending:
        formula, reasons = pending.pop()
        known = (formula, 0) if isinstance(formula, bool) else branch.truths.get(formula)
        if known:
            if known[0]:
                continue
            return reasons | known[1]
        branch.truths[formula] = True, reasons
        branch.truths[negation(formula)] = False, reasons
        if isinstance(formula, Atom):
            branch.atoms.append((formula, reasons))
            names.update(name for name, _ in formula.terms)
        elif isinstance(formula, Group):
            if formula.is_any:
                branch.choices.append((formula, reasons))
            else:
                pending += [(part, reasons) for part in reversed(formula.parts)]
    return contradiction(_linked(branch.atoms, names), deadline) if names else None


def _linked(atoms: list[tuple[Atom, int]], names: set[str]) -> list[tuple[Atom, int]]:
    """The atoms that share variables, at any remove, with `names`."""
    linked: list[tuple[Atom, int]] = []
    while True:
        rest = []
        for entry in atoms:
            if any(name in names for name, _ in entry[0].terms):
                linked.append(entry)
                names.update(name for name, _ in entry[0].terms)
            else:
                rest.append(entry)
        if len(rest) == len(atoms):
            return linked
        atoms = rest


def _propagate(branch: _Branch) -> tuple[int | None, list[tuple[Formula, int]], Formula | None]:
    """A conflict, the facts that now follow, and what to guess if none does."""
    forced, still_open, guess = [], [], None
    for choice, own_reasons in branch.choices:
        reasons, live = own_reasons, []
        for part in choice.parts:
            known = _truth(branch, part)
            if known is None:
                live.append(part)
            elif known[0]:
                break
            else:
                reasons |= known[1]
        else:
            if not live:
                return reasons, [], None
            if len(live) == 1:
                forced.append((live[0], reasons))
            else:
                still_open.append((choice, own_reasons))
                guess = live[0] if guess is None else guess
    branch.choices = still_open
    return None, forced, guess


def _truth(branch: _Branch, formula: Formula, depth: int = 2) -> tuple[bool, int] | None:
    """What is already known of a formula, looking only a little way into it."""
    known = branch.truths.get(formula)
    if known or not depth or not isinstance(formula, Group):
        return known
    reasons, settled = 0, True
    for part in formula.parts:
        known = _truth(branch, part, depth - 1)
        if known is None:
            settled = False
        elif known[0] is formula.is_any:
            return known
        else:
            reasons |= known[1]
    return (not formula.is_any, reasons) if settled else None
