"""Least squares that sets blunders aside and gives formal errors."""

from typing import Any

import numpy as np
from scipy import linalg, optimize, sparse, special

from almanac.analysis.reduce.problems import Fit, NoFit, Problem
from almanac.analysis.robust import SIGMA_PER_MAD
from almanac.vectors import Array

# The chance of losing a sound value from a set whose errors are normal.
FALSE_ALARM = 0.001
# Real errors have longer tails than that, so nothing nearer than this is a blunder.
LEAST_BLUNDER_SIGMAS = 4.5
DOUBTFUL_SIGMAS = 3
# Not zero, so that an unknown which only rejected values touch stays defined.
REJECTED_WEIGHT = 1e-10
MOST_STEPS = 60
BLOCK_ROWS = 5000


def fit_linear(design: Array, observed: Array, least_scatter: float, model_error: float = 0) -> Fit:
    """Return the fit of `design @ unknowns` to the observed values, of which some may be NaN."""
    problem = Problem(
        lambda values: (observed - design @ values)[None],
        lambda _: -design,
        least_scatter,
        model_error=model_error,
    )
    present = np.isfinite(observed)
    start = np.linalg.lstsq(design[present], observed[present])[0]
    return fit_rejecting_blunders(problem, start)


def fit_rejecting_blunders(problem: Problem, start: Array) -> Fit:
    """Return the least-squares fit to all but the blunders. Raises NoFit.

    A robust fit sets the doubtful values aside. Those that agree with the rest are taken back,
    and then each value is tested again.
    """
    values, scatter, doubtful = _robust_fit(problem, start)
    fit, scores = _plain_fit(problem, values, scatter, doubtful)
    while (cleared := fit.rejected & (scores <= 1)).any():
        fit, scores = _plain_fit(problem, fit.values, fit.scatter, fit.rejected & ~cleared)
    # One at a time, since a blunder that was taken in makes its neighbours look bad too.
    for _ in range(MOST_STEPS):
        scores = np.where(fit.kept, scores, 0)
        if scores.max() <= 1:
            break
        worst = np.zeros(scores.shape, bool)
        worst.flat[scores.argmax()] = True
        rejected = fit.rejected | _worse_of_pair(problem, worst)
        fit, scores = _plain_fit(problem, fit.values, fit.scatter, rejected)
    return fit


def _robust_fit(problem: Problem, values: Array) -> tuple[Array, Array, Array]:
    """Return the unknowns, the scatter and the doubtful values of a fit with Cauchy's weights.

    The scale of the weights shrinks as the fit improves.
    """
    residuals = problem.residuals(values)
    scatter = _median_scatter(problem, residuals, len(values))
    for _ in range(MOST_STEPS):
        weights = 1 / (scatter[:, None] ** 2 + _worse_of_pair(problem, residuals**2) / 4)
        values, improvement = _minimise(problem, values, weights)
        residuals = problem.residuals(values)
        scatter = _median_scatter(problem, residuals, len(values))
        if improvement < 1e-3:
            break
    doubtful = _worse_of_pair(problem, abs(residuals) > DOUBTFUL_SIGMAS * scatter[:, None])
    enough_remain = np.isfinite(residuals).sum() - doubtful.sum() >= len(values) + 2
    return values, scatter, doubtful & enough_remain


def _median_scatter(problem: Problem, residuals: Array, unknowns: int) -> Array:
    """Return each coordinate's scatter, from the median size of its residuals.

    The median leaves out as many of the smallest as the unknowns could make zero.
    """
    spent_share = unknowns / np.isfinite(residuals).sum()
    quantile = min(1, (1 + spent_share) / 2)
    groups = [residuals.ravel()] * len(residuals) if problem.paired else list(residuals)
    medians = np.array([np.nanquantile(abs(group), quantile) for group in groups])
    return np.asarray(np.maximum(SIGMA_PER_MAD * medians, problem.least_scatter))


