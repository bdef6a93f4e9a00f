"""Where a body goes after its last observation: its next stations, and an ephemeris."""

from typing import NamedTuple

import numpy as np

from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.orbit.fit import Solution
from almanac.sky.first_orbits import Motion
from almanac.sky.search import Function, find_zeros, grid, rate
from almanac.vectors import Array, angles_deg, length, rotate, separation_deg

# Two stations of Mars may take 800 days to come; a body near the Earth's orbit may take years.
LONGEST_WAIT_D = 1500
SEARCH_STEP_D = 4
SHORTEST_EPHEMERIS_D, MOST_DATES = 150, 40


class Stations(NamedTuple):
    """The times at which a body's motion in longitude becomes "direct" or "retrograde"."""

    jd_tt: Array
    sigma_d: Array
    kind: Array
    longitude_deg: Array
    elongation_deg: Array


class Forecast(NamedTuple):
    """Apparent geocentric places of date, with the distances from the Earth and the Sun."""

    jd_tt: Array
    ra_deg: Array
    dec_deg: Array
    sigma_arcsec: Array
    distance_au: Array
    radius_au: Array
    elongation_deg: Array


def next_stations(earth: Earth, solution: Solution, after_jd: float) -> Stations:
    """Return the next two stations in apparent longitude, or as many as come in time."""

    def longitude_deg(jd: Array, state: Array = solution.fit.values) -> Array:
        seen = earth.apparent(Motion(solution.epoch_jd, state), jd)
        return angles_deg(rotate(earth.to_true_ecliptic(earth.frame(jd)), seen))[0]

    def daily_motion_deg(state: Array) -> Function:
        return rate(lambda jd: longitude_deg(jd, state), 0.1, angular=True)

    motion_deg_d = daily_motion_deg(solution.fit.values)
    stop_jd = min(after_jd + LONGEST_WAIT_D, earth.theory.span_jd[1] - 2)
    all_jd, turns_direct = find_zeros(motion_deg_d, grid(after_jd, stop_jd, SEARCH_STEP_D))
    jd = all_jd[:2]
    if not len(jd):
        return Stations(jd, jd, jd.astype(str), jd, jd)
    _, sigma_deg_d = solution.fit.derive(lambda state: daily_motion_deg(state)(jd))
    acceleration_deg_d2 = rate(motion_deg_d, 1)(jd)
    earth_au, _ = earth.state(jd)
    return Stations(
        jd,
        sigma_deg_d / abs(acceleration_deg_d2),
        np.where(turns_direct[:2], "direct", "retrograde"),
        longitude_deg(jd),
        separation_deg(earth.apparent(solution.motion, jd), -earth_au),
    )


def ephemeris(earth: Earth, solution: Solution, after_jd: float, stations: Stations) -> Forecast:
    """Return places at 0h TT, in steps of whole tens of days, until the stations are past."""
    span_d = max([after_jd + SHORTEST_EPHEMERIS_D, *stations.jd_tt]) - after_jd
    step_d = 10 * np.ceil(span_d / (MOST_DATES - 2) / 10)
    first_jd = np.floor(after_jd - 0.5) + 0.5
    jd = first_jd + np.arange(0, span_d + 2 * step_d, step_d)
    jd = jd[jd < earth.theory.span_jd[1]]
    earth_au, _ = earth.state(jd)
    seen = earth.apparent(solution.motion, jd)
    _, sigmas_rad = solution.fit.derive(
        lambda state: earth.apparent(Motion(solution.epoch_jd, state), jd).ravel()
    )
    place_au = solution.motion.after(jd - solution.epoch_jd)[:3]
    return Forecast(
        jd,
        *angles_deg(rotate(earth.to_true_equator(earth.frame(jd)), seen)),
        3600 * np.degrees(length(sigmas_rad.reshape(3, -1))),
        length(place_au - earth_au),
        length(place_au),
        separation_deg(seen, -earth_au),
    )
