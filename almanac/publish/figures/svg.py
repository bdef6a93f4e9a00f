"""Fits matplotlib's SVG to stand in a page among others, and to follow the site's dark scheme."""

import re
from functools import cache
from html import escape

from matplotlib.colors import to_hex

from almanac.publish import markup
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.figures.style import FigureStyle, palette

# These stand in for matplotlib's own stylesheet, which would reach the whole page.
ROOT_ATTRIBUTES = 'role="img" stroke-linejoin="round"'
# matplotlib escapes the brackets in text, so these find only markup.
_TAG = re.compile(r"<[^>]+>")
_STYLESHEET = re.compile(r"<defs>\s*<style.*?</style>\s*</defs>", re.S)
_GROUP_ID = re.compile(r'<g id="([^"]*?)(?:_\d+)?"')
_EMPTY_GROUP = re.compile(r"<g [^>]*/>")
_FINE_DIGITS = re.compile(r"(?<=\d\.\d\d)\d+")
_HATCH_GROUND = re.compile(r'(<rect [^>]*) fill="(#[0-9a-f]{6})"')
_COLOUR = re.compile(r"(?<=: )#[0-9a-f]{6}\b")


def compact_svg(svg: str) -> str:
    """Return the `svg` element alone, with classes for the ids that every figure would repeat."""
    svg = _STYLESHEET.sub("", svg[svg.index("<svg") :], count=1)
    svg = _GROUP_ID.sub(r'<g class="\1"', svg).replace("<svg", f"<svg {ROOT_ATTRIBUTES}", 1)
    svg = _EMPTY_GROUP.sub("", _TAG.sub(_compact_tag, svg))
    return re.sub(r">\s+<", ">\n<", svg)


def site_svg(svg: str, figure: PrintedFigure, style: FigureStyle) -> str:
    """Return a figure for a page of the site, with a text alternative.

    It takes the site's colours, light or dark. If a user's style sets colours, it keeps those.
    """
    svg = compact_svg(svg)
    description = escape(markup.plain(f"{figure.title}. {figure.caption}"))
    attributes = f'aria-label="{description}"'
    if not style.has_own_colours:
        themed = _themed_colours()

        def recoloured(tag: re.Match[str]) -> str:
            return _COLOUR.sub(lambda colour: themed.get(colour[0], colour[0]), tag[0])

        svg = _TAG.sub(recoloured, _HATCH_GROUND.sub(r'\1 style="fill: \2"', svg))
        # matplotlib does not name a black fill, which is SVG's default.
        attributes += ' style="fill: var(--ink)"'
    return svg.replace('role="img"', f'role="img" {attributes}', 1)


def _compact_tag(tag: re.Match[str]) -> str:
    """Return a tag on one line, with its places to a hundredth of a point."""
    text = tag[0].replace(" \n", " ").replace("\n", " ")
    return text if "scale(" in text or "matrix(" in text else _FINE_DIGITS.sub("", text)


@cache
def _themed_colours() -> dict[str, str]:
    """Return the CSS that stands on the site for each colour of the built-in style."""
    colours = palette()
    themed = {
        colours.night_tint(percent): f"color-mix(in srgb,var(--night) {percent}%,var(--paper))"
        for percent in range(1, 100)
    }
    named = colours._asdict() | {"red": to_hex("C0"), "blue": to_hex("C1")}
    return themed | {colour: f"var(--{name})" for name, colour in named.items()}
