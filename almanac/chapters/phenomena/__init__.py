"""Phenomena: the diary, aspects and conjunctions."""

from almanac.chapters.definition import ChapterDefinition, TableEntry
from almanac.chapters.phenomena import diary, diary_files, events
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "phenomena",
    N_("Phenomena"),
    N_(
        "What happens in the sky, month by month; then the planets’ aspects to the Sun, the "
        "turning points of the Moon’s orbit and of theirs, and their meetings with each other and "
        "with the bright stars."
    ),
    (
        TableEntry(diary.DIARY, events.tables, "The year’s events in the sky, in order of time"),
        TableEntry(
            events.PHENOMENA,
            events.tables,
            "Oppositions, elongations and other aspects; apsides, nodes and ring-plane crossings",
        ),
        TableEntry(
            events.CONJUNCTIONS,
            events.tables,
            "Conjunctions of the Moon, the planets and bright stars",
        ),
        TableEntry(
            events.APPROACHES,
            events.tables,
            "When the Moon, the planets and bright stars are closest together",
        ),
    ),
    variables=diary_files.variables,
    files=diary_files.icalendar_files,
)
