"""Draws the graphs of a report."""

from math import ceil

import numpy as np

from almanac.edition.report import Graph, Plot, Series
from almanac.publish import markup
from almanac.publish.drawing.chart import SCALE_PT, TITLE_PT, Chart, scale_width_pt
from almanac.publish.drawing.drawing import Box, Drawing
from almanac.publish.drawing.scales import (
    Scale,
    Span,
    centred,
    date_scale,
    day_number,
    number_scale,
    padded,
)
from almanac.publish.drawing.style import BLUE, DASHED, GREY, NARROW_PT, RED, Pen
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# A plot of this height, as a share of its width, still fits a page with its title and caption.
TALLEST_SHARE = 1.25
X_LABEL_SPACING_PT = 55
# Among more points than the first of these, a name that has no clear place is left out.
MOST_ALWAYS_NAMED, MOST_NAMED_POINTS = 4, 60
# A narrow plot has no more graphs in a row than this, unless it would then have too many rows.
NARROW_ACROSS, MOST_NARROW_ROWS = 2, 4


def plot_heights_pt(plot: Plot, width_pt: float) -> tuple[float, float]:
    """Return the least and the most height of a plot."""
    natural_pt = plot.row_pt * _rows_and_columns(plot, width_pt)[0]
    tallest_pt = TALLEST_SHARE * width_pt
    return min(0.85 * natural_pt, tallest_pt), min(1.3 * natural_pt, tallest_pt)


def draw_plot(plot: Plot, formatter: Formatter, drawing: Drawing) -> None:
    """Draw a plot's graphs in rows, each in an equal cell of the drawing."""
    rows, across = _rows_and_columns(plot, drawing.width_pt)
    width_pt = drawing.width_pt / across
    height_pt = drawing.height_pt / rows
    y_scales = [_y_scale(_y_span(graph), formatter) for graph in plot.graphs]
    labels_pt = [scale_width_pt(drawing, scale) for scale in y_scales]
    for index, graph in enumerate(plot.graphs):
        row, column = divmod(index, across)
        left_pt = column * width_pt
        top_pt = drawing.height_pt - row * height_pt
        cell = Box(left_pt, top_pt - height_pt, left_pt + width_pt, top_pt)
        # Graphs that stand one above another leave the same room for labels, so their frames align.
        widest_pt = max(labels_pt[column::across])
        chart = _framed_chart(drawing, graph, formatter, cell, widest_pt)
        for series in graph.series:
            _draw_series(chart, series)
        for series in graph.series:
            _label_series(chart, series)


def _rows_and_columns(plot: Plot, width_pt: float) -> tuple[int, int]:
    across = plot.across
    if width_pt < NARROW_PT and len(plot.graphs) <= NARROW_ACROSS * MOST_NARROW_ROWS:
        across = min(across, NARROW_ACROSS)
    return ceil(len(plot.graphs) / across), across


def _framed_chart(
    drawing: Drawing, graph: Graph, formatter: Formatter, cell: Box, labels_pt: float
) -> Chart:
    """Return a graph's chart, with its scales and titles drawn within a cell."""
    box = Box(
        cell.left + labels_pt + 5 + (TITLE_PT if graph.y_title else 0),
        cell.bottom + SCALE_PT + 4 + (TITLE_PT if graph.x_title else 0),
        cell.right - 12,
        cell.top - 5 - (TITLE_PT if graph.title else 0),
    )
    all_x = np.concatenate([_x_values(series) for series in graph.series])
    x, y = _span(all_x), _y_span(graph)
    if graph.square:
        units_per_pt = max((x[1] - x[0]) / box.width, (y[1] - y[0]) / box.height)
        x = centred(x, units_per_pt * box.width)
        y = centred(y, units_per_pt * box.height)
    chart = Chart(drawing, box, x[::-1] if graph.mirrored else x, y)

    count = max(2, int(box.width / X_LABEL_SPACING_PT))
    if any(map(_is_dated, graph.series)):
        yearless = graph.yearless and x[1] - x[0] < 730
        x_scale = date_scale(formatter, x, count, yearless=yearless)
    else:
        signed = x[0] < 0 and (graph.square or bool((all_x < 0).any()))
        x_scale = number_scale(formatter, x, count, signed=signed)
    chart.frame(x_scale, _thinned(_y_scale(y, formatter), chart))
    x_title = _shortened(drawing, graph.x_title, box.width + 24)
    y_title = _shortened(drawing, graph.y_title, cell.height)
    chart.titles(x_title, y_title, y_labels_pt=labels_pt)
    title = _shortened(drawing, graph.title, cell.right - box.left)
    drawing.write(box.left, box.top + 7, title, "start")
    if not graph.square:
        chart.zero_lines()
    return chart


def _thinned(y_scale: Scale, chart: Chart) -> Scale:
    """Return every so many values of a scale, if a low chart has no room for all their labels."""
    step_pt = abs(float(chart.y_pt(y_scale[1][0]) - chart.y_pt(y_scale[0][0])))
    return y_scale[:: ceil(chart.drawing.type_pt / step_pt)]


def _shortened(drawing: Drawing, text: str, room_pt: float) -> str:
    """Return a title, which may be a user's, cut short with an ellipsis if it has no room."""
    text = markup.literal(text)
    if drawing.text_width_pt(text) <= room_pt:
        return text
    length = 0
    while drawing.text_width_pt(text[: length + 1] + "…") <= room_pt:
        length += 1
    return text[:length].rstrip() + "…"


def _draw_series(chart: Chart, series: Series) -> None:
    x, y = _x_values(series), series.y
    match series.style:
        case "line":
            chart.curve(x, y, Pen(BLUE, 0.9))
        case "dashed":
            chart.curve(x, y, Pen(GREY, 0.7, DASHED))
        case "rings":
            rows = _distinct_rows(chart, x, y)
            chart.rings(x[rows], y[rows], 5.5, RED)
        case "dots":
            rows = _distinct_rows(chart, x, y)
            chart.dots(x[rows], y[rows], 2.8 if len(x) < 200 else 1.6)


def _distinct_rows(chart: Chart, x: Array, y: Array) -> Array:
    """Return one row for each heap of dots that would print on top of one another."""
    cell_pt = 0.5 if len(x) < 2000 else 2
    rows = np.flatnonzero(chart.contains(x, y))
    x_pt, y_pt = chart.points(x[rows], y[rows])
    cells = np.rint(x_pt / cell_pt) + 1j * np.rint(y_pt / cell_pt)
    return rows[np.unique(cells, return_index=True)[1]]


def _label_series(chart: Chart, series: Series) -> None:
    x, y = _x_values(series), series.y
    if series.label and len(x):
        row = len(x) // 3
        chart.label(x[row], y[row], _shortened(chart.drawing, series.label, chart.box.width / 2))
    for row, name in enumerate(series.names[:MOST_NAMED_POINTS]):
        if name:
            chart.label(x[row], y[row], markup.literal(name), optional=len(x) > MOST_ALWAYS_NAMED)


def _is_dated(series: Series) -> bool:
    return series.x.dtype.kind == "M"


def _x_values(series: Series) -> Array:
    return day_number(series.x) if _is_dated(series) else series.x


def _y_span(graph: Graph) -> Span:
    values = [series.y for series in graph.series]
    if graph.from_zero:
        values.append(np.zeros(1))
    return _span(np.concatenate(values))


def _y_scale(span: Span, formatter: Formatter) -> Scale:
    return number_scale(formatter, span, 4, signed=span[0] < 0)


def _span(values: Array) -> Span:
    finite = values[np.isfinite(values)]
    return padded(finite if len(finite) else [0.0], 0.07)
