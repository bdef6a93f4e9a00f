"""The Moon's disc at the year's best occultations, with the track of the body behind it."""

from collections.abc import Iterator
from functools import partial
from math import ceil

import numpy as np

from almanac.edition import format as f
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.document import Block, PrintedText
from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.style import GREY, INK, LIT, PAPER, RED, UNLIT, Pen
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

MOST_PANELS, PANELS_ACROSS = 6, 3
# Both contacts of an occultation fall within this time, and so do those of a night's other stars.
ONE_PASSAGE_D = 0.5
# The room for the name and date above each disc.
HEAD_PT = 27
# How far a track runs on beyond the limb, and the room for its times beyond that.
TAIL_PT, TIME_PT = 8, 23
ARROWHEAD_PT = np.array([0, -4.5 + 1.7j, -4.5 - 1.7j])
TRACK_PEN = Pen(RED, 0.9)
# A middle grey shows on both the lit and the unlit part, in any colour scheme.
HIDDEN_PEN = Pen("#8f8f8f", 0.7, (2, 2))

CAPTION = N_(
    "The Moon as the eye sees it at the first contact that is worth watching, with the zenith at"
    " the top; N marks its north point. The arrow is the path of the star or planet. An open dot is"
    " a contact that is hard to see or below the horizon. Times in {zone}."
)
NOTHING = N_("No occultation of a planet or a bright star is worth watching from here this year.")


def best(edition: Edition, formatter: Formatter) -> Iterator[Block]:
    """Yield the picture of the brightest bodies' occultations, or a sentence if there are none."""
    occultations = edition["occultations"]
    rows = _best_rows(occultations)
    if not rows:
        sentence = formatter.translate(NOTHING)
        yield PrintedText("best-occultations", formatter.translate(occultations.title), (sentence,))
        return
    lines = ceil(len(rows) / PANELS_ACROSS)
    yield PrintedFigure(
        "best-occultations",
        formatter.translate(N_("The best occultations of the year")),
        formatter.translate(CAPTION),
        partial(_draw, occultations, rows, formatter),
        Heights(0.25 * lines, 0.28 * lines, plus_pt=(HEAD_PT + 8) * lines),
        ("data/occultations.csv",),
        for_phones=True,
    )


def _best_rows(occultations: Table) -> list[int]:
    """Return the first watched contact of each night's brightest body, for the best few nights."""
    jd_tt, magnitude, name = (occultations[each] for each in ("jd_tt", "magnitude", "name"))
    watched = np.flatnonzero(occultations["worth_watching"] == "yes")
    rows: list[int] = []
    for row in sorted(watched.tolist(), key=lambda row: magnitude[row]):
        that_night = watched[abs(jd_tt[watched] - jd_tt[row]) < ONE_PASSAGE_D]
        if not np.isin(that_night, rows).any():
            rows.append(int(that_night[name[that_night] == name[row]][0]))
    # A star may be hidden every month, and should not crowd out the others.
    names = name[rows].tolist()
    repeats = {row: names[:at].count(names[at]) for at, row in enumerate(rows)}
    rows.sort(key=lambda row: magnitude[row] + repeats[row])
    return sorted(rows[:MOST_PANELS])


def _draw(occultations: Table, rows: list[int], formatter: Formatter, drawing: Drawing) -> None:
    width_pt = drawing.width_pt / PANELS_ACROSS
    height_pt = drawing.height_pt / ceil(len(rows) / PANELS_ACROSS)
    for number, row in enumerate(rows):
        line, place = divmod(number, PANELS_ACROSS)
        left_pt, top_pt = place * width_pt, drawing.height_pt - line * height_pt
        box = Box(left_pt, top_pt - height_pt, left_pt + width_pt, top_pt)
        _draw_heading(drawing, box, occultations, row, formatter)
        _draw_passage(drawing, box._replace(top=top_pt - HEAD_PT), occultations, row, formatter)


def _draw_heading(drawing: Drawing, box: Box, table: Table, row: int, formatter: Formatter) -> None:
    x_pt = (box.left + box.right) / 2
    name = formatter.cell(table, "name", row)
    if table["near_graze"][row] == "yes":
        name = formatter.translate(N_("{name}: near-graze"), name=name)
    drawing.write(x_pt, box.top - 12, name, style="bold", size_pt=drawing.type_pt + 1)
    day = formatter.local(table["time"][row], f.MINUTE)
    text = N_("{date}, in daylight") if table["sun_altitude_deg"][row] > 0 else "{date}"
    date = formatter.translate(text, date=formatter.language.day_and_month(day))
    drawing.write(x_pt, box.top - 22, date)


