"""The Moon's shadow on the Earth, by Bessel's method (Explanatory Supplement, 2013, ch. 11).

Lengths are in equatorial radii of the Earth. The fundamental plane passes through its centre,
square to the axis of the shadow; x runs east in it and y north.
"""

from typing import NamedTuple

import numpy as np

from almanac.sky.bodies import EARTH, SUN
from almanac.sky.horizon import EARTH_RADIUS_AU, FLATTENING, Site
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, direction, dot, length, tangents, wrap_deg

# The Moon's mean radius; and a smaller one, to the valleys, for total and annular phases.
MOON_RADIUS, MOON_INNER_RADIUS = 0.2725076, 0.272281
SUN_RADIUS = SUN.radius_km / EARTH.radius_km
# Stretching the polar axis by this makes the Earth a sphere.
STRETCH = np.array([[1], [1], [1 / (1 - FLATTENING)]])


class Shadow(NamedTuple):
    """Bessel's elements. `umbra` is negative where the Sun would be wholly hidden."""

    x: Array
    y: Array
    ra_deg: Array
    dec_deg: Array
    sidereal_time_deg: Array
    penumbra: Array
    umbra: Array
    tan_penumbra: Array
    tan_umbra: Array

    @property
    def gamma(self) -> Array:
        return np.asarray(np.copysign(np.hypot(self.x, self.y), self.y))

    @property
    def beyond_limb(self) -> Array:
        """How far the axis passes outside the Earth's outline: negative if it strikes."""
        return np.asarray(abs(self.gamma) * (1 - 1 / self._in_outlines))

    @property
    def penumbral_gap(self) -> Array:
        return np.asarray(self.beyond_limb - self.penumbra)

    @property
    def umbral_gap(self) -> Array:
        return np.asarray(self.beyond_limb - abs(self.umbra))

    def nearest_point(self) -> tuple[Site, Array]:
        """Where the axis strikes, or else the limb nearest to it; and its height over the plane."""
        east, north = tangents(self.ra_deg, self.dec_deg)
        foot = (self.x * east + self.y * north) / np.maximum(1, self._in_outlines) * STRETCH
        axis = direction(self.ra_deg, self.dec_deg) * STRETCH
        middle = -dot(foot, axis) / dot(axis, axis)
        half_chord_squared = middle**2 + (1 - dot(foot, foot)) / dot(axis, axis)
        height = middle + np.sqrt(half_chord_squared.clip(0))
        ra_deg, latitude_deg = angles_deg((foot + height * axis) * STRETCH)
        return Site(latitude_deg, wrap_deg(ra_deg - self.sidereal_time_deg)), height

    @property
    def _in_outlines(self) -> Array:
        squashing = FLATTENING * (2 - FLATTENING) * np.cos(np.radians(self.dec_deg)) ** 2
        return np.asarray(np.hypot(self.x, self.y / np.sqrt(1 - squashing)))


def shadow(sky: Sky, jd_tt: Array) -> Shadow:
    sun, moon = (sky.track(body).vector(jd_tt) / EARTH_RADIUS_AU for body in ("sun", "moon"))
    ra_deg, dec_deg = angles_deg(sun - moon)
    east, north = tangents(ra_deg, dec_deg)
    height = dot(moon, direction(ra_deg, dec_deg))
    outer = np.arcsin((SUN_RADIUS + MOON_RADIUS) / length(sun - moon))
    inner = np.arcsin((SUN_RADIUS - MOON_INNER_RADIUS) / length(sun - moon))
    return Shadow(
        dot(moon, east),
        dot(moon, north),
        ra_deg,
        dec_deg,
        sky.sidereal_time_deg(jd_tt),
        height * np.tan(outer) + MOON_RADIUS / np.cos(outer),
        height * np.tan(inner) - MOON_INNER_RADIUS / np.cos(inner),
        np.tan(outer),
        np.tan(inner),
    )
