"""One record for each body, and the angles that follow from its size."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from almanac.i18n import N_
from almanac.vectors import ARCSEC_PER_RAD, Array

AU_KM = 149_597_870.7


class Pole(NamedTuple):
    """A north pole in the ICRS at J2000, and its motion in a century, without periodic terms."""

    ra_deg: float
    dec_deg: float
    ra_rate_deg: float = 0
    dec_rate_deg: float = 0


@dataclass(frozen=True)
class Body:
    """The constants of one body. Those that the almanac has no use for are NaN."""

    name: str
    title: str
    # Of its places in a JPL ephemeris: for a planet other than the Earth, its system's barycentre.
    naif_code: int
    # Equatorial, as in The Astronomical Almanac.
    radius_km: float = np.nan
    # The Sun's mass over that of the body and its satellites (IAU 2009).
    reciprocal_mass: float = np.nan
    # On a fixed equinox, in a Julian century (Simon et al. 1994).
    mean_motion_arcsec: float = np.nan
    # From the IAU's working group (Archinal et al. 2011).
    pole: Pole = Pole(np.nan, np.nan)  # noqa: RUF009
    # Thinner crescents than this have no measured magnitude (Mallama and Hilton 2018).
    greatest_phase_angle_deg: float = 180
    # A planet in our sky, which the Earth is not.
    is_planet: bool = False
    # Its orbit lies inside the Earth's.
    is_inferior: bool = False
    # A minor planet's number in the Minor Planet Center's list.
    number: int = 0
    # A minor planet's magnitude at 1 au from the Sun and the Earth, fully lit: H.
    absolute_magnitude: float = np.nan
    # An asteroid's G, for how it fades with phase. H and G are the Minor Planet Center's of 2010.
    slope: float = np.nan


_RECORDS = (
    Body("sun", N_("Sun"), naif_code=10, radius_km=696_000.0),
    Body("moon", N_("Moon"), naif_code=301, radius_km=1737.4),
    Body(
        "mercury",
        N_("Mercury"),
        naif_code=1,
        radius_km=2440.53,
        reciprocal_mass=6_023_600,
        mean_motion_arcsec=538_101_628.688982,
        pole=Pole(281.0097, 61.4143, -0.0328, -0.0049),
        greatest_phase_angle_deg=170,
        is_inferior=True,
        is_planet=True,
    ),
    Body(
        "venus",
        N_("Venus"),
        naif_code=2,
        radius_km=6051.8,
        reciprocal_mass=408_523.7,
        mean_motion_arcsec=210_664_136.433548,
        pole=Pole(272.76, 67.16),
        greatest_phase_angle_deg=179,
        is_inferior=True,
        is_planet=True,
    ),
    Body(
        "earth",
        N_("Earth"),
        naif_code=399,
        radius_km=6378.1366,
        reciprocal_mass=328_900.56,
        mean_motion_arcsec=129_597_742.283429,
    ),
    Body(
        "mars",
        N_("Mars"),
        naif_code=4,
        radius_km=3396.19,
        reciprocal_mass=3_098_703.6,
        mean_motion_arcsec=68_905_077.493988,
        pole=Pole(317.68143, 52.88650, -0.1061, -0.0609),
        is_planet=True,
    ),
    Body(
        "jupiter",
        N_("Jupiter"),
        naif_code=5,
        radius_km=71_492.0,
        reciprocal_mass=1047.3486,
        mean_motion_arcsec=10_925_660.377991,
        pole=Pole(268.056595, 64.495303, -0.006499, 0.002413),
        is_planet=True,
    ),
    Body(
        "saturn",
        N_("Saturn"),
        naif_code=6,
        radius_km=60_268.0,
        reciprocal_mass=3497.9018,
        mean_motion_arcsec=4_399_609.855732,
        pole=Pole(40.589, 83.537, -0.036, -0.004),
        is_planet=True,
    ),
    Body(
        "uranus",
        N_("Uranus"),
        naif_code=7,
        radius_km=25_559.0,
        reciprocal_mass=22_902.98,
        mean_motion_arcsec=1_542_481.193933,
        pole=Pole(257.311, -15.175),
        is_planet=True,
    ),
    Body(
        "neptune",
        N_("Neptune"),
        naif_code=8,
        radius_km=24_764.0,
        reciprocal_mass=19_412.26,
        mean_motion_arcsec=786_550.320744,
        pole=Pole(299.36, 42.95),
        is_planet=True,
    ),
    Body("ceres", N_("Ceres"), naif_code=2_000_001, number=1, absolute_magnitude=3.34, slope=0.12),
    Body(
        "pallas", N_("Pallas"), naif_code=2_000_002, number=2, absolute_magnitude=4.13, slope=0.11
    ),
    Body("juno", N_("Juno"), naif_code=2_000_003, number=3, absolute_magnitude=5.33, slope=0.32),
    Body("vesta", N_("Vesta"), naif_code=2_000_004, number=4, absolute_magnitude=3.20, slope=0.32),
    Body("pluto", N_("Pluto"), naif_code=9, number=134_340, absolute_magnitude=-1.01),
)
BODIES = {body.name: body for body in _RECORDS}
SUN, MOON, EARTH = BODIES["sun"], BODIES["moon"], BODIES["earth"]
PLANETS = tuple(body.name for body in _RECORDS if body.is_planet)
INFERIOR_PLANETS = tuple(body.name for body in _RECORDS if body.is_inferior)
MINOR_PLANETS = tuple(body.name for body in _RECORDS if body.number)
# The minor planets that JPL's planetary ephemerides lack. NAIF adds their numbers to two million.
ASTEROIDS = tuple(body.name for body in _RECORDS if body.naif_code > 2_000_000)
_NUMBERED = re.compile(r"\(?(\d{1,7})\)?[\s_-]*([a-z]+)|([a-z]+)\s*\((\d{1,7})\)")


def plain_name(text: str) -> str:
    """Return a body's name in small letters. "1 Ceres" and "(1) Ceres" lose their right number."""
    text = text.strip().lower()
    if found := _NUMBERED.fullmatch(text):
        name, number = found[2] or found[3], int(found[1] or found[4])
        if name in MINOR_PLANETS and BODIES[name].number == number:
            return name
    return text


def name_words(name: str) -> str:
    """Return the letters and digits of a name: `c 2020 f3 neowise` for "C/2020 F3 (NEOWISE)"."""
    return " ".join(re.findall("[a-z0-9]+", name.lower()))


def bodies_named(wanted: str, names: Iterable[str]) -> list[str]:
    """Return the name that is `wanted`, or else all that have its words, as "1P/Halley" has 1P."""
    words = name_words(wanted)
    alike = [name for name in names if f" {words} " in f" {name_words(name)} "]
    return [name for name in alike if name_words(name) == words] or alike


def semidiameter_arcsec(body: str, distance_au: Array) -> Array:
    return np.asarray(np.arcsin(BODIES[body].radius_km / AU_KM / distance_au) * ARCSEC_PER_RAD)


def horizontal_parallax_arcsec(distance_au: Array) -> Array:
    return semidiameter_arcsec("earth", distance_au)
