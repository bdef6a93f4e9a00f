"""Eclipses and transits."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.eclipses import circumstances, declarations, path_declarations, paths
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "eclipses",
    N_("Eclipses"),
    N_(
        "Every eclipse of the Sun and Moon, and any transit of Mercury or Venus: its course for"
        " the Earth as a whole, and what the edition’s site sees of it."
    ),
    (
        TableEntry(declarations.ECLIPSES, circumstances.tables),
        FigureEntry(
            "eclipse-diagrams",
            ("eclipses", "eclipse-phases", "eclipse-elements"),
            deferred("eclipses.figures:diagrams"),
            description="Each eclipse and transit: where it is seen, and the course of the discs",
        ),
        TableEntry(declarations.PHASES, circumstances.tables),
        TableEntry(declarations.ELEMENTS, circumstances.tables),
        FigureEntry(
            "eclipse-maps",
            ("eclipses", "eclipse-paths", "eclipse-path-ends"),
            deferred("eclipses.path_figures:maps"),
            description="The path of each total or annular eclipse, on a regional map",
        ),
        TableEntry(path_declarations.TRACKS, paths.tables),
        TableEntry(path_declarations.PATHS, paths.tables),
        TableEntry(path_declarations.ENDS, paths.tables),
    ),
    needs_moon=True,
    seen_only=circumstances.seen_only,
)
