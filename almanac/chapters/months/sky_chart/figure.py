"""A month's chart of the whole sky above the site."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from almanac.chapters.months.sky_chart import symbols
from almanac.chapters.months.sky_chart.dome import Dome
from almanac.chapters.months.sky_chart.key import Key, chart_hours
from almanac.chapters.months.sky_chart.labels import Lettering
from almanac.chapters.months.sky_chart.names import SkyNamer
from almanac.chapters.months.sky_chart.scene import Marks, Scene, faintest_magnitude, scene_of
from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.figures.axes import bare_axes, is_narrow
from almanac.publish.figures.boxes import outside_boxes, overlaps
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import palette, weight
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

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
        partial(draw_sky_chart, edition=edition, chart=chart, words=formatter),
        Heights(0.9, 1),
        ("data/sky-charts.csv", "data/sky-chart-planets.csv"),
        for_phones=True,
    )


def draw_sky_chart(figure: Figure, edition: Edition, chart: Table, words: Formatter) -> None:
    """Chart the sky for one row of `sky-charts`, with its hours and keys in the corners.

    The Axes holds a stereographic projection: the zenith is at (0, 0), and the horizon is the unit
    circle. The stars, lines, planets and objects come from the edition's other `sky-chart` tables.
    """
    skyline_deg = float(chart["skyline_deg"][0])
    narrow = is_narrow(figure)
    key = Key(figure, words)
    key.write_hours(chart)
    key.write_magnitudes(faintest_magnitude(is_narrow=narrow))
    kinds = dict(edition["sky-chart-objects"].column("kind").labels)
    key.write_symbols(kinds, has_skyline=skyline_deg > 0)

    ax = bare_axes(figure, key.horizon_box_pt(), (-1, 1), (-1, 1))
    dome = Dome(chart["latitude_deg"][0], chart["sidereal_time_deg"][0])
    _draw_sky(ax, dome, skyline_deg)
    key.draw_compass(ax, dome)

    scene = scene_of(edition, chart, dome, is_narrow=narrow)
    lettering = Lettering(ax)
    namer = SkyNamer(scene.scaled(lettering.radius_pt), words, lettering, narrow)
    namer.name_all()
    _draw_objects(ax, scene.objects, namer.named_objects)
    _draw_scene(ax, scene, lettering.boxes / lettering.radius_pt)
    if lettering.is_free(0j, symbols.ZENITH_ARM_PT):
        symbols.draw_zenith(ax, 0j)


def _draw_sky(ax: Axes, dome: Dome, skyline_deg: float) -> None:
    """Draw the horizon and tint the sky, more deeply where a skyline hides it."""
    tints = {0.0: symbols.HIDDEN_SKY_TINT} | {max(skyline_deg, 0): symbols.SKY_TINT}
    for altitude_deg, percent in tints.items():
        radius, colour = float(dome.reach(altitude_deg)), palette().night_tint(percent)
        ax.add_artist(Circle((0, 0), radius, color=colour, linewidth=0, clip_on=False))
    horizon = Circle((0, 0), 1, fill=False, color=palette().ink, linewidth=weight(0.8))
    ax.add_artist(horizon).set(zorder=4, clip_on=False)


def _draw_objects(ax: Axes, objects: Marks, rows: list[int]) -> None:
    """Draw the clusters, nebulae and galaxies of some rows: a symbol is no use without a name."""
    points, kinds = objects.points[rows], objects.rows["kind"][rows]
    for kind in np.unique(kinds):
        symbols.draw_objects(ax, points[kinds == kind], kind)


def _draw_scene(ax: Axes, scene: Scene, names: Array) -> None:
    """Draw the lines, stars and planets, but for what lies within the boxes of the `names`."""
    data_per_pt = 2 / ax.bbox.width
    starts, ends = outside_boxes(scene.figures.starts, scene.figures.ends, names, 0.5 * data_per_pt)
    colour = palette().night_tint(symbols.FIGURE_TINT)
    symbols.draw_segments(ax, starts, ends, color=colour, linewidth=weight(0.4))
    symbols.draw_ecliptic(ax, np.where(overlaps(scene.ecliptic, 0j, names), np.nan, scene.ecliptic))

    _, points, radii_pt = scene.planets
    for point, radius_pt in zip(points, radii_pt, strict=True):
        symbols.draw_planet(ax, point, radius_pt)
    # The stars come last, so that one in conjunction with a planet still shows.
    _, points, radii_pt = scene.stars
    for radius_pt in np.unique(radii_pt):
        alike = points[radii_pt == radius_pt]
        is_covered = overlaps(alike, 0.5 * radius_pt * data_per_pt * (1 + 1j), names)
        symbols.draw_stars(ax, alike[~is_covered], 2 * radius_pt)
