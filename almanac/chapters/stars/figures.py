"""The day numbers through the year, and the motions that they stand for."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.drawing.chart import (
    SCALE_PT,
    TITLE_PT,
    Chart,
    scale_width_pt,
    year_chart,
)
from almanac.publish.drawing.drawing import Box, Drawing
from almanac.publish.drawing.scales import (
    Span,
    centred,
    day_number,
    number_scale,
    padded,
)
from almanac.publish.drawing.style import (
    BLUE,
    CHAIN,
    DASHED,
    RED,
    Pen,
)
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# Arcturus is bright, and far enough from both the ecliptic and its pole to show a true ellipse.
ELLIPSE_HIP = 69673
# Each day number's pen, and a day of the year on which its curve stands apart, to be named.
CURVES = {
    "A": (Pen(RED, 1.2), 345),
    "B": (Pen(RED, 1.2, CHAIN), 200),
    "C": (Pen(BLUE, 1.2), 265),
    "D": (Pen(BLUE, 1.2, DASHED), 172),
}


def day_numbers(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the graph of Bessel's four day numbers."""
    numbers = edition["day-numbers"]
    yield PrintedFigure(
        "day-numbers-curves",
        formatter.translate(N_("The day numbers through the year")),
        formatter.translate(
            N_(
                "In Bessel’s notation. *A* climbs with precession and ripples with nutation; *B* is"
                " nutation in obliquity; *C* and *D* follow the Earth’s velocity round its orbit."
            )
        ),
        partial(_draw_day_numbers, numbers, formatter),
        Heights(0.25, 0.47, plus_pt=70),
        ("data/day-numbers.csv",),
    )


def nutation_and_aberration(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the year's paths of the true pole and of a star's apparent place."""
    numbers, stars = edition["day-numbers"], edition["stars"]
    star = take(stars, np.array([np.argmax(stars["hip"] == ELLIPSE_HIP)]))
    yield PrintedFigure(
        "nutation-and-aberration",
        formatter.translate(N_("Nutation and aberration")),
        formatter.translate(
            N_(
                "Left: the true pole, reckoned from the mean pole. The two large loops are the"
                " Sun’s doing and the small ones the Moon’s. Right: the ellipse that aberration"
                " makes {name} describe about its mean place, with east to the left. Dots mark the"
                " first of each month."
            ),
            name=markup.literal(star["name"][0]),
        ),
        partial(_draw_pole_and_ellipse, edition["sidereal-time"], numbers, star, formatter),
        Heights(0.2, 0.33, plus_pt=100),
        ("data/sidereal-time.csv", "data/day-numbers.csv"),
    )


def _draw_day_numbers(numbers: Table, formatter: Formatter, drawing: Drawing) -> None:
    values = {letter: numbers[f"{letter}_arcsec"] for letter in CURVES}
    span = padded(list(values.values()), 0.09)
    chart = year_chart(drawing, formatter, span, number_scale(formatter, span, 6, "″"))
    chart.zero_lines()
    days = day_number(numbers["date"])
    for letter, (pen, _) in CURVES.items():
        chart.curve(days, values[letter], pen)
    for letter, (pen, row) in CURVES.items():
        chart.label(
            days[row],
            values[letter][row],
            letter,
            sides_deg=(90, 270),
            colour=pen.colour,
            style="italic",
            size_pt=drawing.type_pt + 2,
        )


def _draw_pole_and_ellipse(
    nutation: Table, numbers: Table, star: Table, formatter: Formatter, drawing: Drawing
) -> None:
    middle_pt = drawing.width_pt / 2
    sin_obliquity = np.sin(np.radians(nutation["obliquity_deg"]))
    x = nutation["nutation_longitude_arcsec"] * sin_obliquity
    y = nutation["nutation_obliquity_arcsec"]
    pole = _chart_round(drawing, (0, middle_pt - 5), x, y, formatter)
    pole.titles("Δψ sin ε", "Δε")
    _draw_dated_path(pole, x, y, nutation["date"], RED, formatter)

    c, d = numbers["C_arcsec"], numbers["D_arcsec"]
    # The star's constants c and d give seconds of time, of 15″ each.
    east = 15 * (c * star["c"] + d * star["d"]) * np.cos(np.radians(star["dec_deg"]))
    north = c * star["c_prime"] + d * star["d_prime"]
    sides_pt = middle_pt + 5, drawing.width_pt - 1
    ellipse = _chart_round(drawing, sides_pt, east, north, formatter, mirrored=True)
    ellipse.titles("Δα cos δ", "Δδ")
    ellipse.dots(0, 0, 5)
    _draw_dated_path(ellipse, east, north, numbers["date"], BLUE, formatter)
    # A narrow ellipse has no room for the name within it, so the name heads its chart.
    name_y = ellipse.y[1] if drawing.is_narrow else 0
    ellipse.label(0, name_y, markup.literal(star["name"][0]), sides_deg=(270, 90))


def _chart_round(
    drawing: Drawing,
    sides_pt: Span,
    x: Array,
    y: Array,
    formatter: Formatter,
    *,
    mirrored: bool = False,
) -> Chart:
    """Return a framed chart that holds a path in arcseconds, at one scale both ways."""
    # Only a path of a few seconds can have tenths on its scale.
    widest_label = "−10.0″" if np.ptp(y) < 3 else "−10″"
    left_pt = sides_pt[0] + TITLE_PT + scale_width_pt(drawing, [(0, widest_label)])
    box = Box(left_pt, SCALE_PT + TITLE_PT, sides_pt[1], drawing.height_pt - 5)
    # Room for a month's name on both sides of the path.
    names_pt = 5.4 * drawing.type_pt
    arcsec_per_pt = max(np.ptp(x) / (box.width - names_pt), np.ptp(y) / (box.height - names_pt))
    x_span = centred((x.min(), x.max()), arcsec_per_pt * box.width)
    y_span = centred((y.min(), y.max()), arcsec_per_pt * box.height)
    chart = Chart(drawing, box, x_span[::-1] if mirrored else x_span, y_span)
    x_scale = number_scale(formatter, x_span, max(3, int(box.width / 28)), "″")
    chart.frame(x_scale, number_scale(formatter, y_span, 6, "″"))
    return chart


def _draw_dated_path(
    chart: Chart, x: Array, y: Array, dates: Array, colour: str, formatter: Formatter
) -> None:
    """Draw a year's path, with the first of each month marked and named on the outer side."""
    chart.curve(x, y, Pen(colour, 0.9))
    # The table's last row is the next New Year's Day.
    firsts = [row for row, day in enumerate(dates[:-1].tolist()) if day.day == 1]
    chart.dots(x[firsts], y[firsts], 3.4)
    x_pt, y_pt = chart.points(x, y)
    outward_deg = np.degrees(np.arctan2(y_pt - y_pt.mean(), x_pt - x_pt.mean()))
    for row, month in zip(firsts, formatter.language.short_months, strict=True):
        sides_deg = [outward_deg[row] + turn for turn in (0, 45, -45, 90, -90, 135, -135, 180)]
        chart.label(x[row], y[row], month, sides_deg=sides_deg, leader=True)
