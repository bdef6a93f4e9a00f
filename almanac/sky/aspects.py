"""Phases, apsides, and the aspects of the planets to the Sun and to each other.

Each search covers the year and a little beyond.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from almanac.sky import bodies
from almanac.sky.bodies import PLANETS
from almanac.sky.catalogue import bright_stars
from almanac.sky.discs import illuminated_fraction
from almanac.sky.search import Function, find_extremes, find_multiples, find_zeros, rate
from almanac.sky.splines import spline_through
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, dot, length, separation_deg, unit, wrap_deg

PHASES = ("new-moon", "first-quarter", "full-moon", "last-quarter")
# Hipparcos numbers of the bright stars that the Moon and the planets pass.
ZODIACAL_STARS = {
    "alcyone": 17702, "aldebaran": 21421, "pollux": 37826, "regulus": 49669, "spica": 65474,
    "antares": 80763,
}  # fmt: skip
# Brown's lunation 1 began on 17 January 1923.
LUNATION_ZERO_JD, SYNODIC_MONTH_D = 2_423_407.02, 29.530589
# How far from their least separation the conjunction of two slow bodies is looked for.
CONJUNCTION_REACH_D = 30


class Events(NamedTuple):
    body: str
    kind: Array
    jd: Array


class Conjunctions(NamedTuple):
    """`north_deg` is how far `body` stands north of `other`."""

    body: str
    other: str
    jd: Array
    north_deg: Array
    occults: Array


class Approaches(NamedTuple):
    """When two bodies are closest together in the sky, and the angle between them then."""

    body: str
    other: str
    jd: Array
    separation_deg: Array


def phases(sky: Sky, dates: Array) -> Events:
    jd, angle_deg = find_multiples(partial(sky.lead_deg, "moon"), dates, 90)
    return Events("moon", np.array(PHASES)[angle_deg.astype(int) // 90], jd)


def sun_at_multiples(sky: Sky, dates: Array, of_deg: float) -> tuple[Array, Array]:
    """Return when the Sun's apparent longitude passes each multiple of `of_deg`, and which."""
    sun = sky.mean_track("sun")
    jd, longitude_deg = find_multiples(sun.longitude_deg, dates, of_deg)
    motion_deg = sun.motion_deg(jd)
    # Nutation moves them by minutes at most. Two of Newton's steps leave under a millisecond.
    for _ in range(2):
        true_deg = sun.longitude_deg(jd) + np.degrees(sky.theory.nutation_rad(jd)[0])
        jd = jd - wrap_deg(true_deg - longitude_deg) / motion_deg
    return jd, longitude_deg


def lunation(new_moon_jd: Array) -> Array:
    return np.asarray(np.rint((new_moon_jd - LUNATION_ZERO_JD) / SYNODIC_MONTH_D))


def phenomena(sky: Sky) -> Iterator[Events]:
    if "moon" in sky.theory.bodies:
        yield phases(sky, sky.grid(2))
        jd, least = find_extremes(sky.track("moon").distance_au, sky.grid(2))
        yield Events("moon", np.where(least, "perigee", "apogee"), jd)
    jd, least = find_extremes(sky.track("sun").distance_au, sky.grid(1))
    yield Events("earth", np.where(least, "perihelion", "aphelion"), jd)
    for body in PLANETS:
        yield _alignments(sky, body)
        jd, least = find_extremes(sky.track(body).distance_au, sky.grid(8))
        yield Events(body, np.full(least.sum(), "nearest"), jd[least])
        if body not in bodies.INFERIOR_PLANETS:
            yield _quadratures(sky, body)
    for body in bodies.INFERIOR_PLANETS:
        jd, least = find_extremes(partial(sky.elongation_deg, body), sky.grid(2))
        east = sky.lead_deg(body, jd[~least]) < 180
        yield Events(body, np.where(east, "elongation-east", "elongation-west"), jd[~least])
    yield greatest_brilliancy(sky)


def conjunctions(sky: Sky) -> Iterator[Conjunctions]:
    """In right ascension: of the Moon and the planets with each other, and with the stars."""
    moving = [body for body in sky.theory.bodies if body != "sun"]
    places = _tracks(sky)
    dates = sky.grid(1)
    for body, other in (*combinations(moving, 2), *product(moving, ZODIACAL_STARS)):
        jd, angle_deg = find_multiples(
            partial(_ra_apart_deg, places[body], places[other]), dates, 180
        )
        jd = jd[angle_deg == 0]
        north_deg = angles_deg(places[body](jd))[1] - angles_deg(places[other](jd))[1]
        occults = np.zeros(len(jd), bool)
        if body == "moon":
            occults = _occults(places[body], places[other], jd)
        yield Conjunctions(body, other, jd, north_deg, occults)


