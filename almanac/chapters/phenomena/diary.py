"""The year's events in one list, by the months of the edition's time zone."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time
from almanac.chapters.eclipses.declarations import NAMES as ECLIPSES
from almanac.chapters.moon.daily import PHASE_NAMES
from almanac.chapters.sun.seasons import CARDINAL_POINTS
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill, sort, take
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import INFERIOR_PLANETS, PLANETS
from almanac.sky.eclipses import eclipses
from almanac.sky.search import find_multiples
from almanac.sky.stations import stations
from almanac.sky.year import Sky
from almanac.vectors import Array

STARS = {
    "alcyone": N_("Alcyone"),
    "aldebaran": N_("Aldebaran"),
    "pollux": N_("Pollux"),
    "regulus": N_("Regulus"),
    "spica": N_("Spica"),
    "antares": N_("Antares"),
}
RING_EVENTS = {
    "ring-plane-crossing": N_("Saturn’s rings edge-on to the Earth"),
    "sun-in-ring-plane": N_("Saturn’s rings edge-on to the Sun"),
}
EVENTS = {
    **PHASE_NAMES,
    "perigee": N_("Moon at perigee"),
    "apogee": N_("Moon at apogee"),
    "perihelion": N_("{body} at perihelion"),
    "aphelion": N_("{body} at aphelion"),
    "opposition": N_("{body} at opposition"),
    "conjunction": N_("{body} in conjunction with the Sun"),
    "inferior-conjunction": N_("{body} in inferior conjunction"),
    "superior-conjunction": N_("{body} in superior conjunction"),
    "elongation-east": N_("{body} at greatest elongation, {angle_deg} E"),
    "elongation-west": N_("{body} at greatest elongation, {angle_deg} W"),
    "greatest-brilliancy": N_("{body} at greatest brilliancy"),
    "quadrature-east": N_("{body} at eastern quadrature"),
    "quadrature-west": N_("{body} at western quadrature"),
    **RING_EVENTS,
    "retrograde": N_("{body} stationary, turns retrograde"),
    "direct": N_("{body} stationary, turns direct"),
    "north-of": N_("{body} {angle_deg} N of {other}"),
    "south-of": N_("{body} {angle_deg} S of {other}"),
    "occults-north-of": N_("{body} {angle_deg} N of {other}: occultation"),
    "occults-south-of": N_("{body} {angle_deg} S of {other}: occultation"),
    **CARDINAL_POINTS,
    **ECLIPSES,
}
OTHER = Column(
    "other",
    N_("Passes"),
    "",
    f.TEXT,
    N_("The planet or star that the body passes."),
    labels=c.BODIES | STARS,
)
DIARY = Table(
    "diary",
    N_("Diary"),
    ("event", "body", "other", "jd_tt"),
    (
        c.JD_TT,
        c.TIME.but(format=f.WEEKDAY_MINUTE),
        c.MONTH,
        Column("event", N_("Event"), "", f.TEXT, N_("What happens."), labels=EVENTS),
        c.BODY,
        OTHER,
        Column(
            "angle_deg",
            N_("Angle"),
            "deg",
            f.decimal(1, "°"),
            N_("The elongation or the separation."),
        ),
    ),
    (
        View(
            N_("Diary"),
            N_(
                "Times in {zone} · Geocentric; one body passes another in right ascension, and"
                " stations are in longitude"
            ),
            "time event",
            by="month",
            caption="{month}",
            across=2,
            period="week",
        ),
    ),
)


def diary(sky: Sky, settings: Settings, phenomena: Table, conjunctions: Table) -> Table:
    """Return the year's events in order.

    The two tables must reach a little beyond the year, which the zone's clocks may need.
    """

    def rows(events: Rows) -> Rows:
        jd = np.asarray(events["jd_tt"])
        month = c.dated(civil_time(sky, jd, settings).date)["month"]
        return {"other": "", "angle_deg": np.nan, **events, **c.instants(sky, jd), "month": month}

    table = fill(DIARY, *map(rows, _events(sky, phenomena, conjunctions)))
    in_year = civil_time(sky, table["jd_tt"], settings).in_year(sky.year)
    return sort(take(table, in_year), "jd_tt")


def _is_for_the_diary(phenomena: Table) -> Array:
    """Return which phenomena the diary lists. The rest come too often, and show nothing."""
    is_apsis = np.isin(phenomena["kind"], ("perihelion", "aphelion"))
    is_routine = is_apsis & np.isin(phenomena["body"], INFERIOR_PLANETS)
    return np.isin(phenomena["kind"], list(EVENTS)) & ~is_routine


def _events(sky: Sky, phenomena: Table, conjunctions: Table) -> Iterator[Rows]:
    phenomena = take(phenomena, _is_for_the_diary(phenomena))
    elongated = np.char.startswith(phenomena["kind"], "elongation")
    angle_deg = np.where(elongated, phenomena["elongation_deg"], np.nan)
    yield {**phenomena.data, "event": phenomena["kind"], "angle_deg": angle_deg}

    north_deg: Array = conjunctions["separation_deg"]
    occults = np.where(conjunctions["occultation"] == "yes", "occults-", "")
    passings = occults + np.where(north_deg < 0, "south-of", "north-of")
    yield {**conjunctions.data, "event": passings, "angle_deg": abs(north_deg)}

    for body in PLANETS:
        jd, direct = stations(sky, body, "longitude")
        yield {"jd_tt": jd, "body": body, "event": np.where(direct, "direct", "retrograde")}
    jd, longitude_deg = find_multiples(sky.track("sun").longitude_deg, sky.grid(10), 90)
    seasons = np.array([*CARDINAL_POINTS])[longitude_deg.astype(int) // 90]
    yield {"jd_tt": jd, "body": "sun", "event": seasons}
    for each in eclipses(sky):
        yield {"jd_tt": [each.jd], "body": each.body, "event": f"{each.kind}-{each.body}"}
