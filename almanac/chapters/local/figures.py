"""The hourglass: the year's nights at the site, with the planets that stand in them."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import partial
from typing import NamedTuple

import numpy as np

from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.drawing.chart import (
    SCALE_PT,
    Chart,
    month_scales,
    scale_width_pt,
)
from almanac.publish.drawing.drawing import Box, Drawing
from almanac.publish.drawing.scales import (
    Span,
    day_number,
)
from almanac.publish.drawing.style import (
    BLUE,
    CHAIN,
    DASHED,
    INK,
    RED,
    Pen,
    night_tint,
)
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# The stages of the night, as the table names them, and the tint of each in percent.
TINTS = {"sun": 11, "civil": 21, "nautical": 30, "astronomical": 37}
LABELS = {"rise": N_("{body} rises"), "set": N_("{body} sets"), "transit": N_("{body} transits")}
SIDES_DEG = {"rise": (180,), "set": (0,), "transit": (315, 135)}


class Track(NamedTuple):
    """A daily event of a planet, which is followed through the nights of the year."""

    body: str
    kind: str
    pen: Pen


TRACKS = (
    Track("mercury", "rise", Pen(INK, 0.7)),
    Track("mercury", "set", Pen(INK, 0.7)),
    Track("venus", "rise", Pen(BLUE, 1.3)),
    Track("venus", "set", Pen(BLUE, 1.3)),
    Track("mars", "transit", Pen(RED, 1.1)),
    Track("jupiter", "transit", Pen(INK, 1.1, DASHED)),
    Track("saturn", "transit", Pen(RED, 1.1, CHAIN)),
)


def hourglass(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the chart of the year's nights, with hours across and dates downwards."""
    yield PrintedFigure(
        "hourglass",
        formatter.translate(N_("The nights of the year")),
        formatter.translate(
            N_(
                "{site}, by the clocks of {zone}. Each night runs across, from the evening of its"
                " date. The shades are civil, nautical and astronomical twilight, and full night."
            )
        )
        + f" {formatter.facts['horizon']}.",
        partial(
            _draw_hourglass,
            edition["nights"],
            edition["rise-set"],
            edition["local-planets"],
            formatter,
        ),
        Heights(0.6, 1.28, plus_pt=48),
        ("data/nights.csv",),
    )


def _draw_hourglass(
    nights: Table, events: Table, weekly: Table, formatter: Formatter, drawing: Drawing
) -> None:
    chart = _shaded_chart(nights, formatter, drawing)
    days = day_number(nights["date"]) + 0.5
    hours = {track: _track_hours(track, nights, events, weekly, formatter) for track in TRACKS}
    for track in TRACKS:
        chart.curve(hours[track], days, track.pen)
    for track in TRACKS:
        body = formatter.value(events.column("body"), track.body)
        text = formatter.translate(LABELS[track.kind], body=body)
        _name_track(chart, track, text, hours[track], days, nights)


def _shaded_chart(nights: Table, formatter: Formatter, drawing: Drawing) -> Chart:
    """Return the chart with its scales, and with twilight and night shaded."""
    month_starts, month_names = month_scales(formatter)
    first_day, last_day = month_starts[0][0], month_starts[-1][0]
    first_h, last_h = _hour_span(nights)
    left_pt = scale_width_pt(drawing, month_names)
    box = Box(left_pt, SCALE_PT, drawing.width_pt - 8, drawing.height_pt - SCALE_PT)
    chart = Chart(drawing, box, (first_h, last_h), (last_day, first_day))

    days = day_number(nights["date"]) + 0.5
    # The shading must reach the top and the foot of the frame.
    days[[0, -1]] = first_day, last_day
    for stage, percent in TINTS.items():
        down_and_up_h = np.append(nights[f"{stage}_start_h"], nights[f"{stage}_end_h"][::-1])
        chart.area([(down_and_up_h, np.append(days, days[::-1]))], night_tint(percent))

    step_h = 1 if box.width / (last_h - first_h) > 22 else 2
    whole_hours = range(int(np.ceil(first_h)), int(np.floor(last_h + 0.01)) + 1)
    hour_scale = [(hour, f"{hour % 24}ʰ") for hour in whole_hours if hour % step_h == 0]
    chart.frame()
    # The usual pale grid would vanish against the twilight.
    grid_pen = Pen(night_tint(65), 0.2)
    chart.vertical_lines([hour for hour, _ in hour_scale], grid_pen)
    chart.horizontal_lines([day for day, _ in month_starts], grid_pen)
    chart.label_x_axis(hour_scale)
    chart.label_x_axis(hour_scale, above=True)
    chart.label_y_axis(month_names)
    return chart


