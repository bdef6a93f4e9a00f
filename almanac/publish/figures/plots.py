"""Draws the graphs of a report."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import date2num, get_epoch
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from almanac.edition.report import Graph, Plot, Series
from almanac.publish import markup
from almanac.publish.figures.axes import (
    Span,
    centred,
    fit_axes,
    in_view,
    number_ticks,
    padded,
    thinned,
    tick_labels_width_pt,
    to_points,
    zero_lines,
)
from almanac.publish.figures.labels import Labels, dots, rings
from almanac.publish.figures.printed import NARROW_PT
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.publish.figures.text import shortened
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# A plot of this height, as a share of its width, still fits a page with its title and caption.
TALLEST_SHARE = 1.25
X_LABEL_SPACING_PT = 55
# Among more points than the first of these, a name that has no clear place is left out.
MOST_ALWAYS_NAMED, MOST_NAMED_POINTS = 4, 60
# A narrow plot has no more graphs in a row than this, unless it would then have too many rows.
NARROW_ACROSS, MOST_NARROW_ROWS = 2, 4
# A line of more points than this is thinned to what a printer or a screen can tell apart.
LONG_LINE_POINTS, RESOLUTION_PT = 4000, 0.25
MONTH_STEPS = (1, 2, 3, 6, *(12 * years for years in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)))


def plot_heights_pt(plot: Plot, width_pt: float) -> tuple[float, float]:
    """Return the least and the most height of a plot."""
    natural_pt = plot.row_pt * _rows_and_columns(plot, width_pt)[0]
    tallest_pt = TALLEST_SHARE * width_pt
    return min(0.85 * natural_pt, tallest_pt), min(1.3 * natural_pt, tallest_pt)


def draw_plot(figure: Figure, plot: Plot, words: Formatter) -> None:
    """Draw a plot's graphs in rows, each on an Axes in an equal cell of the figure."""
    rows, across = _rows_and_columns(plot, figure.bbox.width)
    width_pt, height_pt = figure.bbox.width / across, figure.bbox.height / rows
    axes = [_graph_axes(figure, graph, words) for graph in plot.graphs]
    labels_pt = [tick_labels_width_pt(ax.yaxis) for ax in axes]
    for index, (ax, graph) in enumerate(zip(axes, plot.graphs, strict=True)):
        row, column = divmod(index, across)
        left_pt, bottom_pt = column * width_pt, (rows - 1 - row) * height_pt
        cell_pt = Bbox.from_bounds(left_pt + 4, bottom_pt + 3, width_pt - 15, height_pt - 3)
        # Graphs that stand one above another leave the same room for labels, so their frames align.
        _fit_graph(ax, graph, cell_pt, max(labels_pt[column::across]))
        _mark_scales(ax, graph, words)
        for series in graph.series:
            _draw_series(ax, series)
        named = [series for series in graph.series if series.label or len(series.names)]
        if named:
            labels = Labels(ax)
            for series in named:
                _label_series(labels, series)


def _rows_and_columns(plot: Plot, width_pt: float) -> tuple[int, int]:
    across = plot.across
    if width_pt < NARROW_PT and len(plot.graphs) <= NARROW_ACROSS * MOST_NARROW_ROWS:
        across = min(across, NARROW_ACROSS)
    return ceil(len(plot.graphs) / across), across


def _graph_axes(figure: Figure, graph: Graph, words: Formatter) -> Axes:
    """Return an Axes whose limits hold a graph's values."""
    x_span = _span(np.concatenate([_x_values(series) for series in graph.series]))
    y_span = _y_span(graph)
    ax = figure.add_subplot(xlim=x_span, ylim=y_span)
    number_ticks(ax.yaxis, words, 4, signed=y_span[0] < 0)
    return ax


def _fit_graph(ax: Axes, graph: Graph, cell_pt: Bbox, y_labels_pt: float) -> None:
    """Fit an Axes to its cell, with its titles. They may be a user's, and so of any length."""
    title, x_title, y_title = map(markup.literal, (graph.title, graph.x_title, graph.y_title))
    ax.set(title=title, xlabel=x_title, ylabel=y_title)
    fit_axes(ax, cell_pt, y_labels_pt=y_labels_pt)
    width_pt, height_pt = ax.bbox.size
    ax.set_title(shortened(title, width_pt + 12))
    ax.set_xlabel(shortened(x_title, width_pt + 24))
    ax.set_ylabel(shortened(y_title, height_pt + 2 * (cell_pt.y1 - ax.bbox.y1)))
    if graph.square:
        x_span, y_span = ax.get_xlim(), ax.get_ylim()
        units_per_pt = max(np.ptp(x_span) / width_pt, np.ptp(y_span) / height_pt)
        ax.set_xlim(centred(x_span, units_per_pt * width_pt))
        ax.set_ylim(centred(y_span, units_per_pt * height_pt))
        ax.set_aspect("equal")
    else:
        zero_lines(ax)
    ax.xaxis.set_inverted(graph.mirrored)


