"""What to watch from the edition's site: occultations, meteors, and where to find the planets."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.observing import finders, meteors, twilight
from almanac.chapters.observing.occultations import events as occultations
from almanac.chapters.observing.occultations.table import OCCULTATIONS
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "observing",
    N_("Observing"),
    N_("What to watch for from {site}, when to look, and where."),
    (
        FigureEntry(
            "best-occultations",
            ("occultations",),
            deferred("observing.occultations.figure:best"),
            description="The Moon’s disc at the best occultations, with the track behind it",
        ),
        TableEntry(
            OCCULTATIONS,
            occultations.tables,
            "When the Moon hides planets and stars to magnitude 6.5 from the site",
        ),
        TableEntry(
            meteors.METEOR_SHOWERS,
            meteors.tables,
            "The meteor showers’ peaks and rates, and the best night for each at the site",
        ),
        TableEntry(twilight.TWILIGHT_PLANETS, twilight.tables),
        FigureEntry(
            "twilight-charts",
            ("twilight-planets",),
            deferred("observing.twilight_figures:charts"),
            description="Mercury and Venus above the site’s horizon at dusk and at dawn",
        ),
        *finders.ENTRIES,
    ),
    by_default=False,
    needs_moon=True,
)
