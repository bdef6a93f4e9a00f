"""A table as its file has it, before any column is given a meaning. Every format gives one."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from almanac.reading.cells import Row

_log = logging.getLogger(__name__)


class Declared(NamedTuple):
    """A column as its format declares it. A `ucd` is the IVOA's word for its meaning: pos.eq.ra."""

    name: str
    unit: str = ""
    description: str = ""
    ucd: str = ""
    frame: str = ""
    epoch: str = ""
    time_scale: str = ""


class StatedSite(NamedTuple):
    """East is positive. `step_deg` is what the last figure of the coordinates is worth."""

    latitude_deg: float
    longitude_deg: float
    height_m: float | None = None
    step_deg: float = 0


@dataclass(frozen=True)
class LazyRows:
    """Rows that `read` takes from the file each time, so that unused cells are never kept."""

    read: Callable[[], Iterator[Row]]

    def __iter__(self) -> Iterator[Row]:
        return self.read()


@dataclass(frozen=True)
class RawTable:
    """Headings and rows of text, with all that the file says about them."""

    path: Path
    # Words that follow "read as", such as "a VOTable".
    kind: str
    headings: Sequence[str]
    # A list or `LazyRows`, since it is gone through more than once. A row may be short.
    rows: Iterable[Row] = field(repr=False)
    heading_row: int = 1
    # Each is empty, or has a text for every heading. Units are spelt as the file spells them.
    units: Sequence[str] = ()
    descriptions: Sequence[str] = ()
    # The titles and comments above the headings, a line each.
    preamble: Sequence[str] = ()
    # What the file states: "body", "centre", "site", "time scale", "frame", "epoch".
    facts: Mapping[str, str] = field(default_factory=dict)
    # Clauses for `announce`, such as "3 rows with no position are skipped".
    remarks: Sequence[str] = ()
    has_semicolons: bool = False
    # The system of a workbook's serial dates: 1900 or 1904.
    date_system: int | None = None
    # The cells of the row above the headings, which may group them.
    above: Sequence[str] = ()
    # Empty, or one for every heading.
    declared: Sequence[Declared] = ()
    site: StatedSite | None = None
    # The comments and notes below the headings that are not among the rows, by their row numbers.
    notes: Sequence[tuple[int, str]] = ()

    def declaration(self, position: int) -> Declared:
        """Return what the format declares of a column, which may be nothing."""
        return self.declared[position] if position < len(self.declared) else Declared("")

    def unit(self, position: int) -> str:
        """Return the unit that is stated apart from a column's heading, or an empty text."""
        return self.units[position] if position < len(self.units) else ""

    def description(self, position: int) -> str:
        """Return the file's description of a column, or an empty text."""
        return self.descriptions[position] if position < len(self.descriptions) else ""


def announce(raw: RawTable, *remarks: str) -> str:
    """Log and return one line that says what a file was taken to be, and what was assumed.

    A command prints it on standard error by running inside `cli.shared.notices`.
    """
    clauses = dict.fromkeys(filter(None, [f"read as {raw.kind}", *raw.remarks, *remarks]))
    line = f"{raw.path}: {'; '.join(clauses)}."
    line = "".join(sign if sign.isprintable() else " " for sign in line)
    _log.info("%s", line)
    return line
