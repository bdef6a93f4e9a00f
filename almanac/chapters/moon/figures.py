"""The picture calendar of the Moon's phases."""

from collections.abc import Iterator
from datetime import date, datetime, time
from functools import partial

import numpy as np

from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import (
    Chart,
)
from almanac.publish.drawing.drawing import Box, Drawing
from almanac.publish.drawing.scales import (
    day_number,
)
from almanac.publish.drawing.style import (
    GREY,
    LIT,
    RED,
    UNLIT,
    Pen,
)
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.settings.zones import has_date
from almanac.vectors import Array

SUNDAY = 6
# The room for the days' numbers at each side, and for the months' names above.
SIDE_PT = 15
HEAD_PT = 16
# The caption, by whether the site is south of the equator.
CAPTIONS = {
    False: N_(
        "The Moon at noon ({zone}), as seen from the northern hemisphere. Rings mark the days of"
        " the four principal phases; a letter marks each Sunday."
    ),
    True: N_(
        "The Moon at noon ({zone}), as seen from the southern hemisphere. Rings mark the days of"
        " the four principal phases; a letter marks each Sunday."
    ),
}


def calendar(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a picture of the Moon for each day, with a column for each month."""
    southern = edition.settings["latitude"] < 0
    yield PrintedFigure(
        "moon-calendar",
        formatter.translate(N_("The Moon, day by day")),
        formatter.translate(CAPTIONS[southern]),
        partial(_draw_calendar, edition["moon"], edition["moon-phases"], southern, formatter),
        Heights(0.93, 1.28, plus_pt=48),
        ("data/moon.csv",),
    )


def _draw_calendar(
    moon: Table, phases: Table, southern: bool, formatter: Formatter, drawing: Drawing
) -> None:
    box = Box(SIDE_PT + 3, 2, drawing.width_pt - SIDE_PT, drawing.height_pt - HEAD_PT)
    chart = Chart(drawing, box, (0.5, 12.5), (31.5, 0.5))
    radius_pt = min(0.4 * box.height / 31, 0.25 * box.width / 12)
    ring_pt = radius_pt + min(1.7, 0.35 * radius_pt)
    ring_pen = Pen(RED, 1)
    if drawing.is_narrow:
        # In grey, only a gap tells a ring from the dark of a small Moon.
        radius_pt *= 0.88
        ring_pt = radius_pt + 1.6
        ring_pen = Pen(RED, 0.75)

    # The table's last row is the next New Year's Day.
    days = [day for day in moon["date"][:-1].tolist() if has_date(formatter.zone, day)]
    centres = _centres_pt(chart, days)
    discs = paths.curves(centre + radius_pt * shapes.CIRCLE for centre in centres)
    drawing.add(discs, fill=UNLIT, pen=Pen(UNLIT, min(0.9, 0.15 * radius_pt)))
    lit_parts = []
    for centre, phase_deg in zip(centres, _noon_phases_deg(moon, days, formatter), strict=True):
        # In the north a waxing Moon is lit from the right, and in the south from the left.
        is_waxing = phase_deg < 180
        side = 1 if is_waxing != southern else -1
        fraction = (1 - np.cos(np.radians(phase_deg))) / 2
        lit_parts.append(centre + side * radius_pt * shapes.phase(fraction))
    drawing.add(paths.curves(lit_parts), fill=LIT)

    ringed = _centres_pt(chart, _principal_days(phases, formatter))
    drawing.add(paths.curves(centre + ring_pt * shapes.CIRCLE for centre in ringed), pen=ring_pen)

    for month, name in enumerate(formatter.language.short_months, 1):
        drawing.write(float(chart.x_pt(month)), box.top + 10, name, size_pt=drawing.type_pt + 1)
    for number in range(1, 32):
        for x_pt in (SIDE_PT - 5, drawing.width_pt - 1):
            drawing.write(x_pt, float(chart.y_pt(number)), str(number), "end")
    letter = formatter.language.weekdays[SUNDAY][0]
    for day, centre in zip(days, centres, strict=True):
        if day.weekday() == SUNDAY:
            drawing.write(centre.real - ring_pt - 1.5, centre.imag, letter, "end", colour=GREY)


def _centres_pt(chart: Chart, days: list[date]) -> Array:
    """Return the place of each day in the calendar, as a complex point."""
    x_pt, y_pt = chart.points([day.month for day in days], [day.day for day in days])
    return x_pt + 1j * y_pt


def _noon_phases_deg(moon: Table, days: list[date], formatter: Formatter) -> Array:
    """Return the Moon's phase, 0° when new and 180° when full, at noon by the site's clocks."""
    noons = [datetime.combine(day, time(12), formatter.zone) for day in days]
    noon_numbers = [noon.timestamp() / 86_400 for noon in noons]
    unwrapped_deg = np.unwrap(moon["phase_deg"], period=360)
    return np.asarray(np.interp(noon_numbers, day_number(moon["date"]), unwrapped_deg) % 360)


def _principal_days(phases: Table, formatter: Formatter) -> list[date]:
    """Return the dates of the year's principal phases, as their table prints them."""
    days = []
    for column in phases.columns:
        if column.format.kind == "time":
            times = phases[column.name]
            days += [
                formatter.local(each, column.format).date() for each in times[~np.isnat(times)]
            ]
    return [day for day in days if day.year == formatter.year]
