"""The worked star again, in the British Association's notation and in Airy's.

Every figure is taken as the book prints it, so that a reader gets the same products.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.explanation import star_reduction
from almanac.chapters.explanation.examples import is_wanted, printed_figures
from almanac.chapters.stars import constants, day_numbers, places
from almanac.edition import format as f
from almanac.edition.model import Table, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.stars import apparent_deg
from almanac.sky.year import Sky
from almanac.vectors import wrap_deg

Figures = Mapping[str, float]


class Line(NamedTuple):
    """A line of the working, named as its columns are."""

    ra_s: float
    dec_arcsec: float
    day_number: float = np.nan
    ra_constant: float = np.nan
    dec_constant: float = np.nan


_COMMON_TERMS = {
    "proper-motion": star_reduction.TERMS["proper-motion"],
    "parallax": star_reduction.TERMS["parallax"],
    "bessel-E": N_("Bessel’s *E*"),
    "sum": star_reduction.TERMS["sum"],
    "direct": N_("Apparent less mean place, computed directly"),
}


def _table(name: str, title: str, view_title: str, terms: dict[str, str]) -> Table:
    """Return a table with the columns of the example in Bessel's notation."""
    model = star_reduction.REDUCTION_TERMS
    changed = {
        "term": model.column("term").but(labels=terms | _COMMON_TERMS),
        "day_number": model.column("day_number").but(format=f.decimal(5, signed=True)),
    }
    columns = tuple(changed.get(column.name, column) for column in model.columns)
    view = replace(model.views[0], title=view_title)
    return Table(name, title, model.key, columns, (view,))


_TABLES_USED = (*star_reduction.TABLES_USED, day_numbers.BRITISH.name)
BRITISH_TABLES = (*_TABLES_USED, constants.BRITISH.name)
AIRY_TABLES = (*_TABLES_USED, constants.AIRY.name)
BRITISH = _table(
    "british-reduction",
    N_("Reduction of a star in the British Association’s notation"),
    N_("Reduction of {name} in the British Association’s notation"),
    {
        "A": N_("Aberration, *A*"),
        "B": N_("Aberration, *B*"),
        "C": N_("Precession and nutation, *C*"),
        "D": N_("Nutation, *D*"),
    },
)
AIRY = _table(
    "airy-reduction",
    N_("Reduction of a star in Airy’s notation"),
    N_("Reduction of {name} in Airy’s notation"),
    {
        "E": "*Ee*",
        "F": "*Ff*",
        "G": "*Gg*",
        "H": "*Hh*",
        "L": "*L*",
        "l": "*l*",
        "constant": N_("Constant"),
    },
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    if is_wanted(settings, "stars", BRITISH_TABLES):
        yield _worked(sky, BRITISH)
    if is_wanted(settings, "stars", AIRY_TABLES):
        yield _worked(sky, AIRY)


def _worked(sky: Sky, example: Table) -> Table:
    """Return one of the two examples, filled."""
    star, frame = star_reduction.example_star(sky), star_reduction.example_frame(sky)
    day = printed_figures(day_numbers.BRITISH, day_numbers.british_rows(sky, frame))
    rows = constants.notation_rows(sky, star)
    if example is BRITISH:
        lines = _british_lines(day, printed_figures(constants.BRITISH, rows))
    else:
        lines = _airy_lines(day, printed_figures(constants.AIRY, rows))

    bessel_day = printed_figures(day_numbers.BESSEL, day_numbers.bessel_rows(sky, frame))
    mean = printed_figures(places.STARS, places.mean_rows(sky, star))
    lines |= _small_terms(bessel_day, mean)
    lines["sum"] = Line(
        sum(float(f.decimal(4).rounded(line.ra_s)) for line in lines.values()),
        sum(float(f.decimal(3).rounded(line.dec_arcsec)) for line in lines.values()),
    )
    ra_deg, dec_deg = apparent_deg(sky, star, frame.jd_tt)
    lines["direct"] = Line(
        wrap_deg(ra_deg - rows["ra_deg"])[0] * 240, (dec_deg - rows["dec_deg"])[0] * 3600
    )
    heading = places.identity(star) | c.daily(frame)
    return fill(
        example, *(heading | {"term": term} | line._asdict() for term, line in lines.items())
    )


def _product(day_number: float, ra_constant: float, dec_constant: float) -> Line:
    ra_s, dec_arcsec = day_number * ra_constant, day_number * dec_constant
    return Line(ra_s, dec_arcsec, day_number, ra_constant, dec_constant)


def _british_lines(day: Figures, star: Figures) -> dict[str, Line]:
    return {
        "A": _product(day["A_arcsec"], star["a"], star["a_prime"]),
        "B": _product(day["B_arcsec"], star["b"], star["b_prime"]),
        "C": _product(day["C_yr"], star["c"], star["c_prime"]),
        "D": _product(day["D_arcsec"], star["d"], star["d_prime"]),
    }


def _airy_lines(day: Figures, star: Figures) -> dict[str, Line]:
    return {
        "E": _product(day["airy_E"], star["e"], star["e_prime"]),
        "F": _product(day["airy_F"], star["f"], star["f_prime"]),
        "G": _product(day["airy_G"], star["g"], star["g_prime"]),
        "H": _product(day["airy_H"], star["h"], star["h_prime"]),
        "L": Line(day["airy_L"], day["airy_L"]),
        "l": Line(star["l"], star["l_prime"]),
        "constant": Line(-300, -300),
    }


def _small_terms(day: Figures, star: Figures) -> dict[str, Line]:
    """Return what the older notations leave out, from Bessel's day numbers and constants."""

    def parallax(constant_c: float, constant_d: float) -> float:
        return star["parallax_arcsec"] * (constant_d * day["X_au"] - constant_c * day["Y_au"])

    return {
        "proper-motion": _product(day["tau_yr"], star["pm_ra_s_yr"], star["pm_dec_arcsec_yr"]),
        "parallax": Line(
            parallax(star["c"], star["d"]), parallax(star["c_prime"], star["d_prime"])
        ),
        "bessel-E": Line(day["E_s"], 0),
    }
