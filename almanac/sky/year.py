"""A theory's sky for one year: exact places on demand, and splines for searching."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from almanac.sky.catalogue import Catalogue
from almanac.sky.search import Function, grid, rate
from almanac.sky.splines import spline_through
from almanac.sky.theory import Frame, Theory
from almanac.sky.time import Clock, julian_epoch_jd, new_year_jd
from almanac.vectors import Array, angles_deg, length, rotate, rotation, separation_deg

SAMPLE_STEP_D = 0.5
# Room for a retrograde arc that crosses New Year, and for the approaches to its loop.
MARGIN_D = 240
# What an ephemeris must cover beyond the year: the stars' last transits fall in January.
LEAST_MARGIN_D = 8
SIDEREAL_DEG_PER_D = 360.98564736629


@dataclass(frozen=True)
class Track:
    """A body's apparent place as smooth functions of TT.

    The deflection of light is left out: near the Sun it would put a spike in the derivatives.
    """

    vector: Function
    true_obliquity_rad: Function

    def ra_deg(self, jd_tt: Array) -> Array:
        return angles_deg(self.vector(jd_tt))[0]

    def dec_deg(self, jd_tt: Array) -> Array:
        return angles_deg(self.vector(jd_tt))[1]

    def ecliptic_deg(self, jd_tt: Array) -> tuple[Array, Array]:
        return angles_deg(rotate(rotation("x", self.true_obliquity_rad(jd_tt)), self.vector(jd_tt)))

    def longitude_deg(self, jd_tt: Array) -> Array:
        return self.ecliptic_deg(jd_tt)[0]

    def motion_deg(self, jd_tt: Array) -> Array:
        return rate(self.longitude_deg, angular=True)(jd_tt)

    def distance_au(self, jd_tt: Array) -> Array:
        return length(self.vector(jd_tt))


@dataclass(frozen=True, eq=False)
class Sky:
    theory: Theory
    clock: Clock
    year: int
    epoch_jd: float
    stars: Catalogue
    # The Julian dates in UT1 at which the site's clocks begin and end the year.
    bounds_ut1: tuple[float, float]

    @property
    def start_jd(self) -> float:
        return new_year_jd(self.year)

    @property
    def stop_jd(self) -> float:
        return new_year_jd(self.year + 1)

    @property
    def middle_jd(self) -> float:
        return julian_epoch_jd(self.year + 0.5)

    @cached_property
    def days(self) -> Frame:
        """0h TT from 1 January to the next 1 January."""
        return self.theory.frame(np.arange(self.start_jd, self.stop_jd + 1))

    @cached_property
    def samples(self) -> Frame:
        first, last = self.theory.span_jd
        jd = np.arange(self.start_jd - MARGIN_D, self.stop_jd + MARGIN_D, SAMPLE_STEP_D)
        return self.theory.frame(jd[(jd >= first) & (jd <= last)])

    def track(self, body: str) -> Track:
        """Return the track of any body, even a minor planet. Each is made when first wanted."""
        if body not in self._tracks:
            vector = self.spline(self.theory.apparent(body, self.samples, deflected=False))
            self._tracks[body] = Track(vector, self._true_obliquity_rad)
        return self._tracks[body]

    def spline(self, sampled: Array) -> Function:
        """Interpolate values given at the dates of `samples`."""
        return spline_through(self.samples.jd_tt, sampled)

    def frame(self, jd_tt: Array) -> Frame:
        """The frame of any dates, its nutation interpolated: the series is slow to sum."""
        return Frame(jd_tt, self.theory.precession(jd_tt), *self._axis_rad(jd_tt))

    def grid(self, step_d: float) -> Array:
        """Dates for a search that covers the year with a little to spare."""
        return grid(self.start_jd - 2, self.stop_jd + 3, step_d)

    def wide_grid(self, step_d: float) -> Array:
        """Dates for a search that reaches as far into the years on either side as it can."""
        return grid(self.samples.jd_tt[0] + 0.1, self.samples.jd_tt[-1] - 0.1, step_d)

    def in_year(self, jd_tt: Array) -> Array:
        """Which instants fall in the year, reckoned by the site's clocks."""
        jd_ut1 = self.clock.ut1(jd_tt)
        start_ut1, stop_ut1 = self.bounds_ut1
        return (jd_ut1 >= start_ut1) & (jd_ut1 < stop_ut1)

    def elongation_deg(self, body: str, jd_tt: Array) -> Array:
        return separation_deg(self.track(body).vector(jd_tt), self.track("sun").vector(jd_tt))

    def lead_deg(self, body: str, jd_tt: Array) -> Array:
        """How far a body is ahead of the Sun in longitude, from 0° to 360°."""
        longitudes_deg = (self.track(name).longitude_deg(jd_tt) for name in (body, "sun"))
        return np.asarray(np.subtract(*longitudes_deg) % 360)

    def daily_motion_deg(self, body: str) -> Function:
        return self.theory.daily_motion_deg(body) or self.track(body).motion_deg

    def sidereal_time_deg(self, jd_tt: Array, jd_ut1: Array | None = None) -> Array:
        """Greenwich apparent sidereal time. Give TT as `jd_ut1` for the ephemeris meridian."""
        jd_ut1 = self.clock.ut1(jd_tt) if jd_ut1 is None else jd_ut1
        turned_deg = self._sidereal_offset_deg(jd_tt) + 360 * (jd_tt % 1)
        return np.asarray((turned_deg - SIDEREAL_DEG_PER_D * (jd_tt - jd_ut1)) % 360)

    @cached_property
    def _tracks(self) -> dict[str, Track]:
        return {}

    @cached_property
    def _true_obliquity_rad(self) -> Function:
        return self.spline(self.samples.true_obliquity_rad)

    @cached_property
    def _axis_rad(self) -> Function:
        frame = self.samples
        nutation = frame.nutation_longitude_rad, frame.nutation_obliquity_rad
        return self.spline(np.array([frame.mean_obliquity_rad, *nutation]))

    @cached_property
    def _sidereal_offset_deg(self) -> Function:
        """Sidereal time less the time of day: the slow part, which a spline can follow."""
        jd = self.samples.jd_tt
        apparent_deg = self.theory.sidereal_time_deg(jd, self.samples)[1]
        return self.spline(np.unwrap(apparent_deg - 360 * (jd % 1), period=360))
