"""The columns and views of the tables of Jupiter's satellites."""

from almanac.chapters.common import columns as c
from almanac.chapters.satellites.names import SATELLITES
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_

PHENOMENA = {
    "transit": N_("In transit"),
    "shadow": N_("Shadow"),
    "occultation": N_("Occulted"),
    "eclipse": N_("In eclipse"),
}
KINDS = {
    "transit-begins": N_("Transit begins"),
    "transit-ends": N_("Transit ends"),
    "shadow-begins": N_("Shadow transit begins"),
    "shadow-ends": N_("Shadow transit ends"),
    "occultation-begins": N_("Occultation begins"),
    "occultation-ends": N_("Occultation ends"),
    "eclipse-begins": N_("Eclipse begins"),
    "eclipse-ends": N_("Eclipse ends"),
}
SEEN = {"yes": N_("Seen"), "hidden": N_("Hidden"), "no": N_("Not seen")}
# What stands in place of a time that is not seen.
UNSEEN_BEGINNING = {"no": N_("earlier"), "hidden": N_("hidden")}
UNSEEN_END = UNSEEN_BEGINNING | {"no": N_("later")}

SATELLITE = Column("body", N_("Satellite"), "", f.TEXT, c.BODY.definition, labels=SATELLITES)
EVENTS = Table(
    "jupiter-moon-events",
    N_("Every phenomenon of Jupiter’s satellites"),
    ("body", "kind", "jd_tt"),
    (
        SATELLITE,
        Column("kind", N_("Event"), "", f.TEXT, N_("What happens."), labels=KINDS),
        c.JD_TT,
        c.TIME,
        Column(
            "seen",
            N_("From the site"),
            "",
            f.TEXT,
            N_(
                "Whether it can be seen from the site. It is hidden if it happens behind Jupiter"
                " or in its shadow, wherever the observer is."
            ),
            labels=SEEN,
        ),
    ),
)

_CONTACT = N_("When the centre of the satellite or its shadow is on the edge, by the clock.")
VISIBLE_VIEW = View(
    N_("Transits, shadows, occultations and eclipses"),
    N_("Seen from {site} · Times in {zone}"),
    "date body phenomenon begins ends",
    (
        N_("Each night’s lines stand together. The date is that of a line’s first time."),
        N_(
            "Earlier, later: already in progress when Jupiter comes into view, or still so when it"
            " is lost. Hidden: it happens behind Jupiter or in its shadow."
        ),
    ),
    across=2,
    breaks=("first",),
)
REPEATED_HOUR = N_("A dagger (†) marks a time in the repeated hour, after the clocks go back.")
VISIBLE = Table(
    "jupiter-moon-nights",
    N_("The phenomena of Jupiter’s satellites that can be seen from the site"),
    ("body", "phenomenon", "jd_tt"),
    (
        c.DATE.but(definition=N_("The date, by the clock, of the line’s first time.")),
        SATELLITE,
        Column("phenomenon", N_("Event"), "", f.TEXT, N_("What happens."), labels=PHENOMENA),
        Column("begins", N_("Begins"), "", f.TIME_OF_DAY, _CONTACT, labels=UNSEEN_BEGINNING),
        Column("ends", N_("Ends"), "", f.TIME_OF_DAY, _CONTACT, labels=UNSEEN_END),
        c.JD_TT.but(
            definition=N_(
                "The line’s first time, or else when it is first in view, as a Julian date in TT."
            )
        ),
        Column("order", N_("Order"), "", f.TEXT, N_("Whether it is the first of its night.")),
    ),
    (VISIBLE_VIEW,),
)

_OFFSET = N_(
    "From Jupiter’s centre as seen from the Earth, along or across its equator, in its equatorial"
    " radii."
)
PLACES = Table(
    "jupiter-moons",
    N_("The places of Jupiter’s satellites, every four hours"),
    ("time",),
    (
        c.TIME,
        c.JD_TT,
        *(
            Column(f"{name}_{side}", heading, "", f.decimal(2, signed=True), _OFFSET, title)
            for name, title in SATELLITES.items()
            for side, heading in (("west", N_("West")), ("north", N_("North")))
        ),
        c.ELONGATION,
    ),
)

HOURS = Table(
    "jupiter-hours",
    N_("When Jupiter can be observed from the site"),
    ("jd_tt",),
    (
        c.JD_TT,
        c.TIME.but(heading=N_("Begins")),
        Column(
            "duration_h",
            N_("Duration"),
            "h",
            f.parts("h m"),
            N_("How long Jupiter then stays high enough, in a sky that is dark enough."),
        ),
    ),
)
