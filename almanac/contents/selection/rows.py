"""Chooses a table's rows by their values and dates, and thins them."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, date, tzinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

from almanac.contents.selection.conditions import COMPARISONS, time_of_day_s
from almanac.contents.selection.request import (
    Comparison,
    Selection,
    Value,
    dating_columns,
    matching,
)
from almanac.edition.format import TIME_OF_DAY
from almanac.edition.instants import clock_readings, whole_seconds
from almanac.edition.model import Column, Table, take
from almanac.errors import AlmanacError
from almanac.publish.listings import is_in_ut1
from almanac.sky.bodies import bodies_named, plain_name


def selected_rows(table: Table, selection: Selection, year: int, zone: tzinfo = UTC) -> Table:
    """Return the chosen rows of one year's table, with all its columns.

    An event belongs to the day on which it is printed, which depends on the time zone.
    """
    first = selection.first and selection.first.as_first(year)
    last = selection.last and selection.last.as_last(year)
    if first and last and last < first:
        raise AlmanacError(
            f"The dates from {selection.first} to {selection.last} run backwards or cross New "
            f"Year, and this edition holds {year} alone."
        )
    for day in first, last:
        if day and day.year != year and not _has_day(table, day, zone):
            raise AlmanacError(f"The date {day} is outside this edition, which is for {year}.")
    return rows_between(table, selection, first, last, zone)


def rows_between(
    table: Table, selection: Selection, first: date | None, last: date | None, zone: tzinfo
) -> Table:
    """Return the chosen rows from one date to another. Either end may be open."""
    chosen = rows_where(table, selection)
    if first or last:
        earliest, latest = row_days(chosen, zone)
        has_begun = earliest <= np.datetime64(last or date.max)
        chosen = take(chosen, has_begun & (latest >= np.datetime64(first or date.min)))
    if not len(chosen) and (selection.where or selection.comparisons or first or last):
        asked = [f"with {name} {_either(wanted)}" for name, wanted in selection.where.items()]
        asked += [
            f"with {name} {sign} {_either((to,))}" for name, sign, to in selection.comparisons
        ]
        asked += [f"{word} {day}" for word, day in (("from", first), ("to", last)) if day]
        raise AlmanacError(f"The table {table.name} has no rows {' '.join(asked)}.")
    return _thinned(chosen, selection.every or 1)


def rows_where(table: Table, selection: Selection) -> Table:
    """Return the rows that have the selection's values, whatever their dates."""
    chosen = np.ones(len(table), bool)
    for name, wanted in selection.where.items():
        tests = (Comparison(name, "=", value) for value in _known(table, name, wanted))
        chosen &= np.logical_or.reduce([_passes(table, test) for test in tests])
    for name in {test.name for test in selection.comparisons}:
        tests = (test for test in selection.comparisons if test.name == name)
        if table.column(name).format == TIME_OF_DAY:
            chosen &= _has_time_of_day(table[name], list(tests))
        else:
            chosen &= np.logical_and.reduce([_passes(table, test) for test in tests])
    return take(table, chosen)


def _passes(table: Table, test: Comparison) -> NDArray[np.bool_]:
    """Return which rows pass, by their values as the CSV has them. A row with no value fails."""
    held = table[test.name]
    limit: Any = test.limit
    if held.dtype.kind == "M":
        limit = np.datetime64(limit)
        # A date with no time stands for the whole of that day.
        held = whole_seconds(held).astype("M8[s]" if "T" in str(limit) else "M8[D]")
    return np.asarray(held == limit if test.sign == "=" else COMPARISONS[test.sign](held, limit))


def _has_time_of_day(cells: NDArray[Any], tests: list[Comparison]) -> NDArray[np.bool_]:
    """Return which cells hold a time that passes all the tests. One may hold two, or a dagger."""
    limits = [(COMPARISONS[sign], time_of_day_s(str(limit))) for _, sign, limit in tests]
    passing = [
        cell
        for cell in set(cells.tolist())
        for time_s in map(time_of_day_s, re.findall("[0-9:]+", cell))
        if all(compare(time_s, limit_s) for compare, limit_s in limits)
    ]
    return np.isin(cells, np.array(passing, str))


def row_days(table: Table, zone: tzinfo) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the first and last day of each row. They differ for a row such as a lunation."""
    days = [_days(table, column, zone) for column in dating_columns(table)]
    return np.fmin.reduce(days), np.fmax.reduce(days)


def _days(table: Table, column: Column, zone: tzinfo) -> NDArray[Any]:
    if column.format.kind == "date":
        return table[column.name]
    times, places = np.unique(table[column.name], return_inverse=True)
    moments = clock_readings(times, UTC if is_in_ut1(table) else zone, column.format)
    return np.array([moment and moment.date() for moment in moments], "datetime64[D]")[places]


def _has_day(table: Table, day: date, zone: tzinfo) -> bool:
    """Return whether the table runs on as far as a day beyond its year."""
    earliest, latest = row_days(table, zone)
    return bool(np.any(earliest <= np.datetime64(day)) and np.any(latest >= np.datetime64(day)))


def _known(table: Table, name: str, wanted: tuple[Value, ...]) -> tuple[Value, ...]:
    """Return the wanted values as a column spells them, and refuse a word that it never has."""
    column = table.column(name)
    if column.format.kind != "text":
        return wanted
    held = dict.fromkeys(table[name].tolist())
    labels = {value: column.labels[value] for value in held if value in column.labels}
    if name == "body":
        wanted = tuple(body for value in wanted for body in _bodies(str(value), column, held))
    # A labelled value that has no rows this year is no mistake, but it is not worth suggesting.
    return tuple(
        value if value in column.labels else matching(name, value, held, printed_as=labels)
        for value in wanted
    )


def _bodies(wanted: str, column: Column, held: Iterable[str]) -> list[str]:
    """Return the bodies that a name means. Those of `--orbits` answer to a part of theirs."""
    if wanted in column.labels:
        return [wanted]
    found = bodies_named(wanted, (name for name in held if name not in column.labels))
    return found or [plain_name(wanted) if plain_name(wanted) in column.labels else wanted]


def _either(wanted: tuple[Value, ...]) -> str:
    return " or ".join(repr(each) if isinstance(each, str) else f"{each:.12g}" for each in wanted)


def _thinned(table: Table, every: int) -> Table:
    """Return every so many dates of a daily table, or else every so many rows of each part."""
    if every == 1:
        return table
    for name in "date", "time":
        if name in table.key:
            _, steps = np.unique(table[name], return_inverse=True)
            return take(table, steps % every == 0)
    # The stars' places, for one, are a run of rows for each star.
    by = next((view.by for view in table.views if view.by in table.key), None)
    seen: Counter[object] = Counter()
    is_kept = np.zeros(len(table), bool)
    for row, part in enumerate(table[by].tolist() if by else [None] * len(table)):
        is_kept[row] = seen[part] % every == 0
        seen[part] += 1
    return take(table, is_kept)
