"""When the Moon hides stars and planets from a site.

The limb is a smooth circle. Diurnal aberration and refraction move the limb and the body behind it
alike, so both are left out.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from almanac.sky import bodies
from almanac.sky.catalogue import Catalogue
from almanac.sky.horizon import EARTH_RADIUS_AU, Site
from almanac.sky.search import find_zeros, find_zeros_in_rows
from almanac.sky.shadow import MOON_RADIUS
from almanac.sky.year import Sky
from almanac.vectors import (
    Array,
    angles_deg,
    length,
    position_angle_deg,
    rotate,
    separation_deg,
    unit,
    wrap_deg,
)

# Parallax and semidiameter add up to 1.31° at most. The rest is for the slant of the Moon's path.
REACH_DEG = 1.4
# Parallax moves the nearest approach by less than this, and no occultation lasts as long.
WINDOW_D = 0.2
NODES_D = np.array([-WINDOW_D, 0, WINDOW_D])
RATE_STEP_D = 1e-4
# So far away that a star has no diurnal parallax.
STAR_DISTANCE_AU = 1e9
# Danjon's allowance for the air, less that for the Earth's flattening.
SHADOW_ENLARGEMENT = 1.01


class Contacts(NamedTuple):
    """Disappearances and reappearances, in that order for each occultation.

    `target` counts among the stars that were searched, and is 0 for a planet. `depth_arcsec` is how
    far inside the limb the body gets. Position angles run from the north, through the east.
    """

    target: Array
    jd_tt: Array
    is_reappearance: Array
    depth_arcsec: Array
    position_angle_deg: Array
    bright_limb_deg: Array
    zenith_angle_deg: Array
    altitude_deg: Array
    is_in_umbra: Array

    @property
    def cusp_angle_deg(self) -> Array:
        """From the nearer cusp: positive on the dark limb, and negative on the bright."""
        return np.asarray(abs(wrap_deg(self.position_angle_deg - self.bright_limb_deg)) - 90)

    @property
    def is_north_cusp(self) -> Array:
        """Whether the nearer cusp is the more northerly of the two."""
        side = np.sign(wrap_deg(self.position_angle_deg - self.bright_limb_deg))
        return np.asarray(np.cos(np.radians(self.bright_limb_deg + 90 * side)) > 0)

    @property
    def partner(self) -> Array:
        """The index of the other contact of the same occultation."""
        return np.arange(len(self.jd_tt)) + np.where(self.is_reappearance, -1, 1)


@dataclass(frozen=True)
class _Passages:
    """Conjunctions of the Moon with bodies, a row each.

    `places_au` has each body's apparent geocentric place at the three `NODES_D` about `middle_jd`.
    """

    sky: Sky
    site: Site
    target: Array
    middle_jd: Array
    places_au: Array

    def contacts(self) -> Contacts:
        """Return every contact with the limb, above the horizon or not."""
        # Splitting each passage at its deepest point lets no graze slip between two dates.
        ends_jd = self.middle_jd[:, None] + NODES_D[[0, -1]]
        rows, deepest = find_zeros_in_rows(self._overlap_change, ends_jd)
        dates = deepest.jd[:, None] + NODES_D
        chosen, found = find_zeros_in_rows(lambda jd, at: self._overlap(jd, rows[at]), dates)
        row = rows[chosen]
        apart_deg, radius_deg = self._angles_deg(deepest.jd[chosen], row)
        moon, body, zenith = self._seen(found.jd, row)
        site_au = self.site.place_au(zenith)
        sun = self.sky.track("sun").vector(found.jd)
        return Contacts(
            target=self.target[row],
            jd_tt=found.jd,
            is_reappearance=~found.rising,
            depth_arcsec=3600 * (radius_deg - apart_deg),
            position_angle_deg=position_angle_deg(moon, body),
            bright_limb_deg=position_angle_deg(moon, sun - site_au),
            zenith_angle_deg=position_angle_deg(moon, zenith),
            altitude_deg=90 - separation_deg(body, zenith),
            is_in_umbra=_is_in_umbra(site_au + unit(body) * length(moon), sun),
        )

    def _seen(self, jd_tt: Array, row: Array) -> tuple[Array, Array, Array]:
        """Return the Moon and the body from the site, in au, and the site's zenith."""
        before, middle, after = np.moveaxis(self.places_au[:, row], -1, 0)
        steps = (jd_tt - self.middle_jd[row]) / WINDOW_D
        body = middle + steps * (after - before) / 2 + steps**2 * ((after + before) / 2 - middle)
        zenith = self.site.zenith(self.sky.sidereal_time_deg(jd_tt))
        site_au = self.site.place_au(zenith)
        return self.sky.track("moon").vector(jd_tt) - site_au, body - site_au, zenith

    def _angles_deg(self, jd_tt: Array, row: Array) -> tuple[Array, Array]:
        """Return the body's distance from the Moon's centre, and the Moon's semidiameter."""
        moon, body, _ = self._seen(jd_tt, row)
        radius_rad = np.arcsin(MOON_RADIUS * EARTH_RADIUS_AU / length(moon))
        return separation_deg(moon, body), np.degrees(radius_rad)

    def _overlap(self, jd_tt: Array, row: Array) -> Array:
        """Return what is positive while the body is hidden, and smooth even in a central pass."""
        apart_deg, radius_deg = self._angles_deg(jd_tt, row)
        return np.asarray(radius_deg**2 - apart_deg**2)

    def _overlap_change(self, jd_tt: Array, row: Array) -> Array:
        later, earlier = jd_tt + RATE_STEP_D, jd_tt - RATE_STEP_D
        return np.asarray(self._overlap(later, row) - self._overlap(earlier, row))


