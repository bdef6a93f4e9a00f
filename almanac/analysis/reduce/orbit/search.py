"""From first orbits through a few places to the one orbit that fits them all.

After Sousa Pinto (1873), §193–221.
"""

from bisect import insort

import numpy as np

from almanac.analysis.reduce.fitting import fit_rejecting_blunders
from almanac.analysis.reduce.orbit import checks
from almanac.analysis.reduce.orbit.fit import (
    CLOSE_FIT_ARCSEC,
    GREATEST_SCATTER_ARCSEC,
    LEAST_NIGHTS,
    Solution,
    Stage,
    nightly_sample,
    orbit_problem,
    trimmed_rms_arcsec,
)
from almanac.analysis.reduce.orbit.starts import CIRCLE, grow_orbit, starting_orbits
from almanac.analysis.reduce.places import Places
from almanac.analysis.reduce.problems import NoFit
from almanac.vectors import Array

LEAST_SPAN_D = 7
MOST_CORRECTED = 3

# The stages from one first orbit to an ellipse through the whole sample of places.
Trial = list[Stage]


# A trial orbit may be no ellipse at all; its NaN then rules it out.
@np.errstate(all="ignore")
def find_orbit(places: Places) -> Solution:
    """Return the orbit that fits all the places but their blunders. Refuse if none is fixed."""
    sample = nightly_sample(places)
    if len(sample) < LEAST_NIGHTS or places.span_d < LEAST_SPAN_D:
        cause = f"it takes {LEAST_NIGHTS} nights, spread over a week at least"
        raise checks.short_arc_error(places, cause)
    trials = _run_trials(sample)
    groups = _group_by_outcome(trials)[:MOST_CORRECTED]
    solutions = [solution for group in groups if (solution := _corrected(places, group))]
    # Rounded, so that a poor trial which ends in the same orbit does not displace a good one.
    solutions.sort(key=lambda solution: round(trimmed_rms_arcsec(sample, solution.motion)))
    if not solutions or solutions[0].fit.rms > GREATEST_SCATTER_ARCSEC:
        if trials and _trial_rms_arcsec(sample, trials[0]) < CLOSE_FIT_ARCSEC:
            raise checks.short_arc_error(places, checks.MANY_ORBITS)
        raise checks.no_orbit_error()
    best, *others = solutions
    checks.require_fixed(best, [other.motion for other in others])
    return best


def _run_trials(sample: Places) -> list[Trial]:
    """Return the trials that reach an ellipse, the best first.

    On a long arc the search ends as soon as two pairs of places lead to the same close fit.
    """
    trials: list[Trial] = []
    for start in starting_orbits(sample):
        trial = grow_orbit(sample, start)
        if not trial:
            continue
        insort(trials, trial, key=lambda each: _trial_rms_arcsec(sample, each))
        best_group = _group_by_outcome(trials)[0]
        pairs = {tuple(first.rows) for first, *_ in best_group if first.method == CIRCLE}
        is_close = _trial_rms_arcsec(sample, trials[0]) < CLOSE_FIT_ARCSEC
        if is_close and len(pairs) > 1 and sample.span_d > checks.LONG_ARC_D:
            break
    return trials


def _trial_rms_arcsec(sample: Places, trial: Trial) -> float:
    return trimmed_rms_arcsec(sample, trial[-1].motion)


def _group_by_outcome(trials: list[Trial]) -> list[list[Trial]]:
    """Return the trials in groups that end in much the same a and e, keeping their order."""
    groups: list[tuple[Array, list[Trial]]] = []
    for trial in trials:
        orbit = trial[-1].motion.orbit()
        shape = np.array([orbit.a_au, orbit.eccentricity])
        for known_shape, group in groups:
            if np.allclose(shape, known_shape, rtol=0.01, atol=0.01):
                group.append(trial)
                break
        else:
            groups.append((shape, [trial]))
    return [group for _, group in groups]


def _corrected(places: Places, group: list[Trial]) -> Solution | None:
    """Return a group's best orbit corrected by every place, or None if that fails.

    Its epoch is 0h in the middle of the arc.
    """
    epoch_jd = np.floor(places.jd_tt[[0, -1]].mean()) + 0.5
    start = group[0][-1].motion.at(epoch_jd)
    try:
        fit = fit_rejecting_blunders(orbit_problem(places, epoch_jd), start.state)
    except NoFit:
        return None
    rejected_rows = places.rows[fit.rejected[0]]
    sample = nightly_sample(places)

    def demerit(trial: Trial) -> tuple[bool, bool, float]:
        """Rank the trials to show: a circle that met no blunder is best, and a close one."""
        first, through_three, _ = trial
        met_blunder = bool(np.isin(through_three.rows, rejected_rows).any())
        return met_blunder, first.method != CIRCLE, trimmed_rms_arcsec(sample, first.motion)

    shown = min(group, key=demerit)
    return Solution(places, shown[:2], epoch_jd, fit)
