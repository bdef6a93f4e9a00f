"""Tells a misprint from the error that a rough table has in all its times."""

import numpy as np

from almanac.analysis import robust
from almanac.analysis.audit.events.matching import Match
from almanac.vectors import Array

# Rounding alone keeps a residual within this part of its tolerance.
ROUNDED = 0.6
# The scatter that rounding alone leaves about a trend, in units of the last place.
ROUNDING_SCATTER = 0.42
# Three quarters of a normal distribution lie within this many standard deviations.
THREE_QUARTERS_SIGMAS = 1.15
# A misprint jumps from its neighbours by at least this share of its limit.
JUMP_SHARE = 0.75


def misprints(found: Match, positions: Array) -> Array:
    """Return which of a group's residuals are unlike the others. They are in order of time."""
    residual_s = found.residual_s[positions]
    count, grazing = len(positions), found.grazing[positions]
    # Wrong times in a run hide one another from their neighbours, but not from the whole table.
    off_s = abs(residual_s - np.median(residual_s))
    limit_s = _limit_s(found, positions, off_s)
    if count <= robust.NEIGHBOURS:
        is_odd = (off_s > limit_s) | ~found.is_near[positions]
    else:
        is_odd = (off_s > 2 * limit_s) | _is_spike(found, positions)
    # Rows too far apart to show a trend still show how large the table's errors get.
    usual_s = np.quantile(abs(residual_s), 0.85, method="lower") * grazing**2
    is_odd |= ~found.is_near[positions] & (abs(residual_s) > 2.5 * usual_s)
    # Where the others show nothing but rounding, any time that disagrees stands out.
    is_rounded = abs(found.residual_s) <= ROUNDED * found.tolerance_s
    # A few times may all be right by chance, so then the other kinds are heard too.
    is_rounded = is_rounded[positions] if count >= 20 else is_rounded[np.isfinite(found.residual_s)]
    is_exact = (~is_rounded).sum() <= max(1, 0.03 * len(is_rounded))
    return np.asarray(is_odd | (is_exact & (grazing < 2)))


def _is_spike(found: Match, positions: Array) -> Array:
    """Return which residuals leave the trend of their neighbours with a jump."""
    jd, residual_s = found.true_jd[positions], found.residual_s[positions]
    trend_s, scatter_s = robust.local_trend(jd, residual_s)
    # Errors that swing within a few rows, as the Moon's do, are followed better by the two nearest.
    share = (jd[1:-1] - jd[:-2]) / np.maximum(jd[2:] - jd[:-2], 1e-9)
    between_s = residual_s.copy()
    between_s[1:-1] = residual_s[:-2] + share * (residual_s[2:] - residual_s[:-2])
    bend_s = np.pad(abs(residual_s - between_s), 1)
    is_peak = bend_s[1:-1] > np.maximum(bend_s[:-2], bend_s[2:])
    is_spike = np.zeros(len(jd), bool)
    for expected_s, least_s, may_be in ((trend_s, 3 * scatter_s, True), (between_s, 0, is_peak)):
        off_s = abs(residual_s - expected_s)
        limit_s = np.maximum(_limit_s(found, positions, off_s), least_s)
        limit_s += abs(expected_s) * (found.grazing[positions] - 1)
        is_far = may_be & (off_s > limit_s)
        is_spike |= robust.stands_out(jd, residual_s, is_far, JUMP_SHARE * limit_s)
    return is_spike


def _limit_s(found: Match, positions: Array, off_s: Array) -> Array:
    """Return how far a sound time may be from a prediction that misses by `off_s`."""
    scatter_s = robust.SIGMA_PER_MAD * np.median(abs(off_s))
    if len(off_s) >= robust.NEIGHBOURS - 1:
        # A smooth error dwells near its extremes, where the median alone would underrate it.
        upper_s = np.quantile(abs(off_s), 0.75, method="lower")
        scatter_s = max(scatter_s, upper_s / THREE_QUARTERS_SIGMAS)
    excess_s = np.maximum(scatter_s - ROUNDING_SCATTER * found.timed.step_s[positions], 0)
    limit_s = 1.25 * found.tolerance_s[positions] + robust.outlying_sigmas(len(off_s)) * excess_s
    # An error of altitude makes a greater error of time where the body grazes the horizon.
    return np.asarray(limit_s * found.grazing[positions])
