"""Chooses the credits of an edition's colophon, from the tables and figures that it holds."""

from collections.abc import Iterator

from almanac.chapters.definition import FigureEntry
from almanac.contents.blocks import definition
from almanac.edition.model import Edition, entries_of
from almanac.i18n import N_

STARS = N_(
    "The built-in stars are from the Hipparcos catalogue (credit: ESA; licence CC BY-NC 3.0 IGO),"
    " as newly reduced by F. van Leeuwen (2007). Star names, magnitudes and constellation lines are"
    " from d3-celestial (copyright 2015 Olaf Frohn; BSD 3-Clause licence)."
)
GAZETTEER = N_("The place was looked up in data from GeoNames (geonames.org; licence CC BY 4.0).")
ORBITS = N_("Other comets and asteroids follow the elements that the editor supplied.")
ORBIT_TABLES = (
    "minor-planets minor-planet-events minor-planet-tracks minor-planet-orbits month-events"
)
# The tables that are computed from the editor's own catalogue, if there is one.
CATALOGUE_TABLES = (
    "stars star-places star-constants-british star-constants-airy star-variations reduction-terms"
    " reduction-places british-reduction airy-reduction star-carrying"
)
# Each credit, with the tables and figures that call for it.
CREDITS = {
    STARS: "diary conjunctions approaches month-events occultations star-orbits chart-stars"
    " chart-lines sky-chart-stars sky-chart-lines planet-stars planet-lines minor-planet-stars"
    " minor-planet-lines nautical-stars polaris polaris-columns polaris-corrections polaris-sight"
    " lunar-distances lunar-days worked-lunar",
    N_("Coastlines are from Natural Earth (public domain)."): "eclipse-diagrams eclipse-maps",
    N_("The clusters, nebulae and galaxies of the sky charts are from d3-celestial too."): (
        "sky-chart-objects"
    ),
    N_("The asteroids are from JPL’s ephemeris sb441-n16 (Farnocchia 2021)."): (
        "minor-planets minor-planet-events minor-planet-tracks month-events"
    ),
    N_(
        "The maps of eclipse paths take their borders from Natural Earth and their towns from"
        " GeoNames (geonames.org; licence CC BY 4.0)."
    ): "eclipse-maps",
    N_("Jupiter’s satellites follow IMCCE’s theory L1.2, through Don Cross’s Astronomy Engine."): (
        "jupiter-moon-events jupiter-moon-nights jupiter-moons"
    ),
    N_("The figures of meteor showers are the International Meteor Organization’s."): (
        "meteor-showers month-events"
    ),
}


def credit_sentences(edition: Edition) -> Iterator[str]:
    """Yield, in English, a credit for each work of others that the edition uses."""
    used = {table.origin or name for name, table in edition.tables.items() if len(table)}
    used |= _figure_names(edition)
    if "eclipse-paths" not in used:
        used.discard("eclipse-maps")
    uses_catalogue = not edition.settings.get("stars") and used & set(CATALOGUE_TABLES.split())
    for credit, names in CREDITS.items():
        if used & set(names.split()) or (credit == STARS and uses_catalogue):
            yield credit
    if edition.settings.get("orbits") and used & set(ORBIT_TABLES.split()):
        yield ORBITS
    has_other_towns = any(table.site for table in edition.tables.values())
    if has_other_towns or edition.provenance.keys() & {"town", "timezone_town"}:
        yield GAZETTEER


def _figure_names(edition: Edition) -> set[str]:
    """Return the names of the figures that the edition prints."""
    whole = (definition(chapter) for chapter in edition.chapters if chapter.is_whole)
    entries = (entry for chapter in whole for entry in chapter.contents)
    names = {entry.name for entry in entries if isinstance(entry, FigureEntry)}
    return names | {entry.name for entry in entries_of(edition, "figure")}