def approaches(sky: Sky, passings: Iterable[Conjunctions]) -> Iterator[Approaches]:
    """Yield the least separation of each pair at each of its conjunctions."""
    places, dates = _tracks(sky), sky.grid(1)
    for body, other, conjunction_jd, *_ in passings:
        pair = places[body], places[other]
        jd, least = find_extremes(partial(_squared_chord, *pair), dates)
        least_jd, greatest_jd = jd[least], jd[~least]
        # A least separation belongs to any conjunction between the greatest ones on either side.
        spans = np.searchsorted(greatest_jd, least_jd)
        is_listed = np.isin(spans, np.searchsorted(greatest_jd, conjunction_jd))
        # A slow pair's conjunction may fall in another year, and is foreseen from its motion.
        ra_apart_deg = partial(_ra_apart_deg, *pair)
        wait_d = -wrap_deg(ra_apart_deg(least_jd)) / rate(ra_apart_deg, angular=True)(least_jd)
        is_beyond = (least_jd + wait_d < dates[0]) | (least_jd + wait_d > dates[-1])
        jd = least_jd[is_listed | (is_beyond & (abs(wait_d) < CONJUNCTION_REACH_D))]
        yield Approaches(body, other, jd, separation_deg(*(place(jd) for place in pair)))


def _squared_chord(first: Function, second: Function, jd: Array) -> Array:
    """Return a measure of separation that, unlike the angle, is smooth where it reaches zero."""
    chord = unit(first(jd)) - unit(second(jd))
    return dot(chord, chord)


def _alignments(sky: Sky, body: str) -> Events:
    jd, angle_deg = find_multiples(partial(sky.lead_deg, body), sky.grid(4), 180)
    if body not in bodies.INFERIOR_PLANETS:
        return Events(body, np.where(angle_deg, "opposition", "conjunction"), jd)
    nearer = sky.track(body).distance_au(jd) < sky.track("sun").distance_au(jd)
    return Events(body, np.where(nearer, "inferior-conjunction", "superior-conjunction"), jd)


def _quadratures(sky: Sky, body: str) -> Events:
    """Return when a planet is 90° from the Sun in longitude."""
    jd = find_zeros(lambda jd: np.cos(np.radians(sky.lead_deg(body, jd))), sky.grid(10)).jd
    east = sky.lead_deg(body, jd) < 180
    return Events(body, np.where(east, "quadrature-east", "quadrature-west"), jd)


def greatest_brilliancy(sky: Sky) -> Events:
    """When the lit part of Venus's disc covers the most sky."""

    def lit_area(jd: Array) -> Array:
        distance_au = sky.track("venus").distance_au(jd)
        return np.asarray(illuminated_fraction(sky, "venus", jd) / distance_au**2)

    jd, least = find_extremes(lit_area, sky.grid(4), step_d=0.1)
    # The flat minimum on the far side of the Sun may hold a ripple.
    jd = jd[~least & (sky.track("venus").distance_au(jd) < 1)]
    return Events("venus", np.full(len(jd), "greatest-brilliancy"), jd)


def _tracks(sky: Sky) -> dict[str, Function]:
    """Return the apparent place of each body and zodiacal star, as a function of time."""
    stars, frame = bright_stars(), sky.frame(sky.grid(0.5))
    tracks: dict[str, Function] = {body: sky.track(body).vector for body in sky.theory.bodies}
    for name, hip in ZODIACAL_STARS.items():
        star = stars[np.repeat(np.flatnonzero(stars.hip == hip), len(frame.jd_tt))]
        places = sky.theory.apparent_stars(star, frame, sky.epoch_jd)
        tracks[name] = spline_through(frame.jd_tt, places)
    return tracks


def _ra_apart_deg(first: Function, second: Function, jd: Array) -> Array:
    return np.asarray(angles_deg(first(jd))[0] - angles_deg(second(jd))[0])


def _occults(moon: Function, other: Function, jd: Array) -> Array:
    """Whether the Moon, passing at these times, hides the other from some part of the Earth."""
    apart, later = (unit(moon(at)) - unit(other(at)) for at in (jd, jd + 0.01))
    closest_jd = jd - 0.01 * dot(apart, later - apart) / dot(later - apart, later - apart)
    reach_km = bodies.EARTH.radius_km + bodies.MOON.radius_km
    reach_deg = np.degrees(reach_km / bodies.AU_KM / length(moon(closest_jd)))
    return np.asarray(separation_deg(moon(closest_jd), other(closest_jd)) < reach_deg)
