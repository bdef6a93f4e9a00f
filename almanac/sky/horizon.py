"""The sky from one place: altitudes, risings and settings. Altitudes are without refraction."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from almanac.sky import bodies
from almanac.sky.search import Zeros, find_extremes, find_multiples, find_zeros
from almanac.sky.sextant import bennett_arcmin
from almanac.sky.year import Sky
from almanac.vectors import Array, direction, length, rotate, rotation, separation_deg

FLATTENING = 1 / 298.257223563
EARTH_RADIUS_AU = bodies.EARTH.radius_km / bodies.AU_KM
# The altitudes at which things rise: these stand for refraction and the Sun's semidiameter.
HORIZON_DEG, SUNRISE_DEG = -34 / 60, -50 / 60
TWILIGHTS_DEG = {"civil": -6, "nautical": -12, "astronomical": -18}
# A body's highest and lowest points come half a day apart, unless it or the site is near a pole.
SEARCH_STEP_D, POLAR_STEP_D, POLAR_LATITUDE_DEG = 1 / 4, 1 / 24, 80
# Light from below the level crosses more air. With the dip of 1.76′ √h, this makes the sea's
# horizon 2.12′ √h lower from a height of h metres (Explanatory Supplement, 1992, p. 484).
REFRACTION_PER_DIP = 0.36 / 1.76


def lift_deg(skyline_deg: float) -> float:
    """Return how much higher a body truly is when it rises on a skyline than at sea level.

    Above the level, the usual 34′ of refraction shrinks in step with Bennett's formula (1982).
    """
    if skyline_deg <= 0:
        return skyline_deg * (1 + REFRACTION_PER_DIP)
    on_skyline, at_sea_level = bennett_arcmin(np.array([skyline_deg, 0]))
    return float(skyline_deg - HORIZON_DEG * (1 - on_skyline / at_sea_level))


class Site(NamedTuple):
    """Geodetic, on WGS 84; east is positive. Bodies rise at the apparent altitude `skyline_deg`."""

    latitude_deg: Array | float
    longitude_deg: Array | float
    height_m: float = 0
    skyline_deg: float = 0

    def zenith(self, sidereal_time_deg: Array) -> Array:
        return direction(sidereal_time_deg + self.longitude_deg, self.latitude_deg)

    def place_au(self, up: Array) -> Array:
        """From the centre of the Earth, when the zenith is `up`."""
        squashed = (1 - FLATTENING) ** 2
        normal_au = EARTH_RADIUS_AU / np.sqrt(1 - (1 - squashed) * up[2] ** 2)
        surface = normal_au * np.array([up[0], up[1], squashed * up[2]])
        return np.asarray(surface + up * self.height_m / 1000 / bodies.AU_KM)


@dataclass(frozen=True)
class TopocentricBody:
    """A body's daily round, as seen from a site."""

    sky: Sky
    site: Site
    body: str
    # Several tables ask for the same altitudes.
    _crossings: dict[float, Zeros] = field(default_factory=dict, init=False, repr=False)

    def vector(self, jd_tt: Array) -> Array:
        """Topocentric, in au, on the true equator of date."""
        return self._seen(jd_tt)[0]

    def centre_altitude_deg(self, jd_tt: Array) -> Array:
        return np.asarray(90 - separation_deg(*self._seen(jd_tt)))

    def altitude_deg(self, jd_tt: Array) -> Array:
        """Of what rises and sets: the centre, or the Moon's upper limb."""
        seen, zenith = self._seen(jd_tt)
        altitude_deg = 90 - separation_deg(seen, zenith)
        if self.body == "moon":
            altitude_deg += bodies.semidiameter_arcsec("moon", length(seen)) / 3600
        return altitude_deg

    def azimuth_deg(self, jd_tt: Array) -> Array:
        """From the north, through the east."""
        local_rad = np.radians(self.sky.sidereal_time_deg(jd_tt) + self.site.longitude_deg)
        out, east, up = rotate(rotation("z", local_rad), self.vector(jd_tt))
        latitude = np.radians(self.site.latitude_deg)
        north = up * np.cos(latitude) - out * np.sin(latitude)
        return np.asarray(np.degrees(np.arctan2(east, north)) % 360)

    @property
    def horizon_deg(self) -> float:
        """What `altitude_deg` is when the body rises or sets on the site's skyline."""
        return self.sea_level_deg + lift_deg(self.site.skyline_deg)

    @property
    def sea_level_deg(self) -> float:
        """The same for a level horizon at sea level."""
        return SUNRISE_DEG if self.body == "sun" else HORIZON_DEG

    def crossings(self, altitude_deg: float) -> Zeros:
        """Every passage of an altitude, however brief, in the year and a little beyond."""
        if altitude_deg not in self._crossings:
            self._crossings[altitude_deg] = find_zeros(
                lambda jd: self.altitude_deg(jd) - altitude_deg, self._turning_points
            )
        return self._crossings[altitude_deg]

    @cached_property
    def transits(self) -> tuple[Array, Array]:
        """Upper and lower."""

        def hour_angle_deg(jd: Array) -> Array:
            local_deg = self.sky.sidereal_time_deg(jd) + self.site.longitude_deg
            return np.asarray(local_deg - self.sky.track(self.body).ra_deg(jd))

        jd, angle_deg = find_multiples(hour_angle_deg, self.sky.grid(0.25), 180)
        return jd[angle_deg == 0], jd[angle_deg != 0]

    def time_above_d(self, altitude_deg: float, start_jd: Array, stop_jd: Array) -> Array:
        """How long it stays above an altitude between each pair of instants."""
        ends = self._turning_points[[0, -1]]
        jd = np.concatenate([ends[:1], self.crossings(altitude_deg).jd, ends[1:]])
        above = self.altitude_deg((jd[1:] + jd[:-1]) / 2) > altitude_deg
        total_d = np.append(0, np.cumsum(np.diff(jd) * above))
        return np.asarray(np.interp(stop_jd, jd, total_d) - np.interp(start_jd, jd, total_d))

    @cached_property
    def _turning_points(self) -> Array:
        """Between two of these the altitude runs one way, so no grazing can slip through."""
        is_regular = self.body in self.sky.theory.bodies
        is_regular &= abs(float(self.site.latitude_deg)) < POLAR_LATITUDE_DEG
        dates = self.sky.grid(SEARCH_STEP_D if is_regular else POLAR_STEP_D)
        extremes = find_extremes(self.altitude_deg, dates, step_d=0.001)
        # The half-days keep the brackets short at the poles, where there are few extremes.
        return np.union1d(extremes.jd, self.sky.grid(0.5))

    def _seen(self, jd_tt: Array) -> tuple[Array, Array]:
        zenith = self.site.zenith(self.sky.sidereal_time_deg(jd_tt))
        return self.sky.track(self.body).vector(jd_tt) - self.site.place_au(zenith), zenith
