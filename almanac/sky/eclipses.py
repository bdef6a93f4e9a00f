"""Eclipses of the Sun and Moon, and transits of Mercury and Venus."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from almanac.sky.bodies import horizontal_parallax_arcsec, semidiameter_arcsec
from almanac.sky.contacts import find_contacts
from almanac.sky.horizon import EARTH_RADIUS_AU, Site
from almanac.sky.shadow import MOON_INNER_RADIUS, MOON_RADIUS, shadow
from almanac.sky.year import Sky
from almanac.vectors import (
    ARCSEC_PER_RAD,
    Array,
    dot,
    length,
    position_angle_deg,
    separation_deg,
    unit,
)

# The air widens the Earth's shadow by 1/50; it is cast by the radius at latitude 45°.
ENLARGEMENT, MEAN_RADIUS = 1.02, 0.998340
# Seen from the Earth's centre, no eclipse or transit passes farther than this from the Sun's
# centre or the shadow's.
LIMITS_DEG = {"moon": 1.65, "mercury": 0.3, "venus": 0.3}
# For each planet: the Julian date of a transit at each of its nodes (1973 and 2016, 1882 and 2012),
# and the days in which the planet and the Earth come back to a node.
NODES = {
    "mercury": ((2441996.94, 2457518.12), 87.96913, 365.2551),
    "venus": ((2408786.21, 2456084.56), 224.69889, 365.2535),
}
# In every transit of our years the two come back within 4.4 days of each other.
NODE_WINDOW_D = 7


class Discs(NamedTuple):
    """One disc passing over another, in arcseconds: over the Sun, or the Moon over the umbra.

    The centres are vectors. `inner` is the moving radius that serves for inner contacts.
    `penumbra` is NaN for the Sun.
    """

    centre: Array
    moving_centre: Array
    separation: Array
    fixed: Array
    moving: Array
    inner: Array
    penumbra: Array

    @property
    def position_angle_deg(self) -> Array:
        return position_angle_deg(self.centre, self.moving_centre)

    @property
    def outer_gap(self) -> Array:
        return np.asarray(self.separation - self.fixed - self.moving)

    @property
    def inner_gap(self) -> Array:
        return np.asarray(self.separation - abs(self.fixed - self.inner))

    @property
    def penumbral_gap(self) -> Array:
        return np.asarray(self.separation - self.penumbra - self.moving)

    @property
    def solar_magnitude(self) -> Array:
        """The share of the diameter covered or, in a central phase, the ratio of diameters."""
        return np.where(self.inner_gap < 0, self.inner / self.fixed, self.covered)

    @property
    def covered(self) -> Array:
        """How far the moving limb has come across the Sun, in its diameters."""
        return np.asarray(-self.outer_gap / (2 * self.fixed + self.moving - self.inner))

    @property
    def umbral_magnitude(self) -> Array:
        """How far the Moon has come into the umbra, in its diameters: negative outside."""
        return np.asarray(-self.outer_gap / (2 * self.moving))

    @property
    def penumbral_magnitude(self) -> Array:
        return np.asarray(-self.penumbral_gap / (2 * self.moving))

    @property
    def obscuration(self) -> Array:
        """The share of the Sun's area covered."""
        d, r = np.maximum(self.separation / self.fixed, 1e-9), self.inner / self.fixed
        at_sun = np.arccos(((d**2 + 1 - r**2) / (2 * d)).clip(-1, 1))
        at_moon = np.arccos(((d**2 + r**2 - 1) / (2 * d * r)).clip(-1, 1))
        return np.asarray((at_sun + r**2 * at_moon - d * np.sin(at_sun)) / np.pi)


@dataclass(frozen=True)
class Eclipse:
    """`contacts` holds the instant of each phase for the whole Earth, `greatest` among them."""

    body: str
    kind: str
    contacts: dict[str, float]
    magnitude: float
    gamma: float = np.nan
    central_duration_d: float = np.nan
    penumbral_magnitude: float = np.nan

    @property
    def jd(self) -> float:
        return self.contacts["greatest"]

    @property
    def has_path(self) -> bool:
        """Whether the Moon's umbra, or its extension, touches the Earth."""
        return self.body == "sun" and self.kind != "partial"


# Both the diary and the chapter ask.
_FOUND: WeakKeyDictionary[Sky, tuple[Eclipse, ...]] = WeakKeyDictionary()


