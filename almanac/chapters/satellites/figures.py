"""The wavy diagram: each satellite's distance east or west of Jupiter, with time downwards."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from functools import partial
from typing import NamedTuple

import numpy as np

from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import Chart
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.scales import day_number
from almanac.publish.drawing.style import BLUE, GREY, INK, PAPER, RED, RINGS, Pen, night_tint
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

SATELLITES = {
    "io": N_("Io"),
    "europa": N_("Europa"),
    "ganymede": N_("Ganymede"),
    "callisto": N_("Callisto"),
}
MONTHS_ABREAST = 3
# Callisto reaches 26.6 of Jupiter's radii.
REACH_RADII = 29
LONGEST_MONTH_D = 31
NEAR_THE_SUN_DEG = 15
KEY_PT, HEADING_PT, DAYS_PT, GAP_PT = 15, 14, 13, 5


class Style(NamedTuple):
    """How a satellite's curve is drawn, and how many points it needs in a day to look smooth."""

    numeral: str
    pen: Pen
    points_per_d: int


STYLES = {
    "io": Style("I", Pen(RED, 0.7), 18),
    "europa": Style("II", Pen(BLUE, 0.8, (2.4, 1.1)), 10),
    "ganymede": Style("III", Pen(INK, 1.25), 6),
    "callisto": Style("IV", Pen(GREY, 1.25, (6, 1.5, 1.2, 1.5)), 4),
}


class Month(NamedTuple):
    """A month, and the day numbers in UT of the clocks' midnights from its start to its end."""

    number: int
    midnights: Array

    @property
    def length_d(self) -> int:
        return len(self.midnights) - 1

    def depth(self, days: Array) -> Array:
        """Return how far down the diagram some instants lie: 1 is the month's first midnight."""
        return np.asarray(np.interp(days, self.midnights, np.arange(len(self.midnights))) + 1)

    def holds(self, days: Array) -> Array:
        return np.asarray((days >= self.midnights[0]) & (days <= self.midnights[-1]))


