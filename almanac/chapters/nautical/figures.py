"""Star charts for navigators: the two polar caps and the belt between them."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.chapters.common.star_figures import (
    EQUATORIAL,
    Projection,
    box_within_scales,
    chart_axes,
    draw_stars,
    finish_labels,
    name_constellations,
    plot_grid,
)
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.figures import shapes
from almanac.publish.figures.axes import in_view, is_narrow, number_ticks, thinned
from almanac.publish.figures.labels import Labels
from almanac.publish.figures.patches import fill_curves
from almanac.publish.figures.printed import NARROW_PT, Heights, PrintedFigure
from almanac.publish.figures.style import palette
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, wrap_deg

FAINTEST_MAGNITUDE = 4.2
FAINTEST_MAGNITUDE_IF_NARROW = 3.7
# How far a chart reaches at least: from its pole, or from the equator.
CAP_DEG = 57
BELT_DEG = 42
BELT_DEG_IF_NARROW = 35
# How much of the sky beyond its ends a strip of the equator repeats.
OVERLAP_DEG = 8
# The titles, by the sign of the pole and by the first sidereal hour angle (SHA).
CAPS = {1: N_("Star chart: the northern sky"), -1: N_("Star chart: the southern sky")}
BELTS = {
    0: N_("Star chart: the equator, SHA 0° to 180°"),
    180: N_("Star chart: the equator, SHA 180° to 360°"),
}


class ChartedSky(NamedTuple):
    """What the charts show: stars, the constellations' lines, and the stars that are named."""

    stars: Table
    lines: Table
    navigational: Table


