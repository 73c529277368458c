"""Limits the work that a proof may take. A question that uses up its budget is given up.

Work is counted in steps and never in seconds, so that a slow or a busy machine gives the same
answer. An office PC takes roughly 200,000 steps a second.
"""


class GaveUp(Exception):
    """The question is too hard for the work or memory allowed."""


class Budget:
    def __init__(self, steps: int, within: "Budget | None" = None) -> None:
        self._allowed = steps
        self.spent = 0
        self._within = within

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self._within:
            self._within.spend(steps)
        if self.spent > self._allowed:
            raise GaveUp
