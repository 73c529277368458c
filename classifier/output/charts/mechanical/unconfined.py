"""Draws the stress–strain chart of an unconfined compression test, with each peak and the secant of E50."""

from classifier.lab.methods.unconfined import Unconfined
from classifier.output.charts.mechanical.specimen_curves import (
    add_caption,
    mark_specimen,
    stress_strain_frame,
)
from classifier.output.charts.shapes import GREY, Chart, marker
from classifier.text import Lang, pick


def charts(test: Unconfined, lang: Lang) -> list[Chart]:
    specimens = test.specimens
    frame = stress_strain_frame(
        pick(lang, "Stress–strain curves", "応力–ひずみ曲線"),
        pick(lang, "Strain ε (%)", "圧縮ひずみ ε (%)"),
        pick(lang, "Stress σ (kN/m²)", "圧縮応力 σ (kN/m²)"),
        [each.curve for each in specimens],
    )
    for index, (each, row) in enumerate(zip(specimens, test.rows, strict=True)):
        caption = f"No.{each.given.name}  qu {row['qu']} kN/m²  εf {row['strain']} %"
        frame.line([(each.peak.strain, 0), each.peak], 0.15, GREY)
        if each.half_strain:
            frame.line([(0, 0), (2 * each.half_strain, each.peak.stress)], 0.15, GREY)
            half = frame.at(each.half_strain, each.peak.stress / 2)
            frame.chart.add(marker(*half, 1, 0.35))
            caption += f"  E50 {row['e50']} MN/m²"
        mark_specimen(frame, each.peak, index)
        add_caption(frame, caption, index)
    add_caption(
        frame,
        pick(
            lang, "E50 is the slope of the line through qu/2.", "E50 は qu/2 の点を通る直線の傾き"
        ),
    )
    if any(each.shift for each in specimens):
        add_caption(frame, pick(lang, "The origin is corrected.", "原点補正あり"))
    return [frame.chart]
