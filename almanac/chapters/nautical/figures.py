"""Star charts for navigators: the two polar caps and the belt between them."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from almanac.chapters.common.star_figures import (
    EQUATORIAL,
    Projection,
    draw_stars,
    name_constellations,
)
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.drawing.chart import (
    SCALE_PT,
    Chart,
    scale_width_pt,
)
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.scales import (
    number_scale,
)
from almanac.publish.drawing.style import (
    BLUE,
    GREY,
    GRID_PEN,
    RED,
)
from almanac.publish.figures.printed import Heights, PrintedFigure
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
            partial(_draw_cap, pole, sky, formatter),
            Heights(0.3, 0.38, plus_pt=135, if_narrow=Heights(0.9, 1)),
        )
    for start_deg, title in BELTS.items():
        yield PrintedFigure(
            f"chart-equator-{start_deg}",
            formatter.translate(title),
            caption,
            partial(_draw_belt, start_deg, sky, formatter),
            Heights(0.47, 0.6, plus_pt=20, if_narrow=Heights(1.15, 1.3, plus_pt=20)),
        )


def _draw_cap(pole: int, sky: ChartedSky, formatter: Formatter, drawing: Drawing) -> None:
    """Draw the sky round the north pole (+1) or the south pole (−1), as it is seen from below."""

    def project(ra_deg: Array, dec_deg: Array) -> tuple[Array, Array]:
        from_pole_deg = 90 - pole * dec_deg
        ra_rad = np.radians(ra_deg)
        return pole * from_pole_deg * np.cos(ra_rad), -from_pole_deg * np.sin(ra_rad)

    box = Box(1, 1, drawing.width_pt - 1, drawing.height_pt - 3)
    half_width_deg = CAP_DEG * box.width / box.height
    chart = Chart(drawing, box, (-half_width_deg, half_width_deg), (-CAP_DEG, CAP_DEG))
    chart.frame()
    for dec_deg in pole * np.array([0, 30, 60]):
        chart.curve(*project(np.arange(0, 361, 3.0), dec_deg), GRID_PEN, Layer.GRID)
    spokes_deg = np.arange(0, 360, 30.0)
    chart.segments(*project(spokes_deg, pole * np.array([[80], [-30]])), GRID_PEN)
    # The far cap of the sky would be smeared round the edge.
    near_lines = take(sky.lines, pole * sky.lines["start_dec_deg"] > -25)
    _draw_sky(chart, project, sky._replace(lines=near_lines))
    for sha_deg in spokes_deg:
        x, y = project(-sha_deg, np.array(pole * 38))
        chart.label(x, y, f"{sha_deg:.0f}°", optional=True, colour=GREY)
    for dec_deg in pole * np.array([30, 60]):
        x, y = project(np.array(-15), dec_deg)
        text = formatter.number(dec_deg, signed=True) + "°"
        chart.label(x, y, text, optional=True, colour=BLUE)
    name_constellations(chart, project, near_lines, EQUATORIAL)


def _draw_belt(start_deg: int, sky: ChartedSky, formatter: Formatter, drawing: Drawing) -> None:
    """Draw half of the equator: on a narrow drawing, as two quarters one above the other."""
    count = 2 if drawing.is_narrow else 1
    length_deg, height_pt = 180 // count, drawing.height_pt / count
    left_pt = scale_width_pt(drawing, [(-40, "−40°")])
    for index in range(count):
        top_pt = drawing.height_pt - index * height_pt
        box = Box(left_pt, top_pt - height_pt + SCALE_PT, drawing.width_pt - 1, top_pt - 5)
        first_deg = start_deg + index * length_deg
        _draw_strip(drawing, box, (first_deg, first_deg + length_deg), sky, formatter)


def _draw_strip(
    drawing: Drawing, box: Box, ends_deg: tuple[int, int], sky: ChartedSky, formatter: Formatter
) -> None:
    """Draw the equator between two values of SHA, which grows to the right: east is to the left."""
    first_deg, last_deg = ends_deg
    middle_deg = (first_deg + last_deg) / 2

    def project(ra_deg: Array, dec_deg: Array) -> tuple[Array, Array]:
        return middle_deg + wrap_deg(-ra_deg - middle_deg), dec_deg

    half_width_deg = last_deg - middle_deg + OVERLAP_DEG
    least_deg = BELT_DEG_IF_NARROW if drawing.is_narrow else BELT_DEG
    half_height_deg = max(least_deg, half_width_deg * box.height / box.width)
    if drawing.is_narrow:
        # A low strip shows more of the equator, so that the constellations keep their shapes.
        half_width_deg = half_height_deg * box.width / box.height
    sha_span = middle_deg - half_width_deg, middle_deg + half_width_deg
    dec_span = -half_height_deg, half_height_deg
    chart = Chart(drawing, box, sha_span, dec_span)
    shown_deg = [sha for sha in range(-180, 541, 30) if sha_span[0] < sha < sha_span[1]]
    sha_scale = [(sha, f"{sha if sha == 360 else sha % 360}°") for sha in shown_deg]
    chart.frame(sha_scale, number_scale(formatter, dec_span, 7, "°"))
    _draw_sky(chart, project, sky)
    name_constellations(chart, project, sky.lines, EQUATORIAL)


def _draw_sky(chart: Chart, project: Projection, sky: ChartedSky) -> None:
    """Draw the stars, and give the navigational ones their names and numbers."""
    faintest = FAINTEST_MAGNITUDE_IF_NARROW if chart.drawing.is_narrow else FAINTEST_MAGNITUDE
    stars = take(sky.stars, sky.stars["magnitude"] <= faintest)
    draw_stars(chart, project, stars, sky.lines, EQUATORIAL)
    named = sky.navigational
    x, y = project(-named["sha_deg"], named["dec_deg"])
    for row in np.flatnonzero(chart.contains(x, y)):
        text = markup.literal(named["name"][row])
        if named["number"][row]:
            text += f" {named['number'][row]}"
        chart.label(x[row], y[row], text, leader=True, colour=RED)
