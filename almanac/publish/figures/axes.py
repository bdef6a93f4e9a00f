"""Puts an Axes in its place on a figure, and marks its scales in the page's language.

Margins are worked out from the widths of the labels. matplotlib's layout engines would find the
same by drawing the figure a second time. Figures have 72 dots to the inch, so their display
coordinates are points.
"""

from collections.abc import Sequence
from math import ceil

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter as TickFormatter
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox, BboxBase, offset_copy
from numpy.typing import ArrayLike

from almanac.publish.figures.printed import NARROW_PT
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.publish.figures.text import text_width_pt
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# The values at the two ends of an axis.
Span = tuple[float, float]
# The height of a line of lettering, as a multiple of the type size.
LEADING = 1.25


def is_narrow(figure: Figure) -> bool:
    """Return whether a figure is for small paper or a phone."""
    return bool(figure.bbox.width < NARROW_PT)


def place_axes(ax: Axes, box_pt: BboxBase) -> None:
    """Put an Axes in a box, which is in points from the figure's lower left corner."""
    ax.set_position(box_pt.transformed(ax.figure.transFigure.inverted()))


def bare_axes(figure: Figure, box_pt: BboxBase, xlim: Span, ylim: Span) -> Axes:
    """Return an Axes of equal aspect with no frame or ticks, for a map or a picture.

    It is as large as fits in the middle of a box, which is in points.
    """
    ax = figure.add_axes((0, 0, 1, 1), xlim=xlim, ylim=ylim, aspect="equal", xticks=[], yticks=[])
    ax.set_axis_off()
    place_axes(ax, box_pt)
    ax.apply_aspect()
    return ax


def fit_axes(ax: Axes, cell_pt: BboxBase | None = None, *, y_labels_pt: float = 0) -> None:
    """Make an Axes as large as its cell allows, with room for its tick labels and titles.

    Call it once the limits, ticks and titles are set. The cell is in points, and is the whole
    figure by default. `y_labels_pt` keeps at least that width for the labels of the y axis, so
    that Axes which stand one above another can align.
    """
    cell_pt = cell_pt or ax.figure.bbox
    line_pt = LEADING * type_pt()
    title_pt = line_pt + rcParams["axes.labelpad"]
    left_pt = max(y_labels_pt, tick_labels_width_pt(ax.yaxis)) + rcParams["ytick.major.pad"]
    below_pt = line_pt + rcParams["xtick.major.pad"] if _tick_labels(ax.xaxis) else 0
    has_title = any(ax.get_title(side) for side in ("left", "center", "right"))
    box_pt = Bbox.from_extents(
        cell_pt.x0 + 1 + left_pt + title_pt * bool(ax.get_ylabel()),
        cell_pt.y0 + 1 + below_pt + title_pt * bool(ax.get_xlabel()),
        cell_pt.x1 - 1,
        cell_pt.y1 - (title_pt + 2 if has_title else line_pt / 2),
    )
    place_axes(ax, box_pt)
    # With the titles' places given, matplotlib need not measure every tick label to find them.
    figure = ax.get_figure(root=True)
    beside = offset_copy(ax.transAxes, figure, -left_pt - rcParams["axes.labelpad"], 0, "points")
    below = offset_copy(ax.transAxes, figure, 0, -below_pt - 1, "points")
    ax.yaxis.set_label_coords(0, 0.5, beside)
    ax.xaxis.set_label_coords(0.5, 0, below)


def tick_labels_width_pt(axis: Axis) -> float:
    """Return the width of the widest label of an axis."""
    return max(map(text_width_pt, _tick_labels(axis)), default=0)


def _tick_labels(axis: Axis) -> list[str]:
    """Return the labels that an axis will show, without making its ticks."""
    low, high = sorted(axis.get_view_interval())
    slack = 1e-9 * (high - low)
    labels = []
    for values, formatter in (
        (list(axis.get_majorticklocs()), axis.get_major_formatter()),
        (list(axis.get_minorticklocs()), axis.get_minor_formatter()),
    ):
        pairs = zip(values, formatter.format_ticks(values), strict=True)
        labels += [text for value, text in pairs if text and low - slack <= value <= high + slack]
    return labels


