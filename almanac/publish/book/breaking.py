"""Chooses page breaks so that a whole chapter's pages come out evenly full."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# What one more page costs, against a page stretched or squeezed to its limit, which costs 1.
PAGE_COST = 1.0
EMPTINESS_COST = 60.0


class Glue(NamedTuple):
    """A height in points that can give and take."""

    least: float
    natural: float
    most: float

    def at(self, strain: float) -> float:
        """From `least` at −1, through `natural` at 0, to `most` at +1."""
        limit = self.most if strain > 0 else self.least
        return self.natural + abs(strain) * (limit - self.natural)

    def plus(self, other: "Glue") -> "Glue":
        return Glue(self.least + other.least, self.natural + other.natural, self.most + other.most)


def fixed(height_pt: float) -> Glue:
    return Glue(height_pt, height_pt, height_pt)


@dataclass(frozen=True)
class Slice:
    """What no page break may divide.

    Each of `overheads`, such as a table's title, is printed once on every page that has a slice
    which names it. `break_cost` is paid if a page starts here, and `join_cost` if none does.
    """

    height: Glue
    overheads: tuple[tuple[Hashable, Glue], ...] = ()
    break_cost: float = 0
    join_cost: float = 0


class Break(NamedTuple):
    """A page's slices, the strain that fills it, and what height is still left."""

    start: int
    stop: int
    strain: float
    spare_pt: float


def break_pages(
    slices: Sequence[Slice], height_pt: float, parity: int | None = None
) -> list[Break]:
    """The cheapest way through, by dynamic programming, as TeX breaks a paragraph.

    A `parity` of 0 or 1 asks for an even or an odd number of pages.
    """
    # The least cost of reaching each slice in an even number of pages, and in an odd.
    best = [[0.0, math.inf]] + [[math.inf] * 2 for _ in slices]
    last_page: dict[tuple[int, int], Break] = {}
    for start, first in enumerate(slices):
        total, paid, cost = fixed(0), set(), first.break_cost + PAGE_COST
        for stop in range(start + 1, len(slices) + 1):
            added = slices[stop - 1]
            total = total.plus(added.height)
            for name, overhead in added.overheads:
                if name not in paid:
                    paid.add(name)
                    total = total.plus(overhead)
            if stop > start + 1:
                if total.least > height_pt:
                    break
                cost += added.join_cost
            strain = _strain(total, height_pt)
            spare_pt = max(0, height_pt - total.most)
            badness = strain**2 + EMPTINESS_COST * (spare_pt / height_pt) ** 2
            for odd in (0, 1):
                if (reached := best[start][1 - odd] + cost + badness) < best[stop][odd]:
                    best[stop][odd] = reached
                    last_page[stop, odd] = Break(start, stop, strain, spare_pt)
    pages: list[Break] = []
    stop, odd = len(slices), int(best[-1][1] < best[-1][0]) if parity is None else parity
    while stop:
        pages.insert(0, last_page[stop, odd])
        stop, odd = pages[0].start, 1 - odd
    return pages


def _strain(total: Glue, height_pt: float) -> float:
    lack = height_pt - total.natural
    room = total.most - total.natural if lack > 0 else total.natural - total.least
    return max(-1, min(1, lack / room)) if room else 0
