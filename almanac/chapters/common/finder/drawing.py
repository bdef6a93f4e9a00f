"""Draws a finder chart: the grid, the stars and their names, the track, and the key."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox

from almanac.chapters.common.finder.field import MOST_STARS, SHAPE, Field, field_around
from almanac.chapters.common.finder.lettering import Lettering
from almanac.chapters.common.finder.track import RING_PT, DrawnTrack, draw_ring, opposition_time
from almanac.chapters.common.star_figures import (
    LINES_ZORDER,
    box_within_scales,
    chart_axes,
    clear_behind,
    plot_grid,
    plot_lines,
    to_complex_points,
)
from almanac.edition import format as formats
from almanac.edition.model import Table, take
from almanac.i18n import N_
from almanac.publish.figures import shapes
from almanac.publish.figures.axes import in_view, thinned
from almanac.publish.figures.labels import dots, write
from almanac.publish.figures.placer import AROUND_DEG
from almanac.publish.figures.printed import Heights
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.publish.figures.text import text_width_pt
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, wrap_deg

HEIGHTS = Heights(SHAPE - 0.11, SHAPE + 0.1, plus_pt=17)
# The round intervals of the grid.
RA_STEPS_DEG = (1.25, 2.5, 5, 7.5, 15, 30, 60)
DEC_STEPS_DEG = (1, 2, 5, 10, 20, 30)
LEAST_GRID_PT = 36
# The dot of a chart's commonest stars, how dots grow with brightness, and the least and greatest.
DOT_PT, GROWTH_PER_MAGNITUDE, DOT_RANGE_PT = 1.15, 1.36, (0.6, 8)
# A star that is no larger than this may give way to text.
FAINT_DOT_PT = 1.7
MOST_NAMES = 12


def draw_finder(figure: Figure, track: Table, stars: Table, lines: Table, words: Formatter) -> None:
    """Chart one body's track among the stars and the constellations' lines, with a key below.

    The Axes is in degrees east and north of its middle, on the stereographic projection.
    """
    field = field_around(track["ra_j2000_deg"], track["dec_j2000_deg"])
    ax = _finder_axes(figure, field)
    _draw_grid(ax, field, words)
    lettering = Lettering(ax)
    _draw_lines(ax, field, lines, lettering)

    stars = take(stars, np.argsort(stars["magnitude"], kind="stable"))
    x, y = field.project(stars["ra_j2000_deg"], stars["dec_j2000_deg"])
    inside = in_view(ax, x, y)
    stars, x, y = take(stars, inside), x[inside], y[inside]
    points_pt, diameters_pt = to_complex_points(ax, x, y), _diameter_pt(stars["magnitude"], stars)
    for size_pt in np.unique(diameters_pt):
        alike_pt = points_pt[diameters_pt == size_pt]
        lettering.avoid_dots(alike_pt, size_pt / 2, faint=size_pt <= FAINT_DOT_PT)

    drawn = DrawnTrack(ax, field, track, lettering)
    drawn.draw()
    drawn.write_dates(words)
    _name_stars(lettering, stars, points_pt, diameters_pt, words)
    clear_behind(ax, lettering.boxes_pt)
    # Where no clean place was found, a faint star gives way to the text.
    shown = ~lettering.covers(points_pt) | (diameters_pt > FAINT_DOT_PT)
    for size_pt in np.unique(diameters_pt):
        alike = shown & (diameters_pt == size_pt)
        dots(ax, x[alike], y[alike], size_pt)
    _draw_key(figure, ax, stars, track, words)


def _finder_axes(figure: Figure, field: Field) -> Axes:
    """Return an Axes of equal aspect on which east is to the left, with room for the key below."""
    key_pt = type_pt() + 4.5
    box_pt = box_within_scales(Bbox.from_extents(0, key_pt, *figure.bbox.size), "+00°")
    # A chart that has been squeezed onto its page takes in more sky, to leave room for the track.
    squeeze = np.clip(0.9 * SHAPE * box_pt.width / box_pt.height, 1, 1.2)
    half_deg = float(squeeze * field.width_deg / 2)
    return chart_axes(figure, box_pt, (half_deg, -half_deg))


def _draw_grid(ax: Axes, field: Field, words: Formatter) -> None:
    """Draw meridians and parallels, and number them where they meet the foot and the left side."""
    x, y = np.linspace(*ax.get_xbound(), 25), np.linspace(*ax.get_ybound(), 25)
    ra_deg, dec_deg = field.place_at(x[None], y[:, None])
    ra_deg = field.ra_deg + wrap_deg(ra_deg - field.ra_deg)
    along_foot_deg, up_side_deg = ra_deg[0], dec_deg[:, -1]
    meridians_deg = _round_values(ra_deg, RA_STEPS_DEG, np.ptp(along_foot_deg), ax.bbox.width)
    parallels_deg = _round_values(dec_deg, DEC_STEPS_DEG, np.ptp(up_side_deg), ax.bbox.height)
    northward_deg = np.linspace(dec_deg.min(), dec_deg.max(), 12)[:, None]
    eastward_deg = np.linspace(ra_deg.min(), ra_deg.max(), 24)[:, None]
    plot_grid(ax, *field.project(*np.broadcast_arrays(meridians_deg, northward_deg)))
    plot_grid(ax, *field.project(*np.broadcast_arrays(eastward_deg, parallels_deg)))

    hours, degrees = formats.hours(0, "h m"), formats.decimal(0, "°", signed=True)
    ax.tick_params(length=3)
    ticks, texts = _crossings(meridians_deg, along_foot_deg, x, hours, words)
    ax.set_xticks(ticks, thinned(ax, ticks, texts))
    ax.set_yticks(*_crossings(parallels_deg, up_side_deg, y, degrees, words))


def _draw_lines(ax: Axes, field: Field, lines: Table, lettering: Lettering) -> None:
    """Draw the constellations' figures."""
    start = field.project(lines["start_ra_j2000_deg"], lines["start_dec_j2000_deg"])
    end = field.project(lines["end_ra_j2000_deg"], lines["end_dec_j2000_deg"])
    x, y = np.array([start[0], end[0]]), np.array([start[1], end[1]])
    plot_lines(ax, x, y, color=palette().night_tint(45), linewidth=weight(0.5), zorder=LINES_ZORDER)
    for ends_pt in to_complex_points(ax, x, y).T[in_view(ax, x, y).any(axis=0)]:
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
    values_deg: Array, on_edge_deg: Array, edge: Array, printed: formats.Format, words: Formatter
) -> tuple[Array, list[str]]:
    """Return where along an edge a coordinate has each of some values, and their labels.

    Near a pole the coordinate may rise and then fall, or jump by a whole turn.
    """
    beyond_deg = on_edge_deg[:, None] - values_deg
    is_smooth = abs(np.diff(on_edge_deg))[:, None] < 180
    step, met = np.nonzero(is_smooth & ((beyond_deg[:-1] < 0) != (beyond_deg[1:] < 0)))
    share = beyond_deg[step, met] / -np.diff(on_edge_deg)[step]
    places = edge[step] + share * np.diff(edge)[step]
    return places, [words.quantity(value, printed) for value in values_deg[met]]


