"""The planets as a telescope shows them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Drawing
from almanac.publish.drawing.style import (
    FAINT,
    GREY,
    LIT,
    RINGS,
    UNLIT,
    Pen,
)
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter

# The planets are drawn for the 15th of these months.
MONTHS = (1, 3, 5, 7, 9, 11)
# Polar over equatorial diameter. Any other body is drawn round, with its phase.
POLAR_RATIO = {"jupiter": 0.9351, "saturn": 0.9020}
# The edges of the A and B rings, in Saturn's radii.
RING_EDGES = ((2.27, 2.03), (1.95, 1.53))
# Room for Saturn's rings, or for Venus at its nearest.
WIDEST_ARCSEC = 66
# The room for the dates above the picture, and for the diameters under each row.
HEAD_PT = 16
LABEL_PT = 15
EDGE_PEN = Pen(UNLIT)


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
        partial(_draw_discs, edition["planets-physical"], formatter),
        Heights(0.39, 0.66, plus_pt=150),
        ("data/planets-physical.csv",),
    )


def _draw_discs(physical: Table, formatter: Formatter, drawing: Drawing) -> None:
    is_shown = [day.month in MONTHS and day.day == 15 for day in physical["date"].tolist()]
    shown = take(physical, np.array(is_shown))
    bodies = list(dict.fromkeys(shown["body"].tolist()))
    rows = [shown.where(body=body) for body in bodies]
    names = [formatter.cell(row, "body", 0) for row in rows]
    heading_pt = drawing.type_pt + 1
    names_pt = max(drawing.text_width_pt(name, size_pt=heading_pt) for name in names) + 8
    column_pt = (drawing.width_pt - names_pt) / len(MONTHS)
    columns_x_pt = names_pt + column_pt * (np.arange(len(MONTHS)) + 0.5)
    for x_pt, day in zip(columns_x_pt, rows[0]["date"].tolist(), strict=True):
        text = formatter.language.day_and_month(day)
        drawing.write(x_pt, drawing.height_pt - 6, text, size_pt=heading_pt)

    heights_arcsec = np.array([_height_arcsec(row) for row in rows])
    room_pt = drawing.height_pt - HEAD_PT - LABEL_PT * len(rows)
    pt_per_arcsec = min(column_pt / WIDEST_ARCSEC, 0.85 * room_pt / heights_arcsec.sum())
    spare_pt = (room_pt - pt_per_arcsec * heights_arcsec.sum()) / len(rows)
    top_pt = drawing.height_pt - HEAD_PT
    for row, name, height_arcsec in zip(rows, names, heights_arcsec, strict=True):
        height_pt = height_arcsec * pt_per_arcsec + spare_pt
        middle_pt = top_pt - height_pt / 2 - 1
        foot_pt = top_pt - height_pt - LABEL_PT
        drawing.add(paths.line([0, drawing.width_pt], [top_pt, top_pt]), pen=Pen(FAINT))
        drawing.write(0, min(middle_pt, top_pt - 7), name, "start", size_pt=heading_pt)
        for index, x_pt in enumerate(columns_x_pt):
            diameter_arcsec = row["diameter_arcsec"][index]
            draw_body = _draw_giant if row["body"][0] in POLAR_RATIO else _draw_phase
            centre = complex(x_pt, middle_pt)
            draw_body(drawing, centre, pt_per_arcsec * diameter_arcsec / 2, row, index)
            drawing.write(
                x_pt, foot_pt + 9, formatter.number(diameter_arcsec, 1) + "″", colour=GREY
            )
        top_pt = foot_pt


def _height_arcsec(row: Table) -> float:
    """Return the height that one body's pictures need. Saturn's rings may stand above its poles."""
    diameter_arcsec = float(row["diameter_arcsec"].max())
    return 1.15 * diameter_arcsec if row["body"][0] == "saturn" else diameter_arcsec


def _draw_phase(
    drawing: Drawing, centre: complex, radius_pt: float, row: Table, index: int
) -> None:
    """Draw a round body, lit on the side of its bright limb."""
    drawing.add(paths.curves([centre + radius_pt * shapes.CIRCLE]), fill=UNLIT, pen=EDGE_PEN)
    sunward = radius_pt * shapes.toward(row["bright_limb_deg"][index])
    lit = centre + sunward * shapes.phase(row["illuminated_fraction"][index])
    drawing.add(paths.curves([lit]), fill=LIT)


def _draw_giant(
    drawing: Drawing, centre: complex, radius_pt: float, row: Table, index: int
) -> None:
    """Draw a flattened planet, between the far and the near half of any rings."""
    body = row["body"][index]
    # The outlines are made with the north pole to the right, and this turns them into place.
    northward = radius_pt * shapes.toward(row["axis_deg"][index])
    tilt_rad = np.radians(row["tilt_deg"][index])
    polar_radius = np.hypot(POLAR_RATIO[body] * np.cos(tilt_rad), np.sin(tilt_rad))
    edges = RING_EDGES if body == "saturn" else ()
    far = [shapes.half_ring(outer, inner, np.sin(tilt_rad)) for outer, inner in edges]
    near = [shapes.half_ring(outer, inner, -np.sin(tilt_rad)) for outer, inner in edges]
    ball = [shapes.lune(polar_radius, -polar_radius)]
    for outlines, colour in ((far, RINGS), (ball, LIT), (near, RINGS)):
        path = paths.curves(centre + northward * outline for outline in outlines)
        drawing.add(path, fill=colour, pen=EDGE_PEN)
