"""The site's day and night through the year: its climate, its nights and its sundial."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time, noons_jd, year_dates
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky import climates
from almanac.sky.horizon import TWILIGHTS_DEG, TopocentricBody
from almanac.sky.search import find_zeros
from almanac.sky.time import DAY_S, julian_date
from almanac.vectors import Array

_ARC, _HOURS = f.parts("° ′"), f.parts("h m")
_DAY = N_("From sunrise to sunset.")
_LIMITS = N_("The parallels that bound it.")
_WHEN = N_("When the Sun has that declination.")
SITE_COLUMNS = (
    Column("longest_day_h", N_("Longest day"), "h", _HOURS, _DAY),
    Column("shortest_day_h", N_("Shortest day"), "h", _HOURS, _DAY),
    Column(
        "climate",
        N_("Climate, of the old geographers’ 30"),
        "",
        f.INTEGER,
        N_(
            "The old geographers’ belt of latitude. In each of the first 24 the longest day gains"
            " half an hour, and in each of the last 6 a month; refraction is left out."
        ),
    ),
    Column("climate_from_deg", N_("Latitude at which it begins"), "deg", _ARC, _LIMITS),
    Column("climate_to_deg", N_("Latitude at which it ends"), "deg", _ARC, _LIMITS),
    Column(
        "twilight_min",
        N_("Shortest twilight"),
        "min",
        f.parts("h m s", scale=1 / 60),
        N_("The least time in which the Sun’s centre can sink from the true horizon to 18° below."),
    ),
    Column(
        "twilight_dec_deg",
        N_("The Sun’s declination then"),
        "deg",
        f.parts("° ′ ″", signed=True),
        N_("Its sine is −tan 9° times that of the latitude."),
    ),
    Column("twilight_first_date", N_("First reached on"), "", f.DATE, _WHEN),
    Column("twilight_second_date", N_("Reached again on"), "", f.DATE, _WHEN),
)
SITE = Table(
    "site",
    N_("The climate and the shortest twilight"),
    ("date",),
    (c.DATE, c.LATITUDE.but(definition=N_("The site’s geodetic latitude.")), *SITE_COLUMNS),
)

_LIMIT = N_(
    "Hours by the clock from the midnight that ends the date, between which the Sun is below the"
    " horizon or that twilight’s limit. They are equal if it never is."
)
_NIGHT_GROUPS = {
    "sun": N_("Sun"),
    "civil": N_("Civil"),
    "nautical": N_("Naut."),
    "astronomical": N_("Astr."),
}
NIGHTS = Table(
    "nights",
    N_("The nights"),
    ("date",),
    (
        c.DATE,
        *(
            Column(f"{name}_{end}_h", heading, "h", f.decimal(2, "h", signed=True), _LIMIT, group)
            for name, group in _NIGHT_GROUPS.items()
            for end, heading in (("start", N_("Begins")), ("end", N_("Ends")))
        ),
    ),
)
SUNDIAL_COLUMNS = c.month_columns(
    Column(
        "",
        "",
        "s",
        f.parts("m s", signed=True, scale=1 / 60),
        N_("Clock time less the time by a sundial at the site, at its noon."),
    )
)
SUNDIAL = Table(
    "sundial",
    N_("From sundial to clock"),
    ("day",),
    SUNDIAL_COLUMNS,
    (
        View(
            N_("From sundial to clock"),
            N_("{site} · Times in {zone} · Clock minus sundial"),
            c.names(SUNDIAL_COLUMNS),
            (
                N_(
                    "Add the value, with its sign, to the sundial’s reading. It allows for the"
                    " equation of time, the longitude and any summer time."
                ),
                N_(
                    "The table “Equation of time for sundials” has the opposite sign, and is"
                    " subtracted."
                ),
            ),
        ),
    ),
)


def tables(sun: TopocentricBody, settings: Settings) -> Iterator[Table]:
    """Yield the site's climate, its nights and its sundial's corrections."""
    dates = year_dates(settings)
    site = fill(SITE, _site(sun, dates, settings))
    # Near the poles there is no shortest twilight.
    known = tuple(column for column in SITE_COLUMNS if not np.isnan(site[column.name][0]))
    breaks = ("climate", "twilight_min")
    view = View(SITE.title, N_("{site} · {horizon}"), c.names(known), turned=True, breaks=breaks)
    yield replace(site, views=(view,))
    yield fill(NIGHTS, _nights(sun, dates, settings))
    noon_h = _clock_h(sun, _transits_jd(sun, dates, settings), dates, settings) % 24
    ahead_s = (noon_h - 12) * 3600
    yield fill(SUNDIAL, c.month_grid(dates, ahead_s, "s"))


def daily_values(sun: TopocentricBody, dates: Array, settings: Settings) -> dict[str, Array]:
    """Return each date's length of day, its gain on the day before, and the Sun's noon altitude."""
    noons = _transits_jd(sun, dates, settings)
    upper = sun.transits[0]
    noons_before = upper[np.searchsorted(upper, noons) - 1]
    lengths_h = _day_length_h(sun, noons)
    change_s = 3600 * (lengths_h - _day_length_h(sun, noons_before))
    return {
        "day_length_h": lengths_h,
        # Rounded, so that a polar day gains nothing at all.
        "day_length_change_s": change_s.round(3) + 0.0,
        "sun_noon_altitude_deg": sun.centre_altitude_deg(noons),
    }


def _day_length_h(sun: TopocentricBody, transits_jd: Array) -> Array:
    """Return how long the Sun is up in the 24 hours about each transit."""
    return 24 * sun.time_above_d(sun.horizon_deg, transits_jd - 0.5, transits_jd + 0.5)


def _transits_jd(sun: TopocentricBody, dates: Array, settings: Settings) -> Array:
    """Return the Sun's transit nearest to the local mean noon that the zone puts on each date."""
    noons = noons_jd(sun.sky, dates, settings)
    local_mean_jd = sun.site.longitude_deg / 360 + sun.sky.clock.ut1(noons)
    to_mean_noon_d = (0.5 - local_mean_jd) % 1 - 0.5
    upper = sun.transits[0]
    return np.asarray(upper[np.searchsorted(upper, noons + to_mean_noon_d - 0.5)])