def _mark_scales(ax: Axes, graph: Graph, words: Formatter) -> None:
    """Mark as many round values on a placed Axes as it has room for."""
    y_count = int(np.clip(ax.bbox.height / type_pt(), 1, 4))
    number_ticks(ax.yaxis, words, y_count, signed=ax.get_ylim()[0] < 0)
    low, high = ax.get_xbound()
    count = max(2, int(ax.bbox.width / X_LABEL_SPACING_PT))
    if any(map(_is_dated, graph.series)):
        ax.xaxis.axis_date()
        yearless = graph.yearless and high - low < 730
        dates, texts = _round_dates((low, high), count, words, yearless=yearless)
        ticks = date2num(dates)
    else:
        has_negatives = any((series.x < 0).any() for series in graph.series)
        number_ticks(ax.xaxis, words, count, signed=low < 0 and (graph.square or has_negatives))
        ticks = np.array([each for each in ax.get_xticks() if low <= each <= high])
        if all(series.x.dtype.kind == "i" for series in graph.series):
            ticks = ticks[ticks % 1 == 0]
        texts = ax.xaxis.get_major_formatter().format_ticks(list(ticks))
    ax.set_xticks(ticks, thinned(ax, ticks, texts))
    ax.xaxis.grid(True)


def _round_dates(
    span: Span, count: int, words: Formatter, *, yearless: bool
) -> tuple[Array, list[str]]:
    """Return about `count` years, months or days in a span of date numbers, and their labels."""
    epoch = np.datetime64(get_epoch(), "D")
    if span[1] - span[0] < 14 * count:
        numbers = MaxNLocator(count, steps=[1, 2, 5, 10], integer=True).tick_values(*span)
        whole = [each for each in numbers if each % 1 == 0 and span[0] <= each <= span[1]]
        days = epoch + np.array(whole, int).astype("m8[D]")
        return days, [words.language.day_and_month(day) for day in days.tolist()]
    first, last = (epoch + np.floor(span).astype("m8[D]")).astype("M8[M]")
    months = np.arange(first, last) + np.timedelta64(1, "M")
    most_labels = 2 * count if yearless else count
    step = next(step for step in MONTH_STEPS if len(months) / step <= most_labels)
    months_since_year_0 = months.astype(int) + 1970 * 12
    starts = months[months_since_year_0 % step == 0].astype("M8[D]")
    if yearless:
        pattern = "{month}"
    elif step >= 12:
        pattern = "{year}"
    else:
        pattern = "{month} {year}"
    names = words.language.short_months
    return starts, [
        pattern.format(month=names[day.month - 1], year=day.year) for day in starts.tolist()
    ]


def _draw_series(ax: Axes, series: Series) -> None:
    x, y = _x_values(series), series.y
    match series.style:
        case "line":
            ax.plot(*_visible_vertices(ax, x, y), color="C1", linewidth=weight(0.9))
        case "dashed":
            ax.plot(
                *_visible_vertices(ax, x, y),
                color=palette().grey,
                linewidth=weight(0.7),
                linestyle="--",
            )
        case "rings":
            rings(ax, *_distinct_points(ax, x, y), 5.5, "C0")
        case "dots":
            dots(ax, *_distinct_points(ax, x, y), 2.8 if len(x) < 200 else 1.6)


def _visible_vertices(ax: Axes, x: Array, y: Array) -> tuple[Array, Array]:
    """Return the first, last, lowest and highest points of a line in each hair's breadth of x.

    matplotlib's own simplification keeps many more points of a noisy line.
    """
    if len(x) <= LONG_LINE_POINTS:
        return x, y
    x_pt, _ = to_points(ax, x, 0)
    columns = np.where(np.isfinite(x) & np.isfinite(y), np.floor(x_pt / RESOLUTION_PT), -1)
    enters = np.append(True, columns[1:] != columns[:-1])
    leaves = np.append(enters[1:], True)
    by_height = np.lexsort((y, np.cumsum(enters)))
    is_kept = enters | leaves
    is_kept[by_height[enters | leaves]] = True
    return x[is_kept], y[is_kept]


def _distinct_points(ax: Axes, x: Array, y: Array) -> tuple[Array, Array]:
    """Return one point for each heap of dots that would print on top of one another."""
    cell_pt = 0.5 if len(x) < 2000 else 2
    rows = np.flatnonzero(in_view(ax, x, y))
    x_pt, y_pt = to_points(ax, x[rows], y[rows])
    cells = np.rint(x_pt / cell_pt) + 1j * np.rint(y_pt / cell_pt)
    rows = rows[np.unique(cells, return_index=True)[1]]
    return x[rows], y[rows]


def _label_series(labels: Labels, series: Series) -> None:
    x, y = _x_values(series), series.y
    if series.label and len(x):
        row = len(x) // 3
        labels.add(
            x[row], y[row], shortened(markup.literal(series.label), labels.ax.bbox.width / 2)
        )
    for row, name in enumerate(series.names[:MOST_NAMED_POINTS]):
        if name:
            labels.add(x[row], y[row], markup.literal(name), optional=len(x) > MOST_ALWAYS_NAMED)


def _is_dated(series: Series) -> bool:
    return series.x.dtype.kind == "M"


def _x_values(series: Series) -> Array:
    return date2num(series.x) if _is_dated(series) else series.x


def _y_span(graph: Graph) -> Span:
    values = [series.y for series in graph.series]
    if graph.from_zero:
        values.append(np.zeros(1))
    return _span(np.concatenate(values))


def _span(values: Array) -> Span:
    finite = values[np.isfinite(values)]
    return padded(finite if len(finite) else [0.0], 0.07)
