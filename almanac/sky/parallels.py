"""Risings and settings at many latitudes at once, on the meridian of Greenwich."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from almanac.sky.horizon import Site, TopocentricBody
from almanac.sky.search import Zeros, find_zeros_in_rows
from almanac.sky.year import Sky
from almanac.vectors import Array

# Half the span of the three altitudes that place a culmination.
STEP_D = 0.01


@dataclass(frozen=True)
class Parallels:
    """Not for the last ten degrees about a pole, where culminations stray far from transits."""

    sky: Sky
    latitudes_deg: Array
    body: str

    def altitude_deg(self, jd_tt: Array, row: Array) -> Array:
        site = Site(self.latitudes_deg[row], 0)
        return TopocentricBody(self.sky, site, self.body).altitude_deg(jd_tt)

    def crossings(self, altitude_deg: float) -> tuple[Array, Zeros]:
        """Every passage of an altitude, with the number of its latitude."""
        return find_zeros_in_rows(
            lambda jd, row: self.altitude_deg(jd, row) - altitude_deg, self._culminations
        )

    @cached_property
    def _culminations(self) -> Array:
        """Each is the vertex of a parabola through three altitudes about a transit."""
        at_equator = TopocentricBody(self.sky, Site(0, 0), self.body)
        transits = np.sort(np.concatenate(at_equator.transits))
        row, jd = np.arange(len(self.latitudes_deg))[:, None], transits[None]
        before, at, after = (self.altitude_deg(jd + STEP_D * side, row) for side in (-1, 0, 1))
        return np.asarray(jd + STEP_D * (before - after) / (2 * (before + after - 2 * at)))
