"""The report's tables. However much differs, each stays short and says what it leaves out."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest

import numpy as np

from almanac.analysis.compare import words
from almanac.analysis.compare.cells import ColumnDifference
from almanac.analysis.compare.comparison import Comparison, TableDifference
from almanac.analysis.compare.files import SUMMARY_FILE, UNMATCHED_FILE, differences_file
from almanac.analysis.compare.side import Array, Side, is_instant
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.edition.report import Sheet

# Lines are shared among the tables that need them; each gets between the least and the most.
CHANGED_LINES, UNMATCHED_LINES, LEAST_LINES, MOST_LINES = 300, 120, 10, 100

Line = tuple[str, ...]


def overview(comparison: Comparison) -> Iterator[Sheet]:
    lines = []
    for each in comparison.tables:
        rows = len(each.matches.a), len(each.matches.only_a), len(each.matches.only_b)
        counts = (*rows, each.printed_count, each.changed_count)
        lines.append((each.title, *(f"{count:,}" if count else words.EMPTY for count in counts)))
    headings = "Table", "Rows matched", "Only in A", "Only in B", "Values printed", "Changed"
    if lines:
        subtitle = "A value has changed if it differs as printed"
        table = text_table("Table by table", subtitle, headings, lines)
        yield Sheet(table, SUMMARY_FILE, figures=_names(headings[1:]))


def changed_rows(comparison: Comparison) -> Iterator[Sheet]:
    tables = [each for each in comparison.tables if each.changed_count]
    headings = "Column", "Changed", "Row", "A", "B", "B − A"
    for each in tables:
        lines = list(_changed_lines(each, _share(CHANGED_LINES, len(tables))))
        subtitle = f"{words.counted(each.changed_count, 'printed value')} changed"
        if len(lines) < each.changed_count:
            subtitle += f" · Abridged to the {len(lines)} most telling; all are in the data"
        table = text_table(each.title, subtitle, headings, lines)
        yield Sheet(table, differences_file(each), [("A", "B")], _names(("Changed", *headings[3:])))


def unmatched_rows(comparison: Comparison) -> Iterator[Sheet]:
    tables = [each for each in comparison.tables if each.unmatched_printed_count]
    lines: list[Line] = []
    for each in tables:
        most = _share(UNMATCHED_LINES, len(tables)) // 2
        found = [
            (letter, text)
            for letter, side, rows in each.unmatched
            for text in _unmatched_names(each, side, rows[side.printed_rows[rows]], most)
        ]
        lines += [(each.title * (not at), *line) for at, line in enumerate(found)]
    if lines:
        title, subtitle = "Rows that one edition alone prints", "All are in the data"
        yield Sheet(text_table(title, subtitle, ("Table", "Only in", "Row"), lines), UNMATCHED_FILE)


def text_table(title: str, subtitle: str, headings: Line, lines: Sequence[Line]) -> Table:
    names = _names(headings)
    columns = (
        Column(name, each, "", f.TEXT, "") for name, each in zip(names, headings, strict=True)
    )
    table = Table("rows", title, (), tuple(columns), (View(title, subtitle, " ".join(names)),))
    return fill(table, dict(zip(names, zip(*lines, strict=True), strict=True)))


def telling_rows(table: TableDifference, of: ColumnDifference, most: int) -> list[int]:
    """Changed pairs of rows: gaps, then the largest differences, each body's worst before any second."""
    rows = np.flatnonzero(of.changed)
    sizes = np.where(np.isnan(of.values[rows]), np.inf, of.ticks[rows])
    rows = rows[np.argsort(-sizes, kind="stable")]
    by_subject = np.argsort(table.subjects[rows], kind="stable")
    subjects = table.subjects[rows][by_subject]
    places = np.empty(len(rows), int)
    places[by_subject] = np.arange(len(rows)) - np.searchsorted(subjects, subjects)
    return list(rows[np.argsort(places, kind="stable")][:most].tolist())


def _names(headings: Line) -> list[str]:
    return [each.replace(" ", "_") for each in headings]


def _share(lines: int, tables: int) -> int:
    return max(LEAST_LINES, min(MOST_LINES, lines // tables))


def _changed_lines(table: TableDifference, most: int) -> Iterator[Line]:
    """The columns take turns, so that each shows its worst row before any shows a second."""
    queues = ([(of, row) for row in telling_rows(table, of, most)] for of in table.ranked)
    chosen = list(islice(filter(None, chain.from_iterable(zip_longest(*queues))), most))
    for of in table.columns:
        for at, row in enumerate(sorted(row for each, row in chosen if each is of)):
            in_a, in_b = table.matches.a[row], table.matches.b[row]
            yield (
                "" if at else words.column_name(table.a.table, of.column),
                "" if at else f"{of.changed.sum():,}",
                words.row_name(table.a, in_a),
                _printed(table.a, of, in_a),
                _printed(table.b, of, in_b),
                words.difference(of, of.values[row]),
            )


def _printed(side: Side, of: ColumnDifference, row: int) -> str:
    name = of.column.name
    return words.cell(side, name, row, side.year) if side.printed(name)[row] else "not printed"


def _unmatched_names(table: TableDifference, side: Side, rows: Array, most: int) -> Iterator[str]:
    dated = [each for each in table.key if is_instant(each) and each.format.kind != "number"]
    days = np.unique(side.table[dated[0].name][rows].astype("datetime64[D]")) if dated else ()
    if len(days) == 1 < len(rows):
        yield f"{words.moment(days[0], side.year)} ({len(rows):,} rows)"
        return
    yield from (words.row_name(side, row) for row in rows[:most])
    if len(rows) > most:
        yield f"… abridged: {len(rows) - most:,} more"
