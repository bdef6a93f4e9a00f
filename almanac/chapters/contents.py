"""The chapters in their order, and the edition that they make together."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib.metadata import version

from almanac.chapters import (
    calendar,
    charts,
    day_numbers,
    eclipses,
    equation_of_time,
    explanation,
    heliocentric,
    local,
    logarithms,
    moon,
    periods,
    phenomena,
    planet_discs,
    planets,
    sidereal_time,
    solar_disc,
    solar_year,
    stars,
    station_methods,
    stations,
    sun,
    theory,
    transit_factors,
)
from almanac.chapters.nautical import corrections, daily, increments, polaris, risings, sight
from almanac.chapters.setup import open_sky
from almanac.edition.model import Chapter, Edition, Table
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.year import Sky
from almanac.version import __version__

Section = Callable[[Sky, Settings], Iterable[Table]]

CONTENTS: dict[Chapter, tuple[Section, ...]] = {
    Chapter(
        "calendar",
        N_("The Calendar"),
        N_(
            "The year’s place in the old cycles, the feasts that move with Easter, and every day "
            "with its number and its date in the Julian calendar."
        ),
    ): (calendar.tables,),
    Chapter(
        "phenomena",
        N_("Phenomena"),
        N_(
            "What happens in the sky, month by month; then the planets’ aspects to the Sun, and "
            "their meetings with each other and with the bright stars."
        ),
    ): (phenomena.tables,),
    Chapter(
        "sun",
        N_("The Sun"),
        N_(
            "The seasons and the solar longitudes, the equation of time, the Sun’s place for every "
            "day, and the sidereal time by which the other tables are turned into hour angles."
        ),
    ): (
        solar_year.tables,
        equation_of_time.tables,
        sun.tables,
        solar_disc.tables,
        sidereal_time.tables,
    ),
    Chapter(
        "moon",
        N_("The Moon"),
        N_("Its phases, as a table and as they will look, and its place and size for every day."),
    ): (moon.tables,),
    Chapter(
        "stars",
        N_("The Stars"),
        N_(
            "Precession, nutation and aberration move every star from its mean place. The day "
            "numbers give that motion for any star and day; for the brightest, the apparent places "
            "follow ready reduced."
        ),
    ): (day_numbers.tables, logarithms.tables, stars.tables),
    Chapter(
        "planets",
        N_("The Planets"),
        N_(
            "When each planet stands still among the stars, the loop that it traces between its "
            "stations, and its place through the year."
        ),
    ): (
        stations.tables,
        station_methods.tables,
        stations.paths,
        charts.tables,
        planets.tables,
        planet_discs.tables,
        heliocentric.tables,
        periods.tables,
    ),
    Chapter(
        "eclipses",
        N_("Eclipses"),
        N_(
            "Every eclipse of the Sun and Moon, and any transit of Mercury or Venus: its course for"
            " the Earth as a whole, and what the edition’s site sees of it."
        ),
    ): (eclipses.tables,),
    Chapter(
        "local",
        N_("The Local Sky"),
        N_(
            "Day, twilight and night at {site}: when each body rises, crosses the meridian and "
            "sets, and how a sundial there differs from the clock."
        ),
    ): (local.tables, transit_factors.tables),
    Chapter(
        "nautical",
        N_("Nautical Tables"),
        N_(
            "Hour angles and declinations for every hour of UT1, three days to an opening, with the"
            " tables that reduce a sight. This is not an official publication, and does not replace"
            " one where the law requires it: never rely on it alone for the safety of a ship."
        ),
    ): (
        corrections.tables,
        daily.tables,
        risings.tables,
        charts.tables,
        polaris.tables,
        increments.tables,
    ),
    Chapter(
        "explanation",
        N_("Explanation"),
        N_("The time scales, models and constants behind the tables, and what each column means."),
    ): (theory.tables, explanation.tables, sight.tables),
}


def compute(settings: Settings) -> Edition:
    sky = open_sky(settings)
    chapters: list[Chapter] = []
    tables: dict[str, Table] = {}
    for chapter, sections in CONTENTS.items():
        if chapter.name in settings.chapters:
            chapters.append(chapter)
            for section in sections:
                tables |= {t.name: replace(t, chapter=chapter.name) for t in section(sky, settings)}
    # Every edition carries ΔT, without which its times cannot be interpreted.
    if "sidereal-time" not in tables:
        tables |= {table.name: table for table in sidereal_time.tables(sky, settings)}
    return Edition(settings.stored(), _provenance(sky, settings), tuple(chapters), tables)


def _provenance(sky: Sky, settings: Settings) -> dict[str, str]:
    return {
        "almanac": __version__,
        **{library: version(library) for library in ("skyfield", "numpy", "scipy", "tzdata")},
        **sky.theory.provenance(),
        **sky.clock.provenance(),
        "catalogue": settings.stored()["stars"] or "Hipparcos 2",
        "epoch": settings.epoch_name,
    }
