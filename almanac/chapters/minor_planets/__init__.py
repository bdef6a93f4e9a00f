"""Pluto, Ceres, Pallas, Juno and Vesta: when each is best seen, and where to find it."""

from almanac.chapters.common.finder import tables as finder_tables
from almanac.chapters.definition import ChapterDefinition, TableEntry
from almanac.chapters.minor_planets import daily, events
from almanac.i18n import N_
from almanac.sky.bodies import MINOR_PLANETS

CHAPTER = ChapterDefinition(
    "minor-planets",
    N_("The Minor Planets"),
    N_(
        "Ceres, Pallas, Juno and Vesta, the first four asteroids to be found, look like stars in"
        " binoculars or a small telescope, and betray themselves by moving from night to night."
        " Pluto needs a large telescope or a camera."
    ),
    (
        TableEntry(events.EVENTS, events.tables),
        *finder_tables.entries(
            "minor-planet",
            MINOR_PLANETS,
            "Finder charts for Ceres, Pallas, Juno, Vesta and Pluto",
            listing=daily.DAILY_PLACES.name,
        ),
        TableEntry(
            daily.DAILY_PLACES,
            daily.tables,
            "The places and magnitudes of Ceres, Pallas, Juno, Vesta and Pluto for every day",
        ),
    ),
    by_default=False,
    needs_modern_for="Pluto and the asteroids",
)
