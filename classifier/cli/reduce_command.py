"""Defines `soilclass reduce`, which works each test through from its raw readings."""

from classifier.cli.command_options import CommandOptions, sample_command
from classifier.sample import DEPTHS, Sample, Source
from classifier.text import Text, warning

_NO_READINGS = warning(
    "no_readings",
    "No test has raw readings. Give a delivery's data sheets, or fill in the sheets "
    "that 'soilclass template readings.xlsx' writes.",
    "測定値のある試験がありません。電子納品のデータシートを指定するか、"
    "「soilclass template readings.xlsx」で作るシートに入力してください。",
)


@sample_command(
    "Work each test through from its raw readings.",
    "各試験の測定値から、結果を計算式とともに求めます。",
)
def reduce(job: CommandOptions) -> int:
    from classifier.output.views.reduce import PlacedTest, ReductionsView

    destination = job.destination()
    classifier, run = job.start()
    shows_messages = destination.kind == "table" and not destination.path
    items, without_readings = [], 0
    for sample in run.samples(job):
        whole = classifier.classify_sample(_label_alone(sample, sample.source))
        run.tell(whole, whole.context.messages)
        lab = classifier.tests_of(sample)
        tests = lab.whole_reductions() if lab else []
        for test in tests:
            result = classifier.classify_sample(_label_alone(sample, test.source))
            items.append(PlacedTest(result, test))
            if not shows_messages:
                run.tell(result, test.reduction.messages)
        if not tests:
            without_readings += 1
        is_misread = any(each.level == "error" for each in whole.context.messages)
        has_error = is_misread or any(test.reduction.has_error for test in tests)
        run.statuses["invalid" if has_error else "classified"] += 1
    destination.write(ReductionsView(items, job.lang), items)
    if not items:
        run.tell_of_file(_NO_READINGS)
    failed = sum(item.test.reduction.has_error for item in items)
    reduced = len(items) - failed
    return run.finish(
        [
            (Text(f"{_tests(reduced)} reduced", "計算した試験"), reduced),
            (Text(f"{_tests(failed)} in error", "エラーのある試験"), failed),
            (Text("without readings", "測定値のない試料"), without_readings),
        ]
    )


def _label_alone(sample: Sample, source: tuple[Source, ...]) -> Sample:
    """Return the sample with only its id and depth, since no test rests on its other cells."""
    cells = {name: sample.values.get(name) for name in ("id", "borehole", *DEPTHS)}
    return Sample(cells, source, sample.messages)


def _tests(count: int) -> str:
    return "test" if count == 1 else "tests"
