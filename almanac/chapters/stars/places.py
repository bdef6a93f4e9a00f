"""Mean places of the stars, their constants, and apparent places of the brightest."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.catalogue import Catalogue
from almanac.sky.day_numbers import annual_precession, star_constants
from almanac.sky.stars import apparent_deg, mean_places, tenth_transits, variations
from almanac.sky.year import Sky
from almanac.vectors import Array

FAINTEST_APPARENT_PLACE = 2.5
ORBIT_NOTE = N_("† A component of a double star. Its orbital motion is included.")
MEAN = N_("Mean equator, equinox and epoch {epoch} (TT)")
# Names that differ from language to language.
TRANSLATED = (
    N_("Alcyone"), N_("Aldebaran"), N_("Antares"), N_("Arcturus"), N_("Canopus"), N_("Castor"),
    N_("Polaris"), N_("Pollux"), N_("Procyon"), N_("Regulus"), N_("Sirius"), N_("Spica"),
)  # fmt: skip

HIP = Column("hip", "HIP", "", f.INTEGER, N_("The star’s number in the Hipparcos catalogue."))
DESIGNATION = Column(
    "designation", N_("Star"), "", f.TEXT, N_("Bayer’s letter and the constellation.")
)
NAME = Column(
    "name", N_("Name"), "", f.TEXT, N_("The star’s proper name, or else its designation.")
)
PROPER_NAME = Column(
    "proper_name",
    N_("Name"),
    "",
    f.TEXT,
    N_("The star’s proper name, if it has one."),
    labels={name: name for name in TRANSLATED},
)
NOTE = Column(
    "note",
    "",
    "",
    f.TEXT,
    N_("Marks a double star whose orbital motion is included."),
    labels={"orbit": "†"},
)
MAGNITUDE = Column("magnitude", "*V*", "mag", f.decimal(2), N_("Visual magnitude."))
IN_OTHER_BAND = N_("Magnitude in the band of the editor’s catalogue that heads the column.")
RA, DEC = c.RA.but(format=f.hours(3)), c.DEC.but(format=f.parts("° ′ ″", 2, signed=True))
EPOCH = c.JD_TT.but(definition=N_("The mean epoch, as a Julian date in TT."))
STAR_AND_EPOCH = (HIP, NAME, DESIGNATION, EPOCH)

FOR_RA, FOR_DEC = N_("For right ascension"), N_("For declination")
CONSTANTS = (
    Column(
        "a",
        "*a*",
        "s/arcsec",
        f.decimal(5, signed=True),
        "(*m*/*n* + sin *α* tan *δ*) / 15",
        FOR_RA,
    ),
    Column("b", "*b*", "s/arcsec", f.decimal(5, signed=True), "(cos *α* tan *δ*) / 15", FOR_RA),
    Column("c", "*c*", "s/arcsec", f.decimal(5, signed=True), "(cos *α* sec *δ*) / 15", FOR_RA),
    Column("d", "*d*", "s/arcsec", f.decimal(5, signed=True), "(sin *α* sec *δ*) / 15", FOR_RA),
    Column("a_prime", "*a*′", "", f.decimal(4, signed=True), "cos *α*", FOR_DEC),
    Column("b_prime", "*b*′", "", f.decimal(4, signed=True), "−sin *α*", FOR_DEC),
    Column(
        "c_prime",
        "*c*′",
        "",
        f.decimal(4, signed=True),
        "tan *ε* cos *δ* − sin *α* sin *δ*",
        FOR_DEC,
    ),
    Column("d_prime", "*d*′", "", f.decimal(4, signed=True), "cos *α* sin *δ*", FOR_DEC),
)
_ANNUAL = N_("The change of the mean place in a Julian year, by precession and proper motion.")
_SECULAR = N_("The change of the annual variation in a century.")
VARIATIONS = (
    Column("ra_variation_s_yr", "*v*", "s/yr", f.decimal(4, "s", signed=True), _ANNUAL, RA.heading),
    Column("ra_secular_s", "*s*", "s", f.decimal(4, "s", signed=True), _SECULAR, RA.heading),
    Column(
        "dec_variation_arcsec_yr",
        "*v*′",
        "arcsec/yr",
        f.decimal(3, "″", signed=True),
        _ANNUAL,
        DEC.heading,
    ),
    Column(
        "dec_secular_arcsec",
        "*s*′",
        "arcsec",
        f.decimal(3, "″", signed=True),
        _SECULAR,
        DEC.heading,
    ),
)
_MOTION = N_("Annual proper motion")
STARS = Table(
    "stars",
    N_("Mean places of stars"),
    ("hip",),
    (
        HIP,
        NAME,
        DESIGNATION,
        PROPER_NAME,
        NOTE,
        MAGNITUDE,
        EPOCH,
        RA.but(definition=N_("Right ascension at the mean epoch, from its mean equinox.")),
        DEC.but(definition=N_("Declination at the mean epoch, from its mean equator.")),
        Column(
            "pm_ra_arcsec_yr",
            "*μ* cos *δ*",
            "arcsec/yr",
            f.decimal(3, "″", signed=True),
            N_("Proper motion eastwards, on a great circle."),
            _MOTION,
        ),
        Column(
            "pm_ra_s_yr",
            "*μ*",
            "s/yr",
            f.decimal(4, "s", signed=True),
            N_("Proper motion in right ascension."),
            _MOTION,
        ),
        Column(
            "pm_dec_arcsec_yr",
            "*μ*′",
            "arcsec/yr",
            f.decimal(3, "″", signed=True),
            N_("Proper motion in declination."),
            _MOTION,
        ),
        Column("parallax_arcsec", "*ϖ*", "arcsec", f.decimal(3, "″"), N_("Annual parallax.")),
        *CONSTANTS,
        *VARIATIONS,
    ),
    (
        View(
            N_("Mean places of stars"),
            MEAN,
            "designation note proper_name hip magnitude ra_deg dec_deg pm_ra_s_yr pm_dec_arcsec_yr"
            " parallax_arcsec",
            (ORBIT_NOTE,),
        ),
        View(
            N_("Star constants, Bessel’s notation"),
            MEAN,
            f"designation proper_name hip {c.names(CONSTANTS)}",
            (
                N_(
                    "With day numbers in seconds of arc, *a b c d* give seconds of time and *a*′"
                    " *b*′ *c*′ *d*′ seconds of arc."
                ),
            ),
        ),
    ),
)
STAR_PLACES = Table(
    "star-places",
    N_("Apparent places of stars"),
    ("hip", "transit"),
    (
        HIP,
        NAME,
        DESIGNATION,
        PROPER_NAME,
        NOTE,
        Column(
            "transit",
            N_("Transit"),
            "",
            f.INTEGER,
            N_("How many upper transits at Greenwich have passed since the year’s first."),
        ),
        c.JD_TT,
        c.DATE.but(definition=N_("The day (UT1) of the transit.")),
        RA,
        DEC,
    ),
    (
        View(
            N_("Apparent places of stars"),
            N_(
                "At every tenth upper transit at Greenwich, dates in UT1 · Geocentric, true equator"
                " and equinox of date"
            ),
            "date ra_deg dec_deg",
            (ORBIT_NOTE,),
            by="hip",
            caption="{designation}{note}  {proper_name}",
            across=3,
        ),
    ),
)


def identity(stars: Catalogue) -> dict[str, Array]:
    """Return the columns that say which star a row is for."""
    return {
        "hip": stars.hip,
        "name": np.where(stars.name == "", stars.designation, stars.name),
        "designation": stars.designation,
        "proper_name": stars.name,
        "note": np.where(stars.in_orbit, "orbit", ""),
        "magnitude": stars.magnitude,
    }


def in_order(sky: Sky) -> Catalogue:
    """Return the edition's stars in order of right ascension at its epoch."""
    mean = mean_places(sky.theory, sky.stars, sky.epoch_jd)
    return sky.stars[np.argsort(mean.ra_deg)]


