"""The stars that the program ships, and their motion through space."""

import csv
import re
from dataclasses import dataclass, fields, replace
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from almanac.sky import binaries
from almanac.sky.time import JULIAN_YEAR_D, julian_epoch_jd
from almanac.vectors import (
    ARCSEC_PER_RAD,
    Array,
    angles_deg,
    direction,
    dot,
    separation_deg,
    tangents,
    unit,
)

HIPPARCOS_EPOCH_JD = julian_epoch_jd(1991.25)
KM_S_PER_AU_YR = 4.740470464
# Half the interval over which a velocity in orbit is taken.
ORBIT_STEP_YR = 0.01
# A row that bears a double star's name or number is that star only if it lies this near.
SAME_STAR_DEG = 0.1
ASTROMETRY = (
    "epoch_jd", "ra_deg", "dec_deg", "parallax_arcsec", "pm_ra_arcsec_yr", "pm_dec_arcsec_yr",
    "radial_velocity_km_s",
)  # fmt: skip


@dataclass(frozen=True)
class Catalogue:
    """ICRS astrometry, an array entry for each star. `navigational` is its number there, or 0.

    For a star in orbit the astrometry is that of the centre of mass, so take a star's place from
    `position`.
    """

    hip: Array
    designation: Array
    name: Array
    magnitude: Array
    navigational: Array
    epoch_jd: Array
    ra_deg: Array
    dec_deg: Array
    parallax_arcsec: Array
    pm_ra_arcsec_yr: Array
    pm_dec_arcsec_yr: Array
    radial_velocity_km_s: Array
    # That of every magnitude, such as V or Gaia's G.
    band: str = "V"
    # Each star's key in `binaries.IN_ORBIT`, or 0. `with_orbits` sets it.
    orbit_hip: Array | None = None

    def __len__(self) -> int:
        return len(self.hip)

    def __getitem__(self, chosen: Array) -> "Catalogue":
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        arrays: dict[str, Any] = {
            name: value[chosen] for name, value in values if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays)

    @property
    def in_orbit(self) -> Array:
        """Which stars follow an orbit."""
        return np.zeros(len(self), bool) if self.orbit_hip is None else self.orbit_hip > 0

    def position(self, jd_tt: ArrayLike) -> Array:
        """Return barycentric ICRS positions, in units of each star's distance at its epoch."""
        years = (jd_tt - self.epoch_jd) / JULIAN_YEAR_D
        centre = self._axes[0] + years * self._centre_velocity_per_yr
        return np.asarray(centre + self._orbital_offset(jd_tt))

    def velocity_per_yr(self, jd_tt: float) -> Array:
        """Return the space velocities at a date, in the same units."""
        step_d = ORBIT_STEP_YR * JULIAN_YEAR_D
        change = self._orbital_offset(jd_tt + step_d) - self._orbital_offset(jd_tt - step_d)
        return np.asarray(self._centre_velocity_per_yr + change / (2 * ORBIT_STEP_YR))

    def position_on_tangent(self, jd_tt: ArrayLike, epoch_jd: float) -> Array:
        """Return where the stars would be if they kept their velocities of an epoch."""
        years = np.subtract(jd_tt, epoch_jd) / JULIAN_YEAR_D
        return np.asarray(self.position(epoch_jd) + years * self.velocity_per_yr(epoch_jd))

    @cached_property
    def _axes(self) -> tuple[Array, Array, Array]:
        """Unit vectors towards each star's catalogued place, and to the east and north there."""
        return direction(self.ra_deg, self.dec_deg), *tangents(self.ra_deg, self.dec_deg)

    @cached_property
    def _centre_velocity_per_yr(self) -> Array:
        towards, east, north = self._axes
        recession = self.radial_velocity_km_s / KM_S_PER_AU_YR * self.parallax_arcsec
        motion = self.pm_ra_arcsec_yr * east + self.pm_dec_arcsec_yr * north
        motion += recession * towards
        return np.asarray(motion / ARCSEC_PER_RAD)

    def _orbital_offset(self, jd_tt: ArrayLike) -> Array | float:
        """Return the vector from each centre of mass to its star, which is 0 for a single star."""
        if self.orbit_hip is None or not self.orbit_hip.any():
            return 0
        orbit_hip, dates = np.broadcast_arrays(self.orbit_hip, jd_tt)
        offset_arcsec = np.zeros((2, *dates.shape))
        for hip in set(orbit_hip[orbit_hip > 0].tolist()):
            binary, component = binaries.IN_ORBIT[hip]
            rows = orbit_hip == hip
            separation_arcsec = np.array(binary.separation_arcsec(dates[rows]))
            offset_arcsec[:, rows] = binary.share(component) * separation_arcsec
        _, east, north = self._axes
        return np.asarray((offset_arcsec[0] * east + offset_arcsec[1] * north) / ARCSEC_PER_RAD)


