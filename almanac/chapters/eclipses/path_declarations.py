"""The tables of the paths of total and annular eclipses, which `paths` fills."""

from almanac.chapters.common import columns as c
from almanac.chapters.eclipses.declarations import NAME, NUMBER, WIDTH
from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_

LINES = {
    "north-limit": N_("Northern limit"),
    "central": N_("Central line"),
    "south-limit": N_("Southern limit"),
}
# What the columns of each line begin with, where the lines stand side by side.
STEMS = {"north-limit": "north", "central": "central", "south-limit": "south"}

_PLACE = N_(
    "Of the place at sea level whose eclipse is then greatest. North and east are positive."
)
PLACE = tuple(
    Column(name, heading, "deg", f.parts("° ′", 1, signed=True), _PLACE)
    for name, heading in (("latitude_deg", N_("Latitude")), ("longitude_deg", N_("Longitude")))
)
KIND = Column(
    "kind",
    N_("Seen as"),
    "",
    f.TEXT,
    N_("Total or annular. It changes along the path of a hybrid eclipse."),
    labels={"total": N_("total"), "annular": N_("annular")},
)
DURATION = Column(
    "duration_s",
    N_("Duration"),
    "s",
    f.parts("m s", scale=1 / 60),
    N_("Of totality or annularity, on the central line."),
)
WIDTH_THERE = WIDTH.but(
    heading=N_("Width"),
    definition=N_("Of the path, square to the central line. A path with one limit has none."),
)

PATHS = Table(
    "eclipse-paths",
    N_("Central lines and limits of the solar eclipses"),
    ("line", "jd_tt"),
    (
        NUMBER,
        NAME,
        Column(
            "line",
            N_("Line"),
            "",
            f.TEXT,
            N_("The northern limit is that on the left of the moving shadow."),
            labels=LINES,
        ),
        c.JD_TT,
        c.TIME.but(format=f.SECOND),
        *PLACE,
        KIND,
        c.ALTITUDE.but(definition=N_("Of the Sun at that place, without refraction.")),
        c.AZIMUTH,
        DURATION,
        WIDTH_THERE,
    ),
)

ENDS = Table(
    "eclipse-path-ends",
    N_("Ends of the paths of the solar eclipses"),
    ("end", "offset", "jd_tt"),
    (
        NUMBER,
        Column(
            "end",
            N_("End of the path"),
            "",
            f.TEXT,
            N_("The path begins and ends where the eclipse is greatest on the horizon."),
            labels={"first": N_("First end"), "last": N_("Last end")},
        ),
        Column(
            "offset",
            N_("Across the path"),
            "",
            f.decimal(1, signed=True),
            N_("From −1 at the southern limit, through 0 on the central line, to +1."),
        ),
        c.JD_TT,
        c.TIME.but(format=f.SECOND),
        *PLACE,
    ),
)

_PLACES = tuple(c.stem(each, STEMS[line], LINES[line]) for line in LINES for each in PLACE)
_ON_LINE = N_("Of the Sun on the central line or, if the path has only one limit, on that.")
TRACKS = Table(
    "eclipse-tracks",
    N_("Paths of the solar eclipses"),
    ("jd_tt",),
    (
        NUMBER,
        NAME,
        c.JD_TT,
        c.TIME,
        Column(
            "stage",
            N_("Stage"),
            "",
            f.TEXT,
            N_("An end of the path, the row nearest to the greatest eclipse, or any other."),
            labels={
                "first": N_("First end"),
                "between": "",
                "greatest": N_("Greatest phase"),
                "last": N_("Last end"),
            },
        ),
        *_PLACES,
        KIND,
        DURATION,
        WIDTH_THERE,
        Column("altitude_deg", N_("Sun’s altitude"), "deg", f.decimal(0, "°"), _ON_LINE),
        c.AZIMUTH,
    ),
    (
        View(
            N_("{name}, {time_date}: along the path"),
            N_("Times in {zone} · At sea level · North and east are positive"),
            f"time {c.names(_PLACES)} duration_s path_width_km altitude_deg",
            (
                N_(
                    "The first and last rows are the ends of the path, with the Sun on the horizon."
                ),
                EYE_WARNING,
            ),
            by="eclipse",
            title_row="greatest",
        ),
    ),
)
