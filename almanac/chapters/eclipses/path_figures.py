"""A regional map of the path of each total or annular eclipse."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from itertools import product

import numpy as np
from matplotlib.figure import Figure

from almanac.chapters.common.compass import DIRECTIONS
from almanac.chapters.eclipses import atlas
from almanac.chapters.eclipses.band import Band, distances_km, encloses, nearest_on, places_of
from almanac.chapters.eclipses.figures import Site, mark_site, site_on_maps, title_of
from almanac.chapters.eclipses.map_towns import MapTowns
from almanac.chapters.eclipses.regional_map import RegionalMap
from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.edition import format as formats
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.figures.placer import AROUND_DEG
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import palette, weight
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, position_angle_deg, unit

# By the eclipse's kind.
BAND_CAPTIONS = {
    "total": N_("The eclipse is total within the dark band."),
    "annular": N_("The eclipse is annular within the dark band."),
    "hybrid": N_("The eclipse is total or annular within the dark band."),
}
TIMES_CAPTION = N_("The marks show when the eclipse is greatest; times are in {zone}.")
TICK_STEPS_MIN = (1, 2, 5, 10, 15, 20, 30)
LEAST_TICK_GAP_PT = 26
# How far a tick stands out beyond the band.
TICK_PT = 3
# The sides from which a time is tried, from the line of its tick: the best, and then the rest.
TIME_TURNS_DEG = (0, 30, -30), (60, -60, 90, -90)


def maps(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a map of each path, to stand before its table."""
    site = site_on_maps(edition, formatter)
    for number in dict.fromkeys(edition["eclipse-paths"]["eclipse"].tolist()):
        eclipse = edition["eclipses"].where(eclipse=number)
        lines = edition["eclipse-paths"].where(eclipse=number)
        band = Band(lines, edition["eclipse-path-ends"].where(eclipse=number))
        captions = BAND_CAPTIONS[eclipse["kind"][0]], TIMES_CAPTION, EYE_WARNING
        sentences = _site_sentence(eclipse, band, site, formatter), _path_sentence(band, formatter)
        yield PrintedFigure(
            f"eclipse-map-{number}",
            formatter.translate(N_("{eclipse}: the path"), eclipse=title_of(eclipse, formatter)),
            " ".join(map(formatter.translate, captions)),
            partial(draw_map, band=band, site=site, words=formatter),
            Heights(0.45, 0.9),
            ("data/eclipse-paths.csv",),
            before=f"eclipse-tracks-{number}",
            summary=" ".join(filter(None, sentences)),
            for_phones=True,
        )


def _site_sentence(eclipse: Table, band: Band, site: Site, formatter: Formatter) -> str:
    """Return how far the site is from the path or, if within it, from its edge or its middle."""
    edge, distance_km = band.nearest_edge(site.place)
    # Height and refraction can bring the central phase to a site just outside the band.
    if not band.holds(site.place) and eclipse["local_kind"][0] not in ("total", "annular"):
        return " ".join(_ways_to_path(band, edge, site, formatter))
    if len(band.central):
        text = N_("{name} lies within the path, about {distance} from the central line.")
        distance_km = nearest_on(places_of(band.central), site.place)[1]
    else:
        text = N_("{name} lies within the path, about {distance} from its edge.")
    return formatter.translate(text, name=site.name, distance=_rough_km(distance_km, formatter))


def _ways_to_path(band: Band, edge: Array, site: Site, formatter: Formatter) -> Iterator[str]:
    """Yield how far the path's edge and its nearest town are from the site, and which way."""

    def way_to(place: Array) -> dict[str, str]:
        point = round(float(position_angle_deg(site.place, place)) / 45) % 8
        return {
            "distance": _rough_km(float(distances_km(site.place, place)), formatter),
            "direction": formatter.translate([*DIRECTIONS.values()][point]),
        }

    text = N_("At its nearest, the path is about {distance} {direction} of {name}.")
    yield formatter.translate(text, name=site.name, **way_to(edge))
    if (row := band.nearest_town(site.place)) is not None:
        towns = atlas.towns()
        text = N_("The nearest town within it is {town}, about {distance} to the {direction}.")
        town = markup.literal(towns.names[row])
        yield formatter.translate(text, town=town, **way_to(towns.places[:, row]))


def _rough_km(distance_km: float, formatter: Formatter) -> str:
    """Return a distance to two figures."""
    return formatter.quantity(max(1.0, float(f"{distance_km:.2g}")), formats.decimal(0, "km"))


def _path_sentence(band: Band, formatter: Formatter) -> str:
    """Return what is unusual about a path, if anything is."""
    if not len(band.central):
        return formatter.translate(N_("The shadow only grazes the Earth, and has no central line."))
    if len(band.limits) < 2:
        return formatter.translate(N_("Part of the shadow misses the Earth, so it has one limit."))
    total = band.central.where(kind="total")
    if len(total) in (0, len(band.central)):
        return ""
    first, last = (
        formatter.time_of_day(formatter.local(total["time"][row], formats.MINUTE))
        for row in (0, -1)
    )
    if first == last:
        text = N_("The eclipse is total only at about {first}, and otherwise annular.")
    else:
        text = N_("The eclipse is total from about {first} to {last}, and otherwise annular.")
    return formatter.translate(text, first=first, last=last)


