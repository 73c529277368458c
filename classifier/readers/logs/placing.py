"""Finds each sample's boring log, and its layer and penetration test there."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import PurePath
from typing import NamedTuple

from classifier.borehole import BoringLog, PlaceInLog
from classifier.cells import BadCell, plain, read_depth
from classifier.sample import Filing, Sample, delivery_folder
from classifier.text import PATH_LENGTH, Message, clip, join_list, message_in_file, note, warning

_MOST_NAMED = 10


class _FiledLog(NamedTuple):
    log: BoringLog
    path: PurePath

    @property
    def is_delivered(self) -> bool:
        return self.path.parent.name.upper() == "DATA"

    def is_beside(self, delivery: PurePath) -> bool:
        """Return True if the log is in the DATA beside a TEST folder, or loose in that folder."""
        if self.path.parent == delivery:
            return True
        return self.is_delivered and self.path.parent.parent == delivery.parent


class LogIndex:
    def __init__(self) -> None:
        self._filed: dict[PurePath, _FiledLog] = {}
        self._by_name: dict[str, list[_FiledLog]] = {}
        self._used: set[BoringLog] = set()
        self._deliveries: dict[PurePath, str] = {}
        """Each delivery has its folder's name as the user gave it."""
        self._unplaced: Counter[PurePath | None] = Counter()
        """The samples with no log are counted by delivery, and those of other files under None."""

    @property
    def logs(self) -> list[BoringLog]:
        return [each.log for each in self._filed.values()]

    def add(self, log: BoringLog, path: PurePath) -> None:
        if path not in self._filed:
            filed = self._filed[path] = _FiledLog(log, path)
            self._by_name.setdefault(_key(log.name), []).append(filed)

    def place_in_log(self, sample: Sample) -> Sample:
        if sample.log or not self._filed:
            return sample
        delivery = sample.filing.delivery if sample.filing else None
        if delivery and delivery not in self._deliveries:
            typed = delivery_folder(PurePath(sample.source[0].file))
            self._deliveries[delivery] = str(typed) if typed.name else delivery.name
        found = self._of_delivery(sample, sample.filing) if sample.filing else self._named(sample)
        if len(found) == 1:
            return self.put_in(sample, found[0].log)
        if not (
            sample.filing and re.fullmatch(r"SIT\d+", sample.filing.folder)
        ):  # a pit has no log
            self._unplaced[delivery] += 1
        if found:
            return replace(sample, messages=(*sample.messages, _several_logs(sample, found)))
        return sample

    def put_in(self, sample: Sample, log: BoringLog) -> Sample:
        self._used.add(log)
        top, bottom = _depths(sample, "depth")
        bottom = _depths(sample, "depth_to")[0] or bottom
        if top is None:
            return replace(sample, log=PlaceInLog(log, None, None))
        return replace(
            sample, log=PlaceInLog(log, log.layer_of(top, bottom), log.test_of(top, bottom))
        )

    def warn_of_unused_logs(self) -> Iterator[Message]:
        """Name the logs that have no samples, but only if there are also samples with no log."""
        unused = [each for each in self._filed.values() if each.log not in self._used]
        for delivery, count in self._unplaced.items():
            logs = self._likely_of(delivery, unused) if delivery else unused
            if logs:
                message = _not_joined(count, [each.log for each in logs])
                yield message_in_file(self._deliveries[delivery], message) if delivery else message

    def _likely_of(self, delivery: PurePath, unused: list[_FiledLog]) -> list[_FiledLog]:
        """Return a delivery's unused logs. If it has no logs, return those that may have strayed from it."""
        if any(each.is_beside(delivery) for each in self._filed.values()):
            return [each for each in unused if each.is_beside(delivery)]
        return [
            each
            for each in unused
            if not any(map(each.is_beside, self._deliveries))
            and (not each.is_delivered or delivery.is_relative_to(each.path.parent.parent))
        ]

    def _named(self, sample: Sample) -> list[_FiledLog]:
        return _closest(self._by_name.get(_key(sample.borehole or "")), sample)

    def _of_delivery(self, sample: Sample, filing: Filing) -> list[_FiledLog]:
        """Return the logs that may be the sample's. None is another delivery's, since each has a No.1."""
        namesakes = self._by_name.get(_key(sample.borehole or ""), [])
        named = _closest([each for each in namesakes if each.is_beside(filing.delivery)], sample)
        if len(named) == 1:
            return named
        number = re.fullmatch(r"BRG(\d+)", filing.folder)
        beside = named or [each for each in self._filed.values() if each.is_beside(filing.delivery)]
        numbered = [
            each for each in beside if number and each.path.stem.upper() == f"BED{number[1]}"
        ]
        loose = [each for each in namesakes if not each.is_delivered]
        return numbered or named or ([] if beside else _closest(loose, sample))


def _depths(sample: Sample, field: str) -> tuple[Decimal | None, Decimal | None]:
    """Return the top and bottom. A cell that is no depth gets its message when it is classified."""
    try:
        return read_depth(sample.values.get(field))
    except BadCell:
        return None, None


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", plain(name).casefold())


def _closest(namesakes: list[_FiledLog] | None, sample: Sample) -> list[_FiledLog]:
    """Return the logs with the exact name, if any, since No.1-1 is not No.11. Copies count once."""
    name = plain(sample.borehole or "")
    if not (namesakes and _key(name)):
        return []
    exact = [each for each in namesakes if plain(each.log.name) == name]
    distinct = {(e.log.layers, e.log.tests, e.log.water): e for e in reversed(exact or namesakes)}
    return list(distinct.values())


def _not_joined(count: int, logs: list[BoringLog]) -> Message:
    names = [clip(log.name or log.file) for log in logs]
    shown = join_list(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "…"])
    return note(
        "logs_not_joined",
        f"Samples with no boring log: {count}. No sample names these logs: {shown}. "
        "If they belong together, give the samples that borehole (地点名), "
        "and keep a delivery's TEST beside its DATA.",
        f"柱状図と結び付かなかった試料が {count} 件あります。"
        f"次の柱状図には試料がありません: {shown.ja}。"
        "同じ地点なら、試料の地点名をこの名前にそろえてください。"
        "電子納品では、TEST と DATA を同じフォルダーに置きます。",
    )


def _several_logs(sample: Sample, found: list[_FiledLog]) -> Message:
    name, files = clip(sample.borehole), join_list(clip(e.log.file, PATH_LENGTH) for e in found[:3])
    return warning(
        "several_logs",
        f"More than one boring log is named {name} ({files}), so none is used. Give only this sample's.",
        f"地点名が「{name}」の柱状図が複数あるため（{files.ja}）、どれも使いません。この試料の柱状図だけを指定してください。",
    )
