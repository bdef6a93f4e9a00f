"""Which face the Moon turns to the Earth and to the Sun.

Its pole and prime meridian are the series of the IAU's working group (Archinal et al. 2011,
table 2). They include the physical libration, and give the mean-Earth axes of lunar maps.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from almanac.sky.theory import Frame
from almanac.sky.time import J2000, centuries
from almanac.sky.year import Sky
from almanac.vectors import (
    Array,
    angles_deg,
    inverse,
    position_angle_deg,
    product,
    rotate,
    rotation,
    wrap_deg,
)

# Polynomials in degrees: in Julian centuries from J2000 for the pole, and in days for the meridian.
POLE_RA_DEG = (269.9949, 0.0031)
POLE_DEC_DEG = (66.5392, 0.0130)
MERIDIAN_DEG = (38.3213, 13.17635815, -1.4e-12)
# A row for each of the arguments E1 to E13, in degrees: its value at J2000 and its motion in a
# century; then its sine's share of the pole's right ascension, its cosine's share of the pole's
# declination, and its sine's share of the meridian.
PERIODIC_TERMS_DEG = np.array([
    [125.045,  -1_935.5364525, -3.8787,  1.5419,  3.5610],
    [250.089,  -3_871.0729050, -0.1204,  0.0239,  0.1208],
    [260.008, 475_263.3328725,  0.0700, -0.0278, -0.0642],
    [176.625, 487_269.6299850, -0.0172,  0.0068,  0.0158],
    [357.529,  35_999.0509575,  0,       0,       0.0252],
    [311.589, 964_468.4993100,  0.0072, -0.0029, -0.0066],
    [134.963, 477_198.8693250,  0,       0.0009, -0.0047],
    [276.617,  12_006.3007650,  0,       0,      -0.0046],
    [ 34.226,  63_863.5132425,  0,       0,       0.0028],
    [ 15.134,  -5_806.6093575, -0.0052,  0.0008,  0.0052],
    [119.743,     131.8406400,  0,       0,       0.0040],
    [239.961,   6_003.1503825,  0,       0,       0.0019],
    [ 25.053, 473_327.7964200,  0.0043, -0.0009, -0.0044],
])  # fmt: skip


class MoonFace(NamedTuple):
    """Where on the Moon the Earth and the Sun are overhead, and the bearing of its north pole."""

    libration_longitude_deg: Array
    libration_latitude_deg: Array
    axis_angle_deg: Array
    colongitude_deg: Array
    sun_latitude_deg: Array


def moon_face(sky: Sky, frame: Frame) -> MoonFace:
    """Return how the Moon is turned and lit, as seen from the centre of the Earth."""
    moon = sky.track("moon").vector(frame.jd_tt)
    sun = sky.track("sun").vector(frame.jd_tt)
    to_moon = product(to_selenographic(frame.jd_tt), inverse(frame.to_true))
    earth_longitude_deg, earth_latitude_deg = angles_deg(rotate(to_moon, -moon))
    sun_longitude_deg, sun_latitude_deg = angles_deg(rotate(to_moon, sun - moon))
    north_pole = to_moon[2]
    return MoonFace(
        libration_longitude_deg=wrap_deg(earth_longitude_deg),
        libration_latitude_deg=earth_latitude_deg,
        axis_angle_deg=position_angle_deg(moon, north_pole),
        colongitude_deg=(90 - sun_longitude_deg) % 360,
        sun_latitude_deg=sun_latitude_deg,
    )


def to_selenographic(jd_tt: Array) -> Array:
    """Return the rotation from the ICRS to the Moon's equator and prime meridian."""
    t = centuries(jd_tt)
    start_deg, motion_deg, in_ra_deg, in_dec_deg, in_meridian_deg = PERIODIC_TERMS_DEG.T
    arguments_rad = np.radians(start_deg + np.outer(t, motion_deg))
    ra_deg = polyval(t, POLE_RA_DEG) + np.sin(arguments_rad) @ in_ra_deg
    dec_deg = polyval(t, POLE_DEC_DEG) + np.cos(arguments_rad) @ in_dec_deg
    meridian_deg = polyval(jd_tt - J2000, MERIDIAN_DEG) + np.sin(arguments_rad) @ in_meridian_deg
    return product(
        rotation("z", np.radians(meridian_deg)),
        rotation("x", np.radians(90 - dec_deg)),
        rotation("z", np.radians(90 + ra_deg)),
    )
