"""Defines `soilclass report`, which writes the documents that an office hands in."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from classifier.cli import options
from classifier.cli.command_options import CommandOptions
from classifier.cli.destination import refusal, replace_file, replace_text_file
from classifier.cli.run import Run
from classifier.errors import InputError, os_reason
from classifier.sample import OF_THE_JOB
from classifier.text import Lang, Text, pick

if TYPE_CHECKING:
    from classifier.output.report.job import ReportJob
    from classifier.output.report.layout import Document


class _PartsOption(click.Option):
    """This option lists the parts only when its help is shown, since importing them is slow."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from classifier.output.report.parts import PARTS

        names = ", ".join(PARTS)
        self.help = pick(ctx.obj, f"Only these of {names}.", f"{names} のうち、出力する部分。")
        return super().get_help_record(ctx)


@click.command(
    help=Text(
        "Write the summary, data sheets and figures, as HTML or Excel.",
        "一覧表・データシート・図を HTML か Excel の報告書にします。",
    )
)
@options.inputs
@options.option(
    "-o",
    "--output",
    required=True,
    type=options.PATH,
    metavar="OUT",
    en="The report, ending with .html or .xlsx.",
    ja="出力する報告書（.html か .xlsx）。",
)
@click.option("--parts", metavar="A,B", cls=_PartsOption)
@options.option(
    "--charts",
    type=options.PATH,
    metavar="DIR",
    en="Also save the charts there, as PNG and SVG.",
    ja="図を PNG と SVG でこのフォルダーにも保存します。",
)
@options.lang
@click.pass_obj
def report(lang: Lang, /, output: str, parts: str | None, charts: str | None, **common: Any) -> int:
    from classifier.output.report.job import ReportJob
    from classifier.output.report.parts import PARTS
    from classifier.output.report.report import (
        MAX_SAMPLES,
        check_sample_count,
        lay_out_report,
        parse_part_names,
        warn_of_empty_parts,
    )

    _check_suffix(output)
    names = list(PARTS) if parts is None else parse_part_names(parts)
    command = CommandOptions(lang=lang, output=output, **common)
    classifier, run = command.start()
    samples = list(islice(run.samples(command, takes_logs_alone=True), MAX_SAMPLES + 1))
    check_sample_count(len(samples))
    results = [run.tally(classifier.classify_sample(sample)) for sample in samples]
    job = ReportJob(classifier, results, lang, run.logs)
    job.defaults = {name: str(run.fields[name]) for name in OF_THE_JOB if name in run.fields}

    made = lay_out_report(job, names, run.steps)
    if parts is not None and (message := warn_of_empty_parts(made, names)):
        if not made.parts:
            raise InputError(message.text)
        run.tell_of_file(message)
    if charts:
        _save_charts(job, Path(charts), run)
    _save(made, output, run)
    return run.finish()


def _check_suffix(output: str) -> None:
    suffix = Path(output).suffix.lower()
    if suffix == ".pdf":
        raise refusal(
            output,
            "for a PDF, end the name with .html, open that file in Edge or Chrome, "
            "press Ctrl+P and choose 'Save as PDF'.",
            "PDF にするには、名前の末尾を .html にして出力し、Edge か Chrome で開いて "
            "Ctrl+P を押し、「PDF として保存」を選んでください。",
        )
    if suffix not in (".html", ".htm", ".xlsx"):
        raise refusal(
            output,
            "end the name with .html or .xlsx.",
            "名前の末尾を .html か .xlsx にしてください。",
        )


def _save(document: "Document", output: str, run: Run) -> None:
    if Path(output).suffix.lower() == ".xlsx":
        from classifier.output.excel.report import write_report

        with replace_file(output) as file:
            messages = write_report(file, document, run.lang, progress=run.steps)
        for message in messages:
            run.tell_of_file(message)
    else:
        from classifier.output.html.report import render_document

        with replace_text_file(output) as stream:
            stream.write(render_document(document, run.lang))


def _save_charts(job: "ReportJob", folder: Path, run: Run) -> None:
    from classifier.output.report.chart_files import render_chart_files

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as problem:
        reason = os_reason(problem)
        raise refusal(str(folder), reason, reason.ja) from None
    for name, content in render_chart_files(job, run.steps):
        with replace_file(str(folder / name)) as file:
            file.write(content)
