"""A user's transits: their errors as given, or as worked out from the observed times."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from almanac.analysis.reduce import inputs
from almanac.analysis.reduce.starnames import find_star
from almanac.errors import AlmanacError
from almanac.reading.frames import APPARENT, FRAME_WORDS
from almanac.reading.table import ColumnRequest, ReadOptions, UserTable, describe, read_raw
from almanac.sky import transit
from almanac.sky.catalogue import bright_stars
from almanac.sky.ephemeris import Ephemeris
from almanac.sky.meridian import SECONDS_PER_DEG
from almanac.sky.modern import Modern
from almanac.sky.time import Clock, julian_date
from almanac.vectors import Array, angles_deg, wrap_deg

STAR = ColumnRequest(("name", "object"))
CULMINATION = ColumnRequest(("transit", "passage"))
ERROR_COLUMNS = {
    "star": STAR,
    "declination": inputs.coordinate(inputs.DECLINATION, "latitude"),
    "culmination": replace(
        CULMINATION,
        default="every transit is taken as upper",
        looks_like=r"(upp|low|above|below|sup|inf|sub|so[pt]|acima|abaixo|obe|unte).{0,20}"
        r"|.*\b(lower (culm|trans)|below (the )?pole|sub polo|s\.p\b).*|[ulsio]\.? ?[cpk]\.?",
        is_either_or=True,
    ),
    "error_s": ColumnRequest(("error", "early"), "number"),
}
# The times themselves show which culmination each was.
TIME_COLUMNS = {
    "star": STAR,
    "culmination": CULMINATION,
    "date": replace(inputs.DATE, required=False),
    "time": ColumnRequest(kind="time"),
    "sidereal_time": ColumnRequest(("sidereal", "lst"), "angle"),
}
IS_LOWER = {
    **dict.fromkeys(("upper", "u", "uc", "above", "superior"), False),
    **dict.fromkeys(("lower", "l", "lc", "below", "inferior"), True),
}
MARKED_LOWER = re.compile(r"(?i)\W(s\.? ?p|l\.? ?c|sub polo|lower|below)\b")
# Refraction lifts a star on the horizon by a little more than half of this.
LOWEST_ALTITUDE_DEG = -1
SIDEREAL_PER_SOLAR = 1.00273791


@dataclass(frozen=True)
class Timing:
    """In degrees of sidereal time: the apparent right ascension, and the observed transit."""

    ra_deg: Array
    sidereal_deg: Array
    aberration_s: Array


@dataclass(frozen=True)
class Transits:
    """Transits, above the pole or `lower`. `error_s` is how early each was, in sidereal seconds."""

    rows: Array
    star: list[str]
    dec_deg: Array
    lower: Array
    error_s: Array
    timing: Timing | None = None


def read_file(path: Path, options: ReadOptions) -> UserTable:
    """Return the columns of whichever form a file has: errors, or else times."""
    either = ERROR_COLUMNS | TIME_COLUMNS
    raw = read_raw(path, either, options)
    plain = {name: ColumnRequest(request.headings) for name, request in either.items()}
    found = describe(raw, plain, options)
    has_errors = "error_s" in found and "declination" in found
    return describe(raw, plain | (ERROR_COLUMNS if has_errors else TIME_COLUMNS), options)


def read_transits(table: UserTable, latitude_deg: float, longitude_deg: float | None) -> Transits:
    """Return a file's transits, in whichever of the two forms it has them."""
    if "error_s" in table and "declination" in table:
        transits = _from_errors(table)
    elif "star" in table and "date" in table:
        transits = _from_times(table, latitude_deg, longitude_deg)
    else:
        raise AlmanacError(
            f"{table.path} needs the columns star, declination, culmination and error_s; or star, "
            "date and time. Name one with --column THEIRS=OURS."
        )
    hidden = (
        transit.altitude_deg(latitude_deg, transits.dec_deg, transits.lower) < LOWEST_ALTITUDE_DEG
    )
    table.refuse(
        "star" if transits.timing else "declination",
        hidden,
        f"at that culmination the star is below the horizon of latitude {latitude_deg:.2f}°. Check "
        + ("the time, --longitude and --latitude" if transits.timing else "it and --latitude"),
    )
    return transits


