"""Stations of the planets, and the retrograde arcs between them."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from skyfield.constants import C_AUDAY

from almanac.sky import cossali
from almanac.sky.search import Zeros, find_multiples, find_zeros, rate
from almanac.sky.theory import precession_deg_d
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg

# Mercury, the quickest to turn, is retrograde for 19 days or more.
STEP_D = 4
# The diary, the stations, the arcs and the paths all ask. What was found goes when its sky does.
_FOUND: WeakKeyDictionary[Sky, dict[tuple[str, str], Zeros]] = WeakKeyDictionary()


class Arc(NamedTuple):
    """From the station where a planet turns back to the next. An end out of reach is NaN."""

    start_jd: float
    stop_jd: float


def stations(sky: Sky, body: str, coordinate: str) -> Zeros:
    """Stations in `longitude` or `ra`, in and around the year; `rising` ones turn direct."""
    found = _FOUND.setdefault(sky, {})
    if (body, coordinate) not in found:
        in_ra = rate(sky.track(body).ra_deg, angular=True)
        motion = in_ra if coordinate == "ra" else sky.daily_motion_deg(body)
        found[body, coordinate] = find_zeros(motion, sky.wide_grid(STEP_D))
    return found[body, coordinate]


def three_ways(sky: Sky, body: str) -> tuple[Zeros, Array, Array]:
    """The year's exact stations in longitude, and the same by circles and by ellipses."""
    formula = sky.theory.daily_motion_deg(body)
    if formula:
        # The theory's own stations are those of its formula, and not of its places.
        found = find_zeros(sky.track(body).motion_deg, sky.wide_grid(STEP_D))
    else:
        found = stations(sky, body, "longitude")
    exact = Zeros(*(values[sky.in_year(found.jd)] for values in found))
    planet, earth = (sky.theory.orbit(name, sky.middle_jd) for name in (body, "earth"))
    dates = np.arange(sky.start_jd - 120, sky.stop_jd + 120, STEP_D)

    def lead_deg(jd: Array) -> Array:
        return np.asarray(angles_deg(planet.position(jd))[0] - angles_deg(earth.position(jd))[0])

    # By circles, the stations lie equally far on each side of the day when the Earth is passed.
    aligned_jd, angle_deg = find_multiples(lead_deg, dates, 180)
    half_d = np.where(exact.rising, 0.5, -0.5) * cossali.circular(planet.a_au).duration_d
    circular_jd = _nearest(aligned_jd[angle_deg == 0], exact.jd - half_d) + half_d
    precession = precession_deg_d(sky.theory, sky.middle_jd)
    motion = formula or cossali.seen_motion_deg(planet, earth, 1 / C_AUDAY, precession)
    return exact, circular_jd, _nearest(find_zeros(motion, dates).jd, exact.jd)


def _nearest(candidates: Array, jd: Array) -> Array:
    return np.array([candidates[abs(candidates - each).argmin()] for each in jd])


def retrograde_arcs(sky: Sky, body: str) -> list[Arc]:
    """The arcs in longitude that lie in the year, wholly or in part."""
    found = stations(sky, body, "longitude")
    starts, stops = list(found.jd[~found.rising]), list(found.jd[found.rising])
    if len(found.jd) and found.rising[0]:
        starts.insert(0, np.nan)
    stops += [np.nan] * (len(starts) - len(stops))
    opens_ut1, closes_ut1 = sky.bounds_ut1
    return [
        Arc(start, stop)
        for start, stop in zip(starts, stops, strict=True)
        if not (sky.clock.ut1(stop) < opens_ut1 or sky.clock.ut1(start) >= closes_ut1)
    ]
