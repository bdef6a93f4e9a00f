"""The declaration of the table of occultations."""

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View
from almanac.i18n import N_
from almanac.sky.bodies import PLANETS

PLANET_NAMES = {name: c.BODIES[name] for name in PLANETS}
# The other stars have the same name in every language.
STAR_NAMES = (N_("Alcyone"), N_("Aldebaran"), N_("Antares"), N_("Regulus"), N_("Spica"))
YES_OR_NO = {"yes": N_("yes"), "no": N_("no")}
WHOLE_DEGREES = f.circle(0, "°")
MOON = c.BODIES["moon"]

WHAT = (
    c.BODY.but(labels={**PLANET_NAMES, "star": N_("Star")}),
    Column("hip", "HIP", "", f.INTEGER, N_("The star’s Hipparcos number, or 0 for a planet.")),
    Column(
        "name",
        N_("Body"),
        "",
        f.TEXT,
        N_("The planet, or the star by its name, Greek letter, Flamsteed or Hipparcos number."),
        labels=PLANET_NAMES | {name: name for name in STAR_NAMES},
    ),
    Column(
        "designation",
        N_("Designation"),
        "",
        f.TEXT,
        N_("The star’s Greek letter, Flamsteed number or Hipparcos number."),
    ),
    Column("magnitude", N_("Mag."), "mag", f.decimal(1), N_("Visual magnitude.")),
    Column(
        "kind",
        N_("Event"),
        "",
        f.TEXT,
        N_("Whether the star, or the planet’s centre, goes behind the Moon or comes out."),
        labels={"disappearance": N_("Disap."), "reappearance": N_("Reap.")},
    ),
)
WHEN = (
    c.JD_TT.but(format=f.decimal(6)),
    c.TIME.but(format=f.SECOND),
    c.DATE.but(definition=N_("The date by the site’s clocks.")),
    Column("clock_h", N_("Clock time"), "h", f.clock(), N_("What the site’s clocks read.")),
    Column(
        "clock",
        "",
        "",
        f.TEXT,
        N_("The name of the time that the clocks keep, if that changes during the year."),
    ),
    Column(
        "duration_min",
        N_("Hidden for"),
        "min",
        f.decimal(0, "m"),
        N_("The time from the disappearance to the reappearance."),
    ),
)
WHERE_ON_THE_LIMB = (
    Column(
        "limb",
        N_("Limb"),
        "",
        f.TEXT,
        N_("Whether the Moon’s edge there is dark, sunlit, or in the umbra of an eclipse."),
        labels={"dark": N_("dark"), "bright": N_("bright"), "umbra": N_("umbra")},
    ),
    Column(
        "position_angle_deg",
        N_("P.A."),
        "deg",
        WHOLE_DEGREES,
        N_("Position angle: the place on the limb, from its north point through the east."),
    ),
    Column(
        "cusp_angle_deg",
        N_("Cusp"),
        "deg",
        f.decimal(0, "°"),
        N_("The angle round the limb from the nearer cusp: negative on the bright limb."),
    ),
    Column(
        "cusp",
        "",
        "",
        f.TEXT,
        N_("Whether the nearer cusp is the northern or the southern one."),
        labels={"north": N_("N"), "south": N_("S")},
    ),
    Column(
        "vertex_angle_deg",
        N_("Vertex angle"),
        "deg",
        WHOLE_DEGREES,
        N_("The place on the limb, anticlockwise from its highest point."),
    ),
    Column(
        "other_angle_deg",
        N_("Other contact"),
        "deg",
        WHOLE_DEGREES,
        N_("The position angle at the other end of the same occultation, seen or not."),
    ),
    Column(
        "depth_arcsec",
        N_("Depth"),
        "arcsec",
        f.decimal(0, "″"),
        N_("How far inside the limb the body is at the middle of the occultation."),
    ),
    Column(
        "near_graze",
        "",
        "",
        f.TEXT,
        N_("Marks a near-graze, in which the body stays within 30″ of the limb."),
        labels={"yes": "†", "no": ""},
    ),
)
THE_SKY = (
    c.FRACTION.but(heading=N_("Lit"), format=f.decimal(0, "%", scale=100), group=MOON),
    Column(
        "bright_limb_deg",
        N_("Bright limb"),
        "deg",
        WHOLE_DEGREES,
        N_("The position angle of the middle of the Moon’s sunlit limb."),
        group=MOON,
    ),
    c.ELONGATION.but(group=MOON),
    c.ALTITUDE.but(
        name="moon_altitude_deg", heading=N_("Alt."), format=f.decimal(0, "°"), group=MOON
    ),
    c.AZIMUTH.but(name="moon_azimuth_deg", heading=N_("Az."), group=MOON),
    c.ALTITUDE.but(
        name="sun_altitude_deg",
        heading=N_("Alt."),
        format=f.decimal(0, "°", signed=True),
        group=c.BODIES["sun"],
    ),
    Column(
        "worth_watching",
        N_("Worth watching"),
        "",
        f.TEXT,
        N_("Whether a small telescope should show it, by the rule in the Explanation."),
        labels=YES_OR_NO,
    ),
)

TITLE = N_("Occultations by the Moon")
OCCULTATIONS = Table(
    "occultations",
    TITLE,
    ("body", "hip", "kind", "jd_tt"),
    (*WHAT, *WHEN, *WHERE_ON_THE_LIMB, *THE_SKY),
    (
        View(
            TITLE,
            c.AT_SITE,
            "date clock_h clock name magnitude kind near_graze limb position_angle_deg"
            " cusp_angle_deg cusp illuminated_fraction moon_altitude_deg moon_azimuth_deg"
            " sun_altitude_deg",
            notes=(
                N_(
                    "Those that a small telescope should show. Be ready two minutes early: 10 km"
                    " from the site, a time may differ by half a minute. † marks a near-graze,"
                    " which may differ by minutes or not happen at all."
                ),
            ),
            where={"worth_watching": ("yes",)},
            group_by="date",
        ),
    ),
)
