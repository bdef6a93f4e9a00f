"""The Sun's year: the seasons, every 15° of longitude, and the mean elements."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill, take
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.aspects import sun_at_multiples
from almanac.sky.day_numbers import annual_precession
from almanac.sky.theory import daily_motions
from almanac.sky.time import JULIAN_YEAR_D
from almanac.sky.year import Sky

SIGNS = {
    "aries": N_("♈ Aries"), "taurus": N_("♉ Taurus"), "gemini": N_("♊ Gemini"),
    "cancer": N_("♋ Cancer"), "leo": N_("♌ Leo"), "virgo": N_("♍ Virgo"),
    "libra": N_("♎ Libra"), "scorpio": N_("♏ Scorpio"), "sagittarius": N_("♐ Sagittarius"),
    "capricorn": N_("♑ Capricorn"), "aquarius": N_("♒ Aquarius"), "pisces": N_("♓ Pisces"),
}  # fmt: skip
CARDINAL_POINTS = {
    "march-equinox": N_("March equinox"),
    "june-solstice": N_("June solstice"),
    "september-equinox": N_("September equinox"),
    "december-solstice": N_("December solstice"),
}
SEASON_NAMES = {
    "spring": N_("Spring"),
    "summer": N_("Summer"),
    "autumn": N_("Autumn"),
    "winter": N_("Winter"),
}

EVENT = Column(
    "event", N_("Event"), "", f.TEXT, N_("The equinox or solstice."), labels=CARDINAL_POINTS
)
SEASONS = Table(
    "seasons",
    N_("The seasons"),
    ("event", "jd_tt"),
    (
        EVENT.but(heading=N_("Equinox or solstice")),
        c.JD_TT,
        c.TIME,
        Column(
            "northern",
            N_("In the north"),
            "",
            f.TEXT,
            N_("The season that begins north of the equator."),
            N_("Season that begins"),
            SEASON_NAMES,
        ),
        Column(
            "southern",
            N_("In the south"),
            "",
            f.TEXT,
            N_("The season that begins south of the equator."),
            N_("Season that begins"),
            SEASON_NAMES,
        ),
        Column(
            "length_d",
            N_("Duration"),
            "d",
            f.parts("d h m"),
            N_("Time until the next equinox or solstice."),
        ),
    ),
    (View(N_("The seasons"), c.EVENTS, "event time northern southern length_d"),),
)
SOLAR_LONGITUDES = Table(
    "solar-longitudes",
    N_("Solar longitudes"),
    ("longitude_deg", "jd_tt"),
    (
        c.LONGITUDE.but(format=f.circle(0, "°")),
        c.JD_TT.but(heading=N_("Julian date (TT)")),
        c.TIME,
        Column(
            "sign",
            N_("Enters the sign"),
            "",
            f.TEXT,
            N_("The sign of the zodiac that begins at this longitude."),
            labels=SIGNS,
        ),
        EVENT,
    ),
    (
        View(
            N_("Solar longitudes"),
            c.EVENTS,
            "longitude_deg time jd_tt sign event",
            breaks=tuple(CARDINAL_POINTS),
        ),
    ),
)

_ANGLE, _DAYS = f.circle(2), f.decimal(6, "d")
ELEMENT_COLUMNS = (
    Column(
        "mean_longitude_deg",
        N_("Mean longitude of the Sun"),
        "deg",
        _ANGLE,
        N_("The longitude that the Sun would have if it moved evenly."),
    ),
    Column(
        "perigee_deg",
        N_("Mean longitude of perigee"),
        "deg",
        _ANGLE,
        N_("The longitude at which the Sun is nearest, on average."),
    ),
    Column(
        "mean_anomaly_deg",
        N_("Mean anomaly"),
        "deg",
        _ANGLE,
        N_("Mean longitude minus that of perigee."),
    ),
    Column(
        "eccentricity",
        N_("Eccentricity"),
        "",
        f.decimal(8),
        N_("Mean eccentricity of the Earth’s orbit."),
    ),
    Column(
        "obliquity_deg",
        N_("Mean obliquity of the ecliptic"),
        "deg",
        f.parts("° ′ ″", 3),
        N_("Angle between the ecliptic and the mean equator."),
    ),
    Column(
        "moon_node_deg",
        N_("Mean longitude of the Moon’s node"),
        "deg",
        _ANGLE,
        N_("The ascending node of the Moon’s orbit, which governs nutation."),
    ),
    Column(
        "precession_arcsec_yr",
        N_("Annual general precession, *p*"),
        "arcsec/yr",
        f.decimal(4, "″"),
        N_("Motion of the equinox along the ecliptic in a Julian year."),
    ),
    Column(
        "m_arcsec_yr",
        N_("Annual precession in right ascension, *m*"),
        "arcsec/yr",
        f.decimal(4, "″"),
        N_("The part of precession in right ascension that all stars share."),
    ),
    Column(
        "n_arcsec_yr",
        N_("Annual precession in declination, *n*"),
        "arcsec/yr",
        f.decimal(4, "″"),
        N_("Motion of the mean pole in a Julian year."),
    ),
    Column(
        "tropical_year_d",
        N_("Tropical year, equinox to equinox"),
        "d",
        _DAYS,
        N_("Time for the mean longitude to gain 360° on the equinox."),
    ),
    Column(
        "sidereal_year_d",
        N_("Sidereal year, star to star"),
        "d",
        _DAYS,
        N_("Time for the mean longitude to gain 360° on the stars."),
    ),
    Column(
        "anomalistic_year_d",
        N_("Anomalistic year, perigee to perigee"),
        "d",
        _DAYS,
        N_("Time for the mean longitude to gain 360° on the perigee."),
    ),
    Column(
        "eclipse_year_d",
        N_("Eclipse year, node to node"),
        "d",
        _DAYS,
        N_("Time for the mean longitude to gain 360° on the Moon’s node."),
    ),
)
MEAN_ELEMENTS = Table(
    "mean-elements",
    N_("Mean elements and lengths of the year"),
    ("date",),
    (c.DATE, c.DAY_JD_TT, *ELEMENT_COLUMNS),
    (
        View(
            N_("Mean elements and lengths of the year"),
            N_("For 1 January, 0ʰ TT · Mean ecliptic and equinox of date"),
            c.names(ELEMENT_COLUMNS),
            turned=True,
            breaks=("obliquity_deg", "precession_arcsec_yr", "tropical_year_d"),
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the seasons, the solar longitudes and the mean elements."""
    yield _seasons(sky)
    yield _solar_longitudes(sky)
    yield fill(MEAN_ELEMENTS, _mean_elements(sky))


