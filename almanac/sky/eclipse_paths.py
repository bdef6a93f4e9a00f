"""The path of a total or annular eclipse over the Earth, at sea level and without refraction.

The method is Bessel's (Explanatory Supplement, 2013, ch. 11). A point is three rows, in equatorial
radii of the Earth: x and y on the fundamental plane, and the height above it towards the Sun.

A line along the path is known by its `offset`: how far the shadow's axis passes from its places,
in radii of the umbra. That is 0 on the central line, +1 at the northern limit and −1 at the
southern. The northern limit is on the left of the moving shadow, even where the path turns back
near a pole.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from almanac.sky.bodies import EARTH
from almanac.sky.contacts import REACH_D
from almanac.sky.horizon import FLATTENING
from almanac.sky.search import find_zeros_in_rows
from almanac.sky.shadow import Shadow, shadow
from almanac.sky.year import Sky
from almanac.vectors import (
    Array,
    angles_deg,
    cross,
    direction,
    dot,
    position_angle_deg,
    tangents,
    unit,
    wrap_deg,
)

CENTRAL_LINE, NORTH_LIMIT, SOUTH_LIMIT = 0, 1, -1
# The square of the second eccentricity of the Earth's meridian.
POLAR_EXCESS = 1 / (1 - FLATTENING) ** 2 - 1
RATE_STEP_D = 1e-4
# Each round gains about two digits.
ROUNDS = 3
# A chord through two points that are closer in height than this has no clear direction.
LEAST_RISE = 0.01


class PathPoints(NamedTuple):
    """Places on a line, each at its greatest eclipse. One that is off the Earth has NaNs.

    The altitude and azimuth are the Sun's. The duration and the width hold on the central line.
    """

    jd: Array
    latitude_deg: Array
    longitude_deg: Array
    altitude_deg: Array
    azimuth_deg: Array
    is_total: Array
    duration_d: Array
    width_km: Array


class PathEnds(NamedTuple):
    """Where lines begin and end, with the Sun on the horizon: two points for each line."""

    offset: Array
    is_beginning: Array
    points: PathPoints


def path_points(sky: Sky, jd: Array, offset: float) -> PathPoints:
    """Return where one line of a path stands at each instant."""
    umbra = _moving_umbra(sky, jd)
    return umbra.described(umbra.on_ground(offset))


def path_ends(sky: Sky, greatest_jd: float, offsets: Array) -> PathEnds:
    """Return the ends of those lines that meet the Earth at all."""
    # A line that barely touches the Earth does so within minutes of the greatest eclipse.
    dates = greatest_jd + np.array([-REACH_D, *np.linspace(-0.004, 0.004, 25), REACH_D])
    rows, found = find_zeros_in_rows(
        lambda jd, row: _moving_umbra(sky, jd).beyond_limb(offsets[row]),
        np.tile(dates, (len(offsets), 1)),
    )
    umbra = _moving_umbra(sky, found.jd)
    return PathEnds(offsets[rows], ~found.rising, umbra.described(umbra.on_horizon(offsets[rows])))


def greatest_width_km(sky: Sky, greatest_jd: float) -> float:
    """Return the path's width at the greatest eclipse, or NaN unless it has both its limits."""
    umbra = _moving_umbra(sky, np.array([greatest_jd]))
    if any(umbra.beyond_limb(limit) > 0 for limit in (NORTH_LIMIT, SOUTH_LIMIT)):
        return np.nan
    return float(umbra.described(umbra.on_ground(CENTRAL_LINE)).width_km[0])


