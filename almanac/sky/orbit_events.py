"""Events that belong to a body's own orbit: nodes, apsides, and the plane of Saturn's rings.

Each search covers the year and a little beyond.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from skyfield.constants import C_AUDAY

from almanac.sky.aspects import Events
from almanac.sky.bodies import PLANETS
from almanac.sky.discs import north_pole
from almanac.sky.ephemeris import Ephemeris
from almanac.sky.heliocentric import ecliptic_place_au
from almanac.sky.modern import Modern
from almanac.sky.search import Function, find_extremes, find_zeros, grid
from almanac.sky.time import JULIAN_YEAR_D
from almanac.sky.year import Sky
from almanac.vectors import Array, dot, inverse, length, rotate

# Jupiter swings the Sun to and fro, which moves the apsides of these by months or years.
SLOWEST_PLANETS = ("uranus", "neptune")
# That swing gives Neptune's distance lesser extremes, up to ten years from the true one.
SWING_D = 12 * JULIAN_YEAR_D


def orbit_events(sky: Sky) -> Iterator[Events]:
    """Yield the events of the Moon, if the theory has one, and those of the planets."""
    if "moon" in sky.theory.bodies:
        moon = sky.track("moon")
        yield _nodes("moon", lambda jd: moon.ecliptic_deg(jd)[1], sky.grid(2))
        jd, least = find_extremes(moon.dec_deg, sky.grid(2))
        yield Events("moon", np.where(least, "southernmost", "northernmost"), jd)
    for body in PLANETS:
        yield _nodes(body, partial(_north_of_ecliptic_au, sky, body), sky.grid(10))
        # An unperturbed ellipse knows nothing of the Sun's swing.
        if isinstance(sky.theory, Modern) or body not in SLOWEST_PLANETS:
            yield apsides(sky, body)
    yield from ring_plane_crossings(sky)


def apsides(sky: Sky, body: str) -> Events:
    """Return when a planet is nearest to the Sun and furthest from it, once in each revolution."""
    jd, least = find_extremes(partial(_radius_au, sky, body), sky.grid(10), step_d=0.1)
    if body == "neptune" and len(jd):
        is_true = _is_unsurpassed(sky, body, jd, least)
        jd, least = jd[is_true], least[is_true]
    return Events(body, np.where(least, "perihelion", "aphelion"), jd)


def ring_plane_crossings(sky: Sky) -> Iterator[Events]:
    """Yield when the Earth sees Saturn's rings edge-on, and when the Sun's centre lies in them."""

    def icrs_au(body: str, jd: Array) -> Array:
        frame = sky.frame(jd)
        return rotate(inverse(frame.precession), sky.theory.heliocentric(body, frame))

    def earth_height_au(jd: Array) -> Array:
        # We see the rings where they were. Aberration shifts the whole view, and tilts nothing.
        then_jd = jd - sky.track("saturn").distance_au(jd) / C_AUDAY
        return dot(north_pole("saturn", jd), icrs_au("earth", jd) - icrs_au("saturn", then_jd))

    def sun_height_au(jd: Array) -> Array:
        return dot(north_pole("saturn", jd), -icrs_au("saturn", jd))

    for kind, height_au, step_d in (
        # The Earth may dip through the plane for just a few days.
        ("ring-plane-crossing", earth_height_au, 1),
        ("sun-in-ring-plane", sun_height_au, 30),
    ):
        jd = find_zeros(height_au, sky.grid(step_d)).jd
        yield Events("saturn", np.full(len(jd), kind), jd)


def _nodes(body: str, northing: Function, dates: Array) -> Events:
    jd, rising = find_zeros(northing, dates)
    return Events(body, np.where(rising, "ascending-node", "descending-node"), jd)


def _north_of_ecliptic_au(sky: Sky, body: str, jd: Array) -> Array:
    return np.asarray(ecliptic_place_au(sky.theory, body, sky.frame(jd))[2])


def _radius_au(sky: Sky, body: str, jd: Array) -> Array:
    return length(sky.theory.heliocentric(body, sky.frame(jd)))


def _is_unsurpassed(sky: Sky, body: str, jd: Array, least: Array) -> Array:
    """Return which extremes of a planet's distance have no greater one within the Sun's swing.

    DE440 decides, since a user's ephemeris may be too short to show the greater one.
    """
    theory = Modern(Ephemeris())
    first_jd = max(sky.start_jd - SWING_D, theory.span_jd[0])
    last_jd = min(sky.stop_jd + SWING_D, theory.span_jd[1])
    around_jd = grid(first_jd, last_jd, 30)
    around_au = length(theory.heliocentric(body, theory.frame(around_jd)))
    true_jd = np.where(least, around_jd[around_au.argmin()], around_jd[around_au.argmax()])
    return np.asarray(abs(jd - true_jd) < JULIAN_YEAR_D)