def star_contacts(sky: Sky, site: Site, stars: Catalogue) -> Contacts:
    """Return the contacts of stars with the Moon's limb, in the year and a little beyond."""
    target, middle_jd = _star_conjunctions(sky, stars)
    frame = sky.frame((middle_jd[:, None] + NODES_D).ravel())
    places = sky.theory.apparent_stars(stars[target.repeat(len(NODES_D))], frame, sky.epoch_jd)
    places_au = STAR_DISTANCE_AU * places.reshape(3, -1, len(NODES_D))
    return _Passages(sky, site, target, middle_jd, places_au).contacts()


def planet_contacts(sky: Sky, site: Site, planet: str) -> Contacts:
    """Return the same for a planet's centre."""

    def lead_deg(jd: Array) -> Array:
        return wrap_deg(sky.track("moon").longitude_deg(jd) - sky.track(planet).longitude_deg(jd))

    zeros = find_zeros(lambda jd: np.sin(np.radians(lead_deg(jd))), sky.grid(2))
    middle_jd = zeros.jd[zeros.rising]
    # The year's splines leave out the deflection of light, so the theory gives the places.
    frame = sky.frame((middle_jd[:, None] + NODES_D).ravel())
    places_au = sky.theory.apparent(planet, frame).reshape(3, -1, len(NODES_D))
    return _Passages(sky, site, np.zeros(len(middle_jd), int), middle_jd, places_au).contacts()


def _star_conjunctions(sky: Sky, stars: Catalogue) -> tuple[Array, Array]:
    """Return which stars the Moon passes near enough to hide from somewhere, and roughly when."""
    # A star's place in the middle of the year is within 2′ of its place on any other day.
    frame = sky.frame(np.full(len(stars), sky.middle_jd))
    places = sky.theory.apparent_stars(stars, frame, sky.epoch_jd)
    longitude_deg, latitude_deg = angles_deg(rotate(frame.to_ecliptic, places))

    dates = sky.grid(0.25)
    moon_longitude_deg, moon_latitude_deg = sky.track("moon").ecliptic_deg(dates)
    travelled_deg = np.unwrap(moon_longitude_deg, period=360)
    passed_deg = longitude_deg[:, None] + np.arange(0, travelled_deg[-1], 360)
    jd = np.interp(passed_deg, travelled_deg, dates, left=np.nan, right=np.nan)
    is_near = abs(np.interp(jd, dates, moon_latitude_deg) - latitude_deg[:, None]) < REACH_DEG
    return np.nonzero(is_near)[0], jd[is_near]


def _is_in_umbra(point_au: Array, sun_au: Array) -> Array:
    """Return whether a geocentric point on the Moon is in the Earth's full shadow."""
    radius_arcsec = (
        SHADOW_ENLARGEMENT * bodies.horizontal_parallax_arcsec(length(point_au))
        + bodies.horizontal_parallax_arcsec(length(sun_au))
        - bodies.semidiameter_arcsec("sun", length(sun_au))
    )
    return np.asarray(3600 * separation_deg(point_au, -sun_au) < radius_arcsec)
