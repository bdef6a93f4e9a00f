"""Reads a user's catalogue of stars: a list of their own, or an archive's export."""

import warnings
from dataclasses import replace
from itertools import compress

import numpy as np

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import frames
from almanac.reading.cells import quoted
from almanac.reading.headings import ignored_columns
from almanac.reading.raw import RawTable
from almanac.reading.stars import names, pairs, roles
from almanac.reading.stars.astrometry import Astrometry
from almanac.reading.stars.catalogues import HYG, OWN_LIST, Source, source_of
from almanac.reading.stars.fields import Field, fields_of, names_of_halves, with_one_value_to_a_cell
from almanac.reading.stars.roles import HEADINGS
from almanac.reading.table import ColumnRequest, ReadOptions, UserTable, describe, read_raw
from almanac.settings import Settings
from almanac.sky.catalogue import Catalogue, with_orbits
from almanac.sky.time import J2000, JULIAN_YEAR_D
from almanac.vectors import Array
from almanac.words import counted

# Each takes a third of a page of apparent places.
MOST_STARS = 2000
# The headings here are the words by which a title may give a column's unit.
_MOTION = ColumnRequest(("motion", "pm"), "number", frames=[frames.J2000])
REQUESTS = {
    "ra": ColumnRequest(("right ascension",), "angle", frames=[frames.J2000]),
    "dec": ColumnRequest(("declination", "de"), "latitude", frames=[frames.J2000]),
    "pm_ra": _MOTION,
    "pm_dec": _MOTION,
    "parallax": ColumnRequest(("plx",), "number"),
    "radial_velocity": ColumnRequest(("velocity", "velocities", "rv"), "number"),
    "distance": ColumnRequest(kind="number"),
    "name": ColumnRequest(kind="name"),
    "designation": ColumnRequest(kind="name"),
}
_EPOCH = {
    "epoch": ColumnRequest(default="2000 is assumed", looks_like=r"J?(?!2000\.0)(19|20)\d\d\.\d\d?")
}


def read_stars(settings: Settings) -> Catalogue:
    """Return the stars of `settings.stars`, and say in a line what the file was taken to be."""
    assert settings.stars
    options = ReadOptions(
        settings.encoding,
        settings.sheet,
        decimal=settings.decimal,
        columns=settings.column,
        time_scale=settings.time_scale,
        frame=settings.frame,
        units=settings.unit,
    )
    raw = with_one_value_to_a_cell(read_raw(settings.stars, HEADINGS, options, ("ra", "dec")))
    source = source_of(raw, fields_of(raw))
    pair, others = _choose_columns(raw, options, source)
    parts = {"ra": pair.ra, "dec": pair.dec} | {name: [field] for name, field in others.items()}
    positions = {name: [field.position for field in fields] for name, fields in parts.items()}
    requests = REQUESTS | (_EPOCH if source == OWN_LIST else {})
    whole_table = describe(raw, requests, options, positions)
    is_star, skipped = _stars_among_rows(whole_table, source)
    table = _only(whole_table, is_star)
    if source == OWN_LIST and not any(raw.descriptions):
        _warn_of_ignored(table)

    astrometry = Astrometry(table, pair, others, source)
    ra_deg, dec_deg = astrometry.places_deg()
    epoch = pairs.epoch_of(table.prose, pair, source, options.frame)
    years, epoch_words = astrometry.epochs(epoch)
    pm_ra_arcsec_yr, pm_dec_arcsec_yr = astrometry.motions_arcsec_yr(dec_deg)
    hip = names.hipparcos_numbers(table, source, np.flatnonzero(is_star) + 1)
    designations, proper_names = names.names_of(table, source, hip)
    magnitude = others.get("magnitude")
    band = (magnitude and roles.band_of(magnitude)) or "V"
    band_words = f"{band} magnitudes from {quoted(magnitude.heading)}" if magnitude else ""
    stars = Catalogue(
        hip=hip,
        designation=designations,
        name=proper_names,
        magnitude=astrometry.magnitudes(),
        navigational=np.zeros(len(table), int),
        epoch_jd=J2000 + (years - 2000) * JULIAN_YEAR_D,
        ra_deg=ra_deg,
        dec_deg=dec_deg,
        parallax_arcsec=astrometry.parallaxes_arcsec(),
        pm_ra_arcsec_yr=pm_ra_arcsec_yr,
        pm_dec_arcsec_yr=pm_dec_arcsec_yr,
        radial_velocity_km_s=astrometry.measure("radial_velocity"),
        band=band,
    )
    stars = with_orbits(stars)
    doubles = ", ".join(stars.designation[stars.in_orbit])
    orbits = f"the built-in place and orbit for {doubles}" if doubles else ""
    count = counted(len(stars), "star") + (f" of {source.name}" if source.name else "")
    places = f"ICRS places from {pair} {epoch_words}"
    table.announce(count, places, *astrometry.remarks, band_words, orbits, *skipped)
    return stars


