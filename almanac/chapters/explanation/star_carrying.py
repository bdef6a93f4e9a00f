"""The worked star's mean place, carried to another year by its printed variations."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.explanation.examples import is_wanted, printed_figures
from almanac.chapters.explanation.star_reduction import STEPS, example_star
from almanac.chapters.stars import places
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.stars import mean_places
from almanac.sky.time import JULIAN_YEAR_D
from almanac.sky.year import Sky

YEARS = 25
TABLES_USED = ("stars", "star-variations")

LINES = {
    "mean": STEPS["mean"],
    "annual": N_("Annual variation, *tv*"),
    "secular": N_("Secular variation, *st*²/200"),
    "carried": N_("Mean place after *t* years"),
    "direct": N_("The same, computed directly"),
}
_CHANGE = N_("Change")
CARRYING = Table(
    "star-carrying",
    N_("A star carried to another year"),
    ("step",),
    (
        places.NAME,
        Column("years", "*t*", "yr", f.INTEGER, N_("Julian years from the mean epoch.")),
        Column("step", N_("Place"), "", f.TEXT, N_("How the place was found."), labels=LINES),
        Column(
            "ra_s",
            "*α*",
            "s",
            f.decimal(3, "s", signed=True),
            N_("What the term adds to right ascension."),
            _CHANGE,
        ),
        Column(
            "dec_arcsec",
            "*δ*",
            "arcsec",
            f.decimal(2, "″", signed=True),
            N_("What the term adds to declination."),
            _CHANGE,
        ),
        places.RA.but(definition=N_("Right ascension at this step.")),
        places.DEC.but(definition=N_("Declination at this step.")),
    ),
    (
        View(
            N_("{name} carried forward by {years} years"),
            N_("From the mean place of {epoch}"),
            "step ra_s dec_arcsec ra_deg dec_deg",
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    if not is_wanted(settings, "stars", TABLES_USED):
        return
    star = example_star(sky)
    mean = printed_figures(places.STARS, places.mean_rows(sky, star))
    annual_s = float(f.decimal(3).rounded(YEARS * mean["ra_variation_s_yr"]))
    annual_arcsec = float(f.decimal(2).rounded(YEARS * mean["dec_variation_arcsec_yr"]))
    secular_s = float(f.decimal(3).rounded(YEARS**2 / 200 * mean["ra_secular_s"]))
    secular_arcsec = float(f.decimal(2).rounded(YEARS**2 / 200 * mean["dec_secular_arcsec"]))
    ra_deg = (mean["ra_deg"] + (annual_s + secular_s) / 240) % 360
    dec_deg = mean["dec_deg"] + (annual_arcsec + secular_arcsec) / 3600
    direct = mean_places(sky.theory, star, sky.epoch_jd + YEARS * JULIAN_YEAR_D)
    rows = {
        "years": np.array(YEARS),
        "step": np.array([*LINES]),
        "ra_s": np.array([np.nan, annual_s, secular_s, np.nan, np.nan]),
        "dec_arcsec": np.array([np.nan, annual_arcsec, secular_arcsec, np.nan, np.nan]),
        "ra_deg": np.array([mean["ra_deg"], np.nan, np.nan, ra_deg, direct.ra_deg[0]]),
        "dec_deg": np.array([mean["dec_deg"], np.nan, np.nan, dec_deg, direct.dec_deg[0]]),
    }
    yield fill(CARRYING, places.identity(star) | rows)
