"""Charts of Mercury and Venus above the site's horizon at dusk and at dawn."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.drawing.chart import SCALE_PT, Chart
from almanac.publish.drawing.drawing import Box, Drawing
from almanac.publish.drawing.scales import Scale, Span, number_scale
from almanac.publish.drawing.style import BLUE, GREY, INK, RED, WASH, Pen
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, wrap_deg


class Planet(NamedTuple):
    """A planet's figure: the days of the month with a dot and with a date, and its key."""

    title: str
    dots: str
    marked_days: tuple[int, ...]
    dated_days: tuple[int, ...]
    magnitudes: tuple[float, ...]
    points_per_magnitude: float
    # Mercury's many tracks need a panel of the full width, but Venus's can stand side by side.
    panels_across: int
    heights: Heights


PLANETS = {
    "venus": Planet(
        N_("Venus in the twilight"),
        N_("Dots mark the 1st, 11th and 21st of each month."),
        marked_days=(1, 11, 21),
        dated_days=(1,),
        magnitudes=(-4.8, -4.4, -4.0),
        points_per_magnitude=2.4,
        panels_across=2,
        heights=Heights(0.33, 0.6, plus_pt=30),
    ),
    "mercury": Planet(
        N_("Mercury in the twilight"),
        N_("Dots mark the 1st of each month and every fifth day after it, up to the 26th."),
        marked_days=(1, 6, 11, 16, 21, 26),
        dated_days=(1, 6, 11, 16, 21, 26),
        magnitudes=(-1, 0, 1, 2),
        points_per_magnitude=1.1,
        panels_across=1,
        heights=Heights(0.75, 1.2, plus_pt=60),
    ),
}
# Each panel's heading, and the azimuth about which it is drawn.
TWILIGHTS = {"dusk": (N_("Evening"), 270), "dawn": (N_("Morning"), 90)}
COMPASS = (N_("N"), N_("NE"), N_("E"), N_("SE"), N_("S"), N_("SW"), N_("W"), N_("NW"))
# Tracks that follow one another differ in colour and in their dashes.
PENS = (Pen(BLUE, 0.8), Pen(RED, 0.8, (3, 1.2)), Pen(INK, 0.7), Pen(GREY, 0.9, (1, 1.2)))
LEAST_WIDTH_DEG, LEAST_HEIGHT_DEG = 60, 10
LARGEST_DOT_PT, SMALLEST_DOT_PT = 5.6, 1.5
# A longer wait than this for the next dusk or dawn means that a day had none.
LONGEST_STEP_D = 1.5
HEADING_PT, ALTITUDES_PT, KEY_PT = 13, 19, 10


class Apparition(NamedTuple):
    """An unbroken run of dusks or dawns with the planet up, and a day below at each end."""

    azimuth_deg: Array
    altitude_deg: Array
    magnitude: Array
    dates: list[date]


