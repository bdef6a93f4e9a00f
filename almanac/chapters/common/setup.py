"""From settings to the sky that they describe."""

from functools import partial

from almanac.chapters.common.civil import year_bounds_ut1
from almanac.reading.theoryfile import read_constants
from almanac.settings import Settings
from almanac.settings.horizon import DIP, SEA_LEVEL
from almanac.sky.catalogue import Catalogue, bright_stars
from almanac.sky.classical import Classical
from almanac.sky.ephemeris import Ephemeris, open_ephemeris
from almanac.sky.horizon import Site
from almanac.sky.modern import Modern
from almanac.sky.orbiters import Elements, Orbiter
from almanac.sky.sextant import dip_arcmin
from almanac.sky.time import Clock, besselian_epoch_jd, julian_epoch_jd, new_year_jd
from almanac.sky.year import LEAST_MARGIN_D, MARGIN_D, Sky


def site_of(settings: Settings) -> Site:
    return Site(settings.latitude, settings.longitude, settings.height, skyline_deg(settings))


def skyline_deg(settings: Settings) -> float:
    """Return the apparent altitude of the site's horizon: 0 at sea level, and negative for dip."""
    if settings.horizon == SEA_LEVEL:
        return 0
    if settings.horizon == DIP:
        return float(dip_arcmin(max(settings.height, 0))) / 60
    return float(settings.horizon)


def open_sky(settings: Settings) -> Sky:
    year = settings.year
    start_jd, stop_jd = new_year_jd(year), new_year_jd(year + 1)
    ephemeris = open_ephemeris(settings.ephemeris)
    ephemeris.require_span(start_jd - LEAST_MARGIN_D, stop_jd + LEAST_MARGIN_D)
    if settings.ephemeris:
        ephemeris.require_sound(start_jd - MARGIN_D, stop_jd + MARGIN_D)
    middle_jd = julian_epoch_jd(year + 0.5)
    epoch_jd = middle_jd if settings.mean_epoch == "mid-year" else besselian_epoch_jd(year)
    theory = (
        Modern(ephemeris, partial(_orbiters, settings, ephemeris))
        if settings.theory == "modern"
        else Classical(read_constants(settings.theory), ephemeris, middle_jd)
    )
    clock = Clock(settings.delta_t)
    return Sky(theory, clock, year, epoch_jd, _catalogue(settings), year_bounds_ut1(settings))


def orbits_of(sky: Sky) -> dict[str, Elements]:
    """Return the elements of the bodies of `--orbits`, by name."""
    assert isinstance(sky.theory, Modern)
    return {name: each.elements for name, each in sky.theory.orbiters.items()}


def _orbiters(settings: Settings, ephemeris: Ephemeris) -> dict[str, Orbiter]:
    if not settings.orbits:
        return {}
    # Lazy import: the readers of users' files are slow to load.
    from almanac.reading.orbitfile import read_orbits

    orbits = read_orbits(settings.orbits, settings.picked_orbits, settings.encoding)
    return {each.name: Orbiter(each, ephemeris, settings.year) for each in orbits}


def _catalogue(settings: Settings) -> Catalogue:
    if not settings.stars:
        return bright_stars()
    # Only now, since the readers of users' files are slow to load.
    from almanac.reading.starfile import read_stars

    return read_stars(settings)
