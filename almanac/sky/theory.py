"""What a theory must supply. Everything else in the almanac is derived from this."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from almanac.sky.catalogue import Catalogue
from almanac.sky.constants import Constants
from almanac.sky.kepler import Orbit
from almanac.sky.search import Function
from almanac.vectors import Array, product, rotation


@dataclass(frozen=True, eq=False)
class Frame:
    """The equator, ecliptic and equinox of a series of dates."""

    jd_tt: Array
    precession: Array
    mean_obliquity_rad: Array
    nutation_longitude_rad: Array
    nutation_obliquity_rad: Array

    @property
    def true_obliquity_rad(self) -> Array:
        return np.asarray(self.mean_obliquity_rad + self.nutation_obliquity_rad)

    @cached_property
    def nutation(self) -> Array:
        """From the mean to the true equator and equinox."""
        return product(
            rotation("x", -self.true_obliquity_rad),
            rotation("z", -self.nutation_longitude_rad),
            rotation("x", self.mean_obliquity_rad),
        )

    @cached_property
    def to_true(self) -> Array:
        """From the ICRS to the true equator and equinox."""
        return product(self.nutation, self.precession)

    @cached_property
    def to_ecliptic(self) -> Array:
        """From the true equator to the ecliptic."""
        return rotation("x", self.true_obliquity_rad)


class MeanElements(NamedTuple):
    """On the mean ecliptic and equinox of date; angles run on past 360°."""

    sun_longitude_deg: Array
    sun_perigee_deg: Array
    eccentricity: Array
    moon_node_deg: Array
    general_precession_deg: Array


class Theory(Protocol):
    @property
    def bodies(self) -> tuple[str, ...]: ...

    @property
    def span_jd(self) -> tuple[float, float]:
        """The first and last dates for which it gives places."""

    @property
    def constants(self) -> Constants | None:
        """Those of a classical theory."""

    def provenance(self) -> dict[str, str]: ...

    def precession(self, jd_tt: Array) -> Array:
        """From the ICRS to the mean equator and equinox of date."""

    def mean_obliquity_rad(self, jd_tt: Array) -> Array: ...

    def nutation_rad(self, jd_tt: Array, *, rough: bool = False) -> Array:
        """In longitude and in obliquity. `rough` is quicker, and good to a few milliarcseconds."""

    def frame(self, jd_tt: Array) -> Frame: ...

    def mean_elements(self, jd_tt: Array) -> MeanElements: ...

    def sidereal_time_deg(self, jd_ut1: Array, frame: Frame) -> tuple[Array, Array]:
        """Greenwich mean and apparent sidereal time."""

    def apparent(self, body: str, frame: Frame, *, deflected: bool = True) -> Array:
        """Geocentric, on the true equator of date; its length is the geometric distance in au."""

    def heliocentric(self, body: str, frame: Frame) -> Array:
        """Geometric, in au, on the mean equator of date. The Earth is a body too."""

    def orbit(self, body: str, jd_tt: float) -> Orbit:
        """The ellipse of a planet or the Earth, on the mean ecliptic and equinox of a date."""

    def daily_motion_deg(self, body: str) -> Function | None:
        """A planet's motion in longitude, if the theory has a formula for it."""

    def earth(self, jd_tt: Array, epoch_jd: float) -> tuple[Array, Array]:
        """The Earth's place in au and velocity over that of light, on the epoch's mean equator."""

    def apparent_stars(self, stars: Catalogue, frame: Frame, epoch_jd: float) -> Array:
        """Directions on the true equator: the first star at the first date, and so on."""


def frame_of(theory: Theory, jd_tt: Array, nutation_rad: Array) -> Frame:
    """Return the frame of some dates, given their nutation in longitude and in obliquity."""
    return Frame(jd_tt, theory.precession(jd_tt), theory.mean_obliquity_rad(jd_tt), *nutation_rad)


def to_mean_ecliptic(theory: Theory, jd_tt: float) -> Array:
    """From the ICRS to the mean ecliptic and equinox of a date."""
    jd = np.array([jd_tt])
    return product(rotation("x", theory.mean_obliquity_rad(jd)), theory.precession(jd))[..., 0]


def daily_motions(theory: Theory, jd_tt: float) -> MeanElements:
    """Return how much each mean element changes in a day."""
    before = theory.mean_elements(np.array([jd_tt - 100]))
    after = theory.mean_elements(np.array([jd_tt + 100]))
    return MeanElements(*(np.subtract(after, before) / 200))


def precession_deg_d(theory: Theory, jd_tt: float) -> float:
    before, after = theory.mean_elements(jd_tt + np.array([-50, 50])).general_precession_deg
    return float(after - before) / 100
