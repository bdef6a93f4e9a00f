"""Which cells of a column are sound, and which are suspect."""

from dataclasses import dataclass

import numpy as np

from almanac.analysis import robust
from almanac.analysis.audit.printed import Printed
from almanac.vectors import Array

# Rounding, or cutting off, can put two sound cells a whole last place apart.
ROUNDING_PLACES = 1.5
# A column errs only by rounding if this share of it is within so much of a last place.
ROUNDED_SHARE, ROUNDED_PLACES = 0.95, 0.55
FEWEST_FOR_TREND = 3 * robust.NEIGHBOURS
# A trend is followed if it takes away this much of the scatter.
TREND_GAIN = 2
# A suspect differs from its neighbours by at least this share of the limit for a sound cell.
JUMP_SHARE = 2 / 3


@dataclass(frozen=True)
class Finding:
    """One column of one body. `rows` are the entries that have a value; the arrays follow them.

    `expected` is the residual that a sound cell would have: the bias, or the local trend. A mended
    cell should come within `tolerance` of that.
    """

    printed: Printed
    body: str
    rows: Array
    computed: Array
    residuals: Array
    spread: robust.Spread
    expected: Array
    tolerance: Array
    suspect: Array
    # True if the sound cells' residuals follow a curve.
    drifts: bool
    # False if the column is not the quantity it was taken for, so that misprints cannot be told.
    fits: bool = True
    # True if it follows ours, but from another origin.
    is_offset: bool = False
    # Such as "mean midnight", if another column has the same quantity for another instant.
    instant: str = ""


def judge(printed: Printed, body: str, rows: Array, jd: Array, computed: Array) -> Finding:
    """Return the bias, scatter and suspects of one column for one body.

    `jd` and `computed` hold a value for each of the `rows`.
    """
    residuals, steps = printed.residuals(computed, rows), printed.steps[rows]
    spread = robust.spread(residuals)
    expected, scatter = np.full((2, len(rows)), [[spread.centre], [spread.scatter]])
    far, suspect = _outliers(jd, residuals, expected, scatter, steps)
    # An old theory errs in slow waves, which would hide misprints and condemn sound rows.
    drifts = len(rows) > robust.NEIGHBOURS and (far & ~suspect).sum() >= robust.FEWEST_TO_JUDGE
    if drifts or (len(rows) >= FEWEST_FOR_TREND and spread.scatter > np.median(steps)):
        trend, local_scatter = robust.local_trend(jd, residuals)
        rest = robust.spread(residuals - trend).scatter
        if drifts := bool(drifts or TREND_GAIN * rest < spread.scatter):
            expected, scatter = trend, np.maximum(local_scatter, rest)
            far, suspect = _outliers(jd, residuals, expected, scatter, steps)
    tolerance = np.maximum(3 * scatter, steps)
    stated = printed.convention.state(computed)
    is_smooth = drifts or robust.runs_smoothly(jd[~suspect], residuals[~suspect])
    return Finding(
        printed, body, rows, stated, residuals, spread, expected, tolerance, suspect, is_smooth
    )


def _outliers(
    jd: Array, residuals: Array, expected: Array, scatter: Array, steps: Array
) -> tuple[Array, Array]:
    """Return the cells that are far from `expected`, and those of them that jump there."""
    errors, rounding = abs(residuals - expected), ROUNDING_PLACES * steps
    limit = rounding
    if len(jd) < FEWEST_FOR_TREND or np.mean(errors <= ROUNDED_PLACES * steps) < ROUNDED_SHARE:
        sigmas = np.divide(errors, scatter, np.zeros(len(jd)), where=scatter > 0)
        limit = np.maximum(limit, scatter * robust.tail_sigmas(sigmas))
    far = (errors > limit) & (len(jd) >= robust.FEWEST_TO_JUDGE)
    return far, robust.stands_out(jd, residuals, far, np.maximum(JUMP_SHARE * limit, rounding))
