"""Turns the lines of an AGS4 or AGS3 file into the records of the groups that are wanted.

A line that does not fit its headings is reported and left out. Other groups are not looked into.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from classifier.readers.ags.lines import AgsLine
from classifier.readers.ags.records import AgsRecord
from classifier.text import Text


@dataclass
class AgsGroup:
    """A group holds its rows as written. `faults` describes each line that was left out."""

    name: str
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    faults: list[Text] = field(default_factory=list)

    def records(self) -> Iterator[AgsRecord]:
        columns: dict[str, list[int]] = {}
        for index, heading in enumerate(self.headings):
            columns.setdefault(heading, []).append(index)
        units = self.units or [""] * len(self.headings)
        for number, cells in self.rows:
            yield AgsRecord(self.name, number, columns, cells, units)


def read_groups(lines: Iterable[AgsLine], wanted: Collection[str]) -> Iterator[AgsGroup]:
    for name, is_ags3, body in _split_groups(lines, wanted):
        if name in wanted:
            yield _read_ags3_group(name, body) if is_ags3 else _read_ags4_group(name, body)


def _split_groups(
    lines: Iterable[AgsLine], wanted: Collection[str]
) -> Iterator[tuple[str, bool, list[AgsLine]]]:
    """Yield each group's name, whether it is AGS3, and its lines if it is wanted."""
    name, is_ags3, has_headings = "", False, True
    body: list[AgsLine] = []
    for line in lines:
        first = line.cells[0].upper()
        if first.startswith("**") or (first == "GROUP" and len(line.cells) > 1):
            yield name, is_ags3, body
            is_ags3, has_headings, body = first != "GROUP", False, []
            name = _bare_name(first if is_ags3 else line.cells[1])
            continue
        if first == "HEADING":
            if has_headings:
                yield name, is_ags3, body
                name, is_ags3, body = _name_from_headings(line, wanted), False, []
            has_headings = True
        if name in wanted:
            body.append(line)
    yield name, is_ags3, body


def _bare_name(cell: str) -> str:
    return cell.strip('*?" ').upper()


def _name_from_headings(line: AgsLine, wanted: Collection[str]) -> str:
    """Name a group whose GROUP line is missing or damaged: LLPL_LL belongs to LLPL."""
    prefixes = (_bare_name(cell).partition("_")[0] for cell in line.cells)
    return next((prefix for prefix in prefixes if prefix in wanted), "")


def _read_ags4_group(name: str, lines: list[AgsLine]) -> AgsGroup:
    group = AgsGroup(name)
    for line in lines:
        kind = line.cells[0].upper()
        if kind == "HEADING":
            group.headings = [_bare_name(cell) for cell in line.cells]
        elif kind == "UNIT":
            _set_units(group, line)
        elif kind == "DATA":
            _add_row(group, line)
        elif kind != "TYPE":
            cause = Text("it does not start with DATA", "行の先頭が DATA ではありません")
            _leave_out(group, line, cause)
    return group


def _read_ags3_group(name: str, lines: list[AgsLine]) -> AgsGroup:
    group = AgsGroup(name)
    count = 0
    for line, above in zip(lines, [None, *lines], strict=False):
        if not _is_ags3_heading(line, above):
            break
        group.headings += [_bare_name(cell) for cell in line.cells]
        count += 1
    has_row_above = False
    for line in _join_after_commas(lines[count:], len(group.headings)):
        kind = line.cells[0].upper()
        if kind == "<UNITS>":
            _set_units(group, line)
        elif kind != "<CONT>":
            has_row_above = _add_row(group, line)
        elif has_row_above:
            _continue_row(group, line)
        else:
            cause = Text("it continues a line that was not read", "読み取れなかった行の続きです")
            _leave_out(group, line, cause)
    return group


def _is_ags3_heading(line: AgsLine, above: AgsLine | None) -> bool:
    """Return True for a line of headings, even without its asterisks or a comma above it."""
    if line.cells[0].startswith("*"):
        return True
    if above is None:
        return line.cells[0].upper() == "HOLE_ID"
    return above.trailing_commas == 1 and all("_" in cell for cell in line.cells)


def _join_after_commas(lines: list[AgsLine], width: int) -> list[AgsLine]:
    """Join lines that go on after a trailing comma, as units do under AGS3's limit on length."""
    joined: list[AgsLine] = []
    for line in lines:
        above = joined[-1] if joined else None
        if above and above.trailing_commas == 1 and len(above.cells) + len(line.cells) <= width:
            joined[-1] = line._replace(number=above.number, cells=above.cells + line.cells)
        else:
            joined.append(line)
    return joined


def _add_row(group: AgsGroup, line: AgsLine) -> bool:
    if cause := _find_misfit(group, line):
        _leave_out(group, line, cause)
        return False
    group.rows.append((line.number, _pad_cells(group, line)))
    return True


def _continue_row(group: AgsGroup, line: AgsLine) -> None:
    if cause := _find_misfit(group, line):
        _leave_out(group, line, cause)
        return
    _, above = group.rows[-1]
    for index, cell in enumerate(line.cells[1:], 1):
        # A continuation line may repeat the key, which must not be appended to itself.
        if cell != above[index]:
            above[index] += cell


def _set_units(group: AgsGroup, line: AgsLine) -> None:
    if cause := _find_misfit(group, line):
        cause = Text(
            f"{cause}, so depths are taken as m and sizes as mm",
            f"{cause.ja}。深さは m、粒径は mm とみなします",
        )
        _leave_out(group, line, cause)
    else:
        group.units = ["", *_pad_cells(group, line)[1:]]


def _pad_cells(group: AgsGroup, line: AgsLine) -> list[str]:
    return line.cells + [""] * (len(group.headings) - len(line.cells))


def _find_misfit(group: AgsGroup, line: AgsLine) -> Text | None:
    count, width = len(line.cells), len(group.headings)
    if not width:
        return Text("no line of headings is above it", "この行の上に見出しの行がありません")
    if line.is_cut:
        return Text("a quotation mark is not closed", "引用符が閉じていません")
    if not count <= width <= count + line.trailing_commas:
        return Text(
            f"it has {count} cells and the headings have {width}",
            f"見出しは {width} 項目ですが、この行は {count} 項目です",
        )
    return None


def _leave_out(group: AgsGroup, line: AgsLine, cause: Text) -> None:
    group.faults.append(
        Text(
            f"line {line.number} ({group.name}) was left out: {cause}. "
            "Correct it in a text editor, or ask for the file again.",
            f"{line.number} 行目（{group.name}）を読み飛ばしました。{cause.ja}。"
            "テキストエディターで訂正するか、作成元にファイルを確認してください。",
        )
    )
