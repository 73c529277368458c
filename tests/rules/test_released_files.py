"""The rule files of an earlier release give what they gave under it.

Beside the files, results.json has what that release's `outcomes` returned for each standard.
"""

import hashlib
import json
import random
import tomllib
from pathlib import Path

import pytest

from classifier import load_standard
from classifier.language import shipped
from classifier.language.editions import digest
from classifier.language.loader import load

RELEASES = Path(__file__).parents[1] / "frozen" / "releases"
FILES = sorted(RELEASES.glob("*/*.rules"))
CHOICES = {
    "wl": [None, "NP", 25, 40, 49.9, 50, 80, 130],
    "wp": [None, None, 19, 20, 24.5],
    "uc": [None, 3, 10, 25],
    "uc_prime": [None, 0.4, 2],
    "origin": [
        *[None] * 12,
        "organic",
        "volcanic",
        "organic_volcanic",
        "peat",
        "waste",
        "improved",
    ],
    "stone": [*[None] * 10, 20, 50],
    "depth": [None, 5, 5, 20.1],
    "water_table": [None, 2, 2, 11],
    "deposit": [None, "alluvial", "fill", "older"],
    "w": [None, 38],
    "rho_t": [None, 1.8],
    "rho_s": [None, 2.7],
    "qu": [None, 24.5, 100],
}


def samples():
    chance = random.Random(0)

    def one_of(options):
        return options[
            int(chance.random() * len(options))
        ]  # only random() is stable across Pythons

    for _ in range(150):
        fines = one_of([2, 5, 12, 15, 35, 49.9, 50, 80, 100])
        gravel = min(one_of([0, 5, 15, 48, 70]), round(100 - fines, 1))
        sample = {"fines": fines, "gravel": one_of([gravel, gravel, gravel, None])}
        if one_of([True, False]):
            sample |= {"passing_4.75": 100 - gravel, "passing_0.425": fines}
        yield sample | {name: one_of(options) for name, options in CHOICES.items()}


def outcomes(path):
    standard, found = load_standard(path), []
    # Since 3cef605, a mechanical test's result is a value under any rules.
    gains_qu = path.parent.name == "b68e03d" and "qu" not in load(path).fields
    for result in map(standard.classify, samples()):
        codes = [message.code for message in result.messages]
        values = dict(result.values)
        if gains_qu:
            values.pop("qu", None)
        rest = [result.name, result.levels, result.needs, values, codes]
        short = hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()[:6]
        found.append(f"{result.status[0]}:{result.symbol}:{short}")
    return {"hash": standard.hash, "samples": " ".join(found)}


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_file_gives_what_it_gave(path):
    then = json.loads((path.parent / "results.json").read_text("utf-8"))[path.stem]
    now = outcomes(path)
    assert now["hash"] == then["hash"]
    assert now["samples"].split() == then["samples"].split()


def test_releases_toml_has_the_digest_of_every_frozen_file():
    listed = tomllib.loads((shipped.folder("rules") / "releases.toml").read_text("utf-8"))
    assert sorted(listed) == sorted(folder.name for folder in RELEASES.iterdir())
    for release, files in listed.items():
        frozen = {
            path.relative_to(RELEASES / release).as_posix(): digest(path.read_text("utf-8"))
            for path in (RELEASES / release).rglob("*.rules")
        }
        assert {name: each["digest"] for name, each in files.items()} == frozen
