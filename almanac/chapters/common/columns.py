"""Columns, words and rows that several chapters share."""

import numpy as np

from almanac.edition import format as f
from almanac.edition.model import Column
from almanac.i18n import N_
from almanac.sky import bodies
from almanac.sky.theory import Frame, Theory
from almanac.sky.time import calendar_date
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, length, rotate

BODIES = {name: body.title for name, body in bodies.BODIES.items() if not body.number}
MONTHS = {
    "jan": N_("Jan"), "feb": N_("Feb"), "mar": N_("Mar"), "apr": N_("Apr"),
    "may": N_("May"), "jun": N_("Jun"), "jul": N_("Jul"), "aug": N_("Aug"),
    "sep": N_("Sep"), "oct": N_("Oct"), "nov": N_("Nov"), "dec": N_("Dec"),
}  # fmt: skip

DAILY = N_("For 0ʰ TT · Apparent geocentric places, true equator and equinox of date")
DAILY_BOTH_WAYS = N_(
    "For 0ʰ TT · Apparent geocentric places, true equator, ecliptic and equinox of date"
)
AT_SITE = N_("{site} · Times in {zone}")
ON_HORIZON = N_("{site} · Times in {zone} · {horizon}")
IN_ZONE = N_("Times in {zone}")
EVENTS = N_("Times in {zone} · Apparent geocentric places, true equinox of date")

BODY = Column("body", N_("Body"), "", f.TEXT, N_("The body concerned."), labels=BODIES)
PLANET = BODY.but(heading=N_("Planet"))
DATE = Column("date", N_("Date"), "", f.DATE, N_("The day, in the Gregorian calendar."))
WEEKDAY = Column(
    "weekday", N_("Day"), "", f.WEEKDAY, N_("The day of the week; in the data, Monday is 1.")
)
MONTH = Column("month", N_("Month"), "", f.MONTH, N_("The month."))
JD_TT = Column(
    "jd_tt", N_("Julian date"), "d", f.decimal(5), N_("The instant as a Julian date in TT.")
)
DAY_JD_TT = JD_TT.but(format=f.decimal(1))
TIME = Column(
    "time",
    N_("Date and time"),
    "",
    f.MINUTE,
    N_("The instant: UT1 in the data, the edition’s time zone on its pages."),
)
RA = Column(
    "ra_deg",
    N_("Right ascension"),
    "deg",
    f.hours(2),
    N_("Apparent right ascension, from the true equinox of date."),
)
DEC = Column(
    "dec_deg",
    N_("Declination"),
    "deg",
    f.parts("° ′ ″", 1, signed=True),
    N_("Apparent declination, from the true equator of date."),
)
LONGITUDE = Column(
    "longitude_deg",
    N_("Longitude"),
    "deg",
    f.circle(1),
    N_("Apparent ecliptic longitude, from the true equinox of date."),
)
LATITUDE = Column(
    "latitude_deg",
    N_("Latitude"),
    "deg",
    f.parts("° ′ ″", 1, signed=True),
    N_("Apparent latitude, from the ecliptic of date."),
)
DISTANCE = Column(
    "distance_au",
    N_("Distance"),
    "au",
    f.decimal(7, "au"),
    N_("Geometric distance from the centre of the Earth."),
)
SEMIDIAMETER = Column(
    "semidiameter_arcsec",
    N_("Semi-diameter"),
    "arcsec",
    f.parts("′ ″", 2, scale=1 / 60),
    N_("Angular radius of the disc, seen from the centre of the Earth."),
)
PARALLAX = Column(
    "parallax_arcsec",
    N_("Horizontal parallax"),
    "arcsec",
    f.decimal(2, "″"),
    N_("Angle that the Earth’s equatorial radius subtends at the body."),
)
FRACTION = Column(
    "illuminated_fraction",
    N_("Fraction lit"),
    "",
    f.decimal(3),
    N_("The share of the disc that is in sunlight."),
)
ELONGATION = Column(
    "elongation_deg",
    N_("Elongation"),
    "deg",
    f.decimal(1, "°"),
    N_("Apparent angle from the centre of the Sun."),
)
SIDE = Column(
    "side",
    "",
    "",
    f.TEXT,
    N_("Whether the body is east of the Sun, in the evening sky, or west, in the morning sky."),
    labels={"east": N_("E"), "west": N_("W")},
)
ALTITUDE = Column(
    "altitude_deg",
    N_("Altitude"),
    "deg",
    f.decimal(1, "°", signed=True),
    N_("Of the body’s centre above the site’s true horizon, without refraction."),
)
AZIMUTH = Column(
    "azimuth_deg", N_("Azimuth"), "deg", f.circle(0, "°"), N_("From the north, through the east.")
)
TRANSIT = Column(
    "transit_h",
    N_("Ephemeris transit"),
    "h",
    f.clock(),
    N_(
        "TT of the day’s first upper transit of the ephemeris meridian, 1.0027 Δ*T* east of"
        " Greenwich."
    ),
)

