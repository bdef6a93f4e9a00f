"""The planets: their stations, loops, places and discs."""

from almanac.chapters.common import star_charts
from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.planets import (
    daily,
    discs,
    heliocentric,
    periods,
    station_methods,
    stations,
)
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "planets",
    N_("The Planets"),
    N_(
        "When each planet stands still among the stars, the loop that it traces between its "
        "stations, and its place through the year."
    ),
    (
        FigureEntry(
            "elongations",
            ("planets",),
            deferred("planets.figures:elongations"),
            description="Each planet’s angle from the Sun through the year",
        ),
        TableEntry(
            stations.STATIONS,
            stations.tables,
            "When and where each planet turns retrograde or direct",
        ),
        TableEntry(
            stations.ARCS,
            stations.tables,
            "The start, end and length of each planet’s retrograde motion",
        ),
        TableEntry(station_methods.METHODS, station_methods.tables),
        TableEntry(station_methods.CIRCLES, station_methods.tables),
        FigureEntry(
            "retrograde-loops",
            ("retrograde-arcs", "retrograde-paths", "chart-stars", "chart-lines"),
            deferred("planets.figures:loops"),
            description="Each planet’s loop among the stars, between its stations",
        ),
        FigureEntry(
            "opposition-loops",
            ("retrograde-arcs", "retrograde-paths", "chart-stars", "chart-lines"),
            deferred("planets.figures:opposition_loops"),
            description="Just the loops of Mars, Jupiter and Saturn, which the eye can follow",
            is_on_pages=True,
        ),
        TableEntry(stations.PATHS, stations.paths),
        TableEntry(star_charts.CHART_STARS, star_charts.tables),
        TableEntry(star_charts.CHART_LINES, star_charts.tables),
        TableEntry(
            daily.DAILY_PLACES,
            daily.tables,
            "Each planet’s place, elongation and magnitude for every day",
        ),
        FigureEntry(
            "discs",
            ("planets-physical",),
            deferred("planets.disc_figures:discs"),
            description="The planets’ sizes and phases in the telescope",
        ),
        TableEntry(discs.PHYSICAL, discs.tables),
        TableEntry(
            heliocentric.HELIOCENTRIC,
            heliocentric.tables,
            "Each planet’s place as seen from the Sun, for every day",
        ),
        TableEntry(periods.PERIODS, periods.tables),
        TableEntry(
            periods.CYCLES,
            periods.tables,
            "The years after which a planet’s aspects return to the same dates",
        ),
    ),
)
