import pytest
from builders import JGS, edited, rules

from classifier.classification.classifier import Classifier
from classifier.language.loader import load
from classifier.output.charts.axes import Scale
from classifier.output.charts.class_areas import map_regions
from classifier.output.charts.planes import plasticity, triangle
from classifier.output.charts.plotted import PlottedSample
from classifier.output.charts.shapes import Label, Link

SHIPPED = rules(JGS)


def far_end_of_the_a_line(classifier):
    outline = [(0, 0), (200, 0), (200, 200)]
    found = map_regions(
        classifier.program, classifier.rules.plots["plasticity"], outline, lambda *xy: xy
    )
    return max(end for edge in found.edges for end in edge), set(found.regions)


def test_an_edited_rule_moves_the_line():
    assert far_end_of_the_a_line(SHIPPED) == ((200, 131.4), {"CL", "CH", "ML", "MH"})
    assert far_end_of_the_a_line(rules(edited("0.73", "0.5")))[0] == (200, 90)
    curved = far_end_of_the_a_line(rules(edited("0.73 * (wl - 20)", "wl * wl / 400")))[0]
    assert curved == (200, pytest.approx(100, abs=4))


def labels(chart):
    return {shape.text: shape for shape in chart.shapes if isinstance(shape, Label)}


def test_the_triangle_has_fines_at_the_apex_and_gravel_on_the_left():
    corners = [{"gravel": 100, "sand": 0}, {"gravel": 0, "sand": 100}, {"gravel": 0, "sand": 0}]
    chart = triangle(
        SHIPPED, [(PlottedSample(SHIPPED.classify(each), 1), 0) for each in corners], "en", 150
    )
    gravel, sand, fines = (
        shape.shapes[0].points[0] for shape in chart.shapes if isinstance(shape, Link)
    )
    assert gravel[0] < fines[0] < sand[0]
    assert fines[1] < gravel[1] == sand[1]
    assert labels(chart)["GS-F"].x < labels(chart)["SG-F"].x
    assert sum(label.halo for label in labels(chart).values()) == 19


def test_the_uscs_triangle_sets_the_fine_soils_apart():
    chart = triangle(Classifier(load("uscs")), [], "en", 150)
    assert labels(chart)["M/C"].y < labels(chart)["50"].y < labels(chart)["GM/C"].y


def test_the_plasticity_chart_grows_for_peat():
    peat = PlottedSample(SHIPPED.classify({"wl": 430, "wp": 140}), 1)
    assert "500" not in labels(plasticity(SHIPPED, [], "en", 150))
    assert "500" in labels(plasticity(SHIPPED, [(peat, 0)], "en", 150))


def test_a_scale_that_ends_between_two_ticks_has_no_tick_past_its_end():
    scale = Scale("", 0, 180, 50).lay(100, -90)
    assert list(scale.ticks()) == [(100, "0"), (75, "50"), (50, "100"), (25, "150")]


def test_a_value_off_a_reversed_log_scale_is_held_at_its_end():
    scale = Scale("", 0.01, 100, is_reversed=True).lay(10, 40)
    assert [scale.nearest(value) for value in (0, 1, 500)] == [50, 30, 10]
