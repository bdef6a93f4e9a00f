"""VizieR's exports as text: `#` lines that describe each table, then headings, units and dashes."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives import common
from almanac.reading.cells import Row, is_rule
from almanac.reading.raw import Declared, LazyRows, RawTable
from almanac.reading.units import is_units_row
from almanac.reading.userfile import UserFile

KIND = "a VizieR export"
_SIGNATURE = re.compile(r'(?m)^"?#( {0,9}VizieR Astronomical Server|RESOURCE=yCat|Column\W{1,3}\w)')
# A spreadsheet that saves the file again puts its own delimiter in place of these lines' tabs.
_COLUMN = re.compile(r'#Column[\s,;|"]+([^\s,;|"]+)[\s,;|"]+(?:\(\w[\w.]*\))?(.*)')
_COOSYS = re.compile(r'#Coosys[\s,;|"]+\w+?(?:_(\d{4}\.\d+))?:[\s,;|"]+(\w+) ?([JB]?[\d.]*)')
_PADDING = ' \t,;|"'
_DELIMITERS = "\t;|,"


@dataclass
class _Table:
    """What the `#` lines say of a table, and its numbered lines from the headings on."""

    name: str = ""
    title: str = ""
    systems: list[tuple[str, str]] = field(default_factory=list)
    descriptions: dict[str, str] = field(default_factory=dict)
    lines: list[tuple[int, str]] = field(default_factory=list)


def recognise(file: UserFile) -> RawTable | None:
    """Return the table of a VizieR export, or None for another kind of file."""
    if not file.start.lstrip(' \n"').startswith("#") or not _SIGNATURE.search(file.start):
        return None
    tables = [(table.name, _raw_table(file, table)) for table in _tables(file) if table.lines]
    return common.choose_table(file, tables)


def _tables(file: UserFile) -> list[_Table]:
    tables = [_Table()]
    for number, line in enumerate(file.lines(), 1):
        bare = line.strip(_PADDING + "\n")
        if line.lstrip('"').startswith("#"):
            if tables[-1].lines and bare.startswith(("#RESOURCE", "#Table", "#Column")):
                # The tables of one catalogue share its title and its frames.
                tables.append(_Table(title=tables[-1].title, systems=tables[-1].systems))
            _take_note(tables[-1], bare[: common.LONGEST_DESCRIPTION])
        elif bare:
            tables[-1].lines.append((number, line.rstrip("\n")))
        if len(tables) > common.MOST_TABLES:
            raise common.too_many_tables(file)
        if len(tables[-1].lines) > limits.MOST_ROWS + limits.TOP_ROWS:
            raise limits.too_many_rows(file.path)
    return tables


def _take_note(table: _Table, line: str) -> None:
    """Add what a `#` line says to the table."""
    if line.startswith("#RESOURCE"):
        # A frame above this line is only that of the columns which VizieR computes.
        table.title, table.systems = "", []
    elif line.startswith("#Name:"):
        table.name = line.removeprefix("#Name:").strip()
    elif line.startswith("#Title:"):
        table.title = table.title or line.removeprefix("#Title:").strip()
    elif found := _COOSYS.match(line):
        table.systems.append((common.frame_words(found[2], found[3]), found[1] or ""))
    elif found := _COLUMN.match(line):
        table.descriptions[found[1]] = found[2].strip(_PADDING)


def _raw_table(file: UserFile, table: _Table) -> RawTable:
    (heading_row, heading_line), *lines = table.lines
    delimiter = max(_DELIMITERS, key=heading_line.count)
    headings = _cells(heading_line, delimiter)
    top = [_cells(line, delimiter) for _, line in lines[:2]]
    units = [""] * len(headings)
    if top and not is_rule(top[0]) and (is_units_row(top[0]) or (top[1:] and is_rule(top[1]))):
        units = top[0] + units
        del lines[0]
    columns = [
        Declared(name, unit, table.descriptions.get(name, ""))
        for name, unit in zip(headings, units, strict=False)
    ]
    # The text does not say which of several frames a column is in. Its description does.
    frame, epoch = table.systems[0] if len(set(table.systems)) == 1 else ("", "")

    def rows() -> Iterator[Row]:
        for number, line in lines:
            cells = _cells(line, delimiter)
            if any(cells[len(headings) :]):
                raise AlmanacError(
                    f"{file.path}, row {number}, has {len(cells)} cells under {len(headings)} "
                    "headings. Mend the row, or fetch the file again."
                )
            if not is_rule(cells):
                yield number, cells

    kind = f"{KIND} of {table.name[: limits.LONGEST_VALUE]}" if table.name else KIND
    facts = {"frame": frame, "epoch": epoch}
    raw = common.declared_table(file, kind, columns, LazyRows(rows), [table.title], facts)
    # VizieR's own remarks have no space after the mark, or several.
    notes = [note for note in common.comment_lines(file, "# ") if note[1][2:3].strip()]
    return replace(raw, heading_row=heading_row, notes=notes)


def _cells(line: str, delimiter: str) -> list[str]:
    """Return a line's cells. VizieR quotes none, but a spreadsheet may have."""
    is_quoted = '"' in line and line.count('"') % 2 == 0
    cells = next(csv.reader([line], delimiter=delimiter)) if is_quoted else line.split(delimiter)
    if len(cells) == 1:  # The spreadsheet kept the whole line in one cell.
        cells = cells[0].split(delimiter)
    return list(map(common.as_cell, cells))
