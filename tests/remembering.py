"""Saves the tests from summing the nutation series again for dates that it has been summed for.

Hundreds of tests compute the sky of the same few years. The series is Skyfield's, so none of the
program's own code is skipped.
"""

from functools import lru_cache

import numpy as np
from skyfield import nutationlib

SERIES = nutationlib.iau2000a


@lru_cache(maxsize=500)
def _summed(dates, shape, terms):
    return SERIES(np.frombuffer(dates).reshape(shape), *terms)


def _nutation(jd_tt, *terms):
    jd_tt = np.asarray(jd_tt, float)
    return tuple(each.copy() for each in _summed(jd_tt.tobytes(), jd_tt.shape, terms))


def remember_nutation():
    nutationlib.iau2000a = _nutation