def _draw_passage(drawing: Drawing, box: Box, table: Table, row: int, formatter: Formatter) -> None:
    """Draw the Moon and the track, turned so that the zenith is up at the contact in `row`."""
    centre = complex(box.left + box.right, box.bottom + box.top) / 2
    radius_pt = min(box.width / 2 - TIME_PT - 2, box.height / 2 - 14) - TAIL_PT
    zenith_deg = table["position_angle_deg"][row] - table["vertex_angle_deg"][row]

    def on_limb(position_angle_deg: float) -> complex:
        return complex(radius_pt * shapes.toward(position_angle_deg - zenith_deg))

    drawing.add(paths.curves([centre + radius_pt * shapes.CIRCLE]), fill=UNLIT, pen=Pen(UNLIT, 0.9))
    if table["limb"][row] != "umbra":
        lit = shapes.phase(table["illuminated_fraction"][row])
        drawing.add(paths.curves([centre + on_limb(table["bright_limb_deg"][row]) * lit]), fill=LIT)

    start, stop = on_limb(table["position_angle_deg"][row]), on_limb(table["other_angle_deg"][row])
    if table["kind"][row] == "reappearance":
        start, stop = stop, start
    heading = (stop - start) / abs(stop - start)
    middle = (start + stop) / 2
    half_track = heading * np.sqrt((radius_pt + TAIL_PT) ** 2 - abs(middle) ** 2)
    ends = middle - half_track, middle + half_track
    _draw_track(drawing, centre + np.array([ends[0], start, stop, ends[1]]))

    passage = _same_occultation(table, row)
    for kind, contact, end in zip(table.column("kind").labels, (start, stop), ends, strict=True):
        event = passage.where(kind=kind)
        is_watched = "yes" in event["worth_watching"]
        dot = paths.curves([centre + contact + 1.8 * shapes.CIRCLE])
        drawing.add(dot, fill=RED if is_watched else PAPER, pen=Pen(RED, 0.7), layer=Layer.MARKS)
        if len(event):
            time = f"{formatter.local(event['time'][0], f.MINUTE):%H:%M}"
            _write_outside(drawing, centre, end, time, INK if is_watched else GREY)
    _draw_north(drawing, centre, on_limb(0), (start, stop, *ends))


def _same_occultation(table: Table, row: int) -> Table:
    """Return a contact, with the other of its pair if that is above the horizon."""
    is_near = abs(table["jd_tt"] - table["jd_tt"][row]) < ONE_PASSAGE_D
    return take(table, is_near).where(body=table["body"][row], hip=table["hip"][row])


def _draw_track(drawing: Drawing, points: Array) -> None:
    """Draw an arrow through four points, dashed between the two that are on the limb."""
    heading = (points[3] - points[0]) / abs(points[3] - points[0])
    head = points[3] + heading * ARROWHEAD_PT
    drawing.add(paths.line(points[1:3].real, points[1:3].imag), pen=HIDDEN_PEN)
    for part in (points[:2], np.array([points[2], points[3] - 3 * heading])):
        drawing.add(paths.line(part.real, part.imag), pen=TRACK_PEN)
    drawing.add(paths.polygons([(head.real, head.imag)]), fill=RED)


def _draw_north(
    drawing: Drawing, centre: complex, north: complex, track: tuple[complex, ...]
) -> None:
    """Mark the north point of the limb, and name it unless the track is in the way."""
    tick = centre + north * np.array([1, 1 + 2.5 / abs(north)])
    drawing.add(paths.line(tick.real, tick.imag), pen=Pen(GREY, 0.6))
    letter = north * (1 + 7 / abs(north))
    along = np.concatenate([np.linspace(track[0], track[2]), np.linspace(track[1], track[3])])
    if abs(along - letter).min() > 6 and abs(np.array(track[2:]) - letter).min() > 12:
        drawing.write((centre + letter).real, (centre + letter).imag, "N", colour=GREY)


def _write_outside(drawing: Drawing, centre: complex, end: complex, text: str, colour: str) -> None:
    """Write a text just beyond a point, on the side away from the Moon's centre."""
    outward = end / abs(end)
    across_pt = (drawing.text_width_pt(text) / 2 + 1.5) * np.clip(1.5 * outward.real, -1, 1)
    up_pt = (drawing.type_pt / 2 + 1.5) * np.clip(1.5 * outward.imag, -1, 1)
    place = centre + end
    drawing.write(place.real + across_pt, place.imag + up_pt, text, colour=colour)
