"""Draws a body's track on a finder chart, with its ticks, its dates and its opposition."""

import numpy as np

from almanac.chapters.common.finder.field import Field
from almanac.chapters.common.finder.lettering import Lettering
from almanac.edition.model import Table
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import Chart
from almanac.publish.drawing.drawing import Drawing, Layer
from almanac.publish.drawing.scales import day_number
from almanac.publish.drawing.style import RED, Pen
from almanac.publish.figures import shapes
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

TRACK_PEN = Pen(RED, 1)
TICK_PEN = Pen(RED, 0.7)
LEADER_PEN = Pen(RED, 0.35)
# How far the ticks for the 1st, and for the 11th and 21st, reach on either side of the track.
MONTH_TICK_PT, DAY_TICK_PT = 3.4, 2.1
# A track on which ten days are shorter than this has ticks for the months alone.
LEAST_TEN_DAYS_PT = 9
RING_PT = 3.2
# The gaps that are tried between a tick and its date, and the turns away from square to the track.
GAPS_PT = (5, 9, 14, 20, 27)
TURNS_DEG = (0, 25, -25, 50, -50)
UNIX_EPOCH_JD = 2_440_587.5


def opposition_time(track: Table) -> np.datetime64 | None:
    """Return the instant of the year's opposition in UT1, or None if there is none."""
    jd_ut1 = track["opposition_jd_ut1"][0]
    return None if np.isnan(jd_ut1) else np.datetime64(int((jd_ut1 - UNIX_EPOCH_JD) * 86_400), "s")


def draw_ring(drawing: Drawing, point_pt: complex) -> None:
    """Draw the mark of an opposition."""
    ring = paths.curves([point_pt + RING_PT * shapes.CIRCLE])
    drawing.add(ring, pen=TICK_PEN, layer=Layer.MARKS)


class DrawnTrack:
    """A track on a chart. Points are complex numbers, in the drawing's own points."""

    def __init__(self, chart: Chart, field: Field, track: Table, lettering: Lettering) -> None:
        self._drawing = chart.drawing
        self._lettering = lettering
        self._track = track
        x_pt, y_pt = chart.points(*field.project(track["ra_j2000_deg"], track["dec_j2000_deg"]))
        self._points = x_pt + 1j * y_pt
        self._days = day_number(track["date"])
        # The track is broken where the body is lost in twilight.
        resumes = np.flatnonzero(np.diff(self._days) > 1) + 1
        stretches = np.split(np.arange(len(track)), resumes)
        self._stretches = [rows for rows in stretches if len(rows) > 1]
        self._steps = np.zeros(len(track), complex)
        for rows in self._stretches:
            self._steps[rows] = np.gradient(self._points[rows])

    def draw(self) -> None:
        """Draw the line, the ticks across it, and a ring at the opposition."""
        for rows in self._stretches:
            self._line(self._points[rows], TRACK_PEN)
        self._ticks(self._rows_on(1), MONTH_TICK_PT)
        if 10 * np.median(abs(self._steps)) > LEAST_TEN_DAYS_PT:
            self._ticks(self._rows_on(11, 21), DAY_TICK_PT)
        opposition = opposition_time(self._track)
        if opposition is not None:
            point = np.interp(day_number(np.array([opposition])), self._days, self._points)
            draw_ring(self._drawing, point[0])
            self._lettering.avoid_dots(point, RING_PT + 0.5)

    def write_dates(self, formatter: Formatter) -> None:
        """Date the first of each month."""
        rows = self._rows_on(1)
        # Those at the stations are the most hemmed in, and choose first.
        slowest_first = rows[np.argsort(abs(self._steps[rows]), kind="stable")]
        for row in slowest_first:
            self._write_date(row, formatter)

    def _rows_on(self, *days_of_month: int) -> Array:
        is_marked = [day.day in days_of_month for day in self._track["date"].tolist()]
        return np.flatnonzero(np.array(is_marked) & (self._steps != 0))

    def _line(self, points: Array, pen: Pen) -> None:
        self._drawing.add(paths.line(points.real, points.imag), pen=pen)
        self._lettering.avoid_line(points)

    def _ticks(self, rows: Array, reach_pt: float) -> None:
        across = 1j * self._steps[rows] / abs(self._steps[rows])
        ends = self._points[rows] + reach_pt * np.array([across, -across])
        self._drawing.add(paths.segments(ends.real, ends.imag), pen=TICK_PEN)
        self._lettering.avoid_dots(self._points[rows], reach_pt)

    def _write_date(self, row: int, formatter: Formatter) -> None:
        point, day = self._points[row], self._track["date"][row].item()
        text = formatter.language.day_and_month(day)
        if day.year != formatter.year:
            text += f" {day.year}"
        sides_deg = self._open_side_deg(row) + np.array(TURNS_DEG)
        box = self._lettering.write(
            point, text, sides_deg.tolist(), GAPS_PT, colour=RED, style="bold"
        )
        assert box
        nearest = complex(*np.clip((point.real, point.imag), box[:2], box[2:]))
        self._line(np.array([point, nearest]), LEADER_PEN)

    def _open_side_deg(self, row: int) -> float:
        """Return the direction square to the track on whose side less of the track lies nearby."""
        across = 1j * self._steps[row] / abs(self._steps[row])
        offsets = self._points - self._points[row]
        aside_pt = (offsets / across).real
        crowding = np.sum(aside_pt / (abs(offsets) ** 2 + 25))
        return float(np.degrees(np.angle(-across if crowding > 0 else across)))
