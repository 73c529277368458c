"""Leads a sample straight to its evaluation, through a tree of comparisons.

Evaluating the rules asks the same things again and again: a dozen rows may each test the fines.
The tree asks each thing once. For the rows `fines < 5`, `5 <= fines < 15` and `fines >= 15`, samples
with fines of 20 and then 8 grow it to:

    fines < 5?   yes -> (no sample has come this way yet)
                 no  -> fines < 15?   yes -> the second row
                                      no  -> the third row

Any later sample with fines from 5 up makes two comparisons on its own exact number and is done.
The tree is keyed by answers, never by a sample's values. There is one for each set of given
fields, so a missing value is never asked about. tracer.py finds the questions on a new branch.
"""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from classifier.engine.values import Given

Question = Callable[[Given], int]
"""A question answers False, True or UNDECIDED, which number a fork's branches."""
UNDECIDED = 2

# This bounds the memory that wildly varied rows can take. Past it, the rules are simply evaluated.
MAX_NODES = 20_000

_Leaf = TypeVar("_Leaf")


class _Fork:
    __slots__ = ("branches", "question")

    def __init__(self, question: Question) -> None:
        self.question = question
        self.branches: list[Any] = [None, None, None]


class ComparisonTree(Generic[_Leaf]):
    def __init__(self) -> None:
        self.room = MAX_NODES
        self._roots: dict[tuple[str, ...], Any] = {}

    def find(self, given: Given) -> _Leaf | None:
        """Return a sample's leaf, or None if no sample has gone this way before."""
        node: Any = self._roots.get(tuple(given))
        while type(node) is _Fork:
            question = node.question  # called in place, it would be sought as a method first
            node = node.branches[question(given)]
        leaf: _Leaf | None = node
        return leaf

    def add(self, given: Given, answered: Iterable[tuple[Question, int]], leaf: _Leaf) -> None:
        # Two threads may build one branch at once. Either's is right, and the other's is dropped.
        branches: Any = self._roots
        branch: object = tuple(given)
        branches.setdefault(branch, None)
        for question, answer in answered:
            fork = branches[branch]
            if fork is None:
                fork = branches[branch] = _Fork(question)
                self.room -= 1
            branches, branch = fork.branches, answer
        branches[branch] = leaf
        self.room -= 1
