"""Flowed pages: HTML of any length, which WeasyPrint breaks into pages."""

from collections.abc import Sequence
from dataclasses import dataclass

from almanac.publish.book.page import Layer, Page, misfit
from almanac.publish.book.row_marks import marked_cells
from almanac.publish.book.typesetting import Typesetter
from almanac.publish.document import Block
from almanac.publish.figures.printed import PrintedFigure

# The ids of two empty elements in book/base.html, before and after all else.
START, END = "flow:start", "flow:end"
# With less than this share of a page left, the next run starts on a new one.
LEAST_ROOM = 0.15


@dataclass(frozen=True)
class FlowedRun:
    """`html` has an element with the id of each of `blocks`, and an empty one for each figure."""

    html: str
    blocks: Sequence[Block] = ()
    # What its opening needs. Given less, WeasyPrint may break even a group of rows.
    opening_pt: float = 0

    def add_to(self, pages: list[Page], typesetter: Typesetter, other_parity: bool) -> None:
        """Carry on down the last page, and add more as they are needed."""
        style = typesetter.style
        top_pt = pages[-1].used_pt
        needed_pt = max(self.opening_pt, LEAST_ROOM * style.page.text_height_pt)
        if top_pt and top_pt + needed_pt > style.page.text_height_pt:
            pages.append(Page.blank(style))
            top_pt = 0
        elif top_pt:
            top_pt += style.table.block_gap_pt.natural
        html = self.html.replace(f'id="{START}"', f'id="{START}" style="height:{top_pt}pt"', 1)
        first = len(pages) - 1
        for typeset in typesetter.pages(html):
            if typeset.number:
                pages.append(Page.blank(style))
            pages[-1].layers.append(Layer(typeset))
            pages[-1].cells += marked_cells(typeset)
            end = typeset.boxes.get(END)
            pages[-1].used_pt = end.bottom_pt if end else style.page.text_height_pt
        for block in self.blocks:
            _finish(block, pages[first:], style.page.text_width_pt)


def _finish(block: Block, pages: list[Page], width_pt: float) -> None:
    """Note the pages on which a block was laid out, and draw it if it is a figure."""
    holding = [page for page in pages if block.id in page.layers[-1].typeset.boxes]
    if not holding:
        raise misfit(block.title, "a template or a stylesheet leaves it off the pages")
    for page in holding:
        page.begins.append(block.id)
    for page in pages:
        for name, box in page.layers[-1].typeset.boxes.items():
            if name.partition(":")[0] != block.id:
                continue
            # WeasyPrint leaves a table's head off a page where a row would not fit under it.
            if page not in holding:
                raise misfit(block.title, "its rows are too tall to stand under its title")
            if box.right_pt > width_pt + 2:
                raise misfit(block.title, "it is wider than the page")
            if name == f"{block.id}:drawing" and isinstance(block, PrintedFigure):
                size_pt = box.right_pt - box.left_pt, box.bottom_pt - box.top_pt
                page.add_figure(block, box.left_pt, box.top_pt, *size_pt)
