"""A table as CSV, at full precision, both ways."""

import csv
import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from almanac.edition.model import DTYPES, Column, Table, fill

# A spreadsheet would run text that starts with one of these; an apostrophe keeps it text.
FORMULA_STARTS = tuple("=+-@＝＋－＠ \t\r\n'")


def to_csv(table: Table) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(column.name for column in table.columns)
    cells = (_cells(column, table[column.name]) for column in table.columns)
    writer.writerows(zip(*cells, strict=True))
    return text.getvalue().encode()


def from_csv(table: Table, content: bytes) -> Table:
    """Fill a declared table. Raises ValueError with the line and column at fault."""
    lines = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    header, *rows = [row for row in lines if row] or [[]]
    for number, row in enumerate(rows, 2):
        if len(row) != len(header):
            raise ValueError(f"line {number} has {len(row)} cells, not {len(header)}")
    cells = dict(zip(header, zip(*rows, strict=True) if rows else [()] * len(header), strict=True))
    for column in table.columns:
        if column.name not in cells:
            raise ValueError(f"the column {column.name} is missing")
    return fill(table, {each.name: _checked(each, cells[each.name]) for each in table.columns})


def _cells(column: Column, values: NDArray[Any]) -> list[str]:
    match column.format.kind:
        case "text":
            return ["'" * text.startswith(FORMULA_STARTS) + text for text in values.tolist()]
        case "date" | "time":
            suffix = "Z" * (column.format.kind == "time")
            return ["" if text == "NaT" else text + suffix for text in values.astype(str).tolist()]
        case _:
            texts = map(repr, (values + 0).tolist())
            return ["" if text == "nan" else text.removesuffix(".0") for text in texts]


def _values(column: Column, cells: tuple[str, ...]) -> NDArray[Any]:
    match column.format.kind:
        case "text":
            return np.array([cell.removeprefix("'") for cell in cells], str)
        case "number":
            return np.array([float(cell or "nan") for cell in cells])
        case kind:
            return np.array([cell.removesuffix("Z") for cell in cells], DTYPES[kind])


def _checked(column: Column, cells: tuple[str, ...]) -> NDArray[Any]:
    try:
        return _values(column, cells)
    except (ValueError, OverflowError):
        for number, cell in enumerate(cells, 2):
            try:
                _values(column, (cell,))
            except (ValueError, OverflowError):
                raise ValueError(
                    f"line {number}, column {column.name}: {cell!r} is no {column.format.kind}"
                ) from None
        raise
