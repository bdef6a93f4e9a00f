"""Reads the columns that a command wants from a user's file, whatever its format."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import formats, limits, serials, unheaded
from almanac.reading.body import read_body
from almanac.reading.cells import NO_VALUE, is_comment, is_rule, quoted, tidy
from almanac.reading.columns import UserColumn, UserTable
from almanac.reading.describe import describe
from almanac.reading.headings import Headings, listed
from almanac.reading.options import ReadOptions
from almanac.reading.raw import RawTable
from almanac.reading.request import ColumnRequest, Requests, Wanted, required_of
from almanac.reading.units import column_unit, unit_of_parts
from almanac.reading.userfile import UserFile, read_content

__all__ = [
    "ColumnRequest",
    "RawTable",
    "ReadOptions",
    "UserTable",
    "cells_as_typed",
    "describe",
    "join_angles",
    "open_file",
    "read",
    "read_raw",
    "read_table",
    "select_columns",
    "take_columns",
]

# For each of our names, the positions of the file's columns that hold it: one, or its parts.
Positions = dict[str, list[int]]

_DATE_PARTS = ("year", "month", "day")


def read(path: Path, requests: Requests, options: ReadOptions | None = None) -> UserTable:
    """Return the requested columns of a file, each with all that the file states of it."""
    return describe(read_raw(path, requests, options), requests, options)


def cells_as_typed(
    path: Path, options: ReadOptions | None = None
) -> tuple[list[str], list[list[str]]]:
    """Return the headings and the rows of any table, with no meaning given to a column."""
    raw = read_raw(path, {}, options)
    width = len(raw.headings)
    rows = (cells for _, cells in raw.rows if not (is_comment(cells) or is_rule(cells)))
    padded = ([*cells[:width], *[""] * (width - len(cells))] for cells in rows)
    typed = [list(map(str.strip, cells)) for cells in islice(padded, limits.MOST_ROWS + 1)]
    if len(typed) > limits.MOST_ROWS:
        raise limits.too_many_rows(path)
    return list(map(tidy, raw.headings)), typed


def read_table(
    path: Path,
    wanted: Wanted,
    options: ReadOptions | None = None,
    required: Collection[str] = (),
    names: Collection[str] = (),
) -> UserTable:
    """Return the wanted columns of a file: `read_raw`, and then `select_columns`."""
    raw = read_raw(path, wanted, options, required)
    return select_columns(raw, wanted, options, required, names)


def open_file(
    path: Path, wanted: Wanted, options: ReadOptions | None = None, required: Collection[str] = ()
) -> UserFile:
    """Return a file ready for a recogniser, with the columns by which to know its headings."""
    options = (options or ReadOptions()).checked()
    headings = Headings(wanted, options.columns or ())
    return UserFile(path, read_content(path), options, headings, required or required_of(wanted))


def read_raw(
    path: Path, wanted: Wanted, options: ReadOptions | None = None, required: Collection[str] = ()
) -> RawTable:
    """Return a file's whole table. `wanted` and `required` only help to find its headings."""
    raw = formats.recognise(open_file(path, wanted, options, required))
    if len(raw.headings) > limits.MOST_COLUMNS:
        raise limits.exceeded(path, f"{limits.MOST_COLUMNS} columns")
    return raw


def select_columns(
    raw: RawTable,
    wanted: Wanted,
    options: ReadOptions | None = None,
    required: Collection[str] = (),
    names: Collection[str] = (),
) -> UserTable:
    """Return the columns whose headings are wanted, by our names.

    The `required` columns must be there. One named `date` may be split into year, month and day,
    or be headed as `time` is. The columns in `names` hold names, which are kept as they are spelt.
    """
    options = (options or ReadOptions()).checked()
    titles = list(map(tidy, raw.headings))
    try:
        found = Headings(wanted, options.columns or ()).places(titles)
    except ValueError as error:
        raise AlmanacError(f"{raw.path}, row {raw.heading_row}: {error}") from None
    positions = {name: [position] for name, position in found.items()}
    if "date" in wanted:
        _join_date(positions, titles)
    if "date" in required and "date" not in positions and "time" in positions:
        positions["date"] = positions.pop("time")
    expected = required if positions or required else wanted
    if missing := [name for name in expected if name not in positions]:
        raise AlmanacError(
            f"{raw.path} has no column for {', '.join(missing)}. {listed(titles)} "
            f"Name one with --column THEIRS={missing[0]}."
        )
    join_angles(raw, positions, titles)
    return take_columns(raw, positions, options, names)


