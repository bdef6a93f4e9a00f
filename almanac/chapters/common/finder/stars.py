"""Chooses the stars and the constellations' lines for finder charts."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from almanac.chapters.common.finder.field import MOST_STARS, field_around
from almanac.edition.model import Rows
from almanac.sky.catalogue import bright_stars, shipped
from almanac.sky.faint_stars import FAINTEST_MAGNITUDE, faint_stars
from almanac.vectors import Array, angles_deg, direction

# The right ascensions and declinations of J2000 along each body's track.
Paths = Mapping[str, tuple[Array, Array]]
# Stars are kept beyond the field, since a chart's shape varies a little with the paper.
SPARE = 1.25
# Every star is kept that lies within this share of the chart's width from the track.
LANE_SHARE = 0.06
# A chart wider than this is for the naked eye, and has no such lane.
WIDEST_LANED_DEG = 75


def stars_around(paths: Paths, jd_tt: float, brilliant: Collection[str] = ()) -> Iterator[Rows]:
    """Yield each chart's stars at a date: all beside the track, and the brighter ones elsewhere.

    The `brilliant` bodies need no faint stars beside them.
    """
    stars, bright = faint_stars(), bright_stars()
    names = dict(zip(bright.hip, bright.name, strict=True))
    places = stars.position(jd_tt)
    ra_deg, dec_deg = angles_deg(places)
    for body, path in paths.items():
        field = field_around(*path)
        # A cheap first cut, since the catalogue is long.
        ahead = direction(field.ra_deg, field.dec_deg) @ places
        near = np.flatnonzero(ahead > np.cos(np.radians(field.width_deg)))
        near = near[field.holds(ra_deg[near], dec_deg[near], SPARE)]
        limit = _uncrowded_limit(stars.magnitude[near][field.holds(ra_deg[near], dec_deg[near])])
        closeness = (places[:, near].T @ direction(*path)).max(axis=1)
        is_in_lane = closeness > np.cos(np.radians(LANE_SHARE * field.width_deg))
        is_in_lane &= field.width_deg < WIDEST_LANED_DEG and body not in brilliant
        rows = near[is_in_lane | (stars.magnitude[near] <= limit)]
        yield {
            "body": body,
            "hip": stars.hip[rows],
            "designation": stars.designation[rows],
            "proper_name": [names.get(hip, "") for hip in stars.hip[rows]],
            "magnitude": stars.magnitude[rows],
            "ra_j2000_deg": ra_deg[rows].round(4),
            "dec_j2000_deg": dec_deg[rows].round(4),
        }


def lines_around(paths: Paths) -> Iterator[Rows]:
    """Yield the constellations' lines that may cross each chart."""
    lines = shipped("chart-lines.csv")
    start, end = (
        (lines[f"ra{number}_deg"].astype(float), lines[f"dec{number}_deg"].astype(float))
        for number in (1, 2)
    )
    for body, path in paths.items():
        field = field_around(*path)
        rows = np.flatnonzero(field.holds(*start, enlarged=3) | field.holds(*end, enlarged=3))
        yield {
            "body": body,
            "line": rows + 1,
            "start_ra_j2000_deg": start[0][rows],
            "start_dec_j2000_deg": start[1][rows],
            "end_ra_j2000_deg": end[0][rows],
            "end_dec_j2000_deg": end[1][rows],
        }


def _uncrowded_limit(magnitudes: Array) -> float:
    """Return the faintest whole or half magnitude to which a field is not crowded."""
    limits = np.arange(FAINTEST_MAGNITUDE, 0, -0.5)
    return float(next(limit for limit in limits if (magnitudes <= limit).sum() <= MOST_STARS))
