"""Finds the natural water content as the mean of the tins, by JIS A 1203."""

from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab import tins, tolerance
from classifier.lab.lab_test import Cells, LabTest, Method, Reduction, TemplateSheet
from classifier.lab.readings import W
from classifier.sample import Reading
from classifier.text import Text

_NATURAL = SAMPLE_FIELDS["w"]


def reduce(readings: list[Reading], _: Cells) -> Reduction:
    method = Method("w", "mean", Text("mean of the tins", "各容器の平均"))
    return tins.average_tins(readings, Text("tin", "容器"), "w", method)


WATER_CONTENT = LabTest(
    name="water_content",
    title=Text("water content", "含水比試験"),
    required=tins.MASSES,
    optional=(W,),
    gives=(_NATURAL,),
    reduce=reduce,
    audit=tolerance.within(_NATURAL, tins.ALLOWANCE),
    template=TemplateSheet(
        "含水比", "id ma mb mc", ("例-3 85.20 71.05 30.12", "例-3 88.64 73.60 30.35")
    ),
    decides_class=True,
)
