"""The commands that take samples."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

import click

from classifier.cells import plain
from classifier.classification.result import Classification
from classifier.cli import options
from classifier.cli.command_options import CommandOptions
from classifier.cli.run import NothingRead
from classifier.errors import InputError
from classifier.explanation.notes import ExplanationLine
from classifier.language import shipped
from classifier.output.views.classify import ExplanationsView, ResultsView
from classifier.sample import Sample
from classifier.text import Lang, Message, Text, clip, did_you_mean, say

_PROPERTIES = "properties"
_MAX_HINTS = 2000


def _list_results(job: CommandOptions, default: str) -> int:
    destination = job.destination()
    classifier, run = job.start(default)
    destination.write(ResultsView(classifier.rules, job.lang), job.results(classifier, run))
    return run.finish()


@click.command(
    help=Text("Give each sample its name and symbol.", "試料に分類名と分類記号を付けます。")
)
@options.inputs
@options.results
@options.lang
@click.pass_obj
def classify(lang: Lang, /, **common: Any) -> int:
    return _list_results(CommandOptions(lang=lang, **common), shipped.DEFAULT)


@click.command(
    help=Text(
        "Give what else follows from the same tests.",
        "同じ試験結果から求められる諸量を計算します。",
    )
)
@options.inputs
@options.results
@options.lang
@click.pass_obj
def properties(lang: Lang, /, **common: Any) -> int:
    return _list_results(CommandOptions(lang=lang, **common), _PROPERTIES)


@click.command(help=Text("Show why a symbol was chosen.", "その記号になった理由を示します。"))
@options.inputs
@options.option(
    "--sample", metavar="ID", en="Only the samples with this id.", ja="この試料番号の試料だけ。"
)
@options.option(
    "--why-not",
    metavar="SYMBOL",
    en="Show the conditions that fail for this symbol.",
    ja="この記号にならない理由を示します。",
)
@options.results
@options.lang
@click.pass_obj
def explain(lang: Lang, /, sample: str | None, why_not: str | None, **common: Any) -> int:
    job = CommandOptions(lang=lang, **common)
    destination = job.destination()
    classifier, run = job.start(quiet=destination.kind == "table" and not destination.path)
    if why_not:
        from classifier.audit.catalogue import Catalogue, paths_to
        from classifier.explanation.why_not import ObstacleFinder

        paths = paths_to(Catalogue(classifier.rules), why_not)

    def obstacles(result: Classification) -> list[ExplanationLine]:
        if result.status == "invalid":
            return []
        finder = ObstacleFinder(result.rule_values)
        return finder.lines(finder.nearest(paths), lang)

    samples = run.samples(job)
    if sample is not None:
        samples = _with_id(samples, sample)
    results = (run.noted(classifier.classify_sample(each)) for each in samples)
    destination.write(ExplanationsView(classifier.rules, lang, why_not, obstacles), results)
    return run.finish()


def _with_id(samples: Iterator[Sample], wanted: str) -> Iterator[Sample]:
    seen: list[str] = []

    def is_wanted(sample: Sample) -> bool:
        if sample.id and len(seen) < _MAX_HINTS:
            seen.append(sample.id)
        return plain(sample.id or "") == plain(wanted)

    matching = filter(is_wanted, samples)
    if first := next(matching, None):
        return chain([first], matching)
    ids = clip(", ".join(seen))
    hint = did_you_mean(wanted, map(clip, seen)) or Text(f"The ids are: {ids}", f"試料番号: {ids}")
    raise InputError(
        Text(
            f"No sample has the id '{clip(wanted)}'. {hint}",
            f"試料「{clip(wanted)}」はありません。{hint.ja}",
        )
    )


@click.command(
    help=Text(
        "Hold reported symbols against the numbers.", "報告された記号を試験結果と照合します。"
    )
)
@options.inputs
@options.results
@options.lang
@click.pass_obj
def audit(lang: Lang, /, **common: Any) -> int:
    from classifier.audit.auditor import COUNTED, Auditor, AuditResult
    from classifier.output.views.audit import AuditView, log_count

    job = CommandOptions(lang=lang, **common)
    destination = job.destination()
    classifier, run = job.start()
    auditor = Auditor(classifier)
    verdicts: Counter[str] = Counter()

    def audited(result: Classification) -> AuditResult:
        item = auditor.audit(result)
        verdicts.update(item.counted_as)
        if item.log_differs:
            verdicts["log_differs"] += 1
        if destination.kind != "table":
            run.tell(result, item.messages)
        return item

    destination.write(AuditView(classifier.rules, lang), map(audited, job.results(classifier, run)))
    if verdicts["log_differs"] and destination.kind != "table":
        run.say(say(log_count(verdicts["log_differs"]), lang))
    status = run.finish([(label, verdicts[key]) for key, label in COUNTED.items()])
    return 1 if verdicts["differs"] else status


@click.command(
    help=Text(
        "Show how each file is read, column by column.",
        "各ファイルの読み取り方を列ごとに示します。",
    )
)
@options.inputs
@options.results
@options.lang
@click.pass_obj
def inspect(lang: Lang, /, **common: Any) -> int:
    from classifier.output.views.inspect import InspectionView, lines_of
    from classifier.readers.inspection import worth_showing

    job = CommandOptions(lang=lang, **common)
    destination = job.destination()
    _, run = job.start()
    if not run.paths:
        raise InputError(
            Text(
                "inspect takes files or folders.",
                "inspect にはファイルかフォルダーを指定してください。",
            )
        )
    messages: list[Message] = []
    inputs = run.inputs(job, messages.append)
    for _sample in inputs.samples(run.paths):
        pass  # reading fills in the reports
    reports = worth_showing(inputs.plan.reports)
    for message in messages:
        if message.code != "unused_columns":
            run.tell_of_file(message)
    if all(report.has_failed for report in reports):
        raise NothingRead
    destination.write(InspectionView(lang), lines_of(reports))
    return int(any(report.has_failed for report in reports))


COMMANDS = inspect, classify, explain, audit, properties