def with_orbits(stars: Catalogue) -> Catalogue:
    """Return a catalogue in which the stars of `binaries.IN_ORBIT` follow their orbits.

    They take our astrometry, because a catalogue does not say whether its straight line is the
    centre of mass's or the star's at some date. A row is matched by its Hipparcos number, or else
    by its name or designation. If several rows match, the brightest is the star.
    """
    astrometry: dict[str, Any] = {name: getattr(stars, name).astype(float) for name in ASTROMETRY}
    orbit_hip = np.zeros(len(stars), int)
    for hip, double in _double_stars().items():
        rows = _rows_for(double, stars)
        if len(rows):
            row = rows[np.argsort(stars.magnitude[rows], kind="stable")[0]]
            orbit_hip[row] = hip
            for name, values in astrometry.items():
                values[row] = getattr(double, name)[0]
    return replace(stars, orbit_hip=orbit_hip, **astrometry)


def _rows_for(star: Catalogue, stars: Catalogue) -> Array:
    """Return the indexes of the rows that stand for a star."""
    hip = star.hip[0]

    def is_named(row: int) -> bool:
        names = (text[row].lower().replace(" ", "") for text in (stars.name, stars.designation))
        return any(re.fullmatch(binaries.NAMES[hip], name) for name in names)

    rows = np.flatnonzero(stars.hip == hip)
    if not len(rows):
        unnumbered = np.flatnonzero(stars.hip < 0).tolist()
        rows = np.array([row for row in unnumbered if is_named(row)], np.intp)
    listed = stars[rows]
    places = direction(listed.ra_deg, listed.dec_deg)
    return np.asarray(rows[separation_deg(places, star.position(listed.epoch_jd)) < SAME_STAR_DEG])


@cache
def _double_stars() -> dict[int, Catalogue]:
    """Return a catalogue of one row for each star in orbit, by its Hipparcos number.

    Hipparcos gives the centre of mass for Sirius and Procyon, and for the others the star itself.
    """
    stars = _hipparcos("stars.csv")
    doubles = {}
    for hip, (binary, _) in binaries.IN_ORBIT.items():
        star = replace(stars[stars.hip == hip], orbit_hip=np.array([hip]))
        if binary is binaries.ALPHA_CEN:
            centre: dict[str, Any] = {
                name: np.array([value]) for name, value in binaries.ALPHA_CEN_CENTRE.items()
            }
            star = replace(star, **centre)
        elif binary is binaries.SIRIUS:
            star = _through_gaias_place(star)
        elif binary is binaries.GAMMA_VIR:
            star = _less_orbital_motion(star)
        elif binary is binaries.CASTOR:
            # Hipparcos's two reductions differ by 0.015″ a year in Castor's motion.
            east, north = np.array(binaries.CASTOR_MOTION_ARCSEC_YR)[:, None]
            star = _less_orbital_motion(star)
            star = replace(star, pm_ra_arcsec_yr=east, pm_dec_arcsec_yr=north)
        doubles[hip] = star
    return doubles


