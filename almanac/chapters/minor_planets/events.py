"""The minor planets' oppositions, conjunctions and stations."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.finder import tables as finder_tables
from almanac.chapters.minor_planets.daily import BODY
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import MINOR_PLANETS
from almanac.sky.search import find_multiples
from almanac.sky.stations import stations
from almanac.sky.year import Sky
from almanac.vectors import Array

EVENTS = Table(
    "minor-planet-events",
    N_("Oppositions, conjunctions and stations of the minor planets"),
    ("body", "kind", "jd_tt"),
    (
        BODY,
        Column(
            "kind",
            N_("Event"),
            "",
            f.TEXT,
            N_("Oppositions and conjunctions are in longitude, and stations in right ascension."),
            labels={
                "opposition": N_("at opposition"),
                "conjunction": N_("in conjunction"),
                "retrograde": N_("turns retrograde"),
                "direct": N_("turns direct"),
            },
        ),
        c.JD_TT,
        c.TIME,
        c.RA,
        c.DEC,
        finder_tables.CONSTELLATION,
        finder_tables.MAGNITUDE,
        c.DISTANCE.but(format=f.decimal(2, "au")),
        c.ELONGATION,
        finder_tables.ALTITUDE,
    ),
    (
        View(
            N_("Oppositions, conjunctions and stations"),
            c.AT_SITE,
            "body kind time constellation magnitude distance_au altitude_deg",
            notes=(
                N_(
                    "A minor planet is brightest near opposition, when it is highest at about"
                    " midnight. In conjunction it lies beyond the Sun and cannot be seen. The"
                    " altitude is the greatest that it reaches here on that day."
                ),
            ),
            group_by="body",
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(EVENTS, *(_rows(sky, body, settings) for body in MINOR_PLANETS))


def _rows(sky: Sky, body: str, settings: Settings) -> Rows:
    jd, kinds = _events(sky, body)
    frame = sky.frame(jd)
    return {
        **c.place(sky.theory, body, frame),
        **c.instants(sky, jd),
        **finder_tables.among_stars(sky, body, frame),
        **finder_tables.from_site(sky, body, jd, settings),
        "body": body,
        "kind": kinds,
        "elongation_deg": sky.elongation_deg(body, jd),
    }


def _events(sky: Sky, body: str) -> tuple[Array, Array]:
    """Return the instants and kinds of a body's events in the year, in order."""
    aligned_jd, lead_deg = find_multiples(partial(sky.lead_deg, body), sky.grid(4), 180)
    still = stations(sky, body, "ra")
    jd = np.append(aligned_jd, still.jd)
    kinds = np.append(
        np.where(lead_deg, "opposition", "conjunction"),
        np.where(still.rising, "direct", "retrograde"),
    )
    order = np.argsort(jd)
    kept = order[sky.in_year(jd[order])]
    return jd[kept], kinds[kept]
