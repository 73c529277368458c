"""Names the sheets of our own workbooks, so that the sheet for printing is not read twice."""

from collections.abc import Collection

from classifier.text import Text

RESULTS = Text("results", "結果")
FOR_PRINTING = Text("results to print", "結果（印刷用）")


def repeats_results(name: str, earlier: Collection[str]) -> bool:
    """Return True if the sheet is the printable copy of an earlier sheet of results."""
    pairs = (str(FOR_PRINTING), str(RESULTS)), (FOR_PRINTING.ja, RESULTS.ja)
    return any(name == repeat and first in earlier for repeat, first in pairs)
