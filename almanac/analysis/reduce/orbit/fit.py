"""The least squares of an orbit, whose six unknowns are a place and a velocity at one epoch."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import optimize

from almanac.analysis.reduce.places import Places
from almanac.analysis.reduce.problems import Fit, Problem
from almanac.sky.first_orbits import NEAREST_AU, Motion
from almanac.sky.time import JULIAN_YEAR_D
from almanac.vectors import Array, length

LEAST_NIGHTS, MOST_SAMPLED = 4, 30
NIGHT_GAP_D = 0.3
# Fewer places than this may agree far better than they deserve, so more scatter is assumed.
FEW_PLACES = 6
LEAST_SCATTER_OF_FEW_ARCSEC, LEAST_SCATTER_ARCSEC = 1, 0.02
CLOSE_FIT_ARCSEC, GREATEST_SCATTER_ARCSEC = 300, 3600
# The planets pull a body off its ellipse by about this in a year, and as the square of the time.
YEARLY_PULL_ARCSEC, GREATEST_PULL_ARCSEC = 15, 120
# Observatories' places are many, and their arc is chosen so that the ellipse takes up that pull.
OBSERVATORIES_PULL_ARCSEC = 1.5
# The orbit is provisional if the error of e, or that of a as a share of it, passes this.
PROVISIONAL_SIGMA = 0.002
# For the derivatives, in au and in au a day.
STATE_STEPS = np.array([1e-6] * 3 + [1e-8] * 3)
BLOCK_PLACES = 5000


class Stage(NamedTuple):
    """One orbit on the way to the last, with the method and the file's rows that gave it."""

    method: str
    rows: Array
    motion: Motion


@dataclass(frozen=True)
class Solution:
    """The orbit that fits a set of places, and the first orbits that led to it."""

    places: Places
    stages: list[Stage]
    epoch_jd: float
    fit: Fit

    @property
    def motion(self) -> Motion:
        return Motion(self.epoch_jd, self.fit.values)

    @property
    def kept_places(self) -> Places:
        return self.places.only(self.fit.kept[0])

    @property
    def is_provisional(self) -> bool:
        (a_au, *_), (a_sigma_au, e_sigma, *_) = self.elements()
        return max(a_sigma_au / a_au, e_sigma) > PROVISIONAL_SIGMA or len(self.places) < FEW_PLACES

    def elements(self) -> tuple[Array, Array]:
        """Return the elements of `Orbit`, from a to the mean anomaly, and their formal errors."""
        return self.fit.derive(lambda state: np.array(Motion(self.epoch_jd, state).orbit()[1:7]))


def night_starts(jd_tt: Array) -> Array:
    """Return the index of each night's first place, given dates in order."""
    starts = np.flatnonzero(np.diff(jd_tt, prepend=0) > NIGHT_GAP_D)
    if len(starts) >= LEAST_NIGHTS:
        return starts
    # Places may follow one another closely all round the clock.
    days = np.floor(jd_tt - jd_tt[0] + NIGHT_GAP_D)
    return np.unique(days, return_index=True)[1]


def nightly_sample(places: Places) -> Places:
    """Return one place a night, and no more of those than a search needs."""
    starts = night_starts(places.jd_tt)
    return places.only(starts[spread_indexes(len(starts), MOST_SAMPLED)])


def spread_indexes(count: int, most: int) -> Array:
    """Return at most `most` indexes, evenly spread from the first to the last of `count`."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def orbit_problem(places: Places, epoch_jd: float) -> Problem:
    """Return the problem of finding the state at an epoch that gives these places."""
    indexes = np.split(np.arange(len(places)), range(BLOCK_PLACES, len(places), BLOCK_PLACES))
    blocks = [places.only(each) for each in indexes]
    nudges = np.hstack([np.diag(STATE_STEPS), -np.diag(STATE_STEPS)])

    def residuals(state: Array) -> Array:
        motion = Motion(epoch_jd, state)
        return np.concatenate([block.residuals_arcsec(motion) for block in blocks], axis=-1)

    def jacobian(state: Array) -> Array:
        above, below = np.split(residuals(state[:, None] + nudges), 2, axis=1)
        changes = (above - below).swapaxes(1, 2).reshape(-1, len(state))
        return np.asarray(changes / (2 * STATE_STEPS))

    years = places.span_d / JULIAN_YEAR_D
    most_arcsec = OBSERVATORIES_PULL_ARCSEC if places.is_modern_astrometry else GREATEST_PULL_ARCSEC
    pull_arcsec = min(YEARLY_PULL_ARCSEC * years**2, most_arcsec)
    least_arcsec = LEAST_SCATTER_OF_FEW_ARCSEC if len(places) < FEW_PLACES else LEAST_SCATTER_ARCSEC
    return Problem(residuals, jacobian, least_arcsec, paired=True, model_error=pull_arcsec)


def improved_orbit(places: Places, motion: Motion) -> Motion | None:
    """Return the best ellipse that can be reached from a rough one, or None if there is none."""
    problem = orbit_problem(places, motion.epoch_jd)
    try:
        found = optimize.least_squares(
            lambda state: problem.residuals(state).ravel(),
            motion.state,
            lambda state: np.nan_to_num(problem.jacobian(state)),
            x_scale=STATE_STEPS,
            loss="linear" if len(places) < FEW_PLACES else "soft_l1",
            f_scale=60,
            ftol=1e-4,
            max_nfev=40,
        )
    except ValueError:
        return None
    improved = Motion(motion.epoch_jd, found.x)
    distance_au = length(improved.seen(places.jd_tt, places.sightings.earth_au))
    is_hopeless = np.median(abs(found.fun)) > 3 * GREATEST_SCATTER_ARCSEC
    return None if is_hopeless or np.median(distance_au) < NEAREST_AU else improved


def trimmed_rms_arcsec(sample: Places, motion: Motion) -> float:
    """Return an orbit's rms without the worst places, which may be blunders."""
    squares = np.sort((sample.residuals_arcsec(motion) ** 2).mean(axis=0))
    worst_count = (len(squares) - 3) // 3
    return float(np.sqrt(squares[: len(squares) - worst_count].mean()))
