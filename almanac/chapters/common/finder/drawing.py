"""Draws a finder chart: the grid, the stars and their names, the track, and the key."""

import numpy as np

from almanac.chapters.common.finder.field import MOST_STARS, SHAPE, Field, field_around
from almanac.chapters.common.finder.lettering import Lettering
from almanac.chapters.common.finder.track import RING_PT, DrawnTrack, draw_ring, opposition_time
from almanac.edition import format as f
from almanac.edition.model import Table, take
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import SCALE_PT, Chart, scale_width_pt
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.labels import AROUND_DEG
from almanac.publish.drawing.scales import Scale
from almanac.publish.drawing.style import GRID_PEN, INK, Pen, night_tint
from almanac.publish.figures.printed import Heights
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, wrap_deg

KEY_PT = 12
HEIGHTS = Heights(SHAPE - 0.11, SHAPE + 0.1, plus_pt=SCALE_PT + KEY_PT - 10)
FIGURE_PEN = Pen(night_tint(45), 0.5)
# The round intervals of the grid.
RA_STEPS_DEG = (1.25, 2.5, 5, 7.5, 15, 30, 60)
DEC_STEPS_DEG = (1, 2, 5, 10, 20, 30)
LEAST_GRID_PT = 36
# The dot of a chart's commonest stars, how dots grow with brightness, and the least and greatest.
DOT_PT, GROWTH_PER_MAGNITUDE, DOT_RANGE_PT = 1.15, 1.36, (0.6, 8)
# A star that is no larger than this may give way to text.
FAINT_DOT_PT = 1.7
MOST_NAMES = 12


def draw_finder(
    track: Table, stars: Table, lines: Table, formatter: Formatter, drawing: Drawing
) -> None:
    """Fill a drawing with one body's chart."""
    field = field_around(track["ra_j2000_deg"], track["dec_j2000_deg"])
    chart = _chart(drawing, field)
    _draw_grid(chart, field, formatter)
    lettering = Lettering(drawing, chart.box)
    _draw_lines(chart, field, lines, lettering)

    stars = take(stars, np.argsort(stars["magnitude"], kind="stable"))
    x, y = field.project(stars["ra_j2000_deg"], stars["dec_j2000_deg"])
    inside = chart.contains(x, y)
    stars, (x_pt, y_pt) = take(stars, inside), chart.points(x[inside], y[inside])
    points_pt, diameters_pt = x_pt + 1j * y_pt, _diameter_pt(stars["magnitude"], stars)
    for size_pt in np.unique(diameters_pt):
        alike_pt = points_pt[diameters_pt == size_pt]
        lettering.avoid_dots(alike_pt, size_pt / 2, faint=size_pt <= FAINT_DOT_PT)

    drawn = DrawnTrack(chart, field, track, lettering)
    drawn.draw()
    drawn.write_dates(formatter)
    _name_stars(lettering, stars, points_pt, diameters_pt, formatter)
    # Where no clean place was found, a faint star gives way to the text.
    shown = ~lettering.covers(points_pt) | (diameters_pt > FAINT_DOT_PT)
    _draw_dots(drawing, points_pt[shown], diameters_pt[shown])
    _draw_key(chart, stars, track, formatter)


def _chart(drawing: Drawing, field: Field) -> Chart:
    """Return a chart with one scale across and up, on which east is to the left."""
    left_pt = scale_width_pt(drawing, [(0, "+00°")])
    box = Box(left_pt, SCALE_PT + KEY_PT, drawing.width_pt - 1, drawing.height_pt - 4)
    # A chart that has been squeezed onto its page takes in more sky, to leave room for the track.
    squeeze = np.clip(0.9 * SHAPE * box.width / box.height, 1, 1.2)
    half_deg = float(squeeze * field.width_deg / 2)
    rise_deg = half_deg * box.height / box.width
    return Chart(drawing, box, (half_deg, -half_deg), (-rise_deg, rise_deg))


def _draw_grid(chart: Chart, field: Field, formatter: Formatter) -> None:
    """Draw meridians and parallels, and number them where they meet the foot and the left side."""
    x, y = np.linspace(chart.x[1], chart.x[0], 25), np.linspace(*chart.y, 25)
    ra_deg, dec_deg = field.place_at(x[None], y[:, None])
    ra_deg = field.ra_deg + wrap_deg(ra_deg - field.ra_deg)
    along_foot_deg, up_side_deg = ra_deg[0], dec_deg[:, -1]
    meridians_deg = _round_values(ra_deg, RA_STEPS_DEG, np.ptp(along_foot_deg), chart.box.width)
    parallels_deg = _round_values(dec_deg, DEC_STEPS_DEG, np.ptp(up_side_deg), chart.box.height)
    for ra in meridians_deg:
        meridian = field.project(ra, np.linspace(dec_deg.min(), dec_deg.max(), 12))
        chart.curve(*meridian, GRID_PEN, Layer.GRID)
    for dec in parallels_deg:
        parallel = field.project(np.linspace(ra_deg.min(), ra_deg.max(), 24), dec)
        chart.curve(*parallel, GRID_PEN, Layer.GRID)
    hours = _crossings(meridians_deg, along_foot_deg, x, f.hours(0, "h m"), formatter)
    degrees = _crossings(parallels_deg, up_side_deg, y, f.decimal(0, "°", signed=True), formatter)
    chart.frame(hours, degrees, grid=False)


