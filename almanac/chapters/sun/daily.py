"""The Sun for every day."""

from collections.abc import Iterator

from almanac.chapters.common import columns as c
from almanac.chapters.sun.equation_of_time import EQUATION_OF_TIME, SIGN
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky import meridian
from almanac.sky.bodies import horizontal_parallax_arcsec, semidiameter_arcsec
from almanac.sky.solar_longitude import longitude_j2000_deg
from almanac.sky.theory import Frame
from almanac.sky.year import Sky
from almanac.vectors import Array, wrap_deg

SUN = Table(
    "sun",
    N_("The Sun"),
    ("date",),
    (
        c.DATE,
        c.DAY_JD_TT,
        c.RA,
        c.DEC,
        c.LONGITUDE.but(format=f.circle(2)),
        c.LATITUDE.but(format=f.decimal(2, "″", signed=True, scale=3600)),
        c.DISTANCE,
        c.SEMIDIAMETER,
        c.PARALLAX,
        EQUATION_OF_TIME.but(group=SIGN),
        Column(
            "eccentricity_term_s",
            N_("Eccentricity"),
            "s",
            EQUATION_OF_TIME.format,
            N_(
                "The part of the equation of time that is due to the Sun’s uneven motion in"
                " longitude."
            ),
            N_("Part due to"),
        ),
        Column(
            "obliquity_term_s",
            N_("Obliquity"),
            "s",
            EQUATION_OF_TIME.format,
            N_(
                "The part of the equation of time that is due to the obliquity: longitude minus"
                " right ascension."
            ),
            N_("Part due to"),
        ),
        c.TRANSIT.but(format=f.clock(places=2)),
        Column(
            "longitude_j2000_deg",
            N_("Geom. long. J2000"),
            "deg",
            f.circle(3, "°"),
            N_(
                "The Sun’s geometric longitude on the ecliptic and equinox of J2000, by which"
                " meteor showers are dated."
            ),
        ),
    ),
    (
        View(
            N_("The Sun: equatorial place and equation of time"),
            c.DAILY,
            "date ra_deg dec_deg equation_of_time_s eccentricity_term_s obliquity_term_s transit_h",
        ),
        View(
            N_("The Sun: ecliptic place and distance"),
            N_("For 0ʰ TT · Apparent geocentric places, ecliptic and true equinox of date"),
            "date jd_tt longitude_deg latitude_deg distance_au semidiameter_arcsec parallax_arcsec"
            " longitude_j2000_deg",
        ),
    ),
)


def rows(sky: Sky, frame: Frame) -> dict[str, Array]:
    """Return the Sun's columns for a frame's instants."""
    place = c.place(sky.theory, "sun", frame)
    equation_s = meridian.equation_of_time_s(sky, frame.jd_tt)
    obliquity_term_s = meridian.SECONDS_PER_DEG * wrap_deg(place["longitude_deg"] - place["ra_deg"])
    return place | {
        "semidiameter_arcsec": semidiameter_arcsec("sun", place["distance_au"]),
        "parallax_arcsec": horizontal_parallax_arcsec(place["distance_au"]),
        "equation_of_time_s": equation_s,
        "eccentricity_term_s": equation_s - obliquity_term_s,
        "obliquity_term_s": obliquity_term_s,
        "transit_h": meridian.ephemeris_transit_h(sky, "sun", frame.jd_tt),
        "longitude_j2000_deg": longitude_j2000_deg(sky.theory, frame),
    }


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(SUN, rows(sky, sky.days))
