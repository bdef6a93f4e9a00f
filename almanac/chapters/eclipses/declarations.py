"""The tables of eclipses, which `circumstances` fills."""

from almanac.chapters.common import columns as c
from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_

NAMES = {
    "total-sun": N_("Total eclipse of the Sun"),
    "annular-sun": N_("Annular eclipse of the Sun"),
    "hybrid-sun": N_("Hybrid eclipse of the Sun"),
    "partial-sun": N_("Partial eclipse of the Sun"),
    "total-moon": N_("Total eclipse of the Moon"),
    "partial-moon": N_("Partial eclipse of the Moon"),
    "penumbral-moon": N_("Penumbral eclipse of the Moon"),
    "transit-mercury": N_("Transit of Mercury"),
    "transit-venus": N_("Transit of Venus"),
}
UNSEEN_NAMES = {
    "unseen-sun": N_("Eclipse of the Sun: not seen"),
    "unseen-moon": N_("Eclipse of the Moon: not seen"),
    "unseen-mercury": N_("Transit of Mercury: not seen"),
    "unseen-venus": N_("Transit of Venus: not seen"),
}
PHASE_NAMES = {
    "penumbral-begins": N_("Moon enters penumbra"),
    "partial-begins": N_("Partial eclipse begins"),
    "umbral-begins": N_("Umbra first touches"),
    "central-begins": N_("Central eclipse begins"),
    "total-begins": N_("Totality begins"),
    "annular-begins": N_("Annularity begins"),
    "exterior-begins": N_("Ingress, exterior contact"),
    "interior-begins": N_("Ingress, interior contact"),
    "greatest": N_("Greatest phase"),
    "interior-ends": N_("Egress, interior contact"),
    "exterior-ends": N_("Egress, exterior contact"),
    "annular-ends": N_("Annularity ends"),
    "total-ends": N_("Totality ends"),
    "central-ends": N_("Central eclipse ends"),
    "umbral-ends": N_("Umbra last touches"),
    "partial-ends": N_("Partial eclipse ends"),
    "penumbral-ends": N_("Moon leaves penumbra"),
    "sunrise": N_("Sunrise"),
    "sunset": N_("Sunset"),
    "moonrise": N_("Moonrise"),
    "moonset": N_("Moonset"),
}

