"""The picture calendar of the Moon's phases."""

from collections.abc import Iterator
from datetime import date, datetime, time
from functools import partial

import numpy as np
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.figures import shapes
from almanac.publish.figures.axes import is_narrow, place_axes
from almanac.publish.figures.labels import write
from almanac.publish.figures.patches import fill_curves
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import LIT, UNLIT, palette, type_pt, weight
from almanac.publish.figures.text import text_width_pt
from almanac.publish.formatter import Formatter
from almanac.settings.zones import has_date
from almanac.vectors import Array

SUNDAY = 6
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
        partial(
            draw_calendar,
            moon=edition["moon"],
            phases=edition["moon-phases"],
            southern=southern,
            words=formatter,
        ),
        Heights(0.93, 1.28, plus_pt=48),
        ("data/moon.csv",),
    )


def draw_calendar(
    figure: Figure, moon: Table, phases: Table, southern: bool, words: Formatter
) -> None:
    """Draw the Moon of each noon, with the month as x and the day of the month as y."""
    ax = figure.add_subplot(xlim=(0.5, 12.5), ylim=(31.5, 0.5), frame_on=False)
    ax.tick_params("x", labelbottom=False, labeltop=True, labelsize=type_pt() + 1)
    ax.tick_params("y", labelright=True, pad=6)
    ax.set_xticks(range(1, 13), words.language.short_months)
    ax.set_yticks(range(1, 32), map(str, range(1, 32)))
    side_pt, head_pt = text_width_pt("30") + 7, type_pt() + 7.5
    width_pt, height_pt = figure.bbox.size
    place_axes(ax, Bbox.from_extents(side_pt, 2, width_pt - side_pt, height_pt - head_pt))

    column_pt, row_pt = ax.bbox.width / 12, ax.bbox.height / 31
    radius_pt = min(0.4 * row_pt, 0.25 * column_pt)
    ring_pt, ring_width = radius_pt + min(1.7, 0.35 * radius_pt), weight(1)
    if is_narrow(figure):
        # In grey, only a gap tells a ring from the dark of a small Moon.
        radius_pt *= 0.88
        ring_pt, ring_width = radius_pt + 1.6, weight(0.75)

    def on_day(day: date, outline_pt: Array) -> Array:
        """Return an outline in months and days, so that it keeps its shape on the page."""
        x = day.month + outline_pt.real / column_pt
        y = day.day - outline_pt.imag / row_pt
        return np.asarray(x + 1j * y)

    # The table's last row is the next New Year's Day.
    days = [day for day in moon["date"][:-1].tolist() if has_date(words.zone, day)]
    discs = [on_day(day, radius_pt * shapes.CIRCLE) for day in days]
    rim_width = weight(min(0.9, 0.15 * radius_pt))
    fill_curves(ax, discs, facecolor=UNLIT, edgecolor=UNLIT, linewidth=rim_width, clip_on=False)
    lit_parts = []
    for day, phase_deg in zip(days, _noon_phases_deg(moon, days, words), strict=True):
        # In the north a waxing Moon is lit from the right, and in the south from the left.
        is_waxing = phase_deg < 180
        side = 1 if is_waxing != southern else -1
        fraction = (1 - np.cos(np.radians(phase_deg))) / 2
        lit_parts.append(on_day(day, side * radius_pt * shapes.phase(fraction)))
    fill_curves(ax, lit_parts, facecolor=LIT)
    rings = [on_day(day, ring_pt * shapes.CIRCLE) for day in _principal_days(phases, words)]
    fill_curves(ax, rings, edgecolor="C0", linewidth=ring_width, clip_on=False)

    letter, grey = words.language.weekdays[SUNDAY][0], palette().grey
    for day in days:
        if day.weekday() == SUNDAY:
            write(ax, day.month, day.day, letter, (-ring_pt - 1.5, 0), ha="right", color=grey)


def _noon_phases_deg(moon: Table, days: list[date], formatter: Formatter) -> Array:
    """Return the Moon's phase, 0° when new and 180° when full, at noon by the site's clocks."""
    noons = [datetime.combine(day, time(12), formatter.zone) for day in days]
    unwrapped_deg = np.unwrap(moon["phase_deg"], period=360)
    return np.asarray(np.interp(date2num(noons), date2num(moon["date"]), unwrapped_deg) % 360)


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