def eclipses(sky: Sky) -> tuple[Eclipse, ...]:
    """In order, for the year and a little beyond."""
    if sky not in _FOUND:
        found = [each for body in NODES for each in _transits(sky, body)]
        if "moon" in sky.theory.bodies:
            found += [*_solar(sky), *_lunar(sky)]
        _FOUND[sky] = tuple(sorted(found, key=lambda eclipse: eclipse.jd))
    return _FOUND[sky]


def solar_discs(sky: Sky, site: Site, jd: Array) -> Discs:
    sun, moon = _seen_from(sky, site, "moon", jd)
    radii = (
        np.arcsin(radius * EARTH_RADIUS_AU / length(moon)) * ARCSEC_PER_RAD
        for radius in (MOON_RADIUS, MOON_INNER_RADIUS)
    )
    return _discs(sun, moon, semidiameter_arcsec("sun", length(sun)), *radii, jd * np.nan)


def transit_discs(sky: Sky, site: Site, body: str, jd: Array) -> Discs:
    """Return the discs of the Sun and of a planet before it, as a site sees them."""
    sun, planet = _seen_from(sky, site, body, jd)
    radius = semidiameter_arcsec(body, length(planet))
    return _discs(sun, planet, semidiameter_arcsec("sun", length(sun)), radius, radius, jd * np.nan)


def geocentric_discs(sky: Sky, body: str, jd: Array) -> Discs:
    """Of the Moon in the Earth's shadow, or of a planet on the Sun."""
    sun, moving = sky.track("sun").vector(jd), sky.track(body).vector(jd)
    sun_radius = semidiameter_arcsec("sun", length(sun))
    radius = semidiameter_arcsec(body, length(moving))
    if body != "moon":
        return _discs(sun, moving, sun_radius, radius, radius, jd * np.nan)
    parallaxes = MEAN_RADIUS * horizontal_parallax_arcsec(length(moving))
    parallaxes += horizontal_parallax_arcsec(length(sun))
    umbra, penumbra = (ENLARGEMENT * (parallaxes + sign * sun_radius) for sign in (-1, 1))
    return _discs(-sun, moving, umbra, radius, radius, penumbra)


def local_contacts(sky: Sky, site: Site, greatest_jd: float) -> dict[str, float]:
    """Of a solar eclipse at a site, as if the Earth were clear; none if the discs never touch."""

    def gaps(jd: Array) -> tuple[Array, dict[str, Array]]:
        discs = solar_discs(sky, site, jd)
        return discs.separation, {"partial": discs.outer_gap, "central": discs.inner_gap}

    contacts = find_contacts(gaps, greatest_jd)
    if "central-begins" not in contacts:
        return contacts
    now = solar_discs(sky, site, np.array([contacts["greatest"]]))
    phase = "total" if now.inner > now.fixed else "annular"
    return {name.replace("central", phase): jd for name, jd in contacts.items()}


def local_transit_contacts(sky: Sky, site: Site, body: str, greatest_jd: float) -> dict[str, float]:
    """Return the same for a transit, whose contacts parallax moves by some minutes."""
    return find_contacts(lambda jd: _transit_gaps(transit_discs(sky, site, body, jd)), greatest_jd)


def _solar(sky: Sky) -> Iterator[Eclipse]:
    def gaps(jd: Array) -> tuple[Array, dict[str, Array]]:
        cast = shadow(sky, jd)
        by_phase = {"partial": cast.penumbral_gap, "umbral": cast.umbral_gap}
        return abs(cast.gamma), by_phase | {"central": cast.beyond_limb}

    for near_jd in _syzygies(sky, "moon", ahead=True):
        contacts = find_contacts(gaps, near_jd)
        if not contacts:
            continue
        jd = contacts["greatest"]
        is_umbral, is_central = "umbral-begins" in contacts, "central-begins" in contacts
        # The umbra is narrowest, or the ring widest, at the ends of the central line.
        first, last = contacts.get("central-begins", jd), contacts.get("central-ends", jd)
        along = shadow(sky, np.append(jd, np.linspace(first, last, 101)))
        places, heights = along.nearest_point()
        total = along.umbra < heights * along.tan_umbra
        kind = "total" if total.all() else "hybrid" if total.any() else "annular"
        site = Site(np.take(places.latitude_deg, 0), np.take(places.longitude_deg, 0))
        seen = solar_discs(sky, site, np.array([jd]))
        there = local_contacts(sky, site, jd) if is_central else {}
        inner = [at for name, at in there.items() if name.startswith(("total", "annular"))]
        if is_central:
            del contacts["umbral-begins"], contacts["umbral-ends"]
        yield Eclipse(
            "sun",
            kind if is_umbral else "partial",
            contacts,
            (seen.solar_magnitude if is_central else seen.covered)[0],
            along.gamma[0],
            np.ptp(inner) if inner else np.nan,
        )


