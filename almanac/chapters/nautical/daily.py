"""What the daily pages hold, but for risings and settings. The pages take three days each."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.moon.daily import MOON
from almanac.chapters.planets.daily import MAGNITUDE
from almanac.chapters.stars.places import HIP, NAME
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky import aspects, bodies, discs, sextant
from almanac.sky.catalogue import Catalogue, bright_stars
from almanac.sky.horizon import Site, TopocentricBody
from almanac.sky.magnitudes import magnitude
from almanac.sky.meridian import equation_of_time_s
from almanac.sky.search import find_multiples
from almanac.sky.stars import apparent_deg
from almanac.sky.time import calendar_date, calendar_time
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, length, wrap_deg

# 122 spreads: a common year's last runs on to 1 January.
DAYS = 366
PLANETS = ("venus", "mars", "jupiter", "saturn")
POLARIS_HIP = 11767
# Farther from the Sun, the bending of light that the splines leave out is under 0.1″.
DEFLECTED_WITHIN_DEG = 5

ARC = f.circle(1, "° ′")
MINUTES = f.decimal(1, "′")
BODY = c.BODY.but(labels=c.BODIES | {"aries": N_("Aries")})
GHA = Column("gha_deg", N_("GHA"), "deg", ARC, N_("Greenwich hour angle, westwards."))
SHA = Column(
    "sha_deg", N_("SHA"), "deg", ARC, N_("Sidereal hour angle: 360° less right ascension.")
)
DEC = c.DEC.but(heading=N_("Dec."), format=f.parts("° ′", 1, signed=True))
V = Column(
    "v_arcmin",
    "*v*",
    "arcmin",
    MINUTES,
    N_("The hour’s gain in GHA beyond 15°, or for the Moon beyond 14° 19.0′."),
)
D = Column("d_arcmin", "*d*", "arcmin", MINUTES, N_("The hour’s change in declination."))
PASSAGE = Column(
    "passage_h", N_("Mer. pass."), "h", f.clock("h m"), N_("UT1 of the upper transit at Greenwich.")
)


def on_daily_pages(columns: str, **where: tuple[str, ...]) -> View:
    """Return a view that says which cells the daily pages print, in their own layout."""
    return View("", "", columns, where=where, own_layout=True)


HOURLY = Table(
    "nautical",
    N_("Hourly places for navigators"),
    ("body", "time"),
    (
        BODY,
        c.TIME.but(heading=N_("UT1"), definition=N_("The hour, in UT1.")),
        c.JD_TT.but(name="jd_ut1", definition=N_("The same, as a Julian date.")),
        GHA,
        DEC,
        V,
        D,
        Column("hp_arcmin", N_("HP"), "arcmin", MINUTES, c.PARALLAX.definition),
    ),
    (
        on_daily_pages("time gha_deg dec_deg"),
        on_daily_pages("v_arcmin d_arcmin hp_arcmin", body=("moon",)),
    ),
)
# The heading is stored with the figures. Editions whose heading is plain "SHA" have it for noon.
PLANET_SHA = SHA.but(
    heading=N_("SHA at 0ʰ"),
    definition=N_("A planet’s sidereal hour angle at 0ʰ UT1 on the middle day of the three."),
)
PLANET_DAYS = Table(
    "nautical-planets",
    N_("Aries and the planets on the middle day of each page"),
    ("body", "date"),
    (BODY, c.DATE, PLANET_SHA, V, D, MAGNITUDE, PASSAGE),
    (on_daily_pages(c.names((SHA, V, D, MAGNITUDE, PASSAGE))),),
)
STARS = Table(
    "nautical-stars",
    N_("The navigational stars at noon on the middle day of each page"),
    ("hip", "date"),
    (
        HIP,
        NAME,
        Column("number", N_("No."), "", f.INTEGER, N_("Its number among the 57; 0 for Polaris.")),
        c.DATE,
        SHA,
        DEC,
    ),
    (on_daily_pages("sha_deg dec_deg"),),
)
_EQUATION = f.parts("m s", signed=True, scale=1 / 60)
_SUN = bodies.SUN.title
_MOON = bodies.MOON.title
_AHEAD = N_("Apparent minus mean solar time.")
_SIGN = N_("Apparent − mean")
_SEMIDIAMETER = Column(
    "semidiameter_arcmin", N_("SD"), "arcmin", MINUTES, c.SEMIDIAMETER.definition
)
SUN_AND_MOON = Table(
    "nautical-days",
    N_("The Sun and Moon for navigators, day by day"),
    ("date",),
    (
        c.DATE,
        Column("equation_0h_s", N_("Eqn. of time 0ʰ"), "s", _EQUATION, _AHEAD, _SIGN),
        Column("equation_12h_s", N_("Eqn. of time 12ʰ"), "s", _EQUATION, _AHEAD, _SIGN),
        c.stem(PASSAGE, "sun", _SUN),
        c.stem(_SEMIDIAMETER, "sun", _SUN),
        c.stem(PASSAGE, "moon", _MOON),
        Column(
            "moon_lower_passage_h",
            N_("Lower pass."),
            "h",
            PASSAGE.format,
            N_("UT1 of the lower transit at Greenwich."),
            _MOON,
        ),
        c.stem(_SEMIDIAMETER, "moon", _MOON),
        Column(
            "age_d", N_("Age"), "d", f.decimal(1, "d"), N_("Days from new Moon to noon."), _MOON
        ),
        MOON.column("phase_deg").but(group=_MOON),
        c.FRACTION.but(heading=N_("Phase"), format=f.decimal(0, "%", scale=100), group=_MOON),
    ),
    (
        on_daily_pages(
            "equation_0h_s equation_12h_s sun_passage_h sun_semidiameter_arcmin moon_passage_h"
            " moon_lower_passage_h moon_semidiameter_arcmin age_d illuminated_fraction"
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the hourly places, and the tables of the planets, the stars, the Sun and the Moon."""
    midnights = sky.start_jd + np.arange(DAYS)
    middle_days = midnights[1::3]
    yield fill(HOURLY, *(hourly(sky, body) for body in ("aries", "sun", "moon", *PLANETS)))
    yield fill(PLANET_DAYS, *(_planet(sky, body, middle_days) for body in ("aries", *PLANETS)))
    yield fill(STARS, _stars(sky, middle_days))
    yield fill(SUN_AND_MOON, _sun_and_moon(sky, midnights))


