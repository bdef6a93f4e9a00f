"""The Sun: its seasons, the equation of time and its daily place."""

from almanac.chapters.definition import ChapterDefinition, FigureEntry, TableEntry, deferred
from almanac.chapters.sun import daily, disc, equation_of_time, seasons, sidereal_time
from almanac.i18n import N_

CHAPTER = ChapterDefinition(
    "sun",
    N_("The Sun"),
    N_(
        "The seasons and the solar longitudes, the equation of time, the Sun’s place for every "
        "day, and the sidereal time by which the other tables are turned into hour angles."
    ),
    (
        TableEntry(
            seasons.SEASONS,
            seasons.tables,
            "The equinoxes and solstices, and the lengths of the seasons",
        ),
        TableEntry(
            seasons.SOLAR_LONGITUDES, seasons.tables, "When the Sun reaches each 15° of longitude"
        ),
        TableEntry(seasons.MEAN_ELEMENTS, seasons.tables),
        TableEntry(equation_of_time.EVENTS, equation_of_time.tables),
        FigureEntry(
            "equation-of-time-curve",
            ("sun", "equation-of-time-events"),
            deferred("sun.figures:equation_of_time"),
            description="The equation of time and its two parts through the year",
        ),
        FigureEntry(
            "analemma",
            ("sun",),
            deferred("sun.figures:analemma"),
            description="The Sun’s declination against the equation of time",
        ),
        TableEntry(equation_of_time.GRID, equation_of_time.tables),
        TableEntry(
            daily.SUN, daily.tables, "The Sun’s place, distance and equation of time for every day"
        ),
        TableEntry(disc.PHYSICAL, disc.tables),
        TableEntry(
            disc.ROTATIONS, disc.tables, "When each of the Sun’s Carrington rotations begins"
        ),
        TableEntry(
            sidereal_time.SIDEREAL_TIME,
            sidereal_time.tables,
            "Sidereal time, nutation, obliquity and ΔT for every day",
        ),
    ),
    variables=lambda edition, formatter: {"twin_tables": equation_of_time.OPPOSITE_GRIDS},
)
