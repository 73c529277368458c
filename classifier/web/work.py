"""Describes and validates the work: all that a user has loaded, chosen and typed in the workbench.

The page holds the work and saves it as a file. Format 1 is `Work` as JSON, with `format` and
`version` added. Every field has a default, so a file saved before a field existed still opens.
"""

import json
from typing import Self

from pydantic import BaseModel, ConfigDict, ValidationError

from classifier.errors import InputError
from classifier.language import shipped
from classifier.text import Text, clip

FORMAT = "soilclass-work"
VERSION = 1
OWN_RULES = "office.rules"
"""The rules in the editor go by this name, both as a file and in the list of standards."""


class Model(BaseModel):
    """A model validates JSON from the page. Its validator is built on first use, to start sooner."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @classmethod
    def read(cls, members: dict[str, object]) -> Self:
        """Validate the members, or raise an InputError that names the first faulty one."""
        try:
            return cls.model_validate(members)
        except ValidationError as problem:
            place = clip(".".join(map(str, problem.errors()[0]["loc"])))
            raise InputError(cls.describe_fault(place)) from None

    @staticmethod
    def describe_fault(place: str) -> Text:
        return Text(
            f"The page sent what soilclass cannot read, at '{place}'. Save the work and open the page again.",
            f"画面からの要求の「{place}」を読み取れませんでした。作業を保存して、画面を開き直してください。",
        )


class WorkFile(Model):
    id: str = ""
    path: str = ""
    data: str = ""
    """A saved file has the content here, in base64. A request sends it apart, and only once."""


class Work(Model):
    files: tuple[WorkFile, ...] = ()
    pasted: str = ""
    merge: bool = False
    columns: dict[str, str] = {}
    """Each heading maps to a field, or to nothing, as with `--column`."""
    sheets: tuple[str, ...] = ()
    standard: str = shipped.DEFAULT
    rules: str = ""
    other_rules: dict[str, str] = {}
    """The files that the editor's rules extend or use are kept under the paths that name them."""
    defaults: dict[str, str] = {}
    """A default fills its field in every sample that leaves it empty, as name=value does."""
    corrections: dict[str, dict[str, str]] = {}
    """Corrected cells are kept by the sample's key, and then by field."""
    heading: dict[str, str] = {}
    parts_left_out: tuple[str, ...] = ()

    @property
    def editor_name(self) -> str:
        """Name the editor's rules, which may extend a file that already has the usual name."""
        name = OWN_RULES
        while name in self.other_rules:
            name = f"on-{name}"
        return name

    @staticmethod
    def describe_fault(place: str) -> Text:
        return Text(
            f"The work is damaged at '{place}'. Open another copy of it.",
            f"作業ファイルの「{place}」が壊れています。別の保存ファイルを開いてください。",
        )


def open_work(text: str) -> Work:
    saved = parse_object(text)
    if saved.get("format") != FORMAT:
        raise InputError(
            Text(
                "This is not work saved by soilclass. Choose the .soilclass file that 'Save the work' wrote.",
                "soilclass で保存した作業ファイルではありません。"
                "「作業を保存」で作った .soilclass ファイルを選んでください。",
            )
        )
    if saved.get("version") != VERSION:
        version = clip(saved.get("version"))
        raise InputError(
            Text(
                f"This work was saved in format {version}, by a newer soilclass. Open it with that one.",
                f"この作業ファイルは新しい soilclass（形式 {version}）で保存されています。そちらで開いてください。",
            )
        )
    return Work.read(saved)


def parse_object(text: str) -> dict[str, object]:
    """Return the members of a JSON object, or none if the text is anything else."""
    # pydantic's own parser refuses half of a surrogate pair, which a browser's strings may hold.
    try:
        parsed = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return parsed if isinstance(parsed, dict) else {}