def navigational_stars() -> Catalogue:
    """Return the 57 navigational stars and Polaris, in the order of their names."""
    stars = bright_stars()
    stars = stars[(stars.navigational > 0) | (stars.hip == POLARIS_HIP)]
    return stars[np.argsort(stars.name)]


def hourly(sky: Sky, body: str) -> Rows:
    """Return a body's place at each hour of UT1, and its changes in the hour that follows."""
    # One hour more, for the last hour's changes.
    jd_ut1 = sky.start_jd + np.arange(24 * DAYS + 1) / 24
    places = _places(sky, body, jd_ut1)
    usual_deg = sextant.MOON_DEG_PER_H if body == "moon" else sextant.SUN_DEG_PER_H
    gain_arcmin = 60 * wrap_deg(np.diff(places["gha_deg"]) - usual_deg)
    return {
        **{name: values[:-1] for name, values in places.items()},
        "body": body,
        "time": calendar_time(jd_ut1[:-1]),
        "jd_ut1": jd_ut1[:-1],
        "v_arcmin": np.nan if body == "aries" else gain_arcmin,
        "d_arcmin": 60 * np.diff(places["dec_deg"]),
    }


def _places(sky: Sky, body: str, jd_ut1: Array) -> dict[str, Array]:
    """Return the hour angle, declination and parallax. Aries has only an hour angle."""
    jd_tt = sky.clock.tt(jd_ut1)
    aries_deg = sky.sidereal_time_deg(jd_tt, jd_ut1)
    if body == "aries":
        blank = np.full(len(jd_tt), np.nan)
        return {"gha_deg": aries_deg, "dec_deg": blank, "hp_arcmin": blank}
    seen = sky.track(body).vector(jd_tt)
    if body in PLANETS:
        near_sun = sky.elongation_deg(body, jd_tt) < DEFLECTED_WITHIN_DEG
        if near_sun.any():
            seen[:, near_sun] = sky.theory.apparent(body, sky.frame(jd_tt[near_sun]))
    ra_deg, dec_deg = angles_deg(seen)
    parallax_arcmin = bodies.horizontal_parallax_arcsec(length(seen)) / 60
    return {"gha_deg": (aries_deg - ra_deg) % 360, "dec_deg": dec_deg, "hp_arcmin": parallax_arcmin}