def mean_rows(sky: Sky, stars: Catalogue) -> dict[str, Array]:
    """Return the stars' mean places, motions, variations and constants at the edition's epoch."""
    mean = mean_places(sky.theory, stars, sky.epoch_jd)
    precession = annual_precession(sky.theory, sky.epoch_jd)
    in_ra, in_dec = star_constants(mean.ra_deg, mean.dec_deg, precession)
    return {
        **identity(stars),
        **mean._asdict(),
        **variations(sky.theory, stars, sky.epoch_jd)._asdict(),
        **dict(zip(c.names(CONSTANTS).split(), [*in_ra / 15, *in_dec], strict=True)),
        "jd_tt": np.array(sky.epoch_jd),
        "pm_ra_s_yr": mean.pm_ra_arcsec_yr / 15 / np.cos(np.radians(mean.dec_deg)),
    }


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield every star's mean place, and the apparent places of the bright or the user's own."""
    stars = in_order(sky)
    table = fill(STARS, mean_rows(sky, stars))
    if stars.band != "V":
        magnitude = MAGNITUDE.but(heading=f"*{stars.band}*", definition=IN_OTHER_BAND)
        columns = tuple(magnitude if each is MAGNITUDE else each for each in table.columns)
        table = replace(table, columns=columns)
    if (stars.hip < 0).any():
        # Stars from a user's file may have no Hipparcos number to print.
        views = (replace(view, columns=view.columns.replace(" hip ", " ")) for view in table.views)
        table = replace(table, views=tuple(views))
    yield table

    bright = (stars.magnitude <= FAINTEST_APPARENT_PLACE) | (stars.navigational > 0)
    chosen = stars if settings.stars else stars[bright]
    each, count, jd = tenth_transits(sky, chosen)
    ra_deg, dec_deg = apparent_deg(sky, each, jd)
    when = {"transit": count, "jd_tt": jd, "date": sky.clock.time(jd)}
    yield fill(STAR_PLACES, identity(each) | when | {"ra_deg": ra_deg, "dec_deg": dec_deg})
