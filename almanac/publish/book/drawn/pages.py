"""Fills drawn pages with tables and figures.

WeasyPrint sets each title, note and caption once, which also measures it. The pages are then
planned from those heights, and made from the plan, so rows cannot land under another's title.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import inf
from typing import NamedTuple

from almanac.publish.book.bands import Band, applies, bands_of
from almanac.publish.book.drawn.breaking import PagePlan, Slice, break_pages
from almanac.publish.book.drawn.tables import Placement, draw_panel
from almanac.publish.book.geometry import BookStyle, FlexibleHeight
from almanac.publish.book.page import Layer, Page, misfit
from almanac.publish.book.typesetting import TypesetPage, Typesetter
from almanac.publish.document import Listing
from almanac.publish.figures.printed import PrintedFigure

# How far beyond their usual limit the rows of a lone table may open out, to fill its page.
MOST_OVERSTRETCH = 0.6
# Of parting a listing from its figure, and of dividing a table that would fit on one page.
PARTING_COST, DIVIDING_COST = 100, 5
# Of starting a long table part of the way down a page.
LATE_START_COST = 3
# A figure that is not stretched has the site's size, and one drawing then serves both.
LEAST_FIGURE_STRETCH_PT = 12

fixed = FlexibleHeight.fixed


class SetText(NamedTuple):
    typeset: TypesetPage
    height_pt: float


class Piece(NamedTuple):
    """What a slice holds: a figure, or some groups of the rows of one band of a listing."""

    block: Listing | PrintedFigure
    band: Band | None = None
    groups: range = range(0)


@dataclass(frozen=True)
class DrawnRun:
    """Blocks that follow one another. `html` has a page for each title and each note of theirs."""

    blocks: Sequence[Listing | PrintedFigure]
    html: str
    # Whether something else follows on its last page.
    is_open: bool = False

    def add_to(self, pages: list[Page], typesetter: Typesetter, other_parity: bool) -> None:
        """Carry on down the last page, and add more as they are needed."""
        style = typesetter.style
        gap = style.table.block_gap_pt
        maker = PageMaker(style, self._set_texts(typesetter))
        # The first slice stands for what the page holds already.
        slices = [Slice(fixed(pages[-1].used_pt).plus(gap))] if pages[-1].used_pt else []
        held = {block.before for block in self.blocks if isinstance(block, PrintedFigure)}
        skipped = len(slices)
        pieces: list[Piece] = []
        for block in self.blocks:
            above_pt = 0 if pieces else pages[-1].used_pt
            for piece, each in maker.slices(block, above_pt, is_held=block.id in held):
                pieces.append(piece)
                slices.append(each)
        # The gap after a page's last block falls outside it.
        room_pt = style.page.text_height_pt + gap.least
        for plan in break_pages(slices, room_pt, is_open=self.is_open, other_parity=other_parity):
            if plan.start:
                pages.append(Page.blank(style))
            maker.fill(pages[-1], pieces[max(0, plan.start - skipped) : plan.stop - skipped], plan)

    def _set_texts(self, typesetter: Typesetter) -> dict[str, list[SetText]]:
        """Return each block's title, then its notes or its caption, by the block's id."""
        found = [
            (name, SetText(page, page.boxes[name].bottom_pt))
            for page in typesetter.pages(self.html)
            for name in page.boxes
        ]
        texts: dict[str, list[SetText]] = {}
        for block in self.blocks:
            texts[block.id] = [text for name, text in found if name.startswith(f"{block.id}:")]
            count = 1 + len(block.notes) if isinstance(block, Listing) else 2
            if len(texts[block.id]) != count:
                raise misfit(block.title, "its title or a note is missing, or runs over a page")
        return texts


@dataclass(frozen=True)
class PageMaker:
    style: BookStyle
    texts: Mapping[str, list[SetText]]

    def slices(
        self, block: Listing | PrintedFigure, above_pt: float, *, is_held: bool
    ) -> Iterator[tuple[Piece, Slice]]:
        """Yield the block's pieces, and what the page breaker must know of each."""
        table = self.style.table
        frame = table.block_gap_pt.plus(fixed(self._text_pt(block)))
        if isinstance(block, PrintedFigure):
            yield Piece(block), Slice(self._figure_height_pt(block).plus(frame))
            return
        room_pt = self.style.page.text_height_pt - self._text_pt(block)
        first_room_pt = room_pt - above_pt - table.block_gap_pt.natural if above_pt else inf
        bands = bands_of(block, self.style, stretch=-0.7, first_room_pt=first_room_pt)
        is_long = sum(band.rows_height_pt().least for band in bands) > room_pt
        for band in bands:
            head = table.band_gap_pt.plus(fixed(band.head_pt))
            is_first = band is bands[0]
            # Lengths of one table are better begun on the next page than read out of order.
            taken_pt = above_pt if is_first and len(block.grids) > 1 else 0
            is_tall = band.rows_height_pt().plus(head).least > room_pt - taken_pt
            # Leave two groups on each side of a break. Panels side by side break only if they must.
            cuts = range(2, band.group_count - 1) if band.across == 1 or is_tall else ()
            for start, stop in pairwise([0, *cuts, band.group_count]):
                break_cost = PARTING_COST if is_held else 0
                if start and (not is_long or block.grids[0].caption):
                    break_cost += DIVIDING_COST
                join_cost = LATE_START_COST if is_long and is_first and not start else 0
                height = band.part(start, stop).rows_height_pt()
                each = Slice(height, ((block, frame), (band, head)), break_cost, join_cost)
                yield Piece(block, band, range(start, stop)), each

    def fill(self, page: Page, pieces: Sequence[Piece], plan: PagePlan) -> None:
        """Put the pieces on the page, below what it holds."""
        runs = [(block, list(run)) for block, run in groupby(pieces, lambda piece: piece.block)]
        height_pt, stretch = self.style.page.text_height_pt, plan.stretch
        if len(runs) == 1 and isinstance(runs[0][0], Listing):
            stretch += min(MOST_OVERSTRETCH, 3.5 * plan.spare_pt / height_pt)
        for block, run in runs:
            if page.used_pt:
                page.used_pt += self.style.table.block_gap_pt.at(plan.stretch)
                page.used_pt += min(20, plan.spare_pt / (len(runs) + 1))
            page.begins.append(block.id)
            if isinstance(block, Listing):
                self._add_listing(page, block, run, stretch)
            else:
                self._add_figure(page, block, stretch)
            if page.used_pt > self.style.page.text_height_pt + self.style.page.bottom_pt / 3:
                raise misfit(block.title, "a part that cannot be divided is taller than the page")

    def _add_figure(self, page: Page, figure: PrintedFigure, stretch: float) -> None:
        title, caption = self.texts[figure.id]
        flexible_pt = self._figure_height_pt(figure)
        height_pt = flexible_pt.at(stretch)
        if 0 < height_pt - flexible_pt.natural < LEAST_FIGURE_STRETCH_PT:
            height_pt = flexible_pt.natural
        _add_text(page, title)
        page.add_figure(figure, 0, page.used_pt, self.style.page.text_width_pt, height_pt)
        page.used_pt += height_pt
        _add_text(page, caption)

    def _add_listing(self, page: Page, listing: Listing, run: list[Piece], stretch: float) -> None:
        title, *notes = self.texts[listing.id]
        _add_text(page, title)
        parts = []
        for band, members in groupby(run, lambda piece: piece.band):
            assert band
            groups = [group for piece in members for group in piece.groups]
            parts.append(band.part(groups[0], groups[-1] + 1))
            self._add_band(page, parts[-1], stretch)
        for note, text in zip(listing.notes, notes, strict=True):
            if applies(note, parts):
                _add_text(page, text)

    def _add_band(self, page: Page, band: Band, stretch: float) -> None:
        table = self.style.table
        bottom_pt = page.used_pt + band.head_pt + band.rows_height_pt().at(stretch)
        spacing = table.leading.at(stretch), table.group_gap.at(stretch)
        for index, (panel, groups) in enumerate(band.members):
            left_pt = index * (panel.width_pt + table.panel_gap_pt)
            if groups:
                place = Placement(left_pt, page.used_pt, bottom_pt, *spacing)
                draw_panel(page.canvas, panel, groups, place)
                page.cells += panel.grid.cells([row for group in groups for row in group])
        page.used_pt = bottom_pt + table.band_gap_pt.at(stretch)

    def _text_pt(self, block: Listing | PrintedFigure) -> float:
        return sum(text.height_pt for text in self.texts[block.id])

    def _figure_height_pt(self, figure: PrintedFigure) -> FlexibleHeight:
        room_pt = self.style.page.text_height_pt - self._text_pt(figure)
        least_pt, most_pt = figure.height_range_pt(self.style.page.text_width_pt)
        natural_pt = (least_pt + most_pt) / 2
        # It must be able to stand under a chapter's title.
        least_pt, most_pt = min(least_pt, 0.68 * room_pt), min(most_pt, room_pt)
        return FlexibleHeight(least_pt, min(natural_pt, most_pt), most_pt)


def _add_text(page: Page, text: SetText) -> None:
    page.layers.append(Layer(text.typeset, page.used_pt))
    page.used_pt += text.height_pt
