"""Jupiter's four large satellites: their places beside the planet, and their phenomena.

Their orbits are those of the theory L1.2 (Lainey, Duriez and Vienne 2006), as Astronomy Engine
abridges it. Vectors are in the ICRS and, unless named otherwise, in Jupiter's equatorial radii.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from skyfield.constants import C_AUDAY

from almanac.sky.bodies import AU_KM, BODIES
from almanac.sky.search import Function, find_extremes, find_zeros_in_rows, grid, rate
from almanac.sky.splines import spline_through
from almanac.sky.theory import frame_of
from almanac.sky.time import J2000, centuries
from almanac.sky.year import LEAST_MARGIN_D, Sky
from almanac.vectors import Array, cross, direction, dot, inverse, length, rotate, unit

JUPITER = BODIES["jupiter"]
POLAR_RADIUS_KM = 66_854
RADII_PER_AU = AU_KM / JUPITER.radius_km
LIGHT_RADII_PER_D = C_AUDAY * RADII_PER_AU
# Rough, since they only set the steps of searches.
PERIODS_D = {"io": 1.77, "europa": 3.55, "ganymede": 7.16, "callisto": 16.7}
# With samples this far apart, the spline follows Io to better than a kilometre.
SAMPLE_STEP_D = 1 / 5
SEARCH_MARGIN_D = 4
# No satellite takes longer than this to cross half of the disc.
HALF_PASSAGE_D = 0.2
# For a viewpoint, what a satellite's passage in front of Jupiter is called, and one behind it.
PHENOMENA = {"earth": ("transit", "occultation"), "sun": ("shadow", "eclipse")}


class Passages(NamedTuple):
    """All of one phenomenon of one satellite: when each is seen from the Earth to begin and end."""

    satellite: str
    phenomenon: str
    begins_jd: Array
    ends_jd: Array

    def in_progress(self, jd_tt: Array) -> Array:
        return np.searchsorted(self.begins_jd, jd_tt) > np.searchsorted(self.ends_jd, jd_tt)


class JovianSystem:
    """The satellites through a year. Every date is the TT at which their light reaches us."""

    def __init__(self, sky: Sky) -> None:
        self._span_jd = sky.start_jd - SEARCH_MARGIN_D, sky.stop_jd + SEARCH_MARGIN_D
        self._orbits = _orbits(self._span_jd[0] - 1, self._span_jd[1] + 1)
        self._sight_lines = _sight_lines(sky)
        ra_deg, dec_deg, ra_rate, dec_rate = JUPITER.pole
        t = centuries(sky.middle_jd)
        self._pole = direction(ra_deg + ra_rate * t, dec_deg + dec_rate * t)[:, None]

    def place(self, satellite: str, jd_tt: Array) -> tuple[Array, Array]:
        """Return how far a satellite is seen to the west and north, by Jupiter's own equator."""
        sight_line, place = self._seen(satellite, "earth", jd_tt)
        away = unit(sight_line)
        west = unit(cross(away, self._pole))
        north = cross(west, away)
        perspective = length(sight_line) / dot(sight_line + place, away)
        return perspective * dot(place, west), perspective * dot(place, north)

    def passages(self) -> Iterator[Passages]:
        """Yield every phenomenon of the year and of a few days on either side, hidden or not."""
        for satellite in PERIODS_D:
            for viewpoint in PHENOMENA:
                yield from self._passages(satellite, viewpoint)

    def _passages(self, satellite: str, viewpoint: str) -> Iterator[Passages]:
        def clearance(jd_tt: Array) -> Array:
            return self._clearance(*self._seen(satellite, viewpoint, jd_tt))

        # Starting from each closest approach, no graze is too brief to be found.
        extremes = find_extremes(clearance, grid(*self._span_jd, PERIODS_D[satellite] / 6))
        middles_jd = extremes.jd[extremes.rising & (clearance(extremes.jd) < 0)]
        brackets_jd = middles_jd[:, None] + HALF_PASSAGE_D * np.array([-1, 0, 1])
        contacts = find_zeros_in_rows(lambda jd, row: clearance(jd), brackets_jd)[1]
        begins_jd, ends_jd = contacts.jd.reshape(-1, 2).T

        is_behind = dot(*self._seen(satellite, viewpoint, middles_jd)) > 0
        for phenomenon, chosen in zip(PHENOMENA[viewpoint], (~is_behind, is_behind), strict=True):
            yield Passages(satellite, phenomenon, begins_jd[chosen], ends_jd[chosen])

    def _seen(self, satellite: str, viewpoint: str, jd_tt: Array) -> tuple[Array, Array]:
        """Return the line from a viewpoint to Jupiter, and from Jupiter to the satellite."""
        orbit = self._orbits[satellite]
        from_earth = self._sight_lines["earth"](jd_tt)
        sight_line = from_earth if viewpoint == "earth" else self._sight_lines["sun"](jd_tt)
        at_jupiter_jd = jd_tt - length(from_earth) / LIGHT_RADII_PER_D
        place = orbit(at_jupiter_jd)
        # Light from the satellite itself has further to come by its depth behind the planet.
        earlier = dot(place, unit(from_earth))
        if viewpoint == "sun":
            # But a shadow is seen on the planet, and was cast when the sunlight passed by.
            depth = dot(place, unit(sight_line))
            earlier = np.where(depth < 0, -depth, earlier)
        return sight_line, orbit(at_jupiter_jd - earlier / LIGHT_RADII_PER_D)

    def _clearance(self, sight_line: Array, place: Array) -> Array:
        """Return a smooth measure that is 0 for a satellite on the limb, and negative within it."""
        sight_line, place = self._made_round(sight_line), self._made_round(place)
        missed_by = cross(place, unit(sight_line + place))
        return np.asarray(dot(missed_by, missed_by) - 1)

    def _made_round(self, vector: Array) -> Array:
        """Return a vector stretched along Jupiter's axis, so that the planet becomes a sphere."""
        stretch = JUPITER.radius_km / POLAR_RADIUS_KM - 1
        return np.asarray(vector + stretch * dot(vector, self._pole) * self._pole)


