"""The table of the months' events. Its labels are the sentences that the pages print."""

from almanac.chapters.common import columns as c
from almanac.chapters.common.compass import DIRECTIONS
from almanac.chapters.phenomena.diary import STARS
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_
from almanac.sky.bodies import BODIES
from almanac.sky.showers import SHOWERS

SENTENCES = {
    "total-sun": N_("Total eclipse of the Sun at {at}."),
    "annular-sun": N_("Annular eclipse of the Sun at {at}."),
    "partial-sun": N_(
        "Partial eclipse of the Sun, with {hidden_fraction} of its area hidden at {at}."
    ),
    "transit": N_("{body} crosses the Sun’s disc, and is farthest in at {at}."),
    "total-moon": N_("Total eclipse of the Moon, deepest at {at}."),
    "partial-moon": N_(
        "Partial eclipse of the Moon, with {hidden_fraction} of its width in shadow at {at}."
    ),
    "penumbral-moon": N_("Penumbral eclipse of the Moon, deepest at {at}."),
    "occultation": N_(
        "The Moon hides {other} (magnitude {magnitude}) from {from_at} to {until_at}."
    ),
    "disappearance": N_("The Moon hides {other} (magnitude {magnitude}) at {at}."),
    "reappearance": N_("The Moon uncovers {other} (magnitude {magnitude}) at {at}."),
    "near-graze": N_(
        "{other} (magnitude {magnitude}) skims the Moon’s edge, and may be hidden from about"
        " {from_at} to {until_at}."
    ),
    "near-graze-contact": N_(
        "{other} (magnitude {magnitude}) skims the Moon’s edge at about {at}, and may be hidden"
        " briefly."
    ),
    "pleiades-uncovered": N_(
        "The Moon crosses the Pleiades, uncovering stars from {from_at} to {until_at}."
    ),
    "pleiades-hidden": N_(
        "The Moon crosses the Pleiades, hiding stars from {from_at} to {until_at}."
    ),
    "shower": N_("The {other} give up to {rate_per_h} meteors an hour, at about {at}."),
    "weak-shower": N_("The {other} give a meteor or two an hour, at about {at}."),
    "opposition": N_("{body} is at opposition, at magnitude {magnitude}, and best placed at {at}."),
    "perihelion": N_(
        "{body} is nearest to the Sun, perhaps at magnitude {magnitude}, and best placed at {at}."
    ),
    "nearest": N_(
        "{body} is nearest to the Earth, perhaps at magnitude {magnitude}, and best placed at {at}."
    ),
    "elongation-east": N_("{body} is farthest from the Sun in the evening sky, and best at {at}."),
    "elongation-west": N_("{body} is farthest from the Sun in the morning sky, and best at {at}."),
    "greatest-brilliancy": N_(
        "{body} is at its most brilliant, at magnitude {magnitude}, and best placed at {at}."
    ),
    "planet-near": N_("At {at} {body} is {separation_deg} from {other}."),
    "planet-near-pleiades": N_("At {at} {body} is {separation_deg} from the Pleiades."),
    "moon-near": N_("At {at} the Moon is {separation_deg} from {other}."),
    "moon-near-pleiades": N_("At {at} the Moon is {separation_deg} from the Pleiades."),
    "young-moon": N_("At {at} the young Moon is a thin crescent, {moon_fraction} lit."),
}
LOOKS = {
    "horizon": N_("Look to the horizon in the {direction}."),
    "up": N_("Look {altitude_deg} up in the {direction}."),
    "overhead": N_("Look nearly overhead."),
    "radiant": N_("The radiant is then {altitude_deg} up."),
}
REMARKS = {
    "filter": N_("It is seen from {from_at} to {until_at}. Never look without a solar filter."),
    "filter-twice": N_(
        "It is seen from {from_at} to {until_at}, except while the Sun is down. Never look without"
        " a solar filter."
    ),
    "pleiad": N_("It is one of the Pleiades. Use a telescope."),
    "shadow": N_("The Moon is seen in the Earth’s shadow from {from_at} to {until_at}."),
    "shading": N_("Expect only a faint shading."),
    "unnoticed": N_("It is too slight to notice."),
    "daylight": N_("It is daytime: use a telescope, and keep it off the Sun."),
    "no-moon": N_("There is little or no moonlight."),
    "before-moonrise": N_("The Moon is {moon_fraction} lit, so watch before it rises."),
    "after-moonset": N_("The Moon is {moon_fraction} lit, so watch after it sets."),
    "moonlit": N_("The Moon, {moon_fraction} lit, will hide the faint ones."),
    "binoculars": N_("Use binoculars."),
    "telescope": N_("Use a telescope."),
}


