"""The equation of time and the analemma."""

from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.edition import format as formats
from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.figures.axes import fit_axes, number_ticks, year_axes, zero_lines
from almanac.publish.figures.labels import Labels, dots
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import weight
from almanac.publish.formatter import Formatter

EXTREME_FORMAT = formats.parts("m s", signed=True, scale=1 / 60)


def equation_of_time(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the graph of the equation of time through the year."""
    yield PrintedFigure(
        "equation-of-time-curve",
        formatter.translate(N_("The equation of time and its two parts")),
        formatter.translate(
            N_(
                "Apparent minus mean solar time is the sum of a yearly wave, from the eccentricity"
                " of the Earth’s orbit, and a half-yearly wave, from the obliquity of the ecliptic."
            )
        ),
        partial(
            draw_equation_of_time,
            sun=edition["sun"],
            events=edition["equation-of-time-events"],
            words=formatter,
        ),
        Heights(0.23, 0.43, plus_pt=90, if_narrow=Heights(0.3, 0.45, plus_pt=110)),
        ("data/sun.csv",),
    )


def analemma(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the figure of eight that the Sun traces in a year."""
    yield PrintedFigure(
        "analemma",
        formatter.translate(N_("The analemma")),
        formatter.translate(
            N_(
                "The Sun’s declination against the equation of time: its place in the sky at the"
                " same mean time each day, here widened. Dots mark the 1st, 11th and 21st of each"
                " month."
            )
        ),
        partial(draw_analemma, sun=edition["sun"], words=formatter),
        Heights(0.41, 0.70, plus_pt=60),
        ("data/sun.csv",),
    )


def draw_equation_of_time(figure: Figure, sun: Table, events: Table, words: Formatter) -> None:
    """Plot the equation of time and its two parts through the year, and mark its extremes."""
    ax = year_axes(figure, words)
    ax.set_ylim(-19.5, 19.5)
    ax.set_ylabel(words.translate(N_("Minutes by which a sundial is ahead")))
    number_ticks(ax.yaxis, words, 8)
    fit_axes(ax)
    zero_lines(ax)
    ax.plot(sun["date"], sun["eccentricity_term_s"] / 60, color="C1", linestyle="--")
    ax.plot(sun["date"], sun["obliquity_term_s"] / 60, color="C1", linestyle=":")
    ax.plot(sun["date"], sun["equation_of_time_s"] / 60, color="C0", linewidth=weight(1.7))
    dots(ax, events["time"], events["equation_of_time_s"] / 60, 4.2, "C0")

    labels = Labels(ax)
    for time, value_s in zip(events["time"], events["equation_of_time_s"], strict=True):
        if value_s:
            text = words.quantity(value_s, EXTREME_FORMAT)
            outward_deg = 90 if value_s > 0 else 270
            labels.add(time, value_s / 60, text, sides_deg=[outward_deg], color="C0")
    # Each curve is named on a day of the year when it stands apart from the others.
    for column, name, row, sides_deg, colour in (
        ("eccentricity_term_s", N_("Eccentricity"), 95, (270, 315), "C1"),
        ("obliquity_term_s", N_("Obliquity"), 126, (90,), "C1"),
        ("equation_of_time_s", N_("Equation of time"), 282, (135, 180), "C0"),
    ):
        day, minutes = sun["date"][row], sun[column][row] / 60
        labels.add(day, minutes, words.translate(name), sides_deg=sides_deg, color=colour)


def draw_analemma(figure: Figure, sun: Table, words: Formatter) -> None:
    """Plot the Sun's declination against the equation of time, with three dots to a month."""
    ax = figure.add_subplot(xlim=(-22, 22), ylim=(-28, 28))
    ax.set_xlabel(words.translate(N_("Equation of time, minutes")))
    ax.set_ylabel(words.translate(N_("Declination")))
    number_ticks(ax.xaxis, words, 9)
    number_ticks(ax.yaxis, words, 6, "°")
    # An Axes much wider than it is high would flatten the figure of eight.
    width_pt, height_pt = figure.bbox.size
    spare_pt = max(0, width_pt - 38 - max(250, 0.95 * height_pt))
    fit_axes(ax, Bbox.from_extents(spare_pt / 2, 0, width_pt - spare_pt / 2, height_pt))
    zero_lines(ax, vertical=True)

    x, y = sun["equation_of_time_s"] / 60, sun["dec_deg"]
    ax.plot(x, y, color="C0", linewidth=weight(1.3))
    # The table's last row is the next New Year's Day.
    dates = sun["date"][:-1].tolist()
    tenths = [row for row, day in enumerate(dates) if day.day in (11, 21)]
    firsts = [row for row, day in enumerate(dates) if day.day == 1]
    dots(ax, x[tenths], y[tenths], 2.6)
    dots(ax, x[firsts], y[firsts], 4.4)
    labels = Labels(ax)
    for row in firsts:
        outward_deg = (0, 45, 315, 180) if x[row] > 0 else (180, 135, 225, 0)
        labels.add(x[row], y[row], words.language.day_and_month(dates[row]), sides_deg=outward_deg)
