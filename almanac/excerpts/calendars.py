"""Writes any table of events as an iCalendar file."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.chapters.phenomena.diary_files import EVENT_MAKERS, icalendar, site_digest, timed
from almanac.edition.model import Column, Table, View
from almanac.errors import AlmanacError
from almanac.publish.formatter import Formatter
from almanac.publish.markup import plain

# A table that has a row for each date and each of these is an ephemeris.
SERIES_KEYS = "body", "hemisphere"


def calendar_file(table: Table, view: View, title: str, formatter: Formatter) -> bytes:
    """Return the calendar called `title`. The view's columns describe each event."""
    maker = EVENT_MAKERS.get(table.name)
    events = list(maker(table, formatter) if maker else _events(table, view, formatter))
    if not events:
        raise AlmanacError(f"These rows of the table {table.name} have no event with a date.")
    return icalendar(title, events)


def _start_columns(table: Table) -> list[Column]:
    """Return the columns that each start an event, as the four phases of a lunation do."""
    if "start_time" in table and "end_time" in table:
        return [table.column("start_time")]
    is_named = any(name not in SERIES_KEYS for name in _naming_columns(table, table.key))
    is_series = not is_named and ("date" in table.key or "time" in table.key)
    times = [column for column in table.columns if column.format.kind == "time"]
    dates = [column for column in table.columns if column.name == "date" and is_named]
    if is_series or not (times or dates):
        raise AlmanacError(
            f"The table {table.name} is no list of events, so it makes no calendar. "
            "Try month-events, diary, moon-phases or meteor-showers."
        )
    return [column for column in times if column.name == "time"] or times or dates


def _naming_columns(table: Table, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if name in table and table.column(name).format.kind == "text"]


def _events(table: Table, view: View, formatter: Formatter) -> Iterator[dict[str, object]]:
    starts = _start_columns(table)
    # A name says more than the code or the kind of body that the key has for it.
    spared = ("name", "code", "body") if "name" in table else ()
    naming = _naming_columns(table, ("name", *(name for name in table.key if name not in spared)))
    title = formatter.translate(table.title)
    for row in range(len(table)):
        names = [formatter.cell(table, name, row) for name in naming]
        description = plain("\n".join(_details(table, view, row, formatter)))
        key = [_key_text(table[name][row]) for name in table.key]
        for column in starts:
            start = table[column.name][row]
            if np.isnat(start):
                continue
            if column.format.kind == "date":
                span = {"dtstart": start.item(), "dtend": start.item() + timedelta(1)}
            else:
                span = timed(start, table["end_time"][row] if "end_time" in table else start)
            own = [_heading(column, formatter)] if starts[1:] else []
            subject = ", ".join(filter(None, (*names, *own)))
            digest = site_digest(formatter, table.name, column.name, *key)
            yield span | {
                "uid": f"{start.item():%Y}-{table.name}-{digest}@almanac-press",
                "summary": plain(f"{subject} ({title})" if subject else title),
                "description": description,
            }


def _key_text(value: object) -> str:
    """Round a Julian date, so that an identifier outlasts a slight change of the theory."""
    return f"{value:.2f}" if isinstance(value, float) else str(value)


def _heading(column: Column, formatter: Formatter) -> str:
    return " ".join(map(formatter.translate, filter(None, (column.group, column.heading))))


def _details(table: Table, view: View, row: int, formatter: Formatter) -> Iterator[str]:
    """Yield a line for each printed column that has a value, and then the table's subtitle."""
    lines: list[str] = []
    for column in view.shown_columns(table):
        value = table[column.name][row]
        if value != value or not (text := formatter.cell(table, column.name, row)):
            continue
        if column.heading or not lines:
            lines.append(f"{_heading(column, formatter)}: {text}".removeprefix(": "))
        else:
            # A column with no heading goes on from the one before, as a day does from its month.
            lines[-1] += f" {text}"
    yield from lines
    yield formatter.translate(view.subtitle)
    if table.chapter == "eclipses" and "name" in table and "moon" not in table["name"][row]:
        yield formatter.translate(EYE_WARNING)
