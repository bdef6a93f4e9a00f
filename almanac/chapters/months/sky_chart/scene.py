"""What lies above the horizon on one chart of the sky, and where on its `Dome` it falls."""

from typing import NamedTuple

import numpy as np

from almanac.chapters.months.sky_chart import symbols
from almanac.chapters.months.sky_chart.dome import Dome
from almanac.edition.model import Edition, Table, sort, take
from almanac.vectors import Array, direction

# A narrow chart leaves out a constellation's figure unless it has a star this bright.
FIGURE_MAGNITUDE = 3.8
NAKED_EYE_MAGNITUDE = 5
LOWEST_OBJECT_DEG = 4.8
ECLIPTIC_POINTS = 400


class Marks(NamedTuple):
    """Round marks, the most important first: their rows of a table, their points and sizes."""

    rows: Table
    points: Array
    radii_pt: Array


class Figures(NamedTuple):
    """Constellations' lines: their rows of a table, and their ends.

    `shares` gives, for each line, the share of its constellation's lines that show.
    """

    rows: Table
    starts: Array
    ends: Array
    shares: Array


class Scene(NamedTuple):
    """All that a chart may draw. The `objects` are clusters, nebulae and galaxies."""

    figures: Figures
    stars: Marks
    planets: Marks
    objects: Marks
    ecliptic: Array

    def scaled(self, radius_pt: float) -> "Scene":
        """Return it with its places in points from the zenith, for a horizon of this radius."""
        figures, marks = self.figures, (self.stars, self.planets, self.objects)
        starts, ends = radius_pt * figures.starts, radius_pt * figures.ends
        stars, planets, objects = (each._replace(points=radius_pt * each.points) for each in marks)
        figures = figures._replace(starts=starts, ends=ends)
        return Scene(figures, stars, planets, objects, radius_pt * self.ecliptic)


def faintest_magnitude(*, is_narrow: bool) -> float:
    """Return the magnitude to which a chart of this size shows the stars."""
    return 4.4 if is_narrow else 5.0


def scene_of(edition: Edition, chart: Table, dome: Dome, *, is_narrow: bool) -> Scene:
    """Return the scene for one row of `sky-charts`."""
    figures = _figures(edition, dome, is_narrow)
    ecliptic_pole = direction(270, 90 - chart["obliquity_deg"][0])
    return Scene(
        figures,
        _stars(edition["sky-chart-stars"], figures, dome, is_narrow),
        _planets(edition["sky-chart-planets"].where(month=chart["month"][0]), dome),
        _objects(edition["sky-chart-objects"], dome),
        dome.great_circle(ecliptic_pole, ECLIPTIC_POINTS),
    )


def is_corner(stars: Table, figures: Figures) -> Array:
    """Return which stars a line of a figure ends at."""
    return np.isin(stars["hip"], [figures.rows["start_hip"], figures.rows["end_hip"]])


def _figures(edition: Edition, dome: Dome, is_narrow: bool) -> Figures:
    lines, stars = edition["sky-chart-lines"], edition["sky-chart-stars"]
    if is_narrow:
        bright = stars["hip"][stars["magnitude"] <= FIGURE_MAGNITUDE]
        has_bright = np.isin(lines["start_hip"], bright) | np.isin(lines["end_hip"], bright)
        lines = lines.where(constellation=lines["constellation"][has_bright])
    shows, starts, ends = dome.clipped(_places(lines, "start_"), _places(lines, "end_"))
    _, owners, counts = np.unique(lines["constellation"], return_inverse=True, return_counts=True)
    shares = np.bincount(owners, shows) / counts
    return Figures(take(lines, shows), starts, ends, shares[owners[shows]])


def _stars(stars: Table, figures: Figures, dome: Dome, is_narrow: bool) -> Marks:
    stars = sort(stars, "magnitude")
    points = dome.project(_places(stars))
    is_wanted = (stars["magnitude"] <= faintest_magnitude(is_narrow=is_narrow)) | is_corner(
        stars, figures
    )
    shows = is_wanted & (abs(points) <= 1)
    radii_pt = symbols.star_diameters_pt(stars["magnitude"], is_narrow=is_narrow) / 2
    return Marks(take(stars, shows), points[shows], radii_pt[shows])


def _planets(planets: Table, dome: Dome) -> Marks:
    planets = sort(take(planets, planets["altitude_deg"] > 0), "magnitude")
    is_faint = planets["magnitude"] > NAKED_EYE_MAGNITUDE
    radii_pt = np.where(is_faint, symbols.FAINT_PLANET_RADIUS_PT, symbols.PLANET_RADIUS_PT)
    return Marks(planets, dome.at(planets["altitude_deg"], planets["azimuth_deg"]), radii_pt)


def _objects(objects: Table, dome: Dome) -> Marks:
    """Return those that are high enough to be worth a look."""
    points = dome.project(_places(objects))
    shows = abs(points) <= dome.reach(LOWEST_OBJECT_DEG)
    radii_pt = np.full(shows.sum(), symbols.OBJECT_RADIUS_PT + 0.4)
    return Marks(take(objects, shows), points[shows], radii_pt)


def _places(table: Table, prefix: str = "") -> Array:
    return direction(table[f"{prefix}ra_deg"], table[f"{prefix}dec_deg"])