def _time_of_day(name: str, heading: str, definition: str) -> Column:
    return Column(name, heading, "", f.TIME_OF_DAY, definition)


_SPAN = N_("The clock’s times between which an eclipse is seen, or a star or planet is hidden.")
_SEEN_BETWEEN = N_("The times between which the event can be watched from the site.")
_PERCENT = f.decimal(0, "%", scale=100)
_TITLE = N_("What to see each month")
EVENTS = Table(
    "month-events",
    _TITLE,
    ("event", "body", "other", "jd_tt"),
    (
        c.MONTH,
        Column("rank", N_("Rank"), "", f.INTEGER, N_("Its place in its month, the best first.")),
        c.DATE,
        Column("event", N_("Event"), "", f.TEXT, N_("What happens."), labels=SENTENCES),
        Column("look", N_("Where"), "", f.TEXT, N_("Where to look."), labels=LOOKS),
        Column("remark", N_("Remark"), "", f.TEXT, N_("What else to know."), labels=REMARKS),
        c.BODY.but(labels={name: body.title for name, body in BODIES.items()}),
        Column(
            "other",
            N_("Other"),
            "",
            f.TEXT,
            N_("The planet or star that is passed or hidden, or the meteor shower."),
            labels=c.BODIES | STARS | {shower.title: shower.title for shower in SHOWERS},
        ),
        c.JD_TT.but(definition=N_("When to look, as a Julian date in TT.")),
        c.TIME,
        _time_of_day("at", N_("At"), N_("When to look, by the clock.")),
        _time_of_day("from_at", N_("From"), _SPAN),
        _time_of_day("until_at", N_("Until"), _SPAN),
        c.ALTITUDE.but(format=f.decimal(0, "°")),
        c.AZIMUTH,
        Column(
            "direction",
            N_("Direction"),
            "",
            f.TEXT,
            N_("The nearest of the eight points of the compass."),
            labels=DIRECTIONS,
        ),
        c.ALTITUDE.but(
            name="sun_altitude_deg",
            heading=N_("Sun’s altitude"),
            definition=N_("Of the Sun’s centre at that time, without refraction."),
        ),
        Column(
            "separation_deg",
            N_("Separation"),
            "deg",
            f.decimal(1, "°"),
            N_("Between the centres of the two, as seen from the site at that time."),
        ),
        Column(
            "magnitude",
            N_("Magnitude"),
            "",
            f.decimal(1, signed=True),
            N_("The visual magnitude of the planet or star, or of the fainter of two."),
        ),
        Column(
            "hidden_fraction",
            N_("Hidden"),
            "",
            _PERCENT,
            N_(
                "The share of the Sun’s area, or of the Moon’s diameter, that is eclipsed. A"
                " partial eclipse is kept between 1% and 99%."
            ),
        ),
        Column(
            "rate_per_h",
            N_("Rate"),
            "",
            f.decimal(0),
            N_("The shower’s zenithal hourly rate, times the sine of the radiant’s altitude."),
        ),
        Column(
            "moon_fraction",
            N_("Moon lit"),
            "",
            _PERCENT,
            N_("The share of the Moon’s disc that is then in sunlight."),
        ),
        c.TIME.but(name="start_time", heading=N_("Seen from"), definition=_SEEN_BETWEEN),
        c.TIME.but(name="end_time", heading=N_("Seen until"), definition=_SEEN_BETWEEN),
    ),
    (
        View(_TITLE, c.AT_SITE, "date event look remark", own_layout=True),
        View(_TITLE, c.AT_SITE, "date event look remark", period="month"),
    ),
)
