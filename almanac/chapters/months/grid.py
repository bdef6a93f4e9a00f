"""The book's calendar of a month. It is drawn, since WeasyPrint is slow on so many cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from almanac.chapters.months.calendar_days import Day, Passages, Week
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.style import (
    BLUE,
    GREY,
    INK,
    LIT,
    NARROW_PT,
    NIGHT,
    RED,
    UNLIT,
    Pen,
    night_tint,
)
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

ROW_NAMES = N_("Sun"), N_("Moon"), N_("Dark")
COLUMN_NAMES = N_("rise"), N_("set")
SATURDAY = 5
# Heights, as multiples of the type size: of the weekdays' names, of a cell's top with its number
# and its Moon, and of its foot with the bar of darkness. A line of text is `LEADING` at the least.
HEAD, TOP, FOOT, LEADING = 3.0, 2.45, 0.75, 1.13
MOST_STRETCH = 1.3
# Where the times of rising and setting are centred, as shares of a cell's width.
TIME_PLACES = 0.28, 0.72
CELL_PEN, OUTER_PEN = Pen("#a8a8a8", 0.4), Pen(INK, 0.6)


def month_grid(name: str, weeks: Sequence[Week], formatter: Formatter) -> PrintedFigure:
    """Return the grid of a month's days."""
    return PrintedFigure(name, "", "", partial(_draw, weeks, formatter), partial(_heights, weeks))


def _type_pt(width_pt: float) -> float:
    return 7 if width_pt < NARROW_PT else 8.5


def _line_counts(week: Week) -> tuple[int, int, int]:
    """Return the lines for the Sun, the Moon and the darkness. A second moonrise takes another."""
    days = [day for day in week if day]
    sun = max((day.sun.line_count for day in days), default=1)
    return sun, max((day.moon.line_count for day in days), default=1), 1


def _week_size(week: Week) -> float:
    return TOP + LEADING * sum(_line_counts(week)) + FOOT


def _heights(weeks: Sequence[Week], width_pt: float) -> tuple[float, float]:
    size = sum(map(_week_size, weeks))
    return _type_pt(width_pt) * (HEAD + size), _type_pt(width_pt) * (HEAD + MOST_STRETCH * size)


@dataclass(frozen=True)
class _Row:
    """The place of a week. `unit_pt` is the type size, times the stretch that fills the page."""

    top_pt: float
    unit_pt: float
    line_counts: tuple[int, int, int]

    def line_pt(self, group: int, line: int = 0) -> float:
        """Return the middle of a line of the Sun (group 0), the Moon (1) or the darkness (2)."""
        lines_above = sum(self.line_counts[:group]) + line
        return self.top_pt - self.unit_pt * (TOP + LEADING * (lines_above + 0.5))


def _draw(weeks: Sequence[Week], formatter: Formatter, drawing: Drawing) -> None:
    drawing.type_pt = _type_pt(drawing.width_pt)
    row_names = list(map(formatter.translate, ROW_NAMES))
    left_pt = max(drawing.text_width_pt(name, "italic") for name in row_names) + 3
    edges_pt = np.linspace(left_pt, drawing.width_pt - OUTER_PEN.width_pt / 2, 8)
    top_pt = drawing.height_pt - HEAD * drawing.type_pt
    unit_pt = top_pt / sum(map(_week_size, weeks))
    _draw_head(drawing, edges_pt, top_pt, formatter)
    for week in weeks:
        row = _Row(top_pt, unit_pt, _line_counts(week))
        bottom_pt = top_pt - unit_pt * _week_size(week)
        for group, name in enumerate(row_names):
            y_pt = row.line_pt(group)
            drawing.write(left_pt - 3, y_pt, name, "end", colour=GREY, style="italic")
        for column, day in enumerate(week):
            if day:
                cell = Box(edges_pt[column], bottom_pt, edges_pt[column + 1], top_pt)
                _draw_day(drawing, day, cell, row)
        top_pt = bottom_pt


