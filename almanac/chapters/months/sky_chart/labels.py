"""Finds clear places for the many names on a chart of the sky, or leaves a name out.

`publish.figures.labels` writes every label, at the least bad place. Here none may touch, and
hundreds of places are tried for each, so what is drawn is counted on a grid of square points.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from almanac.chapters.months.sky_chart import symbols
from almanac.publish.figures.boxes import along, overlaps
from almanac.publish.figures.style import weight
from almanac.publish.figures.text import MIDDLE_OF_TYPE, text_width_pt
from almanac.vectors import Array

# The height of a line of type, with its accents and tails, as a share of its size.
LINE_HEIGHT = 1.05
# The clear space on each side of a name, across and up.
PADDING_PT = 1.1 + 0.2j
RIM_PT = 1.5
# The sides of a mark on which its name is tried, the best first.
SIDES_DEG = (
    0, 180, 90, 270, 20, 340, 160, 200, 70, 290, 110, 250, 35, 325, 145, 215, 55, 305, 125, 235,
)  # fmt: skip
SIDES = np.exp(1j * np.radians(SIDES_DEG))
# Costs are in points of line covered.
NEXT_SIDE_COST = 0.4
GAP_COST_PER_PT = 3
LEADER_COST = 18
GRAZING_COST = 60
DOUBT_COST = 70
# A name is in doubt within this gap of a mark that has this share of the size of its own.
RIVAL_GAP_PT, RIVAL_SHARE = 2, 0.75
# The gaps between a mark and its name: those that need no leader, and those that do.
GAPS_PT = (0.2, 1.2)
LEADER_GAPS_PT = (4, 6, 9, 12, 16, 20)
LEADER_PT = 0.35
FIRST_TRIES = 60


class Name(NamedTuple):
    """Some lines of text, to be centred on one another."""

    lines: tuple[str, ...]
    colour: str
    style: str = "normal"
    weight: str = "normal"


class Place(NamedTuple):
    """Where a name could stand: which of the places tried, and the ends of its leader."""

    cost: float
    row: int
    middle: complex
    name: Name
    leader: tuple[complex, complex] | None = None


class Lettering:
    """Writes names within the horizon, which is the unit circle that fills an Axes.

    Places are complex, in points from the zenith. A box is its middle and its half-size.
    """

    def __init__(self, ax: Axes) -> None:
        self.radius_pt = float(ax.bbox.width) / 2
        self._ax, self._size_pt = ax, symbols.chart_type_pt()
        self._costs = np.zeros((int(2 * self.radius_pt) + 2,) * 2, np.float32)
        self._summed_costs: Array | None = None
        self._kept = np.zeros((2, 0), complex)
        self._written = np.zeros((2, 0), complex)

    @property
    def boxes(self) -> Array:
        """The middles and the half-sizes of the names that have been written."""
        return self._written

    def keep_clear(self, points: ArrayLike, radii_pt: ArrayLike) -> None:
        """Forbid later names to touch some round marks."""
        boxes = np.broadcast_arrays(np.atleast_1d(points), np.multiply(radii_pt, 1 + 1j))
        self._kept = np.hstack([self._kept, boxes])

    def discourage(self, points: Array, cost: float) -> None:
        """Make it cost so much for a name to cover each of some points."""
        np.add.at(self._costs, self._cells(points), cost)
        self._summed_costs = None

    def is_free(self, point: complex, radius_pt: float) -> bool:
        """Return whether a round mark would touch no name."""
        return not overlaps(np.array([point]), radius_pt * (1 + 1j), self._written).any()

    def write_beside(
        self,
        point: complex,
        radius_pt: float,
        names: Sequence[Name],
        most_cost: float = np.inf,
        *,
        may_lead: bool = False,
    ) -> bool:
        """Write one form of a name by a round mark, and return whether there was room.

        If it `may_lead`, the name may stand a little apart, at the end of a thin line.
        """
        gaps_pt = GAPS_PT + LEADER_GAPS_PT if may_lead else GAPS_PT
        places = [self._beside(point, radius_pt, name, gaps_pt) for name in names]
        return self._write_cheapest(places, most_cost)

    def write_tied(self, points: ArrayLike, radius_pt: float, names: Sequence[Name]) -> None:
        """Write a name that must not be left out, on however long a line from any of some marks."""
        for gaps_pt in (LEADER_GAPS_PT, np.arange(LEADER_GAPS_PT[-1], self.radius_pt, 3)):
            pairs = product(np.atleast_1d(points), names)
            places = [self._beside(point, radius_pt, name, gaps_pt) for point, name in pairs]
            if self._write_cheapest(places, np.inf):
                return

    def write_among(
        self, middles: Array, costs: Array, names: Sequence[Name], most_cost: float
    ) -> bool:
        """Write one form of a name at one of some places, and return whether one would do."""
        places = [self._cheapest(middles, costs, name) for name in names]
        return self._write_cheapest(places, most_cost)

    def _beside(
        self, point: complex, radius_pt: float, name: Name, gaps_pt: ArrayLike
    ) -> Place | None:
        """Return the best place for a name round a mark, with its leader if it needs one."""
        half = self._half_size(name)
        gap_pt, side = (each.ravel() for each in np.meshgrid(gaps_pt, SIDES, indexing="ij"))
        # The box meets a square round the mark with an edge, along which it slides on a slant.
        square = side / np.maximum(abs(side.real), abs(side.imag))
        tips = point + (radius_pt + gap_pt) * square
        middles = tips + half.real * square.real + 1j * half.imag * square.imag
        costs = GAP_COST_PER_PT * gap_pt + NEXT_SIDE_COST * (np.arange(len(side)) % len(SIDES))

        is_led = gap_pt > GAPS_PT[-1]
        costs[~is_led] += DOUBT_COST * self._is_in_doubt(point, radius_pt, middles[~is_led], half)
        roots = point + (radius_pt + 0.4) * side
        if is_led.any():
            costs[is_led] += LEADER_COST + self._leader_costs(roots[is_led], tips[is_led])
        place = self._cheapest(middles, costs, name)
        if place is None or not is_led[place.row]:
            return place
        return place._replace(leader=(roots[place.row], tips[place.row]))

    def _is_in_doubt(
        self, point: complex, radius_pt: float, middles: Array, half: complex
    ) -> Array:
        """Return which boxes could be read as naming another mark, about as large or larger."""
        points, halves = self._kept
        is_rival = (abs(points - point) > radius_pt) & (halves.real >= RIVAL_SHARE * radius_pt)
        rivals = np.array([points[is_rival], halves[is_rival]])
        return overlaps(middles, half + RIVAL_GAP_PT * (1 + 1j), rivals)

    def _leader_costs(self, roots: Array, tips: Array) -> Array:
        """Return what lines from a mark cost: one may graze another mark, but never a name."""
        count = int(abs(tips - roots).max()) + 2
        points = np.linspace(roots, tips, count).ravel()
        # Every leader leaves its own mark, and that is no grazing.
        others = self._kept[:, abs(self._kept[0] - roots.mean()) > 1]
        hits_name = overlaps(points, 0j, self._written).reshape(count, -1).any(axis=0)
        hits_mark = overlaps(points, 0j, others).reshape(count, -1).any(axis=0)
        return np.where(hits_name, np.inf, GRAZING_COST * hits_mark)

    def _cheapest(self, middles: Array, costs: Array, name: Name) -> Place | None:
        """Return the cheapest place that is clear and within the rim, or None."""
        half = self._half_size(name)
        far_corners = abs(middles.real) + 1j * abs(middles.imag) + half
        costs = costs + self._covering_costs(middles, half)
        is_inside = abs(far_corners) <= self.radius_pt - RIM_PT
        rows = np.flatnonzero(is_inside & np.isfinite(costs))
        rows = rows[np.argsort(costs[rows], kind="stable")]
        taken = np.hstack([self._kept, self._written])
        # One of the cheapest few is nearly always clear, and then the rest need no test.
        for batch in np.split(rows, [FIRST_TRIES]):
            for row in batch[~overlaps(middles[batch], half, taken)]:
                return Place(float(costs[row]), int(row), complex(middles[row]), name)
        return None

    def _write_cheapest(self, places: Sequence[Place | None], most_cost: float) -> bool:
        place = min(filter(None, places), key=lambda place: place.cost, default=None)
        if place is None or place.cost > most_cost:
            return False
        self._write(place.middle, place.name)
        box = [[place.middle], [self._half_size(place.name)]]
        self._written = np.hstack([self._written, box])
        if place.leader:
            ends, colour = np.divide(place.leader, self.radius_pt), place.name.colour
            symbols.draw_line(self._ax, ends, color=colour, linewidth=weight(LEADER_PT), zorder=3)
            roots, tips = np.array(place.leader)[:, None]
            self.keep_clear(along(roots, tips, 1)[0], LEADER_PT)
        return True

    def _write(self, middle: complex, name: Name) -> None:
        for row, line in enumerate(name.lines):
            above_pt = ((len(name.lines) - 1) / 2 - row) * LINE_HEIGHT * self._size_pt
            baseline = middle + 1j * (above_pt + (0.05 - MIDDLE_OF_TYPE) * self._size_pt)
            symbols.write(
                self._ax,
                baseline / self.radius_pt,
                line,
                color=name.colour,
                style=name.style,
                weight=name.weight,
            )

    def _half_size(self, name: Name) -> complex:
        font = {"size": self._size_pt, "style": name.style, "weight": name.weight}
        widths_pt = [text_width_pt(line, **font) for line in name.lines]
        height_pt = len(name.lines) * LINE_HEIGHT * self._size_pt
        return complex(max(widths_pt), height_pt) / 2 + PADDING_PT

    def _covering_costs(self, middles: Array, half: complex) -> Array:
        """Return the cost of what each box covers, from running sums over the grid."""
        if self._summed_costs is None:
            self._summed_costs = self._costs.cumsum(axis=0).cumsum(axis=1)
        sums = self._summed_costs
        (left, bottom), (right, top) = self._cells(middles - half), self._cells(middles + half)
        return np.asarray(
            sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]
        )

    def _cells(self, points: Array) -> tuple[Array, Array]:
        shifted_pt = np.array([points.real, points.imag]) + self.radius_pt
        columns, rows = shifted_pt.astype(int).clip(0, len(self._costs) - 1)
        return columns, rows


def breakings(text: str) -> list[tuple[str, ...]]:
    """Return the ways to set a name: on one line, and on two of about the same length."""
    words = text.split(" ")
    pairs = [(" ".join(words[:at]), " ".join(words[at:])) for at in range(1, len(words))]
    if not pairs or len(text) < 10:
        return [(text,)]
    two_lines = min(pairs, key=lambda pair: max(map(len, pair)))
    return [two_lines, (text,)]
