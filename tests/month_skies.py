"""The tables of the sky charts and the planets' visibility for many sites, from one sky a year."""

from functools import cache

from almanac.chapters.common.setup import open_sky
from almanac.chapters.months import visibility
from almanac.chapters.months.sky_chart import tables as chart_tables
from almanac.chapters.sun import sidereal_time
from almanac.contents.choosing import read_edition_settings
from almanac.edition.model import Edition
from almanac.publish.formatter import Formatter
from almanac.publish.language import Language

SITES = {
    "greenwich": {"latitude": 51.48, "longitude": 0, "timezone": "UTC"},
    "coimbra": {"latitude": 40.2, "longitude": -8.42, "timezone": "Europe/Lisbon"},
    "hobart": {"latitude": -42.88, "longitude": 147.33, "timezone": "Australia/Hobart"},
    "tromso": {"latitude": 69.65, "longitude": 18.96, "timezone": "Europe/Oslo"},
    "svalbard": {"latitude": 78.2, "longitude": 15.6, "timezone": "Europe/Oslo"},
}


@cache
def _sky(year):
    return open_sky(read_edition_settings({"year": year}))


def _edition(module, year, given):
    settings = read_edition_settings({"year": year, **given})
    tables = [*module.tables(_sky(year), settings), *_sidereal_time(year)]
    return Edition(settings.stored(), {}, (), {table.name: table for table in tables})


@cache
def _sidereal_time(year):
    return list(sidereal_time.tables(_sky(year), read_edition_settings({"year": year})))


@cache
def charts(site="", year=2027, **given):
    return _edition(chart_tables, year, SITES.get(site, {}) | given)


@cache
def planets(site="", year=2027, **given):
    return _edition(visibility, year, SITES.get(site, {}) | given)


def formatter_of(edition, language="en"):
    site = edition.settings
    return Formatter(Language(language), edition.year, site["timezone"], {}, site["longitude"])
