"""Eclipses of the Sun and Moon, and transits of Mercury and Venus."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from almanac.sky.bodies import INFERIOR_PLANETS, horizontal_parallax_arcsec, semidiameter_arcsec
from almanac.sky.horizon import EARTH_RADIUS_AU, Site, TopocentricBody
from almanac.sky.search import Function, find_extremes, find_zeros, grid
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
# No contact is farther than this from the greatest phase.
REACH_D = 0.25


class Discs(NamedTuple):
    """One disc passing over another, in arcseconds: over the Sun, or the Moon over the umbra.

    `inner` is the moving radius that serves for inner contacts. `penumbra` is NaN for the Sun.
    """

    separation: Array
    position_angle_deg: Array
    fixed: Array
    moving: Array
    inner: Array
    penumbra: Array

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
        found = [each for body in INFERIOR_PLANETS for each in _transits(sky, body)]
        if "moon" in sky.theory.bodies:
            found += [*_solar(sky), *_lunar(sky)]
        _FOUND[sky] = tuple(sorted(found, key=lambda eclipse: eclipse.jd))
    return _FOUND[sky]


def solar_discs(sky: Sky, site: Site, jd: Array) -> Discs:
    sun, moon = (TopocentricBody(sky, site, body).vector(jd) for body in ("sun", "moon"))
    radii = (
        np.arcsin(radius * EARTH_RADIUS_AU / length(moon)) * ARCSEC_PER_RAD
        for radius in (MOON_RADIUS, MOON_INNER_RADIUS)
    )
    return _discs(sun, moon, semidiameter_arcsec("sun", length(sun)), *radii, jd * np.nan)


def transit_discs(sky: Sky, site: Site, body: str, jd: Array) -> Discs:
    """Return the discs of the Sun and of a planet before it, as a site sees them."""
    sun, planet = (TopocentricBody(sky, site, each).vector(jd) for each in ("sun", body))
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
    discs = partial(solar_discs, sky, site)
    jd = _nearest_jd(discs, greatest_jd)
    outer = _contacts("partial", lambda jd: discs(jd).outer_gap, jd)
    now = discs(np.array([jd]))
    phase = "total" if now.inner > now.fixed else "annular"
    return outer and outer | _contacts(phase, lambda jd: discs(jd).inner_gap, jd) | {"greatest": jd}


def local_transit_contacts(sky: Sky, site: Site, body: str, greatest_jd: float) -> dict[str, float]:
    """Return the same for a transit, whose contacts parallax moves by some minutes."""
    discs = partial(transit_discs, sky, site, body)
    return _transit_contacts(discs, _nearest_jd(discs, greatest_jd))


def _nearest_jd(discs: Callable[[Array], Discs], greatest_jd: float) -> float:
    """Return when the centres are nearest at a site, given when they are for the Earth."""
    dates = grid(greatest_jd - REACH_D, greatest_jd + REACH_D, 0.01)
    least = _minima(lambda jd: discs(jd).separation ** 2, dates)
    return float(least[discs(least).separation.argmin()])


def _transit_contacts(discs: Callable[[Array], Discs], greatest_jd: float) -> dict[str, float]:
    outer = _contacts("exterior", lambda jd: discs(jd).outer_gap, greatest_jd)
    if not outer:
        return {}
    inner = _contacts("interior", lambda jd: discs(jd).inner_gap, greatest_jd)
    return outer | inner | {"greatest": greatest_jd}


def _solar(sky: Sky) -> Iterator[Eclipse]:
    cast = partial(shadow, sky)
    for jd in _syzygies(sky, "moon", lambda jd: cast(jd).gamma ** 2, ahead=True):
        contacts = _contacts("partial", lambda jd: cast(jd).penumbral_gap, jd)
        if not contacts:
            continue
        umbral = _contacts("umbral", lambda jd: cast(jd).umbral_gap, jd)
        central = _contacts("central", lambda jd: cast(jd).beyond_limb, jd)
        # The umbra is narrowest, or the ring widest, at the ends of the central line.
        first, last = central.values() or (jd, jd)
        along = cast(np.append(jd, np.linspace(first, last, 101)))
        total = along.umbra < along.nearest_point()[1] * along.tan_umbra
        kind = "total" if total.all() else "hybrid" if total.any() else "annular"
        greatest = cast(np.array([jd]))
        site = greatest.nearest_point()[0]
        seen = solar_discs(sky, site, np.array([jd]))
        there = local_contacts(sky, site, jd) if central else {}
        inner = [at for name, at in there.items() if name.startswith(("total", "annular"))]
        yield Eclipse(
            "sun",
            kind if umbral else "partial",
            contacts | (central or umbral) | {"greatest": jd},
            (seen.solar_magnitude if central else seen.covered)[0],
            greatest.gamma[0],
            np.ptp(inner) if inner else np.nan,
        )


def _lunar(sky: Sky) -> Iterator[Eclipse]:
    discs = partial(geocentric_discs, sky, "moon")
    gaps: dict[str, Callable[[Array], Array]] = {
        "penumbral": lambda jd: discs(jd).penumbral_gap,
        "partial": lambda jd: discs(jd).outer_gap,
        "total": lambda jd: discs(jd).inner_gap,
    }
    for jd in _syzygies(sky, "moon", lambda jd: discs(jd).separation ** 2, ahead=False):
        phases = {
            phase: found for phase, gap in gaps.items() if (found := _contacts(phase, gap, jd))
        }
        if not phases:
            continue
        kind, at = [*phases][-1], np.array([jd])
        now, distance = discs(at), sky.track("moon").distance_au(at) / EARTH_RADIUS_AU
        magnitude = now.penumbral_magnitude if kind == "penumbral" else now.umbral_magnitude
        gamma = distance * np.sin(now.separation / ARCSEC_PER_RAD)
        yield Eclipse(
            "moon",
            kind,
            {name: at for found in phases.values() for name, at in found.items()}
            | {"greatest": jd},
            magnitude[0],
            np.copysign(gamma, np.cos(np.radians(now.position_angle_deg)))[0],
            np.ptp([*phases["total"].values()]) if kind == "total" else np.nan,
            now.penumbral_magnitude[0],
        )


def _transits(sky: Sky, body: str) -> Iterator[Eclipse]:
    discs = partial(geocentric_discs, sky, body)
    for jd in _syzygies(sky, body, lambda jd: discs(jd).separation ** 2, ahead=True):
        if contacts := _transit_contacts(discs, jd):
            now = discs(np.array([jd]))
            yield Eclipse(body, "transit", contacts, (now.moving / now.fixed)[0])


def _syzygies(sky: Sky, body: str, apart: Function, *, ahead: bool) -> list[float]:
    """A body's close approaches to the Sun's face or, if not `ahead`, to the opposite point."""
    jd = _minima(apart, sky.grid(1))
    sun, seen = sky.track("sun").vector(jd), sky.track(body).vector(jd)
    in_line = dot(unit(sun), unit(seen)) * (1 if ahead else -1) > np.cos(np.radians(2))
    return [float(each) for each in jd[in_line & (length(seen) < length(sun))]]


def _minima(function: Function, dates: Array) -> Array:
    jd, least = find_extremes(function, dates, step_d=0.001)
    return np.asarray(jd[least])


def _contacts(phase: str, gap: Function, greatest_jd: float) -> dict[str, float]:
    """When a gap closes and opens again, if it does."""
    # The gap need not be least at the greatest phase, which matters when it barely closes.
    near = greatest_jd + np.linspace(-0.004, 0.004, 81)
    dates = np.array([greatest_jd - REACH_D, near[gap(near).argmin()], greatest_jd + REACH_D])
    found = find_zeros(gap, dates).jd
    return dict(zip((f"{phase}-begins", f"{phase}-ends"), found.tolist(), strict=False))


def _discs(centre: Array, moving: Array, *radii: Array) -> Discs:
    return Discs(3600 * separation_deg(centre, moving), position_angle_deg(centre, moving), *radii)
