"""A table as CSV, at full precision, both ways."""

import csv
import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from almanac.edition.format import FIGURES, MONTH, WEEKDAY
from almanac.edition.model import DTYPES, Column, Table, fill

# A spreadsheet would run text that starts with one of these; an apostrophe keeps it text.
FORMULA_STARTS = tuple("=+-@＝＋－＠ \t\r\n")
# Any other apostrophe at the start, as in the star 'Aua, is the text's own.
GUARDED_STARTS = tuple(f"'{start}" for start in (*FORMULA_STARTS, "'"))
# The numbers that are printed as names, and how many there are of each.
NAMED_NUMBERS = {MONTH: 12, WEEKDAY: 7}
# A day within the years that Python's dates can hold, so that any zone can be applied.
EARLIEST, LATEST = np.datetime64("0001-01-03"), np.datetime64("9999-12-29")
QUOTED = ',"\r\n'
SIGNED_NUMBER = re.compile(r"[-+][0-9]*[.,]?[0-9]+")
MOMENT = re.compile(r"\d{4}-\d\d-\d\d([T ][\d:.]+Z?)?")


def guarded(text: str) -> str:
    """Return text as a cell that no spreadsheet will run."""
    return f"'{text}" if text.startswith(FORMULA_STARTS + GUARDED_STARTS) else text


def unguarded(cell: str) -> str:
    """Return the text that `guarded` was given."""
    return cell[1:] if cell.startswith(GUARDED_STARTS) else cell


def to_csv(table: Table) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(column.name for column in table.columns)
    cells = [_cells(column, table[column.name]) for column in table.columns]
    rows = zip(*cells, strict=True)
    # The writer quotes a lone empty cell too. Where it has nothing to quote, joining is quicker.
    if len(cells) < 2 or any(mark in joined for joined in map("".join, cells) for mark in QUOTED):
        writer.writerows(rows)
    else:
        text.write("\n".join([*map(",".join, rows), ""]))
    return text.getvalue().encode()


def from_csv(table: Table, content: bytes) -> Table:
    """Fill a declared table. Raises ValueError with the line and column at fault."""
    header, *rows = _rows(content) or [[]]
    for number, row in enumerate(rows, 2):
        if len(row) != len(header):
            raise ValueError(f"line {number} has {len(row)} cells, not {len(header)}")
    cells = dict(zip(header, zip(*rows, strict=True) if rows else [()] * len(header), strict=True))
    for column in table.columns:
        if column.name not in cells:
            raise ValueError(f"the column {column.name} is missing")
    return fill(table, {each.name: _checked(each, cells[each.name]) for each in table.columns})


def _rows(content: bytes) -> list[list[str]]:
    try:
        lines = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        return [row for row in lines if row]
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ValueError(f"line {line} is not in UTF-8") from None
    except csv.Error:
        raise ValueError(f"a cell runs on to line {lines.line_num}, and is too long") from None


def _cells(column: Column, values: NDArray[Any]) -> list[str]:
    """Return a column as text. Many values recur, and each is spelt only once."""
    distinct, where = np.unique(values, return_inverse=True)
    cells: list[str] = np.array(_texts(column, distinct), object)[where].tolist()
    return cells


def _texts(column: Column, values: NDArray[Any]) -> list[str]:
    match column.format.kind:
        case "text" if column.format == FIGURES:
            return [t if SIGNED_NUMBER.fullmatch(t) else guarded(t) for t in values.tolist()]
        case "text":
            return list(map(guarded, values.tolist()))
        case "date" | "time":
            suffix = "Z" * (column.format.kind == "time")
            return ["" if text == "NaT" else text + suffix for text in values.astype(str).tolist()]
        case _:
            texts = map(repr, (values + 0).tolist())
            return ["" if text == "nan" else text.removesuffix(".0") for text in texts]


def _values(column: Column, cells: tuple[str, ...]) -> NDArray[Any]:
    match column.format.kind:
        case "text":
            return np.array(list(map(unguarded, cells)), str)
        case "number":
            return np.array([float(cell or "nan") for cell in cells])
        case "integer":
            numbers = np.array(cells, DTYPES["integer"])
            count = NAMED_NUMBERS.get(column.format)
            if count and ((numbers < 1) | (numbers > count)).any():
                raise ValueError
            return numbers
        case kind:
            # NumPy would also take "now", a bare year, or a zone's offset.
            if not all(map(MOMENT.fullmatch, filter(None, cells))):
                raise ValueError
            moments = np.array([cell.removesuffix("Z") for cell in cells], DTYPES[kind])
            if ((moments < EARLIEST) | (moments > LATEST)).any():
                raise ValueError
            return moments


def _checked(column: Column, cells: tuple[str, ...]) -> NDArray[Any]:
    try:
        return _values(column, cells)
    except (ValueError, OverflowError):
        kind = column.format.marks[0] if column.format in NAMED_NUMBERS else column.format.kind
        for number, cell in enumerate(cells, 2):
            try:
                _values(column, (cell,))
            except (ValueError, OverflowError):
                raise ValueError(
                    f"line {number}, column {column.name}: {cell[:40]!r} is no {kind}"
                ) from None
        raise
