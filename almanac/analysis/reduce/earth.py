"""The Earth's place and its frames of date, as the reductions need them."""

import numpy as np
from skyfield.constants import C_AUDAY

from almanac.sky.ephemeris import Ephemeris
from almanac.sky.first_orbits import Motion
from almanac.sky.modern import Modern
from almanac.sky.theory import Frame, to_mean_ecliptic
from almanac.sky.time import J2000
from almanac.vectors import Array, inverse, product, rotate, unit


class Earth:
    """The Earth by DE440. Vectors are on the mean ecliptic and equinox of J2000."""

    def __init__(self) -> None:
        self.theory = Modern(Ephemeris())
        self.from_icrs = to_mean_ecliptic(self.theory, J2000)

    def state(self, jd_tt: Array) -> tuple[Array, Array]:
        """Return the heliocentric place in au, and the velocity over that of light."""
        earth = self.theory.ephemeris.state("earth", jd_tt)
        sun = self.theory.ephemeris.state("sun", jd_tt)
        place_au, velocity_au_d = np.subtract(earth, sun)
        return rotate(self.from_icrs, place_au), rotate(self.from_icrs, velocity_au_d) / C_AUDAY

    def frame(self, jd_tt: Array) -> Frame:
        """Return the equator, ecliptic and equinox of any number of dates."""
        return self.theory.frame(jd_tt)

    def to_true_equator(self, frame: Frame) -> Array:
        """Return the rotations to the true equator and equinox of date."""
        return product(frame.to_true, inverse(self.from_icrs))

    def to_true_ecliptic(self, frame: Frame) -> Array:
        """Return the rotations to the ecliptic and true equinox of date."""
        return product(frame.to_ecliptic, self.to_true_equator(frame))

    def apparent(self, motion: Motion, jd_tt: Array) -> Array:
        """Return a body's directions from the Earth's centre, with aberration."""
        place_au, velocity = self.state(jd_tt)
        return unit(unit(motion.seen(jd_tt, place_au)) + velocity)