def _plain_fit(
    problem: Problem, values: Array, scatter: Array, rejected: Array
) -> tuple[Fit, Array]:
    """Return the fit to the values that are not rejected, and every value's blunder score."""
    present = np.isfinite(problem.residuals(values))
    kept = present & ~rejected
    freedom = int(kept.sum()) - len(values)
    freedom_by_coordinate = np.maximum(kept.sum(axis=1) * freedom / kept.sum(), 0.5)
    shares = np.where(kept, 1, REJECTED_WEIGHT * present)
    scatter = np.nan_to_num(scatter, nan=problem.least_scatter)
    for _ in range(MOST_STEPS):
        values, improvement = _minimise(problem, values, shares / scatter[:, None] ** 2)
        residuals = problem.residuals(values)
        squares = np.where(kept, residuals**2, 0).sum(axis=1)
        if problem.paired:
            squares[:] = squares.mean()
        last_scatter = scatter
        scatter = np.maximum(np.sqrt(squares / freedom_by_coordinate), problem.least_scatter)
        if improvement < 1e-4 and np.allclose(scatter, last_scatter, rtol=0.01, atol=0):
            break
    else:
        raise NoFit
    variance = scatter[:, None] ** 2
    jacobian = sparse.csr_array(_jacobian(problem, values, present))
    covariance = _covariance(jacobian, shares / variance)
    leverage = _computed_variances(jacobian, covariance).reshape(residuals.shape) / variance
    scores = _blunder_scores(residuals / scatter[:, None], leverage, kept, freedom)
    scores[abs(residuals) <= problem.model_error] = 0
    if freedom <= 0:
        covariance = np.full_like(covariance, np.nan)
        scatter = np.full_like(scatter, np.nan)
    fit = Fit(values, covariance, residuals, rejected, scatter, freedom)
    return fit, _worse_of_pair(problem, scores)


def _blunder_scores(sigmas: Array, leverage: Array, kept: Array, freedom: int) -> Array:
    """Return a score for each residual, given in standard errors. Over 1, it is a blunder.

    The score is Student's t against a fit made without that value, over the limit for t.
    """
    if freedom < 2:
        return np.zeros(sigmas.shape)
    # A fit is drawn towards the values that it keeps, and is itself uncertain at the others.
    expected_squares = np.where(kept, np.maximum(1 - leverage, 1e-6), 1 + leverage)
    squares = np.nan_to_num(sigmas) ** 2 / expected_squares
    variance_of_others = np.where(kept, np.maximum(freedom - squares, 1e-9) / (freedom - 1), 1)
    student_t = np.sqrt(squares / variance_of_others)
    limit = -special.stdtrit(freedom - kept, FALSE_ALARM / 2 / sigmas.size)
    # Where the least scatter applies, the others may agree to any degree.
    is_large = squares > min(freedom / 2, LEAST_BLUNDER_SIGMAS**2)
    return np.where(is_large, student_t / np.maximum(limit, LEAST_BLUNDER_SIGMAS), 0)


def _minimise(problem: Problem, values: Array, weights: Array) -> tuple[Array, float]:
    """Return the unknowns that make χ² least with these weights, and how far they lower it."""
    residuals = problem.residuals(values)
    present = np.isfinite(residuals)
    roots = np.sqrt(np.where(present, weights, 0))
    try:
        found = optimize.least_squares(
            lambda trial: np.where(present, roots * problem.residuals(trial), 0).ravel(),
            values,
            lambda trial: _jacobian(problem, trial, present) * roots.reshape(-1, 1),
            x_scale="jac",
            max_nfev=MOST_STEPS,
            # With sparse derivatives each step is found by iteration, which must not stop early.
            tr_options={"atol": 1e-12, "btol": 1e-12, "regularize": False},
        )
    except ValueError:
        raise NoFit from None
    return found.x, float(np.nansum((roots * residuals) ** 2) - 2 * found.cost)


def _jacobian(problem: Problem, values: Array, present: Array) -> Any:
    """Return the derivatives, dense or sparse, with zeros where nothing was observed."""
    jacobian = problem.jacobian(values)
    return jacobian if sparse.issparse(jacobian) else np.where(present.reshape(-1, 1), jacobian, 0)


def _covariance(jacobian: Any, weights: Array) -> Array:
    """Return the inverse of the matrix of the normal equations."""
    normal = (jacobian.T @ (jacobian * weights.reshape(-1, 1))).toarray()
    try:
        return np.asarray(linalg.cho_solve(linalg.cho_factor(normal), np.eye(len(normal))))
    except (linalg.LinAlgError, ValueError):
        raise NoFit from None


def _computed_variances(jacobian: Any, covariance: Array) -> Array:
    """Return the variance of each computed value."""
    # In blocks, since there may be thousands of unknowns.
    starts = range(0, jacobian.shape[0], BLOCK_ROWS)
    blocks = (jacobian[start : start + BLOCK_ROWS] for start in starts)
    return np.concatenate([(block * (block @ covariance)).sum(axis=1) for block in blocks])


def _worse_of_pair(problem: Problem, marks: Array) -> Array:
    """Return the marks, with both coordinates of a paired observation given the greater one."""
    return np.broadcast_to(marks.max(axis=0), marks.shape) if problem.paired else marks
