"""The Moon, the planets and the zodiac's bright stars, at each quarter of an hour of a year."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from almanac.chapters.common.civil import calendar_dates, noons_jd
from almanac.chapters.common.setup import site_of
from almanac.chapters.months import visibility as rule
from almanac.settings import Settings
from almanac.sky.aspects import ZODIACAL_STARS
from almanac.sky.bodies import PLANETS
from almanac.sky.catalogue import bright_stars
from almanac.sky.magnitudes import magnitude
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, dot, tangents, unit

STEPS_PER_D = 96
# Enough to tell on which side of New Year an approach is at its best.
MARGIN_D = 5
# As far as the rule for being seen goes, even a thin Moon is as bright as Venus.
MOON_MAGNITUDE = -4.0
# A Moon nearer to the Sun than this is too thin to find.
THINNEST_MOON_DEG = 12


class Watched(NamedTuple):
    """A body at each instant. `direction` is a unit vector from the site, on the true equator."""

    name: str
    direction: Array
    altitude_deg: Array
    magnitude: Array
    is_seen: Array


@dataclass(frozen=True)
class Watch:
    sky: Sky
    settings: Settings

    @cached_property
    def jd_tt(self) -> Array:
        """The instants, which are whole quarters of an hour by the site's clocks."""
        sky, dates = self.sky, calendar_dates(self.sky.year)
        noon_ut1 = sky.clock.ut1(noons_jd(sky, dates[:1], self.settings))
        steps = np.arange(-MARGIN_D * STEPS_PER_D, (len(dates) + MARGIN_D) * STEPS_PER_D)
        return sky.clock.tt(noon_ut1 + steps / STEPS_PER_D)

    @cached_property
    def bodies(self) -> dict[str, Watched]:
        """The Moon, the planets and the stars of `ZODIACAL_STARS`, by their names."""
        sky, days = self.sky, self.sky.days
        moon = self.watched("moon", self.from_site("moon"), MOON_MAGNITUDE)
        is_clear = dot(moon.direction, self._sun) < np.cos(np.radians(THINNEST_MOON_DEG))
        found = [moon._replace(is_seen=moon.is_seen & is_clear)]
        for planet in PLANETS:
            magnitudes = np.interp(self.jd_tt, days.jd_tt, magnitude(sky.theory, planet, days))
            found.append(self.watched(planet, self.from_site(planet), magnitudes))
        catalogue = bright_stars()
        # A star moves less than 1′ from its place at the middle of the year.
        middle = sky.frame(np.array([sky.middle_jd]))
        for name, hip in ZODIACAL_STARS.items():
            star = catalogue[catalogue.hip == hip]
            place = unit(sky.theory.apparent_stars(star, middle, sky.epoch_jd))
            found.append(self.watched(name, place, star.magnitude[0]))
        return {each.name: each for each in found}

    @cached_property
    def sun_altitude_deg(self) -> Array:
        return self._altitude_deg(self._sun)

    def watched(self, name: str, direction: Array, magnitudes: Array | float) -> Watched:
        """Return a body with these directions and magnitudes, or one of each for all the year."""
        altitude_deg = self._altitude_deg(direction)
        magnitudes = np.broadcast_to(magnitudes, altitude_deg.shape)
        needs_aid = magnitudes > rule.NAKED_EYE_MAGNITUDE
        lowest_deg = np.where(needs_aid, rule.LOWEST_WITH_AID_DEG, rule.LOWEST_DEG)
        is_high = altitude_deg >= np.maximum(lowest_deg, site_of(self.settings).skyline_deg)
        is_dark = self.sun_altitude_deg <= -(rule.SUN_DEPTH_DEG + magnitudes)
        directions = np.broadcast_to(direction, self._zenith.shape)
        return Watched(name, directions, altitude_deg, magnitudes, is_high & is_dark)

    def spell_jd(self, is_seen: Array, step: int) -> tuple[float, float]:
        """Return the ends of the unbroken spell round a step, up to half a day each way."""
        before, after = (
            np.cumprod(onward[1 : 1 + STEPS_PER_D // 2]).sum()
            for onward in (is_seen[step::-1], is_seen[step:])
        )
        return self.jd_tt[step - before], self.jd_tt[step + after]

    def from_site(self, body: str) -> Array:
        """Return the directions of the Sun, the Moon, a planet or a minor planet."""
        return unit(self.sky.track(body).vector(self.jd_tt) - self._site_au)

    def azimuth_deg(self, body: Watched, step: int) -> float:
        """Return a body's azimuth at one instant, from the north through the east."""
        east, north = tangents(*angles_deg(self._zenith[:, step]))
        place = body.direction[:, step]
        return float(np.degrees(np.arctan2(place @ east, place @ north)) % 360)

    @cached_property
    def _zenith(self) -> Array:
        return site_of(self.settings).zenith(self.sky.sidereal_time_deg(self.jd_tt))

    @cached_property
    def _site_au(self) -> Array:
        return site_of(self.settings).place_au(self._zenith)

    @cached_property
    def _sun(self) -> Array:
        return self.from_site("sun")

    def _altitude_deg(self, direction: Array) -> Array:
        return np.asarray(np.degrees(np.arcsin(dot(direction, self._zenith).clip(-1, 1))))