def _planet(sky: Sky, body: str, midnights: Array) -> Rows:
    """Return what is printed once a spread for a planet, or for Aries."""
    rows: Rows = {"body": body, "date": calendar_date(midnights)}
    if body == "aries":
        jd_tt, angle_deg = find_multiples(sky.sidereal_time_deg, sky.grid(0.25), 180)
        transits = jd_tt[angle_deg == 0]
        blank = dict.fromkeys(("sha_deg", "v_arcmin", "d_arcmin", "magnitude"), np.nan)
        return {**rows, **blank, "passage_h": _first_event_h(sky, transits, midnights)}
    noons = sky.clock.tt(midnights + 0.5)
    start = _places(sky, body, midnights)
    end = _places(sky, body, midnights + 1)
    transits, _ = _greenwich_transits(sky, body)
    return {
        **rows,
        "sha_deg": (start["gha_deg"] - _places(sky, "aries", midnights)["gha_deg"]) % 360,
        "v_arcmin": 60 * wrap_deg(end["gha_deg"] - start["gha_deg"]) / 24,
        "d_arcmin": 60 * (end["dec_deg"] - start["dec_deg"]) / 24,
        "magnitude": magnitude(sky.theory, body, sky.frame(noons)),
        "passage_h": _first_event_h(sky, transits, midnights),
    }


def _stars(sky: Sky, midnights: Array) -> Rows:
    """Return each star's place at noon, by date and then by name."""
    stars = navigational_stars()
    each = stars[np.tile(np.arange(len(stars)), len(midnights))]
    days = np.repeat(midnights, len(stars))
    ra_deg, dec_deg = apparent_deg(sky, each, sky.clock.tt(days + 0.5))
    return {
        "hip": each.hip,
        "name": each.name,
        "number": each.navigational,
        "date": calendar_date(days),
        "sha_deg": -ra_deg % 360,
        "dec_deg": dec_deg,
    }


def _sun_and_moon(sky: Sky, midnights: Array) -> Rows:
    """Return the figures that are printed for each day."""
    noons = sky.clock.tt(midnights + 0.5)
    sun_upper, _ = _greenwich_transits(sky, "sun")
    moon_upper, moon_lower = _greenwich_transits(sky, "moon")
    return {
        "date": calendar_date(midnights),
        "equation_0h_s": equation_of_time_s(sky, noons - 0.5),
        "equation_12h_s": equation_of_time_s(sky, noons),
        "sun_passage_h": _first_event_h(sky, sun_upper, midnights),
        "moon_passage_h": _first_event_h(sky, moon_upper, midnights),
        "moon_lower_passage_h": _first_event_h(sky, moon_lower, midnights),
        "sun_semidiameter_arcmin": _semidiameter_arcmin(sky, "sun", noons),
        "moon_semidiameter_arcmin": _semidiameter_arcmin(sky, "moon", noons),
        "age_d": _moon_age_d(sky, noons),
        "phase_deg": sky.lead_deg("moon", noons),
        "illuminated_fraction": discs.illuminated_fraction(sky, "moon", noons),
    }


def _greenwich_transits(sky: Sky, body: str) -> tuple[Array, Array]:
    """Return the instants, in TT, of the upper transits and of the lower."""
    return TopocentricBody(sky, Site(0, 0), body).transits


def _semidiameter_arcmin(sky: Sky, body: str, jd_tt: Array) -> Array:
    return bodies.semidiameter_arcsec(body, sky.track(body).distance_au(jd_tt)) / 60


def _moon_age_d(sky: Sky, jd_tt: Array) -> Array:
    """Return the days since new Moon, or NaN if the ephemeris does not reach back to it."""
    phases = aspects.phases(sky, sky.wide_grid(2))
    new_moons = phases.jd[phases.kind == "new-moon"]
    count_before = np.searchsorted(new_moons, jd_tt)
    return np.asarray(jd_tt - np.append(np.nan, new_moons)[count_before])


def _first_event_h(sky: Sky, jd_tt: Array, midnights: Array) -> Array:
    """Return the UT1 of each date's first event, or NaN if it has none.

    An event that rounds to midnight belongs to the next date.
    """
    half_minute_d = 0.5 / 1440
    jd_ut1 = np.append(sky.clock.ut1(jd_tt), np.inf)
    following = jd_ut1[np.searchsorted(jd_ut1, midnights - half_minute_d)]
    wait_d = following - midnights
    return np.where(wait_d < 1 - half_minute_d, 24 * wait_d.clip(0), np.nan)
