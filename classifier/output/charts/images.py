"""Makes a chart's PNG and SVG files. The SVG's letters are outlines, so it needs no font."""

from functools import cache, partialmethod

from classifier.output.charts.png import FONT_FILE, png, replace_missing_signs
from classifier.output.charts.shapes import BASELINE, HALO, WHITE, Chart, Label, Point, Stroke
from classifier.output.charts.svg import path_element, text_element

try:
    import uharfbuzz
except ModuleNotFoundError:  # It has no wheel for Windows on Arm. There the letters stay text.
    uharfbuzz = None

_FONT_FAMILIES = "'Noto Sans JP', 'Yu Gothic', Meiryo, sans-serif"
_EM = 1000
_SHARE_BEFORE_POINT = {"start": 0, "middle": 0.5, "end": 1}


def render_files(chart: Chart) -> dict[str, bytes]:
    """Return the content of each file by its suffix."""
    return {"png": png(chart), "svg": _svg_file(chart).encode()}


def _svg_file(chart: Chart) -> str:
    width, height = f"{chart.width:g}", f"{chart.height:g}"
    write_label = _outline_label if uharfbuzz else text_element
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}" font-family="{_FONT_FAMILIES}">',
        f'<rect width="{width}" height="{height}" fill="{WHITE}"/>',
        *(path_element(s) if isinstance(s, Stroke) else write_label(s) for s in chart.flatten()),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _outline_label(label: Label) -> str:
    letters, length = "", 0
    for outline, advance in map(_glyph, replace_missing_signs(label.text)):
        if outline:
            letters += f'<path transform="translate({length})" d="{outline}"/>'
        length += advance
    scale = label.size / _EM
    if label.halo:
        paint = f'stroke="{WHITE}" stroke-width="{HALO / scale:.0f}" stroke-linejoin="round"'
        letters = f"<g {paint}>{letters}</g>{letters}"
    start = -length * _SHARE_BEFORE_POINT[label.anchor]
    place = (
        f"translate({label.x:.2f} {label.y:.2f}) rotate({-label.angle:g}) "
        f"scale({scale:.6f} {-scale:.6f}) translate({start:.0f} {-BASELINE * _EM:.0f})"
    )
    return f'<g transform="{place}">{letters}</g>'


class _PathPen:
    """HarfBuzz traces a glyph by calling these methods, which spell it as an SVG path."""

    path = ""

    def _add(self, command: str, *points: Point) -> None:
        self.path += command + " ".join(f"{x:.0f} {y:.0f}" for x, y in points)

    moveTo = partialmethod(_add, "M")
    lineTo = partialmethod(_add, "L")
    qCurveTo = partialmethod(_add, "Q")
    curveTo = partialmethod(_add, "C")
    closePath = partialmethod(_add, "Z")


@cache
def _glyph(character: str) -> tuple[str, int]:
    """Return a character's outline and width, in units of which `_EM` make an em."""
    font, pen = _font(), _PathPen()
    glyph = font.get_nominal_glyph(ord(character)) or 0  # Glyph 0 is the box for a missing one.
    font.draw_glyph_with_pen(glyph, pen)
    return pen.path, font.get_glyph_h_advance(glyph)


@cache
def _font() -> "uharfbuzz.Font":
    # HarfBuzz is given the bytes, so that Python opens a path with Japanese in it on Windows.
    font = uharfbuzz.Font(uharfbuzz.Face(FONT_FILE.read_bytes()))
    font.scale = _EM, _EM
    return font
