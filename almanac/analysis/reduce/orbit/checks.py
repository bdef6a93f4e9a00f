"""Refuses an orbit that its places do not fix, and says why."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from almanac.analysis.reduce.orbit.fit import (
    CLOSE_FIT_ARCSEC,
    Solution,
    improved_orbit,
    nightly_sample,
)
from almanac.analysis.reduce.places import Places
from almanac.errors import AlmanacError
from almanac.sky import first_orbits
from almanac.sky.first_orbits import Motion
from almanac.words import counted

# A shorter arc than this may fit a second orbit, so one is sought from each of these distances.
LONG_ARC_D, TRIAL_DISTANCES_AU = 250, np.geomspace(0.05, 40, 12)
# The orbit is not fixed if the error of e, or that of a as a share of it, passes this.
GREATEST_SIGMA = 0.02
# That is judged as if no place were better than this, since the ellipse itself is not.
LEAST_TRUSTED_ARCSEC = 0.5
# A second orbit is a rival if its χ² is worse by less than this, and a or e is this far off.
RIVAL_CHI_SQUARE, RIVAL_SIGMAS = 12, 4
LONGEST_CIRCLE_ARC_D = 100
MANY_ORBITS = "widely different orbits fit it"


def require_fixed(best: Solution, others: list[Motion]) -> None:
    """Refuse an orbit whose a or e is too uncertain, or that another orbit rivals."""
    fit = best.fit
    # Few places measure their own scatter badly.
    widening = special.stdtrit(fit.degrees_of_freedom, 0.975) / 2
    trusted_arcsec = max(fit.scatter[0] * widening, LEAST_TRUSTED_ARCSEC)
    (a_au, e, *_), sigmas = best.elements()
    a_sigma_au, e_sigma = sigmas[:2] * trusted_arcsec / fit.scatter[0]
    if not max(a_sigma_au / a_au, e_sigma) <= GREATEST_SIGMA:
        if fit.rms > CLOSE_FIT_ARCSEC:
            raise no_orbit_error()
        doubt = f"a is uncertain by {a_sigma_au:.2g} au and e by {e_sigma:.2g}"
        raise short_arc_error(best.places, doubt if e_sigma < 1 else MANY_ORBITS)
    kept = best.kept_places

    def chi_square(motion: Motion) -> float:
        return float((kept.residuals_arcsec(motion) ** 2).sum() / trusted_arcsec**2)

    best_chi_square = chi_square(best.motion)
    for motion in [*others, *_orbits_from_every_distance(nightly_sample(kept))]:
        other = motion.orbit()
        apart = max(abs(other.a_au - a_au) / a_sigma_au, abs(other.eccentricity - e) / e_sigma)
        if apart > RIVAL_SIGMAS and chi_square(motion) - best_chi_square < RIVAL_CHI_SQUARE:
            cause = f"two orbits fit it, with a = {a_au:.3f} and {other.a_au:.3f} au"
            raise short_arc_error(best.places, cause)


def short_arc_error(places: Places, cause: str) -> AlmanacError:
    """Return the refusal of an arc as too short, with any rough orbit that it does give."""
    message = (
        f"The arc of {counted(len(places), 'place')} in {places.span_d:.0f} days is too short to "
        f"fix the orbit: {cause}. Add places from some weeks or months later."
    )
    if 0 < places.span_d <= LONGEST_CIRCLE_ARC_D:
        circles = first_orbits.circular_orbits(places.sightings.only([0, -1]))
        guesses = [
            f"{orbit.a_au:.2f} au, inclined {orbit.inclination_deg:.0f}°"
            for orbit in map(Motion.orbit, circles)
            if orbit.inclination_deg < 90
        ]
        if guesses:
            message += f" A circle through its ends would have a radius of {', or '.join(guesses)}."
    return AlmanacError(message)


def no_orbit_error() -> AlmanacError:
    """Return the refusal of places that no ellipse fits."""
    return AlmanacError(
        "The fit does not converge: no ellipse round the Sun was found to give these places. Check "
        "their dates, units and signs, and that they are of one body; three places within a month "
        "or two give the search a better start."
    )


def _orbits_from_every_distance(sample: Places) -> Iterator[Motion]:
    """Yield the best ellipses that can be reached from near and far, unless the arc is long."""
    if sample.span_d > LONG_ARC_D:
        return
    middle = len(sample) // 2 - 1
    days_later = min(int(sample.jd_tt.searchsorted(sample.jd_tt[middle] + 3)), len(sample) - 1)
    pair = sample.sightings.only([middle, days_later])
    for distance_au in TRIAL_DISTANCES_AU:
        if motion := improved_orbit(sample, first_orbits.at_distance(pair, distance_au)):
            yield motion
