"""Makes a chart's PNG picture in the one-file page, where the browser draws instead of Pillow."""

import json
import math
import struct
import zlib
from collections.abc import Callable
from typing import Protocol

from classifier.output.charts.shapes import BASELINE, DPI, HALO, PALETTE, Chart, Label, Stroke
from classifier.text import printable

_DOTS = DPI / 25.4


class _JsBytes(Protocol):
    def to_bytes(self) -> bytes: ...


def make_png_writer(scanlines: Callable[[int, int, str], _JsBytes]) -> Callable[[Chart], bytes]:
    """Return a function that makes a chart's PNG with `scanlines` of scripts/worker.js.

    `scanlines` takes a width, a height and the shapes as JSON, all in dots. It returns the rows as
    PNG stores them: a zero byte, then four bits of grey a dot.
    """

    def png(chart: Chart) -> bytes:
        width, height = math.ceil(chart.width * _DOTS), math.ceil(chart.height * _DOTS)
        shapes = json.dumps([_in_dots(shape) for shape in chart.flatten()])
        per_metre = round(1000 * _DOTS)
        chunks = [
            _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 4, 3, 0, 0, 0)),
            _chunk(b"PLTE", PALETTE),
            _chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1)),
            _chunk(b"IDAT", zlib.compress(scanlines(width, height, shapes).to_bytes())),
            _chunk(b"IEND", b""),
        ]
        return b"\x89PNG\r\n\x1a\n" + b"".join(chunks)

    return png


def _in_dots(shape: Stroke | Label) -> dict[str, object]:
    if isinstance(shape, Stroke):
        points = [(x * _DOTS, y * _DOTS) for x, y in shape.points]
        return shape._asdict() | {"points": points, "width": shape.width * _DOTS}
    return shape._asdict() | {
        "x": shape.x * _DOTS,
        "y": shape.y * _DOTS,
        "text": printable(shape.text),
        "size": shape.size * _DOTS,
        "drop": BASELINE * shape.size * _DOTS,
        "halo": HALO * _DOTS if shape.halo else 0,
    }


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
