"""Columns in signs of the zodiac, in logarithms, and in mean time at apparent noon."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from almanac.analysis.audit.misprints import MINUS_ONLY, NO_SIGNS, ZODIAC, Figures, padded
from almanac.analysis.audit.printed import ANGLE, TIME, Cell
from almanac.edition import sexagesimal
from almanac.reading.cells import BadCell
from almanac.reading.old_page.repeats import fields_of, fill_dittos, fill_omitted
from almanac.vectors import Array, wrap_deg

T = TypeVar("T")

SYMBOLS = tuple("♈♉♊♋♌♍♎♏♐♑♒♓")
_NAMES = ["ari", "tau", "gem", "can", "leo", "vir", "lib", "sco", "sag", "cap", "aqu", "pis"]
_NAMED_SIGN = re.compile(rf"(?i)([♈-♓])[\ufe0e\ufe0f]?|\b({'|'.join(_NAMES)})[a-z]*\.?")
_NUMBERED_SIGN = re.compile(r"^(\d\d?) ?[sSˢ]\.?(?= ?\d)")
_LOG = re.compile(
    r"(?P<before>[nN+\-−–])? ?(?:(?P<whole>\d{0,2})(?P<bar>[\u0304\u0305])?[.,])? ?"
    r"(?P<digits>\d[\d ]*?) ?(?P<after>[nNₙⁿ]|\(n\))?"
)
# A logarithm from here to 10 has had 10 added: no quantity of ours is so large.
LEAST_WITH_TEN = 5


@dataclass(frozen=True)
class Notated:
    """A column's values in our unit, the worth of their last places, and its cells as printed.

    `signs` is 1 or −1 where a cell has a sign of its own, and 0 elsewhere.
    """

    values: Array
    steps: Array
    cells: Callable[[Iterable[int]], Iterator[Cell]]
    remark: str
    signs: Array | None = None


def is_in_zodiac(cells: Sequence[str], computed: Array) -> bool:
    """Return whether longitudes begin with a sign of the zodiac, marked or not."""
    first = next((cell for cell in cells if cell), "")
    count = len(fields_of(first))
    if _NAMED_SIGN.search(first) or _NUMBERED_SIGN.match(first) or count == 4:
        return True
    bare = re.match(r"(\d\d?) (\d\d?)\b[\d .,]*$", first)
    if not bare:
        return False
    # "7 22 10" is in signs only if the body stood there, and not at 7°.
    lead, second = int(bare[1]), int(bare[2])
    true_deg = computed[cells.index(first)]
    in_signs_deg, plain_deg = abs(wrap_deg(np.array([30 * lead + second, lead]) - true_deg))
    return bool(lead < 12 and in_signs_deg < min(plain_deg - 1, 15))


def in_zodiac(cells: Sequence[str]) -> Notated:
    """Return longitudes such as `7s 22° 10′ 5″` or `♏ 22 10 5`, in degrees. Raises BadCell."""
    has_symbols = any(map(_NAMED_SIGN.search, cells))
    whole = fill_omitted(fill_dittos([_numbered(cell) for cell in cells]))
    figures = _each(_zodiac_figures, whole)
    if has_symbols:
        figures = [each and replace(each, names=SYMBOLS) for each in figures]
    remark = "is in signs of the zodiac, of 30° each"
    return _from_figures(figures, lambda signs: 30 * signs, lambda _, degrees: degrees / 30, remark)


def in_mean_time_of_noon(cells: Sequence[str]) -> Notated:
    """Return our equation of time from the clock's readings at apparent noon. Raises BadCell."""
    figures = _each(_clock_figures, fill_omitted(fill_dittos(cells)))

    def hours_like(printed: Figures, equation_s: float) -> float:
        return -equation_s / 3600 % 12 + 12 * (printed.size >= 12)

    def equation_s(hours: float) -> float:
        return -3600 * ((hours + 6) % 12 - 6)

    remark = "is taken as noon less the equation of time"
    found = _from_figures(figures, equation_s, hours_like, remark)
    return replace(
        found, steps=np.array([3600 * each.step if each else np.nan for each in figures])
    )


