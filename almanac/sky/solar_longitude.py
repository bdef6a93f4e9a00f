"""The solar longitude of meteor observers, which marks a fixed point of the Earth's orbit."""

import numpy as np

from almanac.sky.search import find_zeros_in_rows
from almanac.sky.splines import spline_through
from almanac.sky.theory import Frame, Theory, frame_of, to_mean_ecliptic
from almanac.sky.time import J2000
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, inverse, rotate


def longitude_j2000_deg(theory: Theory, frame: Frame) -> Array:
    """Return the Sun's geometric longitude on the ecliptic and equinox of J2000."""
    earth_icrs = rotate(inverse(frame.precession), theory.heliocentric("earth", frame))
    return angles_deg(rotate(to_mean_ecliptic(theory, J2000), -earth_icrs))[0]


def find_solar_longitudes(sky: Sky, longitudes_deg: Array) -> tuple[Array, Array]:
    """Return which of the longitudes the Sun reaches, by its index, and when, in TT.

    The search runs some months into the years on either side, so most are reached twice.
    """
    jd = sky.wide_grid(1)
    sampled_deg = longitude_j2000_deg(sky.theory, frame_of(sky.theory, jd, np.zeros((2, len(jd)))))
    longitude_deg = spline_through(jd, np.unwrap(sampled_deg, period=360))

    def lead(jd_tt: Array, index: Array) -> Array:
        return np.asarray(np.sin(np.radians(longitude_deg(jd_tt) - longitudes_deg[index])))

    dates = np.tile(sky.wide_grid(30), (len(longitudes_deg), 1))
    index, zeros = find_zeros_in_rows(lead, dates)
    # The sine also passes zero, downwards, on the far side of the orbit.
    return index[zeros.rising], zeros.jd[zeros.rising]