def _hour_span(nights: Table) -> Span:
    """Return the hours, counted from midnight, that take in the longest night."""
    dusk_h, dawn_h = nights["sun_start_h"], nights["sun_end_h"]
    is_polar = dawn_h - dusk_h > 23.9
    if is_polar.any():
        # A margin beside the polar night would look like daylight.
        return dusk_h[is_polar].max(), dawn_h[is_polar].min()
    return np.floor(dusk_h.min() - 0.3), np.ceil(dawn_h.max() + 0.3)


def _track_hours(
    track: Track, nights: Table, events: Table, weekly: Table, formatter: Formatter
) -> Array:
    """Return the hour of a track's event in each night, or NaN where it cannot be seen."""
    times = events.where(body=track.body, kind=track.kind)["time"]
    hours = _hours_by_night(times, nights, formatter)
    is_daylight = (hours < nights["sun_start_h"]) | (hours > nights["sun_end_h"])
    hours[is_daylight] = np.nan
    # A planet that never rises crosses the meridian unseen.
    weeks = weekly.where(line=1)
    stays_below = weeks[f"{track.body}_rise"] == "below"
    days = day_number(nights["date"]) + 0.5
    hours[np.interp(days, day_number(weeks["date"]), stays_below) > 0] = np.nan
    # A change of the clocks is a break, and not a step.
    jumps = np.flatnonzero(abs(np.diff(hours)) > 0.4) + 1
    hours[jumps] = np.nan
    return hours


def _hours_by_night(times: Array, nights: Table, formatter: Formatter) -> Array:
    """Return the hour of an event in each night, as the table counts hours; NaN if it has none."""
    first_midnight = datetime.combine(nights["date"][0].item(), time()) + timedelta(days=1)
    clock_times = [formatter.local(each).replace(tzinfo=None) for each in times]
    elapsed_h = np.array([(each - first_midnight) / timedelta(hours=1) for each in clock_times])
    middles_h = (nights["astronomical_start_h"] + nights["astronomical_end_h"]) / 2
    rows = np.rint((elapsed_h - np.median(middles_h)) / 24).astype(int)
    # A zone may skip a date, which then has no night.
    night_rows = (nights["date"] - nights["date"][0]).astype(int)
    in_year = (rows >= 0) & (rows <= night_rows[-1])
    hours = np.full(night_rows[-1] + 1, np.nan)
    hours[rows[in_year]] = (elapsed_h - 24 * rows)[in_year]
    return np.asarray(hours[night_rows])


def _name_track(
    chart: Chart, track: Track, text: str, hours: Array, days: Array, nights: Table
) -> None:
    """Name each long stretch of a track where there is room, and every track somewhere."""
    colour, sides_deg = track.pen.colour, SIDES_DEG[track.kind]
    from_daylight_h = np.minimum(hours - nights["sun_start_h"], nights["sun_end_h"] - hours)
    dark_rows = np.flatnonzero(from_daylight_h > 0.5)
    stretches = np.split(dark_rows, np.flatnonzero(np.diff(dark_rows) > 20) + 1)
    is_named = False
    for stretch in stretches:
        if len(stretch) <= 12:
            continue
        for share in (0.5, 0.35, 0.65, 0.2, 0.8):
            row = stretch[int(share * len(stretch))]
            point = hours[row], days[row]
            if chart.label(*point, text, sides_deg=sides_deg, optional=True, colour=colour):
                is_named = True
                break
    if not is_named and np.isfinite(hours).sum() > 3:
        row = np.nanargmax(from_daylight_h)
        chart.label(hours[row], days[row], text, leader=True, colour=colour)