def charts(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the four charts, with the navigational stars where they are at mid-year."""
    places = edition["nautical-stars"]
    sky = ChartedSky(
        edition["chart-stars"],
        edition["chart-lines"],
        places.where(date=places["date"][len(places) // 2]),
    )
    caption = formatter.translate(
        N_("The navigational stars are named and numbered. Scales show SHA and declination.")
    )
    for pole, title in CAPS.items():
        yield PrintedFigure(
            "chart-north" if pole > 0 else "chart-south",
            formatter.translate(title),
            caption,
            partial(draw_cap, pole=pole, sky=sky, words=formatter),
            Heights(0.3, 0.38, plus_pt=135, if_narrow=Heights(0.9, 1)),
        )
    for start_deg, title in BELTS.items():
        yield PrintedFigure(
            f"chart-equator-{start_deg}",
            formatter.translate(title),
            caption,
            partial(draw_belt, start_deg=start_deg, sky=sky, words=formatter),
            Heights(0.47, 0.6, plus_pt=20, if_narrow=Heights(1.15, 1.3, plus_pt=20)),
        )


def draw_cap(figure: Figure, pole: int, sky: ChartedSky, words: Formatter) -> None:
    """Chart the sky round the north pole (+1) or the south pole (−1), as it is seen from below.

    The Axes is in degrees from the pole, on the azimuthal equidistant projection.
    """

    def project(ra_deg: Array, dec_deg: Array) -> tuple[Array, Array]:
        from_pole_deg = 90 - pole * dec_deg
        ra_rad = np.radians(ra_deg)
        return pole * from_pole_deg * np.cos(ra_rad), -from_pole_deg * np.sin(ra_rad)

    box_pt = Bbox.from_extents(1, 1, figure.bbox.width - 1, figure.bbox.height - 3)
    half_width_deg = CAP_DEG * box_pt.width / box_pt.height
    ax = chart_axes(figure, box_pt, (-half_width_deg, half_width_deg))
    parallels = [radius_deg * shapes.CIRCLE for radius_deg in (90, 60, 30)]
    width_pt = rcParams["grid.linewidth"]
    fill_curves(ax, parallels, edgecolor=palette().faint, linewidth=width_pt, zorder=0.5)
    spokes_deg = np.arange(0, 360, 30.0)
    plot_grid(ax, *project(spokes_deg, pole * np.array([[80], [-30]])))
    # The far cap of the sky would be smeared round the edge.
    near_lines = take(sky.lines, pole * sky.lines["start_dec_deg"] > -25)
    labels = _draw_sky(ax, project, sky._replace(lines=near_lines))
    for sha_deg in spokes_deg:
        x, y = project(-sha_deg, np.array(pole * 38))
        labels.add(x, y, f"{sha_deg:.0f}°", optional=True, color=palette().grey)
    for dec_deg in pole * np.array([30, 60]):
        x, y = project(np.array(-15), dec_deg)
        labels.add(x, y, words.number(dec_deg, signed=True) + "°", optional=True, color="C1")
    name_constellations(labels, project, near_lines, EQUATORIAL)
    finish_labels(labels)


def draw_belt(figure: Figure, start_deg: int, sky: ChartedSky, words: Formatter) -> None:
    """Chart 180° of the equator from an SHA. A narrow figure has two strips, one above the other.

    Each Axes is in degrees of SHA and declination.
    """
    count = 2 if is_narrow(figure) else 1
    length_deg, height_pt = 180 // count, figure.bbox.height / count
    for index in range(count):
        cell_pt = Bbox.from_bounds(0, (count - 1 - index) * height_pt, figure.bbox.width, height_pt)
        first_deg = start_deg + index * length_deg
        _draw_strip(figure, cell_pt, (first_deg, first_deg + length_deg), sky, words)


def _draw_strip(
    figure: Figure, cell_pt: Bbox, ends_deg: tuple[int, int], sky: ChartedSky, words: Formatter
) -> None:
    """Draw the equator between two values of SHA, which grows to the right: east is to the left."""
    first_deg, last_deg = ends_deg
    middle_deg = (first_deg + last_deg) / 2

    def project(ra_deg: Array, dec_deg: Array) -> tuple[Array, Array]:
        return middle_deg + wrap_deg(-ra_deg - middle_deg), dec_deg

    box_pt = box_within_scales(cell_pt, "−40°")
    half_height_deg = BELT_DEG_IF_NARROW if is_narrow(figure) else BELT_DEG
    # A low strip shows more of the equator, so that the constellations keep their shapes.
    half_width_deg = max(
        last_deg - middle_deg + OVERLAP_DEG, half_height_deg * box_pt.width / box_pt.height
    )
    ax = chart_axes(figure, box_pt, (middle_deg - half_width_deg, middle_deg + half_width_deg))
    ticks_deg = [sha for sha in range(-180, 541, 30) if abs(sha - middle_deg) < half_width_deg]
    texts = [f"{sha if sha == 360 else sha % 360}°" for sha in ticks_deg]
    ax.set_xticks(ticks_deg, thinned(ax, ticks_deg, texts))
    ax.xaxis.grid(True)
    number_ticks(ax.yaxis, words, 7, "°")
    labels = _draw_sky(ax, project, sky)
    name_constellations(labels, project, sky.lines, EQUATORIAL)
    finish_labels(labels)


def _draw_sky(ax: Axes, project: Projection, sky: ChartedSky) -> Labels:
    """Draw the stars, name and number the navigational ones, and return the chart's labels."""
    narrow = ax.figure.bbox.width < NARROW_PT
    faintest = FAINTEST_MAGNITUDE_IF_NARROW if narrow else FAINTEST_MAGNITUDE
    stars = take(sky.stars, sky.stars["magnitude"] <= faintest)
    draw_stars(ax, project, stars, sky.lines, EQUATORIAL)
    labels = Labels(ax)
    named = sky.navigational
    x, y = project(-named["sha_deg"], named["dec_deg"])
    for row in np.flatnonzero(in_view(ax, x, y)):
        text = markup.literal(named["name"][row])
        if named["number"][row]:
            text += f" {named['number'][row]}"
        labels.add(x[row], y[row], text, leader=True, color="C0")
    return labels
