"""When in the night each planet can be seen from the site: on each date, and at mid-month."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import noons_jd, year_dates
from almanac.chapters.common.setup import site_of
from almanac.chapters.months.visibility_table import PLANET_NIGHTS, VISIBILITY
from almanac.edition.model import Table, fill, take
from almanac.settings import Settings
from almanac.sky.bodies import PLANETS
from almanac.sky.constellations import constellation_of
from almanac.sky.horizon import TopocentricBody
from almanac.sky.magnitudes import magnitude
from almanac.sky.year import Sky
from almanac.vectors import Array, wrap_deg

MIDDLE_DAY = 15
# A night runs from noon to noon, and is looked at every five minutes.
STEPS_PER_D = 288
MIDNIGHT_STEP = STEPS_PER_D // 2

# The Sun must be this far down for a planet of magnitude 0, and 1° more for each magnitude fainter.
SUN_DEPTH_DEG = 7
NAKED_EYE_MAGNITUDE, BINOCULAR_MAGNITUDE = 5, 7
LOWEST_DEG, LOWEST_WITH_AID_DEG = 5, 10
# A planet is seen all night if it is seen for so much of the time that is dark enough for it.
ALL_NIGHT_SHARE = 0.85
# A clock whose midnight is farther than this from the Sun's is not the site's own.
FARTHEST_MIDNIGHT_STEPS = 4 * STEPS_PER_D // 24
NEAR_SUN_DEG = 15


class Nights(NamedTuple):
    """A row of instants for each night, from the noon before it, and the Sun's altitude at each."""

    jd_tt: Array
    sun_altitude_deg: Array


class Watch(NamedTuple):
    """A planet through some `Nights`: its altitude, and whether each condition is met."""

    altitude_deg: Array
    is_high: Array
    is_dark: Array

    @property
    def is_seen(self) -> Array:
        return np.asarray(self.is_high & self.is_dark)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield how each planet is placed on the night of 15 to 16 of each month."""
    dates = middle_dates(settings.year)
    nights = _nights(sky, dates, settings)
    yield fill(VISIBILITY, *(_rows(sky, body, dates, nights, settings) for body in PLANETS))


def nightly_tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the hours of each planet that is seen, for every night of the year."""
    dates = year_dates(settings)
    nights = _nights(sky, dates, settings)
    midnights = sky.frame(nights.jd_tt[:, MIDNIGHT_STEP])
    blocks = []
    for body in PLANETS:
        planet = TopocentricBody(sky, site_of(settings), body)
        magnitudes = magnitude(sky.theory, body, midnights)
        times = _best_times(planet, nights, _watch(planet, nights, magnitudes))
        blocks.append({**times, "date": dates, "body": np.array(body), "magnitude": magnitudes})
    table = fill(PLANET_NIGHTS, *blocks)
    seen = np.flatnonzero(~np.isnat(table["time"]))
    yield take(table, seen[np.argsort(table["date"][seen], kind="stable")])


def middle_dates(year: int) -> Array:
    """Return the 15th of each month."""
    months = np.datetime64(f"{year:04}-01") + np.arange(12).astype("timedelta64[M]")
    return np.asarray(months.astype("datetime64[D]") + np.timedelta64(MIDDLE_DAY - 1, "D"))


def part_of_night(is_seen: Array, is_dark: Array, midnight_step: int = MIDNIGHT_STEP) -> str:
    """Return a value of the column `visibility` for the steps of one night.

    `midnight_step` is the clock's midnight, which an `evening` or a `morning` does not pass.
    """
    if is_seen[MIDNIGHT_STEP] and is_seen.sum() >= ALL_NIGHT_SHARE * is_dark.sum():
        return "all-night"
    side = _side_of_night(is_seen)
    first, _, last = _spell(is_seen, np.zeros(STEPS_PER_D))
    if side == "evening" and last > midnight_step:
        return "evening-on"
    return "late" if side == "morning" and first < midnight_step else side


def _side_of_night(is_seen: Array) -> str:
    """Return `evening` or `morning`, whichever has more of the steps seen, or else `none`."""
    before, after = is_seen[:MIDNIGHT_STEP].sum(), is_seen[MIDNIGHT_STEP:].sum()
    if not before + after:
        return "none"
    return "evening" if before >= after else "morning"


def _nights(sky: Sky, dates: Array, settings: Settings) -> Nights:
    """Return the nights that follow some dates. Their steps fall on round minutes of the clock."""
    noon_jd = noons_jd(sky, dates, settings)
    sidereal_deg = sky.sidereal_time_deg(noon_jd) + settings.longitude
    hour_angle_deg = wrap_deg(sidereal_deg - sky.track("sun").ra_deg(noon_jd))
    first_step = -np.rint(hour_angle_deg / 360 * STEPS_PER_D)
    jd_tt = noon_jd[:, None] + (first_step[:, None] + np.arange(STEPS_PER_D)) / STEPS_PER_D
    return Nights(jd_tt, _altitudes_deg(TopocentricBody(sky, site_of(settings), "sun"), jd_tt))


def _altitudes_deg(body: TopocentricBody, jd_tt: Array) -> Array:
    return body.centre_altitude_deg(jd_tt.ravel()).reshape(jd_tt.shape)


def _watch(planet: TopocentricBody, nights: Nights, magnitudes: Array) -> Watch:
    """Return a planet's nights. A crescent that is too thin to have a magnitude is never seen."""
    altitude_deg = _altitudes_deg(planet, nights.jd_tt)
    lowest_deg = np.where(magnitudes > NAKED_EYE_MAGNITUDE, LOWEST_WITH_AID_DEG, LOWEST_DEG)
    is_high = altitude_deg >= np.maximum(lowest_deg, planet.horizon_deg)[:, None]
    is_dark = nights.sun_altitude_deg <= -(SUN_DEPTH_DEG + magnitudes)[:, None]
    return Watch(altitude_deg, is_high, is_dark)