def take_columns(
    raw: RawTable,
    positions: Mapping[str, Sequence[int]],
    options: ReadOptions | None = None,
    names: Collection[str] = (),
) -> UserTable:
    """Return the columns at the given positions. Several for one name are joined by spaces."""
    used = sorted({position for parts in positions.values() for position in parts})
    of_names = {positions[name][0] for name in names if name in positions}
    numbers, cells, _ = read_body(raw, used, of_names)
    columns = {
        name: _column(raw, parts, cells, holds_names=name in names)
        for name, parts in positions.items()
    }
    titles = enumerate(map(tidy, raw.headings))
    ignored = [title for position, title in titles if title and position not in used]
    options = (options or ReadOptions()).checked()
    return UserTable(raw.path, options, columns, np.array(numbers), ignored, raw)


def _column(
    raw: RawTable, parts: Sequence[int], cells: Mapping[int, list[str]], *, holds_names: bool
) -> UserColumn:
    """Return the column that the file has at one position, or in parts at several."""
    first = parts[0]
    heading = " ".join(tidy(raw.headings[position]) for position in parts).strip()
    unit_texts = [raw.unit(position)[: limits.LONGEST_VALUE].strip() for position in parts]
    unit_text = unit_of_parts(unit_texts)
    if unit_text.lower() in NO_VALUE or is_rule([unit_text]):
        unit_text = ""
    try:
        unit = column_unit(tidy(raw.headings[first])[: limits.LONGEST_VALUE], unit_text)
    except ValueError as error:
        raise AlmanacError(f"{raw.path}, row {raw.heading_row}: {error}.") from None
    if unit_text:
        heading += f" {unit_text}" if unit_text[0] in "([" else f" ({unit_text})"
    joined = cells[first]
    if len(parts) > 1:
        rows = zip(*(cells[position] for position in parts), strict=True)
        joined = [" ".join(row).strip() for row in rows]
    return UserColumn(heading, unit, joined, holds_names, unit_text, raw.description(first), first)


def _join_date(positions: Positions, titles: Sequence[str]) -> None:
    """Take columns headed year, month and day as the date, or else one headed MJD."""
    lowered = [title.partition("(")[0].strip().lower() for title in titles]
    if set(_DATE_PARTS) <= set(lowered):
        parts = [lowered.index(part) for part in _DATE_PARTS]
        if positions.get("date", parts)[0] in parts:
            positions["date"] = parts
    counts = [position for position, title in enumerate(titles) if serials.is_day_count(title)]
    if counts:
        positions.setdefault("date", counts[:1])


def join_angles(raw: RawTable, positions: Positions, titles: Sequence[str]) -> None:
    """Add to each angle the columns without headings that hold its minutes and seconds."""
    if all(titles):
        return
    sample = [cells for _, cells in islice(raw.rows, limits.TOP_ROWS)]
    for name, parts in positions.items():
        following = unheaded.filled_after(parts[0], titles, sample)
        if len(parts) > 1 or not following:
            continue
        if unheaded.is_one_angle(parts + following, sample):
            positions[name] = parts + following
        else:
            message = (
                f"{raw.path}: column {following[0] + 1} has no heading, and is left out. If it is "
                f"part of {quoted(titles[parts[0]])}, put both in one cell."
            )
            warnings.warn(message, AlmanacWarning, stacklevel=1)
