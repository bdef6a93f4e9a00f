"""Visual magnitudes of the planets and the minor planets.

The planets' are after Mallama and Hilton (2018), through Skyfield.
"""

import numpy as np
from skyfield.magnitudelib import planetary_magnitude
from skyfield.positionlib import Astrometric, Barycentric

from almanac.sky.bodies import ASTEROIDS, BODIES, MINOR_PLANETS
from almanac.sky.modern import Modern
from almanac.sky.orbiters import Elements
from almanac.sky.theory import Frame, Theory
from almanac.sky.time import timescale
from almanac.vectors import Array, inverse, length, rotate, separation_deg

PLUTO_FADING_PER_DEG = 0.041


def magnitude(theory: Theory, body: str, frame: Frame) -> Array:
    """NaN where the planet is too thin a crescent."""
    planet, earth = (
        rotate(inverse(frame.precession), theory.heliocentric(name, frame))
        for name in (body, "earth")
    )
    if isinstance(theory, Modern) and body not in BODIES:
        return _orbiter(theory.orbiters[body].elements, planet, planet - earth)
    if body in MINOR_PLANETS:
        return _minor_planet(body, planet, planet - earth)
    times = timescale().tt_jd(frame.jd_tt)
    seen = Astrometric(planet - earth, t=times, target=BODIES[body].naif_code)
    seen.center_barycentric = Barycentric(earth)
    values = planetary_magnitude(seen)
    # Saturn and Neptune can pass a hair beyond the phase angles that their formulas allow.
    known = ~np.isnan(values)
    if known.any():
        values = np.where(known, values, np.interp(frame.jd_tt, frame.jd_tt[known], values[known]))
    too_thin = separation_deg(planet, planet - earth) > BODIES[body].greatest_phase_angle_deg
    return np.where(too_thin, np.nan, values)


def _minor_planet(body: str, from_sun_au: Array, from_earth_au: Array) -> Array:
    """Return the mean magnitude, which takes no account of the body's rotation."""
    phase_deg = separation_deg(from_sun_au, from_earth_au)
    if body in ASTEROIDS:
        fading = _asteroid_fading(phase_deg, BODIES[body].slope)
    else:
        fading = PLUTO_FADING_PER_DEG * phase_deg
    distances = 5 * np.log10(length(from_sun_au) * length(from_earth_au))
    return np.asarray(BODIES[body].absolute_magnitude + distances + fading)


def _orbiter(elements: Elements, from_sun_au: Array, from_earth_au: Array) -> Array:
    """Return an asteroid's mean magnitude, or a comet's total one: H + 5 log Δ + 2.5 n log r."""
    log_radius = np.log10(length(from_sun_au))
    if elements.is_comet:
        fading = 2.5 * elements.slope * log_radius
    else:
        phase_deg = separation_deg(from_sun_au, from_earth_au)
        fading = 5 * log_radius + _asteroid_fading(phase_deg.clip(max=170), elements.slope)
    return np.asarray(elements.absolute_magnitude + 5 * np.log10(length(from_earth_au)) + fading)


def _asteroid_fading(phase_deg: Array, slope: float) -> Array:
    """Return the magnitudes lost at a phase angle in the IAU's H, G system (Bowell et al. 1989)."""
    tangent = np.tan(np.radians(phase_deg) / 2)
    steep, gentle = np.exp(-3.33 * tangent**0.63), np.exp(-1.87 * tangent**1.22)
    return np.asarray(-2.5 * np.log10((1 - slope) * steep + slope * gentle))
