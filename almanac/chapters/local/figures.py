"""The hourglass: the year's nights at the site, with the planets that stand in them."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.figures.axes import Span, fit_axes, month_ticks
from almanac.publish.figures.labels import Labels
from almanac.publish.figures.patches import fill_polygons
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# The stages of the night, as the table names them, and the tint of each in percent.
TINTS = {"sun": 11, "civil": 21, "nautical": 30, "astronomical": 37}
LABELS = {"rise": N_("{body} rises"), "set": N_("{body} sets"), "transit": N_("{body} transits")}
SIDES_DEG = {"rise": (180,), "set": (0,), "transit": (315, 135)}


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
            draw_hourglass,
            nights=edition["nights"],
            events=edition["rise-set"],
            weekly=edition["local-planets"],
            words=formatter,
        ),
        Heights(0.6, 1.28, plus_pt=48),
        ("data/nights.csv",),
    )


def draw_hourglass(
    figure: Figure, nights: Table, events: Table, weekly: Table, words: Formatter
) -> None:
    """Shade the year's nights, and plot the planets' events in them.

    x is in hours from the clocks' midnight, and y is the date of the evening. `events` is the
    table `rise-set`, and `weekly` is `local-planets`.
    """
    ax = _night_axes(figure, nights, words)
    days = date2num(nights["date"]) + 0.5
    tracks = [
        ("mercury", "rise", palette().ink, 0.7, "-"),
        ("mercury", "set", palette().ink, 0.7, "-"),
        ("venus", "rise", "C1", 1.3, "-"),
        ("venus", "set", "C1", 1.3, "-"),
        ("mars", "transit", "C0", 1.1, "-"),
        ("jupiter", "transit", palette().ink, 1.1, "--"),
        ("saturn", "transit", "C0", 1.1, "-."),
    ]
    hours = [_track_hours(body, kind, nights, events, weekly, words) for body, kind, *_ in tracks]
    for each, (_, _, colour, width, dashes) in zip(hours, tracks, strict=True):
        ax.plot(each, days, color=colour, linewidth=weight(width), linestyle=dashes)
    labels = Labels(ax)
    for each, (body, kind, colour, *_) in zip(hours, tracks, strict=True):
        text = words.translate(LABELS[kind], body=words.value(events.column("body"), body))
        _name_track(labels, text, colour, SIDES_DEG[kind], each, days, nights)


def _night_axes(figure: Figure, nights: Table, words: Formatter) -> Axes:
    """Return an Axes with hours across and months downwards, shaded for twilight and night."""
    first_h, last_h = _hour_span(nights)
    ax = figure.add_subplot(xlim=(first_h, last_h))
    month_ticks(ax.yaxis, words)
    ax.invert_yaxis()
    width_pt, height_pt = figure.bbox.size
    fit_axes(ax, Bbox.from_extents(0, 0, width_pt - 7, height_pt - type_pt() - 1))
    step_h = 1 if ax.bbox.width / (last_h - first_h) > 22 else 2
    whole_hours = range(int(np.ceil(first_h)), int(np.floor(last_h + 0.01)) + 1)
    hours = [hour for hour in whole_hours if hour % step_h == 0]
    ax.set_xticks(hours, [f"{hour % 24}ʰ" for hour in hours])
    ax.tick_params(axis="x", labeltop=True)
    # The usual pale grid would vanish against the twilight.
    ax.grid(color=palette().night_tint(65), linewidth=weight(0.2))

    days = date2num(nights["date"]) + 0.5
    # The shading must reach the top and the foot of the frame.
    days[[-1, 0]] = ax.get_ylim()
    for stage, percent in TINTS.items():
        dusks, dawns = nights[f"{stage}_start_h"] + 1j * days, nights[f"{stage}_end_h"] + 1j * days
        outline = np.append(dusks, dawns[::-1])
        fill_polygons(ax, [outline], facecolor=palette().night_tint(percent), zorder=0)
    return ax


def _hour_span(nights: Table) -> Span:
    """Return the hours, counted from midnight, that take in the longest night."""
    dusk_h, dawn_h = nights["sun_start_h"], nights["sun_end_h"]
    is_polar = dawn_h - dusk_h > 23.9
    if is_polar.any():
        # A margin beside the polar night would look like daylight.
        return dusk_h[is_polar].max(), dawn_h[is_polar].min()
    return np.floor(dusk_h.min() - 0.3), np.ceil(dawn_h.max() + 0.3)


def _track_hours(
    body: str, kind: str, nights: Table, events: Table, weekly: Table, formatter: Formatter
) -> Array:
    """Return the hour of a track's event in each night, or NaN where it cannot be seen."""
    times = events.where(body=body, kind=kind)["time"]
    hours = _hours_by_night(times, nights, formatter)
    is_daylight = (hours < nights["sun_start_h"]) | (hours > nights["sun_end_h"])
    hours[is_daylight] = np.nan
    # A planet that never rises crosses the meridian unseen.
    weeks = weekly.where(line=1)
    stays_below = weeks[f"{body}_rise"] == "below"
    days = date2num(nights["date"]) + 0.5
    hours[np.interp(days, date2num(weeks["date"]), stays_below) > 0] = np.nan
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
    labels: Labels,
    text: str,
    colour: str,
    sides_deg: tuple[int, ...],
    hours: Array,
    days: Array,
    nights: Table,
) -> None:
    """Name each long stretch of a track where there is room, and every track somewhere."""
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
            if labels.add(*point, text, sides_deg=sides_deg, optional=True, color=colour):
                is_named = True
                break
    if not is_named and np.isfinite(hours).sum() > 3:
        row = np.nanargmax(from_daylight_h)
        labels.add(hours[row], days[row], text, leader=True, color=colour)