def _from_errors(table: UserTable) -> Transits:
    """Return the transits of a file that gives each star's declination and error."""
    table.require("declination", "error_s")
    frame = inputs.common_frame(table, "declination")
    if frame not in ("", APPARENT):
        raise AlmanacError(
            f"{table.path} has {FRAME_WORDS[frame]}, and a declination alone cannot be precessed. "
            "Give apparent declinations of date, or the stars’ names and times."
        )
    frame_clause = FRAME_WORDS[frame] if frame else "declinations assumed to be of date"
    table.announce(frame_clause, "errors in seconds, positive if early")
    dec_deg = inputs.latitudes_deg(table, "declination")
    error_s = _errors_s(table)
    table.refuse("declination", abs(dec_deg) == 90, "a star at the pole has no transit")
    table.refuse("error_s", abs(error_s) > 43_200, "it is impossible, being over 12 hours")
    stars = table.texts("star") if "star" in table else [""] * len(table)
    return Transits(table.rows, stars, dec_deg, _stated_lower(table), error_s)


def _errors_s(table: UserTable) -> Array:
    readings = list(filter(None, table.readings("error_s", compass=False)))
    units = [each.unit or table.unit("error_s") or "s" for each in readings]
    strange = [
        unit != "s" or len(each.fields) > 1 for unit, each in zip(units, readings, strict=True)
    ]
    table.refuse("error_s", np.array(strange), "it must be in seconds of time")
    return np.array([each.size for each in readings])


def _stated_lower(table: UserTable) -> Array:
    """Return which transits the file says are below the pole."""
    if "culmination" not in table:
        if "star" in table:
            marked = np.array([bool(MARKED_LOWER.search(name)) for name in table.texts("star")])
            table.refuse("star", marked, "it is marked as below the pole. Add a column culmination")
        return np.zeros(len(table), bool)
    table.require("culmination")
    words = [text.lower().rstrip(".") for text in table.texts("culmination")]
    strange = np.array([word not in IS_LOWER for word in words])
    table.refuse("culmination", strange, "it must be upper or lower")
    return np.array([IS_LOWER[word] for word in words])


def _from_times(table: UserTable, latitude_deg: float, longitude_deg: float | None) -> Transits:
    """Return the transits of catalogue stars that were timed in UT or in sidereal time."""
    table.require("star", *(name for name in ("time", "sidereal_time") if name in table))
    indexes = [_star_index(table, row, name) for row, name in enumerate(table.texts("star"))]
    stars = bright_stars()[np.array(indexes)]
    theory = Modern(Ephemeris())
    if "sidereal_time" in table and "time" not in table:
        # The date is the observer's own, whatever clock the file names.
        table.require("date")
        jd_ut1 = julian_date(table.dates("date"))
        inputs.require_known_years(table, jd_ut1)
        jd_tt, time_clause = Clock().tt(jd_ut1), ""
    else:
        jd_tt, jd_ut1, time_clause = inputs.read_instants(table, longitude_deg)
    table.announce("local apparent sidereal times" if "sidereal_time" in table else time_clause)
    frame = theory.frame(jd_tt)
    greenwich_deg = theory.sidereal_time_deg(jd_ut1, frame)[1]
    if "sidereal_time" in table:
        sidereal_deg = inputs.longitudes_deg(table, "sidereal_time", hours=True)
        # The transit fell in the day from local midnight.
        east_deg = longitude_deg or 0
        turned_deg = (sidereal_deg - greenwich_deg) % 360
        if "time" not in table:
            frame = theory.frame(jd_tt + (turned_deg / SIDEREAL_PER_SOLAR - east_deg) / 360)
    elif longitude_deg is None:
        raise AlmanacError("Times in UT need the instrument’s longitude. Give --longitude.")
    else:
        untimed = (table.dates("date", "time") == table.dates("date").astype("M8[D]")).all()
        table.refuse("date", untimed, "it has no time. Add a column time or sidereal_time")
        sidereal_deg = (greenwich_deg + longitude_deg) % 360
    ra_deg, dec_deg = angles_deg(theory.apparent_stars(stars, frame, frame.jd_tt[0]))
    lower = abs(wrap_deg(ra_deg - sidereal_deg)) > 90
    if "culmination" in table:
        cause = "the time is that of the other culmination. Check it, and --longitude"
        table.refuse("culmination", _stated_lower(table) != lower, cause)
    aberration_s = transit.diurnal_aberration_s(latitude_deg, dec_deg, lower)
    error_s = SECONDS_PER_DEG * wrap_deg(ra_deg + 180 * lower - sidereal_deg) + aberration_s
    names = np.where(stars.name == "", stars.designation, stars.name).tolist()
    timing = Timing(ra_deg, sidereal_deg, aberration_s)
    return Transits(table.rows, names, dec_deg, lower, error_s, timing)


def _star_index(table: UserTable, index: int, name: str) -> int:
    """Return a star's index in the catalogue, or refuse its cell."""
    try:
        return find_star(name)
    except AlmanacError as error:
        raise table.error(index, "star", str(error)) from None
