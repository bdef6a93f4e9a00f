"""Chooses the hour of each month's chart of the sky, and finds when else the chart holds."""

from datetime import date, datetime, time

import numpy as np

from almanac.chapters.common import columns
from almanac.chapters.common.civil import noons_jd, year_dates
from almanac.chapters.common.setup import site_of
from almanac.chapters.months.visibility import middle_dates
from almanac.settings import Settings
from almanac.sky.horizon import SUNRISE_DEG, TWILIGHTS_DEG, TopocentricBody
from almanac.sky.time import DAY_S, UNIX_EPOCH_JD
from almanac.sky.year import SIDEREAL_DEG_PER_D, Sky
from almanac.vectors import Array, wrap_deg

# The evening is reckoned in hours after mean noon, since a site may keep any clock.
EARLIEST_H, LATEST_H = 8, 13
# The altitude of the Sun that a chart waits for, and the one that will do on a short night.
DARK_DEG = (-15, TWILIGHTS_DEG["nautical"])


def chart_rows(sky: Sky, settings: Settings) -> dict[str, Array]:
    """Return the columns of `sky-charts`: for each month, its instants and the state of the sky."""
    site = site_of(settings)
    sun = TopocentricBody(sky, site, "sun")
    middles = middle_dates(settings.year)
    jd_tt = np.array([_chart_jd(sun, day, settings) for day in middles.tolist()])
    sun_altitude_deg = sun.centre_altitude_deg(jd_tt)
    limits_deg = TWILIGHTS_DEG["nautical"], TWILIGHTS_DEG["civil"], SUNRISE_DEG
    rows = {
        **columns.dated(middles),
        **columns.instants(sky, jd_tt),
        "sidereal_time_deg": (sky.sidereal_time_deg(jd_tt) + site.longitude_deg) % 360,
        "latitude_deg": np.array(site.latitude_deg),
        "skyline_deg": np.array(site.skyline_deg),
        "obliquity_deg": np.degrees(sky.frame(jd_tt).true_obliquity_rad),
        "sun_altitude_deg": sun_altitude_deg,
        "darkness": np.select(
            [sun_altitude_deg <= limit_deg for limit_deg in limits_deg],
            ["dark", "twilight", "bright"],
            "day",
        ),
    }
    dates = year_dates(settings)
    firsts = np.flatnonzero(np.diff(columns.dated(dates)["month"], prepend=0))
    for prefix, days in {"first_": dates[firsts], "last_": dates[np.roll(firsts, -1) - 1]}.items():
        instants = columns.instants(sky, _same_sky_jd(sky, jd_tt, days, settings))
        rows |= {prefix + name: values for name, values in instants.items()}
    return rows


def _chart_jd(sun: TopocentricBody, day: date, settings: Settings) -> float:
    """Return the first whole hour of a date's evening that is dark, or else its darkest hour."""
    unix_s = [datetime.combine(day, time(hour), settings.zone).timestamp() for hour in range(24)]
    jd_ut1 = np.array(unix_s) / DAY_S + UNIX_EPOCH_JD
    jd_tt = sun.sky.clock.tt(jd_ut1)
    altitude_deg = sun.centre_altitude_deg(jd_tt)
    # A Julian day begins at Greenwich mean noon. The rounding keeps 8 from being 7.9999999.
    after_noon_h = np.round(24 * ((jd_ut1 + settings.longitude / 360) % 1), 4)
    is_evening = (after_noon_h >= EARLIEST_H) & (after_noon_h <= LATEST_H)
    for dark_deg in DARK_DEG:
        hours = np.flatnonzero(is_evening & (altitude_deg <= dark_deg))
        if len(hours):
            return float(jd_tt[hours[np.argmin(after_noon_h[hours])]])
    return float(jd_tt[np.argmin(altitude_deg)])


def _same_sky_jd(sky: Sky, jd_tt: Array, dates: Array, settings: Settings) -> Array:
    """Return when, on each date, the stars stand as they do at the matching instant."""
    noon_jd = noons_jd(sky, dates, settings)
    turn_deg = wrap_deg(sky.sidereal_time_deg(jd_tt) - sky.sidereal_time_deg(noon_jd))
    return np.asarray(noon_jd + turn_deg / SIDEREAL_DEG_PER_D)
