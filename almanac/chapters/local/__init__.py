"""The sky at the edition's site: risings, settings, twilights and the sundial."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.local import (
    daylight,
    declarations,
    extremes,
    risings,
    transit_factors,
)
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "local",
    N_("The Local Sky"),
    N_(
        "Day, twilight and night at {site}: when each body rises, crosses the meridian and "
        "sets, and how a sundial there differs from the clock."
    ),
    (
        TableEntry(daylight.SITE, risings.tables),
        TableEntry(extremes.EXTREMES, risings.tables),
        FigureEntry(
            "hourglass",
            ("nights", "rise-set", "local-planets"),
            deferred("local.figures:hourglass"),
            description="The nights at the site, with their twilights and the planets",
        ),
        TableEntry(
            daylight.NIGHTS,
            risings.tables,
            "When each night and each kind of twilight starts and ends",
        ),
        TableEntry(
            daylight.SUNDIAL,
            risings.tables,
            "What turns a sundial’s time at the site into the clock’s",
        ),
        TableEntry(
            declarations.DAYS,
            risings.tables,
            "Each day’s risings and settings of the Sun and Moon with azimuths, and twilights",
        ),
        TableEntry(declarations.WEEKS, risings.tables),
        TableEntry(declarations.EVENTS, risings.tables),
        TableEntry(transit_factors.FACTORS, transit_factors.tables),
    ),
)
