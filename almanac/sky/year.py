"""A theory's sky for one year: exact places on demand, and splines for searching."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from almanac.sky.catalogue import Catalogue
from almanac.sky.sampling import Sampling
from almanac.sky.search import Function, grid, rate
from almanac.sky.theory import Frame, Theory, frame_of
from almanac.sky.time import Clock, julian_epoch_jd, new_year_jd
from almanac.vectors import Array, angles_deg, length, rotate, rotation, separation_deg

# Room for a retrograde arc that crosses New Year, and for the approaches to its loop.
MARGIN_D = 240
# Most tables ask for no date farther than this from the year, and are spared the wide margin.
NEAR_MARGIN_D = 10
# A spline is least exact at its ends, so it is sampled this far beyond the dates that it serves.
SPLINE_END_D = 10
# What an ephemeris must cover beyond the year: the stars' last transits fall in January.
LEAST_MARGIN_D = 8
SIDEREAL_DEG_PER_D = 360.98564736629


@dataclass(frozen=True)
class Track:
    """A body's apparent place as smooth functions of TT.

    The deflection of light is left out: near the Sun it would put a spike in the derivatives.
    """

    vector: Function
    obliquity_rad: Function

    def ra_deg(self, jd_tt: Array) -> Array:
        return angles_deg(self.vector(jd_tt))[0]

    def dec_deg(self, jd_tt: Array) -> Array:
        return angles_deg(self.vector(jd_tt))[1]

    def ecliptic_deg(self, jd_tt: Array) -> tuple[Array, Array]:
        return angles_deg(rotate(rotation("x", self.obliquity_rad(jd_tt)), self.vector(jd_tt)))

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

    @cached_property
    def start_jd(self) -> float:
        return new_year_jd(self.year)

    @cached_property
    def stop_jd(self) -> float:
        return new_year_jd(self.year + 1)

    @property
    def middle_jd(self) -> float:
        return julian_epoch_jd(self.year + 0.5)

    @cached_property
    def days(self) -> Frame:
        """0h TT from 1 January to the next 1 January."""
        return self.theory.frame(np.arange(self.start_jd, self.stop_jd + 1))

    def track(self, body: str) -> Track:
        """Return the track of any body, even a minor planet, on the true equator of date."""
        return Track(
            self._sampled(lambda sampling: sampling.true_place(body)),
            self._sampled(lambda sampling: sampling.true_obliquity_rad),
        )

    def mean_track(self, body: str) -> Track:
        """The same on the mean equator. It is cheaper, and as good for angles between bodies."""
        vector = self._sampled(lambda sampling: sampling.mean_place(body))
        return Track(vector, self.theory.mean_obliquity_rad)

    def frame(self, jd_tt: Array) -> Frame:
        """The frame of any dates, its nutation interpolated: the series is slow to sum."""
        nutation_rad = self._sampled(lambda sampling: sampling.nutation_rad)
        return frame_of(self.theory, jd_tt, nutation_rad(jd_tt))

    def grid(self, step_d: float) -> Array:
        """Dates for a search that covers the year with a little to spare."""
        return grid(self.start_jd - 2, self.stop_jd + 3, step_d)

    def wide_grid(self, step_d: float) -> Array:
        """Dates for a search that reaches as far into the years on either side as it can."""
        first_jd, last_jd = self._wide.span_jd
        return grid(first_jd + 0.1, last_jd - 0.1, step_d)

    def in_year(self, jd_tt: Array) -> Array:
        """Which instants fall in the year, reckoned by the site's clocks."""
        jd_ut1 = self.clock.ut1(jd_tt)
        start_ut1, stop_ut1 = self.bounds_ut1
        return (jd_ut1 >= start_ut1) & (jd_ut1 < stop_ut1)

    def elongation_deg(self, body: str, jd_tt: Array) -> Array:
        return separation_deg(*(self.mean_track(name).vector(jd_tt) for name in (body, "sun")))

    def lead_deg(self, body: str, jd_tt: Array) -> Array:
        """How far a body is ahead of the Sun in longitude, from 0° to 360°."""
        longitudes_deg = (self.mean_track(name).longitude_deg(jd_tt) for name in (body, "sun"))
        return np.asarray(np.subtract(*longitudes_deg) % 360)

    def daily_motion_deg(self, body: str) -> Function:
        return self.theory.daily_motion_deg(body) or self.track(body).motion_deg

    def sidereal_time_deg(self, jd_tt: Array, jd_ut1: Array | None = None) -> Array:
        """Greenwich apparent sidereal time. Give TT as `jd_ut1` for the ephemeris meridian."""
        jd_ut1 = self.clock.ut1(jd_tt) if jd_ut1 is None else jd_ut1
        offset_deg = self._sampled(lambda sampling: sampling.sidereal_offset_deg)
        turned_deg = offset_deg(jd_tt) + 360 * (jd_tt % 1)
        return np.asarray((turned_deg - SIDEREAL_DEG_PER_D * (jd_tt - jd_ut1)) % 360)

    def _sampled(self, spline_of: Callable[[Sampling], Function]) -> Function:
        """Return a function that takes each date from the near spline, or else from the wide one.

        The choice depends on the date alone, so that a value is the same whatever else is asked.
        """
        first_jd, last_jd = self.start_jd - NEAR_MARGIN_D, self.stop_jd + NEAR_MARGIN_D

        def function(jd_tt: Array) -> Array:
            values = spline_of(self._near)(jd_tt)
            is_far = np.less(jd_tt, first_jd) | np.greater(jd_tt, last_jd)
            if is_far.any():
                return np.where(is_far, spline_of(self._wide)(jd_tt), values)
            return values

        return function

    @cached_property
    def _near(self) -> Sampling:
        margin_d = NEAR_MARGIN_D + SPLINE_END_D
        return Sampling(self.theory, self.start_jd - margin_d, self.stop_jd + margin_d)

    @cached_property
    def _wide(self) -> Sampling:
        return Sampling(self.theory, self.start_jd - MARGIN_D, self.stop_jd + MARGIN_D)