def tracks(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a figure for each quarter of the year."""
    names = formatter.language.months
    for first in range(1, 13, MONTHS_ABREAST):
        months = [_month(edition.year, first + n, formatter) for n in range(MONTHS_ABREAST)]
        title = formatter.translate(
            N_("Where the satellites stand: {first}–{last}"),
            first=names[first - 1],
            last=names[months[-1].number - 1],
        )
        caption = formatter.translate(
            N_(
                "Each rule is the midnight that begins its date, in {zone}. The central band is"
                " Jupiter, and a curve is broken where the satellite is behind it. The tint marks"
                " the hours when Jupiter can be observed from {site}."
            )
        )
        yield PrintedFigure(
            f"jupiter-moon-tracks-{first // MONTHS_ABREAST + 1}",
            title,
            " ".join([caption, *_conjunctions(edition["jupiter-moons"], months, formatter)]),
            partial(_draw_months, edition, months, formatter),
            Heights(1.05, 1.3, plus_pt=KEY_PT + HEADING_PT),
            ("data/jupiter-moons.csv",),
            summary=_nothing_seen(edition, formatter) if first == 1 else "",
            for_phones=True,
        )


def _nothing_seen(edition: Edition, formatter: Formatter) -> str:
    """Return the sentence that stands for an empty list of phenomena, or nothing."""
    is_listed = "jupiter-moon-nights" in edition and len(edition["jupiter-moon-nights"])
    if is_listed or "yes" in edition["jupiter-moon-events"]["seen"]:
        return ""
    return formatter.translate(
        N_("No transit, shadow, occultation or eclipse can be seen from {site} this year.")
    )


def _month(year: int, number: int, formatter: Formatter) -> Month:
    start = np.datetime64(date(year, number, 1), "M")
    stop = start + np.timedelta64(1, "M")
    dates = np.arange(start.astype("M8[D]"), stop.astype("M8[D]") + np.timedelta64(1, "D"))
    midnights = (datetime.combine(day, time(), formatter.zone) for day in dates.tolist())
    in_ut = [each.astimezone(UTC).replace(tzinfo=None) for each in midnights]
    return Month(number, day_number(np.array(in_ut, "M8[s]")))


def _conjunctions(places: Table, months: list[Month], formatter: Formatter) -> Iterator[str]:
    """Yield a sentence for each spell near the Sun that reaches into these months."""
    rows = np.flatnonzero(places["elongation_deg"] < NEAR_THE_SUN_DEG)
    for spell in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
        times = places["time"][spell]
        if any(month.holds(day_number(times)).any() for month in months):
            days = [formatter.local(each).date() for each in times]
            days = [day for day in days if day.year == formatter.year]
            yield formatter.translate(
                N_("From {first} to {last} Jupiter is within {angle}° of the Sun, in its glare."),
                first=formatter.language.day_and_month(days[0]),
                last=formatter.language.day_and_month(days[-1]),
                angle=NEAR_THE_SUN_DEG,
            )


def _draw_months(
    edition: Edition, months: list[Month], formatter: Formatter, drawing: Drawing
) -> None:
    _draw_key(drawing, formatter)
    cell_pt = (drawing.width_pt - 1 + GAP_PT) / len(months)
    top_pt = drawing.height_pt - KEY_PT - HEADING_PT
    day_pt = (top_pt - 1) / LONGEST_MONTH_D
    # As binoculars show them, to someone who faces the equator.
    is_east_left = edition.settings["latitude"] >= 0
    west = (-REACH_RADII, REACH_RADII) if is_east_left else (REACH_RADII, -REACH_RADII)
    for column, month in enumerate(months):
        left_pt, right_pt = column * cell_pt + DAYS_PT, (column + 1) * cell_pt - GAP_PT
        box = Box(left_pt, top_pt - month.length_d * day_pt, right_pt, top_pt)
        chart = Chart(drawing, box, west, (month.length_d + 1, 1))
        _draw_frame(chart, month, formatter)
        _tint_hours(chart, month, edition["jupiter-hours"])
        _mark_conjunction(chart, month, edition["jupiter-moons"], formatter)
        _draw_curves(chart, month, edition)


def _draw_key(drawing: Drawing, formatter: Formatter) -> None:
    """Draw a sample of each curve with its numeral and name, in a row along the top."""
    sample_pt, space_pt = 20, 4
    texts = [
        f"{formatter.translate(title)} ({STYLES[name].numeral})"
        for name, title in SATELLITES.items()
    ]
    widths_pt = [sample_pt + 4 * space_pt + drawing.text_width_pt(text) for text in texts]
    x_pt = (drawing.width_pt + DAYS_PT - sum(widths_pt) + 3 * space_pt) / 2
    y_pt = drawing.height_pt - 6
    for style, text, width_pt in zip(STYLES.values(), texts, widths_pt, strict=True):
        drawing.add(paths.line([x_pt, x_pt + sample_pt], [y_pt, y_pt]), pen=style.pen)
        drawing.write(x_pt + sample_pt + space_pt, y_pt, text, "start", colour=style.pen.colour)
        x_pt += width_pt


def _draw_frame(chart: Chart, month: Month, formatter: Formatter) -> None:
    """Draw the days' rules, Jupiter's band, and the heading of the month between east and west."""
    drawing, box = chart.drawing, chart.box
    days = range(1, month.length_d + 1)
    chart.frame()
    chart.label_y_axis([(day, str(day)) for day in days])
    # The usual pale grid would vanish against the tint.
    chart.horizontal_lines(days, Pen(night_tint(50), 0.25))
    band = chart.points([-1, 1, 1, -1], np.repeat(chart.y, 2))
    drawing.add(paths.polygons([band]), fill=RINGS, layer=Layer.GRID)
    chart.vertical_lines([-1, 1], Pen(GREY, 0.3))

    y_pt = box.top + 7
    name = formatter.language.months[month.number - 1]
    drawing.write((box.left + box.right) / 2, y_pt, name, style="bold")
    for side, west in ((N_("E"), 2 - REACH_RADII), (N_("W"), REACH_RADII - 2)):
        drawing.write(float(chart.x_pt(west)), y_pt, formatter.translate(side))


def _tint_hours(chart: Chart, month: Month, hours: Table) -> None:
    start_days = day_number(hours["time"])
    starts, ends = month.depth(start_days), month.depth(start_days + hours["duration_h"] / 24)
    across = np.repeat(chart.x, 2)
    spells = zip(starts[ends > starts], ends[ends > starts], strict=True)
    chart.area([(across, [start, end, end, start]) for start, end in spells], night_tint(13))


def _draw_curves(chart: Chart, month: Month, edition: Edition) -> None:
    curves = {name: _curve(name, month, edition) for name in SATELLITES}
    for name, (west, depth) in curves.items():
        chart.curve(west, depth, STYLES[name].pen)
    for name, (west, depth) in curves.items():
        _label_curve(chart, STYLES[name], west, depth)


def _curve(satellite: str, month: Month, edition: Edition) -> tuple[Array, Array]:
    """Return a satellite's distances west, with NaN while it is occulted, and their depths."""
    # Only now, since SciPy is slow to load and listing the figures needs none of it.
    from scipy.interpolate import make_interp_spline

    kinds = ("occultation-begins", "occultation-ends")
    contacts = edition["jupiter-moon-events"].where(body=satellite, kind=kinds)
    contact_days = day_number(contacts["time"])
    # A moment beside each contact, so that the break reaches the limb however brief it is.
    inside_days = contact_days + np.where(contacts["kind"] == kinds[0], 1e-5, -1e-5)
    count = month.length_d * STYLES[satellite].points_per_d + 1
    even_days = np.linspace(month.midnights[0], month.midnights[-1], count)
    days = np.unique(np.concatenate([even_days, contact_days, inside_days]))
    days = days[month.holds(days)]

    places = edition["jupiter-moons"]
    west = make_interp_spline(day_number(places["time"]), places[f"{satellite}_west"], 5)(days)
    if len(contacts):
        passed = np.searchsorted(contact_days, days) + (contacts["kind"][0] == kinds[1])
        west[(passed % 2 == 1) & ~np.isin(days, contact_days)] = np.nan
    return west, month.depth(days)


def _label_curve(chart: Chart, style: Style, west: Array, depth: Array) -> None:
    """Put the numeral beside an elongation in each half of the month, where there is room."""
    reach = np.nan_to_num(abs(west))
    turns = 1 + np.flatnonzero((reach[1:-1] > reach[:-2]) & (reach[1:-1] >= reach[2:]))
    turns = turns[reach[turns] > 0.9 * reach.max()]
    for half in np.array_split(turns, 2):
        for row in half:
            outward_deg = 0 if (west[row] > 0) == (chart.x[1] > 0) else 180
            sides_deg = (outward_deg, 180 - outward_deg)
            if chart.label(
                west[row],
                depth[row],
                style.numeral,
                sides_deg=sides_deg,
                optional=True,
                colour=style.pen.colour,
                style="bold",
            ):
                break


def _mark_conjunction(chart: Chart, month: Month, places: Table, formatter: Formatter) -> None:
    """Mark the day of the conjunction with the Sun, if it falls in the month."""
    elongation_deg, days = places["elongation_deg"], day_number(places["time"])
    middle = elongation_deg[1:-1]
    is_least = (middle < elongation_deg[:-2]) & (middle <= elongation_deg[2:])
    for depth in month.depth(days[1:-1][is_least & month.holds(days[1:-1])]):
        text = formatter.translate(N_("Conjunction with the Sun"))
        half_pt = chart.drawing.text_width_pt(text, "italic") / 2 + 2
        x_pt = float(chart.x_pt(0))
        y_pt = float(chart.y_pt(np.clip(depth, 1.5, month.length_d + 0.5)))
        box = Box(x_pt - half_pt, y_pt - 5, x_pt + half_pt, y_pt + 5)
        corners = np.repeat([box.left, box.right], 2), np.array([box.bottom, box.top])[[0, 1, 1, 0]]
        chart.drawing.add(paths.polygons([corners]), fill=PAPER, layer=Layer.MARKS)
        chart.drawing.write(x_pt, y_pt, text, style="italic")
        chart.placer.avoid_label(box)
