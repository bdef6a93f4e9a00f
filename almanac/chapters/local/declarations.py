"""The columns and views of the tables of risings, transits, settings and twilights."""

from dataclasses import replace
from itertools import chain

from almanac.chapters.common import columns as c
from almanac.chapters.common.day_lines import LEGEND, SIGNS
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_
from almanac.sky.bodies import PLANETS

KINDS = {
    "astronomical-dawn": N_("Astronomical dawn"),
    "nautical-dawn": N_("Nautical dawn"),
    "civil-dawn": N_("Civil dawn"),
    "rise": N_("Rise"),
    "transit": N_("Transit"),
    "set": N_("Set"),
    "civil-dusk": N_("Civil dusk"),
    "nautical-dusk": N_("Nautical dusk"),
    "astronomical-dusk": N_("Astronomical dusk"),
}
EVENTS = Table(
    "rise-set",
    N_("Every rising, transit, setting and twilight"),
    ("body", "kind", "jd_tt"),
    (
        c.BODY,
        Column("kind", N_("Event"), "", f.TEXT, N_("What happens."), labels=KINDS),
        c.JD_TT,
        c.TIME,
    ),
)


def _time(name: str, heading: str, definition: str) -> Column:
    return Column(name, heading, "", f.TIME_OF_DAY, definition, labels=SIGNS)


_ON_HORIZON = N_(
    "When the upper limb of the Sun or Moon, or a planet’s centre, is seen on the site’s horizon."
    " At sea level it is then 34′ below the true horizon, and the Sun’s centre is 50′ below."
)
PASSAGES = (
    _time("rise", KINDS["rise"], _ON_HORIZON),
    _time("transit", KINDS["transit"], N_("Upper passage of the site’s meridian, seen or not.")),
    _time("set", KINDS["set"], _ON_HORIZON),
)
_TWILIGHT = N_(
    "When the Sun’s centre is below the horizon by 6° for civil twilight, 12° for nautical and 18°"
    " for astronomical."
)
TWILIGHTS = (
    _time("civil", N_("Civil"), _TWILIGHT),
    _time("nautical", N_("Naut."), _TWILIGHT),
    _time("astronomical", N_("Astr."), _TWILIGHT),
)
LINE = Column(
    "line",
    N_("Line"),
    "",
    f.INTEGER,
    N_("A date takes a second line if an event comes twice."),
)
CLOCK = Column(
    "clock",
    N_("Clock"),
    "",
    f.TEXT,
    N_("The time that the clocks keep. Two names mean that they change between the line’s times."),
)
DAY_LENGTH = Column(
    "day_length_h",
    N_("Length of day"),
    "h",
    f.parts("h m"),
    N_("How long the Sun is up in the 24 hours about its transit."),
)
DAY_CHANGE = Column(
    "day_length_change_s",
    N_("Day’s gain"),
    "s",
    f.parts("m s", signed=True, scale=1 / 60),
    N_("The length of the day less that of the day before."),
)
NOON_ALTITUDE = c.ALTITUDE.but(
    name="sun_noon_altitude_deg",
    heading=N_("Noon alt."),
    definition=N_(
        "Of the Sun’s centre at its transit, above the true horizon, without refraction."
    ),
)
AZIMUTH_GROUPS = {"sun": N_("Sun’s azimuth"), "moon": N_("Moon’s azimuth")}
_AZIMUTHS_NOTE = N_(
    "Azimuths run from the north through the east: 90° is due east, and 270° due west. A blank"
    " means no such event on this date. The Sun’s noon altitude is without refraction. The gain is"
    " in the length of the day, since the day before."
)


def _passage_columns(*bodies: str) -> tuple[Column, ...]:
    """Return the columns of rising, transit and setting for each body."""
    return tuple(c.stem(column, body, c.BODIES[body]) for body in bodies for column in PASSAGES)


def _declared(name: str, title: str, views: dict[str, tuple[Column, ...]]) -> Table:
    """Return a table of days' lines, with a view of each title's columns."""
    columns = (c.DATE, LINE, c.WEEKDAY.but(heading=""), CLOCK, *chain(*views.values()))
    declared_views = tuple(
        View(view_title, c.ON_HORIZON, f"date weekday {c.names(shown)}", (LEGEND,))
        for view_title, shown in views.items()
    )
    return Table(name, title, ("date", "line"), columns, declared_views)


def _azimuth_columns(body: str) -> tuple[Column, ...]:
    """Return the columns of a body's azimuths at rising and at setting."""
    return tuple(
        c.AZIMUTH.but(
            name=f"{body}_{kind}_azimuth_deg",
            heading=KINDS[kind],
            definition=N_("Where it rises or sets, from the north through the east."),
            group=AZIMUTH_GROUPS[body],
        )
        for kind in ("rise", "set")
    )


def _with_directions(table: Table, columns: tuple[Column, ...]) -> Table:
    """Return the table with more columns, which a view of their own prints."""
    view = View(
        N_("Azimuths, noon altitude and change in the day’s length"),
        c.ON_HORIZON,
        f"date {c.names(columns)}",
        (_AZIMUTHS_NOTE,),
        across=2,
    )
    return replace(table, columns=table.columns + columns, views=(*table.views, view))


_SUN_DIRECTIONS = (*_azimuth_columns("sun"), NOON_ALTITUDE, DAY_CHANGE)
_SUN_COLUMNS = (
    *(c.stem(column, "dawn", N_("Twilight begins")) for column in reversed(TWILIGHTS)),
    *_passage_columns("sun"),
    *(c.stem(column, "dusk", N_("Twilight ends")) for column in TWILIGHTS),
    DAY_LENGTH,
)
_WITH_MOON, _WITHOUT_MOON = N_("Sun, Moon and twilight"), N_("Sun and twilight")
DAYS = _with_directions(
    _declared("local-days", _WITH_MOON, {_WITH_MOON: _SUN_COLUMNS + _passage_columns("moon")}),
    _SUN_DIRECTIONS + _azimuth_columns("moon"),
)
MOONLESS_DAYS = _with_directions(
    _declared(DAYS.name, _WITHOUT_MOON, {_WITHOUT_MOON: _SUN_COLUMNS}), _SUN_DIRECTIONS
)
WEEKS = _declared(
    "local-planets",
    N_("Rising and setting of the planets"),
    {
        N_("Rising and setting: Mercury to Jupiter"): _passage_columns(*PLANETS[:4]),
        N_("Rising and setting: Saturn to Neptune"): _passage_columns(*PLANETS[4:]),
    },
)
