"""What the orbits of double stars add to a reduction by the day numbers."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.stars import places
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.catalogue import Catalogue
from almanac.sky.stars import orbit_corrections
from almanac.sky.time import julian_date
from almanac.sky.year import Sky
from almanac.vectors import Array

_TITLE = N_("Orbital motion of the stars marked †")
ORBITS = Table(
    "star-orbits",
    _TITLE,
    ("hip", "date"),
    (
        places.HIP,
        places.NAME,
        places.DESIGNATION,
        places.PROPER_NAME,
        c.DATE,
        c.DAY_JD_TT,
        Column(
            "ra_correction_s",
            "Δ*α*",
            "s",
            f.decimal(4, "s", signed=True),
            N_("What the orbit adds to a right ascension reduced by the day numbers."),
        ),
        Column(
            "dec_correction_arcsec",
            "Δ*δ*",
            "arcsec",
            f.decimal(3, "″", signed=True),
            N_("What the orbit adds to a declination reduced by the day numbers."),
        ),
    ),
    (
        View(
            _TITLE,
            N_("For 0ʰ TT · Mean equator and equinox of date"),
            "date ra_correction_s dec_correction_arcsec",
            (
                N_(
                    "Add these corrections only to a place reduced by the day numbers. The mean"
                    " and apparent places already include the orbits."
                ),
            ),
            by="hip",
            caption="{designation}  {proper_name}",
            across=3,
        ),
    ),
)


def orbit_rows(sky: Sky, star: Catalogue) -> dict[str, Array]:
    """Return a star's corrections at the start of each quarter, and on the year's last day."""
    days = [f"{sky.year}-{day}" for day in ("01-01", "04-01", "07-01", "10-01", "12-31")]
    jd_tt = julian_date(days)
    ra_s, dec_arcsec = orbit_corrections(sky.theory, star, jd_tt, sky.epoch_jd)
    return {
        **places.identity(star),
        **c.daily(sky.theory.frame(jd_tt)),
        "ra_correction_s": ra_s,
        "dec_correction_arcsec": dec_arcsec,
    }


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    stars = places.in_order(sky)
    doubles = (stars[np.array([row])] for row in np.flatnonzero(stars.in_orbit))
    yield fill(ORBITS, *(orbit_rows(sky, star) for star in doubles))
