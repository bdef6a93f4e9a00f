"""The stars: day numbers, mean places and apparent places."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.stars import (
    constants,
    day_numbers,
    logarithms,
    orbits,
    places,
    variations,
)
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "stars",
    N_("The Stars"),
    N_(
        "Precession, nutation and aberration move every star from its mean place. The day "
        "numbers give that motion for any star and day; for the brightest, the apparent places "
        "follow ready reduced."
    ),
    (
        FigureEntry(
            "day-numbers-curves",
            ("day-numbers",),
            deferred("stars.figures:day_numbers"),
            description="The day numbers through the year",
        ),
        FigureEntry(
            "nutation-and-aberration",
            ("day-numbers", "stars", "sidereal-time"),
            deferred("stars.figures:nutation_and_aberration"),
            description="The ellipses of nutation and aberration",
        ),
        TableEntry(day_numbers.BESSEL, day_numbers.tables),
        TableEntry(day_numbers.SECOND_ORDER, day_numbers.tables),
        TableEntry(day_numbers.BRITISH, day_numbers.tables),
        TableEntry(logarithms.LOGARITHMS, logarithms.tables),
        TableEntry(places.STARS, places.tables),
        TableEntry(constants.BRITISH, constants.tables),
        TableEntry(constants.AIRY, constants.tables),
        TableEntry(variations.VARIATIONS, variations.tables),
        TableEntry(
            orbits.ORBITS,
            orbits.tables,
            description="What the orbits of double stars add to a reduction",
        ),
        TableEntry(places.STAR_PLACES, places.tables),
    ),
)