def _orbits(first_jd: float, last_jd: float) -> dict[str, Function]:
    """Return each satellite's geometric place from Jupiter's centre, as a function of TT."""
    # Lazy import: a table's declaration does not need it.
    import astronomy

    jd = grid(first_jd, last_jd, SAMPLE_STEP_D)
    # The theory reads only the second argument, which is TT.
    samples = [astronomy.JupiterMoons(astronomy.Time(day, day)) for day in (jd - J2000).tolist()]
    orbits: dict[str, Function] = {}
    for satellite in PERIODS_D:
        states = (getattr(sample, satellite) for sample in samples)
        places = RADII_PER_AU * np.array([(state.x, state.y, state.z) for state in states]).T
        orbits[satellite] = spline_through(jd, places)
    return orbits


def _sight_lines(sky: Sky) -> dict[str, Function]:
    """Return the lines to Jupiter from the Earth and from the Sun, by the date on the Earth.

    They are those of light in Jupiter's own frame, in which the satellites' places are given.
    """
    jd = grid(sky.start_jd - LEAST_MARGIN_D, sky.stop_jd + LEAST_MARGIN_D, 1)
    frame = frame_of(sky.theory, jd, np.zeros((2, len(jd))))
    to_icrs = inverse(frame.precession)
    earth, jupiter_now = (
        RADII_PER_AU * rotate(to_icrs, sky.theory.heliocentric(body, frame))
        for body in ("earth", "jupiter")
    )
    jupiter_at = spline_through(jd, jupiter_now)
    jupiter = jupiter_now
    for _ in range(2):
        jupiter = jupiter_at(jd - length(jupiter - earth) / LIGHT_RADII_PER_D)
    aberration = rate(jupiter_at)(jd) / LIGHT_RADII_PER_D
    from_earth = jupiter - earth
    return {
        "earth": spline_through(jd, length(from_earth) * unit(unit(from_earth) + aberration)),
        "sun": spline_through(jd, length(jupiter) * unit(unit(jupiter) - aberration)),
    }
