"""Places the dates and names of a finder chart, on which there is seldom a starless spot."""

from collections.abc import Sequence

import numpy as np

from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.labels import LabelPlacer
from almanac.publish.drawing.style import INK, PAPER, FontStyle
from almanac.vectors import Array


class Lettering:
    """Keeps text off everything, or at least off all that is not faint. Points are complex."""

    def __init__(self, drawing: Drawing, limits: Box) -> None:
        self._drawing = drawing
        self._strict = LabelPlacer(limits, is_crowded=True)
        self._lenient = LabelPlacer(limits, is_crowded=True)
        self._boxes: list[Box] = []

    def avoid_dots(self, points_pt: Array, radius_pt: float, *, faint: bool = False) -> None:
        """Keep later text off some dots."""
        for placer in self._placers(faint):
            placer.avoid_dots(points_pt.real, points_pt.imag, radius_pt)

    def avoid_line(self, points_pt: Array, *, faint: bool = False) -> None:
        """Keep later text off a line."""
        for placer in self._placers(faint):
            placer.avoid_line(points_pt.real, points_pt.imag)

    def write(
        self,
        point_pt: complex,
        text: str,
        sides_deg: Sequence[float],
        gaps_pt: Sequence[float],
        *,
        optional: bool = False,
        colour: str = INK,
        style: FontStyle = "regular",
    ) -> Box | None:
        """Write beside a point and return the text's box, or None if it is left out."""
        point = point_pt.real, point_pt.imag
        size_pt = self._drawing.text_width_pt(text, style) + 1.5, self._drawing.type_pt
        # A clean place is not worth a long way from the point.
        place = self._strict.best_place(
            point, size_pt, sides_deg, gaps_pt[:2], may_change_side=False
        )
        if not place.is_clear:
            place = self._lenient.best_place(
                point, size_pt, sides_deg, gaps_pt, may_change_side=not optional
            )
        if optional and not place.is_clear:
            return None
        box = place.box
        self._strict.avoid_label(box)
        self._lenient.avoid_label(box)
        self._boxes.append(box)
        # The grid and the constellations' lines are rubbed out behind it.
        x_pt, y_pt = np.array([box.left, box.right]), np.array([box.bottom, box.top])
        outline = paths.polygons([(x_pt[[0, 1, 1, 0]], y_pt[[0, 0, 1, 1]])])
        self._drawing.add(outline, fill=PAPER, layer=Layer.GRID)
        middle_pt = (box.left + box.right) / 2, (box.bottom + box.top) / 2
        self._drawing.write(*middle_pt, text, colour=colour, style=style)
        return box

    def covers(self, points_pt: Array) -> Array:
        """Return which points lie under the text that has been written."""
        left, bottom, right, top = np.reshape(self._boxes, (-1, 4)).T[..., None]
        x, y = points_pt.real, points_pt.imag
        return np.asarray(((x > left) & (x < right) & (y > bottom) & (y < top)).any(axis=0))

    def _placers(self, faint: bool) -> tuple[LabelPlacer, ...]:
        return (self._strict,) if faint else (self._strict, self._lenient)