def _draw_head(drawing: Drawing, edges_pt: Array, y_pt: float, formatter: Formatter) -> None:
    """Write the days of the week, with `rise` and `set` under each, above a rule at `y_pt`."""
    size_pt = drawing.type_pt
    cell_pt = edges_pt[1] - edges_pt[0]
    names = formatter.language.weekdays
    if max(drawing.text_width_pt(name, size_pt=size_pt + 1) for name in names) > cell_pt - 4:
        names = formatter.language.short_weekdays
    for column, name in enumerate(names):
        colour = RED if column >= SATURDAY else INK
        middle_pt = edges_pt[column] + cell_pt / 2
        drawing.write(middle_pt, y_pt + 2.1 * size_pt, name, colour=colour, size_pt=size_pt + 1)
        for share, word in zip(TIME_PLACES, map(formatter.translate, COLUMN_NAMES), strict=True):
            x_pt = edges_pt[column] + share * cell_pt
            drawing.write(x_pt, y_pt + 0.8 * size_pt, word, colour=GREY, style="italic")
    rule = paths.line([edges_pt[0], edges_pt[-1]], [y_pt, y_pt])
    drawing.add(rule, pen=OUTER_PEN, layer=Layer.FRAME)


def _draw_day(drawing: Drawing, day: Day, cell: Box, row: _Row) -> None:
    size_pt = drawing.type_pt
    drawing.add(_rectangle(cell), pen=CELL_PEN, layer=Layer.MARKS)
    middle_pt = cell.top - 0.54 * TOP * row.unit_pt
    number, number_pt = str(day.date.day), 1.4 * size_pt
    colour = RED if day.date.weekday() >= SATURDAY else INK
    margin_pt = 0.3 * size_pt
    drawing.write(
        cell.left + margin_pt, middle_pt, number, "start", colour=colour, size_pt=number_pt
    )

    radius_pt = min(0.8 * row.unit_pt, 0.115 * cell.width)
    centre = complex(cell.right - margin_pt - radius_pt, middle_pt)
    drawing.add(paths.curves([centre + radius_pt * shapes.CIRCLE]), fill=UNLIT, pen=Pen(UNLIT, 0.7))
    drawing.add(paths.curves([centre + radius_pt * day.lit_outline]), fill=LIT)
    if day.phase:
        after_pt = cell.left + margin_pt + drawing.text_width_pt(number, size_pt=number_pt)
        x_pt = (after_pt + centre.real - radius_pt) / 2
        name = day.phase.short_name
        drawing.write(x_pt, middle_pt + 0.52 * size_pt, name, colour=RED, style="italic")
        drawing.write(x_pt, middle_pt - 0.52 * size_pt, day.phase.time, colour=RED)

    _write_passages(drawing, day.sun, cell, row, 0, INK)
    _write_passages(drawing, day.moon, cell, row, 1, BLUE)
    drawing.write(cell.left + cell.width / 2, row.line_pt(2), day.darkness)
    for share, fill in zip(day.dark_shares, (night_tint(25), NIGHT), strict=True):
        if share:
            right_pt = cell.left + share * cell.width
            bar = cell._replace(right=right_pt, top=cell.bottom + 0.38 * size_pt)
            drawing.add(_rectangle(bar), fill=fill)


def _write_passages(
    drawing: Drawing, passages: Passages, cell: Box, row: _Row, group: int, colour: str
) -> None:
    middle_pt = cell.left + cell.width / 2
    drawing.write(middle_pt, row.line_pt(group), passages.all_day, colour=colour, style="italic")
    for share, times in zip(TIME_PLACES, (passages.rises, passages.sets), strict=True):
        for line, time in enumerate(times):
            x_pt = cell.left + share * cell.width
            drawing.write(x_pt, row.line_pt(group, line), time, colour=colour)


def _rectangle(box: Box) -> paths.Path:
    x_pt = np.array([box.left, box.right, box.right, box.left])
    return paths.polygons([(x_pt, np.array([box.bottom, box.bottom, box.top, box.top]))])
