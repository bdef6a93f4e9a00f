"""How the discs look: their phases, the tilts of their axes, and the Sun's rotation."""

from typing import NamedTuple

import numpy as np

from almanac.sky.bodies import BODIES
from almanac.sky.search import find_multiples
from almanac.sky.theory import Frame
from almanac.sky.time import centuries
from almanac.sky.year import Sky
from almanac.vectors import (
    Array,
    direction,
    inverse,
    position_angle_deg,
    rotate,
    separation_deg,
    wrap_deg,
)

# Carrington's elements (1863), on the ecliptic and equinox of date.
SOLAR_INCLINATION_DEG = 7.25
SOLAR_NODE_DEG, SOLAR_NODE_JD, SOLAR_NODE_DEG_PER_D = 73.6667, 2_396_758.0, 1.3958333 / 36_525
SOLAR_ROTATION_D, SOLAR_MERIDIAN_JD = 25.38, 2_398_220.0
ROTATION_ZERO_JD, SYNODIC_ROTATION_D = 2_398_140.227, 27.2752316


class Axis(NamedTuple):
    """The bearing of a body's north pole, and the latitude of the centre of its disc."""

    position_angle_deg: Array
    tilt_deg: Array


def phase_angle_deg(sky: Sky, body: str, jd_tt: Array) -> Array:
    """Between the Sun and the Earth, seen from the body."""
    seen = sky.track(body).vector(jd_tt)
    return separation_deg(seen, seen - sky.track("sun").vector(jd_tt))


def illuminated_fraction(sky: Sky, body: str, jd_tt: Array) -> Array:
    return np.asarray((1 + np.cos(np.radians(phase_angle_deg(sky, body, jd_tt)))) / 2)


def bright_limb_deg(sky: Sky, body: str, jd_tt: Array) -> Array:
    return position_angle_deg(sky.track(body).vector(jd_tt), sky.track("sun").vector(jd_tt))


def north_pole(body: str, jd_tt: Array) -> Array:
    """Return the direction of a planet's north pole in the ICRS."""
    ra_deg, dec_deg, ra_rate, dec_rate = BODIES[body].pole
    t = centuries(jd_tt)
    return direction(ra_deg + ra_rate * t, dec_deg + dec_rate * t)


def planet_axis(sky: Sky, body: str, frame: Frame) -> Axis:
    pole = rotate(frame.to_true, north_pole(body, frame.jd_tt))
    return _axis(sky.track(body).vector(frame.jd_tt), pole)


def solar_axis(sky: Sky, frame: Frame) -> Axis:
    """P, from −180° to +180°, and B₀."""
    pole = direction(solar_node_deg(frame.jd_tt) - 90, 90 - SOLAR_INCLINATION_DEG)
    pole = rotate(inverse(frame.to_ecliptic), pole)
    bearing_deg, tilt_deg = _axis(sky.track("sun").vector(frame.jd_tt), pole)
    return Axis(wrap_deg(bearing_deg), tilt_deg)


def central_longitude_deg(sky: Sky, jd_tt: Array) -> Array:
    """L₀: Carrington's longitude of the centre of the Sun's disc."""
    nutation_deg = np.degrees(sky.frame(jd_tt).nutation_longitude_rad)
    earth_deg = sky.track("sun").longitude_deg(jd_tt) - nutation_deg + 180
    from_node = np.radians(earth_deg - solar_node_deg(jd_tt))
    tilted = np.sin(from_node) * np.cos(np.radians(SOLAR_INCLINATION_DEG))
    turned_deg = 360 * (jd_tt - SOLAR_MERIDIAN_JD) / SOLAR_ROTATION_D
    return np.asarray((np.degrees(np.arctan2(tilted, np.cos(from_node))) - turned_deg) % 360)


def carrington_rotations(sky: Sky) -> tuple[Array, Array]:
    """When each rotation in and around the year begins, and its number."""
    jd, angle_deg = find_multiples(lambda jd: central_longitude_deg(sky, jd), sky.wide_grid(5), 180)
    jd = jd[angle_deg == 0]
    return jd, np.rint((jd - ROTATION_ZERO_JD) / SYNODIC_ROTATION_D)


def solar_node_deg(jd_tt: Array | float) -> Array:
    return np.asarray(SOLAR_NODE_DEG + SOLAR_NODE_DEG_PER_D * (jd_tt - SOLAR_NODE_JD))


def _axis(seen: Array, pole: Array) -> Axis:
    return Axis(position_angle_deg(seen, pole), separation_deg(seen, pole) - 90)
