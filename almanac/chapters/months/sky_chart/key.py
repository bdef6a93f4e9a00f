"""What surrounds a chart of the sky: its hours and keys in the corners, and its compass."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox

from almanac.chapters.months.sky_chart import symbols
from almanac.chapters.months.sky_chart.dome import Dome
from almanac.edition.format import MINUTE
from almanac.edition.model import Table
from almanac.i18n import N_
from almanac.publish.figures.axes import LEADING, is_narrow
from almanac.publish.figures.style import palette, weight
from almanac.publish.figures.text import MIDDLE_OF_TYPE, text_width_pt
from almanac.publish.formatter import Formatter, zone_name

# From the north, through the east.
COMPASS = (N_("N"), N_("NE"), N_("E"), N_("SE"), N_("S"), N_("SW"), N_("W"), N_("NW"))
TICK_STEP_DEG = 15
TICK_PT = 2.2
SYMBOL_WIDTH_PT = 13
EDGE_PT = 1


class Key:
    """Letters the corners of a figure, and finds the largest disc that they leave free.

    It is laid out in points from the lower left corner, and drawn in figure coordinates.
    """

    def __init__(self, figure: Figure, words: Formatter) -> None:
        self._figure, self._words = figure, words
        self._size_pt = symbols.chart_type_pt()
        self._centre_pt = complex(*figure.bbox.size) / 2
        self._boxes: list[Bbox] = []

    def horizon_box_pt(self) -> Bbox:
        """Return the square round the largest horizon that has room for its compass."""
        x_pt, y_pt = self._centre_pt.real, self._centre_pt.imag
        to_edge_pt = min(x_pt, y_pt) - 1.45 * self._size_pt
        radius_pt = min(to_edge_pt, self._clearance_pt(self._centre_pt) - 2) - TICK_PT
        return Bbox.from_bounds(x_pt, y_pt, 0, 0).padded(radius_pt)

    def write_hours(self, chart: Table) -> None:
        """Write at the top left when the chart holds, under a warning if the sky is not dark."""
        first_row = 0
        if chart["darkness"][0] != "dark":
            warning = self._words.cell(chart, "darkness", 0)
            y_pt = self._row_pt(0, EDGE_PT, self._width_pt(warning) * 1.1, at_top=True)
            self._write(EDGE_PT, y_pt, warning, color="C0", weight="bold")
            first_row = 1
        dates, times = zip(*chart_hours(chart, self._words), strict=True)
        dates_pt = EDGE_PT + max(map(self._width_pt, dates))
        for row, (date, time) in enumerate(zip(dates, times, strict=True)):
            right_pt = dates_pt + 5 + self._width_pt(time) * 1.1
            y_pt = self._row_pt(first_row + row, EDGE_PT, right_pt, at_top=True)
            self._write(dates_pt, y_pt, date, ha="right")
            self._write(dates_pt + 4, y_pt, time, weight="bold")

    def write_magnitudes(self, faintest: float) -> None:
        """Draw at the bottom left a dot for each whole magnitude."""
        magnitudes = np.arange(int(faintest) + 1)
        diameters_pt = symbols.star_diameters_pt(magnitudes, is_narrow=is_narrow(self._figure))
        places_pt = EDGE_PT + 4 + 1.5 * self._size_pt * magnitudes
        heading = self._words.translate(N_("Magnitudes"))
        heading_pt = self._row_pt(2, EDGE_PT, EDGE_PT + self._width_pt(heading))
        self._write(EDGE_PT, heading_pt, heading, color=palette().grey)
        dots_pt, numbers_pt = (self._row_pt(row, EDGE_PT, places_pt[-1] + 4) for row in (1, 0))
        for magnitude, x_pt, diameter_pt in zip(magnitudes, places_pt, diameters_pt, strict=True):
            symbols.draw_stars(self._figure, self._at(x_pt, dots_pt), diameter_pt)
            self._write(x_pt, numbers_pt, str(magnitude), ha="center", color=palette().grey)

    def write_symbols(self, kinds: dict[str, str], *, has_skyline: bool) -> None:
        """Explain the symbols at the right. `kinds` names those of clusters and the like."""
        figure = self._figure
        for row, (kind, name) in enumerate(reversed(kinds.items())):
            symbols.draw_objects(figure, self._entry(row, name), kind)
        planet = self._entry(0, N_("Planet"), at_top=True)
        symbols.draw_planet(figure, planet, symbols.PLANET_RADIUS_PT)
        ecliptic = self._entry(1, N_("Ecliptic"), at_top=True)
        symbols.draw_ecliptic(figure, [ecliptic - self._at(4, 0), ecliptic + self._at(4, 0)])
        symbols.draw_zenith(figure, self._entry(2, N_("Zenith"), at_top=True))
        if has_skyline:
            size = self._at(8, 6)
            corner = self._entry(3, N_("Skyline"), at_top=True) - size / 2
            tint = palette().night_tint(symbols.HIDDEN_SKY_TINT)
            xy = corner.real, corner.imag
            figure.add_artist(Rectangle(xy, size.real, size.imag, color=tint, linewidth=0))

    def draw_compass(self, ax: Axes, dome: Dome) -> None:
        """Draw ticks round the horizon, and name the points of the compass that have room."""
        radius_pt = ax.bbox.width / 2
        feet = dome.at(0, np.arange(0, 360, TICK_STEP_DEG))
        tips = feet * (1 + TICK_PT / radius_pt)
        symbols.draw_segments(ax, feet, tips, color=palette().ink, linewidth=weight(0.5))
        for azimuth_deg, name in zip(range(0, 360, 45), COMPASS, strict=True):
            text = self._words.translate(name)
            is_cardinal = azimuth_deg % 90 == 0
            reach_pt = radius_pt + TICK_PT + self._size_pt * (0.78 if is_cardinal else 1.05)
            at_pt = self._centre_pt + reach_pt * complex(dome.at(0, azimuth_deg))
            x_pt, y_pt = at_pt.real, at_pt.imag
            if is_cardinal:
                self._write(x_pt, y_pt, text, ha="center", weight="bold", larger_pt=1.5)
            elif self._clearance_pt(at_pt) > 1.2 * self._size_pt:
                self._write(x_pt, y_pt, text, ha="center", color=palette().grey)

    def _entry(self, row: int, name: str, *, at_top: bool = False) -> complex:
        """Write a symbol's name at the right edge, and return the point for the symbol."""
        text = self._words.translate(name)
        right_pt = self._figure.bbox.width - EDGE_PT
        left_pt = right_pt - SYMBOL_WIDTH_PT - self._width_pt(text)
        y_pt = self._row_pt(row, left_pt, right_pt, at_top=at_top)
        self._write(left_pt, y_pt, text, color=palette().grey)
        return self._at(right_pt - 4.5, y_pt)

    def _row_pt(self, row: int, left_pt: float, right_pt: float, *, at_top: bool = False) -> float:
        """Reserve part of a line, counted from the bottom or the top, and return its middle."""
        half_pt = LEADING * self._size_pt / 2
        from_edge_pt = (2 * row + 1) * half_pt
        y_pt = self._figure.bbox.height - from_edge_pt if at_top else from_edge_pt
        self._boxes.append(Bbox.from_extents(left_pt, y_pt - half_pt, right_pt, y_pt + half_pt))
        return y_pt

    def _clearance_pt(self, point_pt: complex) -> float:
        """Return the distance from a point to the nearest line that is reserved."""
        xy_pt = np.array([point_pt.real, point_pt.imag])
        corners_pt = np.array([box.get_points() for box in self._boxes])
        nearest_pt = xy_pt.clip(corners_pt[:, 0], corners_pt[:, 1])
        return float(np.linalg.norm(nearest_pt - xy_pt, axis=1).min())

    def _at(self, x_pt: float, y_pt: float) -> complex:
        """Convert points to figure coordinates."""
        return complex(x_pt / self._centre_pt.real, y_pt / self._centre_pt.imag) / 2

    def _write(
        self, x_pt: float, y_pt: float, text: str, larger_pt: float = 0, **properties: Any
    ) -> None:
        """Write a line whose middle is at a height. It starts at `x_pt` unless `ha` is given."""
        size_pt = self._size_pt + larger_pt
        start = self._at(x_pt, y_pt - MIDDLE_OF_TYPE * size_pt)
        symbols.write(self._figure, start, text, **{"ha": "left", "size": size_pt, **properties})

    def _width_pt(self, text: str) -> float:
        return text_width_pt(text, size=self._size_pt)


def chart_hours(chart: Table, words: Formatter) -> Sequence[tuple[str, str]]:
    """Return the three dates and times for which a chart holds. Clocks that differ are named."""
    names = "first_time", "time", "last_time"
    moments = [words.local(chart[name][0], MINUTE) for name in names]
    has_change = len({moment.utcoffset() for moment in moments}) > 1
    return [
        (
            words.language.day_and_month(moment),
            words.time_of_day(moment) + (f" {zone_name(moment)}" if has_change else ""),
        )
        for moment in moments
    ]