@dataclass(frozen=True)
class MovingUmbra:
    """Bessel's elements, with the changes in a day of x, y and the axis's direction in radians."""

    jd: Array
    cast: Shadow
    x_rate: Array
    y_rate: Array
    hour_angle_rate: Array
    dec_rate: Array
    # The Earth's north pole, as a unit vector.
    pole: Array

    def on_horizon(self, offset: Array | float) -> Array:
        """Return the point of a line that is in the plane of sunrise and sunset."""
        _, cos_dec, sin_dec = self.pole
        # The flattening tilts that plane a little from the fundamental one.
        tilt = -POLAR_EXCESS * cos_dec * sin_dec / (1 + POLAR_EXCESS * sin_dec**2)
        point = np.array([self.cast.x, self.cast.y, tilt * self.cast.y])
        for _ in range(ROUNDS):
            point = self._abreast(point, offset)
            point[2] = tilt * point[1]
        return point

    def beyond_limb(self, offset: Array | float) -> Array:
        """Return a measure that is positive while a line misses the Earth, and else negative."""
        point = self.on_horizon(offset)
        return np.asarray(dot(point, self._normal(point)) - 1)

    def on_ground(self, offset: float) -> Array:
        """Return the point of a line that is on the sunlit side of the Earth, or NaN."""
        # At one instant, a line's points at all heights are nearly in a row. Follow a chord of
        # that row to the ground: unlike a plain iteration, this converges at the limb too.
        foot = self.on_horizon(offset)
        inside = 1 - dot(foot, self._normal(foot))
        inside = np.where(inside < 0, np.nan, inside)
        point = np.array([foot[0], foot[1], foot[2] + np.sqrt(inside)])
        for _ in range(ROUNDS):
            point[2] = np.maximum(point[2], foot[2] + LEAST_RISE)
            chord = self._abreast(point, offset) - foot
            square, mixed = dot(chord, self._normal(chord)), dot(chord, self._normal(foot))
            point = foot + chord * (np.sqrt(mixed**2 + square * inside) - mixed) / square
        return point

    def described(self, point: Array) -> PathPoints:
        """Return the places of points on the ground, and what is seen there."""
        cast, up = self.cast, unit(self._normal(point))
        east, north = tangents(cast.ra_deg, cast.dec_deg)
        sun = direction(cast.ra_deg, cast.dec_deg)
        zenith = up[0] * east + up[1] * north + up[2] * sun
        ra_deg, latitude_deg = angles_deg(zenith)
        radius, velocity = self._radius(point), self._velocity(point)
        speed = np.hypot(*velocity)
        # Ground that slopes across the shadow's course spreads it out. This is the almanacs'
        # formula, Mikhailov's, which takes the ground as flat and square to the Earth's radius.
        foreshortening = np.hypot(point[2], dot(point[:2], velocity) / speed)
        return PathPoints(
            self.jd,
            latitude_deg,
            wrap_deg(ra_deg - cast.sidereal_time_deg),
            np.degrees(np.arctan2(up[2], np.hypot(up[0], up[1]))),
            position_angle_deg(zenith, sun),
            radius < 0,
            2 * abs(radius) / speed,
            2 * abs(radius) / foreshortening * EARTH.radius_km,
        )

    def _abreast(self, point: Array, offset: Array | float) -> Array:
        """Return a point moved, at its own height, to where the axis is passing it at an offset."""
        eastwards, northwards = unit(self._velocity(point))
        reach = offset * abs(self._radius(point))
        x, y = self.cast.x - reach * northwards, self.cast.y + reach * eastwards
        return np.array([x, y, point[2]])

    def _radius(self, point: Array) -> Array:
        """Return the umbra's radius at a point's height: negative where the eclipse is total."""
        return np.asarray(self.cast.umbra - point[2] * self.cast.tan_umbra)

    def _velocity(self, point: Array) -> Array:
        """Return the shadow's motion in x and y past a point that turns with the Earth."""
        turning = self.hour_angle_rate * cross(self.pole, point)
        y_rate = self.y_rate - turning[1] + self.dec_rate * point[2]
        return np.array([self.x_rate - turning[0], y_rate])

    def _normal(self, point: Array) -> Array:
        """Return the vertical at a point. Its product with a point on the ground is 1."""
        return np.asarray(point + POLAR_EXCESS * dot(point, self.pole) * self.pole)


def _moving_umbra(sky: Sky, jd: Array) -> MovingUmbra:
    now, later = shadow(sky, jd), shadow(sky, jd + RATE_STEP_D)
    turn_deg = later.sidereal_time_deg - later.ra_deg - now.sidereal_time_deg + now.ra_deg
    return MovingUmbra(
        jd,
        now,
        (later.x - now.x) / RATE_STEP_D,
        (later.y - now.y) / RATE_STEP_D,
        np.radians(wrap_deg(turn_deg)) / RATE_STEP_D,
        np.radians(later.dec_deg - now.dec_deg) / RATE_STEP_D,
        direction(90, now.dec_deg),
    )
