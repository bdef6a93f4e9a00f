"""The dots, symbols and pens of a chart of the sky, which its key shares."""

import numpy as np
from numpy.typing import ArrayLike

from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Drawing, Layer
from almanac.publish.drawing.style import BLUE, GREY, INK, PAPER, RED, Pen, night_tint
from almanac.publish.figures.shapes import CIRCLE
from almanac.vectors import Array

SKY = night_tint(6)
HIDDEN_SKY = night_tint(20)
FIGURE_PEN = Pen(night_tint(85), 0.4)
ECLIPTIC_PEN = Pen(RED, 0.5, (3, 2))
OBJECT_PEN = Pen(BLUE, 0.55)

# On a narrow chart, the diameter of a star of magnitude 0, and its share for one magnitude fainter.
ZERO_MAGNITUDE_PT = 5.0
SHRINKING = 0.73
WIDE_SCALE = 1.2
ZENITH_ARM_PT = 2.5
OBJECT_RADIUS_PT = 2.3
PLANET_RADIUS_PT = 3.3
# Planets that need binoculars have a smaller symbol.
FAINT_PLANET_RADIUS_PT = 2.2


def star_diameters_pt(drawing: Drawing, magnitudes: ArrayLike) -> Array:
    """Return the size of stars' dots, in steps of half a magnitude."""
    steps = np.clip(np.rint(np.multiply(magnitudes, 2)) / 2, -1, 5)
    scale = 1 if drawing.is_narrow else WIDE_SCALE
    return np.asarray(scale * ZERO_MAGNITUDE_PT * SHRINKING**steps)


def draw_dots(drawing: Drawing, points: Array, diameter_pt: float, colour: str = INK) -> None:
    """Draw dots of one size, as very short strokes with round ends."""
    path = paths.segments([points.real, points.real + 0.02], [points.imag, points.imag])
    drawing.add(path, pen=Pen(colour, diameter_pt, round_ends=True), layer=Layer.MARKS)


def draw_lines(drawing: Drawing, starts: Array, ends: Array, pen: Pen, layer: Layer) -> None:
    """Draw separate straight lines."""
    path = paths.segments([starts.real, ends.real], [starts.imag, ends.imag])
    drawing.add(path, pen=pen, layer=layer)


def draw_zenith(drawing: Drawing, point: complex) -> None:
    """Draw the mark of the point overhead."""
    _draw_cross(drawing, point, ZENITH_ARM_PT, Pen(GREY, 0.5))


def draw_planet(drawing: Drawing, point: complex, radius_pt: float) -> None:
    """Draw a dot within a ring, which differs from a star in grey too."""
    ring = paths.curves([point + radius_pt * CIRCLE])
    drawing.add(ring, fill=PAPER, pen=Pen(RED, 0.7), layer=Layer.MARKS)
    draw_dots(drawing, np.array([point]), 1.1 * radius_pt, RED)


def draw_object(drawing: Drawing, point: complex, kind: str) -> None:
    """Draw the symbol that star atlases use for a kind of cluster, a nebula or a galaxy."""
    radius_pt, pen = OBJECT_RADIUS_PT, OBJECT_PEN
    if kind == "open-cluster":
        ring = point + radius_pt * np.exp(2j * np.pi * np.arange(8) / 8)
        draw_dots(drawing, ring, 0.95, pen.colour)
    elif kind == "nebula":
        corners = point + 0.8 * radius_pt * np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j])
        drawing.add(paths.polygons([(corners.real, corners.imag)]), pen=pen, layer=Layer.MARKS)
    elif kind == "galaxy":
        oval = (1.2 * CIRCLE.real + 0.55j * CIRCLE.imag) * np.exp(0.5j)
        drawing.add(paths.curves([point + radius_pt * oval]), pen=pen, layer=Layer.MARKS)
    else:
        drawing.add(paths.curves([point + radius_pt * CIRCLE]), pen=pen, layer=Layer.MARKS)
        _draw_cross(drawing, point, radius_pt, pen)


def _draw_cross(drawing: Drawing, point: complex, arm_pt: float, pen: Pen) -> None:
    """Draw an upright cross."""
    arms = arm_pt * np.array([1, 1j])
    draw_lines(drawing, point - arms, point + arms, pen, Layer.MARKS)
