"""Defines `soilclass layers`, which sums up the samples' values for each layer of the ground."""

from typing import TYPE_CHECKING

from classifier.cli.command_options import CommandOptions, sample_command
from classifier.errors import InputError
from classifier.explanation import naming
from classifier.sample import whereabouts
from classifier.text import Message, Text, join_list, note

if TYPE_CHECKING:
    from classifier.layers.by_layer import LayerTable

_MOST_NAMED = 20
_NO_LAYERS = Text(
    "There are no layers to go by. Give the table a column headed 地層 or layer, "
    "or give the boring log (BED0001.XML) with the samples.",
    "地層の情報がありません。表に「地層」の列を加えるか、"
    "ボーリング柱状図（BED0001.XML など）を試料と一緒に指定してください。",
)
_NO_STRATA_IN_AGS = Text(
    "We read no strata from AGS. Give layer=NAME to take all the samples as one layer, "
    "or add a table of borehole, id and layer, with --merge.",
    "AGS の地層（GEOL）は読み取りません。全試料を 1 つの層とするなら「地層=名前」を、"
    "層を分けるなら、地点名・試料番号・地層の表と --merge を指定してください。",
)


@sample_command("Sum up the test results layer by layer.", "試験結果を地層ごとに集計します。")
def layers(job: CommandOptions) -> int:
    from classifier.layers.by_layer import by_layer
    from classifier.layers.layer_values import unread_cells
    from classifier.output.views.layers import LayersView

    destination = job.destination()
    classifier, run = job.start()
    results = []
    for sample in run.samples(job, takes_logs_alone=True):
        results.append(run.tally(classifier.classify_sample(sample)))
        run.tell(results[-1], unread_cells(results[-1]))
    found = by_layer(results, run.logs)
    if not found.layers:
        raise InputError(_NO_STRATA_IN_AGS if run.has_read_ags else _NO_LAYERS)
    destination.write(LayersView(classifier.rules, found.layers, job.lang), found.layers)
    if found.left_out:
        run.tell_of_file(_describe_left_out(found, has_ags=run.has_read_ags))
    return run.finish() if results else run.exit_status


def _describe_left_out(found: "LayerTable", *, has_ags: bool) -> Message:
    count = len(found.left_out)
    names = [
        naming.label(each) if each.about("id") else whereabouts(each.source, None)
        for each in found.left_out[:_MOST_NAMED]
    ]
    shown = join_list([*names, "…"] if count > _MOST_NAMED else names)
    if found.is_by_group:
        cure = Text("Fill in their layer (地層).", "「地層」の欄を入力してください。")
    else:
        cure = Text(
            "They have no boring log, or no depth within it.",
            "柱状図がないか、深さが未入力または柱状図の範囲外です。",
        )
        if has_ags:
            cure = Text(f"{cure} {_NO_STRATA_IN_AGS}", cure.ja + _NO_STRATA_IN_AGS.ja)
    return note(
        "in_no_layer",
        f"Samples in no layer, and so left out: {count} ({shown}). {cure}",
        f"どの地層にも入らない {count} 試料は集計していません（{shown.ja}）。{cure.ja}",
    )
