"""Splines through evenly spaced samples.

They are those of SciPy's `make_interp_spline`, and the tests hold them to it. Loading SciPy takes
longer than computing most tables, and even spacing allows a much shorter method.
"""

from dataclasses import dataclass
from functools import cache
from math import comb, factorial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from almanac.vectors import Array

DEGREE = 7
# How many B-splines overlap between two samples, and how many are centred beyond each end.
OVERLAP = DEGREE + 1
OVERHANG = DEGREE // 2
_ENDS = np.arange(-OVERHANG, OVERHANG)


@dataclass(frozen=True, eq=False)
class Spline:
    """A function of dates. `powers` holds a polynomial for each step, its highest power first."""

    first_jd: float
    step_d: float
    powers: Array

    def __call__(self, jd: Array) -> Array:
        piece, fraction = self._locate(jd)
        return _polynomial(self.powers.take(piece, axis=-1), fraction)

    def in_rows(self, jd: Array, row: Array) -> Array:
        """For a spline through rows of samples, return the value of one `row` at each date."""
        piece, fraction = self._locate(jd)
        return _polynomial(self.powers[:, row, piece], fraction)

    def derivative(self) -> "Spline":
        """Return the spline of the change per day."""
        exponents = np.arange(len(self.powers) - 1, 0, -1)
        powers = (self.powers[:-1].T * exponents / self.step_d).T
        return Spline(self.first_jd, self.step_d, powers)

    def _locate(self, jd: Array) -> tuple[Array, Array]:
        """Return the step in which each date falls, and how far into it."""
        steps = (np.asarray(jd) - self.first_jd) / self.step_d
        # The first and last polynomials carry on beyond the ends. These two also pass over NaN.
        piece = np.fmin(np.fmax(steps, 0), self.powers.shape[-1] - 1).astype(np.intp)
        return piece, steps - piece


def _polynomial(powers: Array, x: Array) -> Array:
    """Sum polynomials by Horner's rule. The first of `powers` is overwritten."""
    value, *lower = powers
    for coefficients in lower:
        value *= x
        value += coefficients
    return np.asarray(value)


def spline_through(jd: Array, samples: Array) -> Spline:
    """Return the spline through samples whose last axis goes with eight or more even dates."""
    weights = sliding_window_view(_weights(samples), OVERLAP, axis=-1)
    powers = np.moveaxis(weights @ _B_SPLINE_PIECES, -1, 0)[::-1]
    step_d = (jd[-1] - jd[0]) / (len(jd) - 1)
    return Spline(jd[0], step_d, np.ascontiguousarray(powers))


def _weights(samples: Array) -> Array:
    """Return the weight of the B-spline centred on each date, and on `OVERHANG` beyond each end.

    Any values beyond the ends give a spline through the samples. Those are chosen that make the
    first four pieces one polynomial, and the last four too: de Boor's "not-a-knot" condition.
    """
    count = samples.shape[-1]
    trial = _periodic_weights(samples.take(np.arange(-OVERHANG, count + OVERHANG), -1, mode="clip"))
    jumps = np.diff(trial, OVERLAP)[..., _ENDS]
    return np.asarray(trial - jumps @ _cures(trial.shape[-1]))


@cache
def _cures(count: int) -> Array:
    """Return, for each knot near the ends, the weights that make a unit jump there and no other."""
    impulses = np.zeros((len(_ENDS), count))
    impulses[np.arange(len(_ENDS)), _ENDS] = 1
    responses = _periodic_weights(impulses)
    return np.linalg.solve(np.diff(responses, OVERLAP)[..., _ENDS], responses)


def _periodic_weights(samples: Array) -> Array:
    """Return the weights for samples that repeat, by undoing the B-spline's smoothing of them."""
    count = samples.shape[-1]
    return np.fft.irfft(np.fft.rfft(samples) / _smoothing_spectrum(count), count)


@cache
def _smoothing_spectrum(count: int) -> Array:
    smoothing = np.zeros(count)
    smoothing[np.arange(-OVERHANG, OVERHANG + 1)] = _B_SPLINE_PIECES[:DEGREE, 0]
    return np.fft.rfft(smoothing)


def _b_spline_coefficient(piece: int, power: int) -> float:
    """Return a coefficient of one piece of the uniform B-spline, from its truncated powers."""
    terms = (
        (-1) ** knot * comb(OVERLAP, knot) * (piece - knot) ** (DEGREE - power)
        for knot in range(piece + 1)
    )
    return float(comb(DEGREE, power) * sum(terms) / factorial(DEGREE))


# A row for each B-spline that overlaps a step, the earliest first, and a column for each power.
_B_SPLINE_PIECES = np.array(
    [
        [_b_spline_coefficient(piece, power) for power in range(OVERLAP)]
        for piece in reversed(range(OVERLAP))
    ]
)
