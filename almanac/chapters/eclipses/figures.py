"""A diagram of each eclipse: where it is seen, and how one disc crosses the other."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from almanac.chapters.eclipses.globe import Globe
from almanac.chapters.eclipses.sentences import EYE_WARNING, subject_of, what_the_site_sees
from almanac.edition import format as formats
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish.figures import shapes
from almanac.publish.figures.axes import Span, bare_axes, centred, to_points
from almanac.publish.figures.labels import Labels, dots
from almanac.publish.figures.patches import fill_curves
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import LIT, UNLIT, palette, weight
from almanac.publish.figures.text import text_width_pt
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
            partial(
                draw_diagram,
                eclipse=eclipse,
                crossing=crossing,
                elements=elements,
                site=site,
                words=formatter,
            ),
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
    day = formatter.language.long_date(formatter.local(eclipse["time"][0], formats.MINUTE))
    return f"{formatter.cell(eclipse, 'name', 0)}, {day}"


def mark_site(labels: Labels, point: complex, name: str, **placing: Any) -> None:
    """Draw the site's dot on a map, with its name. `placing` goes to `Labels.add`."""
    x, y = point.real, point.imag
    dots(labels.ax, x, y, 5.4, palette().paper)
    dots(labels.ax, x, y, 3.6)
    labels.placer.avoid_dots(*to_points(labels.ax, [x], [y]), 2.7)
    if len(name) > LONGEST_PLACE_NAME:
        name = name[: LONGEST_PLACE_NAME - 1].rstrip() + "…"
    labels.add(x, y, name, weight="bold", **placing)


def _crossing(phases: Table, subject: str) -> Crossing:
    """Return the phases to draw. They are those of the site, if it sees the eclipse."""
    if subject == "transit" and "site" in phases["scope"]:
        return Crossing(phases.where(scope="site"), subject)
    if subject != "sun":
        return Crossing(phases, subject)
    if "site" in phases["scope"]:
        return Crossing(phases.where(scope="site"), "site")
    return Crossing(phases.where(scope="earth", phase="greatest"), "earth")


def draw_diagram(
    figure: Figure,
    eclipse: Table,
    crossing: Crossing,
    elements: Table,
    site: Site,
    words: Formatter,
) -> None:
    """Draw a globe that shows where one eclipse is seen, and beside it the course of the discs.

    `elements` are the Besselian elements, of which only an eclipse of the Sun has any.
    """
    globe_box, discs_box = _arrange(figure, crossing)
    globe = Globe(figure, globe_box, eclipse["latitude_deg"][0], eclipse["longitude_deg"][0])
    globe.draw_map()
    if len(elements):
        globe.shade_eclipse(elements)
        globe.draw_central_line(elements)
    x, y = globe.project(site.place)
    if np.isfinite(x):
        mark_site(Labels(globe.ax), complex(x, y), site.name)
    _draw_discs(figure, discs_box, crossing, words)


def _arrange(figure: Figure, crossing: Crossing) -> tuple[Bbox, Bbox]:
    """Return the boxes of the globe and of the discs that make the most of a figure's shape."""
    # A solar eclipse's globe tells more than its discs, and so counts for more.
    globe_weight = 2.2 if crossing.view in ("site", "earth") else 1
    extent_arcsec = crossing.extent_arcsec

    def merit(boxes: tuple[Bbox, Bbox]) -> float:
        globe, discs = boxes
        return float(
            globe.width**globe_weight * _pt_per_arcsec(discs, extent_arcsec, crossing.view)
        )

    return max(_arrangements(*figure.bbox.size), key=merit)


def _arrangements(width_pt: float, height_pt: float) -> Iterator[tuple[Bbox, Bbox]]:
    """Yield boxes for globes of several sizes, and for the discs beside or below them."""
    for share in np.linspace(0.45, 0.72, 10):
        side_pt = min(share * width_pt, height_pt - 4)
        # Side by side.
        foot_pt = (height_pt - side_pt) / 2
        globe = Bbox.from_extents(0, foot_pt, side_pt, foot_pt + side_pt)
        yield globe, Bbox.from_extents(side_pt + GAP_PT, 0, width_pt, height_pt)

        # The globe in the top left corner, and the discs in the opposite one.
        globe = Bbox.from_extents(0, height_pt - side_pt, side_pt, height_pt)
        radius_pt = side_pt / 2
        for angle_rad in np.radians([15, 30, 45, 60, 75]):
            left_pt = radius_pt + (radius_pt + 3) * np.cos(angle_rad)
            top_pt = height_pt - radius_pt - (radius_pt + 3) * np.sin(angle_rad)
            yield globe, Bbox.from_extents(left_pt, 0, width_pt, top_pt)


