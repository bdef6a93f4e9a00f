"""Editions as Python's users get them, with tables that can print themselves."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from almanac.edition import package
from almanac.edition.instants import exact_times, stored_delta_t_s
from almanac.edition.model import Edition, Table


def load(folder: str | Path) -> Edition:
    """Open the edition in `folder`, which may be of any format up to the current one.

    For example, `load("output/2027")["sun"]` is the Sun's table. A damaged edition raises
    AlmanacError, and a table that has been edited gives an AlmanacWarning.
    """
    return printable(package.load(folder))


def printable(edition: Edition) -> Edition:
    """Return the edition with tables that know its language and time zone."""
    printer = EditionPrinter(edition)
    tables = {name: replace(table, printer=printer) for name, table in edition.tables.items()}
    return replace(edition, tables=tables)


@dataclass(frozen=True)
class EditionPrinter:
    """Prints rows of any of an edition's tables, as `almanac table --edition` does."""

    edition: Edition

    def rows(self, table: Table) -> list[dict[str, str]]:
        return self._excerpt(table).printed_rows()

    def text(self, table: Table, table_format: str) -> str:
        excerpt = self._excerpt(table)
        assert excerpt.printer is not None
        return excerpt.printer.text(excerpt, table_format)

    def _excerpt(self, table: Table) -> Table:
        # Lazy import: `load` alone needs none of the astronomy.
        from almanac.contents.selection import Selection
        from almanac.excerpts.tables import Excerpt

        rows = exact_times(table, partial(stored_delta_t_s, self.edition))
        years = range(self.edition.year, self.edition.year + 1)
        return Excerpt(rows, Selection(), years, self.edition).table
