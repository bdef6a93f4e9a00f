"""Columns and residuals in a reader's words and units."""

import math

import numpy as np

from almanac.analysis.audit.findings import Finding
from almanac.analysis.audit.misprints import marked
from almanac.edition import format as formats
from almanac.edition.model import Column
from almanac.reading.months import MONTH_NAMES
from almanac.sky.bodies import BODIES
from almanac.vectors import Array

# Our pages shorten these headings to fit their columns.
FULL_NAMES = {
    "gmst_deg": "Mean sidereal time",
    "gast_deg": "Sidereal time",
    "elongation_deg": "Elongation",
    "magnitude": "Magnitude",
    "transit_h": "Ephemeris transit",
    "eccentricity_term_s": "Part due to eccentricity",
    "obliquity_term_s": "Part due to obliquity",
    "nutation_longitude_arcsec": "Nutation in longitude",
    "nutation_obliquity_arcsec": "Nutation in obliquity",
}


def moment(when: np.datetime64) -> str:
    """Return a date as in `9 January 1851`, with its time of day if it has one."""
    day, _, time = str(when).partition("T")
    year, month, number = map(int, day.split("-"))
    words = f"{number} {MONTH_NAMES[month - 1]} {year}"
    return f"{words} at {time.removesuffix(':00')}" if time else words


def span(dates: Array) -> str:
    """Return the first and last of some dates, as in `from 1 to 10 January 1851`."""
    first, last = (moment(end.astype("M8[D]")).split() for end in (dates.min(), dates.max()))
    if first == last:
        return f"on {' '.join(last)}"
    while first[-1] == last[len(first) - 1]:
        first.pop()
    return f"from {' '.join(first)} to {' '.join(last)}"


def label(column: Column) -> str:
    """Return a column's name as an editor would write it."""
    heading = column.heading.replace("*", "")
    if column.name in FULL_NAMES:
        return FULL_NAMES[column.name]
    if column.name.startswith("airy_"):
        return f"Airy’s {heading}"
    return f"Day number {heading}" if len(heading) == 1 else heading


def title(finding: Finding, with_body: bool) -> str:
    """Return the name of a finding's column, with any body and instant."""
    name = label(finding.printed.column)
    if finding.instant:
        name += f" at {finding.instant}"
    return f"{BODIES[finding.body].title}, {_lowered(name)}" if with_body and finding.body else name


def in_sentence(finding: Finding, with_body: bool) -> str:
    """Return the same for the middle of a sentence."""
    name = title(finding, with_body)
    return name if with_body and finding.body else _lowered(name)


def _lowered(name: str) -> str:
    """Return a name without its capital, unless that is part of a symbol or a surname."""
    is_word = name[:3].isascii() and name[1:3].isalpha() and name[1:3].islower()
    return name[0].lower() + name[1:] if is_word and not name.startswith("Airy") else name


def small_unit(column: Column) -> tuple[str, float]:
    """Return the unit for a column's residuals, and how many make one of the column's own."""
    if column.unit.startswith("deg"):
        return ("s", 240) if "h" in column.format.marks else ("″", 3600)
    if "km" in column.format.marks:
        return "km", column.format.scale
    return {"arcsec": ("″", 1), "h": ("s", 3600)}.get(column.unit, (column.unit, 1))


def amount(finding: Finding, value: float, *, signed: bool = True) -> str:
    """Return a residual, to two figures of its column's scatter, or to our own last place."""
    column = finding.printed.column
    unit, scale = small_unit(column)
    size = scale * max(finding.spread.scatter / 10, 1 / column.format.ticks_per_unit)
    places = max(0, -math.floor(math.log10(size) + 1e-9))
    marks = {"″": "° ′ ″", "s": "h m s"}.get(unit, unit).split() or [""]
    larger = min(len(marks) - 1, sum(abs(value * scale) >= limit for limit in (100, 3600)))
    shown = marks[-1 - larger :]
    printed = formats.Format("number", tuple(shown), places, signed, scale / 60**larger)
    return marked(printed.fields(value), shown)
