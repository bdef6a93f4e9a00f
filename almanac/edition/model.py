"""Column, View, Table and Edition.

Text is stored in English. In it `*x*` is italic, and `{name}` stands for a column of the rows being
printed, a setting, or an entry of the provenance.
"""

import re
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC
from importlib import import_module
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from almanac.edition.format import Format
from almanac.edition.plugins import StoredPlugin
from almanac.edition.rows import row_slices
from almanac.errors import AlmanacError

NAMED = re.compile(r"\{(\w+)\}")
NOTEBOOK_ROWS = 30
PERIODS = ("", "week", "month", "quarter")
# In place of a chapter, for an editor's own table and for one that is for another town.
OWN, ELSEWHERE = "(own)", "(elsewhere)"
DTYPES = {
    "number": "float64",
    "integer": "int64",
    "text": "str",
    "date": "datetime64[D]",
    "time": "datetime64[s]",
}


class NotStored(KeyError):
    """An edition lacks a table, or a table lacks a column. It has the names in `known`."""

    def __init__(self, table: str, column: str, known: str) -> None:
        super().__init__(table, column, known)
        self.table, self.column, self.known = table, column, known

    @property
    def lack(self) -> str:
        if self.column:
            return f"the table {self.table} has no column {self.column!r}"
        return f"this edition has no table {self.table!r}"

    def __str__(self) -> str:
        return f"T{self.lack[1:]}. It has: {self.known}"


@dataclass(frozen=True)
class Column:
    """One quantity, declared once for the data, the pages and the explanation.

    Neighbours with the same `group` share a heading above their own. `labels` gives the printed
    words for the values of a text column.
    """

    name: str
    heading: str
    unit: str
    format: Format
    definition: str
    group: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)

    def but(self, **changes: Any) -> Self:
        return replace(self, **changes)


@dataclass(frozen=True)
class View:
    """One printed presentation of a table.

    `columns` names those shown, separated by spaces, and `headings` renames some. `where` keeps
    rows with the listed values, and `by` starts a new table, headed `caption`, for each value of a
    column. `turned` prints columns as rows. The book alone heeds `every`, which thins the rows, and
    `across`, which sets that many tables, or lengths of one table, side by side. One with its
    `own_layout` is printed by other code, and only says what that shows. In an editor's contents,
    `rows` keeps just some rows, by their numbers: see `rows_text`.

    Rows go in fives, and a short list in one piece, unless one of these groups them:

    - `group_by`, a column. Rows with the same value are put together, and it is printed once.
    - `breaks`, values of text columns (or names of columns, if `turned`) that each open a group.
    - `period`: the `week`, `month` or `quarter` of the first date or time shown.

    The `{names}` in its texts are filled from the first row, or from the first that has the value
    `title_row` in a text column. `{time_date}` is the date alone of the column `time`.
    """

    title: str
    subtitle: str
    columns: str
    notes: tuple[str, ...] = ()
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    by: str = ""
    caption: str = ""
    turned: bool = False
    every: int = 1
    across: int = 1
    own_layout: bool = False
    group_by: str = ""
    breaks: tuple[str, ...] = ()
    period: str = ""
    headings: Mapping[str, str] = field(default_factory=dict)
    title_row: str = ""
    rows: str = ""

    def __post_init__(self) -> None:
        """A stored edition may hold anything."""
        if self.period not in PERIODS:
            raise ValueError(f"rows cannot be grouped by the period {self.period!r}")
        if not self.columns.split() and not self.own_layout:
            raise ValueError(f"the view {self.title!r} has no columns")
        for name, count in {"every": self.every, "across": self.across}.items():
            if not 1 <= count <= 1000:
                raise ValueError(f"the view {self.title!r} cannot have {count} for {name!r}")
        row_slices(self.rows)

    def shown_columns(self, table: "Table") -> list[Column]:
        """Return the columns that the view prints, under the headings that it gives them."""
        columns = map(table.column, self.columns.split())
        return [each.but(heading=self.headings.get(each.name, each.heading)) for each in columns]


class Printer(Protocol):
    """Prints tables in the language and time zone of the edition that they came from."""

    def rows(self, table: "Table") -> list[dict[str, str]]: ...

    def text(self, table: "Table", table_format: str) -> str: ...


