"""The editor's own tables: their cells as typed, and no more of them than the contents print."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from almanac.contents.catalogue import look_up
from almanac.contents.naming import plain_name, unused
from almanac.contents.own_comparisons import cells_passing
from almanac.contents.selection.conditions import read_conditions
from almanac.contents.selection.request import matching
from almanac.edition.csvfile import unguarded
from almanac.edition.format import FIGURES, TEXT
from almanac.edition.model import OWN, Column, Entry, Table, View, fill
from almanac.edition.rows import rows_text
from almanac.errors import AlmanacError
from almanac.settings import values
from almanac.settings.contents import WrittenEntry, name_entry_in_errors

MOST_ROWS = 20_000
MOST_COLUMNS = 30
LONGEST_CELL = 500
# Such as 12, −0.50, <13.1, 1,234.5, 45%, 21:30 or 2027-03-21, but not 47 Tucanae.
_FIGURE = re.compile(r"[-+−–±<>≤≥~≈($€£ ]*[.,]?\d[-\d.,:/'’ °′″%)?€]*")
_NO_FIGURE = {"", "-", "–", "—", "?", "…", "n/a"}
# Windows has no files of these names.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def own_title(written: WrittenEntry) -> str:
    """Return the title that an entry gives its table, or else one from the file's name."""
    words = values.read_text(written.path.stem.replace("_", " "))[: values.LONGEST_LINE]
    return str(written.options.get("title") or words[:1].upper() + words[1:])


def read_own_tables(
    contents: Iterable[WrittenEntry],
) -> tuple[dict[str, Table], dict[int, Entry]]:
    """Return the tables to store, by their names, and their entries, by their numbers."""
    by_name: dict[str, list[WrittenEntry]] = {}
    for written in contents:
        if written.is_own_table:
            with name_entry_in_errors(written.number, written.name):
                alike = by_name.setdefault(_table_name(written), [])
                if alike and _source(alike[0]) != _source(written):
                    raise AlmanacError(
                        f"It would be stored under the same name as {alike[0].name}, of entry "
                        f"{alike[0].number}. Rename one of the files."
                    )
                alike.append(written)
    tables: dict[str, Table] = {}
    entries: dict[int, Entry] = {}
    for name, alike in by_name.items():
        tables[name], made = _table_and_entries(name, alike)
        entries |= made
    return tables, entries


def _source(written: WrittenEntry) -> tuple[Path, object]:
    return written.path.resolve(), written.options.get("sheet")


def _table_name(written: WrittenEntry) -> str:
    words = f"{written.path.stem} {written.options.get('sheet', '')}"
    name = plain_name(words) or "table"
    if look_up(name) or _DEVICE.fullmatch(name):
        raise AlmanacError(
            f"A table is stored under its file’s name, and {name!r} is taken. "
            f"Rename the file, as our-{written.path.name}."
        )
    return name


def _table_and_entries(name: str, alike: list[WrittenEntry]) -> tuple[Table, dict[int, Entry]]:
    """Return one file's table and entries. A cell that no entry prints is not kept."""
    with name_entry_in_errors(alike[0].number, alike[0].name):
        headings, rows = _read(alike[0])
    parts: dict[WrittenEntry, tuple[list[int], list[int]]] = {}
    is_printed = np.zeros((len(rows), len(headings)), bool)
    for written in alike:
        with name_entry_in_errors(written.number, written.name):
            parts[written] = _chosen(written.options, headings, rows)
        is_printed[np.ix_(*parts[written])] = True
    is_kept = is_printed.any(axis=1)
    cells = np.where(is_printed, np.array(rows, object), "")[is_kept]
    columns: dict[int, Column] = {}
    for at in np.flatnonzero(is_printed.any(axis=0)).tolist():
        columns[at] = _column(headings[at], cells[:, at], columns.values())

    entries = {}
    stored_rows = np.cumsum(is_kept) - 1
    for written, (its_rows, its_columns) in parts.items():
        names = " ".join(columns[at].name for at in its_columns)
        some = rows_text(stored_rows[its_rows].tolist()) if len(its_rows) < len(cells) else ""
        view = View(own_title(written), "", names, rows=some)
        entries[written.number] = Entry("table", name, view.title, (view,))

    title = own_title(alike[0])
    first = min(columns)
    # Names in the first column let `compare` follow a row that has moved.
    key = (columns[first].name,) if len({"", *cells[:, first]}) > len(cells) else ()
    view = View(title, "", " ".join(column.name for column in columns.values()))
    table = Table(name, title, key, tuple(columns.values()), (view,), OWN)
    return fill(table, {column.name: cells[:, at] for at, column in columns.items()}), entries


