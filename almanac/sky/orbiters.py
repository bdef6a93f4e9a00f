"""Comets and asteroids that are followed from their elements, under the pull of the planets."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from skyfield.keplerlib import propagate

from almanac.errors import AlmanacError
from almanac.sky.bodies import BODIES, EARTH, PLANETS, SUN
from almanac.sky.ephemeris import Ephemeris
from almanac.sky.kepler import GAUSS
from almanac.sky.search import grid
from almanac.sky.skyfield_internals import ComputedVector
from almanac.sky.time import calendar_date, new_year_jd
from almanac.vectors import ARCSEC_PER_RAD, Array, inverse, length, product, rotation

# The errors of the elements grow with time, and a comet's jets push it off its orbit.
MOST_YEARS_FROM_EPOCH = 10
# The year's splines reach 20 days beyond it, and light takes a while.
MARGIN_D = 30
# Elements are on the ecliptic of J2000 with this obliquity (IAU 1976).
OBLIQUITY_RAD = 84_381.448 / ARCSEC_PER_RAD
# An asteroid that comes nearer to the Sun than this is a near-Earth one.
NEAR_EARTH_AU = 1.3
_TOLERANCES = {"rtol": 1e-11, "atol": 1e-14}
EARTH_OVER_MOON = 81.30057
_MOON_MASS = 1 / EARTH.reciprocal_mass / (1 + EARTH_OVER_MOON)
# In Suns.
MASSES = {name: 1 / BODIES[name].reciprocal_mass for name in PLANETS}
MASSES |= {"earth": EARTH_OVER_MOON * _MOON_MASS, "moon": _MOON_MASS}


class Elements(NamedTuple):
    """Any conic round the Sun, osculating at `epoch_jd`. Dates are in TT, and angles of J2000.

    The magnitude's parameters are H and G for an asteroid, and H and n for a comet.
    """

    name: str
    is_comet: bool
    epoch_jd: float
    perihelion_jd: float
    perihelion_au: float
    eccentricity: float
    inclination_deg: float
    node_deg: float
    argument_deg: float
    absolute_magnitude: float
    slope: float

    @property
    def moves_like_planet(self) -> bool:
        """Whether it keeps well outside the Earth's orbit, with a loop at each opposition."""
        return not self.is_comet and self.perihelion_au > NEAR_EARTH_AU

    def state_at_epoch(self) -> Array:
        """Return the heliocentric ICRS position in au, and then the velocity in au a day."""
        speed_au_d = GAUSS * np.sqrt((1 + self.eccentricity) / self.perihelion_au)
        at_perihelion = np.array([self.perihelion_au, 0, 0]), np.array([0, speed_au_d, 0])
        elapsed_d = np.array([self.epoch_jd - self.perihelion_jd])
        position, velocity = propagate(*at_perihelion, 0.0, elapsed_d, GAUSS**2)
        to_plane = product(
            rotation("z", np.radians(self.argument_deg)),
            rotation("x", np.radians(self.inclination_deg)),
            rotation("z", np.radians(self.node_deg)),
            rotation("x", OBLIQUITY_RAD),
        )
        return np.append(inverse(to_plane) @ position, inverse(to_plane) @ velocity)


class Orbiter:
    """One body through one year. Its motion is integrated when its place is first wanted."""

    def __init__(self, elements: Elements, ephemeris: Ephemeris, year: int) -> None:
        epoch = calendar_date(elements.epoch_jd).item()
        if abs(year - epoch.year) > MOST_YEARS_FROM_EPOCH:
            raise AlmanacError(
                f"The elements of {elements.name} are for {epoch}, and serve for at most "
                f"{MOST_YEARS_FROM_EPOCH} years on either side. Give --orbits elements that are "
                f"nearer to {year}, or leave that body out."
            )
        self.elements = elements
        self._ephemeris = ephemeris
        wanted_jd = new_year_jd(year) - MARGIN_D, new_year_jd(year + 1) + MARGIN_D
        first_jd, last_jd = np.clip(wanted_jd, *ephemeris.span_jd)
        self._span_jd = min(first_jd, elements.epoch_jd - 1), max(last_jd, elements.epoch_jd + 1)
        ephemeris.require_span(*self._span_jd)
        if ephemeris.path:
            ephemeris.require_sound(*self._span_jd)

    @cached_property
    def vector(self) -> Any:
        """Skyfield's vector from the barycentre."""
        # It has no NAIF code, and any number that is not a body's will do.
        return self._ephemeris.bodies["sun"] + ComputedVector(SUN.naif_code, -1, self._state)

    def _state(self, jd_tdb: Array) -> tuple[Array, Array]:
        """Return the heliocentric position in au and the velocity in au a day."""
        elapsed_d = np.ravel(jd_tdb) - self.elements.epoch_jd
        states = np.zeros((6, len(elapsed_d)))
        for solution, chosen in zip(self._solutions, (elapsed_d < 0, elapsed_d >= 0), strict=True):
            if chosen.any():
                states[:, chosen] = solution(elapsed_d[chosen])
        position, velocity = states.reshape(2, 3, *np.shape(jd_tdb))
        return position, velocity

    @cached_property
    def _solutions(self) -> list[Callable[[Array], Array]]:
        """The state before the epoch and the state after it, as functions of days from it."""
        # Lazy import: SciPy takes 0.5 s to load.
        from scipy.integrate import solve_ivp
        from scipy.interpolate import CubicHermiteSpline

        epoch_jd, jd = self.elements.epoch_jd, grid(*self._span_jd, 1)
        sun = np.array(self._ephemeris.state("sun", jd))
        states = np.stack([self._ephemeris.state(name, jd) - sun for name in MASSES], axis=2)
        planets_au = CubicHermiteSpline(jd - epoch_jd, *states, axis=-1)
        masses = np.array([*MASSES.values()])

        def rates(elapsed_d: float, state: Array) -> Array:
            position, planets = state[:3], planets_au(elapsed_d)
            towards = planets - position[:, None]
            # The planets pull on the Sun too, from which the position is reckoned.
            pulls = towards / length(towards) ** 3 - planets / length(planets) ** 3
            acceleration = pulls @ masses - position / length(position) ** 3
            return np.append(state[3:], GAUSS**2 * acceleration)

        start = self.elements.state_at_epoch()
        solved = [
            solve_ivp(
                rates, (0, end_jd - epoch_jd), start, "DOP853", dense_output=True, **_TOLERANCES
            )
            for end_jd in self._span_jd
        ]
        if not all(each.success for each in solved):
            raise AlmanacError(f"{self.elements.name} strikes a planet, and cannot be followed.")
        return [each.sol for each in solved]
