"""A month's chart of the whole sky above the site."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.chapters.months.sky_chart import symbols
from almanac.chapters.months.sky_chart.dome import Dome
from almanac.chapters.months.sky_chart.key import Surround, chart_hours
from almanac.chapters.months.sky_chart.labels import Lettering
from almanac.chapters.months.sky_chart.names import SkyNamer
from almanac.chapters.months.sky_chart.scene import Scene, faintest_magnitude, scene_of
from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Drawing, Layer
from almanac.publish.figures.boxes import outside_boxes, overlaps
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

NARROW_TYPE_PT, TYPE_PT = 7, 8
# What it costs a name to cover the mark of the zenith, in points of line.
ZENITH_COST = 30

HOURS = N_("The sky on {date} at {time}; the stars stand the same at the other times given.")
ADVICE = N_(
    "Hold the chart with the direction that you face at the bottom: the rim is the horizon, and the"
    " middle is overhead."
)
WARNINGS = {
    "twilight": N_("The sky never gets fully dark at mid-month, so the fainter stars are lost."),
    "bright": N_("The sky never gets dark at mid-month, so hardly a star can be seen."),
    "day": N_("The Sun does not set at mid-month, so no star can be seen."),
}


def sky_charts(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the twelve charts."""
    for month in edition["sky-charts"]["month"].tolist():
        yield sky_chart(edition, formatter, month)


def sky_chart(edition: Edition, formatter: Formatter, month: int) -> PrintedFigure:
    """Return the chart of a month, counted from 1. It is square, with its hours and keys."""
    chart = edition["sky-charts"].where(month=month)
    _, (date, time), _ = chart_hours(chart, formatter)
    sentences = [HOURS, WARNINGS.get(chart["darkness"][0], ""), ADVICE]
    return PrintedFigure(
        f"sky-chart-{month:02}",
        formatter.translate(N_("The night sky: {month}"), month=formatter.cell(chart, "month", 0)),
        " ".join(formatter.translate(each, date=date, time=time) for each in sentences if each),
        partial(_draw, edition, chart, formatter),
        Heights(0.9, 1),
        ("data/sky-charts.csv", "data/sky-chart-planets.csv"),
        for_phones=True,
    )


def _draw(edition: Edition, chart: Table, formatter: Formatter, drawing: Drawing) -> None:
    size_pt = NARROW_TYPE_PT if drawing.is_narrow else TYPE_PT
    skyline_deg = float(chart["skyline_deg"][0])
    kinds = dict(edition["sky-chart-objects"].column("kind").labels)
    surround = Surround(drawing, formatter, size_pt)
    surround.write_hours(chart)
    surround.write_magnitudes(faintest_magnitude(drawing))
    surround.write_symbols(kinds, has_skyline=skyline_deg > 0)
    latitude_deg, sidereal_time_deg = chart["latitude_deg"][0], chart["sidereal_time_deg"][0]
    dome = Dome(surround.centre, surround.radius_pt, latitude_deg, sidereal_time_deg)
    surround.draw_compass(dome)
    _draw_ground(drawing, dome, skyline_deg)

    scene = scene_of(edition, chart, drawing, dome)
    lettering = Lettering(drawing, dome, size_pt)
    lettering.discourage(np.array([dome.centre]), ZENITH_COST)
    SkyNamer(scene, formatter, drawing, lettering).name_all()
    _draw_scene(drawing, scene, lettering.boxes)
    if lettering.is_free(dome.centre, symbols.ZENITH_ARM_PT):
        symbols.draw_zenith(drawing, dome.centre)


def _draw_ground(drawing: Drawing, dome: Dome, skyline_deg: float) -> None:
    """Tint the sky, and more deeply where a skyline hides it."""
    if skyline_deg > 0:
        drawing.add(dome.circle(dome.radius_pt), fill=symbols.HIDDEN_SKY, layer=Layer.BACKGROUND)
    open_sky = dome.circle(float(dome.reach_pt(max(skyline_deg, 0))))
    drawing.add(open_sky, fill=symbols.SKY, layer=Layer.BACKGROUND)


def _draw_scene(drawing: Drawing, scene: Scene, names: Array) -> None:
    """Draw the lines, stars and planets, but for what lies within the boxes of the `names`."""
    starts, ends = outside_boxes(scene.figures.starts, scene.figures.ends, names)
    symbols.draw_lines(drawing, starts, ends, symbols.FIGURE_PEN, Layer.DATA)
    is_covered = overlaps(scene.ecliptic, 0j, names)
    ecliptic = np.where(is_covered, np.nan, scene.ecliptic)
    drawing.add(paths.line(ecliptic.real, ecliptic.imag), pen=symbols.ECLIPTIC_PEN)

    for point, radius_pt in zip(scene.planets.points, scene.planets.radii_pt, strict=True):
        symbols.draw_planet(drawing, point, radius_pt)
    # The stars come last, so that one in conjunction with a planet still shows.
    _, points, radii_pt = scene.stars
    for radius_pt in np.unique(radii_pt):
        alike = points[radii_pt == radius_pt]
        is_covered = overlaps(alike, 0.5 * radius_pt * (1 + 1j), names)
        symbols.draw_dots(drawing, alike[~is_covered], 2 * radius_pt)
