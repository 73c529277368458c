"""Defines the commands classify, properties, explain, audit and inspect."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from classifier.cells import plain
from classifier.classification.result import Classification
from classifier.cli import options
from classifier.cli.command_options import CommandOptions, sample_command
from classifier.cli.run import NothingRead
from classifier.errors import InputError
from classifier.explanation.notes import ExplanationLine
from classifier.language import shipped
from classifier.output.views.classify import ExplanationsView, ResultsView
from classifier.sample import Sample
from classifier.text import Message, Text, clip, did_you_mean, say

_MAX_HINTS = 2000


def _list_results(job: CommandOptions, default: str) -> int:
    destination = job.destination()
    classifier, run = job.start(default)
    destination.write(ResultsView(classifier.rules, job.lang), job.results(classifier, run))
    return run.finish()


@sample_command("Give each sample its name and symbol.", "試料に分類名と分類記号を付けます。")
def classify(job: CommandOptions) -> int:
    return _list_results(job, shipped.DEFAULT)


@sample_command(
    "Give what else follows from the same tests.", "同じ試験結果から求められる諸量を計算します。"
)
def properties(job: CommandOptions) -> int:
    return _list_results(job, "properties")


@sample_command(
    "Show why a symbol was chosen.",
    "その記号になった理由を示します。",
    options.option(
        "--sample", metavar="ID", en="Only the samples with this id.", ja="この試料番号の試料だけ。"
    ),
    options.option(
        "--why-not",
        metavar="SYMBOL",
        en="Show the conditions that fail for this symbol.",
        ja="この記号にならない理由を示します。",
    ),
)
def explain(job: CommandOptions, sample: str | None, why_not: str | None) -> int:
    destination = job.destination()
    classifier, run = job.start(quiet=destination.kind == "table" and not destination.path)
    if why_not:
        from classifier.audit.catalogue import Catalogue, paths_to
        from classifier.explanation.why_not import ObstacleFinder

        paths = paths_to(Catalogue(classifier.rules), why_not)

    def find_obstacles(result: Classification) -> list[ExplanationLine]:
        if result.status == "invalid":
            return []
        finder = ObstacleFinder(result.rule_values)
        return finder.lines(finder.nearest(paths), job.lang)

    samples = run.samples(job)
    if sample is not None:
        samples = _filter_by_id(samples, sample)
    results = (run.tally(classifier.classify_sample(each)) for each in samples)
    view = ExplanationsView(classifier.rules, job.lang, why_not, find_obstacles)
    destination.write(view, results)
    return run.finish()


def _filter_by_id(samples: Iterator[Sample], wanted: str) -> Iterator[Sample]:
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


@sample_command(
    "Hold reported symbols against the numbers.", "報告された記号を試験結果と照合します。"
)
def audit(job: CommandOptions) -> int:
    from classifier.audit.auditor import COUNTED, Auditor, AuditResult
    from classifier.output.views.audit import AuditView, log_count

    destination = job.destination()
    classifier, run = job.start()
    auditor = Auditor(classifier)
    verdicts: Counter[str] = Counter()

    def audit_one(result: Classification) -> AuditResult:
        item = auditor.audit(result)
        verdicts.update(item.counted_as)
        if item.log_differs:
            verdicts["log_differs"] += 1
        if destination.kind != "table":
            run.tell(result, item.messages)
        return item

    results = job.results(classifier, run)
    destination.write(AuditView(classifier.rules, job.lang), map(audit_one, results))
    if verdicts["log_differs"] and destination.kind != "table":
        run.say(say(log_count(verdicts["log_differs"]), job.lang))
    status = run.finish([(label, verdicts[key]) for key, label in COUNTED.items()])
    return 1 if verdicts["differs"] else status


@sample_command(
    "Show how each file is read, column by column.", "各ファイルの読み取り方を列ごとに示します。"
)
def inspect(job: CommandOptions) -> int:
    from classifier.output.views.inspect import InspectionView, list_lines
    from classifier.readers.inspection import select_reports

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
    inputs = run.make_reader(job, messages.append)
    inputs.takes_logs_alone = True
    for _sample in inputs.samples(run.paths):
        pass  # reading fills in the reports
    reports = select_reports(inputs.plan.reports)
    for message in messages:
        if message.code != "unused_columns":
            run.tell_of_file(message)
    if all(report.has_failed for report in reports):
        raise NothingRead
    destination.write(InspectionView(job.lang), list_lines(reports))
    return int(any(report.has_failed for report in reports))


COMMANDS = inspect, classify, explain, audit, properties
