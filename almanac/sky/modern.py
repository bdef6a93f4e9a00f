"""The modern theory: a JPL ephemeris with IAU 2006 precession and IAU 2000A nutation."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.polynomial.polynomial import polyval
from skyfield import earthlib, framelib, nutationlib, precessionlib, relativity
from skyfield.constants import C_AUDAY

from almanac.sky import binaries
from almanac.sky.bodies import BODIES, PLANETS
from almanac.sky.catalogue import Catalogue
from almanac.sky.ephemeris import Ephemeris
from almanac.sky.kepler import Orbit
from almanac.sky.orbiters import Orbiter
from almanac.sky.theory import Frame, MeanElements, frame_of, to_mean_ecliptic
from almanac.sky.time import centuries, timescale
from almanac.vectors import ARCSEC_PER_RAD, Array, dot, length, product, rotate, unit

SCHWARZSCHILD_RADIUS_AU = 1.97412574336e-8
# The series has 1,365 terms for each date, and is quickest on as many dates as fit in the cache.
NUTATION_BLOCK = 64

# Polynomials in Julian centuries from J2000, in arcseconds. IAU 2006 (Capitaine et al. 2003):
GENERAL_PRECESSION = (0, 5028.796195, 1.1054348, 0.00007964, -0.000023857)
SIDEREAL_TIME_LESS_ROTATION = (0.014506, 4612.156534, 1.3915817, -4.4e-7, -2.9956e-5, -3.68e-8)
# Simon et al. (1994); the Sun's are on the fixed equinox of J2000.
SUN_LONGITUDE = (280.46645683 * 3600, 129_597_742.283429, -0.0204411)
SUN_PERIGEE = (282.93734808 * 3600, 1161.235290, 0.5327577, -0.0001388)
MOON_NODE = (125.04455501 * 3600, -6_962_890.5431, 7.4722, 0.007702)
MOON_LONGITUDE = (218.31664563 * 3600, 1_732_564_372.30470, -5.2790, 0.006665)
ECCENTRICITY = (0.0167086342, -0.00004203654, -0.000000126734)


class Modern:
    bodies = ("sun", "moon", *PLANETS)
    constants = None

    def __init__(
        self, ephemeris: Ephemeris, read_orbiters: Callable[[], Mapping[str, Orbiter]] = dict
    ) -> None:
        self.ephemeris = ephemeris
        self._read_orbiters = read_orbiters
        self.span_jd = ephemeris.span_jd
        # Every body of a frame is seen from the same places of the Earth.
        self._earths: WeakKeyDictionary[Frame, Any] = WeakKeyDictionary()

    @cached_property
    def orbiters(self) -> Mapping[str, Orbiter]:
        """The user's comets and asteroids by name. Their file is read only if they are wanted."""
        return self._read_orbiters()

    def body(self, name: str) -> Any:
        """Return any body, ours or the user's, as Skyfield's vector from the barycentre."""
        is_ours = name in BODIES or name in self.ephemeris.bodies
        return self.ephemeris.body(name) if is_ours else self.orbiters[name].vector

    def provenance(self) -> dict[str, str]:
        models = {"precession_nutation": "IAU 2006/2000A"}
        return self.ephemeris.provenance() | models | binaries.PROVENANCE

    def precession(self, jd_tt: Array) -> Array:
        return product(precessionlib.compute_precession(jd_tt), framelib.ICRS_to_J2000)

    def mean_obliquity_rad(self, jd_tt: Array) -> Array:
        return np.asarray(nutationlib.mean_obliquity(jd_tt) / ARCSEC_PER_RAD)

    def nutation_rad(self, jd_tt: Array, *, rough: bool = False) -> Array:
        if rough:
            return np.array(nutationlib.iau2000b_radians(timescale().tt_jd(jd_tt)))
        blocks = np.split(np.ravel(jd_tt), range(NUTATION_BLOCK, np.size(jd_tt), NUTATION_BLOCK))
        sums = [nutationlib.iau2000a_radians(timescale().tt_jd(block)) for block in blocks]
        longitude, obliquity = np.hstack(sums).reshape(2, *np.shape(jd_tt))
        # IAU 2006 rescales the series for the change in the Earth's flattening.
        drift = -2.7774e-6 * centuries(jd_tt)
        return np.array([longitude * (1 + 0.4697e-6 + drift), obliquity * (1 + drift)])

    def frame(self, jd_tt: Array) -> Frame:
        return frame_of(self, jd_tt, self.nutation_rad(jd_tt))

    def mean_elements(self, jd_tt: Array) -> MeanElements:
        t = centuries(jd_tt)
        precession_deg = polyval(t, GENERAL_PRECESSION) / 3600
        return MeanElements(
            polyval(t, SUN_LONGITUDE) / 3600 + precession_deg,
            polyval(t, SUN_PERIGEE) / 3600 + precession_deg,
            polyval(t, ECCENTRICITY),
            polyval(t, MOON_NODE) / 3600,
            precession_deg,
        )

    def sidereal_time_deg(self, jd_ut1: Array, frame: Frame) -> tuple[Array, Array]:
        mean = 360 * earthlib.earth_rotation_angle(jd_ut1)
        mean += polyval(centuries(frame.jd_tt), SIDEREAL_TIME_LESS_ROTATION) / 3600
        equinoxes_rad = frame.nutation_longitude_rad * np.cos(frame.mean_obliquity_rad)
        equinoxes_rad += nutationlib.equation_of_the_equinoxes_complimentary_terms(frame.jd_tt)
        return mean % 360, (mean + np.degrees(equinoxes_rad)) % 360

    def apparent(self, body: str, frame: Frame, *, deflected: bool = True) -> Array:
        bodies, target = self.ephemeris.bodies, self.body(body)
        if frame not in self._earths:
            self._earths[frame] = bodies["earth"].at(timescale().tt_jd(frame.jd_tt))
        earth = self._earths[frame]
        time = earth.t
        seen = earth.observe(target).xyz.au
        if deflected and body != "sun":
            from_sun = earth.xyz.au - bodies["sun"].at(time).xyz.au
            seen = _deflect(unit(seen), unit(from_sun + seen), from_sun)
        distance_au = length(target.at(time).xyz.au - earth.xyz.au)
        return np.asarray(distance_au * _aberrate(seen, earth.velocity.au_per_d, frame))

    def astrometric(self, body: str, jd_tt: Array) -> Array:
        """Return a geocentric place in the ICRS, with light time alone: as star atlases have it."""
        earth = self.ephemeris.bodies["earth"].at(timescale().tt_jd(jd_tt))
        return np.asarray(earth.observe(self.body(body)).xyz.au)

    def heliocentric(self, body: str, frame: Frame) -> Array:
        time = timescale().tt_jd(frame.jd_tt)
        place, sun = (self.body(name).at(time).xyz.au for name in (body, "sun"))
        return rotate(frame.precession, place - sun)

    def orbit(self, body: str, jd_tt: float) -> Orbit:
        return self.ephemeris.osculating(body, jd_tt, to_mean_ecliptic(self, jd_tt))

    def daily_motion_deg(self, body: str) -> None:
        return None

    def earth(self, jd_tt: Array, epoch_jd: float) -> tuple[Array, Array]:
        place, velocity = self.ephemeris.state("earth", jd_tt)
        to_mean = self.precession(np.asarray(epoch_jd))
        return rotate(to_mean, place), rotate(to_mean, velocity / C_AUDAY)

    def apparent_stars(self, stars: Catalogue, frame: Frame, epoch_jd: float) -> Array:
        earth, velocity = self.ephemeris.state("earth", frame.jd_tt)
        # Light reaches the Earth up to eight minutes before or after the barycentre.
        early_d = dot(unit(stars.position(frame.jd_tt)), earth) / C_AUDAY
        parallax_rad = stars.parallax_arcsec / ARCSEC_PER_RAD
        seen = unit(stars.position(frame.jd_tt + early_d) - parallax_rad * earth)
        from_sun = earth - self.ephemeris.state("sun", frame.jd_tt)[0]
        return _aberrate(_deflect(seen, seen, from_sun), velocity, frame)


def _deflect(seen: Array, source: Array, earth_au: Array) -> Array:
    """Bend light round the Sun, from which `source` and `earth_au` are reckoned.

    Explanatory Supplement (2013), eq. 7.63. The floor keeps it finite behind the Sun's disc.
    """
    earth = unit(earth_au)
    strength = SCHWARZSCHILD_RADIUS_AU / length(earth_au) / np.maximum(1 + dot(source, earth), 1e-6)
    return np.asarray(seen + strength * (dot(seen, source) * earth - dot(seen, earth) * source))


def _aberrate(seen: Array, velocity_au_d: Array, frame: Frame) -> Array:
    """Apply annual aberration, and refer the direction to the true equator of date."""
    moved = unit(seen)
    relativity.add_aberration(moved, velocity_au_d, 1 / C_AUDAY)
    return rotate(frame.to_true, unit(moved))
