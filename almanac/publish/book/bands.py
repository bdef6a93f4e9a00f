"""Sets a listing's grids side by side in bands. Drawn and flowed pages print the same bands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import ceil, inf
from typing import NamedTuple

from almanac.publish.book.fitting import MeasuredColumn, fit, good_width, measure
from almanac.publish.book.geometry import BookStyle, FlexibleHeight
from almanac.publish.book.page import misfit
from almanac.publish.book.panel import Panel
from almanac.publish.document import Grid, Listing
from almanac.publish.markup import DAGGER

# What a band leaves of the page's height for its title and notes.
FRAME_PT = 70
# In thousandths of the type size.
NARROW_TABLE = 20_000
# For a table that is cut into lengths though its view does not ask.
LEAST_ROWS_IN_A_LENGTH = 10
# Tables go side by side unasked only in type this much larger than the smallest.
SPARE_TYPE_PT = 0.5
LEAST_GROUPS_IN_A_LENGTH = 2


class PanelRows(NamedTuple):
    """A panel, and the groups of its rows that stand in one band."""

    panel: Panel
    groups: Sequence[range]


@dataclass(frozen=True, eq=False)
class Band:
    """Panels side by side, out of `across` that there is room for."""

    members: list[PanelRows]
    across: int

    @property
    def group_count(self) -> int:
        return max(len(member.groups) for member in self.members)

    @property
    def head_pt(self) -> float:
        return max(member.panel.head_pt for member in self.members)

    def part(self, start: int, stop: int) -> "Band":
        """Return the band with only these groups of each panel's rows."""
        members = [PanelRows(panel, groups[start:stop]) for panel, groups in self.members]
        return Band(members, self.across)

    def rows_height_pt(self) -> FlexibleHeight:
        heights = [panel.rows_height_pt(groups) for panel, groups in self.members]
        return FlexibleHeight(*map(max, zip(*heights, strict=True)))

    def words(self) -> Iterator[str]:
        """Yield its captions, and the text of its cells that are not figures."""
        for panel, groups in self.members:
            yield panel.grid.caption
            for field, _ in panel.fields:
                if field.left:
                    yield from (field.texts[row] for group in groups for row in group)


def applies(note: str, bands: Sequence[Band]) -> bool:
    """Return whether a note belongs under these bands. One with a dagger needs its dagger there."""
    if not note.startswith(DAGGER):
        return True
    return any(DAGGER in text for band in bands for text in band.words())


def bands_of(
    listing: Listing, style: BookStyle, stretch: float = 0, first_room_pt: float = inf
) -> list[Band]:
    """Return the listing's bands, with as many panels across as it asks for and as will fit.

    A long grid is cut into lengths that fit the page when their rows have this `stretch`. Those of
    the first band fit `first_room_pt`, so that they need not be broken and read out of order.
    """
    panels, across = fitted_panels(listing, style)
    members: list[PanelRows] = []
    for panel in panels:
        groups = list(_row_groups(panel, listing.every, style))
        runs: list[Sequence[range]] = [groups]
        if across > 1 and not panel.grid.caption:
            runs = _lengths(panel, groups, across, style, stretch)
            if not members and not _fits(panel, runs[:across], -1, first_room_pt):
                runs = _first_lengths(panel, groups, across, stretch, first_room_pt)
                runs += _lengths(panel, groups[sum(map(len, runs)) :], across, style, stretch)
        members += [PanelRows(panel, run) for run in runs]
    return [Band(members[at : at + across], across) for at in range(0, len(members), across)]


def fitted_panels(listing: Listing, style: BookStyle) -> tuple[list[Panel], int]:
    """Return a panel for each of the listing's grids, and how many stand across the page."""
    measured = [list(map(measure, grid.columns)) for grid in listing.grids]
    for across in range(_wanted_across(listing, style), 0, -1):
        panels = _panels(listing, measured, across, style)
        if panels[0].fit.size_pt > style.table.smallest_pt - 0.01:
            return panels, across
    raise misfit(listing.title, "its columns are wider than the page")


def _row_groups(panel: Panel, every: int, style: BookStyle) -> Iterator[range]:
    """Yield the groups of rows. One whose wrapped words would fill a page goes row by row."""
    room_pt = style.page.text_height_pt - FRAME_PT - panel.head_pt
    for group in panel.grid.row_groups(every):
        if panel.rows_height_pt([group]).least > room_pt:
            yield from (range(row, row + 1) for row in group)
        else:
            yield group


def is_narrow(grid: Grid) -> bool:
    """Return whether a table would look lost across the page, as a date and two columns do."""
    return good_width(list(map(measure, grid.columns))) < NARROW_TABLE