SKYLINE = Column(
    "skyline_deg",
    N_("Skyline"),
    "deg",
    f.decimal(1, "°", signed=True),
    N_("The apparent altitude of the site’s horizon."),
)
# What `daily` and `place` fill, but for the distance, which each body prints in its own way.
DAILY_PLACE = (DATE, DAY_JD_TT, RA, DEC, LONGITUDE, LATITUDE)


def daily(frame: Frame) -> dict[str, Array]:
    """Return the columns `date` and `jd_tt` for a frame's instants."""
    return {"date": calendar_date(frame.jd_tt), "jd_tt": frame.jd_tt}


def dated(dates: Array) -> dict[str, Array]:
    """Return the dates, with their days of the week and their months counted from 1."""
    # Day 0, 1 January 1970, was a Thursday.
    weekday = (dates.astype(int) + 3) % 7
    month = dates.astype("datetime64[M]").astype(int) % 12
    return {"date": dates, "weekday": weekday + 1, "month": month + 1}


def instants(sky: Sky, jd_tt: Array) -> dict[str, Array]:
    """Return the columns `jd_tt` and `time`, the second in UT1."""
    return {"jd_tt": jd_tt, "time": sky.clock.time(jd_tt)}


def place(theory: Theory, body: str, frame: Frame) -> dict[str, Array]:
    """Return the columns of a body's apparent place, straight from the theory."""
    vector = theory.apparent(body, frame)
    ra_deg, dec_deg = angles_deg(vector)
    longitude_deg, latitude_deg = angles_deg(rotate(frame.to_ecliptic, vector))
    return daily(frame) | {
        "ra_deg": ra_deg,
        "dec_deg": dec_deg,
        "longitude_deg": longitude_deg,
        "latitude_deg": latitude_deg,
        "distance_au": length(vector),
    }


def elongation(sky: Sky, body: str, jd_tt: Array) -> dict[str, Array]:
    """Return the body's angle from the Sun, and the side of the Sun on which it lies."""
    lead_deg = sky.lead_deg(body, jd_tt)
    return {"elongation_deg": sky.elongation_deg(body, jd_tt), "side": side(lead_deg)}


def side(lead_deg: Array) -> Array:
    """Return the side of the Sun on which a body lies, if it is so far ahead in longitude."""
    return np.where(lead_deg % 360 < 180, "east", "west")


def month_grid(dates: Array, values: Array, suffix: str) -> dict[str, Array]:
    """Return a year's daily values as twelve columns of 31 days."""
    months = dates.astype("datetime64[M]")
    cells = np.full((12, 31), np.nan)
    cells[months.astype(int) % 12, (dates - months).astype(int)] = values
    names = [f"{month}_{suffix}" for month in MONTHS]
    return {"day": np.arange(1, 32)} | dict(zip(names, cells, strict=True))


def month_columns(model: Column) -> tuple[Column, ...]:
    """Return the columns that `month_grid` fills, each like `model`."""
    day = Column("day", N_("Day"), "", f.INTEGER, N_("The day of the month."))
    return day, *(
        model.but(name=f"{month}_{model.unit}", heading=heading)
        for month, heading in MONTHS.items()
    )


def stem(column: Column, prefix: str, group: str) -> Column:
    """Return a column as one of a group, such as `moon_rise`."""
    return column.but(name=f"{prefix}_{column.name}", group=group)


def names(columns: tuple[Column, ...]) -> str:
    """Return the columns' names, as a view lists them."""
    return " ".join(column.name for column in columns)
