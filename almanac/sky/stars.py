"""Mean places of stars, and their reduction to apparent places by the day numbers."""

from typing import NamedTuple

import numpy as np

from almanac.sky.catalogue import Catalogue
from almanac.sky.day_numbers import DayNumbers, star_constants
from almanac.sky.theory import Theory
from almanac.sky.time import JULIAN_YEAR_D
from almanac.sky.year import SIDEREAL_DEG_PER_D, Sky
from almanac.vectors import (
    ARCSEC_PER_RAD,
    Array,
    angles_deg,
    dot,
    length,
    rotate,
    tangents,
    wrap_deg,
)


class MeanPlaces(NamedTuple):
    """On the mean equator and equinox of an epoch. `pm_ra_arcsec_yr` includes cos δ."""

    ra_deg: Array
    dec_deg: Array
    pm_ra_arcsec_yr: Array
    pm_dec_arcsec_yr: Array
    parallax_arcsec: Array


def mean_places(theory: Theory, stars: Catalogue, epoch_jd: float) -> MeanPlaces:
    to_mean = theory.precession(np.asarray(epoch_jd))
    position = rotate(to_mean, stars.position(epoch_jd))
    distance = length(position)
    motion = rotate(to_mean, stars.velocity_per_yr(epoch_jd)) / distance * ARCSEC_PER_RAD
    ra_deg, dec_deg = angles_deg(position)
    east, north = tangents(ra_deg, dec_deg)
    parallax_arcsec = stars.parallax_arcsec / distance
    return MeanPlaces(ra_deg, dec_deg, dot(motion, east), dot(motion, north), parallax_arcsec)


class Variations(NamedTuple):
    """The yearly change of a mean place, proper motion included, and its change in a century."""

    ra_variation_s_yr: Array
    dec_variation_arcsec_yr: Array
    ra_secular_s: Array
    dec_secular_arcsec: Array


def variations(theory: Theory, stars: Catalogue, epoch_jd: float) -> Variations:
    """Return the annual and secular variations of Sousa Pinto (1873), §55–60.

    They are differences of rigorous places, so they hold near the poles too.
    """
    step_yr = 0.25
    before, now, after = (
        mean_places(theory, stars, epoch_jd + years * JULIAN_YEAR_D)
        for years in (-step_yr, 0, step_yr)
    )

    def rates_deg_yr(first: MeanPlaces, second: MeanPlaces) -> Array:
        changes_deg = wrap_deg(second.ra_deg - first.ra_deg), second.dec_deg - first.dec_deg
        return np.asarray(np.array(changes_deg) / step_yr)

    earlier, later = rates_deg_yr(before, now), rates_deg_yr(now, after)
    annual_ra, annual_dec = (earlier + later) / 2
    secular_ra, secular_dec = 100 * (later - earlier) / step_yr
    return Variations(annual_ra * 240, annual_dec * 3600, secular_ra * 240, secular_dec * 3600)


def reduction_terms(mean: MeanPlaces, numbers: DayNumbers) -> dict[str, tuple[Array, Array]]:
    """What each term adds to right ascension and declination, in arcseconds."""
    in_ra, in_dec = star_constants(mean.ra_deg, mean.dec_deg, numbers.precession)
    terms = {
        letter: (getattr(numbers, letter) * in_ra[row], getattr(numbers, letter) * in_dec[row])
        for row, letter in enumerate("ABCD")
    }
    dec_rad = np.radians(mean.dec_deg)
    second_ra, second_dec = numbers.second_order_arcsec(mean.ra_deg, np.sign(dec_rad))

    def parallax(constants: Array) -> Array:
        _, _, c, d = constants
        return np.asarray(mean.parallax_arcsec * (d * numbers.X - c * numbers.Y))

    return terms | {
        "E": (numbers.E, np.zeros_like(numbers.E)),
        "proper-motion": (
            numbers.tau_yr * mean.pm_ra_arcsec_yr / np.cos(dec_rad),
            numbers.tau_yr * mean.pm_dec_arcsec_yr,
        ),
        "parallax": (parallax(in_ra), parallax(in_dec)),
        "second-order": (second_ra * np.tan(dec_rad) ** 2, second_dec * np.tan(dec_rad)),
    }


def reduced_deg(mean: MeanPlaces, numbers: DayNumbers) -> tuple[Array, Array]:
    """Apparent right ascension and declination by the day numbers."""
    in_ra, in_dec = map(sum, zip(*reduction_terms(mean, numbers).values(), strict=True))
    return (mean.ra_deg + in_ra / 3600) % 360, mean.dec_deg + in_dec / 3600


def orbit_corrections(
    theory: Theory, stars: Catalogue, jd_tt: Array, epoch_jd: float
) -> tuple[Array, Array]:
    """Return what a reduction from the mean place misses, because an orbit curves.

    That is seconds of time in right ascension and of arc in declination, on the equator of date.
    """
    to_mean = theory.precession(jd_tt)
    on_tangent = stars.position_on_tangent(jd_tt, epoch_jd)
    line_ra_deg, line_dec_deg = angles_deg(rotate(to_mean, on_tangent))
    ra_deg, dec_deg = angles_deg(rotate(to_mean, stars.position(jd_tt)))
    return wrap_deg(ra_deg - line_ra_deg) * 240, (dec_deg - line_dec_deg) * 3600


def apparent_deg(sky: Sky, stars: Catalogue, jd_tt: Array) -> tuple[Array, Array]:
    """Apparent right ascension and declination of each star at its own date."""
    return angles_deg(sky.theory.apparent_stars(stars, sky.frame(jd_tt), sky.epoch_jd))


def tenth_transits(sky: Sky, stars: Catalogue) -> tuple[Catalogue, Array, Array]:
    """Every tenth upper transit at Greenwich, from the year's first to one past its end.

    Returns, for each: the star, the transits since the first, and the instant.
    """
    turns = np.arange(0, 371, 10)
    each = stars[np.repeat(np.arange(len(stars)), len(turns))]
    start = sky.clock.tt(np.array([sky.start_jd]))
    ra_deg = apparent_deg(sky, stars, np.repeat(start, len(stars)))[0]
    first_deg = (ra_deg - sky.sidereal_time_deg(start)) % 360
    jd = start + np.add.outer(first_deg, 360 * turns).ravel() / SIDEREAL_DEG_PER_D
    # Twice, because a star near the pole moves fast in right ascension.
    for _ in range(2):
        hour_angle_deg = wrap_deg(sky.sidereal_time_deg(jd) - apparent_deg(sky, each, jd)[0])
        jd = jd - hour_angle_deg / SIDEREAL_DEG_PER_D
    return each, np.tile(turns, len(stars)), jd
