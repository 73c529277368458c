"""Writes a chart as SVG. A plotting library is too slow for a report of a thousand charts."""

from markupsafe import Markup, escape

from classifier.output.charts.shapes import BASELINE, HALO, WHITE, Chart, Label, Link, Stroke
from classifier.text import printable


def inline(chart: Chart) -> Markup:
    body = "".join(map(_element, chart.shapes))
    size = f'width="{chart.width:g}mm" viewBox="0 0 {chart.width:g} {chart.height:g}"'
    return Markup(
        f'<svg class="chart" {size} role="group" aria-label="{_escape(chart.title)}">{body}</svg>'
    )


def _escape(text: str) -> str:
    return str(escape(printable(text)))


def _element(shape: Stroke | Label | Link) -> str:
    if isinstance(shape, Link):
        inner = f"<title>{_escape(shape.title)}</title>" + "".join(map(_element, shape.shapes))
        # The tables link to the same places, so the keyboard need not stop at every point.
        return f'<a href="#{_escape(shape.target)}" tabindex="-1">{inner}</a>'
    return path_element(shape) if isinstance(shape, Stroke) else text_element(shape)


def path_element(stroke: Stroke) -> str:
    path = "M" + " ".join(f"{x:.2f} {y:.2f}" for x, y in stroke.points)
    if stroke.fill:
        path += "Z"
    paint = f'fill="{stroke.fill or "none"}" stroke="{stroke.colour}"'
    return f'<path d="{path}" {paint} stroke-width="{stroke.width:g}"/>'


def text_element(label: Label) -> str:
    place = f'x="{label.x:.2f}" y="{label.y + label.size * BASELINE:.2f}"'
    extra = ""
    if label.angle:
        extra += f' transform="rotate({-label.angle:g} {label.x:.2f} {label.y:.2f})"'
    if label.halo:
        extra += f' stroke="{WHITE}" stroke-width="{HALO}" paint-order="stroke"'
        extra += ' pointer-events="none"'
    style = f'font-size="{label.size:g}" text-anchor="{label.anchor}"'
    return f"<text {place} {style}{extra}>{_escape(label.text)}</text>"