@dataclass(frozen=True, eq=False)
class Table:
    """Named columns of equal length. `table["ra_deg"]` is a read-only NumPy array.

    Numbers are floats with NaN for no value; dates and times are `datetime64`.
    """

    name: str
    title: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    views: tuple[View, ...] = ()
    chapter: str = ""
    data: Mapping[str, NDArray[Any]] = field(default_factory=dict, repr=False)
    # While pages are made, the number that each row has in the stored table: see `numbered`.
    stored_rows: NDArray[Any] | None = field(default=None, repr=False)
    # For another town: the table's usual name, and the settings that replace the edition's.
    origin: str = field(default="", repr=False)
    site: Mapping[str, Any] = field(default_factory=dict, repr=False)
    # `almanac.table`, `load` and `build` supply this.
    printer: Printer | None = field(default=None, repr=False)

    def __repr__(self) -> str:
        names = textwrap.shorten(" ".join(self.data), 120, placeholder=" …")
        return f"<Table {self.name!r}, {len(self):,} row{'s' * (len(self) != 1)}: {names}>"

    def __len__(self) -> int:
        return len(next(iter(self.data.values()), ()))

    def __contains__(self, name: str) -> bool:
        return name in self.data

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.data[self.column(name).name]

    def column(self, name: str) -> Column:
        """The declaration of a column: its heading, unit and definition."""
        for column in self.columns:
            if column.name == name:
                return column
        known = " ".join(column.name for column in self.columns)
        raise NotStored(self.name, name, known)

    def where(self, **wanted: object) -> "Table":
        """The rows that have these values: `planets.where(body="mars")`."""
        chosen = np.ones(len(self), bool)
        for name, value in wanted.items():
            chosen &= np.isin(self[name], np.asarray(value, _comparable(self[name])))
        return take(self, chosen)

    def rows(self) -> list[dict[str, Any]]:
        """Return each row's stored values by column name, with None for no value.

        Dates are `date`s. Times are `datetime`s in UT1, marked as UTC so that `astimezone` works.
        """
        columns = [_python_values(array) for array in self.data.values()]
        return [dict(zip(self.data, row, strict=True)) for row in zip(*columns, strict=True)]

    def printed_rows(self) -> list[dict[str, str]]:
        """Return each row as a page prints it, in the edition's language and time zone."""
        return self._printer().rows(self)

    def to_html(self) -> str:
        """Return one `<table>`, as `almanac table --format html` writes it."""
        return self._printer().text(self, "html")

    def to_markdown(self) -> str:
        """Return the table as `almanac table --format markdown` writes it."""
        return self._printer().text(self, "markdown")

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` of the stored values. Its times are UT1, with no zone."""
        try:
            pandas = import_module("pandas")
        except ImportError:
            raise AlmanacError("to_pandas needs pandas. Run: pip install pandas") from None
        return pandas.DataFrame(dict(self.data))

    def _repr_html_(self) -> str | None:
        """Return the first rows for a notebook to show, or None to have it show the `repr`."""
        if not self.printer or not len(self):
            return None
        more = f"<p>The first {NOTEBOOK_ROWS} of {len(self):,} rows.</p>"
        return take(self, slice(NOTEBOOK_ROWS)).to_html() + more * (len(self) > NOTEBOOK_ROWS)

    def _printer(self) -> Printer:
        if self.printer is None:
            raise AlmanacError(
                f"The table {self.name} has no language or time zone to be printed in. "
                "Take it from almanac.table, almanac.load or almanac.build."
            )
        return self.printer


@dataclass(frozen=True)
class Entry:
    """A `table`, `figure` or `text` that an editor put in a chapter, perhaps under a `title`.

    A table is printed by the entry's `views`, and not its own. A text's `pictures` are paths in
    the edition's folder. `which` chooses among the figures of one name, and `place` names the town
    of a table that is not for the edition's site.
    """

    kind: str
    name: str
    title: str = ""
    views: tuple[View, ...] = ()
    pictures: tuple[str, ...] = ()
    which: tuple[str, ...] = ()
    place: str = ""

    @property
    def text_path(self) -> str:
        """Where the edition's folder keeps a text."""
        return f"texts/{self.name}.md"


@dataclass(frozen=True)
class Chapter:
    """A whole built-in chapter, or else one that prints just its `entries`.

    Such a chapter has the title of the built-in one that is its `origin`, or else the editor's own.
    """

    name: str
    title: str
    introduction: str = ""
    entries: tuple[Entry, ...] | None = None
    origin: str = ""
    # A version that knows no plug-ins refuses this key, and so cannot drop their figures.
    is_plugin: bool = False

    @property
    def is_whole(self) -> bool:
        return self.entries is None

    @property
    def is_own(self) -> bool:
        return not self.is_whole and not self.origin


@dataclass(frozen=True, eq=False)
class Edition:
    """A year's tables, with the settings and sources that made them: `edition["sun"]`."""

    settings: Mapping[str, Any]
    provenance: Mapping[str, str]
    chapters: tuple[Chapter, ...] = field(repr=False)
    tables: Mapping[str, Table] = field(repr=False)
    # Tables that did not exist when it was stored. Figures that need them are left out.
    newer_tables: frozenset[str] = field(default=frozenset(), repr=False)
    plugins: tuple[StoredPlugin, ...] = field(default=(), repr=False)

    @property
    def year(self) -> int:
        return int(self.settings["year"])

    def __contains__(self, name: str) -> bool:
        return name in self.tables

    def __getitem__(self, name: str) -> Table:
        if name not in self.tables:
            raise NotStored(name, "", " ".join(self.tables))
        return self.tables[name]


def entries_of(edition: Edition, kind: str) -> list[Entry]:
    """Return the entries of one kind, in order. Whole chapters have none."""
    entries = (entry for chapter in edition.chapters for entry in chapter.entries or ())
    return [entry for entry in entries if entry.kind == kind]


def as_printed(edition: Edition) -> Edition:
    """Return the edition with each table's views replaced by those that its pages print.

    A bare set of tables, with no chapters to choose among their views, keeps them all.
    """
    if not edition.chapters:
        return edition
    whole = {chapter.name for chapter in edition.chapters if chapter.is_whole}
    views = {name: t.views if t.chapter in whole else () for name, t in edition.tables.items()}
    for entry in entries_of(edition, "table"):
        views[entry.name] += entry.views
    tables = {name: replace(table, views=views[name]) for name, table in edition.tables.items()}
    return replace(edition, tables=tables)


Rows = Mapping[str, ArrayLike]


def fill(table: Table, *blocks: Rows) -> Table:
    """A declared table with blocks of rows in it. A single value stands for a block's column."""
    names = [column.name for column in table.columns]
    pieces: dict[str, list[NDArray[Any]]] = {name: [] for name in names}
    for block in blocks:
        arrays = np.broadcast_arrays(*(np.atleast_1d(block[name]) for name in names))
        for column, array in zip(table.columns, arrays, strict=True):
            pieces[column.name].append(array.astype(DTYPES[column.format.kind]))
    return _holding(
        replace(table, stored_rows=None, printer=None),
        (
            np.concatenate(pieces[column.name] or [np.zeros(0, DTYPES[column.format.kind])])
            for column in table.columns
        ),
    )


def take(table: Table, rows: NDArray[Any] | slice) -> Table:
    """The rows chosen by a mask, a slice or their numbers."""
    if table.stored_rows is not None:
        table = replace(table, stored_rows=table.stored_rows[rows])
    return _holding(table, (table.data[column.name][rows] for column in table.columns))


def numbered(edition: Edition) -> Edition:
    """Return the edition with tables whose rows keep their numbers, however they are chosen."""
    tables = {
        name: replace(table, stored_rows=np.arange(len(table)))
        for name, table in edition.tables.items()
    }
    return replace(edition, tables=tables)


def sort(table: Table, *names: str) -> Table:
    return take(table, np.lexsort([table[name] for name in reversed(names)]))


def _holding(table: Table, arrays: Iterable[NDArray[Any]]) -> Table:
    data = {column.name: array for column, array in zip(table.columns, arrays, strict=True)}
    for array in data.values():
        array.flags.writeable = False
    return replace(table, data=data)


def _python_values(array: NDArray[Any]) -> list[Any]:
    """Return a column as Python's own types, with None for NaN, NaT and empty text."""
    values = array.tolist()
    if array.dtype == DTYPES["time"]:
        return [time and time.replace(tzinfo=UTC) for time in values]
    return [None if value == "" or value != value else value for value in values]


def _comparable(array: NDArray[Any]) -> Any:
    """The type in which to read a wanted value: dates and counts may be given as text."""
    return {"M": array.dtype, "i": float}.get(array.dtype.kind)
