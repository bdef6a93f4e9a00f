"""The minor planets' oppositions, conjunctions and stations, and the approaches of `--orbits`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.finder import tables as finder_tables
from almanac.chapters.common.setup import orbits_of
from almanac.chapters.minor_planets.daily import BODY
from almanac.chapters.minor_planets.orbits import GUESS
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import MINOR_PLANETS
from almanac.sky.modern import Modern
from almanac.sky.search import find_extremes, find_multiples
from almanac.sky.stations import stations
from almanac.sky.time import timescale
from almanac.sky.year import Sky
from almanac.vectors import Array, length

# Two decimal places would print a closer approach as 0.00 au, or not much better.
CLOSE_AU = 0.1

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
                "perihelion": N_("at perihelion"),
                "nearest": N_("nearest to the Earth"),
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
    orbits, (view,) = orbits_of(sky), EVENTS.views
    if orbits:
        view = replace(view, title=N_("Oppositions, stations and approaches"))
    if any(each.is_comet for each in orbits.values()):
        view = replace(view, notes=(*view.notes, GUESS))
    found = {body: _events(sky, body) for body in (*MINOR_PLANETS, *orbits)}
    blocks = (
        _rows(sky, body, *events, settings) for body, events in found.items() if len(events[0])
    )
    table = fill(replace(EVENTS, views=(view,)), *blocks)
    if (table["distance_au"] < CLOSE_AU).any():
        finer = c.DISTANCE.but(format=f.decimal(5, "au"))
        columns = (finer if each.name == finer.name else each for each in table.columns)
        table = replace(table, columns=tuple(columns))
    yield table


def _rows(sky: Sky, body: str, jd: Array, kinds: Array, settings: Settings) -> Rows:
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
    elements = None if body in MINOR_PLANETS else orbits_of(sky)[body]
    found = list(_approaches(sky, body)) if elements else []
    if not elements or elements.moves_like_planet:
        aligned_jd, lead_deg = find_multiples(partial(sky.lead_deg, body), sky.grid(4), 180)
        found.append((aligned_jd, np.where(lead_deg, "opposition", "conjunction")))
        still = stations(sky, body, "ra")
        found.append((still.jd, np.where(still.rising, "direct", "retrograde")))
    jd, kinds = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(jd)
    kept = order[sky.in_year(jd[order])]
    return jd[kept], kinds[kept]


def _approaches(sky: Sky, body: str) -> Iterator[tuple[Array, Array]]:
    """Yield a body's perihelia, and then the closest of the year's approaches to the Earth."""
    for kind, centre in ("perihelion", "sun"), ("nearest", "earth"):
        distance_au = partial(_distance_au, sky, body, centre)
        jd, is_least = find_extremes(distance_au, sky.grid(1), 0.001)
        jd = jd[is_least & sky.in_year(jd)]
        if kind == "nearest" and len(jd):
            jd = jd[[distance_au(jd).argmin()]]
        yield jd, np.full(len(jd), kind)


def _distance_au(sky: Sky, body: str, centre: str, jd_tt: Array) -> Array:
    assert isinstance(sky.theory, Modern)
    between = sky.theory.body(body) - sky.theory.body(centre)
    return length(between.at(timescale().tt_jd(jd_tt)).xyz.au)
