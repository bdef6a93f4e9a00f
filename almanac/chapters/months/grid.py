"""The book's calendar of a month. It is drawn, since WeasyPrint is slow on so many cells.

Places are those of the canvas: in points, with y downwards.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from almanac.chapters.months.calendar_days import Day, Passages, Week
from almanac.i18n import N_
from almanac.publish import metrics
from almanac.publish.book.canvas import Canvas, Colour
from almanac.publish.document import DrawnTable
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import NARROW_PT
from almanac.publish.formatter import Formatter

ROW_NAMES = N_("Sun"), N_("Moon"), N_("Night"), N_("Dark")
COLUMN_NAMES = N_("rise"), N_("set")
SATURDAY = 5
# Heights, as multiples of the type size: of the weekdays' names, of a cell's top with its number
# and its Moon, and of its foot with the bar of darkness. A line of text is `LEADING` at the least.
HEAD, TOP, FOOT, LEADING = 3.0, 2.45, 0.75, 1.13
MOST_STRETCH = 1.3
# The height of the weeks beyond which a small page has no room for dusk and dawn.
# The paragraph on the club's events takes the second height out of it.
FULLEST_NARROW, CLUB_PARAGRAPH = 50, 6
# The middle of a digit stands this far above the baseline, as a share of the type size.
MIDDLE_OF_TYPE = 0.32
# Where the times of rising and setting are centred, as shares of a cell's width.
TIME_PLACES = 0.28, 0.72
BORDER_PT, HEAD_RULE_PT, MOON_RIM_PT = 0.4, 0.6, 0.35

RED, BLUE = (0.604, 0.165, 0.094), (0.122, 0.31, 0.49)
GREY, BORDER_GREY = (0.42, 0.42, 0.42), (0.659, 0.659, 0.659)
LIT, UNLIT = (0.992, 0.965, 0.863), (0.224, 0.255, 0.31)
CLUB_TINT, MARK_TINT = (0.98, 0.91, 0.74), (0.85, 0.9, 0.96)
# The bars of all the darkness and of its moonless part.
BAR_COLOURS = (0.784, 0.816, 0.855), (0.141, 0.259, 0.42)


def month_grid(name: str, weeks: Sequence[Week], words: Formatter) -> DrawnTable:
    """Return the grid of a month's days, with `name` for its id."""
    return DrawnTable(name, partial(_draw, weeks, words), partial(_heights_pt, weeks))


def has_nights(weeks: Sequence[Week], width_pt: float) -> bool:
    """Return whether a grid of this width gives dusk and dawn."""
    days = [day for week in weeks for day in week if day]
    size = sum(map(_week_size, weeks)) + CLUB_PARAGRAPH * any(day.club for day in days)
    return any(day.night for day in days) and (width_pt >= NARROW_PT or size <= FULLEST_NARROW)


def _fitted(weeks: Sequence[Week], width_pt: float) -> Sequence[Week]:
    if has_nights(weeks, width_pt):
        return weeks
    return [[day._replace(night="") if day else None for day in week] for week in weeks]


def _type_pt(width_pt: float) -> float:
    return 7 if width_pt < NARROW_PT else 8.5


def _width_pt(text: str, size_pt: float, style: str = "regular") -> float:
    return metrics.width(text, style) * size_pt / 1000


def _line_counts(week: Week) -> tuple[int, ...]:
    """Return the lines for the Sun, the Moon, the night, its darkness, and the tinted bands.

    A second moonrise takes another line.
    """
    days = [day for day in week if day]
    sun = max((day.sun.line_count for day in days), default=1)
    moon = max((day.moon.line_count for day in days), default=1)
    night = any(day.night for day in days)
    return sun, moon, night, 1, max((bool(day.marks) + bool(day.club) for day in days), default=0)


