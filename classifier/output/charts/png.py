"""Draws a chart as a grey PNG picture, in a font that is installed with soilclass."""

import io
import math
import zlib
from functools import lru_cache

from PIL import Image, ImageDraw, ImageFont
from pylopdf_fonts_jp import sans_path

from classifier.output.charts.shapes import (
    BASELINE,
    DPI,
    HALO,
    PALETTE,
    Chart,
    Label,
    Point,
    Stroke,
)
from classifier.text import printable

FONT_FILE = sans_path()
_LOOKALIKES = str.maketrans("≒₀₁₂₃₄₅₆₇₈₉", "≈0123456789")
_FINER = 2
"""Pillow's lines have jagged edges, so they are drawn finer and averaged down."""
_DOTS = DPI * _FINER / 25.4
_ANCHORS = {"start": "ls", "middle": "ms", "end": "rs"}
_SHADES = [round(shade / 17) for shade in range(256)]


def replace_missing_signs(text: str) -> str:
    """Put a lookalike in the place of each sign that the font lacks."""
    return printable(text).translate(_LOOKALIKES)


def png(chart: Chart) -> bytes:
    size = math.ceil(chart.width * _DOTS), math.ceil(chart.height * _DOTS)
    image = Image.new("L", size, "white")
    pen = ImageDraw.Draw(image)
    for shape in chart.flatten():
        if isinstance(shape, Stroke):
            _draw_stroke(pen, shape)
        else:
            _draw_label(image, shape)
    picture = image.reduce(_FINER).point(_SHADES)
    picture.putpalette(PALETTE)
    with io.BytesIO() as buffer:
        # Looking only for runs is three times as quick, and a chart is mostly white.
        picture.save(buffer, "png", bits=4, dpi=(DPI, DPI), compress_type=zlib.Z_RLE)
        return buffer.getvalue()


def _draw_stroke(pen: ImageDraw.ImageDraw, stroke: Stroke) -> None:
    points = [(round(x * _DOTS), round(y * _DOTS)) for x, y in stroke.points]
    if stroke.fill and len(points) > 2:
        pen.polygon(points, stroke.fill)
        points += points[:2]
    if stroke.width and len(points) > 1:
        width = max(1, round(stroke.width * _DOTS))
        pen.line(points, stroke.colour, width, joint="curve")


def _draw_label(image: Image.Image, label: Label) -> None:
    x, y = round(label.x * _DOTS), round(label.y * _DOTS)
    passes = [("white", HALO / 2), ("black", 0)] if label.halo else [("black", 0)]
    for colour, outline in passes:
        mask, left, top = _draw_letters(label._replace(x=0, y=0), outline)
        image.paste(colour, (x + left, y + top), mask)


@lru_cache(maxsize=512)
def _draw_letters(label: Label, outline: float) -> tuple[Image.Image, int, int]:
    """Return a mask, and its corner relative to the label's point. Most labels recur, so cache."""
    text, font = replace_missing_signs(label.text), _font(label.size)
    anchor, stroke = _ANCHORS[label.anchor], round(outline * _DOTS)
    left, top, right, bottom = map(int, font.getbbox(text, anchor=anchor, stroke_width=stroke))
    mask = Image.new("L", (max(right - left, 1), max(bottom - top, 1)))
    ImageDraw.Draw(mask).text((-left, -top), text, "white", font, anchor, stroke_width=stroke)
    middle = (left + right) / 2, (top + bottom) / 2 + BASELINE * label.size * _DOTS
    if label.angle:
        mask = mask.rotate(label.angle, Image.Resampling.BILINEAR, expand=True)
        middle = _rotate(middle, label.angle)
    return mask, round(middle[0] - mask.width / 2), round(middle[1] - mask.height / 2)


def _rotate(point: Point, angle: float) -> Point:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin


@lru_cache(maxsize=32)
def _font(size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(FONT_FILE), size * _DOTS, layout_engine=ImageFont.Layout.BASIC)
