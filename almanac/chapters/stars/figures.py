"""The day numbers through the year, and the motions that they stand for."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.figures.axes import (
    centred,
    fit_axes,
    is_narrow,
    number_ticks,
    padded,
    to_points,
    year_axes,
    zero_lines,
)
from almanac.publish.figures.labels import Labels, dots
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import type_pt, weight
from almanac.publish.figures.text import text_width_pt
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# Arcturus is bright, and far enough from both the ecliptic and its pole to show a true ellipse.
ELLIPSE_HIP = 69673
# Each day number's colour and dashes, and a day of the year on which its curve stands apart.
CURVES = {
    "A": ("C0", "-", 345),
    "B": ("C0", "-.", 200),
    "C": ("C1", "-", 265),
    "D": ("C1", "--", 172),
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
        partial(draw_day_numbers, numbers=numbers, words=formatter),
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
        partial(
            draw_pole_and_ellipse,
            nutation=edition["sidereal-time"],
            numbers=numbers,
            star=star,
            words=formatter,
        ),
        Heights(0.2, 0.33, plus_pt=100),
        ("data/sidereal-time.csv", "data/day-numbers.csv"),
    )


def draw_day_numbers(figure: Figure, numbers: Table, words: Formatter) -> None:
    """Plot Bessel's day numbers A, B, C and D through the year, in arcseconds."""
    arcsec = {letter: numbers[f"{letter}_arcsec"] for letter in CURVES}
    ax = year_axes(figure, words)
    ax.set_ylim(padded(list(arcsec.values()), 0.09))
    number_ticks(ax.yaxis, words, 6, "″")
    fit_axes(ax)
    zero_lines(ax)
    for letter, (colour, dashes, _) in CURVES.items():
        ax.plot(
            numbers["date"], arcsec[letter], color=colour, linestyle=dashes, linewidth=weight(1.2)
        )
    labels = Labels(ax)
    for letter, (colour, _, row) in CURVES.items():
        day, value = numbers["date"][row], arcsec[letter][row]
        labels.add(
            day,
            value,
            letter,
            sides_deg=(90, 270),
            color=colour,
            style="italic",
            size=type_pt() + 2,
        )


def draw_pole_and_ellipse(
    figure: Figure, nutation: Table, numbers: Table, star: Table, words: Formatter
) -> None:
    """Plot the true pole about the mean pole, and beside it a star's ellipse of aberration.

    `star` is one row of the table `stars`. Both Axes are in arcseconds on the sky.
    """
    width_pt, height_pt = figure.bbox.size
    cell_pt = Bbox.from_bounds(0, 0, width_pt / 2 - 4, height_pt)
    x = nutation["nutation_longitude_arcsec"] * np.sin(np.radians(nutation["obliquity_deg"]))
    y = nutation["nutation_obliquity_arcsec"]
    pole = figure.add_subplot(1, 2, 1, xlabel="Δψ sin ε", ylabel="Δε")
    _frame_path(pole, cell_pt, x, y, words)
    _plot_dated_path(pole, x, y, nutation["date"], "C0", words)

    c, d = numbers["C_arcsec"], numbers["D_arcsec"]
    # The star's constants c and d give seconds of time, of 15″ each.
    east = 15 * (c * star["c"] + d * star["d"]) * np.cos(np.radians(star["dec_deg"]))
    north = c * star["c_prime"] + d * star["d_prime"]
    ellipse = figure.add_subplot(1, 2, 2, xlabel="Δα cos δ", ylabel="Δδ")
    _frame_path(ellipse, cell_pt.translated(width_pt / 2 + 4, 0), east, north, words)
    ellipse.invert_xaxis()
    dots(ellipse, 0, 0, 5)
    labels = _plot_dated_path(ellipse, east, north, numbers["date"], "C1", words)
    # A narrow ellipse has no room for the name within it, so the name heads its Axes.
    name_y = ellipse.get_ylim()[1] if is_narrow(figure) else 0
    labels.add(0, name_y, markup.literal(star["name"][0]), sides_deg=(270, 90))


def _frame_path(ax: Axes, cell_pt: Bbox, x: Array, y: Array, words: Formatter) -> None:
    """Fit an Axes to its cell, with limits that hold a path at one scale both ways."""
    ax.set_ylim(padded(y))
    number_ticks(ax.yaxis, words, 6, "″")
    # Only a path of a few seconds can have tenths on its scale.
    fit_axes(ax, cell_pt, y_labels_pt=text_width_pt("−10.0″" if np.ptp(y) < 3 else "−10″"))
    width_pt, height_pt = ax.bbox.size
    # Room for a month's name on both sides of the path.
    names_pt = 5.4 * type_pt()
    arcsec_per_pt = max(np.ptp(x) / (width_pt - names_pt), np.ptp(y) / (height_pt - names_pt))
    ax.set_xlim(centred((x.min(), x.max()), arcsec_per_pt * width_pt))
    ax.set_ylim(centred((y.min(), y.max()), arcsec_per_pt * height_pt))
    ax.set_aspect("equal")
    number_ticks(ax.xaxis, words, max(3, int(width_pt / 28)), "″")


def _plot_dated_path(
    ax: Axes, x: Array, y: Array, dates: Array, colour: str, words: Formatter
) -> Labels:
    """Plot a year's path, name the first of each month on its outer side, and return the labels."""
    ax.plot(x, y, color=colour, linewidth=weight(0.9))
    # The table's last row is the next New Year's Day.
    firsts = [row for row, day in enumerate(dates[:-1].tolist()) if day.day == 1]
    dots(ax, x[firsts], y[firsts], 3.4)
    labels = Labels(ax)
    x_pt, y_pt = to_points(ax, x, y)
    outward_deg = np.degrees(np.arctan2(y_pt - y_pt.mean(), x_pt - x_pt.mean()))
    for row, month in zip(firsts, words.language.short_months, strict=True):
        sides_deg = [outward_deg[row] + turn for turn in (0, 45, -45, 90, -90, 135, -135, 180)]
        labels.add(x[row], y[row], month, sides_deg=sides_deg, leader=True)
    return labels
