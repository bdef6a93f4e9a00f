"""The greatest phase and all the contacts of one disc's passage over another, found together.

The discs move almost evenly, so the square of their separation is almost a parabola in time. Its
vertex is the greatest phase, and a contact is where it equals the square of the discs' reach.
Solving the parabola takes a few steps, and finds even a phase that lasts less than a second.
"""

from collections.abc import Callable

import numpy as np

from almanac.vectors import Array

# Gives the separation of the centres and, for each phase from the slightest to the deepest, the
# gap that is negative while it lasts.
Gaps = Callable[[Array], tuple[Array, dict[str, Array]]]

# No contact is farther than this from the greatest phase.
REACH_D = 0.25
# A parabola is drawn through dates this far apart. A power of two is added without rounding.
STEP_D = 2**-10
# After a step as short as this, the error is far smaller still.
LAST_STEP_D = 1e-6
MOST_STEPS = 8


def find_contacts(gaps: Gaps, near_jd: float) -> dict[str, float]:
    """Return when each phase begins and ends, and the `greatest`; none if the discs never touch."""
    dates = near_jd + np.linspace(-REACH_D, REACH_D, 101)
    separation, by_phase = gaps(dates)
    # Each instant sought has a name, a side of the vertex, and a first guess.
    names, phases, sides, guesses = [], [], [], []
    for phase, gap in by_phase.items():
        if gap.min() > abs(np.diff(gap)).max():
            continue
        deepest = dates[gap <= max(gap.min(), 0)]
        names += [f"{phase}-begins", f"{phase}-ends"]
        phases += [phase, phase]
        sides += [-1, 1]
        guesses += [deepest[0], deepest[-1]]
    if not names:
        return {}

    jd = np.array([*guesses, dates[separation.argmin()]])
    for _ in range(MOST_STEPS):
        vertex_d, half_length_d = _parabolas(gaps, phases, jd)
        step_d = vertex_d + np.array([*sides, 0]) * half_length_d
        jd += step_d
        if abs(step_d).max() < LAST_STEP_D:
            break
    happens = np.repeat(half_length_d[:-1].reshape(-1, 2).all(axis=1), 2)
    found = {names[index]: float(jd[index]) for index in np.flatnonzero(happens)}
    return found and found | {"greatest": float(jd[-1])}


def _parabolas(gaps: Gaps, phases: list[str], jd: Array) -> tuple[Array, Array]:
    """Return the time from each date to its phase's middle, and half the phase's length, or 0.

    The last date has no phase, and its middle is the least separation.
    """
    separation, by_phase = gaps((jd[:, None] + [-STEP_D, 0, STEP_D]).ravel())
    separation = separation.reshape(-1, 3)
    reach = np.zeros_like(separation)
    for row, phase in enumerate(phases):
        reach[row] = separation[row] - by_phase[phase].reshape(-1, 3)[row]
    before, now, after = (separation**2 - reach**2).T
    slope = (after - before) / (2 * STEP_D)
    curvature = (after - 2 * now + before) / STEP_D**2
    vertex_d = -slope / curvature
    return vertex_d, np.sqrt(np.maximum(vertex_d**2 - 2 * now / curvature, 0))