def _clock_h(sun: TopocentricBody, jd_tt: Array, dates: Array, settings: Settings) -> Array:
    """Return the hours by the clock from the start of each date."""
    offset_d = civil_time(sun.sky, jd_tt, settings).offset_s / DAY_S
    return np.asarray(24 * (sun.sky.clock.ut1(jd_tt) + offset_d - julian_date(dates)))


def _nights(sun: TopocentricBody, dates: Array, settings: Settings) -> Rows:
    noons = _transits_jd(sun, dates, settings)
    midnights = noons + 0.5
    noon_h = _clock_h(sun, noons, dates, settings)
    # A night is no longer because the zone skips or repeats a date in it.
    midnight_h = noon_h + (_clock_h(sun, midnights, dates, settings) - noon_h) % 24 - 24
    rows = {"date": dates}
    for name, altitude_deg in {"sun": sun.horizon_deg, **TWILIGHTS_DEG}.items():
        before_d = sun.time_above_d(altitude_deg, midnights - 0.5, midnights)
        after_d = sun.time_above_d(altitude_deg, midnights, midnights + 0.5)
        rows[f"{name}_start_h"] = midnight_h - 12 + 24 * before_d
        rows[f"{name}_end_h"] = midnight_h + 12 - 24 * after_d
    return rows


def _site(sun: TopocentricBody, dates: Array, settings: Settings) -> Rows:
    sky = sun.sky
    latitude_deg = float(sun.site.latitude_deg)
    lengths_h = _day_length_h(sun, _transits_jd(sun, dates, settings))
    limits_deg = climates.climate_limits_deg(np.degrees(sky.days.mean_obliquity_rad[0]))
    climate = int(np.searchsorted(limits_deg, abs(latitude_deg)).clip(1, 30))
    twilight = climates.shortest_twilight(latitude_deg)
    jd = find_zeros(lambda jd: sky.track("sun").dec_deg(jd) - twilight.dec_deg, sky.grid(10)).jd
    first = second = np.datetime64("NaT", "D")
    if len(jd):
        first, second = civil_time(sky, jd, settings).date
    return {
        "date": dates[0],
        "latitude_deg": latitude_deg,
        "longest_day_h": lengths_h.max(),
        "shortest_day_h": lengths_h.min(),
        "climate": climate,
        "climate_from_deg": limits_deg[climate - 1],
        "climate_to_deg": limits_deg[climate],
        "twilight_min": twilight.duration_min,
        "twilight_dec_deg": twilight.dec_deg,
        "twilight_first_date": first,
        "twilight_second_date": second,
    }
