"""The stereographic projection of the sky above a site onto a disc.

Points are complex numbers. The zenith is at 0, and the horizon is the unit circle.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from almanac.publish.figures.shapes import toward
from almanac.vectors import Array, direction, dot, tangents, unit


@dataclass(frozen=True)
class Dome:
    """The sky as seen from below, with the horizon that faces the equator at the bottom."""

    latitude_deg: float
    sidereal_time_deg: float

    def bearing(self, azimuth_deg: ArrayLike) -> Array:
        """Return the unit step from the zenith towards an azimuth."""
        return np.asarray(toward(azimuth_deg) * (1 if self.latitude_deg >= 0 else -1))

    def reach(self, altitude_deg: ArrayLike) -> Array:
        """Return how far from the zenith an altitude is drawn."""
        return np.asarray(np.tan(np.radians(np.subtract(90, altitude_deg)) / 2))

    def at(self, altitude_deg: ArrayLike, azimuth_deg: ArrayLike) -> Array:
        """Return the points of some altitudes and azimuths."""
        return np.asarray(self.reach(altitude_deg) * self.bearing(azimuth_deg))

    def project(self, vectors: Array) -> Array:
        """Return the points of unit vectors on the equator of date."""
        north, east, up = self._local(vectors)
        # The nadir lies at infinity.
        steps = (north + 1j * east) / np.maximum(1 + up, 1e-9)
        return np.asarray(self.bearing(0) * steps)

    def clipped(self, starts: Array, ends: Array) -> tuple[Array, Array, Array]:
        """Return which short arcs show, and the points at which those start and end."""
        start_up, end_up = self._local(starts)[2], self._local(ends)[2]
        shows = (start_up > 0) | (end_up > 0)
        starts, ends = starts[:, shows], ends[:, shows]
        start_up, end_up = start_up[shows], end_up[shows]
        # Where an arc meets the horizon, the heights of its ends cancel.
        crossings = unit(starts * abs(end_up) + ends * abs(start_up))
        starts = np.where(start_up > 0, starts, crossings)
        ends = np.where(end_up > 0, ends, crossings)
        return shows, self.project(starts), self.project(ends)

    def great_circle(self, pole: Array, count: int) -> Array:
        """Return points along the half of a great circle that is above the horizon."""
        rising = np.cross(self._zenith, pole)
        # At the polar circles the ecliptic can be the horizon itself.
        rising = unit(rising) if rising.any() else unit(np.cross(pole, [1, 0, 0]))
        highest = np.cross(pole, rising)
        angles_rad = np.linspace(0, np.pi, count)
        return self.project(
            np.outer(rising, np.cos(angles_rad)) + np.outer(highest, np.sin(angles_rad))
        )

    @property
    def _zenith(self) -> Array:
        return direction(self.sidereal_time_deg, self.latitude_deg)

    def _local(self, vectors: Array) -> tuple[Array, Array, Array]:
        """Return the parts of some vectors towards the north, the east and the zenith."""
        east, north = tangents(np.array(self.sidereal_time_deg), np.array(self.latitude_deg))
        northward, eastward, upward = (
            dot(each[:, None], vectors) for each in (north, east, self._zenith)
        )
        return northward, eastward, upward
