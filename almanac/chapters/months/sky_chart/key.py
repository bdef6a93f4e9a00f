"""What surrounds a chart of the sky: its hours and keys in the corners, and its compass."""

from collections.abc import Sequence

import numpy as np

from almanac.chapters.months.sky_chart import symbols
from almanac.chapters.months.sky_chart.dome import Dome
from almanac.edition.format import MINUTE
from almanac.edition.model import Table
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.style import GREY, INK, RED, Pen
from almanac.publish.formatter import Formatter, zone_name

# From the north, through the east.
COMPASS = (N_("N"), N_("NE"), N_("E"), N_("SE"), N_("S"), N_("SW"), N_("W"), N_("NW"))
TICK_STEP_DEG = 15
TICK_PT = 2.2
SYMBOL_WIDTH_PT = 13
EDGE_PT = 1
LEADING = 1.25


class Surround:
    """Letters the corners of a drawing, and finds the largest disc that they leave free."""

    def __init__(self, drawing: Drawing, formatter: Formatter, size_pt: float) -> None:
        self._drawing, self._formatter, self._size_pt = drawing, formatter, size_pt
        self._boxes: list[Box] = []

    @property
    def centre(self) -> complex:
        return complex(self._drawing.width_pt, self._drawing.height_pt) / 2

    @property
    def radius_pt(self) -> float:
        """That of the horizon, which leaves room for the compass outside it."""
        compass_pt = TICK_PT + 1.45 * self._size_pt
        to_edge_pt = min(self.centre.real, self.centre.imag) - compass_pt
        to_corners_pt = min(_distance_pt(box, self.centre) for box in self._boxes)
        return min(to_edge_pt, to_corners_pt - TICK_PT - 2)

    def write_hours(self, chart: Table) -> None:
        """Write at the top left when the chart holds, under a warning if the sky is not dark."""
        formatter, drawing, size_pt = self._formatter, self._drawing, self._size_pt
        first_row = 0
        if chart["darkness"][0] != "dark":
            warning = formatter.cell(chart, "darkness", 0)
            y_pt = self._row_pt(0, EDGE_PT, self._width_pt(warning) * 1.1, at_top=True)
            drawing.write(
                EDGE_PT, y_pt, warning, "start", colour=RED, style="bold", size_pt=size_pt
            )
            first_row = 1
        dates, times = zip(*chart_hours(chart, formatter), strict=True)
        dates_pt = EDGE_PT + max(map(self._width_pt, dates))
        for row, (date, time) in enumerate(zip(dates, times, strict=True)):
            right_pt = dates_pt + 5 + self._width_pt(time) * 1.1
            y_pt = self._row_pt(first_row + row, EDGE_PT, right_pt, at_top=True)
            drawing.write(dates_pt, y_pt, date, "end", size_pt=size_pt)
            drawing.write(dates_pt + 4, y_pt, time, "start", style="bold", size_pt=size_pt)

    def write_magnitudes(self, faintest: float) -> None:
        """Draw at the bottom left a dot for each whole magnitude."""
        magnitudes = np.arange(int(faintest) + 1)
        x_pt = EDGE_PT + 4 + 1.5 * self._size_pt * magnitudes
        right_pt = x_pt[-1] + 4
        heading = self._formatter.translate(N_("Magnitudes"))
        self._write(EDGE_PT, self._row_pt(2, EDGE_PT, EDGE_PT + self._width_pt(heading)), heading)
        dots_pt, numbers_pt = (self._row_pt(row, EDGE_PT, right_pt) for row in (1, 0))
        for magnitude, at_pt in zip(magnitudes, x_pt, strict=True):
            diameter_pt = float(symbols.star_diameters_pt(self._drawing, magnitude))
            symbols.draw_dots(self._drawing, np.array([at_pt + 1j * dots_pt]), diameter_pt)
            self._drawing.write(
                at_pt, numbers_pt, str(magnitude), colour=GREY, size_pt=self._size_pt
            )

    def write_symbols(self, kinds: dict[str, str], *, has_skyline: bool) -> None:
        """Explain the symbols at the right. `kinds` names those of clusters and the like."""
        drawing = self._drawing
        for row, (kind, name) in enumerate(reversed(kinds.items())):
            symbols.draw_object(drawing, self._entry(row, name), kind)
        planet = self._entry(0, N_("Planet"), at_top=True)
        symbols.draw_planet(drawing, planet, symbols.PLANET_RADIUS_PT)
        ecliptic = np.array([self._entry(1, N_("Ecliptic"), at_top=True)])
        symbols.draw_lines(drawing, ecliptic - 4, ecliptic + 4, symbols.ECLIPTIC_PEN, Layer.MARKS)
        zenith = self._entry(2, N_("Zenith"), at_top=True)
        symbols.draw_zenith(drawing, zenith)
        if has_skyline:
            patch = self._entry(3, N_("Skyline"), at_top=True)
            corners = patch + np.array([4 + 3j, 4 - 3j, -4 - 3j, -4 + 3j])
            drawing.add(paths.polygons([(corners.real, corners.imag)]), fill=symbols.HIDDEN_SKY)

    def draw_compass(self, dome: Dome) -> None:
        """Draw the horizon with its ticks, and name the points that have room."""
        drawing = self._drawing
        drawing.add(dome.circle(dome.radius_pt), pen=Pen(INK, 0.8), layer=Layer.FRAME)
        azimuths_deg = np.arange(0, 360, TICK_STEP_DEG)
        feet = dome.at(0, azimuths_deg)
        tips = feet + TICK_PT * dome.bearing(azimuths_deg)
        symbols.draw_lines(drawing, feet, tips, Pen(INK, 0.5), Layer.FRAME)
        for azimuth_deg, name in zip(range(0, 360, 45), COMPASS, strict=True):
            text = self._formatter.translate(name)
            is_cardinal = azimuth_deg % 90 == 0
            gap_pt = TICK_PT + self._size_pt * (0.78 if is_cardinal else 1.05)
            at = complex(dome.at(0, azimuth_deg) + gap_pt * dome.bearing(azimuth_deg))
            if is_cardinal:
                drawing.write(at.real, at.imag, text, style="bold", size_pt=self._size_pt + 1.5)
            elif min(_distance_pt(box, at) for box in self._boxes) > 1.2 * self._size_pt:
                drawing.write(at.real, at.imag, text, colour=GREY, size_pt=self._size_pt)

    def _entry(self, row: int, name: str, *, at_top: bool = False) -> complex:
        """Write a symbol's name at the right edge, and return the point for the symbol."""
        text = self._formatter.translate(name)
        right_pt = self._drawing.width_pt - EDGE_PT
        left_pt = right_pt - SYMBOL_WIDTH_PT - self._width_pt(text)
        y_pt = self._row_pt(row, left_pt, right_pt, at_top=at_top)
        self._write(left_pt, y_pt, text)
        return complex(right_pt - 4.5, y_pt)

    def _row_pt(self, row: int, left_pt: float, right_pt: float, *, at_top: bool = False) -> float:
        """Reserve part of a line, counted from the bottom or the top, and return its middle."""
        half_pt = LEADING * self._size_pt / 2
        from_edge_pt = (2 * row + 1) * half_pt
        y_pt = self._drawing.height_pt - from_edge_pt if at_top else from_edge_pt
        self._boxes.append(Box(left_pt, y_pt - half_pt, right_pt, y_pt + half_pt))
        return y_pt

    def _write(self, x_pt: float, y_pt: float, text: str) -> None:
        self._drawing.write(x_pt, y_pt, text, "start", colour=GREY, size_pt=self._size_pt)

    def _width_pt(self, text: str) -> float:
        return self._drawing.text_width_pt(text, size_pt=self._size_pt)


def chart_hours(chart: Table, formatter: Formatter) -> Sequence[tuple[str, str]]:
    """Return the three dates and times for which a chart holds. Clocks that differ are named."""
    names = "first_time", "time", "last_time"
    moments = [formatter.local(chart[name][0], MINUTE) for name in names]
    has_change = len({moment.utcoffset() for moment in moments}) > 1
    return [
        (
            formatter.language.day_and_month(moment),
            f"{moment:%H:%M} {zone_name(moment)}" if has_change else f"{moment:%H:%M}",
        )
        for moment in moments
    ]


def _distance_pt(box: Box, point: complex) -> float:
    across_pt = max(box.left - point.real, 0, point.real - box.right)
    up_pt = max(box.bottom - point.imag, 0, point.imag - box.top)
    return abs(complex(across_pt, up_pt))