def _diameter_pt(magnitude: Array, stars: Table) -> Array:
    """Return the sizes of dots, by half magnitudes, for a chart with these stars.

    They run from bright to faint. The more stars it has, the smaller they all are.
    """
    plainest = np.rint(2 * stars["magnitude"][:MOST_STARS][-1]) / 2
    brighter = plainest - np.rint(2 * magnitude) / 2
    return np.asarray(np.clip(DOT_PT * GROWTH_PER_MAGNITUDE**brighter, *DOT_RANGE_PT))


def _name_stars(
    lettering: Lettering, stars: Table, points_pt: Array, diameters_pt: Array, words: Formatter
) -> None:
    """Name the brightest stars that have room beside them."""
    is_nameable = (stars["designation"] != "") & (diameters_pt > FAINT_DOT_PT)
    for row in np.flatnonzero(is_nameable)[:MOST_NAMES]:
        column = "proper_name" if stars["proper_name"][row] else "designation"
        text = words.cell(stars, column, row)
        # The corner of the square that is kept clear round a dot lies this far out.
        gap_pt = 0.72 * diameters_pt[row]
        lettering.write(points_pt[row], text, AROUND_DEG, [gap_pt], optional=True)


def _draw_key(figure: Figure, ax: Axes, stars: Table, track: Table, words: Formatter) -> None:
    """Draw a dot for each whole magnitude under the chart, and say what the ring means."""
    in_points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
    y_pt = type_pt() / 2 + 1
    title = words.translate(N_("Magnitude"))
    write(ax, ax.bbox.x0, y_pt, title, xycoords=in_points, ha="left")
    x_pt = ax.bbox.x0 + text_width_pt(title) + 9
    brightest, faintest = np.rint(stars["magnitude"][[0, -1]])
    magnitudes = np.arange(max(brightest, 1), faintest + 1)
    for magnitude, size_pt in zip(magnitudes, _diameter_pt(magnitudes, stars), strict=True):
        dots(ax, x_pt, y_pt, size_pt)
        ax.lines[-1].set(transform=in_points, clip_on=False)
        text = words.number(magnitude)
        write(ax, x_pt + size_pt / 2 + 2, y_pt, text, xycoords=in_points, ha="left")
        x_pt += type_pt() + 10
    if opposition_time(track) is not None:
        text = words.translate(N_("Opposition"))
        write(ax, ax.bbox.x1, y_pt, text, xycoords=in_points, ha="right")
        centre_pt = complex(ax.bbox.x1 - text_width_pt(text) - RING_PT - 3, y_pt)
        draw_ring(ax, centre_pt + RING_PT * shapes.CIRCLE, transform=in_points, clip_on=False)
