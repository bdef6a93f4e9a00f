"""Where Mercury and Venus stand at the end of each dusk and the start of each dawn."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.setup import site_of
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import INFERIOR_PLANETS
from almanac.sky.horizon import TWILIGHTS_DEG, TopocentricBody
from almanac.sky.magnitudes import magnitude
from almanac.sky.year import Sky
from almanac.vectors import Array

TWILIGHT_PLANETS = Table(
    "twilight-planets",
    N_("Mercury and Venus in the twilight"),
    ("body", "twilight", "jd_tt"),
    (
        c.PLANET,
        Column(
            "twilight",
            N_("Twilight"),
            "",
            f.TEXT,
            N_("Whether the Sun’s centre is sinking or rising through 6° below the horizon."),
            labels={"dusk": N_("Civil dusk"), "dawn": N_("Civil dawn")},
        ),
        c.JD_TT,
        c.TIME,
        c.ALTITUDE,
        c.AZIMUTH,
        Column(
            "magnitude", N_("Magnitude"), "", f.decimal(1, signed=True), N_("Visual magnitude.")
        ),
        c.SKYLINE,
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield both planets' places at every dusk and dawn of the year, above the horizon or not."""
    site = site_of(settings)
    crossings = TopocentricBody(sky, site, "sun").crossings(TWILIGHTS_DEG["civil"])
    in_year = sky.in_year(crossings.jd)
    jd, is_dawn = crossings.jd[in_year], crossings.rising[in_year]
    planets = (TopocentricBody(sky, site, body) for body in INFERIOR_PLANETS)
    yield fill(TWILIGHT_PLANETS, *(_rows(planet, jd, is_dawn) for planet in planets))


def _rows(planet: TopocentricBody, jd_tt: Array, is_dawn: Array) -> Rows:
    sky = planet.sky
    return {
        "body": planet.body,
        "twilight": np.where(is_dawn, "dawn", "dusk"),
        **c.instants(sky, jd_tt),
        "altitude_deg": planet.centre_altitude_deg(jd_tt),
        "azimuth_deg": planet.azimuth_deg(jd_tt),
        "magnitude": magnitude(sky.theory, planet.body, sky.frame(jd_tt)),
        "skyline_deg": planet.site.skyline_deg,
    }
