"""The planets as a telescope shows them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.figures import shapes
from almanac.publish.figures.axes import bare_axes
from almanac.publish.figures.labels import write
from almanac.publish.figures.patches import fill_curves
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import LIT, RINGS, UNLIT, palette, type_pt, weight
from almanac.publish.figures.text import text_width_pt
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# The planets are drawn for the 15th of these months.
MONTHS = (1, 3, 5, 7, 9, 11)
# Polar over equatorial diameter. Any other body is drawn round, with its phase.
POLAR_RATIO = {"jupiter": 0.9351, "saturn": 0.9020}
# The edges of the A and B rings, in Saturn's radii.
RING_EDGES = ((2.27, 2.03), (1.95, 1.53))
# Room for Saturn's rings, or for Venus at its nearest.
WIDEST_ARCSEC = 66


def discs(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the picture of the planets' discs: a row for each, and a column for each date."""
    yield PrintedFigure(
        "discs",
        formatter.translate(N_("The planets in the telescope")),
        formatter.translate(
            N_(
                "All to one scale, with their equatorial diameters. North is up and east is to the"
                " left; many telescopes turn the picture over."
            )
        ),
        partial(draw_discs, physical=edition["planets-physical"], words=formatter),
        Heights(0.39, 0.66, plus_pt=150),
        ("data/planets-physical.csv",),
    )


def draw_discs(figure: Figure, physical: Table, words: Formatter) -> None:
    """Draw a row of discs for each planet and a column for each date, on an Axes in arcseconds."""
    is_shown = [day.month in MONTHS and day.day == 15 for day in physical["date"].tolist()]
    shown = take(physical, np.array(is_shown))
    rows = [shown.where(body=body) for body in dict.fromkeys(shown["body"].tolist())]
    names = [words.cell(row, "body", 0) for row in rows]
    heading_pt = type_pt() + 1
    # The room for the names, for the dates above the picture and for the diameters under each row.
    names_pt = max(text_width_pt(name, size=heading_pt) for name in names) + 8
    dates_pt, diameters_pt = type_pt() + 7.5, type_pt() + 6.5

    width_pt, height_pt = figure.bbox.size
    column_pt = (width_pt - names_pt) / len(MONTHS)
    room_pt = height_pt - dates_pt - diameters_pt * len(rows)
    heights = np.array([_height_arcsec(row) for row in rows])
    arcsec_per_pt = max(WIDEST_ARCSEC / column_pt, heights.sum() / (0.85 * room_pt))
    heights += (arcsec_per_pt * room_pt - heights.sum()) / len(rows)
    # The origin is the top left corner of the first disc's cell.
    xlim = -arcsec_per_pt * names_pt, arcsec_per_pt * (width_pt - names_pt)
    ylim = arcsec_per_pt * (dates_pt - height_pt), arcsec_per_pt * dates_pt
    ax = bare_axes(figure, figure.bbox, xlim, ylim)
    columns_x = arcsec_per_pt * column_pt * (np.arange(len(MONTHS)) + 0.5)
    tops = np.append(0, -np.cumsum(heights + arcsec_per_pt * diameters_pt)[:-1])

    ax.hlines(tops, *xlim, color=palette().faint, linewidth=weight(0.5))
    for x, day in zip(columns_x, rows[0]["date"].tolist(), strict=True):
        write(
            ax,
            x,
            0,
            words.language.day_and_month(day),
            (0, dates_pt - 0.63 * heading_pt),
            size=heading_pt,
        )
    for row, name, top, height in zip(rows, names, tops, heights, strict=True):
        middle = top - height / 2 - arcsec_per_pt
        name_y = min(middle, top - 0.75 * heading_pt * arcsec_per_pt)
        write(ax, xlim[0], name_y, name, ha="left", size=heading_pt)
        draw_body = _draw_giant if row["body"][0] in POLAR_RATIO else _draw_phases
        draw_body(ax, columns_x + 1j * middle, row)
        for x, diameter_arcsec in zip(columns_x, row["diameter_arcsec"], strict=True):
            text = words.number(diameter_arcsec, 1) + "″"
            write(ax, x, top - height, text, (0, -0.4 * diameters_pt), color=palette().grey)


def _height_arcsec(row: Table) -> float:
    """Return the height that one body's pictures need. Saturn's rings may stand above its poles."""
    diameter_arcsec = float(row["diameter_arcsec"].max())
    return 1.15 * diameter_arcsec if row["body"][0] == "saturn" else diameter_arcsec


def _draw_phases(ax: Axes, centres: Array, row: Table) -> None:
    """Draw a round body at each of its dates, lit on the side of its bright limb."""
    radii = row["diameter_arcsec"] / 2
    whole = centres[:, None] + radii[:, None] * shapes.CIRCLE
    fill_curves(ax, whole, facecolor=UNLIT, edgecolor=UNLIT, linewidth=weight(0.5))
    sunward = radii * shapes.toward(row["bright_limb_deg"])
    phases = np.array([shapes.phase(fraction) for fraction in row["illuminated_fraction"]])
    fill_curves(ax, centres[:, None] + sunward[:, None] * phases, facecolor=LIT)


def _draw_giant(ax: Axes, centres: Array, row: Table) -> None:
    """Draw a flattened planet at each of its dates, between the far and near half of any rings."""
    body = row["body"][0]
    # The outlines are made with the north pole to the right, and this turns them into place.
    northward = row["diameter_arcsec"] / 2 * shapes.toward(row["axis_deg"])
    far, balls, near = [], [], []
    for centre, north, tilt_rad in zip(
        centres, northward, np.radians(row["tilt_deg"]), strict=True
    ):
        polar_radius = np.hypot(POLAR_RATIO[body] * np.cos(tilt_rad), np.sin(tilt_rad))
        balls.append(centre + north * shapes.lune(polar_radius, -polar_radius))
        for outer, inner in RING_EDGES if body == "saturn" else ():
            far.append(centre + north * shapes.half_ring(outer, inner, np.sin(tilt_rad)))
            near.append(centre + north * shapes.half_ring(outer, inner, -np.sin(tilt_rad)))
    for outlines, colour in ((far, RINGS), (balls, LIT), (near, RINGS)):
        if outlines:
            fill_curves(ax, outlines, facecolor=colour, edgecolor=UNLIT, linewidth=weight(0.5))
