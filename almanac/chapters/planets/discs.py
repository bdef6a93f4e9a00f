"""The planets in the telescope: their sizes, phases and axes."""

from collections.abc import Iterator

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky import discs
from almanac.sky.bodies import PLANETS, semidiameter_arcsec
from almanac.sky.year import Sky

_SUBTITLE = N_("For 0ʰ TT · Geocentric, true equator of date")
_PHASE = "date diameter_arcsec phase_angle_deg illuminated_fraction"
PHYSICAL = Table(
    "planets-physical",
    N_("Diameters and phases of the planets"),
    ("body", "date"),
    (
        c.PLANET,
        c.DATE,
        c.DAY_JD_TT,
        Column(
            "diameter_arcsec",
            N_("Diameter"),
            "arcsec",
            f.decimal(2, "″"),
            N_("Apparent equatorial diameter."),
        ),
        Column(
            "phase_angle_deg",
            N_("Phase angle"),
            "deg",
            f.decimal(1, "°"),
            N_("Angle at the planet between the Sun and the Earth."),
        ),
        c.FRACTION,
        Column(
            "bright_limb_deg",
            N_("Bright limb"),
            "deg",
            f.circle(1, "°"),
            N_("Position angle of the middle of the lit limb, from the north through the east."),
        ),
        Column(
            "axis_deg",
            N_("Axis"),
            "deg",
            f.circle(1, "°"),
            N_("Position angle of the north pole, from the north through the east."),
        ),
        Column(
            "tilt_deg",
            N_("Tilt"),
            "deg",
            f.decimal(2, "°", signed=True),
            N_(
                "The Earth’s angle north of the planet’s equator. For Saturn it is the tilt of the"
                " rings, whose outer diameter is 2.27 times the planet’s."
            ),
        ),
    ),
    (
        View(
            N_("Diameters and phases: Mercury to Mars"),
            _SUBTITLE,
            _PHASE,
            where={"body": PLANETS[:3]},
            by="body",
            caption="{body}",
            every=8,
            across=3,
        ),
        View(
            N_("Diameters, phases and tilts: Jupiter to Neptune"),
            _SUBTITLE,
            f"{_PHASE} axis_deg tilt_deg",
            (N_("Saturn’s tilt is that of its rings: positive when we see their north face."),),
            where={"body": PLANETS[3:]},
            by="body",
            caption="{body}",
            every=16,
            across=2,
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(PHYSICAL, *(_rows(sky, body) for body in PLANETS))


def _rows(sky: Sky, body: str) -> Rows:
    jd = sky.days.jd_tt
    axis = discs.planet_axis(sky, body, sky.days)
    return {
        **c.daily(sky.days),
        "body": body,
        "diameter_arcsec": 2 * semidiameter_arcsec(body, sky.track(body).distance_au(jd)),
        "phase_angle_deg": discs.phase_angle_deg(sky, body, jd),
        "illuminated_fraction": discs.illuminated_fraction(sky, body, jd),
        "bright_limb_deg": discs.bright_limb_deg(sky, body, jd),
        "axis_deg": axis.position_angle_deg,
        "tilt_deg": axis.tilt_deg,
    }
