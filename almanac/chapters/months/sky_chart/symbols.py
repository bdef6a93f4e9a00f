"""The dots, symbols and lines of a chart of the sky, which its key shares.

Points are complex numbers: data coordinates on an Axes, and figure coordinates on a Figure.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from almanac.publish import markup
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.vectors import Array

# The percentages of night blue in the open sky, the sky behind a skyline, and the constellations.
SKY_TINT, HIDDEN_SKY_TINT, FIGURE_TINT = 6, 20, 85

# On a narrow chart, the diameter of a star of magnitude 0, and its share for one magnitude fainter.
ZERO_MAGNITUDE_PT = 5.0
SHRINKING = 0.73
WIDE_SCALE = 1.2
ZENITH_ARM_PT = 2.5
OBJECT_RADIUS_PT = 2.3
PLANET_RADIUS_PT = 3.3
# Planets that need binoculars have a smaller symbol.
FAINT_PLANET_RADIUS_PT = 2.2

_CIRCLE = Path.unit_circle()
_CROSS = Path([(-1, 0), (1, 0), (0, -1), (0, 1)], [Path.MOVETO, Path.LINETO] * 2)
_DOT = Affine2D().scale(0.2).translate(1, 0)
# The symbols that star atlases use, in units of `OBJECT_RADIUS_PT`.
OBJECT_MARKERS = {
    "galaxy": _CIRCLE.transformed(Affine2D().scale(1.2, 0.55).rotate(0.5)),
    "nebula": Path.unit_rectangle().transformed(Affine2D().translate(-0.5, -0.5).scale(1.6)),
    "open-cluster": Path.make_compound_path(
        *(_CIRCLE.transformed(_DOT + Affine2D().rotate_deg(45 * step)) for step in range(8))
    ),
    "globular-cluster": Path.make_compound_path(_CIRCLE, _CROSS),
}


def chart_type_pt() -> float:
    """Return the size of a chart's lettering, which is more crowded than other figures'."""
    return type_pt() - 0.5


def star_diameters_pt(magnitudes: ArrayLike, *, is_narrow: bool) -> Array:
    """Return the size of stars' dots, in steps of half a magnitude."""
    steps = np.clip(np.rint(np.multiply(magnitudes, 2)) / 2, -1, 5)
    scale = 1 if is_narrow else WIDE_SCALE
    return np.asarray(scale * ZERO_MAGNITUDE_PT * SHRINKING**steps)


def write(parent: Axes | Figure, point: complex, text: str, **properties: Any) -> None:
    """Write a line with a point on its baseline. `properties` are those of a `Text`."""
    properties = {"size": chart_type_pt(), "ha": "center", "zorder": 5, **properties}
    parent.text(point.real, point.imag, markup.plain(text), **properties)


def draw_line(parent: Axes | Figure, points: ArrayLike, **properties: Any) -> None:
    """Add a `Line2D` through some points. It is broken at each NaN."""
    x, y = np.real(np.ravel(points)), np.imag(np.ravel(points))
    if len(x):
        parent.add_artist(Line2D(x, y, clip_on=False, snap=False, **properties))


def draw_segments(ax: Axes, starts: Array, ends: Array, **properties: Any) -> None:
    """Draw separate straight lines as one `Line2D`, which is faster than a collection."""
    draw_line(ax, np.column_stack([starts, ends, np.full(len(starts), np.nan)]), **properties)


def draw_ecliptic(parent: Axes | Figure, points: ArrayLike) -> None:
    """Draw the ecliptic's dashed line through some points."""
    draw_line(parent, points, color="C0", linewidth=weight(0.5), dashes=(3, 2))


def draw_stars(parent: Axes | Figure, points: ArrayLike, diameter_pt: float) -> None:
    """Draw stars of one size."""
    _draw_markers(parent, points, "o", diameter_pt, palette().ink)


def draw_zenith(parent: Axes | Figure, point: complex) -> None:
    """Draw the mark of the point overhead."""
    _draw_markers(parent, point, "+", 2 * ZENITH_ARM_PT, palette().grey, 0.5)


def draw_planet(parent: Axes | Figure, point: complex, radius_pt: float) -> None:
    """Draw a dot within a ring, which differs from a star in grey too."""
    _draw_markers(parent, point, "o", 2 * radius_pt, "C0", 0.7, palette().paper)
    _draw_markers(parent, point, "o", 1.1 * radius_pt, "C0")


def draw_objects(parent: Axes | Figure, points: ArrayLike, kind: str) -> None:
    """Draw the symbol of one kind of cluster, nebula or galaxy at each point."""
    marker = OBJECT_MARKERS[kind]
    # matplotlib scales a marker by its farthest coordinate.
    size_pt = 2 * OBJECT_RADIUS_PT * np.abs(marker.vertices).max()
    _draw_markers(parent, points, marker, size_pt, "C1", 0 if kind == "open-cluster" else 0.55)


def _draw_markers(
    parent: Axes | Figure,
    points: ArrayLike,
    marker: str | Path,
    size_pt: float,
    colour: str,
    edge_weight: float = 0,
    inside: str = "none",
) -> None:
    """Draw solid markers or, if they have an `edge_weight`, outlines round the colour `inside`."""
    draw_line(
        parent,
        points,
        linestyle="none",
        marker=marker,
        markersize=size_pt,
        markeredgecolor=colour,
        markeredgewidth=weight(edge_weight),
        markerfacecolor=inside if edge_weight else colour,
        zorder=3,
    )
