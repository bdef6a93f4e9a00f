"""Chooses the stretch of a long record that one ellipse can hold.

The planets pull a body off any ellipse, by minutes of arc in some years. Observatories' places are
good to a second, so their record is fitted for about a year only.
"""

from contextlib import suppress

import numpy as np

from almanac.analysis.reduce.orbit.fit import CLOSE_FIT_ARCSEC, Solution, night_starts
from almanac.analysis.reduce.orbit.search import find_orbit
from almanac.analysis.reduce.places import Places
from almanac.errors import AlmanacError
from almanac.sky.time import JULIAN_YEAR_D

# A record that is longer than an arc by less than this factor is taken whole.
SPARE_LENGTH = 1.25
# More nights than this add little to an arc.
ENOUGH_NIGHTS = 12
# An arc is as good as the best if it has this share of its merit.
GOOD_SHARE = 0.6
# Modern places fit an ellipse that really holds them at least as well as this.
GOOD_RMS_ARCSEC = 2
SHORTER_ARCS_D = 180, 90, 45


def find_orbit_of_best_arc(places: Places) -> Solution:
    """Return the orbit through all the places, or through an arc of them if they are too long."""
    if places.is_modern_astrometry:
        return _shortened(_first_fixed_arc(places))
    try:
        whole = find_orbit(places)
    except AlmanacError:
        if part := _precise_arc(places):
            return part
        raise
    if whole.fit.rms > CLOSE_FIT_ARCSEC:
        return _precise_arc(places) or whole
    return whole


def best_arc(places: Places, length_d: float) -> Places:
    """Return the latest well-observed arc of at most this length.

    An arc's merit is its span times its nights.
    """
    if places.span_d <= SPARE_LENGTH * length_d:
        return places
    starts = night_starts(places.jd_tt)
    stops = np.append(starts[1:], len(places))
    first_jd, last_jd = places.jd_tt[starts], places.jd_tt[stops - 1]
    # There is one arc that ends with each night.
    last_nights = np.arange(len(starts))
    first_nights = np.minimum(np.searchsorted(first_jd, last_jd - length_d), last_nights)
    nights = np.minimum(last_nights - first_nights + 1, ENOUGH_NIGHTS)
    merits = nights * (last_jd - first_jd[first_nights])
    latest = np.flatnonzero(merits >= GOOD_SHARE * merits.max())[-1]
    return places.only(np.arange(starts[first_nights[latest]], stops[latest]))


def _first_fixed_arc(places: Places) -> Solution:
    """Return the orbit of a year's arc, which is doubled until it fixes the orbit well.

    A slow body needs that, and so does one that is seldom observed.
    """
    found: Solution | None = None
    length_d = JULIAN_YEAR_D
    while True:
        arc = best_arc(places, length_d)
        is_whole = len(arc) == len(places)
        try:
            longer = find_orbit(arc)
        except AlmanacError:
            if is_whole and found is None:
                raise
        else:
            if found and longer.fit.rms > max(GOOD_RMS_ARCSEC, 2 * found.fit.rms):
                return found
            found = longer
        if found and (is_whole or not found.is_provisional):
            return found
        length_d *= 2


def _shortened(solution: Solution) -> Solution:
    """Return the orbit of a shorter arc if that fits far better, as after a close approach."""
    for length_d in SHORTER_ARCS_D:
        arc = best_arc(solution.places, length_d)
        if solution.fit.rms > GOOD_RMS_ARCSEC and len(arc) < len(solution.places):
            with suppress(AlmanacError):
                shorter = find_orbit(arc)
                if shorter.fit.rms < solution.fit.rms / 2 and not shorter.is_provisional:
                    solution = shorter
    return solution


def _precise_arc(places: Places) -> Solution | None:
    """Return the orbit of a year's arc if it fits closely, which shows the places to be sound."""
    arc = best_arc(places, JULIAN_YEAR_D)
    if len(arc) < len(places):
        with suppress(AlmanacError):
            solution = find_orbit(arc)
            if solution.fit.rms <= GOOD_RMS_ARCSEC and not solution.is_provisional:
                return solution
    return None
