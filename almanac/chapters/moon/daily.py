"""The Moon's phases, and its place for every day."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky import aspects, bodies, discs
from almanac.sky.meridian import ephemeris_transit_h
from almanac.sky.theory import Frame
from almanac.sky.year import Sky
from almanac.vectors import Array

PHASE_NAMES = {
    "new-moon": N_("New Moon"),
    "first-quarter": N_("First Quarter"),
    "full-moon": N_("Full Moon"),
    "last-quarter": N_("Last Quarter"),
}
DISTANCE = c.DISTANCE.but(format=f.decimal(0, "km", scale=bodies.AU_KM))

_PHASE_COLUMNS = (
    Column(
        "lunation",
        N_("Lunation"),
        "",
        f.INTEGER,
        N_("Brown’s count of new Moons, in which that of 17 January 1923 is the first."),
    ),
    *(
        c.TIME.but(
            name=f"{kind.replace('-', '_')}_time",
            heading=heading,
            definition=N_("When the Moon is 0°, 90°, 180° or 270° ahead of the Sun in longitude."),
        )
        for kind, heading in PHASE_NAMES.items()
    ),
)
_JD_COLUMNS = tuple(
    c.JD_TT.but(name=column.name.replace("_time", "_jd_tt"), group=column.heading)
    for column in _PHASE_COLUMNS[1:]
)
PHASES = Table(
    "moon-phases",
    N_("Phases of the Moon"),
    ("number",),
    (
        Column("number", N_("Number"), "", f.INTEGER, N_("Counts the year’s lunations.")),
        *_PHASE_COLUMNS,
        *_JD_COLUMNS,
    ),
    (View(N_("Phases of the Moon"), c.IN_ZONE, c.names(_PHASE_COLUMNS)),),
)
MOON = Table(
    "moon",
    N_("The Moon"),
    ("date",),
    (
        *c.DAILY_PLACE,
        DISTANCE,
        c.PARALLAX.but(format=f.parts("′ ″", 2, scale=1 / 60)),
        c.SEMIDIAMETER,
        Column(
            "phase_deg",
            N_("Phase"),
            "deg",
            f.circle(1, "°"),
            N_("The Moon’s apparent longitude less the Sun’s."),
        ),
        c.FRACTION,
        c.TRANSIT.but(heading=N_("Eph. transit"), format=f.clock("h m", 1)),
    ),
    (
        View(
            N_("The Moon"),
            c.DAILY_BOTH_WAYS,
            "date ra_deg dec_deg longitude_deg latitude_deg distance_au parallax_arcsec"
            " semidiameter_arcsec illuminated_fraction transit_h",
            (N_("Once a month, about full Moon, a day passes with no transit."),),
        ),
    ),
)


def rows(sky: Sky, frame: Frame) -> dict[str, Array]:
    """Return the Moon's columns for a frame's instants."""
    place = c.place(sky.theory, "moon", frame)
    return place | {
        "parallax_arcsec": bodies.horizontal_parallax_arcsec(place["distance_au"]),
        "semidiameter_arcsec": bodies.semidiameter_arcsec("moon", place["distance_au"]),
        "phase_deg": sky.lead_deg("moon", frame.jd_tt),
        "illuminated_fraction": discs.illuminated_fraction(sky, "moon", frame.jd_tt),
        "transit_h": ephemeris_transit_h(sky, "moon", frame.jd_tt),
    }


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(PHASES, _lunations(sky, settings))
    yield fill(MOON, rows(sky, sky.days))


def _lunations(sky: Sky, settings: Settings) -> Rows:
    """Return a row for each lunation, with the phases that the zone's clocks put in the year."""
    _, kinds, jd = aspects.phases(sky, sky.grid(2))
    in_year = civil_time(sky, jd, settings).in_year(sky.year)
    jd = jd[in_year]
    quarters = np.array([aspects.PHASES.index(kind) for kind in kinds[in_year]])
    new_moon_jd = jd - quarters / 4 * aspects.SYNODIC_MONTH_D
    lunations, row_of_phase = np.unique(aspects.lunation(new_moon_jd), return_inverse=True)
    phases_jd = np.full((4, len(lunations)), np.nan)
    phases_jd[quarters, row_of_phase] = jd
    names = c.names((*_PHASE_COLUMNS, *_JD_COLUMNS)).split()
    times = map(sky.clock.time, phases_jd)
    columns = dict(zip(names, (lunations, *times, *phases_jd), strict=True))
    return columns | {"number": lunations - lunations[0] + 1}
