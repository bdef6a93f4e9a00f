"""The places of Ceres, Pallas, Juno and Vesta, from a Chebyshev series for each year.

`tools/make_minor_planets.py` fits the series to JPL's sb441-n16 (Farnocchia 2021), whose places
are about the Sun's centre, in the ICRS and in TDB.
"""

from functools import cache, partial
from importlib.resources import files

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebval

from almanac.errors import AlmanacError
from almanac.sky.bodies import AU_KM, BODIES, SUN
from almanac.sky.skyfield_internals import ComputedVector
from almanac.sky.time import JULIAN_YEAR_D, calendar_date, julian_epoch_jd
from almanac.vectors import Array

# Every year that an edition may have, and the months on either side that its searches reach.
SPAN_JD = julian_epoch_jd(1549), julian_epoch_jd(1549) + 1103 * JULIAN_YEAR_D
# The coefficients are stored as whole numbers of this length.
UNIT_KM = 0.5


def heliocentric_state(body: str, jd_tdb: Array) -> tuple[Array, Array]:
    """Return an asteroid's position in au and its velocity in au a day. Never extrapolates."""
    _require_span(body, jd_tdb)
    year, elapsed = np.divmod((jd_tdb - SPAN_JD[0]) / JULIAN_YEAR_D, 1)
    terms_au = _series(body)[..., year.astype(int)] * (UNIT_KM / AU_KM)
    # A series runs from −1 to +1 in its year.
    x = 2 * elapsed - 1
    position = chebval(x, terms_au, tensor=False)
    velocity = chebval(x, chebder(terms_au, scl=2 / JULIAN_YEAR_D), tensor=False)
    return position, velocity


def asteroid_vector(body: str) -> ComputedVector:
    """Return the vector from the Sun to an asteroid, such as "ceres", for Skyfield to observe."""
    return ComputedVector(SUN.naif_code, BODIES[body].naif_code, partial(heliocentric_state, body))


def _require_span(body: str, jd_tdb: Array) -> None:
    if np.any((jd_tdb < SPAN_JD[0]) | (jd_tdb >= SPAN_JD[1])):
        first, last = calendar_date(SPAN_JD)
        raise AlmanacError(f"The places of {BODIES[body].title} are known from {first} to {last}.")


@cache
def _series(body: str) -> Array:
    """Return a body's coefficients, by degree, axis and year."""
    with files("almanac.sky").joinpath("data", "asteroids.npz").open("rb") as file:
        return np.asarray(np.load(file)[body])