def in_logarithms(cells: Sequence[str], computed: Array, *, signed: bool) -> Notated:
    """Return the numbers whose logarithms are given. Raises BadCell.

    Where a number may be negative, `n` or a minus sign says that it is. Elsewhere a minus sign is
    the logarithm's own.
    """
    matches = _each(_match_logarithm, fill_dittos(cells))
    has_n = any(each and (each["after"] or each["before"] in ("n", "N")) for each in matches)
    minus_is_of_number = signed and not has_n
    logs, places, signs = (
        np.full(len(cells), np.nan),
        np.zeros(len(cells), int),
        np.zeros(len(cells), int),
    )
    above = ""
    for index, found in enumerate(matches):
        if found:
            above = _whole_logarithm(index, found, above)
            logs[index], places[index] = float(above), len(above.partition(".")[2])
            is_minus = found["before"] in ("-", "−", "–")
            if found["after"] or found["before"] in ("n", "N") or (is_minus and minus_is_of_number):
                signs[index] = -1
            elif is_minus:
                logs[index] = -logs[index]
            elif found["before"]:
                signs[index] = 1
    added = np.where(logs >= LEAST_WITH_TEN, 10, 0)
    is_negative = bool((logs < 0).any()) and not signed
    radix = 0
    if not signed:  # The Sun's mean distance has been called 10,000 and 100,000.
        with np.errstate(all="ignore"):
            gaps = logs - np.log10(computed)
        gaps = gaps[np.isfinite(gaps)]
        radix = round(float(np.median(np.rint(gaps) % 10))) if len(gaps) else 0
        if radix in (4, 5):
            added[:] = radix
    sizes = 10.0 ** np.minimum(logs - added, 30)
    values = np.where(signs < 0, -sizes, sizes)
    forms = ("{}", "{}n") if has_n else MINUS_ONLY

    def written(value: float) -> float:
        log = math.log10(max(abs(value), 1e-9))
        if is_negative:
            return log
        return math.copysign(log + radix if radix in (4, 5) else log % 10, value)

    def cells_of(rows: Iterable[int]) -> Iterator[Cell]:
        for row in rows:
            log = logs[row] if is_negative else logs[row] % 10
            negative = log < 0 if is_negative else signs[row] < 0
            figures = Figures((f"{abs(log):.{places[row]}f}",), ("",), bool(negative), forms)
            yield Cell(figures, written)

    remark = "holds logarithms"
    if radix in (4, 5):
        remark += f" of a unit of {10**radix:,}"
    elif added.any():
        remark += ", with 10 added to those below zero"
    steps = sizes * math.log(10) * 10.0**-places
    return Notated(values, steps, cells_of, remark, signs)


def _match_logarithm(cell: str) -> re.Match[str]:
    found = _LOG.fullmatch(cell)
    if not found:
        raise ValueError("it is not a logarithm. Write it like 9.9926712 or 0.5432n")
    return found


def _whole_logarithm(index: int, found: re.Match[str], above: str) -> str:
    """Return a logarithm with any first figures that it leaves to the one above."""
    digits = found["digits"].replace(" ", "")
    if found["whole"]:
        whole = 10 - int(found["whole"]) if found["bar"] else int(found["whole"])
        return f"{max(whole, 0)}.{digits}"
    above_whole, _, above_digits = above.partition(".")
    if found["whole"] is not None:
        return f"{above_whole or 0}.{digits}"
    if len(digits) > len(above_digits):
        raise BadCell(index, "it has no decimal point. Write it like 9.9926712")
    return f"{above_whole}.{above_digits[: len(above_digits) - len(digits)]}{digits}"


def _numbered(cell: str) -> str:
    """Return a longitude with its sign as a bare number in front."""
    found = _NAMED_SIGN.search(cell)
    if not found:
        return _NUMBERED_SIGN.sub(r"\1 ", cell)
    number = SYMBOLS.index(found[1]) if found[1] else _NAMES.index(found[2].lower())
    return f"{number} {cell[: found.start()]} {cell[found.end() :]}".strip()


def _zodiac_figures(cell: str) -> Figures:
    signs, _, rest = cell.partition(" ")
    if not signs.isdecimal() or not rest.strip()[:1].isdecimal():
        raise ValueError("it is not a longitude in signs. Write it like 7s 22° 10′ 5″")
    fields = sexagesimal.read(rest, compass=False, misprinted=True).fields
    return Figures((signs, *padded(fields)), (ZODIAC, *ANGLE[: len(fields)]), signs=NO_SIGNS)


def _clock_figures(cell: str) -> Figures:
    reading = sexagesimal.read(cell, compass=False, misprinted=True)
    if len(reading.fields) < 2 or reading.unit not in ("", "h") or reading.value < 0:
        raise ValueError("it is not a time of day. Write it like 11 44 12.3")
    return Figures(padded(reading.fields), TIME[: len(reading.fields)], signs=NO_SIGNS)


def _from_figures(
    figures: Sequence[Figures | None],
    ours: Callable[[float], float],
    written: Callable[[Figures, float], float],
    remark: str,
) -> Notated:
    """Return a column's values in our unit, with the means to write them as the page does.

    `ours` turns a printed value into our unit, and `written` turns one of ours back.
    """
    values = np.array([ours(each.value) if each else np.nan for each in figures])
    steps = np.array([ours(each.step) if each else np.nan for each in figures])

    def cells_of(rows: Iterable[int]) -> Iterator[Cell]:
        for row in rows:
            if printed := figures[row]:
                yield Cell(printed, partial(written, printed))

    return Notated(values, steps, cells_of, remark)


def _each(read: Callable[[str], T], cells: Sequence[str]) -> list[T | None]:
    """Return what is read from each cell that is not empty. Raises BadCell."""
    found: list[T | None] = []
    for index, cell in enumerate(cells):
        try:
            found.append(read(cell) if cell else None)
        except ValueError as error:
            raise BadCell(index, str(error)) from None
    return found
