"""Finds listings that belong together: small ones to stand side by side, and twins to match."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from almanac.publish.book.bands import bands_of, fitted_panels, is_narrow, lengths_abreast
from almanac.publish.book.geometry import BookStyle
from almanac.publish.document import Block, Listing
from almanac.publish.figures.printed import PrintedFigure

# A pair is never divided, so a taller one could leave much of the page before it empty.
MOST_SHARE_OF_PAGE = 0.4
MOST_ROWS = 24
# A table beside one that is many times taller would leave a hole.
MOST_UNEVENNESS = 2.5


class Pair(NamedTuple):
    left: Listing
    right: Listing


def half_style(style: BookStyle) -> BookStyle:
    """Return the style of a page that is as wide as one listing of a pair."""
    lost_pt = (style.page.text_width_pt + style.table.panel_gap_pt) / 2
    return style._replace(page=replace(style.page, outer_pt=style.page.outer_pt + lost_pt))


def paired(blocks: Sequence[Block], style: BookStyle) -> list[Block | Pair]:
    """Return the blocks in order, with a pair in place of each two that can make one."""
    held = {block.before for block in blocks if isinstance(block, PrintedFigure)}
    found: list[Block | Pair] = []
    for block in blocks:
        last = found[-1] if found else None
        if isinstance(last, Listing) and isinstance(block, Listing):
            pair = Pair(last, block)
            if held.isdisjoint([last.id, block.id]) and _is_good(pair, style):
                found[-1] = pair
                continue
        found.append(block)
    return found


def with_twins_matched(blocks: Sequence[Block | Pair], style: BookStyle) -> list[Block | Pair]:
    """Return the blocks, with one size of type for all listings of one table and like headings."""
    families: dict[tuple[str, frozenset[str]], dict[int, Listing]] = defaultdict(dict)
    for at, block in enumerate(blocks):
        if isinstance(block, Listing) and block.source:
            headings = frozenset(column.heading for column in block.grids[0].columns)
            families[block.source, headings][at] = block
    matched = list(blocks)
    for twins in families.values():
        if len(twins) > 1:
            size_pt = min(fitted_panels(each, style)[0][0].fit.size_pt for each in twins.values())
            for at, listing in twins.items():
                matched[at] = replace(listing, largest_pt=size_pt)
    return matched


def _is_good(pair: Pair, style: BookStyle) -> bool:
    heights_pt = []
    for listing in pair:
        grid = listing.grids[0]
        if len(listing.grids) > 1 or len(grid) > MOST_ROWS * listing.every:
            return False
        if not is_narrow(grid) or lengths_abreast(grid, style) < 2:
            return False
        band = bands_of(listing, half_style(style))[0]
        heights_pt.append(band.head_pt + band.rows_height_pt().natural)
    most_pt = min(MOST_SHARE_OF_PAGE * style.page.text_height_pt, MOST_UNEVENNESS * min(heights_pt))
    return max(heights_pt) <= most_pt
