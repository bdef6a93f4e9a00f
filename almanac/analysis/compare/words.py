"""Values and differences as text with their units, and small pieces of sentences."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from almanac.analysis.compare.cells import ColumnDifference
from almanac.analysis.compare.compared import ComparedTable, is_instant
from almanac.edition import format as formats
from almanac.publish.formatter import Formatter
from almanac.publish.markup import plain
from almanac.sky.time import DAY_S

ENGLISH = Formatter()
EMPTY = "—"
MARKS = {"deg": "°", "arcsec": "″"}
MOST_EXTRA_PLACES = 4
MOST_NAMES = 12
NORTH_OR_SOUTH = ("dec_deg", "latitude_deg")


def sentence(text: str) -> str:
    """Return text with a capital, unless it starts with a symbol such as α."""
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


def listed(names: Sequence[str]) -> str:
    """Return such as `a, b and c`. A long list ends with a count of the rest."""
    if len(names) > MOST_NAMES:
        names = [*names[:MOST_NAMES], f"{len(names) - MOST_NAMES:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def page_words(pages: str) -> str:
    """Return such as `page 34` or `pages 34, 40`, or "" for no pages."""
    if not pages:
        return ""
    return f"page {pages}" if pages.isdecimal() else f"pages {pages}"


def cell(compared: ComparedTable, name: str, row: int) -> str:
    """Return a value with the digits that its edition prints. A date in its year goes without."""
    column, value = compared.table.column(name), compared.table[name][row]
    match column.format.kind:
        case "date":
            return moment(value, compared.year)
        case "time":
            return moment(compared.clock_times(column, np.array([row]))[0], compared.year)
        case "number" | "integer" if _is_for_navigators(compared) and name in NORTH_OR_SOUTH:
            hemisphere = {1: "N\xa0", -1: "S\xa0"}.get(np.sign(value), "")
            return hemisphere + quantity(abs(value), replace(column.format, signed=False))
        case "number" if _is_for_navigators(compared) and name == "d_arcmin":
            return quantity(abs(value), replace(column.format, signed=False))
        case "number":
            return quantity(value, column.format)
        case _:
            return _for_a_report(compared.formatter.cell(compared.exact, name, row)) or EMPTY


def moment(value: np.datetime64, usual_year: int) -> str:
    """Return such as `5 March` or `5 March 17:08`, with the year if it is not the usual one."""
    if np.isnat(value):
        return EMPTY
    date, _, time = str(value).partition("T")
    year, month, day = map(int, date.rsplit("-", 2))
    parts = [str(day), ENGLISH.language.months[month - 1]]
    if year != usual_year:
        parts.append(str(year))
    return " ".join([*parts, time]).strip()


def quantity(value: float, printing: formats.Format) -> str:
    """Return a value with its unit as a report prints it, or the sign for no value."""
    if not math.isfinite(value):
        return EMPTY
    return _for_a_report(ENGLISH.quantity(value, printing))


def difference(changes: ColumnDifference, value: float) -> str:
    """Return a difference in the column's printed units, with two figures at least."""
    if math.isnan(value):
        return ""
    if changes.is_yearly and changes.unit == "s" and (days := round(value / DAY_S)):
        # The date and the time of day of a latest sunrise are two separate facts.
        clock = difference(changes, value - days * DAY_S)
        return f"{quantity(days, replace(formats.decimal(0, 'd'), signed=True))}, {clock}"
    printing = replace(difference_format(changes, abs(value)), signed=True)
    if value and changes.column.format.kind == "number":
        lack = 1 - math.floor(math.log10(abs(value)) + math.log10(printing.ticks_per_unit))
        printing = replace(printing, places=printing.places + max(0, min(lack, MOST_EXTRA_PLACES)))
    return quantity(value, printing)


def difference_format(changes: ColumnDifference, size: float) -> formats.Format:
    """Return how to print differences as large as `size`, with no idle leading field."""
    printing = replace(changes.column.format, period=None)
    if printing.kind == "date" or printing == formats.WEEKDAY:
        return formats.decimal(0, "d")
    if printing == formats.MONTH:
        return formats.INTEGER
    if printing == formats.TIME_OF_DAY:
        return formats.parts("h m", scale=1 / 60) if size >= 60 else formats.decimal(0, "min")
    if is_instant(changes.column):
        scale = 1 / DAY_S if printing.kind == "time" else 1
        printing = formats.parts("d h m" if size * scale >= 1 else "d h m s", scale=scale)
    elif not printing.marks and printing.scale != 1:
        places = max(0, printing.places + round(math.log10(abs(printing.scale))))
        return formats.decimal(places, MARKS.get(changes.unit, changes.unit))
    if printing.marks[:2] == ("m", "s") and size * printing.scale >= 60:
        printing = replace(printing, marks=("h", *printing.marks), scale=printing.scale / 60)
    while len(printing.marks) > 1 and size * printing.scale < 1:
        scale = printing.scale * printing.bases[0]
        printing = replace(printing, marks=printing.marks[1:], scale=scale)
    # Alone, an m would be read as metres.
    in_minutes = printing.marks == ("m",) and changes.unit != "m"
    return replace(printing, marks=("min",)) if in_minutes else printing


def _is_for_navigators(compared: ComparedTable) -> bool:
    """Return whether a table is on the daily pages, which have N and S, and no sign for *d*."""
    return compared.table.chapter == "nautical" and any(
        view.own_layout for view in compared.table.views
    )


def _for_a_report(text: str) -> str:
    # Reports go to terminals too, whose encodings may lack the narrow space.
    return plain(text).replace("\u202f", "\xa0")
