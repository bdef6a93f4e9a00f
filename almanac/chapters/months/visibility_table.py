"""The declaration of the table of the planets' visibility."""

from almanac.chapters.common import columns as c
from almanac.chapters.common.star_charts import CONSTELLATION
from almanac.chapters.planets.daily import MAGNITUDE
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_

_PART_OF_NIGHT = Column(
    "visibility",
    N_("Seen"),
    "",
    f.TEXT,
    N_("The part of the night of the 15th in which the planet can be seen from the site."),
    labels={
        "evening": N_("Evening"),
        "morning": N_("Morning"),
        "evening-on": N_("Evening and past midnight"),
        "late": N_("Late evening and morning"),
        "all-night": N_("All night"),
        "none": N_("Not seen"),
    },
)
_AID = Column(
    "aid",
    N_("Seen with"),
    "",
    f.TEXT,
    N_("What the planet’s magnitude calls for."),
    labels={"eye": N_("Naked eye"), "binoculars": N_("Binoculars"), "telescope": N_("Telescope")},
)
_HINDRANCE = Column(
    "hindrance",
    N_("Hindrance"),
    "",
    f.TEXT,
    N_("Why the planet is not seen."),
    labels={
        "near-sun": N_("too near the Sun"),
        "bright-sky": N_("the sky never gets dark enough"),
        "low": N_("it stays too low, or does not rise"),
        "twilight": N_("too low when the sky is dark enough"),
    },
)
_OTHER_DATES = N_(
    "For Mercury, when it is not seen at mid-month: the longest run of dates in the month on which"
    " it is."
)


def _instant(prefix: str, heading: str, definition: str) -> tuple[Column, Column]:
    return (
        c.JD_TT.but(name=f"{prefix}jd_tt"),
        c.TIME.but(name=f"{prefix}time", heading=heading, definition=definition),
    )


VISIBILITY = Table(
    "planet-visibility",
    N_("Visibility of the planets"),
    ("body", "month"),
    (
        c.PLANET,
        c.MONTH,
        _PART_OF_NIGHT,
        CONSTELLATION,
        c.ELONGATION.but(heading=N_("Elong."), format=f.decimal(0, "°")),
        c.SIDE,
        MAGNITUDE,
        _AID,
        *_instant("start_", N_("Seen from"), N_("When it is first seen, to five minutes.")),
        *_instant("end_", N_("Seen until"), N_("When it is last seen, to five minutes.")),
        *_instant("", N_("Highest"), N_("When it stands highest while seen, to five minutes.")),
        c.ALTITUDE.but(format=f.decimal(0, "°")),
        c.AZIMUTH,
        _HINDRANCE,
        _PART_OF_NIGHT.but(name="other_visibility", definition=_OTHER_DATES),
        c.DATE.but(name="other_start_date", heading=N_("Seen from"), definition=_OTHER_DATES),
        c.DATE.but(name="other_end_date", heading=N_("Seen until"), definition=_OTHER_DATES),
    ),
    (
        View(
            N_("Visibility of the planets"),
            c.ON_HORIZON,
            "body month visibility constellation elongation_deg side magnitude time altitude_deg"
            " azimuth_deg",
            group_by="body",
        ),
    ),
)

_NIGHTS_TITLE = N_("The planets night by night")
PLANET_NIGHTS = Table(
    "planet-nights",
    _NIGHTS_TITLE,
    ("date", "body"),
    (
        c.DATE.but(definition=N_("The date on which the night begins.")),
        *map(VISIBILITY.column, ("body", "magnitude", "start_time", "end_time", "time")),
        *map(VISIBILITY.column, ("altitude_deg", "azimuth_deg")),
    ),
    (
        View(
            _NIGHTS_TITLE,
            c.ON_HORIZON,
            "date body magnitude start_time end_time altitude_deg",
            period="month",
        ),
    ),
)