def _seasons(sky: Sky) -> Table:
    jd, longitude_deg = sun_at_multiples(sky, sky.wide_grid(30), 90)
    quarter = longitude_deg.astype(int) // 90
    rows = c.instants(sky, jd) | {
        "event": np.array([*CARDINAL_POINTS])[quarter],
        "northern": np.array([*SEASON_NAMES])[quarter],
        "southern": np.array([*SEASON_NAMES])[(quarter + 2) % 4],
        "length_d": np.diff(jd, append=np.nan),
    }
    # The season in which the year opens began in the December before.
    return take(fill(SEASONS, rows), sky.in_year(jd) | sky.in_year(jd + 80))


def _solar_longitudes(sky: Sky) -> Table:
    jd, longitude_deg = sun_at_multiples(sky, sky.grid(5), 15)
    sign, into_sign = np.divmod(longitude_deg.astype(int), 30)
    quarter, into_quarter = np.divmod(longitude_deg.astype(int), 90)
    rows = c.instants(sky, jd) | {
        "longitude_deg": longitude_deg,
        "sign": np.where(into_sign, "", np.array([*SIGNS])[sign]),
        "event": np.where(into_quarter, "", np.array([*CARDINAL_POINTS])[quarter]),
    }
    return take(fill(SOLAR_LONGITUDES, rows), sky.in_year(jd))


def _mean_elements(sky: Sky) -> Rows:
    frame = sky.theory.frame(np.array([sky.start_jd]))
    now = sky.theory.mean_elements(frame.jd_tt)
    per_day = daily_motions(sky.theory, sky.start_jd)
    precession = annual_precession(sky.theory, sky.start_jd)
    return c.daily(frame) | {
        "mean_longitude_deg": now.sun_longitude_deg % 360,
        "perigee_deg": now.sun_perigee_deg % 360,
        "mean_anomaly_deg": (now.sun_longitude_deg - now.sun_perigee_deg) % 360,
        "eccentricity": now.eccentricity,
        "obliquity_deg": np.degrees(frame.mean_obliquity_rad),
        "moon_node_deg": now.moon_node_deg % 360,
        "precession_arcsec_yr": per_day.general_precession_deg * JULIAN_YEAR_D * 3600,
        "m_arcsec_yr": precession.m_arcsec,
        "n_arcsec_yr": precession.n_arcsec,
        "tropical_year_d": 360 / per_day.sun_longitude_deg,
        "sidereal_year_d": 360 / (per_day.sun_longitude_deg - per_day.general_precession_deg),
        "anomalistic_year_d": 360 / (per_day.sun_longitude_deg - per_day.sun_perigee_deg),
        "eclipse_year_d": 360 / (per_day.sun_longitude_deg - per_day.moon_node_deg),
    }
