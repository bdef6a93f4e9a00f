"""Draws the pages of a spread: small tables, side by side and one above another, that fill each."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from almanac.publish.book.canvas import Canvas
from almanac.publish.book.drawn.spread_fitting import (
    GRID_GAP_PT,
    GROUP_GAP,
    HEAD_PT,
    NOTE_LEADING_PT,
    FittedPage,
    Pile,
    fittings,
    fixed_height_pt,
    misfit_cause,
    solid_height_pt,
    tallest_pile,
)
from almanac.publish.book.drawn.tables import Placement, draw_panel
from almanac.publish.book.geometry import BookStyle
from almanac.publish.book.page import Page, misfit
from almanac.publish.book.style import SMALL_TYPE_PT
from almanac.publish.book.typesetting import Typesetter
from almanac.publish.document import Spread
from almanac.publish.metrics import width

TITLE_PT, SUBTITLE_PT, TITLE_BASELINE_PT = 12.5, 8.5, 10
TITLE_GAP_PT = 12


@dataclass(frozen=True)
class SpreadRun:
    """`first_fitting` says which way of laying them out to try first: see `fittings`."""

    spreads: Sequence[Spread]
    first_fitting: int = 0

    def add_to(self, pages: list[Page], typesetter: Typesetter, other_parity: bool) -> None:
        for spread in self.spreads:
            for fitted in self._fitted(spread, typesetter.style):
                if pages[-1].used_pt:
                    pages.append(Page.blank(typesetter.style))
                _draw_title(pages[-1].canvas, spread, typesetter.style)
                _draw_page(pages[-1].canvas, fitted)
                pages[-1].begins.append(spread.id)
                for panel in fitted.panels:
                    pages[-1].cells += panel.grid.cells(range(len(panel.grid)))
                pages[-1].used_pt = typesetter.style.page.text_height_pt

    def _fitted(self, spread: Spread, style: BookStyle) -> list[FittedPage]:
        cause = ""
        for pages in fittings(spread, style, self.first_fitting):
            cause = misfit_cause(pages, style)
            if not cause:
                return pages
        raise misfit(spread.title, cause)


def _draw_title(canvas: Canvas, spread: Spread, style: BookStyle) -> None:
    """Write the title and subtitle on one line, in smaller type if they would meet."""
    width_pt, scale = style.page.text_width_pt, style.page.text_scale
    subtitle_pt = scale * SUBTITLE_PT
    if (
        width(spread.title) * scale * TITLE_PT + width(spread.subtitle) * subtitle_pt
        > 900 * width_pt
    ):
        subtitle_pt = SMALL_TYPE_PT
    room_pt = width_pt - TITLE_GAP_PT - width(spread.subtitle) * subtitle_pt / 1000
    title_pt = min(scale * TITLE_PT, 1000 * room_pt / width(spread.title))
    canvas.write(spread.title, 0, TITLE_BASELINE_PT, title_pt)
    canvas.write_right(spread.subtitle, width_pt, TITLE_BASELINE_PT, subtitle_pt)


def _draw_page(canvas: Canvas, page: FittedPage) -> None:
    for number, line in enumerate(page.note_lines, 1):
        canvas.write(line, 0, page.foot_pt + 2 + number * NOTE_LEADING_PT, SMALL_TYPE_PT)
    leading = page.leading()
    top_pt: float = HEAD_PT
    for tier in page.tiers:
        tallest = tallest_pile(tier)
        height_pt = tallest.fixed_pt + leading * tallest.solid_pt
        for pile in tier:
            _draw_pile(canvas, pile, top_pt, height_pt)
        top_pt += height_pt + GRID_GAP_PT


def _draw_pile(canvas: Canvas, pile: Pile, top_pt: float, height_pt: float) -> None:
    """Draw panels one above another, with the leading that fills the height."""
    leading = (height_pt - pile.fixed_pt) / pile.solid_pt
    for panel in pile.panels:
        bottom_pt = top_pt + fixed_height_pt(panel) + leading * solid_height_pt(panel)
        place = Placement(pile.left_pt, top_pt, bottom_pt, leading, GROUP_GAP)
        draw_panel(canvas, panel, panel.grid.row_groups(), place)
        for before, after in pairwise(panel.fit.columns):
            if before.measured.printed.group != after.measured.printed.group:
                between = (before.span.stop + after.span.start) / 2
                x_pt = pile.left_pt + between * panel.fit.size_pt / 1000
                canvas.rule(x_pt, top_pt, x_pt, bottom_pt, panel.style.hair_rule_pt)
        top_pt = bottom_pt + GRID_GAP_PT
