"""Heliocentric places, and Slop's two corrections to one derived from observation (1806)."""

from typing import NamedTuple

import numpy as np

from almanac.sky.theory import Frame, Theory
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, length, rotate, rotation, wrap_deg


class Slop(NamedTuple):
    """How far the heliocentric longitude moves for a unit change in each geocentric longitude."""

    sun_factor: Array
    planet_factor: Array


def slop_factors(planet_au: Array, earth_au: Array) -> Slop:
    """−(R/r) cos(λ − ☉) and (Δ/r) cos(λ − g), from heliocentric places on the ecliptic."""
    planet, earth = planet_au[:2], earth_au[:2]
    sun_factor = (planet * earth).sum(axis=0) / (planet**2).sum(axis=0)
    return Slop(sun_factor, 1 - sun_factor)


def ecliptic_place_au(theory: Theory, body: str, frame: Frame) -> Array:
    """Return a body's geometric place from the Sun, on the mean ecliptic and equinox of date."""
    return rotate(rotation("x", frame.mean_obliquity_rad), theory.heliocentric(body, frame))


def heliocentric_rows(sky: Sky, body: str, frame: Frame) -> dict[str, Array]:
    """The place on the mean ecliptic and equinox of date, with Slop's corrections."""
    jd = frame.jd_tt
    planet, earth = (ecliptic_place_au(sky.theory, name, frame) for name in (body, "earth"))
    longitude_deg, latitude_deg = angles_deg(planet)
    factors = slop_factors(planet, earth)
    # Solar tables gave the Sun from the mean equinox; a planet was observed from the true one.
    tabular_deg = sky.track("sun").longitude_deg(jd) - np.degrees(frame.nutation_longitude_rad)
    sun_arcsec = 3600 * wrap_deg(angles_deg(-earth)[0] - tabular_deg)
    observed_deg = sky.track(body).longitude_deg(jd)
    planet_arcsec = 3600 * wrap_deg(angles_deg(planet - earth)[0] - observed_deg)
    return {
        "longitude_deg": longitude_deg,
        "latitude_deg": latitude_deg,
        "radius_au": length(planet),
        **factors._asdict(),
        "sun_correction_arcsec": factors.sun_factor * sun_arcsec,
        "planet_correction_arcsec": factors.planet_factor * planet_arcsec,
    }
