"""A column read in the notation of its page, whether that is old or modern."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from almanac.analysis.audit.misprints import NO_SIGNS
from almanac.analysis.audit.old import notations, sign_changes
from almanac.analysis.audit.printed import DECISIVE, Cell, Printed, fitting_convention, interpret
from almanac.analysis.robust import spread
from almanac.edition.model import Column
from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import BadCell
from almanac.reading.old_page import signs
from almanac.reading.old_page.layout import PageColumn
from almanac.reading.old_page.repeats import differ_in_fields, fill_dittos, fill_omitted
from almanac.reading.table import UserTable
from almanac.vectors import Array
from almanac.words import counted, rows_named

# The annual precession in declination, n, at J2000 and its change in a century (IAU 2006).
N_ARCSEC, N_CHANGE_ARCSEC = 20.0419, -0.0086
# The letters s and a stand for south, but not in these.
_NO_SIGNS = re.compile(r"\b[dh°][ .]*m[ .]*s\b|\(s\)|_s$|\(a-\w+\)|\b[aà](?= [a-z])|['’]s\b", re.I)
_LETTERS = re.compile(r"[^\W\d_]")


def read_column(
    column: Column, table: UserTable, computed: Array, on_page: PageColumn, year: int
) -> Printed:
    """Return a column's values in our unit. `computed` settles what the page leaves open."""
    cells, heading = table.texts(column.name), table.heading(column.name)
    too_long = np.array([len(cell) > limits.LONGEST_VALUE for cell in cells])
    table.refuse(column.name, too_long, f"it is longer than {limits.LONGEST_VALUE} characters")
    cells = [cell.replace("·", ".") for cell in cells]  # The decimal point of British print.
    is_notated = on_page.heading.logarithm or on_page.heading.mean_time_of_noon
    words = None if is_notated else signs.sign_words(column, on_page.heading.text)
    in_cells: dict[int, int] = {}
    if words and _LETTERS.search("".join(cells)):
        cells, in_cells = signs.take_sign_words(cells, words)
    try:
        if on_page.heading.logarithm:
            printed = notations.in_logarithms(column, heading, cells, computed)
        elif on_page.heading.mean_time_of_noon:
            printed = notations.in_mean_time_of_noon(column, heading, cells)
        elif column.name.startswith("longitude") and notations.is_in_zodiac(cells):
            printed = notations.in_zodiac(column, heading, cells)
        else:
            printed = _with_repeats(column, table, fill_dittos(cells), computed)
    except BadCell as bad:
        raise table.error(bad.index, column.name, bad.cause) from None
    if column.format.signed:
        above = _signs_above(table, on_page, words) if words else {}
        written = _written_signs(cells)
        printed = _with_signs(printed, table, computed, written, above, in_cells, words)
    steps = np.maximum(printed.steps, 1 / column.format.ticks_per_unit)
    printed = _in_our_unit(replace(printed, steps=steps), computed, year)
    return replace(printed, convention=fitting_convention(column, printed.values, computed))


def _with_repeats(column: Column, table: UserTable, cells: list[str], computed: Array) -> Printed:
    """Return the column with its omitted figures put back, unless it fits better as it stands."""

    def read(texts: list[str]) -> Printed:
        own = replace(table.columns[column.name], cells=texts)
        return interpret(
            column, replace(table, columns={**table.columns, column.name: own}), computed
        )

    as_it_stands = read(cells)
    if not differ_in_fields(cells):
        return as_it_stands
    whole = fill_omitted(cells)
    short = np.array([cell != filled for cell, filled in zip(cells, whole, strict=True)])
    try:
        completed = read(whole)
    except AlmanacError:  # The short cells lack their last figures: 22° 57′ under 23° 2′ 14″.
        return as_it_stands
    # One short cell is more likely a misprint than a custom.
    handicap = DECISIVE if short.sum() == 1 else 1
    if not handicap * _misfit(completed, computed, short) < _misfit(as_it_stands, computed, short):
        return as_it_stands
    remark = f"has {counted(short.sum(), 'short cell')}, completed from the rows above"
    return replace(completed, remarks=(remark,))


def _misfit(printed: Printed, computed: Array, rows: Array) -> float:
    """Return how far the sizes in these rows stray from the bias of the others."""
    gaps = abs(printed.values) - abs(printed.convention.state(computed))
    return spread(abs(gaps[rows] - np.nan_to_num(spread(gaps[~rows]).centre))).centre