NUMBER = Column(
    "eclipse", N_("Number"), "", f.INTEGER, N_("Counts the year’s eclipses and transits.")
)
NAME = Column("name", N_("Eclipse"), "", f.TEXT, N_("Its body and its kind."), labels=NAMES)
_PLACE = N_(
    "Where on the Earth the Sun is most hidden; or where the Moon, or the planet in transit, is"
    " overhead. North and east are positive."
)
PLACE = tuple(
    Column(name, heading, "deg", f.parts("° ′", signed=True), _PLACE, N_("On the Earth"))
    for name, heading in (("latitude_deg", N_("Latitude")), ("longitude_deg", N_("Longitude")))
)
WIDTH = Column(
    "path_width_km",
    N_("Path width"),
    "km",
    f.decimal(0, "km"),
    N_("Of the path of totality or annularity at the greatest eclipse, if it has both its limits."),
)
_SEEN_AT = N_("When the site first sees it, sees it deepest and last sees it, by the clock.")
_SEEN_TIMES = tuple(
    Column(name, heading, "", f.TIME_OF_DAY, _SEEN_AT, N_("At the site"), {"none": "–"})
    for name, heading in (
        ("local_begins", N_("Begins")),
        ("local_greatest", N_("Greatest")),
        ("local_ends", N_("Ends")),
    )
)
ECLIPSES = Table(
    "eclipses",
    N_("Eclipses and transits"),
    ("body", "jd_tt"),
    (
        NUMBER,
        c.BODY,
        Column(
            "kind",
            N_("Kind"),
            "",
            f.TEXT,
            N_("Total, annular, hybrid, partial, penumbral or transit."),
        ),
        NAME,
        c.JD_TT,
        c.TIME.but(heading=N_("Greatest phase")),
        Column(
            "gamma",
            N_("Gamma"),
            "",
            f.decimal(4, signed=True),
            N_(
                "Least distance of the shadow’s axis from the centre of the Earth, or of the Moon"
                " from that axis, in Earth radii: positive to the north."
            ),
        ),
        Column(
            "magnitude",
            N_("Magnitude"),
            "",
            f.decimal(4),
            N_(
                "The share of the diameter hidden: for the Moon by the umbra, or by the penumbra in"
                " a penumbral eclipse. For a central eclipse or a transit, the ratio of diameters."
            ),
        ),
        Column(
            "duration_s",
            N_("Duration"),
            "s",
            f.parts("m s", scale=1 / 60),
            N_("Of totality or annularity; for the Sun, at the place of greatest eclipse."),
        ),
        *PLACE,
        Column(
            "visibility",
            N_("Seen"),
            "",
            f.TEXT,
            N_("Whether the site sees it, with the body above the horizon."),
            labels={
                "whole": N_("from beginning to end"),
                "part": N_("in part: it rises or sets"),
                "below": N_("no: below the horizon"),
                "outside": N_("no: outside the shadow"),
            },
        ),
        Column(
            "local_magnitude",
            N_("Magnitude"),
            "",
            f.decimal(3),
            N_(
                "The greatest above the site’s horizon. For the Moon it is in the umbra, or in the"
                " penumbra if no more is seen."
            ),
        ),
        Column(
            "local_obscuration",
            N_("Area hidden"),
            "",
            f.decimal(1, "%", scale=100),
            N_("The share of the Sun’s area that is then hidden."),
        ),
        Column(
            "local_kind",
            N_("Seen as"),
            "",
            f.TEXT,
            N_("The deepest phase above the site’s horizon."),
            labels={
                "total": N_("total"),
                "annular": N_("annular"),
                "partial": N_("partial"),
                "penumbral": N_("penumbral"),
                "transit": N_("transit"),
            },
        ),
        Column(
            "saros",
            N_("Saros"),
            "",
            f.decimal(0),
            N_("The series of like eclipses, 18 years and 11 days apart, to which it belongs."),
        ),
        WIDTH,
        Column(
            "penumbral_magnitude",
            N_("Penumbral magnitude"),
            "",
            f.decimal(4),
            N_("How far the Moon comes within the penumbra, in its own diameters."),
        ),
        NAME.but(
            name="local_name",
            definition=N_("Its body, and its kind as the site sees it."),
            labels=NAMES | UNSEEN_NAMES,
        ),
        c.DATE.but(
            name="local_date",
            definition=N_("The date, by the clock, of the site’s greatest phase, or the Earth’s."),
        ),
        *_SEEN_TIMES,
    ),
    (
        View(
            N_("Eclipses and transits"),
            c.IN_ZONE,
            "name time saros gamma magnitude penumbral_magnitude duration_s path_width_km",
            (EYE_WARNING,),
            headings={"time": N_("Greatest on Earth")},
        ),
        View(
            N_("Local visibility of the eclipses"),
            c.ON_HORIZON,
            f"local_name local_date {c.names(_SEEN_TIMES)} local_magnitude local_obscuration",
            (
                N_(
                    "Only what is above the horizon counts, so a time may be that of a rising or"
                    " setting. The date is that of the greatest phase. The magnitude is the share"
                    " of the diameter that is eclipsed."
                ),
                EYE_WARNING,
            ),
        ),
    ),
)


def _radius(name: str, definition: str) -> Column:
    return Column(f"{name}_arcsec", N_("Radius"), "arcsec", f.decimal(1, "″"), definition)


