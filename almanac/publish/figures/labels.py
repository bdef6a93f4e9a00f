"""Labels the points of an Axes directly, clear of its lines, its dots and one another."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation
from numpy.typing import ArrayLike

from almanac.publish import markup
from almanac.publish.figures.axes import to_points
from almanac.publish.figures.placer import AROUND_DEG, GAPS_PT, LabelPlacer
from almanac.publish.figures.printed import NARROW_PT
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.publish.figures.text import MIDDLE_OF_TYPE, text_width_pt

# Labels may cover what lies below matplotlib's usual level for lines, such as the grid.
DATA_ZORDER = 2


class Labels:
    """The labels of one Axes. Make it when the Axes has its final place, limits and lines.

    It keeps clear of all that `Axes.plot` has drawn so far, unless that has a `zorder` below 2:

        labels = Labels(ax)
        labels.add(x[0], y[0], "Start", sides_deg=[90], color="C0")
    """

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        self.is_narrow = ax.figure.bbox.width < NARROW_PT
        ax.apply_aspect()
        self.placer = LabelPlacer(ax.bbox.frozen(), is_crowded=self.is_narrow)
        for line in ax.lines:
            if line.get_zorder() >= DATA_ZORDER:
                x_pt, y_pt = line.get_transform().transform(line.get_xydata()).T
                if line.get_linestyle() != "None":
                    self.placer.avoid_line(x_pt, y_pt)
                if line.get_marker() != "None":
                    self.placer.avoid_dots(x_pt, y_pt, line.get_markersize() / 2)

    def add(
        self,
        x: ArrayLike,
        y: ArrayLike,
        text: str,
        *,
        sides_deg: Sequence[float] = AROUND_DEG,
        optional: bool = False,
        leader: bool = False,
        color: str | None = None,
        **font: Any,
    ) -> Annotation | None:
        """Name a point from the first of `sides_deg` that is clear, and return the label.

        Sides are counted anticlockwise from the right. If none is clear, an `optional` label is
        left out, and any other goes where it covers least. With `leader` it may stand further
        off, and is then tied to its point by a line. A narrow figure is crowded, so it always may.
        `font` may have `style`, `weight` and a `size` in points.
        """
        x_pt, y_pt = map(float, to_points(self.ax, x, y))
        if not np.isfinite([x_pt, y_pt]).all():
            return None
        leader = leader or self.is_narrow
        gaps_pt = GAPS_PT[:1] if optional else GAPS_PT if leader else GAPS_PT[:3]
        size_pt = text_width_pt(text, **font) + 2, font.get("size", type_pt())
        box, gap_pt, is_clear = self.placer.best_place(
            (x_pt, y_pt), size_pt, sides_deg, gaps_pt, may_change_side=not optional
        )
        if optional and not is_clear:
            return None
        self.placer.avoid_label(box)
        color = color or palette().ink
        if leader and gap_pt > GAPS_PT[0]:
            ends_pt = np.array([(x_pt, y_pt), np.clip((x_pt, y_pt), box.min, box.max)])
            ends = self.ax.transData.inverted().transform(ends_pt)
            self.ax.plot(*ends.T, color=color, linewidth=weight(0.4), scalex=False, scaley=False)
            self.placer.avoid_line(*ends_pt.T)
        offset_pt = (box.x0 + box.x1) / 2 - x_pt, (box.y0 + box.y1) / 2 - y_pt
        return write(self.ax, x, y, text, offset_pt, color=color, **font)


def write(
    ax: Axes,
    x: Any,
    y: Any,
    text: str,
    offset_pt: tuple[float, float] = (0, 0),
    **properties: Any,
) -> Annotation:
    """Write a line whose digits are centred in height on a point, or so many points from it.

    `properties` are those of `Axes.annotate`. The line is centred in width unless they have `ha`.
    """
    drop_pt = MIDDLE_OF_TYPE * properties.get("size", type_pt())
    return ax.annotate(
        markup.plain(text),
        (x, y),
        (offset_pt[0], offset_pt[1] - drop_pt),
        textcoords="offset points",
        annotation_clip=False,
        **{"ha": "center", "va": "baseline", "zorder": 5, **properties},
    )


def dots(ax: Axes, x: Any, y: Any, diameter_pt: float, color: str | None = None) -> None:
    """Plot a dot at each point, in ink unless a colour is given."""
    color = color or palette().ink
    ax.plot(x, y, "o", markersize=diameter_pt, markeredgewidth=0, color=color, zorder=2.2)


def rings(ax: Axes, x: Any, y: Any, diameter_pt: float, color: str) -> None:
    """Plot a hollow dot at each point."""
    dots(ax, x, y, diameter_pt, color)
    dots(ax, x, y, 0.6 * diameter_pt, palette().paper)
