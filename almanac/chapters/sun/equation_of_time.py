"""The equation of time: its zeros and extremes, and a grid for sundials."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill, sort
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.meridian import equation_of_time_s
from almanac.sky.search import find_extremes, find_zeros
from almanac.sky.time import calendar_date
from almanac.sky.year import Sky

EQUATION_OF_TIME = Column(
    "equation_of_time_s",
    N_("Equation of time"),
    "s",
    f.parts("m s", 2, signed=True, scale=1 / 60),
    N_("Apparent minus mean solar time: positive when a sundial is ahead of the clock."),
)
# Stands over the column in a table whose subtitle is about something else.
SIGN = N_("Apparent − mean")
# Each grid leads to the one that has the opposite sign.
OPPOSITE_GRIDS = {"equation-of-time-grid": ["sundial"], "sundial": ["equation-of-time-grid"]}
KINDS = {"zero": N_("Zero"), "minimum": N_("Minimum"), "maximum": N_("Maximum")}
EVENTS = Table(
    "equation-of-time-events",
    N_("Zeros and extremes of the equation of time"),
    ("kind", "jd_tt"),
    (
        Column("kind", N_("Event"), "", f.TEXT, N_("What happens."), labels=KINDS),
        c.JD_TT,
        c.TIME,
        EQUATION_OF_TIME,
        c.DEC.but(heading=N_("Sun’s declination"), format=f.parts("° ′", signed=True)),
    ),
    (
        View(
            N_("Zeros and extremes of the equation of time"),
            N_("Times in {zone} · Apparent minus mean solar time"),
            "kind time equation_of_time_s dec_deg",
            (N_("Near an extreme the value changes by less than 0.01 s in five hours."),),
        ),
    ),
)
GRID_COLUMNS = c.month_columns(
    EQUATION_OF_TIME.but(
        format=f.parts("m s", signed=True, scale=1 / 60),
        definition=N_("The equation of time at 12ʰ UT1."),
    )
)
GRID = Table(
    "equation-of-time-grid",
    N_("Equation of time for sundials"),
    ("day",),
    GRID_COLUMNS,
    (
        View(
            N_("Equation of time for sundials"),
            N_("For 12ʰ UT1 · Apparent minus mean solar time"),
            c.names(GRID_COLUMNS),
            (
                N_(
                    "Subtract the value, with its sign, from the sundial’s reading to get local"
                    " mean time. For clock time, then add 4 minutes for each degree that the dial"
                    " lies west of its zone’s meridian, and any summer time."
                ),
                N_("A site’s table “From sundial to clock” has the opposite sign, and is added."),
            ),
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the equation's zeros and extremes, and its value at each noon."""
    equation_s = partial(equation_of_time_s, sky)
    zeros = find_zeros(equation_s, sky.grid(5))
    # A wide step, because the curve is so flat there that rounding would move the instant.
    extremes = find_extremes(equation_s, sky.grid(5), step_d=0.25)
    jd = np.concatenate([zeros.jd, extremes.jd])
    extreme_kinds = np.where(extremes.rising, "minimum", "maximum")
    kinds = np.concatenate([np.full(len(zeros.jd), "zero"), extreme_kinds])
    in_year = sky.in_year(jd)
    jd, kinds = jd[in_year], kinds[in_year]
    events = c.instants(sky, jd) | {
        "kind": kinds,
        "equation_of_time_s": np.where(kinds == "zero", 0, equation_s(jd)),
        "dec_deg": sky.track("sun").dec_deg(jd),
    }
    yield sort(fill(EVENTS, events), "jd_tt")

    noons = np.arange(sky.start_jd, sky.stop_jd) + 0.5
    at_noon_s = equation_s(sky.clock.tt(noons))
    yield fill(GRID, c.month_grid(calendar_date(noons), at_noon_s, "s"))