_HERE = N_("In the local sky")
PHASES = Table(
    "eclipse-phases",
    N_("Phases of the eclipses"),
    ("name", "scope", "phase", "jd_tt"),
    (
        NUMBER,
        NAME,
        Column(
            "scope",
            N_("Where"),
            "",
            f.TEXT,
            N_("Only a lunar eclipse has its phases at the same instants everywhere."),
            labels={
                "earth": N_("Worldwide"),
                "centre": N_("Geocentric"),
                "site": N_("Locally"),
                "both": "",
            },
        ),
        Column(
            "phase",
            N_("Phase"),
            "",
            f.TEXT,
            N_("A contact, the greatest phase, or a rising or setting at the site."),
            labels=PHASE_NAMES,
        ),
        c.JD_TT,
        c.TIME.but(format=f.SECOND),
        *PLACE,
        Column(
            "position_angle_deg",
            N_("Position angle"),
            "deg",
            f.circle(0, "°"),
            N_(
                "Bearing of the Moon or planet from the centre of the Sun or of the Earth’s shadow,"
                " from the north through the east."
            ),
        ),
        Column(
            "separation_arcsec",
            N_("Separation"),
            "arcsec",
            f.decimal(1, "″"),
            N_("The angle between those centres."),
        ),
        _radius("fixed_radius", N_("Of the Sun, or of the Earth’s umbra.")),
        _radius("moving_radius", N_("Of the Moon or planet.")),
        _radius("penumbra_radius", N_("Of the Earth’s penumbra.")),
        c.ALTITUDE.but(group=_HERE),
        c.AZIMUTH.but(group=_HERE),
        Column(
            "horizon",
            N_("Horizon"),
            "",
            f.TEXT,
            N_("Whether the body has risen."),
            _HERE,
            {"above": N_("above"), "below": N_("below"), "on": N_("on it")},
        ),
        Column(
            "magnitude",
            N_("Magnitude"),
            "",
            f.decimal(3),
            N_(
                "The magnitude at the site’s greatest phase, rising or setting; for the Moon, in"
                " the umbra."
            ),
        ),
        Column(
            "penumbral_magnitude",
            N_("Penumbral magnitude"),
            "",
            f.decimal(3),
            N_("How far the Moon is then within the penumbra, in its own diameters."),
        ),
        Column(
            "caution",
            N_("Caution"),
            "",
            f.TEXT,
            N_("Whether the eyes need a solar filter."),
            labels={"filter": EYE_WARNING, "none": ""},
        ),
    ),
    (
        View(
            N_("{name}, {time_date}: circumstances"),
            # In this table, `{horizon}` would stand for the column of that name.
            N_("{site} · Times in {zone} · {site_horizon}"),
            "scope phase time latitude_deg longitude_deg position_angle_deg altitude_deg"
            " azimuth_deg horizon",
            ("{caution}",),
            by="eclipse",
            group_by="scope",
            title_row="greatest",
        ),
    ),
)

_AXIS = N_("Where the axis of the shadow cuts the fundamental plane, in Earth radii.")
_DIRECTION = N_("Declination and Greenwich hour angle of the axis.")
_RADII = N_("Radii of the penumbra and umbra on that plane, in Earth radii.")
_CONES = N_("The angles of their cones.")
ELEMENTS = Table(
    "eclipse-elements",
    N_("Besselian elements of the solar eclipses"),
    ("jd_tt",),
    (
        NUMBER,
        c.JD_TT,
        c.TIME.but(format=f.SECOND),
        Column("x", "*x*", "", f.decimal(5, signed=True), _AXIS),
        Column("y", "*y*", "", f.decimal(5, signed=True), _AXIS),
        Column("d_deg", "*d*", "deg", f.decimal(4, "°", signed=True), _DIRECTION),
        Column("mu_deg", "*μ*", "deg", f.circle(4, "°"), _DIRECTION),
        Column("l1", "*l*₁", "", f.decimal(5), _RADII),
        Column("l2", "*l*₂", "", f.decimal(5, signed=True), _RADII),
        Column("tan_f1", "tan *f*₁", "", f.decimal(6), _CONES),
        Column("tan_f2", "tan *f*₂", "", f.decimal(6), _CONES),
    ),
)
