"""The Earth as a globe, and the Moon's shadow on it. At this size it is a sphere."""

from functools import cache
from importlib.resources import files

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.edition.model import Table
from almanac.publish.figures import shapes
from almanac.publish.figures.axes import bare_axes
from almanac.publish.figures.patches import fill_curves
from almanac.publish.figures.style import palette, weight
from almanac.vectors import Array, direction, tangents

# The magnitudes at which the shading deepens, and the tint of each in percent.
TINTS = {0: 13, 0.2: 24, 0.4: 34, 0.6: 43, 0.8: 50}
GRID_POINTS = 91
INSTANTS = 140
CENTRAL_LINE_POINTS = 1200


class Globe:
    """The Earth in a square box, seen from far above a place, with north up.

    `ax` is its Axes, in the orthographic projection and in units of the Earth's radius.
    """

    def __init__(
        self, figure: Figure, box_pt: Bbox, latitude_deg: float, longitude_deg: float
    ) -> None:
        self.ax = bare_axes(figure, box_pt, (-1.01, 1.01), (-1.01, 1.01))
        self._basis = _local_axes(longitude_deg, latitude_deg)

    def project(self, places: Array) -> tuple[Array, Array]:
        """Return x and y for unit vectors. On the far side, x is NaN."""
        x, y, toward = np.tensordot(self._basis, places, 1)
        return np.where(toward > 0, x, np.nan), y

    def draw_map(self) -> None:
        """Draw the meridians, parallels, coasts and limb."""
        # The NaN parts each circle from the next.
        circle_deg = np.append(np.arange(-180, 181, 4.0), np.nan)
        meridians = direction(np.arange(0, 180, 30)[:, None], circle_deg)
        parallels = direction(circle_deg, np.arange(-60, 61, 30)[:, None])
        x, y = self.project(np.hstack([meridians.reshape(3, -1), parallels.reshape(3, -1)]))
        colours = palette()
        self.ax.plot(x, y, color=colours.night_tint(55), linewidth=weight(0.2), zorder=1.5)
        self.ax.plot(*self.project(_coasts()), color=colours.grey, linewidth=weight(0.55))
        fill_curves(
            self.ax, [shapes.CIRCLE], edgecolor=colours.ink, linewidth=weight(0.5), zorder=2
        )

    def shade_eclipse(self, elements: Table) -> None:
        """Shade where the Sun is eclipsed while it is up, given the Besselian elements."""
        # Rings and spokes, so that the shading ends exactly at the limb.
        from_centre_deg = np.linspace(0, 90, GRID_POINTS)
        bearing_deg = np.linspace(0, 360, GRID_POINTS)[:, None]
        seen = direction(bearing_deg, 90 - from_centre_deg)
        magnitudes = _greatest_magnitudes(elements, np.tensordot(self._basis.T, seen, 1))
        # Each shade lies over the last: shades that only met would show a seam.
        for magnitude, percent in TINTS.items():
            tint = palette().night_tint(percent)
            levels = [magnitude, np.inf]
            self.ax.contourf(*seen[:2], magnitudes, levels, colors=[tint], antialiased=True)

    def draw_central_line(self, elements: Table) -> None:
        """Draw the track of the shadow's axis, if that meets the Earth."""
        at = _interpolated(elements, CENTRAL_LINE_POINTS)
        height_squared = 1 - at["x"] ** 2 - at["y"] ** 2
        meets = height_squared > 0
        on_axis = np.array([at["x"], at["y"], np.sqrt(abs(height_squared))])
        places = np.einsum("ijt,it->jt", _local_axes(-at["mu_deg"], at["d_deg"]), on_axis)
        self.ax.plot(*self.project(places[:, meets]), color="C0", linewidth=weight(1.5))


def _greatest_magnitudes(elements: Table, places: Array) -> Array:
    """Return the largest share of the Sun's diameter that is hidden at each of a grid of places."""
    # Single precision is twice as quick, and ample for a picture.
    at = {name: each.astype(np.float32) for name, each in _interpolated(elements, INSTANTS).items()}
    shadow_axes = _local_axes(-at["mu_deg"], at["d_deg"])
    grid = np.moveaxis(places, 0, -1).astype(np.float32)
    east, north, up = (grid @ axis.astype(np.float32) for axis in shadow_axes)
    penumbra = at["l1"] - up * at["tan_f1"]
    umbra = at["l2"] - up * at["tan_f2"]
    from_axis = np.sqrt((at["x"] - east) ** 2 + (at["y"] - north) ** 2)
    magnitudes = (penumbra - from_axis) / (penumbra + umbra)
    # Fading it at the horizon, and not cutting it off, gives smooth outlines.
    return np.asarray(np.minimum(magnitudes, 12 * up + 0.2).max(axis=-1))


def _interpolated(elements: Table, count: int) -> dict[str, Array]:
    """Return the Besselian elements at evenly spaced instants."""
    jd_tt = np.linspace(elements["jd_tt"][0], elements["jd_tt"][-1], count)
    columns = {name: elements[name] for name in ("x", "y", "d_deg", "l1", "l2", "tan_f1", "tan_f2")}
    columns["mu_deg"] = np.unwrap(elements["mu_deg"], period=360)
    return {name: np.interp(jd_tt, elements["jd_tt"], each) for name, each in columns.items()}


def _local_axes(longitude_deg: Array | float, latitude_deg: Array | float) -> Array:
    """Return the unit vectors towards the east, the north and the zenith of a place."""
    east, north = tangents(np.asarray(longitude_deg), np.asarray(latitude_deg))
    return np.array([east, north, direction(longitude_deg, latitude_deg)])


@cache
def _coasts() -> Array:
    """Return the coasts as unit vectors, with a NaN between one and the next."""
    text = files("almanac.chapters.eclipses").joinpath("coasts.txt").read_text("utf-8")
    longitude_deg, latitude_deg = np.loadtxt(text.splitlines()).T
    return direction(longitude_deg, latitude_deg)