class NumberFormatter(TickFormatter):
    """Writes ticks with the page's decimal mark, true minus signs and as few places as will do."""

    def __init__(self, words: Formatter, unit: str = "", *, signed: bool = True) -> None:
        self.words, self.unit, self.signed = words, unit, signed
        self.places = 0

    def set_locs(self, locs: Sequence[float]) -> None:
        if len(locs) > 1 and locs[1] != locs[0]:
            self.places = int(np.clip(-np.floor(np.log10(abs(locs[1] - locs[0])) + 1e-3), 0, 15))

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.words.number(x, self.places, signed=self.signed) + self.unit


def number_ticks(
    axis: Axis, words: Formatter, count: int, unit: str = "", *, signed: bool = True
) -> None:
    """Mark round values that cut an axis into `count` parts at most, and rule the grid there."""
    axis.set_major_locator(MaxNLocator(count, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(NumberFormatter(words, unit, signed=signed))
    axis.grid(True)


def thinned(ax: Axes, x: ArrayLike, labels: Sequence[str]) -> list[str]:
    """Return the labels for ticks at `x` on a placed Axes, with blanks where they would meet.

    One that would run off the figure is blank too.
    """
    x_pt, _ = to_points(ax, x, ax.get_ylim()[0])
    halves_pt = np.array([text_width_pt(text) for text in labels]) / 2
    needed_pt = halves_pt[1:] + halves_pt[:-1] + 2
    every = ceil(np.max(needed_pt / abs(np.diff(x_pt)), initial=1))
    is_shown = (halves_pt <= x_pt) & (x_pt + halves_pt <= ax.figure.bbox.width)
    return [text if row % every == 0 and is_shown[row] else "" for row, text in enumerate(labels)]


def month_starts(year: int) -> Array:
    """Return the first of each month, and the next New Year's Day, as matplotlib's date numbers."""
    return np.asarray(date2num(np.datetime64(f"{year:04}-01") + np.arange(13).astype("m8[M]")))


def month_ticks(axis: Axis, words: Formatter) -> None:
    """Make an axis span the year, ruled where the months begin and with their names between."""
    assert words.year
    starts = month_starts(words.year)
    axis.axis_date()
    axis.set_ticks(starts, [""] * len(starts))
    axis.set_ticks((starts[1:] + starts[:-1]) / 2, words.language.short_months, minor=True)
    axis.grid(True)
    limits = starts[0], starts[-1]
    axis.axes.set(**{"xlim" if axis is axis.axes.xaxis else "ylim": limits})


def year_axes(figure: Figure, words: Formatter) -> Axes:
    """Return an Axes with the months of the year along its foot. Its x values are dates."""
    ax = figure.add_subplot()
    month_ticks(ax.xaxis, words)
    return ax


def zero_lines(ax: Axes, *, vertical: bool = False) -> None:
    """Rule the line on which y is zero and, if `vertical`, that on which x is."""
    for rule in (ax.axhline, ax.axvline)[: 1 + vertical]:
        rule(0, color=palette().grey, linewidth=weight(0.5), zorder=0.6)


def to_points(ax: Axes, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    """Return data as points from the figure's lower left corner, in two arrays of one shape."""
    x, y = np.broadcast_arrays(ax.convert_xunits(x), ax.convert_yunits(y))
    points_pt = ax.transData.transform(np.column_stack([x.ravel(), y.ravel()]))
    return points_pt[:, 0].reshape(x.shape), points_pt[:, 1].reshape(x.shape)


def in_view(ax: Axes, x: ArrayLike, y: ArrayLike) -> Array:
    """Return which data lie within the limits of an Axes."""
    x_pt, y_pt = to_points(ax, x, y)
    left, bottom, right, top = ax.bbox.extents
    return np.asarray((x_pt > left) & (x_pt < right) & (y_pt > bottom) & (y_pt < top))


def padded(values: ArrayLike, share: float = 0.1) -> Span:
    """Return the range of some values, widened at each end by a share of itself."""
    numbers = np.asarray(values, float)
    low, high = float(np.nanmin(numbers)), float(np.nanmax(numbers))
    margin = share * (high - low)
    if margin <= 1e-14 * abs(high):
        margin = max(1, 1e-9 * abs(high))
    return low - margin, high + margin


def centred(span: Span, length: float) -> Span:
    """Return the span of a given length that has the same middle as another."""
    middle = (span[0] + span[1]) / 2
    return middle - length / 2, middle + length / 2