def _band_line(titles: Sequence[str], room_pt: float, size_pt: float) -> str:
    """Return the title of a day's first event, cut to fit, and the number of its others."""
    title = titles[0]
    others = f" +{len(titles) - 1}" if titles[1:] else ""
    cuts = (f"{title[:length].rstrip()}…" for length in range(min(len(title), 60), 0, -1))
    lines = (text + others for text in (title, *cuts))
    return next((line for line in lines if _width_pt(line, size_pt) <= room_pt), "…")


def _week_size(week: Week) -> float:
    return TOP + LEADING * sum(_line_counts(week)) + FOOT


def _heights_pt(weeks: Sequence[Week], width_pt: float) -> tuple[float, float]:
    size = sum(map(_week_size, _fitted(weeks, width_pt)))
    return _type_pt(width_pt) * (HEAD + size), _type_pt(width_pt) * (HEAD + MOST_STRETCH * size)


def _draw(
    weeks: Sequence[Week],
    words: Formatter,
    canvas: Canvas,
    top_pt: float,
    width_pt: float,
    height_pt: float,
) -> None:
    weeks, size_pt = _fitted(weeks, width_pt), _type_pt(width_pt)
    row_names = list(map(words.translate, ROW_NAMES))
    names_pt = max(_width_pt(name, size_pt, "italic") for name in row_names)
    left_pt, right_pt = names_pt + 3, width_pt - HEAD_RULE_PT / 2
    unit_pt = (height_pt - HEAD * size_pt) / sum(map(_week_size, weeks))
    grid = _Grid(canvas, size_pt, unit_pt, cell_pt=(right_pt - left_pt) / 7)
    edges_pt = [left_pt + column * grid.cell_pt for column in range(7)]

    rule_pt = top_pt = top_pt + HEAD * size_pt
    grid.write_head(edges_pt, rule_pt, words)
    for week in weeks:
        for group, name in enumerate(row_names):
            x_pt = names_pt - _width_pt(name, size_pt, "italic") / 2
            if _line_counts(week)[group]:
                grid.write(name, x_pt, top_pt + grid.line_pt(week, group), GREY, "italic")
        for edge_pt, day in zip(edges_pt, week, strict=True):
            if day:
                grid.draw_day(day, week, edge_pt, top_pt)
        top_pt += unit_pt * _week_size(week)
    canvas.rule(left_pt, rule_pt, right_pt, rule_pt, HEAD_RULE_PT)


