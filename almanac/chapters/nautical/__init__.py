"""The nautical almanac: daily pages in UT1, and the standing tables that go with them."""

from almanac.chapters.common import star_charts
from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.nautical import (
    corrections,
    daily,
    daily_pages,
    increments,
    polaris,
    polaris_pages,
    risings,
)
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "nautical",
    N_("Nautical Tables"),
    N_(
        "Hour angles and declinations for every hour of UT1, three days at a time, with the"
        " tables that reduce a sight. This is not an official publication, and does not replace"
        " one where the law requires it: never rely on it alone for the safety of a ship."
    ),
    (
        TableEntry(corrections.DIP, corrections.tables),
        TableEntry(corrections.SUN, corrections.tables),
        TableEntry(corrections.MOON, corrections.tables),
        FigureEntry(
            "daily-pages",
            daily_pages.SOURCES,
            daily_pages.spreads,
            is_pages=True,
            description="The navigator’s daily pages, three days to an opening (for contents only)",
        ),
        TableEntry(daily.HOURLY, daily.tables),
        TableEntry(daily.PLANET_DAYS, daily.tables),
        TableEntry(daily.STARS, daily.tables),
        TableEntry(daily.SUN_AND_MOON, daily.tables),
        TableEntry(risings.RISINGS, risings.tables),
        TableEntry(star_charts.CHART_STARS, star_charts.tables),
        TableEntry(star_charts.CHART_LINES, star_charts.tables),
        FigureEntry(
            "star-charts",
            ("chart-stars", "chart-lines", "nautical-stars"),
            deferred("nautical.figures:charts"),
            description="Charts of the navigational stars, about the poles and the equator",
        ),
        FigureEntry(
            "polaris-pages",
            (polaris.COLUMNS.name,),
            polaris_pages.pages,
            is_pages=True,
            description="Latitude and azimuth by Polaris, in columns of 10° (for contents only)",
        ),
        TableEntry(polaris.COLUMNS, polaris.tables),
        TableEntry(polaris.FIRST, polaris.tables, is_on_pages=True),
        TableEntry(polaris.OTHERS, polaris.tables, is_on_pages=True),
        TableEntry(increments.DEGREES, increments.tables),
        TableEntry(increments.MINUTES, increments.tables),
        TableEntry(increments.INCREMENTS, increments.tables),
    ),
    variables=lambda edition, formatter: {"paged_tables": [increments.INCREMENTS.name]},
    by_default=False,
    needs_moon=True,
    small_type=True,
    # The tables must not go to sea without their directions.
    brings=("explanation",),
    book_title=N_("Nautical Almanac"),
)
