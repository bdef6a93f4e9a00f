"""Sets risings and settings out by civil days, as a page prints them.

A day takes a second line only when an event comes twice.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from almanac.chapters.common.civil import civil_time, noons_jd
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.horizon import TopocentricBody
from almanac.sky.year import Sky
from almanac.vectors import Array

# What stands in place of a time.
SIGNS = {"none": "–", "above": "□", "below": "■", "twilight": "//"}
LEGEND = N_(
    "□ above the horizon all day · ■ below the horizon, or the limit of that twilight, all day ·"
    " // twilight all night · – no such event on this date"
)


class Cell(NamedTuple):
    """A time of day with its instant and its clock's name, or else a sign or nothing."""

    text: str = ""
    jd: float = np.nan
    clock: str = ""


# A day's times of day, by column.
DayTimes = dict[str, list[Cell]]


class Series(NamedTuple):
    """The instants of one kind of event, and for each date the sign to print if it has none."""

    jd: Array
    otherwise: Array


def signs_without_event(
    is_crossed: Array, above_at_noon: Array, sun_is_down: Array | bool = False
) -> Array:
    """Return the key of `SIGNS` that stands on each date in place of a missing crossing.

    The first two say whether the altitude is crossed, either way, and whether the body is above it
    at noon. For a twilight, `sun_is_down` says whether the Sun is below the horizon at any hour.
    """
    cases = [is_crossed, above_at_noon & sun_is_down, above_at_noon]
    return np.select(cases, ["none", "twilight", "above"], "below").astype(object)


def crossings(
    body: TopocentricBody, altitude_deg: float, dates: Array, settings: Settings
) -> tuple[Series, Series]:
    """Return the body's passages upwards, and downwards, through an altitude."""

    def has_any(jd: Array) -> Array:
        return np.isin(dates, civil_time(body.sky, jd, settings).date)

    jd, rising = body.crossings(altitude_deg)
    at_noon_deg = body.altitude_deg(noons_jd(body.sky, dates, settings))
    sun_is_down: Array | bool = False
    if altitude_deg < body.horizon_deg:
        # A midnight Sun that passes behind a hill makes no twilight.
        rises_or_sets = has_any(body.crossings(body.sea_level_deg).jd)
        sun_is_down = rises_or_sets | (at_noon_deg <= body.sea_level_deg)
    otherwise = signs_without_event(has_any(jd), at_noon_deg > altitude_deg, sun_is_down)
    return Series(jd[rising], otherwise), Series(jd[~rising], otherwise)


def transits(body: TopocentricBody, dates: Array) -> Series:
    """Return the body's upper transits."""
    return Series(body.transits[0], np.full(len(dates), "none"))


def day_lines(
    sky: Sky, dates: Array, settings: Settings, columns: Mapping[str, Series]
) -> dict[str, Array]:
    """Return `date`, `line` (from 1), `clock` and the columns, whose times are text.

    Beside each column `NAME` is `NAME_jd`, with the instants of its times and NaN elsewhere.
    """
    times = _times_by_date(sky, settings, columns)
    noons = civil_time(sky, noons_jd(sky, dates, settings), settings)
    rows = []
    for index, day in enumerate(dates.tolist()):
        cells_by_column = (
            times[day].get(name) or [Cell(series.otherwise[index])]
            for name, series in columns.items()
        )
        for number, line in enumerate(zip_longest(*cells_by_column, fillvalue=Cell()), 1):
            rows.append((dates[index], number, _clock_names(line) or noons.name[index], line))
    days, numbers, clocks, cells = zip(*rows, strict=True)
    lines = {"date": np.array(days), "line": np.array(numbers), "clock": np.array(clocks)}
    for name, column in zip(columns, zip(*cells, strict=True), strict=True):
        lines[name], lines[f"{name}_jd"], _ = map(np.array, zip(*column, strict=True))
    return lines


def _times_by_date(
    sky: Sky, settings: Settings, columns: Mapping[str, Series]
) -> dict[date, DayTimes]:
    jd = np.concatenate([series.jd for series in columns.values()])
    names = np.repeat(list(columns), [len(series.jd) for series in columns.values()])
    order = jd.argsort()
    civil = civil_time(sky, jd[order], settings)
    events = (civil.date, civil.name, names[order], civil.text, jd[order])
    times: dict[date, DayTimes] = defaultdict(dict)
    for day, clock, name, text, instant in zip(*(each.tolist() for each in events), strict=True):
        times[day].setdefault(name, []).append(Cell(text, instant, clock))
    return times


def _clock_names(line: Iterable[Cell]) -> str:
    """Return the clock of a line's times, or both in order, as `WET/WEST`, if it changed."""
    timed = sorted((cell.jd, cell.clock) for cell in line if cell.clock)
    return "/".join(dict.fromkeys(clock for _, clock in timed))
