"""Twilights, sunrise, sunset, moonrise and moonset at the customary latitudes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.day_lines import SIGNS, signs_without_event
from almanac.chapters.nautical.daily import DAYS, on_daily_pages
from almanac.edition import format as f
from almanac.edition.model import Column, Table, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.horizon import HORIZON_DEG, SUNRISE_DEG, TWILIGHTS_DEG
from almanac.sky.parallels import Parallels
from almanac.sky.time import calendar_date
from almanac.sky.year import Sky
from almanac.vectors import Array

LATITUDES_DEG = np.array(
    [*range(72, 49, -2), 45, 40, 35, *range(30, -31, -10), -35, -40, -45, *range(-50, -61, -2)]
)
_CLOCK = np.array([f"{minute // 60:02}:{minute % 60:02}" for minute in range(1440)], object)
_WHEN = N_(
    "UT1 on the meridian of Greenwich, or two times if it happens twice; or else above, below,"
    " twilight (all night) or none."
)
HEADINGS = {
    "nautical_dawn": N_("Naut."),
    "civil_dawn": N_("Civil"),
    "sunrise": N_("Sunrise"),
    "sunset": N_("Sunset"),
    "civil_dusk": N_("Civil"),
    "nautical_dusk": N_("Naut."),
    "moonrise": N_("Moonrise"),
    "moonset": N_("Moonset"),
}
GROUPS = {
    **dict.fromkeys(("nautical_dawn", "civil_dawn"), N_("Morning")),
    **dict.fromkeys(("civil_dusk", "nautical_dusk"), N_("Evening")),
}
RISINGS = Table(
    "nautical-risings",
    N_("Twilights, risings and settings by latitude"),
    ("latitude_deg", "date"),
    (
        c.DATE,
        Column("latitude_deg", N_("Lat."), "deg", f.INTEGER, N_("North is positive.")),
        *(
            Column(name, heading, "", f.TIME_OF_DAY, _WHEN, GROUPS.get(name, ""), labels=SIGNS)
            for name, heading in HEADINGS.items()
        ),
    ),
    (on_daily_pages(" ".join(HEADINGS)),),
)


class Crossings(NamedTuple):
    """The passages of one altitude, by latitude and then in time.

    `day` and `row` number each one's date and latitude. The last two are by date and latitude.
    """

    day: Array
    row: Array
    minute: Array
    rising: Array
    is_crossed: Array
    above_at_noon: Array


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the table, by date and then by latitude."""
    # The last page looks a day ahead, as every page does.
    midnights = sky.start_jd + np.arange(DAYS + 1)
    sun = Parallels(sky, LATITUDES_DEG, "sun")
    moon = Parallels(sky, LATITUDES_DEG, "moon")
    horizon = _crossings(sun, SUNRISE_DEG, midnights)
    sun_is_down = horizon.is_crossed | ~horizon.above_at_noon
    cells = {}
    cells["sunrise"], cells["sunset"] = _cells(horizon)
    cells["moonrise"], cells["moonset"] = _cells(_crossings(moon, HORIZON_DEG, midnights))
    for name in ("civil", "nautical"):
        twilight = _crossings(sun, TWILIGHTS_DEG[name], midnights)
        cells[f"{name}_dawn"], cells[f"{name}_dusk"] = _cells(twilight, sun_is_down)
    latitudes_deg, dates = np.meshgrid(LATITUDES_DEG, calendar_date(midnights))
    rows = cells | {"date": dates, "latitude_deg": latitudes_deg}
    yield fill(RISINGS, {name: values.ravel() for name, values in rows.items()})


def _crossings(parallels: Parallels, altitude_deg: float, midnights: Array) -> Crossings:
    """Return the passages of an altitude on these dates, rounded to the minute of UT1."""
    clock = parallels.sky.clock
    row, (jd_tt, rising) = parallels.crossings(altitude_deg)
    minutes = np.rint((clock.ut1(jd_tt) - midnights[0]) * 1440).astype(int)
    day, minute = np.divmod(minutes, 1440)
    kept = (day >= 0) & (day < len(midnights))
    rows, noons = np.meshgrid(np.arange(len(LATITUDES_DEG)), clock.tt(midnights + 0.5), sparse=True)
    above_at_noon = parallels.altitude_deg(noons, rows) > altitude_deg
    is_crossed = np.zeros_like(above_at_noon)
    is_crossed[day[kept], row[kept]] = True
    return Crossings(day[kept], row[kept], minute[kept], rising[kept], is_crossed, above_at_noon)


def _cells(crossings: Crossings, sun_is_down: Array | bool = False) -> tuple[Array, Array]:
    """Return the upward crossings and the downward, as text, by date and latitude."""
    signs = signs_without_event(crossings.is_crossed, crossings.above_at_noon, sun_is_down)
    upward = _with_times(signs, crossings, crossings.rising)
    downward = _with_times(signs, crossings, ~crossings.rising)
    return upward, downward


def _with_times(signs: Array, crossings: Crossings, chosen: Array) -> Array:
    """Return the signs, replaced by the one or two times wherever a chosen crossing falls."""
    day = crossings.day[chosen]
    row = crossings.row[chosen]
    times = _CLOCK[crossings.minute[chosen]]
    # A date's second crossing comes straight after its first.
    first = np.flatnonzero((np.diff(day) == 0) & (np.diff(row) == 0))
    both = times[first] + " " + times[first + 1]
    times[first] = times[first + 1] = both
    cells = signs.copy()
    cells[day, row] = times
    return cells
