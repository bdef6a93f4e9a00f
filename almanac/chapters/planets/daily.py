"""The planets for every day."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import PLANETS
from almanac.sky.magnitudes import magnitude
from almanac.sky.meridian import ephemeris_transit_h
from almanac.sky.theory import Frame
from almanac.sky.year import Sky
from almanac.vectors import Array

MAGNITUDE = Column(
    "magnitude",
    N_("Mag."),
    "mag",
    f.decimal(1, signed=True),
    N_("Visual magnitude; left out for the thinnest crescents, which have not been measured."),
)


def _view(bodies: tuple[str, ...], every: int) -> View:
    return View(
        "{body}",
        c.DAILY_BOTH_WAYS,
        "date ra_deg dec_deg longitude_deg latitude_deg distance_au daily_motion_deg elongation_deg"
        " side magnitude transit_h",
        where={"body": bodies},
        by="body",
        every=every,
    )


DAILY_PLACES = Table(
    "planets",
    N_("The planets"),
    ("body", "date"),
    (
        c.PLANET,
        *c.DAILY_PLACE,
        c.DISTANCE,
        Column(
            "daily_motion_deg",
            N_("Daily motion"),
            "deg/d",
            f.decimal(2, "′", signed=True, scale=60),
            N_("Instantaneous rate of apparent longitude: negative when retrograde."),
        ),
        c.ELONGATION.but(heading=N_("Elong.")),
        c.SIDE,
        MAGNITUDE,
        c.TRANSIT.but(heading=N_("Eph. transit"), format=f.clock("h m", 1)),
    ),
    (_view(PLANETS[:3], 1), _view(PLANETS[3:5], 2), _view(PLANETS[5:], 4)),
)


def rows(sky: Sky, frame: Frame, body: str) -> dict[str, Array]:
    """Return a planet's columns for a frame's instants."""
    return {
        **c.place(sky.theory, body, frame),
        **c.elongation(sky, body, frame.jd_tt),
        "body": np.array(body),
        "daily_motion_deg": sky.daily_motion_deg(body)(frame.jd_tt),
        "magnitude": magnitude(sky.theory, body, frame),
        "transit_h": ephemeris_transit_h(sky, body, frame.jd_tt),
    }


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(DAILY_PLACES, *(rows(sky, sky.days, body) for body in PLANETS))
