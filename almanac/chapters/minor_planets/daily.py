"""Pluto and the four asteroids for every day."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.finder import tables as finder_tables
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import BODIES, MINOR_PLANETS
from almanac.sky.theory import Frame
from almanac.sky.year import Sky
from almanac.vectors import Array

BODY = c.BODY.but(labels={name: BODIES[name].title for name in MINOR_PLANETS})

DAILY_PLACES = Table(
    "minor-planets",
    N_("The minor planets"),
    ("body", "date"),
    (
        BODY,
        *c.DAILY_PLACE,
        c.DISTANCE,
        finder_tables.RA,
        finder_tables.DEC,
        Column(
            "constellation",
            N_("Con."),
            "",
            f.TEXT,
            N_("The constellation’s abbreviation."),
        ),
        c.ELONGATION.but(heading=N_("Elong."), format=f.decimal(0, "°")),
        c.SIDE,
        finder_tables.MAGNITUDE,
    ),
    (
        View(
            N_("Places of {body}"),
            N_("For 0ʰ TT · Astrometric geocentric places of J2000, as in star atlases"),
            "date ra_j2000_deg dec_j2000_deg constellation elongation_deg side magnitude",
            by="body",
            every=10,
            across=2,
            headings={"ra_j2000_deg": N_("R.A."), "dec_j2000_deg": N_("Dec.")},
        ),
    ),
)


def rows(sky: Sky, frame: Frame, body: str) -> dict[str, Array]:
    """Return a body's columns for a frame's instants."""
    return {
        **c.place(sky.theory, body, frame),
        **c.elongation(sky, body, frame.jd_tt),
        **finder_tables.among_stars(sky, body, frame),
        "body": np.array(body),
    }


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(DAILY_PLACES, *(rows(sky, sky.days, body) for body in MINOR_PLANETS))
