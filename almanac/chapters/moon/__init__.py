"""The Moon: its phases, its daily place and its libration."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.moon import daily, physical
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "moon",
    N_("The Moon"),
    N_(
        "Its phases, as a table and as they will look; its place and size for every day; and how "
        "it is turned and lit."
    ),
    (
        FigureEntry(
            "moon-calendar",
            ("moon", "moon-phases"),
            deferred("moon.figures:calendar"),
            description="The Moon’s phase as it looks on each day of the year",
        ),
        TableEntry(daily.PHASES, daily.tables),
        TableEntry(daily.MOON, daily.tables, "The Moon’s place, size and phase for every day"),
        FigureEntry(
            "libration",
            ("moon-physical",),
            deferred("moon.libration_figure:libration"),
            description="Which limb of the Moon is turned towards us, month by month",
        ),
        TableEntry(
            physical.PHYSICAL,
            physical.tables,
            "The Moon’s libration and axis, and the Sun’s colongitude, for every day",
        ),
    ),
    needs_moon=True,
)
