"""The year's events in one list, by the months of the edition's time zone."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time
from almanac.chapters.common.setup import site_of
from almanac.chapters.eclipses.declarations import NAME
from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.chapters.moon.daily import PHASE_NAMES
from almanac.chapters.sun.seasons import CARDINAL_POINTS
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill, sort, take
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.aspects import sun_at_multiples
from almanac.sky.bodies import INFERIOR_PLANETS, PLANETS
from almanac.sky.eclipses import Eclipse, eclipses
from almanac.sky.local_eclipses import eclipsed_body, local_eclipse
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
    "nearest": N_("{body} nearest to the Earth"),
    **RING_EVENTS,
    "retrograde": N_("{body} stationary, turns retrograde"),
    "direct": N_("{body} stationary, turns direct"),
    "north-of": N_("{body} {angle_deg} N of {other}"),
    "south-of": N_("{body} {angle_deg} S of {other}"),
    "occults-north-of": N_("{body} {angle_deg} N of {other}: occultation"),
    "occults-south-of": N_("{body} {angle_deg} S of {other}: occultation"),
    **CARDINAL_POINTS,
    **dict.fromkeys(NAME.labels, "{local_name}, {sight}"),
}
# The last four are the worldwide kinds of an eclipse that the site sees as a slighter one.
SIGHTS = {
    "seen": N_("seen here"),
    "unseen": N_("not seen here"),
    "total": N_("total elsewhere"),
    "annular": N_("annular elsewhere"),
    "hybrid": N_("central elsewhere"),
    "partial": N_("partial elsewhere"),
}
NO_ECLIPSE: Rows = {
    "local_name": "",
    "sight": "",
    "seen_from": np.datetime64("NaT", "s"),
    "seen_until": np.datetime64("NaT", "s"),
}
_SEEN_BETWEEN = N_("The instants in UT1 between which the site sees an eclipse or a transit.")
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
        NAME.but(
            name="local_name",
            definition=N_("An eclipse’s kind at the site or, if it is not seen, for the Earth."),
        ),
        Column(
            "sight",
            N_("Seen"),
            "",
            f.TEXT,
            N_("Whether the site sees an eclipse, or what deeper kind is seen elsewhere."),
            labels=SIGHTS,
        ),
        c.TIME.but(name="seen_from", heading=N_("From"), definition=_SEEN_BETWEEN),
        c.TIME.but(name="seen_until", heading=N_("Until"), definition=_SEEN_BETWEEN),
    ),
    (
        View(
            N_("Diary"),
            N_(
                "Times in {zone} · Geocentric; one body passes another in right ascension, and"
                " stations are in longitude"
            ),
            "time event",
            (
                N_("An eclipse or transit that is seen from {site} is timed at its deepest there."),
                EYE_WARNING,
            ),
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
        blanks = {"other": "", "angle_deg": np.nan, **NO_ECLIPSE}
        return {**blanks, **events, **c.instants(sky, jd), "month": month}

    eclipse_rows = (_eclipse(sky, each, settings) for each in eclipses(sky))
    table = fill(DIARY, *map(rows, (*_events(sky, phenomena, conjunctions), *eclipse_rows)))
    in_year = civil_time(sky, table["jd_tt"], settings).in_year(sky.year)
    return sort(take(table, in_year), "jd_tt")


def _is_for_the_diary(phenomena: Table) -> Array:
    """Return which phenomena the diary lists. The rest come too often, and show nothing."""
    is_apsis = np.isin(phenomena["kind"], ("perihelion", "aphelion"))
    is_routine = is_apsis & np.isin(phenomena["body"], INFERIOR_PLANETS)
    # The others are nearest within a few days of an opposition or an inferior conjunction.
    is_routine |= (phenomena["kind"] == "nearest") & (phenomena["body"] != "mars")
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
    jd, longitude_deg = sun_at_multiples(sky, sky.grid(10), 90)
    seasons = np.array([*CARDINAL_POINTS])[longitude_deg.astype(int) // 90]
    yield {"jd_tt": jd, "body": "sun", "event": seasons}


def _eclipse(sky: Sky, eclipse: Eclipse, settings: Settings) -> Rows:
    """Return an eclipse or a transit with the kind and times that the site sees, if it sees any."""
    name = f"{eclipse.kind}-{eclipse.body}"
    row = {"body": eclipse.body, "event": name}
    local = local_eclipse(eclipse, eclipsed_body(sky, site_of(settings), eclipse))
    if not local or not local.kind:
        return {**row, "jd_tt": [eclipse.jd], "local_name": name, "sight": "unseen"}
    is_deeper_elsewhere = local.kind in ("partial", "penumbral") and local.kind != eclipse.kind
    first, _, last = sky.clock.time(local.seen_jd)
    return {
        **row,
        "jd_tt": local.seen_jd[1:2],
        "local_name": f"{local.kind}-{eclipse.body}",
        "sight": eclipse.kind if is_deeper_elsewhere else "seen",
        "seen_from": first,
        "seen_until": last,
    }