def _less_orbital_motion(star: Catalogue) -> Catalogue:
    """Turn a star's own place and motion at its epoch into those of its centre of mass."""
    epoch_jd, straight = star.epoch_jd[0], replace(star, orbit_hip=None)
    offset = star.position(epoch_jd) - straight.position(epoch_jd)
    velocity = star.velocity_per_yr(epoch_jd) - straight.velocity_per_yr(epoch_jd)
    ra_deg, dec_deg = angles_deg(straight.position(epoch_jd) - offset)
    return replace(_with_added_motion(star, -velocity), ra_deg=ra_deg, dec_deg=dec_deg)


def _through_gaias_place(sirius: Catalogue) -> Catalogue:
    """Return Sirius with the proper motion that puts B where Gaia found it.

    Hipparcos's own motion misses that place by 0.5″.
    """
    jd_tt = julian_epoch_jd(binaries.GAIA_YEAR)
    centre = replace(sirius, orbit_hip=None).position(jd_tt)
    b_per_a = binaries.SIRIUS.share("B") / binaries.SIRIUS.share("A")
    companion = unit(centre + b_per_a * (sirius.position(jd_tt) - centre))
    miss = direction(*binaries.SIRIUS_B_DEG)[:, None] - companion
    return _with_added_motion(sirius, miss * JULIAN_YEAR_D / (jd_tt - sirius.epoch_jd))


def _with_added_motion(star: Catalogue, velocity_per_yr: Array) -> Catalogue:
    east, north = tangents(star.ra_deg, star.dec_deg)
    return replace(
        star,
        pm_ra_arcsec_yr=star.pm_ra_arcsec_yr + dot(velocity_per_yr, east) * ARCSEC_PER_RAD,
        pm_dec_arcsec_yr=star.pm_dec_arcsec_yr + dot(velocity_per_yr, north) * ARCSEC_PER_RAD,
    )


def shipped(name: str) -> dict[str, Array]:
    """The columns of a file in `data`, as text."""
    text = files("almanac.sky").joinpath("data", name).read_text("utf-8")
    header, *rows = csv.reader(text.splitlines())
    return dict(zip(header, np.array(rows).T, strict=True))


@cache
def bright_stars() -> Catalogue:
    """Every star to V = 3.5, from Hipparcos 2. Only α Centauri has a radial velocity."""
    return with_orbits(_hipparcos("stars.csv"))


@cache
def zodiacal_stars() -> Catalogue:
    """The same for every star to V = 6.5 that the Moon can cover."""
    return with_orbits(_hipparcos("zodiacal-stars.csv"))


def _hipparcos(name: str) -> Catalogue:
    columns = shipped(name)
    count = len(columns["hip"])
    return Catalogue(
        hip=columns["hip"].astype(int),
        designation=columns["designation"],
        name=columns["name"],
        magnitude=columns["magnitude"].astype(float),
        navigational=columns.get("navigational", np.zeros(count)).astype(int),
        epoch_jd=np.full(count, HIPPARCOS_EPOCH_JD),
        ra_deg=np.degrees(columns["ra_rad"].astype(float)),
        dec_deg=np.degrees(columns["dec_rad"].astype(float)),
        parallax_arcsec=columns["parallax_mas"].astype(float) / 1000,
        pm_ra_arcsec_yr=columns["pm_ra_mas_yr"].astype(float) / 1000,
        pm_dec_arcsec_yr=columns["pm_dec_mas_yr"].astype(float) / 1000,
        radial_velocity_km_s=np.zeros(count),
    )


def chart_stars() -> dict[str, Array]:
    """Return every star to V = 6: `hip`, `name`, `magnitude`, and `ra_deg` and `dec_deg` of J2000.

    The places are rounded to 0.001°, which is enough for a chart.
    """
    columns = shipped("chart-stars.csv")
    numbers = {name: columns[name].astype(float) for name in ("magnitude", "ra_deg", "dec_deg")}
    return columns | numbers | {"hip": columns["hip"].astype(int)}
