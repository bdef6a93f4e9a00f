"""Statistics that a few gross errors do not disturb."""

from dataclasses import dataclass

import numpy as np

from almanac.vectors import Array

# The standard deviation of a normal distribution over its median absolute deviation.
SIGMA_PER_MAD = 1.4826
# Real errors have longer tails than the normal distribution, so the usual 3 is too few.
OUTLYING_SIGMAS = 6.0
# A tail of errors ends at a gap of this ratio, or at this many times the usual limit.
TAIL_RATIO = 2.5
FEWEST_TO_JUDGE = 3
NEIGHBOURS = 8
BLOCK_ROWS = 20_000
# A smooth curve's slope may grow by this ratio from one pair of points to the next.
SLOPE_GROWTH = 3
# Successive values of pure noise differ by 1.41 standard deviations, and those of a curve by less.
SMOOTH_SIGMAS, FEWEST_FOR_CURVE = 0.7, 6


@dataclass(frozen=True)
class Spread:
    """The median of `count` values, and their scatter about it as a standard deviation."""

    centre: float
    scatter: float
    count: int


def spread(values: Array) -> Spread:
    """Return the median and the scatter of the values that are finite."""
    values = values[np.isfinite(values)]
    if not len(values):
        return Spread(np.nan, np.nan, 0)
    centre = float(np.median(values))
    return Spread(centre, SIGMA_PER_MAD * float(np.median(abs(values - centre))), len(values))


def outlying_sigmas(count: int) -> float:
    """Return how many times the scatter a sound value may stray: more if values are few."""
    return float(OUTLYING_SIGMAS * (1 + 10 / max(count - 2, 1) ** 1.5))


def tail_sigmas(sigmas: Array) -> float:
    """Return `outlying_sigmas`, stretched to take in errors that tail off past it with no gap."""
    usual = limit = outlying_sigmas(len(sigmas))
    for size in np.sort(sigmas[sigmas > usual / TAIL_RATIO]).tolist():
        if size > limit:
            break
        limit = TAIL_RATIO * min(size, usual)
    return limit


def local_trend(x: Array, y: Array) -> tuple[Array, Array]:
    """Return what its neighbours in `x` predict for each `y`, and their scatter about a line.

    The line is Theil and Sen's: it takes the median of the slopes between all pairs. There must be
    more than NEIGHBOURS points, in any order, and no NaN.
    """
    order = np.argsort(x, kind="stable")
    trend, scatter = np.empty((2, len(x)))
    first, second = np.triu_indices(NEIGHBOURS, 1)
    for ranks in np.array_split(np.arange(len(x)), len(x) // BLOCK_ROWS + 1):
        start = np.clip(ranks - NEIGHBOURS // 2, 0, len(x) - NEIGHBOURS - 1)
        near = start[:, None] + np.arange(NEIGHBOURS)
        near = order[near + (near >= ranks[:, None])]
        rows = order[ranks]
        across, up = x[near] - x[rows, None], y[near]
        run, rise = across[:, second] - across[:, first], up[:, second] - up[:, first]
        slope = np.median(np.divide(rise, run, np.zeros_like(rise), where=run != 0), axis=1)
        predicted = up - slope[:, None] * across
        trend[rows] = np.median(predicted, axis=1)
        scatter[rows] = SIGMA_PER_MAD * np.median(abs(predicted - trend[rows, None]), axis=1)
    return trend, scatter


def stands_out(x: Array, y: Array, flagged: Array, least_jump: Array) -> Array:
    """Return which of the `flagged` points no smooth run of neighbours joins to a sound one.

    A jump is a change in `y` of `least_jump` more than the slopes on either side lead up to.
    """
    if not flagged.any():
        return flagged
    order = np.argsort(x, kind="stable")
    run, rise, is_flagged = np.diff(x[order]), np.diff(y[order]), flagged[order]
    slopes = np.pad(np.divide(rise, run, np.zeros_like(rise), where=run != 0), 1, "edge")
    slope_beside = np.minimum(slopes[:-2] * np.sign(rise), slopes[2:] * np.sign(rise)).clip(0)
    jumps = abs(rise) > least_jump[order][1:] + SLOPE_GROWTH * slope_beside * run
    stretch = np.append(0, jumps.cumsum())
    is_cut_off = ~np.isin(stretch, stretch[~is_flagged])
    # Between two sound points, a jump on one side is enough.
    is_alone = ~np.append(False, is_flagged[:-1]) & ~np.append(is_flagged[1:], False)
    has_jump = np.append(False, jumps) | np.append(jumps, False)
    return np.asarray(is_flagged & (is_cut_off | (is_alone & has_jump)))[np.argsort(order)]


def runs_smoothly(x: Array, y: Array) -> bool:
    """Return whether `y` follows a curve in `x` rather than scattering, by von Neumann's ratio."""
    if len(y) < FEWEST_FOR_CURVE:
        return False
    changes = np.diff(y[np.argsort(x, kind="stable")])
    return bool(np.sqrt(np.mean(changes**2)) < SMOOTH_SIGMAS * np.std(y))
