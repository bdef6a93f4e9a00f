"""Heliocentric longitudes from apparent places, with the corrections of Slop (1806)."""

from typing import NamedTuple

import numpy as np

from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.orbit.fit import Solution
from almanac.sky.heliocentric import slop_factors
from almanac.vectors import Array, angles_deg, direction, length, rotate, unit, wrap_deg


class SlopLongitudes(NamedTuple):
    """For each place, from the mean equinox of date. A correction is its factor times a shift."""

    uncorrected_deg: Array
    sun_factor: Array
    sun_correction_deg: Array
    body_factor: Array
    body_correction_deg: Array
    corrected_deg: Array
    residual_deg: Array


def slop_longitudes(earth: Earth, solution: Solution) -> SlopLongitudes:
    """Return the longitudes that the apparent places give, with the orbit's distances."""
    jd_tt, toward, observer_au = solution.places.sightings
    frame = earth.frame(jd_tt)
    to_ecliptic = earth.to_true_ecliptic(frame)
    nutation_deg = np.degrees(frame.nutation_longitude_rad)
    _, velocity = earth.state(jd_tt)

    def longitude_deg(vector: Array) -> Array:
        return angles_deg(rotate(to_ecliptic, vector))[0]

    def apparent_longitude_deg(vector: Array) -> Array:
        return longitude_deg(unit(vector) + velocity)

    body_au = solution.motion.after(jd_tt - solution.epoch_jd)[:3]
    body_of_date_au = rotate(to_ecliptic, body_au)
    observer_of_date_au = rotate(to_ecliptic, observer_au)
    # Solar tables gave the Sun from the mean equinox; a planet was observed from the true one.
    sun_deg = apparent_longitude_deg(-observer_au) - nutation_deg
    to_sun_au = length(observer_of_date_au[:2]) * direction(sun_deg, 0)
    body_distance_au = length((body_of_date_au - observer_of_date_au)[:2])
    to_body_au = body_distance_au * direction(apparent_longitude_deg(toward), 0)
    uncorrected_deg = angles_deg(to_body_au - to_sun_au)[0]

    sun_shift_deg = wrap_deg(longitude_deg(-observer_au) - apparent_longitude_deg(-observer_au))
    computed_deg = apparent_longitude_deg(solution.motion.seen(jd_tt, observer_au))
    body_shift_deg = wrap_deg(longitude_deg(body_au - observer_au) - computed_deg) - nutation_deg
    factors = slop_factors(body_of_date_au, observer_of_date_au)
    sun_correction_deg = factors.sun_factor * sun_shift_deg
    body_correction_deg = factors.planet_factor * body_shift_deg
    corrected_deg = (uncorrected_deg + sun_correction_deg + body_correction_deg) % 360
    return SlopLongitudes(
        uncorrected_deg,
        factors.sun_factor,
        sun_correction_deg,
        factors.planet_factor,
        body_correction_deg,
        corrected_deg,
        wrap_deg(corrected_deg - longitude_deg(body_au) + nutation_deg),
    )
