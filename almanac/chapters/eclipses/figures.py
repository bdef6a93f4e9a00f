"""A diagram of each eclipse: where it is seen, and how one disc crosses the other."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from almanac.chapters.eclipses.globe import Globe
from almanac.chapters.eclipses.sentences import EYE_WARNING, subject_of, what_the_site_sees
from almanac.edition import format as f
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.drawing import paths
from almanac.publish.drawing.chart import (
    Chart,
)
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.scales import (
    Span,
    centred,
)
from almanac.publish.drawing.style import (
    DASHED,
    GREY,
    INK,
    LIT,
    PAPER,
    RED,
    UNLIT,
    Pen,
    night_tint,
)
from almanac.publish.figures import shapes
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, direction

# Captions name no side, since the two pictures are arranged to suit the room that they get.
GLOBE_CAPTIONS = {
    "sun": N_(
        "The globe shows where the eclipse is seen, with a shade for each fifth of the Sun’s"
        " diameter hidden, and any central line."
    ),
    "moon": N_("The globe shows the half of the Earth that has the Moon up at the greatest phase."),
    "transit": N_(
        "The globe shows the half of the Earth that has the Sun up at the greatest phase."
    ),
}
DISC_CAPTIONS = {
    "site": N_("The discs show the Moon crossing the Sun, as seen from {name}; north is up."),
    "earth": N_("The discs show the Sun and Moon from the place of greatest eclipse; north is up."),
    "moon": N_("The discs show the Moon crossing the penumbra and the umbra; north is up."),
    "transit": N_("The disc shows the planet’s path across the Sun; north is up."),
}
LONGEST_PLACE_NAME = 28
GAP_PT = 10
# The room for a time above or below the discs.
TIME_PT = 16


class Site(NamedTuple):
    """The edition's site, as a map marks it. Its `place` is a unit vector."""

    name: str
    place: Array


class Crossing(NamedTuple):
    """One disc passing another. `view` is a key of `DISC_CAPTIONS`."""

    phases: Table
    view: str

    @property
    def places_arcsec(self) -> Array:
        """The moving disc's centre at each phase, as complex points from the fixed disc's."""
        bearing_deg = np.nan_to_num(self.phases["position_angle_deg"])
        return np.asarray(self.phases["separation_arcsec"] * shapes.toward(bearing_deg))

    @property
    def outer_side(self) -> int:
        """+1 if the moving disc passes north of the fixed one's centre, and −1 if south."""
        return 1 if self.places_arcsec.imag.mean() > 0 else -1

    @property
    def extent_arcsec(self) -> tuple[Span, Span]:
        """The ranges of x and y that hold the discs which are drawn."""
        places = np.append(self.places_arcsec[_drawn_rows(self)], 0)
        radii = np.full(len(places), self.phases["moving_radius_arcsec"][0])
        radii[-1] = np.fmax(
            self.phases["fixed_radius_arcsec"][0], self.phases["penumbra_radius_arcsec"][0]
        )
        x = (places.real - radii).min(), (places.real + radii).max()
        y = (places.imag - radii).min(), (places.imag + radii).max()
        return x, y


