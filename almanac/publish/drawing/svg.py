"""Writes a figure as SVG, which serves as a file of its own or inside a page of the site."""

import re
from functools import cache
from html import escape
from itertools import groupby

from markupsafe import Markup

from almanac.publish import markup
from almanac.publish.drawing import style
from almanac.publish.drawing.drawing import Box, Drawing, Shape, Text
from almanac.publish.drawing.paths import Path
from almanac.publish.figures.printed import PrintedFigure

# The site's figures are drawn for this width, and the browser scales them to its window.
SITE_WIDTH_PT = 486
# A figure of this width is about life size on a phone.
PHONE_WIDTH_PT = 320
FONT_FAMILY = "'Almanac Text', 'STIX Two Text', 'Times New Roman', serif"
STEPS = {"M": "M%g %g", "L": "L%g %g", "C": "C%g %g %g %g %g %g", "Z": "Z"}
FONT_STYLES = {"regular": "", "italic": ' font-style="italic"', "bold": ' font-weight="bold"'}
# The variables of site.css, which follow its light or dark scheme.
VARIABLES = {
    style.INK: "ink",
    style.GREY: "grey",
    style.FAINT: "faint",
    style.WASH: "wash",
    style.PAPER: "paper",
    style.RED: "red",
    style.BLUE: "blue",
    style.NIGHT: "night",
}


def figure_svg(figure: PrintedFigure, width_pt: float = SITE_WIDTH_PT) -> str:
    """Return a figure as an SVG document, at the middle of its range of heights."""
    least_pt, most_pt = figure.height_range_pt(width_pt)
    drawing = Drawing(width_pt, round((least_pt + most_pt) / 2))
    figure.draw(drawing)
    return drawing_svg(drawing, figure.id)


def drawing_svg(drawing: Drawing, name: str) -> str:
    """Return a drawing as an SVG document. `name` keeps its ids apart from others on a page."""
    width, height = f"{drawing.width_pt:g}", f"{drawing.height_pt:g}"
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt"'
        f' viewBox="0 0 {width} {height}" stroke-linejoin="round" font-family="{FONT_FAMILY}"'
        f' font-size="{drawing.type_pt:g}" text-anchor="middle" style="fill:{style.INK}">'
    ]
    clip_ids: dict[Box, str] = {}
    for clip, shapes in groupby(drawing.shapes, lambda shape: shape.clip):
        elements = [_path_element(shape, drawing) for shape in shapes]
        if clip is None:
            lines += elements
            continue
        if clip not in clip_ids:
            clip_ids[clip] = f"clip-{markup.slug(name)}-{len(clip_ids)}"
            lines.append(_clip_element(clip, clip_ids[clip], drawing))
        lines += [f'<g clip-path="url(#{clip_ids[clip]})">', *elements, "</g>"]
    lines += [_text_element(text, drawing) for text in drawing.texts]
    return "\n".join([*lines, "</svg>\n"])


def inline(svg: str, figure: PrintedFigure) -> Markup:
    """Return a figure's SVG for a page of the site: in its colours, with a text alternative."""
    themed = re.sub(r' style="[^"]*"', _themed_style, svg)
    description = escape(markup.plain(f"{figure.title}. {figure.caption}"))
    return Markup(themed.replace("<svg", f'<svg role="img" aria-label="{description}"', 1))


def _themed_style(attribute: re.Match[str]) -> str:
    themed = _themed_colours()
    return re.sub("#[0-9a-f]{6}", lambda colour: themed.get(colour[0], colour[0]), attribute[0])


@cache
def _themed_colours() -> dict[str, str]:
    """Return the CSS that stands on the site for each colour that follows its scheme."""
    themed = {colour: f"var(--{name})" for colour, name in VARIABLES.items()}
    for percent in range(1, 100):
        mixture = f"color-mix(in srgb,var(--night) {percent}%,var(--paper))"
        themed[style.night_tint(percent)] = mixture
    return themed


def _clip_element(box: Box, clip_id: str, drawing: Drawing) -> str:
    corner = f'x="{box.left:.2f}" y="{drawing.height_pt - box.top:.2f}"'
    size = f'width="{box.width:.2f}" height="{box.height:.2f}"'
    return f'<clipPath id="{clip_id}"><rect {corner} {size}/></clipPath>'


def _path_element(shape: Shape, drawing: Drawing) -> str:
    # In SVG, y runs downwards from the top.
    points_pt = shape.path.points_pt * (1, -1) + (0, drawing.height_pt)
    steps = Path(shape.path.steps, points_pt).spell(STEPS)
    rules = [f"fill:{shape.fill or 'none'}"]
    if pen := shape.pen:
        rules += [f"stroke:{pen.colour}", f"stroke-width:{pen.width_pt:.3g}"]
        if pen.dashes_pt:
            rules.append("stroke-dasharray:" + ",".join(map(str, pen.dashes_pt)))
        if pen.round_ends:
            rules.append("stroke-linecap:round")
    return f'<path d="{steps}" style="{";".join(rules)}"/>'


def _text_element(text: Text, drawing: Drawing) -> str:
    x, y = f"{text.x_pt:.2f}", f"{drawing.height_pt - text.y_pt:.2f}"
    attributes = f'x="{x}" y="{y}"{FONT_STYLES[text.style]}'
    if text.anchor != "middle":
        attributes += f' text-anchor="{text.anchor}"'
    if text.size_pt != drawing.type_pt:
        attributes += f' font-size="{text.size_pt:g}"'
    if text.colour != style.INK:
        attributes += f' style="fill:{text.colour}"'
    if text.turned:
        attributes += f' transform="rotate(-90 {x} {y})"'
    return f"<text {attributes}>{escape(text.text)}</text>"
