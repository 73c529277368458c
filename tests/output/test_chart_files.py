import io
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageOps

from classifier.output.charts import images
from classifier.output.charts.images import render_files
from classifier.output.charts.shapes import BLACK, Chart, Label, Link, Stroke, box

DOTS = 240 / 25.4


def ink(*shapes):
    """Left, top, right and bottom of what is drawn, in millimetres."""
    image = Image.open(io.BytesIO(render_files(Chart("", 60, 60, list(shapes)))["png"]))
    return [edge / DOTS for edge in ImageOps.invert(image.convert("L")).getbbox()]


def files_of(text):
    return render_files(Chart("", 9, 9, [Label(4, 4, text, 3)]))


def test_a_linked_shape_is_drawn_where_it_is():
    square = Stroke(box(10, 20, 30, 25), fill=BLACK)
    assert ink(Link([square], "", "")) == pytest.approx([10, 20, 30, 25], abs=0.25)


@pytest.mark.parametrize(
    ("anchor", "angle", "edges"),
    [
        ("start", 0, [30, 28, 46, 32]),
        ("end", 0, [14, 28, 30, 32]),
        ("middle", 0, [22, 28, 38, 32]),
        ("start", 90, [28, 14, 32, 30]),
    ],
)
def test_a_label_stands_at_its_point(anchor, angle, edges):
    assert ink(Label(30, 30, "国国国国", 4, anchor, angle)) == pytest.approx(edges, abs=0.6)


def test_a_sign_that_the_font_lacks_is_drawn_as_its_lookalike():
    assert files_of("₅") == files_of("5")


def test_an_svg_file_has_an_outline_for_each_letter():
    root = ElementTree.fromstring(files_of("<土 &")["svg"])
    assert root.get("width") == "9mm"
    assert len(root.findall(".//{http://www.w3.org/2000/svg}path")) == 3


def test_the_font_has_every_sign_that_charts_draw():
    missing = files_of("\u0e01")
    for sign in "ρσφετμµ²³√′−–≤≥≒₀°…～Ⅱ①㎡▲▶○礫埴壌﨑髙ｼ":
        assert not files_of(sign).items() & missing.items(), sign


def test_without_harfbuzz_an_svg_file_has_its_letters_as_text(monkeypatch):
    monkeypatch.setattr(images, "uharfbuzz", None)
    root = ElementTree.fromstring(files_of("<土 &")["svg"])
    assert root.findtext("{http://www.w3.org/2000/svg}text") == "<土 &"
    assert "Yu Gothic" in root.get("font-family")