def diagrams(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a diagram of each eclipse or transit, to stand before the list of its phases."""
    eclipses = edition["eclipses"]
    site = site_on_maps(edition, formatter)
    for row, number in enumerate(eclipses["eclipse"]):
        eclipse = take(eclipses, slice(row, row + 1))
        subject = subject_of(eclipse)
        phases = edition["eclipse-phases"].where(eclipse=number)
        crossing = _crossing(phases, subject)
        elements = edition["eclipse-elements"].where(eclipse=number)
        captions = [GLOBE_CAPTIONS[subject], DISC_CAPTIONS[crossing.view]]
        if subject != "moon":
            captions.append(EYE_WARNING)
        most_share = 0.86 if subject == "sun" else 0.74
        yield PrintedFigure(
            f"eclipse-{number}",
            title_of(eclipse, formatter),
            " ".join(formatter.translate(each, name=site.name) for each in captions),
            partial(_draw_diagram, eclipse, crossing, elements, site, formatter),
            Heights(0.35, most_share, if_narrow=Heights(0.5, most_share)),
            ("data/eclipse-phases.csv",),
            before=f"eclipse-phases-{number}",
            summary=what_the_site_sees(eclipse, phases, site.name, formatter),
        )


def site_on_maps(edition: Edition, formatter: Formatter) -> Site:
    """Return the edition's site. One without a name goes by its latitude and longitude."""
    name = formatter.facts["place"] or formatter.facts["site"]
    return Site(name, direction(edition.settings["longitude"], edition.settings["latitude"]))


def title_of(eclipse: Table, formatter: Formatter) -> str:
    """Return the name and the date of the one eclipse in a table."""
    day = formatter.language.long_date(formatter.local(eclipse["time"][0], f.MINUTE))
    return f"{formatter.cell(eclipse, 'name', 0)}, {day}"


def mark_site(chart: Chart, x: ArrayLike, y: ArrayLike, name: str) -> None:
    """Draw the site's dot on a map, with its name."""
    chart.dots(x, y, 5.4, PAPER)
    chart.dots(x, y, 3.6)
    if len(name) > LONGEST_PLACE_NAME:
        name = name[: LONGEST_PLACE_NAME - 1].rstrip() + "…"
    chart.label(x, y, name, style="bold")


def _crossing(phases: Table, subject: str) -> Crossing:
    """Return the phases to draw. They are those of the site, if it sees the eclipse."""
    if subject == "transit" and "site" in phases["scope"]:
        return Crossing(phases.where(scope="site"), subject)
    if subject != "sun":
        return Crossing(phases, subject)
    if "site" in phases["scope"]:
        return Crossing(phases.where(scope="site"), "site")
    return Crossing(phases.where(scope="earth", phase="greatest"), "earth")


def _draw_diagram(
    eclipse: Table,
    crossing: Crossing,
    elements: Table,
    site: Site,
    formatter: Formatter,
    drawing: Drawing,
) -> None:
    globe_box, discs_box = _arrange(drawing, crossing)
    globe = Globe(drawing, globe_box, eclipse["latitude_deg"][0], eclipse["longitude_deg"][0])
    globe.draw_map()
    if len(elements):
        globe.shade_eclipse(elements)
        globe.draw_central_line(elements)
    x, y = globe.project(site.place)
    if np.isfinite(x):
        mark_site(globe.chart, x, y, site.name)
    _draw_discs(drawing, discs_box, crossing, formatter)


def _arrange(drawing: Drawing, crossing: Crossing) -> tuple[Box, Box]:
    """Return the boxes of the globe and of the discs that make the most of a drawing's shape."""
    # A solar eclipse's globe tells more than its discs, and so counts for more.
    globe_weight = 2.2 if crossing.view in ("site", "earth") else 1
    extent_arcsec = crossing.extent_arcsec

    def merit(boxes: tuple[Box, Box]) -> float:
        globe, discs = boxes
        return float(
            globe.width**globe_weight * _pt_per_arcsec(discs, extent_arcsec, crossing.view)
        )

    return max(_arrangements(drawing.width_pt, drawing.height_pt), key=merit)


def _arrangements(width_pt: float, height_pt: float) -> Iterator[tuple[Box, Box]]:
    """Yield boxes for globes of several sizes, and for the discs beside or below them."""
    for share in np.linspace(0.45, 0.72, 10):
        side_pt = min(share * width_pt, height_pt - 4)
        # Side by side.
        foot_pt = (height_pt - side_pt) / 2
        globe = Box(0, foot_pt, side_pt, foot_pt + side_pt)
        yield globe, Box(side_pt + GAP_PT, 0, width_pt, height_pt)

        # The globe in the top left corner, and the discs in the opposite one.
        globe = Box(0, height_pt - side_pt, side_pt, height_pt)
        radius_pt = side_pt / 2
        for angle_rad in np.radians([15, 30, 45, 60, 75]):
            left_pt = radius_pt + (radius_pt + 3) * np.cos(angle_rad)
            top_pt = height_pt - radius_pt - (radius_pt + 3) * np.sin(angle_rad)
            yield globe, Box(left_pt, 0, width_pt, top_pt)


def _pt_per_arcsec(box: Box, extent_arcsec: tuple[Span, Span], view: str) -> float:
    """Return the largest scale at which the discs and their times fit in a box."""
    x, y = extent_arcsec
    # A transit's first and last times stand beside the Sun; others above or below a disc.
    width_pt = box.width - (52 if view == "transit" else 8)
    height_pt = box.height - TIME_PT
    return min(width_pt / (x[1] - x[0]), height_pt / (y[1] - y[0]))


def _draw_discs(drawing: Drawing, box: Box, crossing: Crossing, formatter: Formatter) -> None:
    phases, view = crossing
    x, y = crossing.extent_arcsec
    pt_per_arcsec = _pt_per_arcsec(box, (x, y), view)
    x = centred(x, box.width / pt_per_arcsec)
    y = centred(y, box.height / pt_per_arcsec)
    # Make room for the times on their side of the discs.
    shift_arcsec = crossing.outer_side * TIME_PT / 2 / pt_per_arcsec
    chart = Chart(drawing, box, x, (y[0] + shift_arcsec, y[1] + shift_arcsec))

    def disc(place: complex, radius_arcsec: float) -> paths.Path:
        centre = complex(chart.x_pt(place.real), chart.y_pt(place.imag))
        # A planet in transit would otherwise be too small to see.
        radius_pt = max(radius_arcsec * pt_per_arcsec, 1.6)
        return paths.curves([centre + radius_pt * shapes.CIRCLE])

    moving_arcsec = phases["moving_radius_arcsec"][0]
    fixed_arcsec = phases["fixed_radius_arcsec"][0]
    if moving_arcsec < fixed_arcsec:
        # The ring of an annular eclipse must show, however thin it is.
        moving_arcsec = min(moving_arcsec, fixed_arcsec - 1.2 / pt_per_arcsec)
    if view == "moon":
        drawing.add(disc(0, phases["penumbra_radius_arcsec"][0]), fill=night_tint(16))
        drawing.add(disc(0, fixed_arcsec), fill=night_tint(46))
    else:
        drawing.add(disc(0, fixed_arcsec), fill=LIT, pen=Pen(GREY, 0.7))
    places = crossing.places_arcsec
    rows = _drawn_rows(crossing)
    if len(rows) > 1:
        path = places[min(rows) : max(rows) + 1]
        chart.curve(path.real, path.imag, Pen(GREY, 0.5, DASHED), Layer.MARKS)

    for row in rows:
        is_greatest = phases["phase"][row] == "greatest"
        outline = disc(places[row], moving_arcsec)
        if view == "transit" or (is_greatest and view != "moon"):
            drawing.add(outline, fill=UNLIT)
        else:
            drawing.add(outline, pen=Pen(RED, 0.9) if is_greatest else Pen(INK, 0.5))
    _write_times(chart, crossing, rows, formatter)


def _write_times(chart: Chart, crossing: Crossing, rows: list[int], formatter: Formatter) -> None:
    """Write the time of each disc on the outer side of the path, or beyond its ends."""
    phases, view = crossing
    places, side = crossing.places_arcsec, crossing.outer_side
    radius_arcsec = phases["moving_radius_arcsec"][0]
    if view == "earth":
        radius_arcsec = max(radius_arcsec, phases["fixed_radius_arcsec"][0])
    gaps_pt = np.diff(np.sort(chart.x_pt(places[rows].real)))
    is_crowded = bool((gaps_pt < chart.drawing.text_width_pt("00:00") + 3).any())
    greatest = places[rows[0]]
    for row in rows:
        is_greatest = row == rows[0]
        heading = side * 1j
        if not is_greatest and (view == "transit" or is_crowded):
            heading = np.sign((places[row] - greatest).real)
        edge = places[row] + heading * radius_arcsec
        text = f"{formatter.local(phases['time'][row], f.MINUTE):%H:%M}"
        side_deg = float(np.angle(heading, deg=True))
        colour = RED if is_greatest else INK
        chart.label(edge.real, edge.imag, text, sides_deg=[side_deg], colour=colour)


def _drawn_rows(crossing: Crossing) -> list[int]:
    """Return the greatest phase and then the contacts that are far enough to be told apart."""
    phases, places = crossing.phases, crossing.places_arcsec
    names = phases["phase"].tolist()
    rows = [names.index("greatest")]
    least_arcsec = max(
        1.5 * phases["moving_radius_arcsec"][0], 0.2 * phases["fixed_radius_arcsec"][0]
    )
    for stem in ("exterior", "partial", "penumbral"):
        pair = [row for row, name in enumerate(names) if name.startswith(stem)]
        if all(abs(places[rows] - places[row]).min() > least_arcsec for row in pair):
            rows += pair
    if len(rows) == 1:
        # A slight eclipse still shows its first and last phases, however close they are.
        rows += sorted({0, len(names) - 1} - set(rows))
    return rows
