"""Meridian passages and the equation of time."""

import numpy as np

from almanac.sky.search import find_multiples
from almanac.sky.year import Sky
from almanac.vectors import Array, wrap_deg

SECONDS_PER_DEG = 240


def ephemeris_transit_h(sky: Sky, body: str, jd_tt: Array) -> Array:
    """The hour (TT) of the first upper transit of the ephemeris meridian on each date, if any."""

    def hour_angle_deg(jd: Array) -> Array:
        return np.asarray(sky.sidereal_time_deg(jd, jd) - sky.track(body).ra_deg(jd))

    jd, angle_deg = find_multiples(hour_angle_deg, sky.grid(0.25), 180)
    transits = jd[angle_deg == 0]
    midnight = np.floor(jd_tt - 0.5) + 0.5
    hours = 24 * (transits[np.searchsorted(transits, midnight)] - midnight)
    return np.where(hours < 24, hours, np.nan)


def equation_of_time_s(sky: Sky, jd_tt: Array) -> Array:
    """Apparent minus mean solar time."""
    jd_ut1 = sky.clock.ut1(jd_tt)
    hour_angle_deg = sky.sidereal_time_deg(jd_tt, jd_ut1) - sky.track("sun").ra_deg(jd_tt)
    return SECONDS_PER_DEG * wrap_deg(hour_angle_deg - 360 * (jd_ut1 % 1))