def _read(written: WrittenEntry) -> tuple[list[str], list[list[str]]]:
    """Return a file's headings and rows, each cell on one line."""
    # Lazy import: the readers are slow to load, and most editions have no such table.
    from almanac.reading.table import ReadOptions, cells_as_typed

    given = {key: str(value) for key, value in written.options.items()}
    options = ReadOptions(given.get("encoding"), given.get("sheet"))
    headings, rows = cells_as_typed(written.path, options, MOST_ROWS)
    if not rows:
        raise AlmanacError(f"{written.path} has no rows under its headings.")
    return list(map(_line, headings)), [list(map(_line, row)) for row in rows]


def _line(cell: str) -> str:
    return unguarded(re.sub(r"[\x00-\x20\x7f-\x9f]+", " ", cell).strip())


def _chosen(
    options: Mapping[str, object], headings: list[str], rows: list[list[str]]
) -> tuple[list[int], list[int]]:
    """Return the numbers of the rows and of the columns that an entry prints."""
    chosen = list(range(len(rows)))
    where = options.get("where")
    # Values go first, since they may leave out the rows whose cells cannot be compared.
    for heading, sign, listed in sorted(read_conditions(where), key=lambda each: each.sign != "="):
        at = _position(heading, headings)
        held = dict.fromkeys(row[at] for row in rows)
        if sign == "=":
            kept = {cell for value in listed for cell in _cells_meant(headings[at], value, held)}
        elif isinstance(where, Mapping) and (cell := f"{sign}{listed[0]}") in held:
            raise AlmanacError(
                f"{cell!r} is both a cell and a comparison. Write 'where' as "
                f'["{heading}={cell}"] for the cell, or as ["{heading}{cell}"] to compare.'
            )
        else:
            cells = (rows[row][at] for row in chosen if rows[row][at].lower() not in _NO_FIGURE)
            kept = cells_passing(headings[at], sign, str(listed[0]).strip(), list(cells))
        chosen = [row for row in chosen if rows[row][at] in kept]
    if not chosen:
        raise AlmanacError("No row meets all the conditions of 'where'.")

    named = options.get("columns")
    if named is None:
        columns = [at for at in range(len(headings)) if any(rows[row][at] for row in chosen)]
    else:
        listed = named if isinstance(named, list | tuple) else str(named).split(",")
        columns = [_position(heading, headings) for heading in listed]
    if len(set(columns)) < len(columns):
        raise AlmanacError("A column is named twice.")
    if not 0 < len(columns) <= MOST_COLUMNS:
        raise AlmanacError(
            f"It has {len(columns)} columns. Choose from 1 to {MOST_COLUMNS} with 'columns'."
        )
    for cell in (row[at] for row in (headings, *map(rows.__getitem__, chosen)) for at in columns):
        if len(cell) > LONGEST_CELL:
            raise AlmanacError(
                f"The cell that begins {cell[:30]!r} has {len(cell):,} characters, and the "
                f"limit is {LONGEST_CELL}."
            )
    return chosen, columns


def _position(heading: object, headings: list[str]) -> int:
    found = matching("column", heading, dict.fromkeys(headings), {})
    if headings.count(found) > 1:
        raise AlmanacError(f"Several columns are headed {found!r}. Give each its own heading.")
    return headings.index(found)


def _cells_meant(heading: str, value: object, held: Mapping[str, None]) -> list[str]:
    """Return the cells that a value matches: in any case, and 3.5 as 3.50. Refuse if none does."""
    pattern = re.escape(str(value).strip())
    if type(value) in (int, float):
        whole, _, decimals = str(value).partition(".")
        decimals = decimals.rstrip("0")
        pattern = rf"\+?{whole}" + (rf"[.,]{decimals}0*" if decimals else r"(\.0*)?")
    meant = list(filter(re.compile(pattern, re.IGNORECASE).fullmatch, held))
    return meant or [matching(heading, value, held, {})]


def _column(heading: str, cells: Iterable[str], earlier: Iterable[Column]) -> Column:
    """Return a column named after its heading. It holds figures if most of its cells are such."""
    name = re.sub(r"\W+", "_", heading).strip("_") or "column"
    name = unused(name, [column.name for column in earlier])
    filled = [cell for cell in cells if cell.lower() not in _NO_FIGURE]
    words = [cell for cell in filled if not _FIGURE.fullmatch(cell)]
    # Only words can wrap, so a sentence among the figures makes the column one of words.
    are_figures = 2 * len(words) < len(filled) and max(map(len, filled)) <= 20
    return Column(name, heading, "", FIGURES if are_figures else TEXT, "")