def _rows(
    sky: Sky, body: str, dates: Array, nights: Nights, settings: Settings
) -> dict[str, Array]:
    planet = TopocentricBody(sky, site_of(settings), body)
    midnights = sky.frame(nights.jd_tt[:, MIDNIGHT_STEP])
    magnitudes = magnitude(sky.theory, body, midnights)
    place = c.place(sky.theory, body, midnights)
    elongation = c.elongation(sky, body, midnights.jd_tt)
    watch = _watch(planet, nights, magnitudes)
    midnight_jd = noons_jd(sky, dates, settings) + 0.5
    steps = np.rint((midnight_jd - nights.jd_tt[:, 0]) * STEPS_PER_D)
    steps[abs(steps - MIDNIGHT_STEP) > FARTHEST_MIDNIGHT_STEPS] = MIDNIGHT_STEP
    parts = np.array([*map(part_of_night, watch.is_seen, watch.is_dark, steps)])
    return {
        **c.dated(dates),
        **elongation,
        **_best_times(planet, nights, watch),
        **_other_dates(planet, parts, settings),
        "body": np.array(body),
        "visibility": parts,
        "constellation": constellation_of(place["ra_deg"], place["dec_deg"], midnights.to_true),
        "magnitude": magnitudes,
        "aid": np.select(
            [parts == "none", magnitudes > BINOCULAR_MAGNITUDE, magnitudes > NAKED_EYE_MAGNITUDE],
            ["", "telescope", "binoculars"],
            "eye",
        ),
        "hindrance": np.select(
            [
                parts != "none",
                elongation["elongation_deg"] < NEAR_SUN_DEG,
                ~watch.is_dark.any(axis=1),
                ~watch.is_high.any(axis=1),
            ],
            ["", "near-sun", "bright-sky", "low"],
            "twilight",
        ),
    }


def _best_times(planet: TopocentricBody, nights: Nights, watch: Watch) -> dict[str, Array]:
    """Return when a planet is highest while it is seen, and when that spell starts and ends."""
    steps = np.array([*map(_spell, watch.is_seen, watch.altitude_deg)]).T
    start_jd, jd_tt, end_jd = nights.jd_tt[:, 0] + steps / STEPS_PER_D
    blank = np.where(watch.is_seen.any(axis=1), 0, np.nan)
    columns = {
        "altitude_deg": planet.centre_altitude_deg(jd_tt) + blank,
        "azimuth_deg": planet.azimuth_deg(jd_tt) + blank,
    }
    for prefix, each_jd in {"start_": start_jd, "": jd_tt, "end_": end_jd}.items():
        instants = c.instants(planet.sky, each_jd + blank)
        columns |= {prefix + name: values for name, values in instants.items()}
    return columns


def _spell(is_seen: Array, altitude_deg: Array) -> tuple[int, int, int]:
    """Return the first, best and last steps of the spell that gives a night its name.

    Near a pole a planet may be seen both after dusk and before dawn, or through noon. The night is
    then taken to repeat itself, so the first step may be negative.
    """
    if not is_seen.any():
        return 0, 0, 0
    if is_seen.all():
        return 0, int(np.argmax(altitude_deg)), STEPS_PER_D
    is_evening = np.arange(STEPS_PER_D) < MIDNIGHT_STEP
    counted = is_seen & (is_evening == (_side_of_night(is_seen) == "evening"))
    inside = int(np.argmax(np.where(counted, altitude_deg, -90)))
    onward = np.roll(is_seen, -inside)
    first, last = inside - int(np.argmin(onward[::-1])), inside + int(np.argmin(onward)) - 1
    best = first + int(np.argmax(altitude_deg.take(range(first, last + 1), mode="wrap")))
    return first, best, last


def _other_dates(planet: TopocentricBody, parts: Array, settings: Settings) -> dict[str, Array]:
    """Return Mercury's longest run of dates in each month whose middle misses it.

    It alone comes and goes within a fortnight.
    """
    found = np.full(12, "", "U9")
    first, last = np.full((2, 12), "NaT", "datetime64[D]")
    if planet.body == "mercury":
        dates = year_dates(settings)
        dates = dates[parts[c.dated(dates)["month"] - 1] == "none"]
        for part, run in sorted(_runs(planet, dates, settings), key=lambda each: len(each[1])):
            row = run[0].item().month - 1
            found[row], first[row], last[row] = part, run[0], run[-1]
    return {"other_visibility": found, "other_start_date": first, "other_end_date": last}


def _runs(planet: TopocentricBody, dates: Array, settings: Settings) -> Iterator[tuple[str, Array]]:
    """Yield each run of dates, within a month, on whose evenings or mornings a planet is seen."""
    if not len(dates):
        return
    sky = planet.sky
    # A date's morning belongs to the night that began the day before.
    eves = np.union1d(dates - np.timedelta64(1, "D"), dates)
    nights = _nights(sky, eves, settings)
    magnitudes = magnitude(sky.theory, planet.body, sky.frame(nights.jd_tt[:, MIDNIGHT_STEP]))
    parts = np.array([*map(_side_of_night, _watch(planet, nights, magnitudes).is_seen)])
    for part, days_after in {"evening": 0, "morning": 1}.items():
        seen = np.intersect1d(eves[parts == part] + np.timedelta64(days_after, "D"), dates)
        breaks = (np.diff(seen).astype(int) > 1) | (np.diff(c.dated(seen)["month"]) > 0)
        yield from ((part, run) for run in np.split(seen, np.flatnonzero(breaks) + 1) if len(run))