def _written_signs(cells: Sequence[str]) -> Array:
    worths = {"+": 1, "-": -1, "−": -1, "–": -1}
    return np.array([worths.get(cell[:1], 0) for cell in cells])


def _signs_above(table: UserTable, on_page: PageColumn, words: signs.SignWords) -> dict[int, int]:
    """Return the signs that headings and rows between give, by the index of the first row below."""
    stated = {}
    for number, text in sorted({0: on_page.heading.text, **on_page.signs}.items()):
        own_words = signs.sign_words_like(words, text)
        index = int(np.searchsorted(table.rows, number))
        if index < len(table) and (sign := own_words.sign(_NO_SIGNS.sub("", text))):
            stated[index] = sign
    return stated


def _with_signs(
    printed: Printed,
    table: UserTable,
    computed: Array,
    written: Array,
    above: Mapping[int, int],
    in_cells: Mapping[int, int],
    words: signs.SignWords | None,
) -> Printed:
    """Return the column with the signs that the page gives in words, or only where they change."""
    sizes = abs(printed.values)
    stated = {**above, **in_cells}
    # Under "to be added", a minus sign means "subtract". Under "South" it still means south.
    relative = words is not signs.COMPASS and above.get(0) == -1
    factor = -1 if relative else 1
    by_marks = {int(row): factor * int(written[row]) for row in np.flatnonzero(written)}
    if not sign_changes.stands_only_at_changes(written, sizes, computed):
        if (written < 0).any() and not in_cells:
            opposite = "is mean minus apparent time, the opposite of ours"
            return _scaled(printed, -1, opposite) if relative else printed
        if not stated:
            return printed
    stated |= by_marks
    first = min(stated)
    if np.isfinite(sizes[:first]).any():  # Unmarked rows above the first mark have the other sign.
        stated[0] = signs.EITHER
    row_signs, unmarked = sign_changes.signs_of_rows(stated, sizes, computed)
    words = words if above or in_cells else None
    remarks = [words.remark(row_signs) if words else "has a sign only where it changes"]
    if len(unmarked):
        remarks.append(
            f"changes sign as it passes through zero, in {rows_named(table.rows[unmarked])}"
        )
    cells = partial(_signed_cells, printed, row_signs, words.shown if words else None, in_cells)
    return replace(
        printed, values=row_signs * sizes, cells=cells, remarks=(*printed.remarks, *remarks)
    )


def _signed_cells(
    printed: Printed,
    row_signs: Array,
    forms: tuple[str, str] | None,
    in_cells: Mapping[int, int],
    rows: Iterable[int],
) -> Iterator[Cell]:
    rows = list(rows)
    for row, cell in zip(rows, printed.cells(rows), strict=True):
        negative = bool(row_signs[row] < 0)
        shown = forms or cell.figures.signs
        if forms and row not in in_cells:  # The page has no word here, so only the other is named.
            shown = (forms[0], NO_SIGNS[1]) if negative else (NO_SIGNS[0], forms[1])
        yield replace(cell, figures=replace(cell.figures, negative=negative, signs=shown))


def _in_our_unit(printed: Printed, computed: Array, year: int) -> Printed:
    """Return a day number in our unit, if it fits far better in the one that was usual."""
    n_arcsec = N_ARCSEC + N_CHANGE_ARCSEC * (year - 2000) / 100
    usual = {
        "A_arcsec": (n_arcsec, f"is in years, and is multiplied by n = {n_arcsec:.3f}″"),
        "E_s": (1 / 15, "is in seconds of arc"),
        "f_s": (1 / 15, "is in seconds of arc"),
    }
    if printed.column.name not in usual:
        return printed
    scale, remark = usual[printed.column.name]
    ours, other = (spread(abs(abs(printed.values) * each - abs(computed))) for each in (1, scale))
    return _scaled(printed, scale, remark) if DECISIVE * other.centre < ours.centre else printed


def _scaled(printed: Printed, scale: float, remark: str) -> Printed:
    def unscaled(cell: Cell, value: float) -> float:
        return cell.written(value / scale)

    def cells(rows: Iterable[int]) -> Iterator[Cell]:
        for cell in printed.cells(rows):
            marks = cell.figures.marks if scale < 0 else ("",) * len(cell.figures.marks)
            yield Cell(replace(cell.figures, marks=marks), partial(unscaled, cell))

    values, steps = printed.values * scale, printed.steps * abs(scale)
    return replace(
        printed, values=values, steps=steps, cells=cells, remarks=(*printed.remarks, remark)
    )
