"""Stations of the planets, and the retrograde arcs between them."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from skyfield.constants import C_AUDAY

from almanac.sky import cossali
from almanac.sky.bodies import PLANETS
from almanac.sky.sampling import BODY_STEP_D
from almanac.sky.search import Zeros, find_multiples, find_zeros, find_zeros_in_rows, grid
from almanac.sky.splines import spline_through
from almanac.sky.theory import Frame, frame_of, precession_deg_d
from almanac.sky.year import LEAST_MARGIN_D, Sky
from almanac.vectors import Array, angles_deg, rotate

# Mercury, the quickest to turn, is retrograde for 19 days or more.
STEP_D = 4
# A power of two, so that adding it to a Julian date rounds nothing.
RATE_STEP_D = 1 / 128
COORDINATES = ("longitude", "ra")
# The diary, the stations, the arcs and the paths all ask. What was found goes when its sky does.
_FOUND: WeakKeyDictionary[Sky, dict[tuple[str, str], Zeros]] = WeakKeyDictionary()


class Arc(NamedTuple):
    """From the station where a planet turns back to the next. An end out of reach is NaN."""

    start_jd: float
    stop_jd: float


def stations(sky: Sky, body: str, coordinate: str) -> Zeros:
    """Stations in `longitude` or `ra`, in the year and a little beyond. `rising` is direct."""
    formula = coordinate == "longitude" and sky.theory.daily_motion_deg(body)
    if formula:
        # The theory's own stations are those of its formula, and not of its places.
        return find_zeros(formula, sky.grid(STEP_D))
    return _stations_of_places(sky, body, coordinate)


def _stations_of_places(sky: Sky, body: str, coordinate: str) -> Zeros:
    found = _FOUND.setdefault(sky, {})
    if (body, coordinate) not in found:
        found |= _search(sky, PLANETS if body in PLANETS else (body,))
    return found[body, coordinate]


def _search(sky: Sky, bodies: Sequence[str]) -> dict[tuple[str, str], Zeros]:
    """Find the stations of several bodies in both coordinates, for little more than one costs."""
    days = grid(sky.start_jd - LEAST_MARGIN_D, sky.stop_jd + LEAST_MARGIN_D, BODY_STEP_D)
    rough = frame_of(sky.theory, days, sky.theory.nutation_rad(days, rough=True))
    motions = spline_through(days, np.unwrap(_angles_rad(sky, bodies, rough))).derivative()
    dates = np.tile(sky.grid(STEP_D), (len(COORDINATES) * len(bodies), 1))
    rows, (jd, rising) = find_zeros_in_rows(motions.in_rows, dates)
    # One of Newton's steps, with the whole of nutation, takes out what error is left.
    around = sky.theory.frame(np.append(jd - RATE_STEP_D, jd + RATE_STEP_D))
    angles_rad = _angles_rad(sky, bodies, around)[np.tile(rows, 2), np.arange(2 * len(jd))]
    change_rad = np.diff(np.unwrap(angles_rad.reshape(2, -1), axis=0), axis=0)[0]
    jd = jd - change_rad / (2 * RATE_STEP_D) / motions.derivative().in_rows(jd, rows)
    return {
        (body, coordinate): Zeros(jd[rows == row], rising[rows == row])
        for row, (coordinate, body) in enumerate(product(COORDINATES, bodies))
    }


def _angles_rad(sky: Sky, bodies: Sequence[str], frame: Frame) -> Array:
    """Return a row for each body's longitude, and then one for each body's right ascension."""
    mean = np.stack([sky.mean_track(body).vector(frame.jd_tt) for body in bodies], axis=1)
    equatorial = rotate(frame.nutation, mean)
    x, y, _ = np.concatenate([rotate(frame.to_ecliptic, equatorial), equatorial], axis=1)
    return np.asarray(np.arctan2(y, x))


def three_ways(sky: Sky, body: str) -> tuple[Zeros, Array, Array]:
    """The year's exact stations in longitude, and the same by circles and by ellipses."""
    formula = sky.theory.daily_motion_deg(body)
    found = _stations_of_places(sky, body, "longitude")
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


def _stations_with_ends(sky: Sky, body: str) -> Zeros:
    """Return the stations in longitude, with those of any arc that crosses either New Year."""
    motion, wide = sky.daily_motion_deg(body), sky.wide_grid(STEP_D)
    found = stations(sky, body, "longitude")
    if not len(found.jd):
        return find_zeros(motion, wide)
    parts = [found]
    if found.rising[0]:
        parts.insert(0, find_zeros(motion, wide[wide < found.jd[0] - 1]))
    if not found.rising[-1]:
        parts.append(find_zeros(motion, wide[wide > found.jd[-1] + 1]))
    return Zeros(*map(np.concatenate, zip(*parts, strict=True)))


def retrograde_arcs(sky: Sky, body: str) -> list[Arc]:
    """The arcs in longitude that lie in the year, wholly or in part."""
    found = _stations_with_ends(sky, body)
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
