"""Holds `extends`, `replace` and `use … as` against files that do without them."""

import random
import re

from random_rules import EDGES, Author, seen

from classifier.classification.classifier import Classifier
from classifier.errors import RuleError
from classifier.explanation.messages import messages_of
from classifier.language.loader import load_texts
from classifier.output.records.result_record import record

SAMPLES_A_FILE = 25
_INTERNAL = re.compile(r"\blent\b|\.given\b|\b[uvw]\.([abck]\b|passing)")


def statements_of(text):
    """Split a file into its statements. A decision's rows are indented."""
    return re.split(r"\n(?! )", text)


def key(statement):
    keyword, name = statement.split()[:2]
    return "decide" if keyword == "refine" else keyword, name


def head(name):
    return f'standard {name} "{name}" edition "1"'


def changes(author):
    """Return some statements that stand in for the base's or add to them, one for each key."""
    rng, maybe = author.rng, author.maybe
    edge, fields = rng.choice(EDGES), author.fields
    options = [
        f"threshold t = {edge}",
        f"default k = {rng.choice('pqr')}",
        f"measure b from {rng.choice([0, 10])}"
        + maybe(0.5, " to 70")
        + maybe(0.5, " assume 30")
        + maybe(0.3, " or ignored"),
        "measure c from 0" + maybe(0.7, " or NP") + maybe(0.5, f" assume {edge}"),
        f"derive b = given b else {rng.choice(['a', 't', '100 - a', 'a + t'])}",
        f"derive c = {maybe(0.7, 'given c else ')}{author.term(['a', 'b'])}",
        f"derive k = given k else {rng.choice('pqr')} if a >= t",
        f'refuse bad if {author.term(fields)} > t + {edge} "bad"',
        f'warn odd if {rng.choice(["y", "v > t"])} "odd {{v}}"',
        author.bound(),
    ]
    author.tests = [each for each in author.tests if not each.startswith(("f ", "e "))]
    options.append("\n".join(filter(None, author.decision("f", "refine", []))))
    return rng.sample(options, rng.choice([1, 2, 3]))


def amend(base, changed):
    """Return the lines of an amendment, and the statements of its flattened copy."""
    lines, flat = [], list(base)
    for statement in changed:
        keyword, name = key(statement)
        old = [each for each in flat if key(each) == (keyword, name) and keyword != "bound"]
        lines.append(f"replace {statement}" if old or keyword == "default" else statement)
        if keyword == "default":
            old = [each for each in flat if key(each) == ("choice", name)]
            statement = f"choice k one of p, q, r assume {statement[-1]}"
        flat = [each for each in flat if each not in old] + [statement]
    return lines, flat


def load(main, files):
    texts = {f"{name}.rules": "\n".join(files[name]) for name in (main, *files)}
    return Classifier(load_texts(texts))


def everything(result):
    codes = sorted(message.code for message in messages_of(result))
    return seen(result), result.values(), sorted(result.needs()), codes


def write_files(rng):
    """Return a base in two files, an amendment, a host, and the standards that the host uses."""
    author = Author(rng)
    base = statements_of(author.text())[1:]
    is_apart = ("decide", "result", "level", "report")
    common = [each for each in base if key(each)[0] not in is_apart]
    files = {
        "common": common,
        "base": [head("base"), 'use "common.rules"', *(s for s in base if s not in common)],
    }
    lines, flat = amend(base, changes(author))
    files["amended"] = [head("amended"), 'extends "base.rules"', *lines]
    files["flat"] = [head("flat"), *flat]
    used = {"u": rng.choice(["base", "flat"]), "w": "amended"}
    own = []
    if rng.random() < 0.4:
        own = ['extends "base.rules"', *amend(base, changes(author))[0]]
    elif rng.random() < 0.7:
        shared = [s for s in changes(author) if key(s)[0] in ("default", "measure", "derive")]
        own = amend(base, shared)[0] + [author.bound(), 'note mine if u.y or w.v > 20 "mine"']
        own = [re.sub(r"\b(t|bent)\b", r"u.\1", line) for line in own]
    files["host"] = [
        head("host"),
        *(f'use "{name}.rules" as {alias}' for alias, name in used.items()),
        *own,
        'decide both source "s"\n  when 1 < 2 -> "{u.d}/{w.d}" "{u.d}/{w.d}"',
        "result both",
    ]
    if rng.random() < 0.2:
        files["inner"] = [head("inner"), *files["host"][1:]]
        files["host"] = [
            head("host"),
            'use "inner.rules" as v',
            'use "flat.rules" as u',
            "result v.both",
        ]
    return author, files, used


def hold_limit(cells, used, loaded):
    """A limit is narrowed by all the refusals at once, so one of the two may decide less."""
    whole = loaded["host"].classify(cells)
    alone = [loaded[name].classify(cells) for name in used.values()]
    is_decided = all(
        each.status == "classified" and all(row.kind == "when" for row in each.evaluation.path)
        for each in (whole, *alone)
    )
    if is_decided and not whole.context.messages:
        assert whole.symbol == "/".join(each.symbol for each in alone), ("limit", cells)


def hold_files(author, files, used, loaded, counts):
    rng, host = author.rng, loaded["host"]
    shuffled = {name: rng.sample(lines, len(lines)) for name, lines in files.items()}
    name = rng.choice(["amended", "host", "host"])
    reordered = load(name, shuffled)
    counts["views"] += any(vars(each).get("view_of") for each in host.rules.statements)
    for index in range(SAMPLES_A_FILE):
        cells = author.sample()
        if index % 5 == 0:
            hold_limit(
                cells | {rng.choice("abc"): rng.choice("<>") + rng.choice("12357") + "0"},
                used,
                loaded,
            )
        results = {name: each.classify(cells) for name, each in loaded.items()}
        assert everything(results["amended"]) == everything(results["flat"]), ("flat", cells)
        assert seen(reordered.classify(cells)) == seen(results[name]), ("order", name, cells)
        whole, alone = results["host"], [results[name] for name in used.values()]
        if any(message.code == "value_ignored" for message in whole.context.messages):
            continue  # there is one cell, and what the host leaves out no used standard sees
        if any(not each.evaluation.is_valid and not each.evaluation.fault for each in alone):
            assert whole.status == "invalid", ("refused", cells)
        elif whole.status != "invalid" and all(each.status != "invalid" for each in alone):
            counts["used"] += 1
            symbols = [each.symbol for each in alone]
            if None in symbols:
                assert whole.status == "partial", ("undecided", cells)
            else:
                assert whole.symbol == "/".join(symbols), ("alone", cells)
        if index < 3:
            shown = record(whole, "en")
            assert not _INTERNAL.search(str(shown)), ("names", cells)


def hold(seed, counts):
    rng = random.Random(seed)
    while True:
        author, files, used = write_files(rng)
        try:
            loaded = {name: load(name, files) for name in ("flat", "base")}
            break
        except RuleError:
            continue
    try:
        loaded["amended"] = load("amended", files)
        loaded["host"] = load("host", files)
        hold_files(author, files, used, loaded, counts)
    except Exception as problem:
        texts = "\n\n".join(f"# {name}\n" + "\n".join(lines) for name, lines in files.items())
        raise AssertionError(f"seed {seed}: {problem!r}\n{texts}") from problem