def _draw_lines(chart: Chart, field: Field, lines: Table, lettering: Lettering) -> None:
    """Draw the constellations' figures."""
    start = field.project(lines["start_ra_j2000_deg"], lines["start_dec_j2000_deg"])
    end = field.project(lines["end_ra_j2000_deg"], lines["end_dec_j2000_deg"])
    x, y = np.array([start[0], end[0]]), np.array([start[1], end[1]])
    chart.segments(x, y, FIGURE_PEN)
    x_pt, y_pt = chart.points(x, y)
    for ends_pt in (x_pt + 1j * y_pt).T[chart.contains(x, y).any(axis=0)]:
        lettering.avoid_line(ends_pt, faint=True)


def _round_values(
    values_deg: Array, steps_deg: tuple[float, ...], edge_deg: float, edge_pt: float
) -> Array:
    """Return the multiples, within a range, of the least step that leaves room between lines."""
    # No step is over two and a half times the last, so even a short edge is crossed twice.
    least_deg = edge_deg * min(LEAST_GRID_PT / edge_pt, 0.2)
    step = next((each for each in steps_deg if each >= least_deg), steps_deg[-1])
    return step * np.arange(np.ceil(values_deg.min() / step), values_deg.max() / step)


def _crossings(
    values_deg: Array, on_edge_deg: Array, edge: Array, printed: f.Format, formatter: Formatter
) -> Scale:
    """Return where along an edge a rising coordinate has each of some values, with its label."""
    places = np.interp(values_deg, on_edge_deg, edge, left=np.nan, right=np.nan)
    return [
        (place, formatter.quantity(value, printed))
        for place, value in zip(places, values_deg, strict=True)
        if not np.isnan(place)
    ]


def _diameter_pt(magnitude: Array, stars: Table) -> Array:
    """Return the sizes of dots, by half magnitudes, for a chart with these stars.

    They run from bright to faint. The more stars it has, the smaller they all are.
    """
    plainest = np.rint(2 * stars["magnitude"][:MOST_STARS][-1]) / 2
    brighter = plainest - np.rint(2 * magnitude) / 2
    return np.asarray(np.clip(DOT_PT * GROWTH_PER_MAGNITUDE**brighter, *DOT_RANGE_PT))


def _draw_dots(drawing: Drawing, points_pt: Array, diameters_pt: Array) -> None:
    for diameter_pt in np.unique(diameters_pt).tolist():
        # Very short strokes with round ends: one small path serves for any number of dots.
        ends = points_pt[diameters_pt == diameter_pt] + np.array([[0], [0.02]])
        pen = Pen(INK, round(diameter_pt, 2), round_ends=True)
        drawing.add(paths.segments(ends.real, ends.imag), pen=pen, layer=Layer.MARKS)


def _name_stars(
    lettering: Lettering, stars: Table, points_pt: Array, diameters_pt: Array, formatter: Formatter
) -> None:
    """Name the brightest stars that have room beside them."""
    is_nameable = (stars["designation"] != "") & (diameters_pt > FAINT_DOT_PT)
    for row in np.flatnonzero(is_nameable)[:MOST_NAMES]:
        column = "proper_name" if stars["proper_name"][row] else "designation"
        text = formatter.cell(stars, column, row)
        # The corner of the square that is kept clear round a dot lies this far out.
        gap_pt = 0.72 * diameters_pt[row]
        lettering.write(points_pt[row], text, AROUND_DEG, [gap_pt], optional=True)


def _draw_key(chart: Chart, stars: Table, track: Table, formatter: Formatter) -> None:
    """Draw a dot for each whole magnitude under the chart, and say what the ring means."""
    drawing, y_pt = chart.drawing, KEY_PT / 2 - 1
    title = formatter.translate(N_("Magnitude"))
    drawing.write(chart.box.left, y_pt, title, "start")
    brightest, faintest = np.rint(stars["magnitude"][[0, -1]])
    magnitudes = np.arange(max(brightest, 1), faintest + 1)
    diameters_pt = _diameter_pt(magnitudes, stars)
    x_pt = chart.box.left + drawing.text_width_pt(title) + 9 + 18 * np.arange(len(magnitudes))
    _draw_dots(drawing, x_pt + 1j * y_pt, diameters_pt)
    for magnitude, at_pt in zip(magnitudes, x_pt + diameters_pt / 2 + 2, strict=True):
        drawing.write(at_pt, y_pt, formatter.number(magnitude), "start")
    if opposition_time(track) is not None:
        text = formatter.translate(N_("Opposition"))
        drawing.write(chart.box.right, y_pt, text, "end")
        ring_x_pt = chart.box.right - drawing.text_width_pt(text) - RING_PT - 3
        draw_ring(drawing, complex(ring_x_pt, y_pt))
