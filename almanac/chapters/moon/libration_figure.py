"""Which limb of the Moon is turned towards us on each day, and whether the Sun shines on it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import Chart
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.style import BLUE, GREY, GRID_PEN, INK, Pen
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, direction, dot

ACROSS, DOWN = 3, 4
# The two librations together never pass 10.5°, and the rest is room for lettering.
REACH_DEG = 12.5
CIRCLES_DEG = (5, 10)
NUMBERED_DAYS = (1, 5, 10, 15, 20, 25)
# The room for a month's name above its chart.
HEAD_PT = 13
# The Moon's own north and east, as points of a chart with north up.
LIMBS = {N_("N"): 1j, N_("E"): 1, N_("S"): -1j, N_("W"): -1}
CAPTION = N_(
    "Each day’s dot, for 0ʰ TT, lies towards the limb that is turned to us: the further out, the"
    " more of it is seen. The circles are at 5° and 10°. A dot is solid if that limb is sunlit,"
    " and hollow if it is dark. East and west are the Moon’s own: Mare Crisium is in the east."
)


def libration(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a small chart of the libration for each month. South is up for a southern site."""
    southern = edition.settings["latitude"] < 0
    yield PrintedFigure(
        "libration",
        formatter.translate(N_("The Moon’s libration, month by month")),
        formatter.translate(CAPTION),
        partial(_draw_year, edition["moon-physical"], southern, formatter),
        Heights(1.1, 1.33, plus_pt=DOWN * HEAD_PT),
        ("data/moon-physical.csv",),
        for_phones=True,
    )


def _draw_year(physical: Table, southern: bool, formatter: Formatter, drawing: Drawing) -> None:
    width_pt, height_pt = drawing.width_pt / ACROSS, drawing.height_pt / DOWN
    side_pt = min(width_pt, height_pt - HEAD_PT) - 2
    # In a small chart the limbs' letters need more room than the dots do.
    circle_pt = side_pt - 2 * (drawing.type_pt + 2)
    reach_deg = max(REACH_DEG, CIRCLES_DEG[-1] * side_pt / circle_pt)
    span_deg = (reach_deg, -reach_deg) if southern else (-reach_deg, reach_deg)
    months = physical["date"].astype("datetime64[M]")
    for index, name in enumerate(formatter.language.months):
        row, column = divmod(index, ACROSS)
        middle_pt = (column + 0.5) * width_pt
        top_pt = drawing.height_pt - row * height_pt - HEAD_PT
        box = Box(middle_pt - side_pt / 2, top_pt - side_pt, middle_pt + side_pt / 2, top_pt)
        drawing.write(middle_pt, top_pt + 5, name.capitalize(), style="bold")
        chart = Chart(drawing, box, span_deg, span_deg)
        _draw_compass(chart, formatter)
        _draw_month(chart, take(physical, months == months[0] + np.timedelta64(index, "M")))


def _draw_compass(chart: Chart, formatter: Formatter) -> None:
    """Draw the circles of equal libration, and name the four limbs."""
    drawing, outer_deg = chart.drawing, CIRCLES_DEG[-1]
    centre = complex(*chart.points(0, 0))
    pt_per_deg = float(chart.x_pt(1) - chart.x_pt(0))
    circles = paths.curves(centre + each * pt_per_deg * shapes.CIRCLE for each in CIRCLES_DEG)
    drawing.add(circles, pen=GRID_PEN, layer=Layer.GRID)
    ends_deg = np.array([[-outer_deg, 0], [outer_deg, 0]])
    chart.segments(ends_deg, ends_deg[:, ::-1], GRID_PEN)
    half_pt = drawing.type_pt / 2 + 0.5
    for letter, towards in LIMBS.items():
        at = centre + towards * (outer_deg * pt_per_deg + np.copysign(half_pt + 1, pt_per_deg))
        drawing.write(at.real, at.imag, formatter.translate(letter), colour=GREY)
        chart.placer.avoid_label(
            Box(at.real - half_pt, at.imag - half_pt, at.real + half_pt, at.imag + half_pt)
        )


def _draw_month(chart: Chart, days: Table) -> None:
    x, y = days["libration_longitude_deg"], days["libration_latitude_deg"]
    dot_pt = 2.3 if chart.drawing.is_narrow else 3
    is_lit = _is_limb_lit(days)
    chart.curve(x, y, Pen(BLUE, 0.4))
    is_numbered = np.isin(np.arange(len(days)) + 1, NUMBERED_DAYS)
    for chosen, diameter_pt in ((~is_numbered, dot_pt), (is_numbered, 1.7 * dot_pt)):
        chart.rings(x[chosen & ~is_lit], y[chosen & ~is_lit], diameter_pt, BLUE)
        chart.dots(x[chosen & is_lit], y[chosen & is_lit], diameter_pt, INK)

    x_pt, y_pt = chart.points(x, y)
    points = x_pt + 1j * y_pt
    for day in NUMBERED_DAYS:
        # A number stands square to the track, outside the loop if there is room.
        across = 1j * np.gradient(points)[day - 1]
        is_inward = ((points[day - 1] - points.mean()) * across.conjugate()).real < 0
        outward_deg = np.angle(across, deg=True) + 180 * is_inward
        sides_deg = (outward_deg, outward_deg + 180)
        chart.label(x[day - 1], y[day - 1], str(day), sides_deg=sides_deg, leader=True)


def _is_limb_lit(days: Table) -> Array:
    """Return whether the Sun is up at the point of the limb that libration brings furthest in."""
    earth = direction(days["libration_longitude_deg"], days["libration_latitude_deg"])
    sun = direction(90 - days["colongitude_deg"], days["sun_latitude_deg"])
    mean_centre = direction([0], [0])
    # On the limb, straight away from the mean centre of the disc.
    limb = earth * dot(mean_centre, earth) - mean_centre
    return dot(limb, sun) > 0