@dataclass(frozen=True)
class _Grid:
    """`unit_pt` is the type size times the stretch that fills the page. `cell_pt` is a width."""

    canvas: Canvas
    size_pt: float
    unit_pt: float
    cell_pt: float

    def line_pt(self, week: Week, group: int) -> float:
        """Return how far down a cell a group of `_line_counts` is written, counted from 0."""
        return self.unit_pt * (TOP + LEADING * (sum(_line_counts(week)[:group]) + 0.5))

    def write(
        self,
        text: str,
        x_pt: float,
        y_pt: float,
        colour: Colour | None = None,
        style: str = "regular",
        size_pt: float = 0,
    ) -> None:
        """Write a line whose middle is at a point."""
        size_pt = size_pt or self.size_pt
        baseline_pt = y_pt + MIDDLE_OF_TYPE * size_pt
        self.canvas.write_centred(text, x_pt, baseline_pt, size_pt, style, colour)

    def write_head(self, edges_pt: Sequence[float], rule_pt: float, words: Formatter) -> None:
        """Write the days of the week above a rule, with `rise` and `set` under each."""
        names, names_pt = words.language.weekdays, self.size_pt + 1
        if max(_width_pt(name, names_pt) for name in names) > self.cell_pt - 4:
            names = words.language.short_weekdays
        for left_pt, weekday in zip(edges_pt, words.language.week, strict=True):
            x_pt, y_pt = left_pt + self.cell_pt / 2, rule_pt - 2.1 * self.size_pt
            colour = RED if weekday >= SATURDAY else None
            self.write(names[weekday], x_pt, y_pt, colour, size_pt=names_pt)
            for share, word in zip(TIME_PLACES, map(words.translate, COLUMN_NAMES), strict=True):
                x_pt, y_pt = left_pt + share * self.cell_pt, rule_pt - 0.8 * self.size_pt
                self.write(word, x_pt, y_pt, GREY, "italic")

    def draw_day(self, day: Day, week: Week, left_pt: float, top_pt: float) -> None:
        """Draw the cell that has this top left corner."""
        self._draw_date_and_moon(day, left_pt, top_pt + 0.54 * TOP * self.unit_pt)
        self._write_passages(day.sun, left_pt, top_pt + self.line_pt(week, 0), None)
        self._write_passages(day.moon, left_pt, top_pt + self.line_pt(week, 1), BLUE)
        self.write(day.night, left_pt + self.cell_pt / 2, top_pt + self.line_pt(week, 2))
        self.write(day.darkness, left_pt + self.cell_pt / 2, top_pt + self.line_pt(week, 3))
        y_pt = top_pt + self.line_pt(week, 4)
        if marks := [mark.name for mark in day.marks]:
            self._draw_band(marks, left_pt, y_pt, MARK_TINT)
            y_pt += LEADING * self.unit_pt
        if titles := [event.title for event in day.club]:
            self._draw_band(titles, left_pt, y_pt, CLUB_TINT)

        height_pt, bar_pt = self.unit_pt * _week_size(week), 0.38 * self.size_pt
        bar_top_pt = top_pt + height_pt - bar_pt
        for share, colour in zip(day.dark_shares, BAR_COLOURS, strict=True):
            if share:
                self.canvas.rectangle(left_pt, bar_top_pt, share * self.cell_pt, bar_pt, colour)
        self.canvas.rectangle(left_pt, top_pt, self.cell_pt, height_pt, BORDER_GREY, BORDER_PT)

    def _draw_band(self, titles: Sequence[str], left_pt: float, y_pt: float, tint: Colour) -> None:
        band_pt = LEADING * self.unit_pt
        self.canvas.rectangle(left_pt, y_pt - 0.4 * band_pt, self.cell_pt, band_pt, tint)
        line = _band_line(titles, self.cell_pt - 2, self.size_pt)
        self.write(line, left_pt + self.cell_pt / 2, y_pt + 0.08 * band_pt)

    def _draw_date_and_moon(self, day: Day, left_pt: float, y_pt: float) -> None:
        margin_pt = 0.3 * self.size_pt
        number, number_size_pt = str(day.date.day), 1.4 * self.size_pt
        number_pt = _width_pt(number, number_size_pt)
        colour = RED if day.date.weekday() >= SATURDAY else None
        x_pt = left_pt + margin_pt + number_pt / 2
        self.write(number, x_pt, y_pt, colour, size_pt=number_size_pt)

        radius_pt = min(0.8 * self.unit_pt, 0.115 * self.cell_pt)
        centre = complex(left_pt + self.cell_pt - margin_pt - radius_pt, y_pt)
        lit_part = day.lit_side * shapes.phase(day.lit_fraction)
        self.canvas.fill_curves(centre + (radius_pt + MOON_RIM_PT) * shapes.CIRCLE, UNLIT)
        self.canvas.fill_curves(centre + radius_pt * lit_part, LIT)
        if day.phase:
            x_pt = (left_pt + margin_pt + number_pt + centre.real - radius_pt) / 2
            self.write(day.phase.short_name, x_pt, y_pt - 0.52 * self.size_pt, RED, "italic")
            self.write(day.phase.time, x_pt, y_pt + 0.52 * self.size_pt, RED)

    def _write_passages(
        self, passages: Passages, left_pt: float, y_pt: float, colour: Colour | None
    ) -> None:
        self.write(passages.all_day, left_pt + self.cell_pt / 2, y_pt, colour, "italic")
        for share, times in zip(TIME_PLACES, (passages.rises, passages.sets), strict=True):
            for line, time in enumerate(times):
                below_pt = line * LEADING * self.unit_pt
                self.write(time, left_pt + share * self.cell_pt, y_pt + below_pt, colour)