def draw_map(figure: Figure, band: Band, site: Site, words: Formatter) -> None:
    """Map part of an eclipse's path, with its limits, its central line, times and towns.

    The Axes is in km east and north of the map's centre, in the azimuthal equidistant projection.
    """
    sheet = RegionalMap(figure, band.region(site.place), words)
    outline = sheet.project(band.outline)
    sheet.draw_ground(outline)
    limits = [sheet.project(places_of(limit)) for limit in band.limits]
    sheet.draw_lines(limits, color=palette().ink, linewidth=weight(0.7))
    sheet.draw_lines([sheet.project(places_of(band.central))], color="C0", linewidth=weight(1.1))
    ticks = _time_ticks(sheet, band, words)
    sheet.draw_lines([tick for tick, _ in ticks], color="C0", linewidth=weight(0.6))

    # Lettering comes after the lines, and what matters most has the first choice of a place.
    here = complex(sheet.project(site.place))
    towns = MapTowns(sheet, outline, here)
    firsts = towns.choose_for_countries()
    if sheet.holds(np.array(here)):
        sides_deg = sheet.clearest_sides(here, site.name, AROUND_DEG)
        mark_site(sheet.labels, here, site.name, sides_deg=sides_deg, leader=True)
    sheet.draw_scale_bar()
    towns.mark(firsts, optional=False)
    for tick, text in ticks:
        _write_time(sheet, outline, tick, text)
    sheet.draw_graticule()
    towns.mark(towns.choose_others(), optional=True)


def _time_ticks(sheet: RegionalMap, band: Band, words: Formatter) -> list[tuple[Array, str]]:
    """Return a line across the band at each round time of the clock, with that time."""
    spine = band.central if len(band.limits) == 2 else band.limits[0]
    points = sheet.project(places_of(spine))
    is_shown = sheet.holds(points[1:]) | sheet.holds(points[:-1])
    if not is_shown.any():
        return []
    speeds_km_min = abs(np.diff(points)) / (1440 * np.diff(spine["jd_tt"]))
    pt_per_min = speeds_km_min[is_shown].min() / sheet.km_per_pt
    gap_pt = LEAST_TICK_GAP_PT * len(words.time_of_day("00:00")) / len("00:00")
    fitting = (step for step in TICK_STEPS_MIN if step * pt_per_min >= gap_pt)
    step_min = next(fitting, TICK_STEPS_MIN[-1])

    first, last = np.flatnonzero(is_shown)[[0, -1]]
    times = _round_times(take(spine, slice(first, last + 2)), step_min, words)
    ticks = [(_tick(sheet, band, spine, time), words.time_of_day(moment)) for time, moment in times]
    return [(tick, text) for tick, text in ticks if sheet.holds(tick).any()]


def _write_time(sheet: RegionalMap, outline: Array, tick: Array, text: str) -> None:
    """Write a time at one end of its tick, outside the band, if there is room."""
    # Under a low Sun a tick lies almost along the band, so a time may have to turn well aside.
    for turns_deg, (tip, inner) in product(TIME_TURNS_DEG, (tick[:2], tick[:-3:-1])):
        sides_deg = [float(np.angle(tip - inner, deg=True)) + turn for turn in turns_deg]
        if not encloses(outline, tip) and sheet.label(tip, text, sides_deg, "C0"):
            return


def _round_times(
    line: Table, step_min: int, formatter: Formatter
) -> Iterator[tuple[np.datetime64, datetime]]:
    """Yield each instant along a line at which the clock shows a multiple of some minutes."""
    first, last = line["time"][[0, -1]].astype("datetime64[s]")
    # Local mean time is no whole number of minutes from UT.
    start = first + np.timedelta64(60 - formatter.local(first).second, "s")
    for time in np.arange(start, last, np.timedelta64(1, "m")):
        moment = formatter.local(time)
        if moment.minute % step_min == 0:
            yield time, moment


def _tick(sheet: RegionalMap, band: Band, spine: Table, time: np.datetime64) -> Array:
    """Return the points, from north to south, of the places whose eclipse is greatest at a time."""
    across = (*band.limits[:1], band.central, *band.limits[1:])
    places = [_place_at(line, time) for line in across if len(line)]
    points = sheet.project(np.column_stack([each for each in places if np.isfinite(each).all()]))
    reach_km = TICK_PT * sheet.km_per_pt
    step = points[0] - points[-1]
    if abs(step) < reach_km:
        # The band is too thin to give a direction, so go square to its course.
        course = sheet.project(places_of(spine))
        row = np.searchsorted(spine["time"], time).clip(1, len(spine) - 1)
        step = 1j * (course[row] - course[row - 1])
    beyond = reach_km * step / abs(step)
    return np.array([points[0] + beyond, *points, points[-1] - beyond])


def _place_at(line: Table, time: np.datetime64) -> Array:
    """Return where a line stands at an instant, or NaN if it is off the Earth."""
    after_s = (line["time"] - time) / np.timedelta64(1, "s")
    axes = [np.interp(0, after_s, axis, left=np.nan, right=np.nan) for axis in places_of(line)]
    return unit(np.array(axes))
