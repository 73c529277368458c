"""Draws the charts of the mechanical tests, with their constructions."""

from classifier.lab.lab_test import Reduction
from classifier.lab.methods.compaction import Compaction
from classifier.lab.methods.constant_strain import ConstantStrain
from classifier.lab.methods.step_loading import StepLoading
from classifier.lab.methods.triaxial import Triaxial
from classifier.lab.methods.unconfined import Unconfined
from classifier.output.charts.mechanical import (
    compaction,
    consolidation,
    step_loading,
    triaxial,
    unconfined,
)
from classifier.output.charts.shapes import Chart
from classifier.text import Lang


def charts_of(reduction: Reduction, lang: Lang) -> list[Chart]:
    """Return a test's charts. Each is at most 92 mm wide, so that two stand side by side on A4."""
    match reduction:
        case Compaction():
            return compaction.charts(reduction, lang)
        case StepLoading():
            return step_loading.charts(reduction, lang)
        case ConstantStrain():
            return consolidation.constant_strain_charts(reduction, lang)
        case Unconfined():
            return unconfined.charts(reduction, lang)
        case Triaxial():
            return triaxial.charts(reduction, lang)
    return []
