"""What has been released. Each list here may grow, and may never shrink or change."""

import inspect
import pickle
import re
from pathlib import Path

import click
import pytest
from lark import Lark

import classifier
from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.cli.commands import soilclass as command_line
from classifier.explanation.naming import shown_symbol
from classifier.language import parser, shipped
from classifier.language.loader import load
from classifier.language.nodes import Definition, Derive, RuleFile

FROZEN = Path(__file__).parent / "frozen" / "every-construct.rules"
RECORD = "id borehole depth source standard status symbol name name_en levels needs "
RECORD += "candidates values messages trace log"


def signature(function):
    found = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in found.parameters.values()]
    return str(found.replace(parameters=bare, return_annotation=found.empty))


def public(thing):
    return " ".join(name for name in dir(thing) if not name.startswith("_"))


def test_python_names_and_signatures():
    assert public(classifier) == (
        "InputError Message Result RuleError Sample SoilclassError Standard Step "
        "classify load_standard read_samples"
    )
    assert all(getattr(classifier, name).__name__ == name for name in classifier.__all__)
    assert signature(classifier.classify) == "(sample=None, /, **fields)"
    assert signature(classifier.load_standard) == "(standard='jgs0051')"
    assert (
        signature(classifier.read_samples)
        == "(*paths, standard=None, encoding=None, merge=False, columns=None, sheets=None)"
    )
    assert signature(classifier.Standard.classify) == "(self, sample=None, /, **fields)"
    assert (
        signature(classifier.Result.explain)
        == signature(classifier.Result.to_dict)
        == "(self, lang='en')"
    )
    assert public(classifier.Standard) == "classify edition hash name"
    assert public(classifier.Result) == (
        "borehole candidates depth explain id levels log messages name name_en needs status symbol "
        "to_dict trace values"
    )
    assert classifier.Step._fields == ("decision", "outcome", "because", "source", "file", "line")
    assert classifier.Message._fields == ("level", "code", "text")


def test_a_samples_attributes(borehole):
    sample = next(classifier.read_samples(borehole))
    assert (sample.id, sample.borehole, sample.depth) == ("P-1", "B-1", 1.15)
    assert (sample.values["gravel"], sample.source[0].place) == ("52.3", "row 2")


def flags(command, path=""):
    options = (each for each in command.params if isinstance(each, click.Option))
    yield path.strip(), {name for each in options for name in each.opts}
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def test_commands_and_flags():
    reading = "--column --columns --encoding --merge --sheet"
    results = "--format --lang --output -o"
    usual = f"{reading} {results} --rules --standard"
    expected = {
        "": "--lang --version",
        "inspect": usual,
        "classify": usual,
        "audit": usual,
        "properties": usual,
        "layers": usual,
        "reduce": usual,
        "explain": f"{usual} --sample --why-not",
        "report": f"{reading} --charts --lang --output --parts --rules --standard -o",
        "template": "--lang",
        "serve": "--lang --port",
        "rules": "--lang",
        "rules list": "--lang",
        "rules show": "--lang",
        "rules copy": "--lang",
        "rules amend": "--lang",
        "rules check": results,
        "rules diff": f"{reading} {results}",
    }
    assert dict(flags(command_line)) == {k: set(names.split()) for k, names in expected.items()}


def test_record_keys(soilclass, borehole):
    def first(*arguments):
        return soilclass(*arguments, "--format", "jsonl").records[0]

    record = first("classify", borehole, "stone=1")
    assert " ".join(record) == RECORD
    assert list(record["source"][0]) == ["file", "place"]
    assert list(record["standard"]) == ["name", "edition", "hash"]
    assert list(record["levels"]["minor"]) == ["symbol", "name"]
    assert list(record["messages"][0]) == list(classifier.Message._fields)
    assert list(record["trace"][0]) == list(classifier.Step._fields)
    assert " ".join(first("audit", borehole)) == f"{RECORD} reported_symbol verdict differences"
    why_not = first("explain", borehole, "--why-not", "SP")["why_not"]
    assert list(why_not["conditions"][0]) == ["step", "found", "needed", "rule"]
    assert " ".join(first("inspect", borehole)) == "file sheet heading field unit example reason"
    layer = first("layers", borehole, "layer=Ac")
    assert " ".join(layer) == "layer borehole top bottom count symbols values"
    assert " ".join(layer["values"]["wl"]) == "n min mean max sd"
    assert list(first("rules", "check", "uscs")) == ["file", "sound", "findings"]
    assert " ".join(first("rules", "diff", "uscs", "uscs")) == "alike differences examples unproved"


def test_the_frozen_rule_file_loads_and_its_examples_hold():
    frozen = Classifier(load(FROZEN))
    assert check(frozen).findings == []
    result = frozen.classify({"甲": 10, "b": "NP"})
    assert (result.outcome, shown_symbol(result)) == (("L+", "付き小", "Low plus"), "L+(2.00)")


def test_the_frozen_files_use_every_keyword():
    grammar = Lark(
        (shipped.folder("grammar") / "rules.lark").read_text(encoding="utf-8"), parser="lalr"
    )
    keywords = {each.pattern.value for each in grammar.terminals if each.pattern.value.isalpha()}
    text = "".join(path.read_text(encoding="utf-8") for path in FROZEN.parent.glob("*.rules"))
    assert keywords - set(re.findall(r"\w+", re.sub(r'#.*|"[^"\n]*"', "", text))) == set()


def test_the_shared_rule_files_add_no_name_that_a_users_file_might_have(golden):
    """A user's file may `use` these without a copy, and a name can be defined only once."""
    lines = []
    for name, path in sorted(shipped.rule_files().items()):
        if name.startswith("common/"):
            statements = parser.parse(RuleFile(name, path.read_text(encoding="utf-8")))
            names = [
                f"derive:{s.name}" if isinstance(s, Derive) else s.name
                for s in statements
                if isinstance(s, Definition | Derive)
            ]
            lines.append(f"{name}: {' '.join(sorted(names))}\n")
    golden("shared-names", "".join(lines))


@pytest.mark.parametrize("path", sorted(FROZEN.parent.glob("*.rules")), ids=lambda path: path.name)
def test_every_frozen_standard_is_sound(path):
    if "\nstandard " in path.read_text(encoding="utf-8"):
        assert check(Classifier(load(path))).is_sound
    else:
        assert path.name in FROZEN.read_text(encoding="utf-8")


def test_a_standard_and_a_result_that_a_release_pickled_still_load():
    standard, result, record = pickle.loads(FROZEN.with_name("result-0.1.0.pickle").read_bytes())
    assert result.to_dict() == record
    assert (result.id, result.depth, result.symbol) == ("P-1", 1.5, "A")
    assert standard.classify(qc=100).symbol == "B"