def _choose_columns(
    raw: RawTable, options: ReadOptions, source: Source
) -> tuple[pairs.Pair, dict[str, Field]]:
    """Return the columns of the places, and the other columns by our names."""
    ignored = ignored_columns(raw, options.columns or ())
    fields = [field for field in fields_of(raw) if field.position not in ignored]
    given = roles.given_by_user(raw, options)
    found = pairs.pairs_of(fields, given)
    if not found:
        raise pairs.no_place(raw, fields, given)
    pair = pairs.choose_pair(raw, found, source)
    firsts = {name: parts[0] for name, parts in given.items()}
    free = [field for field in fields if field not in (*pair.fields, *firsts.values())]
    others = roles.other_roles(raw, free, firsts, source)
    of_places = [field for each in pairs.pairs_of(fields, {}) for field in each.fields]
    left_out = [field for field in free if field not in (*others.values(), *of_places)]
    for name in ("pm_ra", "pm_dec"):
        if name not in others:
            roles.check_no_motion(raw, name, left_out)
    return pair, others


def _stars_among_rows(table: UserTable, source: Source) -> tuple[Array, list[str]]:
    """Return which rows are stars with a place, and clauses that count the others."""
    places = zip(table.texts("ra"), table.texts("dec"), strict=True)
    is_star = np.array([bool(ra or dec) for ra, dec in places])
    skipped = []
    if missing := int((~is_star).sum()):
        first = table.rows[is_star.argmin()]
        where = f"row {first}" if missing == 1 else f"the first is row {first}"
        skipped.append(f"skipped {counted(missing, 'row')} with no position ({where})")
    if source == HYG and (is_sun := _is_sun(table)).any():
        is_star &= ~is_sun
        skipped.append("skipped the Sun’s row")
    if not is_star.any():
        raise AlmanacError(f"{table.path} has no row with a star’s position.")
    if is_star.sum() > MOST_STARS:
        raise AlmanacError(
            f"{table.path} has {is_star.sum():,} stars. An edition takes {MOST_STARS:,}. "
            "Keep the rows of those that you want, such as the brightest."
        )
    return is_star, skipped


def _is_sun(table: UserTable) -> Array:
    """Return which rows of HYG are the Sun's, by its name or else its magnitude."""
    if "name" in table:
        return np.array([name == "Sol" for name in table.texts("name")])
    if "magnitude" in table:
        return table.numbers("magnitude") < -26
    return np.zeros(len(table), bool)


def _only(table: UserTable, kept: Array) -> UserTable:
    columns = {
        name: replace(column, cells=list(compress(column.cells, kept)))
        for name, column in table.columns.items()
    }
    return replace(table, columns=columns, rows=table.rows[kept])


def _warn_of_ignored(table: UserTable) -> None:
    if ignored := [heading for heading in table.ignored if not names_of_halves(heading)]:
        warnings.warn(
            f"{table.path}: left out the columns {', '.join(map(repr, ignored[:12]))}. "
            f"To use one, give --column THEIRS=OURS with one of {', '.join(HEADINGS)}.",
            AlmanacWarning,
            stacklevel=1,
        )
