"""A classical theory: Kepler's ellipses, with the precession, nutation and aberration of a file.

Sections are those of Sousa Pinto, Elementos de Astronomia, vol. II (1873).
"""

import numpy as np
from numpy.polynomial.polynomial import polyint, polyval

from almanac.sky import binaries, cossali, kepler
from almanac.sky.bodies import PLANETS
from almanac.sky.catalogue import Catalogue
from almanac.sky.constants import Constants
from almanac.sky.day_numbers import day_numbers
from almanac.sky.ephemeris import Ephemeris
from almanac.sky.modern import MOON_LONGITUDE, MOON_NODE
from almanac.sky.search import Function, rate
from almanac.sky.stars import mean_places, orbit_corrections, reduced_deg
from almanac.sky.theory import Frame, MeanElements, frame_of, precession_deg_d, to_mean_ecliptic
from almanac.sky.time import J2000, JULIAN_YEAR_D, besselian_epoch_jd, centuries
from almanac.vectors import (
    ARCSEC_PER_RAD,
    Array,
    direction,
    inverse,
    length,
    product,
    rotate,
    rotation,
    unit,
)

PRECESSION_EPOCH, MOTION_EPOCH, ECCENTRICITY_EPOCH = 1750, 1850, 1856


class Classical:
    """The texts give no planetary elements, so each ellipse osculates the ephemeris at mid-year."""

    bodies = ("sun", *PLANETS)

    def __init__(self, constants: Constants, ephemeris: Ephemeris, mid_year_jd: float) -> None:
        self.constants, self.ephemeris, self.mid_year_jd = constants, ephemeris, mid_year_jd
        self.span_jd = (-np.inf, np.inf)
        self._to_ecliptic = to_mean_ecliptic(self, mid_year_jd)
        self._orbits = {body: self.orbit(body, mid_year_jd) for body in ("earth", *PLANETS)}
        # The constant of aberration is the Earth's speed over that of light (§232).
        speed_au_d = kepler.GAUSS / np.sqrt(1 - constants.eccentricity**2)
        self._light_time_d_au = constants.aberration_arcsec / ARCSEC_PER_RAD / speed_au_d

    def provenance(self) -> dict[str, str]:
        models = {"constants": self.constants.title}
        return self.ephemeris.provenance() | models | binaries.PROVENANCE

    def precession(self, jd_tt: Array) -> Array:
        return product(self._from_1750(jd_tt), inverse(self._from_1750(np.asarray(J2000))))

    def mean_obliquity_rad(self, jd_tt: Array) -> Array:
        return _radians(self.constants.mean_obliquity_arcsec, jd_tt)

    def nutation_rad(self, jd_tt: Array, *, rough: bool = False) -> Array:
        node, moon = (
            polyval(centuries(jd_tt), terms) / 3600 for terms in (MOON_NODE, MOON_LONGITUDE)
        )
        arguments = np.radians([node, 2 * node, 2 * self._sun(jd_tt)[0], 2 * moon])
        longitude_arcsec = np.dot(self.constants.nutation_longitude_arcsec, np.sin(arguments))
        obliquity_arcsec = np.dot(self.constants.nutation_obliquity_arcsec, np.cos(arguments))
        return np.asarray(np.array([longitude_arcsec, obliquity_arcsec]) / ARCSEC_PER_RAD)

    def frame(self, jd_tt: Array) -> Frame:
        return frame_of(self, jd_tt, self.nutation_rad(jd_tt))

    def mean_elements(self, jd_tt: Array) -> MeanElements:
        c = self.constants

        def since_epoch(terms: Array | tuple[float, ...]) -> Array:
            now, then = (polyval(_years(jd, MOTION_EPOCH), terms) for jd in (jd_tt, c.sun_epoch_jd))
            return np.asarray(now - then)

        year_d, *drift = c.tropical_year_d
        turns_yr = JULIAN_YEAR_D / year_d * np.array([1, *(-np.array(drift) / year_d)])
        then_jd = besselian_epoch_jd(ECCENTRICITY_EPOCH)
        centre = _radians(c.centre_change_arcsec, jd_tt) - _radians(c.centre_change_arcsec, then_jd)
        return MeanElements(
            c.sun_longitude_deg + 360 * since_epoch(polyint(turns_yr)),
            c.sun_perigee_deg + since_epoch(c.perigee_motion_arcsec) / 3600,
            c.eccentricity + centre / 2,
            polyval(centuries(jd_tt), MOON_NODE) / 3600,
            np.degrees(_radians(c.general_precession_arcsec, jd_tt)),
        )

    def sidereal_time_deg(self, jd_ut1: Array, frame: Frame) -> tuple[Array, Array]:
        """The mean Sun's right ascension, which is its mean longitude, plus its hour angle."""
        mean = self.mean_elements(frame.jd_tt).sun_longitude_deg + 360 * (jd_ut1 % 1)
        equinoxes_deg = np.degrees(frame.nutation_longitude_rad * np.cos(frame.mean_obliquity_rad))
        return mean % 360, (mean + equinoxes_deg) % 360

    def apparent(self, body: str, frame: Frame, *, deflected: bool = True) -> Array:
        if body == "sun":
            longitude_deg, radius_au = self._sun(frame.jd_tt)
            longitude_deg = longitude_deg + np.degrees(frame.nutation_longitude_rad)
            return rotate(inverse(frame.to_ecliptic), radius_au * direction(longitude_deg, 0))

        def geocentric(jd: Array) -> Array:
            return np.asarray(self._icrs(body, jd) - self._icrs("earth", jd))

        # Aberration is the geocentric motion times the light time (§242).
        place = geocentric(frame.jd_tt)
        seen = place - rate(geocentric)(frame.jd_tt) * length(place) * self._light_time_d_au
        return rotate(frame.to_true, length(place) * unit(seen))

    def heliocentric(self, body: str, frame: Frame) -> Array:
        return rotate(frame.precession, self._icrs(body, frame.jd_tt))

    def orbit(self, body: str, jd_tt: float) -> kepler.Orbit:
        if body != "earth":
            return self.ephemeris.osculating(body, jd_tt, to_mean_ecliptic(self, jd_tt))
        jd = np.array([jd_tt, jd_tt + 1])
        mean = self.mean_elements(jd)
        longitude_deg = mean.sun_longitude_deg + self.constants.aberration_arcsec / 3600
        perigee_deg = mean.sun_perigee_deg + self.constants.aberration_arcsec / 3600
        motion_rad_d = np.radians(np.diff(longitude_deg - mean.general_precession_deg)[0])
        angles_deg = 0, 0, (perigee_deg[0] + 180) % 360, (longitude_deg - perigee_deg)[0] % 360
        return kepler.Orbit(jd_tt, 1, mean.eccentricity[0], *angles_deg, motion_rad_d)

    def daily_motion_deg(self, body: str) -> Function | None:
        planet, earth = self._orbits[body], self._orbits["earth"]
        precession = precession_deg_d(self, self.mid_year_jd)
        return cossali.seen_motion_deg(planet, earth, self._light_time_d_au, precession)

    def earth(self, jd_tt: Array, epoch_jd: float) -> tuple[Array, Array]:
        """The velocity is that of a circle, so that C = −k cos ε cos ☉ and D = −k sin ☉ (§245)."""
        longitude_deg, radius_au = self._sun(jd_tt)
        to_equator = rotation("x", -_radians(self.constants.mean_obliquity_arcsec, jd_tt))
        speed = self.constants.aberration_arcsec / ARCSEC_PER_RAD
        return (
            rotate(to_equator, -radius_au * direction(longitude_deg, 0)),
            rotate(to_equator, speed * direction(longitude_deg - 90, 0)),
        )

    def apparent_stars(self, stars: Catalogue, frame: Frame, epoch_jd: float) -> Array:
        mean = mean_places(self, stars, epoch_jd)
        ra_deg, dec_deg = reduced_deg(mean, day_numbers(self, frame, epoch_jd))
        ra_s, dec_arcsec = orbit_corrections(self, stars, frame.jd_tt, epoch_jd)
        return direction(ra_deg + ra_s / 240, dec_deg + dec_arcsec / 3600)

    def _from_1750(self, jd_tt: Array) -> Array:
        """From the ecliptic and equinox of 1750 to the mean equator of date (§55)."""
        return product(
            rotation("z", _radians(self.constants.planetary_precession_arcsec, jd_tt)),
            rotation("x", -_radians(self.constants.fixed_obliquity_arcsec, jd_tt)),
            rotation("z", -_radians(self.constants.lunisolar_precession_arcsec, jd_tt)),
        )

    def _sun(self, jd_tt: Array) -> tuple[Array, Array]:
        """Longitude from the mean equinox, aberration included, and distance in au."""
        mean = self.mean_elements(jd_tt)
        anomaly_rad = np.radians(mean.sun_longitude_deg - mean.sun_perigee_deg)
        true_rad, radius_au = kepler.solve(anomaly_rad, mean.eccentricity)
        return mean.sun_perigee_deg + np.degrees(true_rad), radius_au

    def _icrs(self, body: str, jd_tt: Array) -> Array:
        """Heliocentric and geometric."""
        if body != "earth":
            return rotate(inverse(self._to_ecliptic), self._orbits[body].position(jd_tt))
        longitude_deg, radius_au = self._sun(jd_tt)
        place = -radius_au * direction(longitude_deg + self.constants.aberration_arcsec / 3600, 0)
        tilt = rotation("x", _radians(self.constants.mean_obliquity_arcsec, jd_tt))
        return rotate(inverse(product(tilt, self.precession(jd_tt))), place)


def _years(jd: Array | float, epoch_year: int) -> Array:
    return np.asarray((jd - besselian_epoch_jd(epoch_year)) / JULIAN_YEAR_D)


def _radians(terms_arcsec: tuple[float, ...], jd: Array | float) -> Array:
    return np.asarray(polyval(_years(jd, PRECESSION_EPOCH), terms_arcsec) / ARCSEC_PER_RAD)
