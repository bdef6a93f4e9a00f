"""Jupiter's four large satellites: where they stand each night, and their phenomena."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.satellites import declarations, phenomena
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "satellites",
    N_("Jupiter’s Satellites"),
    N_(
        "Binoculars show Io, Europa, Ganymede and Callisto changing places from night to night. A"
        " small telescope shows them cross Jupiter, cast their shadows on it, and vanish behind it"
        " or in its shadow."
    ),
    (
        TableEntry(declarations.EVENTS, phenomena.tables),
        TableEntry(declarations.VISIBLE, phenomena.tables),
        TableEntry(declarations.PLACES, phenomena.tables),
        TableEntry(declarations.HOURS, phenomena.tables),
        FigureEntry(
            "jupiter-moon-tracks",
            ("jupiter-moons", "jupiter-moon-events", "jupiter-hours"),
            deferred("satellites.figures:tracks"),
            description="The wavy diagram of Jupiter’s satellites, three months to a figure",
        ),
    ),
    by_default=False,
    needs_modern_for="a theory of Jupiter’s satellites",
)
