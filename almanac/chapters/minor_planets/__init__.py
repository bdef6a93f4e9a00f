"""Pluto, Ceres, Pallas, Juno and Vesta: when each is best seen, and where to find it."""

from almanac.chapters.common.finder import tables as finder_tables
from almanac.chapters.definition import ChapterDefinition, TableEntry
from almanac.chapters.minor_planets import daily, events, orbits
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
        TableEntry(orbits.ORBITS, orbits.tables, "The elements of the bodies of --orbits"),
        *finder_tables.entries(
            "minor-planet",
            MINOR_PLANETS,
            "Finder charts for Ceres, Pallas, Juno, Vesta, Pluto and the bodies of --orbits",
            listing=daily.DAILY_PLACES.name,
            with_orbits=True,
        ),
        TableEntry(
            daily.DAILY_PLACES,
            daily.tables,
            "Daily places and magnitudes of Pluto, four asteroids and the bodies of --orbits",
        ),
    ),
    by_default=False,
    needs_modern_for="Pluto and the asteroids",
)
