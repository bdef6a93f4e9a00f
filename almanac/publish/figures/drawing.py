"""Draws figures, and saves them as SVG and as the pages of a PDF."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text

from almanac.publish.figures.printed import Heights, PrintedFigure, SizedFigure
from almanac.publish.figures.style import FigureStyle, palette
from almanac.publish.figures.svg import site_svg
from almanac.publish.figures.text import add_fallback_fonts

PT_PER_INCH = 72
# Without these, the same figure always gives the same bytes.
NO_PDF_METADATA = dict.fromkeys(["Creator", "Producer", "CreationDate"])
NO_SVG_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])


class Request(NamedTuple):
    """A figure to draw once, for the book or the site or both."""

    sized: SizedFigure
    for_book: bool
    for_site: bool


class DrawnBatch(NamedTuple):
    """A PDF with a page for each figure of the book, in order, and the site's SVG by id."""

    pdf: bytes
    svgs: dict[str, str]


@contextmanager
def drawn(sized: SizedFigure, style: FigureStyle) -> Iterator[Figure]:
    """Yield a figure that has been drawn, with its style still in force for saving it."""
    with style.applied(sized.width_pt), warnings.catch_warnings():
        # `add_fallback_fonts` says this once, and in better words.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        size_inch = sized.width_pt / PT_PER_INCH, sized.height_pt / PT_PER_INCH
        figure = Figure(size_inch, dpi=PT_PER_INCH)
        sized.figure.draw(figure)
        yield figure


def detached_figure(sized: SizedFigure, style: FigureStyle) -> Figure:
    """Return a figure that keeps its look when its style is no longer in force."""
    with drawn(sized, style) as figure:
        add_fallback_fonts(figure)
        # Ticks are made when they are first drawn, from the style of that moment.
        figure.draw_without_rendering()
        # Lines and text look up such a colour as "C0" whenever they are drawn.
        for line in figure.findobj(Line2D):
            line.set_color(to_rgba(line.get_color()))
            if line.get_marker() != "None":
                line.set_markerfacecolor(to_rgba(line.get_markerfacecolor()))
                line.set_markeredgecolor(to_rgba(line.get_markeredgecolor()))
        for text in figure.findobj(Text):
            text.set_color(to_rgba(text.get_color()))
    return figure


def draw_batch(requests: Sequence[Request], style: FigureStyle) -> DrawnBatch:
    """Draw some figures. Those of the book share one PDF, so that its fonts are embedded once."""
    file = io.BytesIO()
    svgs: dict[str, str] = {}
    with style.applied(), PdfPages(file, metadata=NO_PDF_METADATA) as pages:
        for sized, for_book, for_site in requests:
            with drawn(sized, style) as figure:
                if for_site:
                    svg = svg_text(figure, sized.figure.id)
                    svgs[sized.figure.id] = site_svg(svg, sized.figure, style)
                if for_book:
                    add_fallback_fonts(figure)
                    # White is the page itself, which a stylesheet may have tinted.
                    figure.patch.set_visible(palette().paper != "#ffffff")
                    pages.savefig(figure)
    return DrawnBatch(file.getvalue(), svgs)


def draw_trial(*, for_book: bool, for_site: bool) -> None:
    """Draw an empty Axes, so that this process has loaded matplotlib's back ends and fonts."""
    trial = PrintedFigure("trial", "", "", Figure.add_subplot, Heights(1, 1))
    draw_batch([Request(trial.at_width(100), for_book, for_site)], FigureStyle.read())


def svg_text(figure: Figure, name: str) -> str:
    """Return a figure as matplotlib's SVG. `name` keeps its ids apart from others on a page."""
    file = io.StringIO()
    with rc_context({"svg.hashsalt": name}):
        figure.savefig(file, format="svg", metadata=NO_SVG_METADATA)
    return file.getvalue()
