"""Columns in signs of the zodiac, in logarithms, and in mean time at apparent noon."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from almanac.analysis.audit.misprints import MINUS_ONLY, NO_SIGNS, ZODIAC, Figures, padded
from almanac.analysis.audit.printed import ANGLE, OURS, TIME, Cell, Printed
from almanac.analysis.robust import spread
from almanac.edition import sexagesimal
from almanac.edition.model import Column
from almanac.reading.cells import BadCell
from almanac.reading.old_page.repeats import fields_of, fill_dittos, fill_omitted
from almanac.vectors import Array

SYMBOLS = tuple("♈♉♊♋♌♍♎♏♐♑♒♓")
_NAMES = ["ari", "tau", "gem", "can", "leo", "vir", "lib", "sco", "sag", "cap", "aqu", "pis"]
_NAMED_SIGN = re.compile(rf"(?i)([♈-♓])[\ufe0e\ufe0f]?|\b({'|'.join(_NAMES)})[a-z]*\.?")
_NUMBERED_SIGN = re.compile(r"^(\d\d?) ?[sSˢ]\.?(?= ?\d)")
_LOG = re.compile(r"([nN+\-−–]?) ?(\d\d?[.,]\d[\d ]*?) ?([nNₙⁿ]|\(n\))?")
# A logarithm from here to 10 has had 10 added: no quantity of ours is so large.
LEAST_WITH_TEN = 5


def is_in_zodiac(cells: Sequence[str]) -> bool:
    """Return whether longitudes begin with a sign of the zodiac: marked, or the first of four."""
    first = next((cell for cell in cells if cell), "")
    is_marked = _NAMED_SIGN.search(first) or _NUMBERED_SIGN.match(first)
    return bool(is_marked) or len(fields_of(first)) == 4


def in_zodiac(column: Column, heading: str, cells: Sequence[str]) -> Printed:
    """Return longitudes such as `7s 22° 10′ 5″` or `♏ 22 10 5`, in degrees. Raises BadCell."""
    names = SYMBOLS if any(map(_NAMED_SIGN.search, cells)) else ()
    whole = fill_omitted(fill_dittos([_numbered(cell) for cell in cells]))
    figures = _each(partial(_zodiac_figures, names), whole)
    signs, steps = _values_and_steps(figures)
    cells_of = partial(_cells, figures, lambda _, degrees: degrees / 30)
    remark = "is in signs of the zodiac, of 30° each"
    return Printed(column, heading, 30 * signs, 30 * steps, OURS, cells_of, (remark,))


def in_mean_time_of_noon(column: Column, heading: str, cells: Sequence[str]) -> Printed:
    """Return our equation of time from the clock's readings at apparent noon. Raises BadCell."""
    figures = _each(_clock_figures, fill_omitted(fill_dittos(cells)))
    hours, steps_h = _values_and_steps(figures)

    def written(printed: Figures, equation_s: float) -> float:
        return -equation_s / 3600 % 12 + 12 * (printed.size >= 12)

    equation_s = -3600 * ((hours + 6) % 12 - 6)
    cells_of = partial(_cells, figures, written)
    remark = "is taken as noon less the equation of time"
    return Printed(column, heading, equation_s, 3600 * steps_h, OURS, cells_of, (remark,))


def in_logarithms(column: Column, heading: str, cells: Sequence[str], computed: Array) -> Printed:
    """Return the numbers whose logarithms are given. Raises BadCell."""
    forms = ("{}", "{}n") if re.search("[nNₙⁿ]", "".join(cells)) else MINUS_ONLY
    figures = _each(partial(_logarithm_figures, column, forms), fill_dittos(cells))
    signed_logs, steps = _values_and_steps(figures)
    logs = abs(signed_logs)
    with np.errstate(all="ignore"):
        power = spread(np.rint(logs - np.log10(computed)) % 10).centre
    # The Sun's mean distance has been called 10,000 and 100,000.
    is_scaled = power in (4, 5) and not column.format.signed
    added = np.where(is_scaled, power, 10 * (logs >= LEAST_WITH_TEN))
    sizes = 10.0 ** (logs - added)

    def written(_: Figures, value: float) -> float:
        log = math.log10(max(abs(value), 1e-9))
        return math.copysign(log + power if is_scaled else log % 10, value)

    remark = "holds logarithms"
    if is_scaled:
        remark += f" of a unit of {10**power:,.0f}"
    elif added.any():
        remark += ", with 10 added to those below zero"
    values, steps = np.copysign(sizes, signed_logs), sizes * math.log(10) * steps
    cells_of = partial(_cells, figures, written)
    return Printed(column, heading, values, steps, OURS, cells_of, (remark,))


def _logarithm_figures(column: Column, forms: tuple[str, str], cell: str) -> Figures:
    """Return a logarithm, with the sign of its number: `n` or a minus says that it is negative."""
    found = _LOG.fullmatch(cell)
    if not found:
        raise ValueError("it is not a logarithm. Write it in full, like 9.9926712 or 0.5432n")
    if found[1] in ("-", "−", "–") and (forms != MINUS_ONLY or not column.format.signed):
        raise ValueError("it is a logarithm below zero. Add 10 to it, as in 9.9926712")
    digits = found[2].replace(" ", "").replace(",", ".")
    return Figures((digits,), ("",), bool(found[1].strip("+") or found[3]), forms)


def _numbered(cell: str) -> str:
    """Return a longitude with its sign as a bare number in front."""
    found = _NAMED_SIGN.search(cell)
    if not found:
        return _NUMBERED_SIGN.sub(r"\1 ", cell)
    number = SYMBOLS.index(found[1]) if found[1] else _NAMES.index(found[2].lower())
    return f"{number} {cell[: found.start()]} {cell[found.end() :]}".strip()


def _zodiac_figures(names: Sequence[str], cell: str) -> Figures:
    signs, _, rest = cell.partition(" ")
    if not signs.isdecimal() or not rest.strip()[:1].isdecimal():
        raise ValueError("it is not a longitude in signs. Write it like 7s 22° 10′ 5″")
    fields = sexagesimal.read(rest, compass=False, misprinted=True).fields
    return Figures(
        (signs, *padded(fields)), (ZODIAC, *ANGLE[: len(fields)]), False, NO_SIGNS, names
    )


def _clock_figures(cell: str) -> Figures:
    reading = sexagesimal.read(cell, compass=False, misprinted=True)
    if len(reading.fields) < 2 or reading.unit not in ("", "h") or reading.value < 0:
        raise ValueError("it is not a time of day. Write it like 11 44 12.3")
    return Figures(padded(reading.fields), TIME[: len(reading.fields)], signs=NO_SIGNS)


def _values_and_steps(figures: Sequence[Figures | None]) -> Array:
    return np.array([(each.value, each.step) if each else (np.nan, np.nan) for each in figures]).T


def _cells(
    figures: Sequence[Figures | None],
    written: Callable[[Figures, float], float],
    rows: Iterable[int],
) -> Iterator[Cell]:
    """Yield the cells of the rows. `written` turns a value of ours into the figures' unit."""
    return (Cell(each, partial(written, each)) for row in rows if (each := figures[row]))


def _each(read: Callable[[str], Figures], cells: Sequence[str]) -> list[Figures | None]:
    """Return what is read from each cell that is not empty. Raises BadCell."""
    found: list[Figures | None] = []
    for index, cell in enumerate(cells):
        try:
            found.append(read(cell) if cell else None)
        except ValueError as error:
            raise BadCell(index, str(error)) from None
    return found
