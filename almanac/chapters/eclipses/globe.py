"""The Earth as a globe, and the Moon's shadow on it. At this size it is a sphere."""

from functools import cache
from importlib.resources import files

import numpy as np

from almanac.edition.model import Table
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import (
    Chart,
)
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.style import (
    GREY,
    RED,
    Pen,
    night_tint,
)
from almanac.publish.figures import shapes
from almanac.vectors import Array, direction, tangents

# The magnitudes at which the shading deepens, and the tint of each in percent.
TINTS = {0: 13, 0.2: 24, 0.4: 34, 0.6: 43, 0.8: 50}
GRID_POINTS = 91
INSTANTS = 140
CENTRAL_LINE_POINTS = 1200


class Globe:
    """The Earth in a square box, seen from far above a place, with north up."""

    def __init__(
        self, drawing: Drawing, box: Box, latitude_deg: float, longitude_deg: float
    ) -> None:
        # The chart's unit is the Earth's radius.
        self.chart = Chart(drawing, box, (-1.01, 1.01), (-1.01, 1.01))
        self._axes = _local_axes(longitude_deg, latitude_deg)

    def project(self, places: Array) -> tuple[Array, Array]:
        """Return the chart's x and y for unit vectors. On the far side, x is NaN."""
        x, y, toward = np.tensordot(self._axes, places, 1)
        return np.where(toward > 0, x, np.nan), y

    def draw_map(self) -> None:
        """Draw the meridians, parallels, coasts and limb."""
        # The NaN parts each circle from the next.
        circle_deg = np.append(np.arange(-180, 181, 4.0), np.nan)
        meridians = direction(np.arange(0, 180, 30)[:, None], circle_deg)
        parallels = direction(circle_deg, np.arange(-60, 61, 30)[:, None])
        for circles in (meridians, parallels):
            self.chart.curve(*self.project(circles), Pen(night_tint(55), 0.2), Layer.GRID)
        self.chart.curve(*self.project(_coasts()), Pen(GREY, 0.55))
        x_pt, y_pt = self.chart.points(shapes.CIRCLE.real, shapes.CIRCLE.imag)
        self.chart.drawing.add(paths.curves([x_pt + 1j * y_pt]), pen=Pen())

    def shade_eclipse(self, elements: Table) -> None:
        """Shade where the Sun is eclipsed while it is up, given the Besselian elements."""
        from contourpy import contour_generator

        # Rings and spokes, so that the shading ends exactly at the limb.
        from_centre_deg = np.linspace(0, 90, GRID_POINTS)
        bearing_deg = np.linspace(0, 360, GRID_POINTS)[:, None]
        seen = direction(bearing_deg, 90 - from_centre_deg)
        magnitudes = _greatest_magnitudes(elements, np.tensordot(self._axes.T, seen, 1))
        contours = contour_generator(seen[0], seen[1], magnitudes, fill_type="OuterOffset")
        for magnitude, percent in TINTS.items():
            for points, offsets in zip(*contours.filled(magnitude, np.inf), strict=True):
                outlines = np.split(np.asarray(points), offsets[1:-1])
                self.chart.area(
                    [(each[:, 0], each[:, 1]) for each in outlines], night_tint(percent)
                )

    def draw_central_line(self, elements: Table) -> None:
        """Draw the track of the shadow's axis, if that meets the Earth."""
        at = _interpolated(elements, CENTRAL_LINE_POINTS)
        height_squared = 1 - at["x"] ** 2 - at["y"] ** 2
        meets = height_squared > 0
        on_axis = np.array([at["x"], at["y"], np.sqrt(abs(height_squared))])
        places = np.einsum("ijt,it->jt", _local_axes(-at["mu_deg"], at["d_deg"]), on_axis)
        self.chart.curve(*self.project(places[:, meets]), Pen(RED, 1.5))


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
