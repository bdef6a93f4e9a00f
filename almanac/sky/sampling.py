"""Splines of a theory's places between two dates, each made when first wanted."""

from functools import cached_property

import numpy as np

from almanac.sky.bodies import BODIES
from almanac.sky.search import Function, grid
from almanac.sky.splines import spline_through
from almanac.sky.theory import Frame, Theory, frame_of
from almanac.vectors import rotate

# These steps keep the splines within a milliarcsecond of the theory. The Sun and the planets
# need theirs for the Earth's monthly swing about its barycentre with the Moon.
MOON_STEP_D = 1
BODY_STEP_D = 2
# A user's comet or asteroid may swing round the Sun or the Earth in hours.
ORBITER_STEP_D = 1 / 24
# The series is slow to sum, and its quickest terms of any size take five days.
NUTATION_STEP_D = 1.5


class Sampling:
    """Functions of TT. The places are apparent, but without the deflection of light."""

    def __init__(self, theory: Theory, first_jd: float, last_jd: float) -> None:
        self.theory = theory
        self.span_jd = max(first_jd, theory.span_jd[0]), min(last_jd, theory.span_jd[1])
        self._mean_frames: dict[float, Frame] = {}
        self._mean_places: dict[str, Function] = {}
        self._true_places: dict[str, Function] = {}

    def mean_place(self, body: str) -> Function:
        """Return a body's vector on the mean equator of date, which needs no nutation."""
        if body not in self._mean_places:
            step_d = MOON_STEP_D if body == "moon" else BODY_STEP_D
            frame = self._mean_frame(step_d if body in BODIES else ORBITER_STEP_D)
            vectors = self.theory.apparent(body, frame, deflected=False)
            self._mean_places[body] = spline_through(frame.jd_tt, vectors)
        return self._mean_places[body]

    def true_place(self, body: str) -> Function:
        """Return a body's vector on the true equator of date."""
        if body not in self._true_places:
            frame = self._true_frame if body in BODIES else self._nutated(ORBITER_STEP_D)
            vectors = rotate(frame.nutation, self.mean_place(body)(frame.jd_tt))
            self._true_places[body] = spline_through(frame.jd_tt, vectors)
        return self._true_places[body]

    @cached_property
    def nutation_rad(self) -> Function:
        """In longitude and in obliquity."""
        jd = grid(*self.span_jd, NUTATION_STEP_D)
        return spline_through(jd, self.theory.nutation_rad(jd))

    @cached_property
    def true_obliquity_rad(self) -> Function:
        return spline_through(self._true_frame.jd_tt, self._true_frame.true_obliquity_rad)

    @cached_property
    def sidereal_offset_deg(self) -> Function:
        """Sidereal time less the time of day: the slow part, which a spline can follow."""
        jd = self._true_frame.jd_tt
        apparent_deg = self.theory.sidereal_time_deg(jd, self._true_frame)[1]
        return spline_through(jd, np.unwrap(apparent_deg - 360 * (jd % 1), period=360))

    @cached_property
    def _true_frame(self) -> Frame:
        return self._nutated(MOON_STEP_D)

    def _nutated(self, step_d: float) -> Frame:
        mean = self._mean_frame(step_d)
        nutation_rad = self.nutation_rad(mean.jd_tt)
        return Frame(mean.jd_tt, mean.precession, mean.mean_obliquity_rad, *nutation_rad)

    def _mean_frame(self, step_d: float) -> Frame:
        if step_d not in self._mean_frames:
            jd = grid(*self.span_jd, step_d)
            self._mean_frames[step_d] = frame_of(self.theory, jd, np.zeros((2, len(jd))))
        return self._mean_frames[step_d]