def charts(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a figure for each planet, with a panel for the evening and one for the morning."""
    table = edition["twilight-planets"]
    where = formatter.translate(
        N_(
            "Altitude and azimuth from {site} as civil twilight ends in the evening and begins in"
            " the morning, with the Sun 6° below the horizon."
        )
    )
    for body, planet in PLANETS.items():
        rows = table.where(body=body)
        yield PrintedFigure(
            f"{body}-twilight",
            formatter.translate(planet.title),
            " ".join([where, formatter.translate(planet.dots), *_gaps(rows, formatter)]),
            partial(_draw_planet, rows, planet, formatter),
            planet.heights,
            ("data/twilight-planets.csv",),
            for_phones=True,
        )


def _gaps(rows: Table, formatter: Formatter) -> Iterator[str]:
    """Yield a sentence on the dates that have neither dusk nor dawn, if there are any."""
    assert formatter.year
    dates = [formatter.local(each).date() for each in rows["time"]]
    dates = [date(formatter.year - 1, 12, 31), *dates, date(formatter.year + 1, 1, 1)]
    day, short = timedelta(days=1), formatter.language.day_and_month
    spans = [
        f"{short(before + day)} – {short(after - day)}"
        for before, after in pairwise(dates)
        if after - before > 2 * day
    ]
    if spans:
        yield formatter.translate(
            N_("Civil twilight neither ends nor begins here on these dates: {dates}."),
            dates="; ".join(spans),
        )


def _draw_planet(rows: Table, planet: Planet, formatter: Formatter, drawing: Drawing) -> None:
    skyline_deg = float(rows["skyline_deg"][0]) if len(rows) else 0.0
    highest_deg = rows["altitude_deg"].max(initial=skyline_deg + LEAST_HEIGHT_DEG)
    altitudes = min(skyline_deg, 0), 1.16 * highest_deg
    _draw_key(drawing, planet, formatter)
    for number, (twilight, (heading, middle_deg)) in enumerate(TWILIGHTS.items()):
        box = _panel(drawing, number, planet.panels_across)
        found = list(_apparitions(rows.where(twilight=twilight), middle_deg, formatter))
        chart = Chart(drawing, box, _azimuth_span(found, middle_deg), altitudes)
        chart.clears_grid = True
        _draw_frame(chart, skyline_deg, formatter)
        drawing.write(box.left, box.top + 7, formatter.translate(heading), "start", style="bold")
        if found:
            _draw_apparitions(chart, found, planet, formatter)
        else:
            text = formatter.translate(N_("Not up at this hour"))
            chart.label(np.mean(chart.x), np.mean(chart.y), text, sides_deg=(90,), style="italic")


def _panel(drawing: Drawing, number: int, across: int) -> Box:
    """Return the frame of the first panel or the second, with room for its heading and scales."""
    row, column = divmod(number, across)
    width_pt = (drawing.width_pt - 1) / across
    height_pt = (drawing.height_pt - KEY_PT) * across / len(TWILIGHTS)
    top_pt = drawing.height_pt - row * height_pt
    return Box(
        column * width_pt + ALTITUDES_PT,
        top_pt - height_pt + SCALE_PT,
        (column + 1) * width_pt,
        top_pt - HEADING_PT,
    )


def _apparitions(rows: Table, middle_deg: float, formatter: Formatter) -> Iterator[Apparition]:
    for start, stop in _runs(rows):
        run = take(rows, slice(start, stop))
        azimuth_deg = np.unwrap(run["azimuth_deg"], period=360)
        mean_deg = azimuth_deg.mean()
        azimuth_deg += middle_deg + wrap_deg(mean_deg - middle_deg) - mean_deg
        dates = [formatter.local(each).date() for each in run["time"]]
        yield Apparition(azimuth_deg, run["altitude_deg"], run["magnitude"], dates)


def _runs(rows: Table) -> Iterator[tuple[int, int]]:
    """Yield the first row of each apparition, and the row after its last."""
    gaps = np.flatnonzero(np.diff(rows["jd_tt"]) > LONGEST_STEP_D) + 1
    is_up = rows["altitude_deg"] > rows["skyline_deg"]
    for first, stop in pairwise([0, *gaps.tolist(), len(rows)]):
        changes = first + np.flatnonzero(np.diff(is_up[first:stop], prepend=False, append=False))
        for rises, sets in changes.reshape(-1, 2).tolist():
            yield max(rises - 1, first), min(sets + 1, stop)


def _azimuth_span(found: list[Apparition], middle_deg: float) -> Span:
    azimuths_deg = np.concatenate([each.azimuth_deg for each in found] or [np.array([middle_deg])])
    low_deg, high_deg = float(azimuths_deg.min()), float(azimuths_deg.max())
    # The margins leave room for a date beside the outermost dots.
    margin_deg = max(0.13 * (high_deg - low_deg), (LEAST_WIDTH_DEG - high_deg + low_deg) / 2)
    return low_deg - margin_deg, high_deg + margin_deg


def _draw_frame(chart: Chart, skyline_deg: float, formatter: Formatter) -> None:
    altitude_scale = number_scale(formatter, chart.y, 6, "°", signed=False)
    chart.frame(_azimuth_scale(chart.x, formatter), altitude_scale)
    if skyline_deg > 0:
        chart.area([(np.repeat(chart.x, 2), [0, skyline_deg, skyline_deg, 0])], WASH)
        chart.horizontal_lines(skyline_deg, Pen(GREY))


def _azimuth_scale(span: Span, formatter: Formatter) -> Scale:
    """Return round azimuths, with the points of the compass by name."""
    step_deg = 15 if span[1] - span[0] < 165 else 45
    scale = []
    for azimuth_deg in range(-360, 720, step_deg):
        point, rest_deg = divmod(azimuth_deg % 360, 45)
        text = f"{azimuth_deg % 360}°" if rest_deg else formatter.translate(COMPASS[point])
        if span[0] <= azimuth_deg <= span[1]:
            scale.append((float(azimuth_deg), text))
    return scale


def _draw_apparitions(
    chart: Chart, found: list[Apparition], planet: Planet, formatter: Formatter
) -> None:
    """Draw the tracks and their dots; then date each track's highest dot, and any with room."""
    dots = []
    for number, each in enumerate(found):
        pen = PENS[number % len(PENS)]
        chart.curve(each.azimuth_deg, each.altitude_deg, pen)
        for rank, row in enumerate(_marked_rows(chart, each, planet)):
            place = each.azimuth_deg[row], each.altitude_deg[row]
            chart.dots([place[0]], [place[1]], _dot_pt(each.magnitude[row], planet), pen.colour)
            dots.append((rank, place, each.dates[row], pen.colour))
    for rank, place, day, colour in sorted(dots, key=lambda dot: dot[0]):
        text = formatter.language.day_and_month(day)
        if rank == 0:
            chart.label(*place, text, sides_deg=(90, 45, 135), leader=True, colour=colour)
        elif day.day in planet.dated_days:
            chart.label(*place, text, optional=True, colour=colour)


def _marked_rows(chart: Chart, apparition: Apparition, planet: Planet) -> list[int]:
    """Return the rows that have a dot, the highest first. A brief apparition has at least one."""
    rows = np.argsort(-apparition.altitude_deg)
    rows = rows[chart.contains(apparition.azimuth_deg[rows], apparition.altitude_deg[rows])]
    marked = [row for row in rows.tolist() if apparition.dates[row].day in planet.marked_days]
    return marked or rows[:1].tolist()


def _dot_pt(magnitude: float, planet: Planet) -> float:
    """Return a dot's diameter. A crescent too thin to have a magnitude gets the smallest."""
    diameter_pt = LARGEST_DOT_PT - planet.points_per_magnitude * (magnitude - planet.magnitudes[0])
    return float(np.fmax(diameter_pt, SMALLEST_DOT_PT))


def _draw_key(drawing: Drawing, planet: Planet, formatter: Formatter) -> None:
    """Draw a dot for each of a few magnitudes, in a row that ends at the lower right corner."""
    whole = Box(0, 0, drawing.width_pt, drawing.height_pt)
    page = Chart(drawing, whole, (0, whole.width), (0, whole.height))
    x_pt, y_pt = drawing.width_pt - 1, KEY_PT / 2
    places = 0 if all(each % 1 == 0 for each in planet.magnitudes) else 1
    for magnitude in reversed(planet.magnitudes):
        text = formatter.number(magnitude, places, signed=True)
        drawing.write(x_pt, y_pt, text, "end")
        x_pt -= drawing.text_width_pt(text) + 5
        page.dots([x_pt], [y_pt], _dot_pt(magnitude, planet))
        x_pt -= 10
    drawing.write(x_pt, y_pt, formatter.translate(N_("Magnitude")), "end")
