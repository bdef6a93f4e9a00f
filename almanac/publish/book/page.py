"""A page of the book while it is being made. It does not know its number, nor its side."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from almanac.edition.page_index import Cells
from almanac.errors import AlmanacError
from almanac.publish.book.canvas import Canvas
from almanac.publish.book.geometry import BookStyle
from almanac.publish.book.typesetting import TypesetPage
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.markup import plain

# How the names of figures begin among the resources of a bound page.
FIGURE_PREFIX = "/figure"


class Layer(NamedTuple):
    """Something that WeasyPrint laid out, and how far down the page it is moved."""

    typeset: TypesetPage
    down_pt: float = 0


class PlacedFigure(NamedTuple):
    """The id of a figure, and its box from the top left corner of the page's text."""

    id: str
    left_pt: float
    top_pt: float
    width_pt: int
    height_pt: int


class FinishedPage(NamedTuple):
    """`drawing` is PDF content. `begins` holds the ids of the blocks that start on the page.

    `cells` are those of the stored tables that it prints.
    """

    layers: list[Layer]
    drawing: bytes
    begins: list[str]
    cells: Sequence[Cells] = ()
    figures: Sequence[PlacedFigure] = ()


@dataclass(eq=False)
class Page:
    """`used_pt` is how far down the text has come; what follows may start below that."""

    canvas: Canvas
    layers: list[Layer] = field(default_factory=list)
    begins: list[str] = field(default_factory=list)
    used_pt: float = 0
    cells: list[Cells] = field(default_factory=list)
    figures: list[PlacedFigure] = field(default_factory=list)

    @classmethod
    def blank(cls, style: BookStyle) -> "Page":
        return cls(Canvas(text_colour=style.table.text_colour, rule_colour=style.table.rule_colour))

    def add_figure(
        self,
        figure: PrintedFigure,
        left_pt: float,
        top_pt: float,
        width_pt: float,
        height_pt: float,
    ) -> None:
        """Keep a box for a figure, which is drawn once all the pages are settled."""
        size_pt = round(width_pt), round(height_pt)
        self.figures.append(PlacedFigure(figure.id, left_pt, top_pt, *size_pt))

    def finished(self) -> FinishedPage:
        drawing = self.canvas.content(0, 0)
        return FinishedPage(self.layers, drawing, self.begins, self.cells, self.figures)


def misfit(title: str, cause: str) -> AlmanacError:
    """Return the error for something that the pages cannot hold as it is styled."""
    return AlmanacError(
        f"“{plain(title)}” cannot be printed: {cause}. Nothing was replaced. Use larger paper, "
        "or mend the sizes and margins in your own stylesheets and templates."
    )
