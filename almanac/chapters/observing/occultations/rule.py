"""Which occultations are worth watching with a small telescope.

Each circumstance sets a faintest magnitude, and a body must meet them all. The Explanation states
these figures, so change it with them.
"""

import numpy as np

from almanac.vectors import Array

ANY, NONE = np.inf, -np.inf
# Each pair is the upper end of a range, and the faintest magnitude within that range.
Steps = tuple[tuple[float, float], ...]
BY_FRACTION_LIT: Steps = ((0.7, 6.5), (0.9, 6.0), (0.97, 5.0), (ANY, 4.0))
BY_SUN_ALTITUDE_DEG: Steps = ((-9, ANY), (-6, 5.0), (0, 3.0), (ANY, 1.5))
BY_MOON_ALTITUDE_DEG: Steps = ((2, NONE), (5, 1.5), (10, 5.0), (ANY, ANY))
# A telescope is not to be pointed near the Sun.
BY_ELONGATION_DEG: Steps = ((15, NONE), (ANY, ANY))
AT_BRIGHT_LIMB = 3.0
# Uranus and Neptune are hidden so seldom that they are worth more trouble than a star.
FAINTEST_PLANET = 5.0


def faintest_magnitude(
    limb: Array,
    fraction_lit: Array,
    sun_altitude_deg: Array,
    moon_altitude_deg: Array,
    elongation_deg: Array,
) -> Array:
    """Return the magnitude of the faintest star that is worth watching in these circumstances."""
    at_dark_limb = _step(BY_FRACTION_LIT, fraction_lit)
    limits = [
        np.select([limb == "bright", limb == "dark"], [AT_BRIGHT_LIMB, at_dark_limb], ANY),
        _step(BY_SUN_ALTITUDE_DEG, sun_altitude_deg),
        _step(BY_MOON_ALTITUDE_DEG, moon_altitude_deg),
        _step(BY_ELONGATION_DEG, elongation_deg),
    ]
    return np.asarray(np.min(limits, axis=0))


def _step(steps: Steps, values: Array) -> Array:
    ends, magnitudes = np.transpose(steps)
    return np.asarray(magnitudes[np.searchsorted(ends, values)])
