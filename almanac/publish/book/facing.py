"""Facing pages: on each a heading, a figure or table that takes the spare height, and text.

WeasyPrint sets the heading and the text as separate pages, so that the text can be moved down
once its length is known. What it carries over to a further page is left out of the book,
unless it is short enough to fit under the text.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from almanac.publish.book.geometry import PageGeometry
from almanac.publish.book.page import Layer, Page, misfit
from almanac.publish.book.typesetting import TypesetPage, Typesetter
from almanac.publish.document import DrawnTable, FacingPages
from almanac.publish.figures.printed import PrintedFigure

# The most of a page that is kept for a figure which can be drawn smaller, and for one which cannot.
SCALABLE_SHARE, FIXED_SHARE = 0.35, 0.7


def least_height_pt(figure: PrintedFigure | DrawnTable, page: PageGeometry) -> float:
    """Return the height that is kept for a figure, however long the text is."""
    least_pt, _ = figure.height_range_pt(page.text_width_pt)
    is_scalable = figure.height_range_pt(page.text_width_pt - 1)[0] < least_pt
    return min(least_pt, (SCALABLE_SHARE if is_scalable else FIXED_SHARE) * page.text_height_pt)


@dataclass(frozen=True)
class FacingRun:
    """`html` is book/facing.html, whose ids for each page begin with that of its figure."""

    html: str
    blocks: Sequence[FacingPages]

    def add_to(self, pages: list[Page], typesetter: Typesetter, other_parity: bool) -> None:
        typeset = typesetter.pages(self.html)
        for block in self.blocks:
            for figure in block.figures:
                if pages[-1].used_pt:
                    pages.append(Page.blank(typesetter.style))
                _fill(pages[-1], block, figure, typeset, typesetter.style.page)


def _fill(
    page: Page,
    block: FacingPages,
    figure: PrintedFigure | DrawnTable,
    typeset: Sequence[TypesetPage],
    geometry: PageGeometry,
) -> None:
    head, text, end = (
        next((each for each in typeset if f"{figure.id}:{name}" in each.boxes), None)
        for name in ("head", "drawing", "end")
    )
    if not head or not text or text is not end:
        raise misfit(block.title, "its text does not fit on two pages")
    box = text.boxes[f"{figure.id}:drawing"]
    bottoms_pt = {id(each): _bottom_pt(each, figure.id) for each in typeset}
    spare_pt, pieces = geometry.text_height_pt - bottoms_pt[id(text)], []
    for piece in typeset:
        if bottoms_pt[id(piece)] and piece is not head and piece is not text:
            if bottoms_pt[id(piece)] > spare_pt:
                break
            spare_pt -= bottoms_pt[id(piece)]
            pieces.append(piece)
    reserved_pt = box.bottom_pt - box.top_pt
    _, most_pt = figure.height_range_pt(geometry.text_width_pt)
    height_pt = max(reserved_pt, min(reserved_pt + spare_pt, most_pt))
    if isinstance(figure, DrawnTable):
        figure.draw(page.canvas, box.top_pt, geometry.text_width_pt, height_pt)
    else:
        width_pt = _fitting_width_pt(figure, geometry.text_width_pt, height_pt)
        left_pt = (geometry.text_width_pt - width_pt) / 2
        page.add_figure(figure, left_pt, box.top_pt, width_pt, height_pt)
    page.layers += [Layer(head), Layer(text, height_pt - reserved_pt)]
    top_pt = bottoms_pt[id(text)] + height_pt - reserved_pt
    for piece in sorted(pieces, key=lambda each: _own_ids(each, figure.id)):
        page.layers.append(Layer(piece, top_pt))
        top_pt += bottoms_pt[id(piece)]
    page.begins.append(block.id)
    names = (name for each in (text, *pieces) for name in each.boxes)
    page.cells += [cells for name in names for cells in block.sources.get(name, ())]
    page.used_pt = geometry.text_height_pt


def _own_ids(typeset: TypesetPage, figure_id: str) -> list[str]:
    return [name for name in typeset.boxes if name.startswith(f"{figure_id}:")]


def _bottom_pt(typeset: TypesetPage, figure_id: str) -> float:
    """Return where a figure's text ends on a typeset page, or 0 if it has none there."""
    return max((typeset.boxes[name].bottom_pt for name in _own_ids(typeset, figure_id)), default=0)


def _fitting_width_pt(figure: PrintedFigure, width_pt: float, height_pt: float) -> float:
    """Return the greatest width at which a figure needs no more than this height."""
    if figure.height_range_pt(width_pt)[0] <= height_pt:
        return width_pt
    narrower = range(int(width_pt), int(width_pt / 2), -1)
    return next((w for w in narrower if figure.height_range_pt(w)[0] <= height_pt), width_pt)
