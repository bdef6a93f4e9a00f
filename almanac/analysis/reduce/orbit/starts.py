"""First orbits through two or three places, and their growth into ellipses through all.

After Sousa Pinto (1873), §193–215.
"""

from collections.abc import Iterator

import numpy as np

from almanac.analysis.reduce.orbit.fit import Stage, improved_orbit, nightly_sample, spread_indexes
from almanac.analysis.reduce.places import Places
from almanac.sky import first_orbits, solar_elements
from almanac.sky.cossali import circular_radius_au
from almanac.vectors import Array, angles_deg, wrap_deg

CIRCLE, STATION, GAUSS = "Circle, two places", "Circle, a station", "Gauss, three places"
ELLIPSE = "Ellipse, three places"
MOST_PAIRS = 6
# A pair of places is best when far enough apart to show the motion, and no further.
PAIR_GAP_D = 10
# Over a longer time, a parabola does not follow the longitude round a station.
LONGEST_STATION_D = 150


def starting_orbits(sample: Places) -> Iterator[Stage]:
    """Yield circles through two places, Gauss's orbits through three, and stations' circles."""
    for pair in _close_pairs(sample):
        for motion in first_orbits.circular_orbits(sample.sightings.only(pair)):
            yield Stage(CIRCLE, sample.rows[pair], motion)
        three = _with_third(sample, pair)
        for motion in first_orbits.gauss_orbits(sample.sightings.only(three)):
            yield Stage(GAUSS, sample.rows[three], motion)
    yield from station_orbits(sample)


def station_orbits(places: Places) -> Iterator[Stage]:
    """Yield a circle wherever the longitude turns back. The elongation there gives its radius."""
    sample = nightly_sample(places)
    sightings = sample.sightings
    longitude_deg = np.unwrap(angles_deg(sightings.toward)[0], period=360)
    sun_deg = np.unwrap(angles_deg(-sightings.earth_au)[0], period=360)
    directions = np.sign(np.diff(longitude_deg))
    for before_turn in np.flatnonzero(np.diff(directions)):
        three = before_turn + np.arange(3)
        jd = sample.jd_tt[three]
        turn_jd, turn_deg = solar_elements.vertex(jd, longitude_deg[three])
        elongation_deg = abs(wrap_deg(turn_deg - np.interp(turn_jd, jd, sun_deg[three])))
        radius_au = circular_radius_au(float(elongation_deg))
        is_outer = radius_au > 1
        if np.ptp(jd) < LONGEST_STATION_D and is_outer == (elongation_deg > 90):
            side = 1 if is_outer else -1
            motion = first_orbits.circle(sightings.only(three[:2]), radius_au, (side, side))
            if np.isfinite(motion.state).all():
                yield Stage(STATION, sample.rows[three], motion)


def grow_orbit(sample: Places, start: Stage) -> list[Stage]:
    """Return a first orbit, its ellipse through three places, and that through all of them.

    The arc doubles at each step. The list is empty if a step fails.
    """
    chosen = np.flatnonzero(np.isin(sample.rows, start.rows))
    if len(chosen) == 2:
        chosen = _with_third(sample, chosen)
    away_d = abs(sample.jd_tt - sample.jd_tt[chosen].mean())
    stages = [start]
    while motion := improved_orbit(sample.only(chosen), stages[-1].motion):
        stages.append(Stage(ELLIPSE, sample.rows[chosen], motion))
        if len(chosen) == len(sample):
            return [*stages[:2], stages[-1]]
        nearest_other_d = np.delete(away_d, chosen).min()
        reach_d = max(2 * away_d[chosen].max(), nearest_other_d)
        chosen = np.flatnonzero(away_d <= reach_d)
    return []


def _close_pairs(sample: Places) -> list[Array]:
    """Return the indexes of a few pairs of places, spread along the arc, that suit a circle."""
    jd = sample.jd_tt
    partners = np.searchsorted(jd, jd + min(PAIR_GAP_D, sample.span_d / 3))
    firsts = np.flatnonzero(partners < len(jd))
    gaps_d = jd[partners[firsts]] - jd[firsts]
    short_gap_d = np.sort(gaps_d)[:MOST_PAIRS][-1]
    firsts = firsts[gaps_d <= 1.5 * short_gap_d]
    firsts = firsts[spread_indexes(len(firsts), MOST_PAIRS)]
    return [np.array([first, partners[first]]) for first in firsts]


def _with_third(sample: Places, pair: Array) -> Array:
    """Return a pair's indexes and that of the place which best prolongs it by its own length."""
    first_jd, last_jd = sample.jd_tt[pair]
    from_middle_d = abs(sample.jd_tt - (first_jd + last_jd) / 2)
    off_ideal_d = abs(from_middle_d - 1.5 * (last_jd - first_jd))
    off_ideal_d[pair] = np.inf
    return np.sort([*pair, off_ideal_d.argmin()])
