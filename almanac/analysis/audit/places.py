"""A body's place as other ephemerides give it: in their frames, and from their sites."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from skyfield.constants import C_AUDAY
from skyfield.data.spice import inertial_frames

from almanac.chapters.common import columns as c
from almanac.edition import format as formats
from almanac.edition.model import Column
from almanac.errors import AlmanacError
from almanac.reading.frames import (
    APPARENT,
    B1950,
    FRAME_WORDS,
    J2000,
    J2000_APPARENT,
    J2000_GEOMETRIC,
    MEAN_OF_DATE,
    framed_name,
)
from almanac.sky import time
from almanac.sky.bodies import semidiameter_arcsec
from almanac.sky.horizon import Site
from almanac.sky.modern import Modern
from almanac.sky.theory import Frame
from almanac.sky.year import SIDEREAL_DEG_PER_D, Sky
from almanac.vectors import (
    Array,
    angles_deg,
    dot,
    inverse,
    length,
    position_angle_deg,
    rotate,
    rotation,
    separation_deg,
    unit,
)

EQUATORIAL, ECLIPTIC = ("ra_deg", "dec_deg"), ("longitude_deg", "latitude_deg")
OF_J2000 = (J2000, J2000_GEOMETRIC, J2000_APPARENT)
# The frames that a table which states none may be found to be in, the likeliest first.
FRAMES = (APPARENT, *OF_J2000, B1950)
# Horizons counts right ascensions from the IAU 1976/1980 equinox, as its column notes say.
HORIZONS_EQUINOX_DEG = -0.053 / 3600
# Horizons gives a body below this altitude the refraction that it would have here.
LOWEST_REFRACTED_DEG = -1

_SUFFIXES = {
    J2000: "J2000",
    J2000_GEOMETRIC: "J2000, geometric",
    J2000_APPARENT: "J2000, apparent",
    B1950: "B1950",
    MEAN_OF_DATE: "mean equinox",
}
_COORDINATES = (c.RA, c.DEC, c.LONGITUDE, c.LATITUDE)
# For each of our names for a coordinate: the same coordinate's apparent name, and its frame.
FRAMED = {
    framed_name(column.name, frame): (column.name, frame)
    for frame in FRAME_WORDS
    for column in _COORDINATES
}
FRAMED_COLUMNS = tuple(
    column.but(
        name=framed_name(column.name, frame),
        heading=f"{column.heading} ({suffix})",
        definition=f"Among {FRAME_WORDS[frame]}.",
    )
    for frame, suffix in _SUFFIXES.items()
    for column in _COORDINATES
)
DIAMETER = c.SEMIDIAMETER.but(
    name="diameter_arcsec", heading="Diameter", definition="Twice the semi-diameter."
)
RANGE = c.DISTANCE.but(
    name="range_au", heading="Range", definition="The length of the light’s path to the observer."
)
SUN_RANGE = RANGE.but(
    name="sun_range_au",
    heading="Range from the Sun",
    definition="The length of the light’s path from the Sun to the body.",
)
_FINE_ANGLE = formats.decimal(4, "°")
LIGHTING_COLUMNS = (
    c.ELONGATION.but(format=formats.decimal(3, "°")),
    c.FRACTION.but(format=formats.decimal(4)),
    Column(
        "phase_angle_deg",
        "Phase angle",
        "deg",
        formats.decimal(2, "°"),
        "Between the Sun and the observer, seen from the body.",
    ),
    SUN_RANGE,
)
SITE_COLUMNS = (
    c.ALTITUDE.but(format=formats.decimal(4, "°", signed=True)),
    c.AZIMUTH.but(format=formats.circle(4, "°")),
    Column("zenith_distance_deg", "Zenith distance", "deg", _FINE_ANGLE, "90° less the altitude."),
)
SIZE_COLUMNS = (c.SEMIDIAMETER, DIAMETER, RANGE)
_OTHERS = (c.DISTANCE, *SIZE_COLUMNS, *LIGHTING_COLUMNS, *SITE_COLUMNS)
NAMES = frozenset([*FRAMED, *(column.name for column in _OTHERS)])


@dataclass(frozen=True)
class Observer:
    """Where a table is seen from, with no `site` for the centre of the Earth, and how."""

    site: Site | None = None
    refracted: bool = False
    equinox_deg: float = 0.0


@dataclass(frozen=True)
class Sighting:
    """A body as an observer sees it at a frame's instants. Each of NAMES is one of its values."""

    sky: Sky
    frame: Frame
    body: str
    observer: Observer

    def values(self, names: Collection[str]) -> dict[str, Array]:
        """Return the named columns."""
        return {
            name: self._coordinate_deg(*FRAMED[name]) if name in FRAMED else getattr(self, name)
            for name in names
        }

    @property
    def distance_au(self) -> Array:
        return length(self._apparent)

    @property
    def semidiameter_arcsec(self) -> Array:
        return semidiameter_arcsec(self.body, self.distance_au)

    @property
    def diameter_arcsec(self) -> Array:
        return 2 * self.semidiameter_arcsec

    @property
    def range_au(self) -> Array:
        return length(self._astrometric)

    @property
    def sun_range_au(self) -> Array:
        left_jd = self.frame.jd_tt - self.range_au / C_AUDAY
        body_au = self._modern.ephemeris.state(self.body, left_jd)[0]
        sun_au, sun_velocity = self._modern.ephemeris.state("sun", left_jd)
        light_time_d = length(body_au - sun_au) / C_AUDAY
        return length(body_au - sun_au + sun_velocity * light_time_d)

    @property
    def elongation_deg(self) -> Array:
        return separation_deg(self._apparent, self._apparent_sun)

    @property
    def phase_angle_deg(self) -> Array:
        return separation_deg(self._apparent, self._apparent - self._apparent_sun)

    @property
    def illuminated_fraction(self) -> Array:
        return np.asarray((1 + np.cos(np.radians(self.phase_angle_deg))) / 2)

    @property
    def zenith_distance_deg(self) -> Array:
        return separation_deg(self._refracted, self._zenith)

    @property
    def altitude_deg(self) -> Array:
        return 90 - self.zenith_distance_deg

    @property
    def azimuth_deg(self) -> Array:
        return position_angle_deg(self._zenith, self._apparent)

    def _coordinate_deg(self, name: str, frame: str) -> Array:
        vector = self._on_equator(frame)
        if name in ECLIPTIC:
            vector = rotate(self._to_ecliptic(frame), vector)
        around_deg, across_deg = angles_deg(vector)
        return around_deg if name in ("ra_deg", "longitude_deg") else across_deg

    def _on_equator(self, frame: str) -> Array:
        if frame == APPARENT:
            return rotate(rotation("z", -np.radians(self.observer.equinox_deg)), self._refracted)
        if frame == J2000:
            return self._astrometric
        if frame == J2000_APPARENT:
            return rotate(inverse(self.frame.to_true), self._apparent)
        if frame == J2000_GEOMETRIC:
            state = self._modern.ephemeris.state
            body_au, earth_au = (state(each, self.frame.jd_tt)[0] for each in (self.body, "earth"))
            return np.asarray(body_au - earth_au - self._site_au)
        matrix = inertial_frames["FK4"] if frame == B1950 else self.frame.precession
        return rotate(np.asarray(matrix), self._astrometric)

    def _to_ecliptic(self, frame: str) -> Array:
        if frame == APPARENT:
            return self.frame.to_ecliptic
        if frame == MEAN_OF_DATE:
            return rotation("x", self.frame.mean_obliquity_rad)
        epoch_jd = time.besselian_epoch_jd(1950) if frame == B1950 else time.J2000
        return rotation("x", self.sky.theory.frame(np.array([epoch_jd])).mean_obliquity_rad[0])

    @property
    def _modern(self) -> Modern:
        if not isinstance(self.sky.theory, Modern):
            raise AlmanacError(
                "A classical theory gives only apparent places, and this table has astrometric "
                "ones. Leave out --theory, to audit it against the modern one."
            )
        return self.sky.theory

    @cached_property
    def _zenith(self) -> Array:
        """On the true equator of date."""
        assert self.observer.site
        jd_ut1 = self.sky.clock.ut1(self.frame.jd_tt)
        return self.observer.site.zenith(self.sky.theory.sidereal_time_deg(jd_ut1, self.frame)[1])

    @property
    def _site_au(self) -> Array:
        """In the ICRS, from the centre of the Earth."""
        if not self.observer.site:
            return np.zeros((3, 1))
        return rotate(inverse(self.frame.to_true), self.observer.site.place_au(self._zenith))

    @cached_property
    def _apparent(self) -> Array:
        return self._from_site(self.sky.theory.apparent(self.body, self.frame))

    @cached_property
    def _apparent_sun(self) -> Array:
        return self._from_site(self.sky.theory.apparent("sun", self.frame))

    def _from_site(self, geocentric_au: Array) -> Array:
        """Return an apparent place with the site's parallax and diurnal aberration."""
        if not self.observer.site:
            return geocentric_au
        site_au = self.observer.site.place_au(self._zenith)
        velocity = np.radians(SIDEREAL_DEG_PER_D) * np.cross([0, 0, 1], site_au, axis=0)
        seen_au = geocentric_au - site_au
        return np.asarray(length(seen_au) * unit(unit(seen_au) + velocity / C_AUDAY))

    @cached_property
    def _refracted(self) -> Array:
        """The apparent direction, raised towards the zenith if the table includes refraction."""
        if not self.observer.refracted:
            return self._apparent
        seen = unit(self._apparent)
        upwards = unit(self._zenith - dot(self._zenith, seen) * seen)
        lift_rad = np.radians(_refraction_deg(90 - separation_deg(seen, self._zenith)))
        return np.asarray(seen * np.cos(lift_rad) + upwards * np.sin(lift_rad))

    @cached_property
    def _astrometric(self) -> Array:
        """In the ICRS, with light time alone."""
        geocentric_au = self._modern.astrometric(self.body, self.frame.jd_tt)
        if not self.observer.site:
            return geocentric_au
        site_au = self._site_au
        # Light that has less far to go left later, when the body had moved on: 0.3″ for the Moon.
        later_d = (length(geocentric_au) - length(geocentric_au - site_au)) / C_AUDAY
        velocity = self._modern.ephemeris.state(self.body, self.frame.jd_tt)[1]
        return np.asarray(geocentric_au - site_au + velocity * later_d)


def _refraction_deg(true_altitude_deg: Array) -> Array:
    """Return the refraction at 10 °C and 1010 hPa, by Sæmundsson's formula (1986)."""
    altitude_deg = np.maximum(true_altitude_deg, LOWEST_REFRACTED_DEG)
    return np.asarray(1.02 / 60 / np.tan(np.radians(altitude_deg + 10.3 / (altitude_deg + 5.11))))