def _lunar(sky: Sky) -> Iterator[Eclipse]:
    def gaps(jd: Array) -> tuple[Array, dict[str, Array]]:
        discs = geocentric_discs(sky, "moon", jd)
        by_phase = {"penumbral": discs.penumbral_gap, "partial": discs.outer_gap}
        return discs.separation, by_phase | {"total": discs.inner_gap}

    for near_jd in _syzygies(sky, "moon", ahead=False):
        contacts = find_contacts(gaps, near_jd)
        if not contacts:
            continue
        kind = next(k for k in ("total", "partial", "penumbral") if f"{k}-begins" in contacts)
        at = np.array([contacts["greatest"]])
        now = geocentric_discs(sky, "moon", at)
        distance = sky.track("moon").distance_au(at) / EARTH_RADIUS_AU
        magnitude = now.penumbral_magnitude if kind == "penumbral" else now.umbral_magnitude
        gamma = distance * np.sin(now.separation / ARCSEC_PER_RAD)
        yield Eclipse(
            "moon",
            kind,
            contacts,
            magnitude[0],
            np.copysign(gamma, np.cos(np.radians(now.position_angle_deg)))[0],
            contacts["total-ends"] - contacts["total-begins"] if kind == "total" else np.nan,
            now.penumbral_magnitude[0],
        )


def _transits(sky: Sky, body: str) -> Iterator[Eclipse]:
    if not may_transit(body, sky.middle_jd):
        return
    for near_jd in _syzygies(sky, body, ahead=True):
        contacts = find_contacts(lambda jd: _transit_gaps(geocentric_discs(sky, body, jd)), near_jd)
        if contacts:
            now = geocentric_discs(sky, body, np.array([contacts["greatest"]]))
            yield Eclipse(body, "transit", contacts, (now.moving / now.fixed)[0])


def may_transit(body: str, midyear_jd: float) -> bool:
    """Return whether a planet and the Earth pass one of its nodes together in a year.

    In most years they do not, and the planet's track need not be computed.
    """
    known_jd, planet_period_d, earth_period_d = NODES[body]
    elapsed_d = earth_period_d * np.rint((midyear_jd - np.array(known_jd)) / earth_period_d)
    apart_d = elapsed_d - planet_period_d * np.rint(elapsed_d / planet_period_d)
    return bool(abs(apart_d).min() < NODE_WINDOW_D)


def _transit_gaps(discs: Discs) -> tuple[Array, dict[str, Array]]:
    return discs.separation, {"exterior": discs.outer_gap, "interior": discs.inner_gap}


def _syzygies(sky: Sky, body: str, *, ahead: bool) -> list[float]:
    """Return roughly when a body passes near the Sun's face or, if not `ahead`, opposite to it."""
    dates = sky.grid(0.5)
    sun, seen = sky.track("sun").vector(dates), sky.track(body).vector(dates)
    offset = unit(seen) - unit(sun) * (1 if ahead else -1)
    # Take the motion from each date to the next as straight, and find its nearest point.
    start, motion = offset[:, :-1], np.diff(offset)
    share = (-dot(start, motion) / dot(motion, motion)).clip(0, 1)
    miss_deg = np.degrees(length(start + share * motion))
    is_near = (miss_deg < LIMITS_DEG[body]) & (length(seen) < length(sun))[:-1]
    # Neighbouring steps may see the same passage.
    around_deg = np.concatenate([[np.inf], miss_deg, [np.inf]])
    is_least = (miss_deg <= around_deg[:-2]) & (miss_deg < around_deg[2:])
    jd = dates[:-1] + share * np.diff(dates)
    is_inside = (jd > dates[0]) & (jd < dates[-1])
    return [float(each) for each in jd[is_near & is_least & is_inside]]


def _seen_from(sky: Sky, site: Site, body: str, jd: Array) -> tuple[Array, Array]:
    """Return the topocentric vectors of the Sun and of a body."""
    place_au = site.place_au(site.zenith(sky.sidereal_time_deg(jd)))
    return sky.track("sun").vector(jd) - place_au, sky.track(body).vector(jd) - place_au


def _discs(centre: Array, moving: Array, *radii: Array) -> Discs:
    return Discs(centre, moving, 3600 * separation_deg(centre, moving), *radii)