def _pt_per_arcsec(box: Bbox, extent_arcsec: tuple[Span, Span], view: str) -> float:
    """Return the largest scale at which the discs and their times fit in a box."""
    x, y = extent_arcsec
    # A transit's first and last times stand beside the Sun; others above or below a disc.
    width_pt = box.width - (52 if view == "transit" else 8)
    height_pt = box.height - TIME_PT
    return min(width_pt / (x[1] - x[0]), height_pt / (y[1] - y[0]))


def _draw_discs(figure: Figure, box: Bbox, crossing: Crossing, words: Formatter) -> None:
    """Draw the discs in arcseconds west and north of the fixed one's centre."""
    phases, view = crossing
    x, y = crossing.extent_arcsec
    pt_per_arcsec = _pt_per_arcsec(box, (x, y), view)
    x = centred(x, box.width / pt_per_arcsec)
    y = centred(y, box.height / pt_per_arcsec)
    # Make room for the times on their side of the discs.
    shift_arcsec = crossing.outer_side * TIME_PT / 2 / pt_per_arcsec
    ax = bare_axes(figure, box, x, (y[0] + shift_arcsec, y[1] + shift_arcsec))
    colours = palette()

    def disc(place: complex, radius_arcsec: float, **properties: Any) -> None:
        # A planet in transit would otherwise be too small to see.
        radius_arcsec = max(radius_arcsec, 1.6 / pt_per_arcsec)
        fill_curves(ax, [place + radius_arcsec * shapes.CIRCLE], clip_on=False, **properties)

    moving_arcsec = phases["moving_radius_arcsec"][0]
    fixed_arcsec = phases["fixed_radius_arcsec"][0]
    if moving_arcsec < fixed_arcsec:
        # The ring of an annular eclipse must show, however thin it is.
        moving_arcsec = min(moving_arcsec, fixed_arcsec - 1.2 / pt_per_arcsec)
    if view == "moon":
        disc(0, phases["penumbra_radius_arcsec"][0], facecolor=colours.night_tint(16))
        disc(0, fixed_arcsec, facecolor=colours.night_tint(46))
    else:
        disc(0, fixed_arcsec, facecolor=LIT, edgecolor=colours.grey, linewidth=weight(0.7))
    places = crossing.places_arcsec
    rows = _drawn_rows(crossing)
    if len(rows) > 1:
        path = places[min(rows) : max(rows) + 1]
        ax.plot(path.real, path.imag, "--", color=colours.grey, linewidth=weight(0.5))

    for row in rows:
        is_greatest = phases["phase"][row] == "greatest"
        if view == "transit" or (is_greatest and view != "moon"):
            disc(places[row], moving_arcsec, facecolor=UNLIT)
        elif is_greatest:
            disc(places[row], moving_arcsec, edgecolor="C0", linewidth=weight(0.9))
        else:
            disc(places[row], moving_arcsec, edgecolor=colours.ink, linewidth=weight(0.5))
    _write_times(Labels(ax), crossing, rows, words)


def _write_times(labels: Labels, crossing: Crossing, rows: list[int], words: Formatter) -> None:
    """Write the time of each disc on the outer side of the path, or beyond its ends."""
    phases, view = crossing
    places, side = crossing.places_arcsec, crossing.outer_side
    radius_arcsec = phases["moving_radius_arcsec"][0]
    if view == "earth":
        radius_arcsec = max(radius_arcsec, phases["fixed_radius_arcsec"][0])
    x_pt, _ = to_points(labels.ax, places[rows].real, 0)
    gaps_pt = np.diff(np.sort(x_pt))
    is_crowded = bool((gaps_pt < text_width_pt(words.time_of_day("00:00")) + 3).any())
    greatest = places[rows[0]]
    for row in rows:
        is_greatest = row == rows[0]
        heading = side * 1j
        if not is_greatest and (view == "transit" or is_crowded):
            heading = np.sign((places[row] - greatest).real)
        edge = places[row] + heading * radius_arcsec
        text = words.time_of_day(words.local(phases["time"][row], formats.MINUTE))
        side_deg = float(np.angle(heading, deg=True))
        colour = "C0" if is_greatest else None
        labels.add(edge.real, edge.imag, text, sides_deg=[side_deg], color=colour)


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
