"""Turns the entries of a planned chapter into those that an edition stores and prints from."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from almanac.contents.catalogue import find_figure
from almanac.contents.outline import PlannedChapter
from almanac.contents.selection import read_selection, selected_rows, selected_views
from almanac.contents.texts import Texts
from almanac.edition.format import INTEGER
from almanac.edition.instants import exact_times
from almanac.edition.model import Chapter, Column, Entry, Table
from almanac.edition.rows import rows_text
from almanac.errors import AlmanacError
from almanac.settings import Settings
from almanac.settings.contents import WrittenEntry, name_entry_in_errors
from almanac.sky.time import Clock

# Of all the tables that the contents name, which bounds the time and memory that pages take.
MOST_ROWS = 20_000
_ROW_NUMBER = Column("row number", "", "", INTEGER, "")


def tables_needed(written: WrittenEntry) -> tuple[str, ...]:
    """Return the names of the tables from which an entry is printed."""
    if written.kind == "figure":
        return tuple(find_figure(written.name)[1].needs)
    return (written.name,) if written.kind == "table" else ()


def filled_chapters(
    planned: list[PlannedChapter], tables: Mapping[str, Table], texts: Texts, settings: Settings
) -> Iterator[Chapter]:
    """Yield the chapters with their entries, each selection resolved into views of its table."""
    row_count = 0
    for each in planned:
        entries: list[Entry] = []
        for written in each.written:
            with name_entry_in_errors(written.number, written.name):
                if written.kind == "text":
                    entries.append(texts[written.path].entry)
                elif written.kind == "figure":
                    entries += _figure_entries(written, tables)
                else:
                    entry, count = _table_entry(written, tables[written.name], settings)
                    entries.append(entry)
                    row_count += count
                    _require_few_rows(row_count)
        yield replace(each.chapter, entries=tuple(entries)) if entries else each.chapter


def _figure_entries(written: WrittenEntry, tables: Mapping[str, Table]) -> Iterator[Entry]:
    """Yield a figure's entry. Whole pages print their tables' cells, so those are listed too."""
    yield Entry("figure", written.name, str(written.options.get("title", "")))
    figure = find_figure(written.name)[1]
    if figure.is_pages:
        for name in figure.needs:
            views = tuple(view for view in tables[name].views if view.own_layout)
            yield Entry("table", name, views=views)


def _table_entry(written: WrittenEntry, table: Table, settings: Settings) -> tuple[Entry, int]:
    """Return a table's entry, and the number of rows that it chooses."""
    selection = read_selection(written.options, table)
    numbered = replace(
        table,
        columns=(*table.columns, _ROW_NUMBER),
        data={**table.data, _ROW_NUMBER.name: np.arange(len(table))},
    )
    exact = exact_times(numbered, Clock(settings.delta_t).delta_t_s)
    chosen = selected_rows(exact, selection, settings.year, settings.zone)
    if not len(chosen):
        raise AlmanacError(f"The table has no rows in {settings.year}.")
    rows = rows_text(chosen[_ROW_NUMBER.name].tolist()) if len(chosen) < len(table) else ""
    views = selected_views(replace(chosen, columns=table.columns), selection)
    views = tuple(replace(view, rows=rows) for view in views)
    return Entry("table", table.name, selection.title, views), len(chosen)


def _require_few_rows(count: int) -> None:
    if count > MOST_ROWS:
        raise AlmanacError(
            f"It brings the named tables to {count:,} rows, and the limit is {MOST_ROWS:,}. "
            "Choose fewer with 'where', 'from', 'to' or 'every'."
        )