def lengths_abreast(grid: Grid, style: BookStyle) -> int:
    """Return how many tables as wide as this one can stand side by side without crowding."""
    table = style.table
    size_pt = min(table.largest_pt, table.smallest_pt + SPARE_TYPE_PT)
    width_pt = good_width(list(map(measure, grid.columns))) * size_pt / 1000
    return int((style.page.text_width_pt + table.panel_gap_pt) / (width_pt + table.panel_gap_pt))


def _wanted_across(listing: Listing, style: BookStyle) -> int:
    """Return the panels across that the listing asks for, or that suit a long and narrow one."""
    grid = listing.grids[0]
    if listing.across > 1 or len(listing.grids) > 1 or grid.caption:
        return listing.across
    row_count = ceil(len(grid) / listing.every)
    across = min(lengths_abreast(grid, style), row_count // LEAST_ROWS_IN_A_LENGTH)
    if across < 2:
        return 1
    row_pt = style.table.largest_pt * style.table.leading.natural
    is_long = row_count * row_pt > style.page.text_height_pt
    return across if is_long or is_narrow(grid) else 1


def even_runs(groups: Sequence[range], count: int) -> list[Sequence[range]]:
    """Return the groups cut into at most `count` runs, with about as many rows in each."""
    ends = list(accumulate(map(len, groups)))
    runs: list[Sequence[range]] = []
    start = 0
    for left in range(min(count, len(groups)), 0, -1):
        done = ends[start - 1] if start else 0
        target = done + (ends[-1] - done) / left
        stops = range(start + 1, len(groups) - left + 2)
        # Of two cuts that are as good, the later leaves the shorter run for last.
        _, stop = max((-abs(ends[stop - 1] - target), stop) for stop in stops)
        runs.append(groups[start:stop])
        start = stop
    return runs


def _panels(
    listing: Listing, measured: list[list[MeasuredColumn]], across: int, style: BookStyle
) -> list[Panel]:
    """Return a panel for each grid, all in the size of type that the widest allows."""
    table = style.table
    width_pt = (style.page.text_width_pt - table.panel_gap_pt * (across - 1)) / across
    fits = [fit(columns, width_pt, table.largest_pt, table.smallest_pt) for columns in measured]
    size_pt = min(listing.largest_pt, *(each.size_pt for each in fits))
    panels = []
    for grid, columns, fitted in zip(listing.grids, measured, fits, strict=True):
        if fitted.size_pt != size_pt:
            fitted = fit(columns, width_pt, size_pt, size_pt)
        panels.append(Panel(grid, width_pt, fitted, table))
    return panels


def _lengths(
    panel: Panel, groups: Sequence[range], across: int, style: BookStyle, stretch: float
) -> list[Sequence[range]]:
    """Return the groups cut into level lengths, `across` to each of as few pages as hold them."""
    room_pt = style.page.text_height_pt - FRAME_PT
    rows_pt = panel.rows_height_pt(groups).at(stretch)
    count = across * ceil(rows_pt / across / (room_pt - panel.head_pt))
    while True:
        runs = _with_level_end(even_runs(groups, count), across, panel.grid)
        if count >= len(groups) or _fits(panel, runs, stretch, room_pt):
            return runs
        count += across


def _with_level_end(runs: list[Sequence[range]], across: int, grid: Grid) -> list[Sequence[range]]:
    """Return the runs with those of the last band made level, if rows are grouped only by count."""
    if grid.group_starts or grid.ruled_before:
        return runs
    start = (len(runs) - 1) // across * across
    first, last = runs[start][0], runs[-1][-1]
    rows, count = range(first[0], last[-1] + 1, first.step), len(runs) - start
    cuts = [ceil(len(rows) * index / count) for index in range(count + 1)]
    return [*runs[:start], *(grid.in_groups(rows[top:end]) for top, end in pairwise(cuts))]


def _first_lengths(
    panel: Panel, groups: Sequence[range], across: int, stretch: float, room_pt: float
) -> list[Sequence[range]]:
    """Return a band's lengths from the start of the groups, as long as will fit; or none."""
    found: list[Sequence[range]] = []
    for stop in range(LEAST_GROUPS_IN_A_LENGTH * across, len(groups) - across, across):
        runs = even_runs(groups[:stop], across)
        if not _fits(panel, runs, stretch, room_pt):
            break
        found = runs
    return found


def _fits(panel: Panel, runs: Sequence[Sequence[range]], stretch: float, room_pt: float) -> bool:
    return all(panel.head_pt + panel.rows_height_pt(run).at(stretch) <= room_pt for run in runs)
