"""The columns that several reductions accept, and checks on their values."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.columns import DEGREES_IN
from almanac.reading.frames import APPARENT, J2000, MEAN_OF_DATE
from almanac.reading.request import Kind
from almanac.reading.table import ColumnRequest, UserTable
from almanac.settings import FIRST_YEAR, LAST_YEAR
from almanac.sky.time import DAY_S, Clock, julian_date, new_year_jd
from almanac.vectors import Array
from almanac.words import counted

DATE = ColumnRequest(kind="time", required=True)
TIME = ColumnRequest(kind="time", default="each date is taken at 0h", default_h=0)
DECLINATION = ("declination", "dec", "decl", "de", "delta", "δ")
RIGHT_ASCENSION = ("ra", "right ascension", "alpha", "α", "ar")
FRAMES = APPARENT, J2000, MEAN_OF_DATE
GREATEST_UT1_LESS_UTC_S = 0.9


class Instants(NamedTuple):
    """The rows' times in two scales, and a clause that says how they were read."""

    jd_tt: Array
    jd_ut1: Array
    clause: str


def coordinate(headings: tuple[str, ...], kind: Kind = "angle", **more: Any) -> ColumnRequest:
    """Return the request for an angle on the sky, as it is seen from the Earth."""
    centres = "geocentric", "topocentric"
    return ColumnRequest(headings, kind, frames=FRAMES, centres=centres, units=DEGREES_IN, **more)


def common_frame(table: UserTable, *names: str) -> str:
    """Return the one frame that is stated for these columns, or "". Refuse refracted places."""
    columns = [table.columns[name] for name in names if name in table]
    if refracted := [column.heading for column in columns if column.is_refracted]:
        raise AlmanacError(
            f"{table.path}: {quoted(refracted[0])} includes refraction. Take that out first."
        )
    sources = {column.frame: column.sources.get("frame") for column in columns if column.frame}
    if len(sources) > 1:
        raise AlmanacError(
            f"{table.path}: {' and '.join(map(str, sources.values()))} disagree. Give --frame."
        )
    return next(iter(sources), "")


def with_stated_hour(table: UserTable) -> UserTable:
    """Return a table of bare dates with a column `time`, if it says that they are at some hour."""
    date = table.columns["date"]
    if "time" in table or date.hour_h is None:
        return table
    if ((written := table.dates("date")) > written.astype("M8[D]")).any():
        return table
    cells = [str(date.hour_h)] * len(table)
    time = replace(date, heading="time", unit="h", stated_unit="", cells=cells)
    return replace(table, columns={**table.columns, "time": time})


def read_instants(table: UserTable, longitude_deg: float | None = None) -> Instants:
    """Return the times in the columns `date` and `time`. They are UT unless the file says not."""
    table = with_stated_hour(table)
    table.require("date", *(["time"] if "time" in table else []))
    clock = table.columns["time" if "time" in table else "date"]
    jd = julian_date(table.moments("date", "time", longitude_deg))
    require_known_years(table, jd)
    stated = clock.zone or clock.time_scale
    clause = f"times in {stated}" if stated else "times assumed to be UT"
    if clock.time_scale == "TT":
        return Instants(jd, Clock().ut1(jd), clause)
    if clock.time_scale != "UTC":
        return Instants(Clock().tt(jd), jd, clause)
    jd_tt = Clock().tt_from_utc(jd)
    jd_ut1 = Clock().ut1(jd_tt)
    # Leap seconds that are not yet announced will keep the two together.
    is_known = abs(jd_ut1 - jd) * DAY_S <= GREATEST_UT1_LESS_UTC_S
    return Instants(jd_tt, np.where(is_known, jd_ut1, jd), clause)


def require_rows(table: UserTable, count: int, least: int, noun: str, remedy: str) -> None:
    """Refuse a file that has a `count` of usable rows below the `least`."""
    if count < least:
        raise AlmanacError(
            f"{table.path} has too few rows: {counted(count, noun)}, and at least {least} are "
            f"needed. {remedy}"
        )


def require_known_years(table: UserTable, jd: Array) -> None:
    """Refuse a date that the ephemeris does not cover."""
    outside = (jd < new_year_jd(FIRST_YEAR)) | (jd >= new_year_jd(LAST_YEAR + 1))
    table.refuse("date", outside, f"the Earth’s place is known from {FIRST_YEAR} to {LAST_YEAR}")


def latitudes_deg(table: UserTable, name: str) -> Array:
    """Return a column of declinations or latitudes."""
    values = table.angles(name)
    table.refuse(name, abs(values) > 90, "it is impossible, being beyond 90°")
    return values


def longitudes_deg(table: UserTable, name: str, *, hours: bool = False) -> Array:
    """Return a column of angles from 0° to 360°, which may usually be written in `hours`."""
    values = table.angles(name, hours=hours)
    limit = "24 hours" if hours else "360°"
    table.refuse(name, abs(values) > 360, f"it is impossible, being beyond {limit}")
    return values % 360


def group_by_name(names: list[str]) -> tuple[Array, Array]:
    """Return the first row of each name, and the group of each row. Case does not count.

    The groups are numbered from 0 in the file's order.
    """
    numbers: dict[str, int] = {}
    groups = np.array([numbers.setdefault(name.casefold(), len(numbers)) for name in names])
    return np.unique(groups, return_index=True)[1], groups
