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


def stands_out(found: Match, positions: Array) -> Array:
    """Return which of a group's residuals are unlike the others. They are in order of time."""
    residual_s = found.residual_s[positions]
    count = len(positions)
    is_many = count > robust.NEIGHBOURS
    # Wrong times in a run hide one another from their neighbours, but not from the whole table.
    from_median_s = residual_s - np.median(residual_s)
    limit_s = _limit_s(found, positions, from_median_s)
    is_odd = abs(from_median_s) > (2 if is_many else 1) * limit_s
    is_odd |= _is_spike(found, positions) if is_many else ~found.is_near[positions]
    # Rows too far apart to show a trend still show how large the table's errors get.
    usual_s = np.quantile(abs(residual_s), 0.85, method="lower") * found.grazing[positions] ** 2
    is_odd |= ~found.is_near[positions] & (abs(residual_s) > 2.5 * usual_s)
    # Where the others show nothing but rounding, any time that disagrees stands out.
    is_rounded = abs(found.residual_s) <= ROUNDED * found.tolerance_s
    # A few times may all be right by chance, so then the other kinds are heard too.
    is_rounded = is_rounded[positions] if count >= 20 else is_rounded[np.isfinite(found.residual_s)]
    is_exact = (~is_rounded).sum() <= max(1, 0.03 * len(is_rounded))
    return np.asarray(is_odd | (is_exact & (found.grazing[positions] < 2)))


def _is_spike(found: Match, positions: Array) -> Array:
    """Return which residuals leave the trend of their neighbours, and come back to it at once."""
    jd, residual_s = found.true_jd[positions], found.residual_s[positions]
    trend_s, local_scatter_s = robust.local_trend(jd, residual_s)
    off_s = abs(residual_s - trend_s)
    limit_s = np.maximum(_limit_s(found, positions, off_s), 3 * local_scatter_s)
    limit_s += abs(trend_s) * (found.grazing[positions] - 1)
    jumps_s = abs(np.diff(residual_s, prepend=np.inf, append=np.inf))
    jump_s = np.minimum(jumps_s[:-1], jumps_s[1:])
    is_spike = (off_s > limit_s) & (jump_s > 0.75 * limit_s)

    # Errors that swing within a few rows, as the Moon's do, are followed better by the two nearest.
    share = (jd[1:-1] - jd[:-2]) / np.maximum(jd[2:] - jd[:-2], 1e-9)
    between_s = residual_s[:-2] + share * (residual_s[2:] - residual_s[:-2])
    bend_s = abs(residual_s[1:-1] - between_s)
    limit_s = _limit_s(found, positions[1:-1], bend_s)
    limit_s += abs(between_s) * (found.grazing[positions[1:-1]] - 1)
    beside_s = np.pad(bend_s, 1)
    is_peak = bend_s > np.maximum(beside_s[:-2], beside_s[2:])
    is_spike[1:-1] |= is_peak & (bend_s > limit_s) & (jump_s[1:-1] > 0.75 * limit_s)
    return np.asarray(is_spike)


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
