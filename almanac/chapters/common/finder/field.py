"""The patch of sky that a finder chart shows, and the projection that flattens it."""

from dataclasses import dataclass

import numpy as np

from almanac.vectors import Array, angles_deg, direction, tangents, unit

# A chart's height over its width.
SHAPE = 0.52
# Wide enough to hold a star that the eye or a finder telescope can start from.
LEAST_WIDTH_DEG = 8
# The dates of a swift body do not crowd each other, so its chart can take in brighter stars.
SWIFT_DEG_D, LEAST_SWIFT_WIDTH_DEG = 0.07, 16
# More stars than this would hide the track.
MOST_STARS = 450
# The track fills at most these shares of the chart, which leaves room for its dates.
TRACK_SHARE_ACROSS, TRACK_SHARE_UP = 0.76, 0.66


@dataclass(frozen=True)
class Field:
    """A stereographic map about a centre, in degrees: x grows to the east and y to the north."""

    ra_deg: float
    dec_deg: float
    width_deg: float = LEAST_WIDTH_DEG

    def project(self, ra_deg: Array, dec_deg: Array) -> tuple[Array, Array]:
        """Return the x and y of places on the sky."""
        east, north, ahead = np.tensordot(self._axes, direction(ra_deg, dec_deg), 1)
        # The floor keeps the opposite point of the sky finite.
        scale = 2 / np.maximum(1 + ahead, 1e-9)
        return np.degrees(scale * east), np.degrees(scale * north)

    def place_at(self, x_deg: Array, y_deg: Array) -> tuple[Array, Array]:
        """Return the right ascension and declination of points on the map."""
        x, y = np.broadcast_arrays(np.radians(x_deg), np.radians(y_deg))
        return angles_deg(np.tensordot(self._axes.T, [x, y, 1 - (x**2 + y**2) / 4], 1))

    def holds(self, ra_deg: Array, dec_deg: Array, enlarged: float = 1) -> Array:
        """Return which places lie on the chart, or on one that is so many times as large."""
        x_deg, y_deg = self.project(ra_deg, dec_deg)
        is_near = np.tensordot(self._axes[2], direction(ra_deg, dec_deg), 1) > 0
        reach_deg = np.maximum(abs(x_deg), abs(y_deg) / SHAPE)
        return np.asarray(is_near & (reach_deg < enlarged * self.width_deg / 2))

    @property
    def _axes(self) -> Array:
        """Unit vectors to the east, to the north and to the centre, a row each."""
        centre = np.asarray(self.ra_deg), np.asarray(self.dec_deg)
        return np.array([*tangents(*centre), direction(*centre)])


def field_around(ra_deg: Array, dec_deg: Array) -> Field:
    """Return the field that has a track of daily places in its middle."""
    rough = Field(*map(float, angles_deg(unit(direction(ra_deg, dec_deg).mean(axis=1)))))
    x_deg, y_deg = rough.project(ra_deg, dec_deg)
    middle = rough.place_at((x_deg.min() + x_deg.max()) / 2, (y_deg.min() + y_deg.max()) / 2)
    centred = Field(*map(float, middle))
    x_deg, y_deg = centred.project(ra_deg, dec_deg)
    is_swift = np.quantile(np.hypot(np.diff(x_deg), np.diff(y_deg)), 0.9) > SWIFT_DEG_D
    width_deg = max(
        2 * abs(x_deg).max() / TRACK_SHARE_ACROSS,
        2 * abs(y_deg).max() / TRACK_SHARE_UP / SHAPE,
        LEAST_SWIFT_WIDTH_DEG if is_swift else LEAST_WIDTH_DEG,
    )
    return Field(centred.ra_deg, centred.dec_deg, float(width_deg))
