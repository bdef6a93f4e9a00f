"""The two tables of twilights, risings and settings on each right-hand page."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from almanac.chapters.nautical.page_columns import north_or_south, row_text, take_rows
from almanac.edition.model import Table
from almanac.edition.page_index import cells_of
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.document import Field, Grid, PrintedColumn
from almanac.publish.formatter import Formatter

LEGEND = N_("□ always up · ■ always down · // twilight all night · – none on this date")
MORNING_TITLE = N_("Dawn, sunrise and moonrise")
EVENING_TITLE = N_("Sunset, dusk and moonset")
MORNING = ("nautical_dawn", "civil_dawn", "sunrise")
EVENING = ("sunset", "civil_dusk", "nautical_dusk")
TWILIGHTS = ("nautical_dawn", "civil_dawn", "civil_dusk", "nautical_dusk")


class EventColumn(NamedTuple):
    """One event on one date, by latitude. Where it happens twice, a note gives the second time."""

    column: PrintedColumn
    second_times: list[str]


class RisingTables:
    """Makes a page's tables from `nautical-risings`, whose rows go by date and then latitude."""

    def __init__(self, table: Table, formatter: Formatter) -> None:
        self.table = table
        self.formatter = formatter
        self.rows_per_date = len(set(table["latitude_deg"].tolist()))
        latitudes = north_or_south(table, "latitude_deg", formatter)
        # The first date's latitudes stand for those of every page.
        self.latitudes = replace(take_rows(latitudes, slice(self.rows_per_date)), sources=())
        events = (*MORNING, *EVENING, "moonrise", "moonset")
        self.first_times = {name: self._first_times(name) for name in events}

    def grids(self, days: Sequence[date]) -> tuple[Grid, Grid, tuple[str, ...]]:
        """Return the morning's table, the evening's, and the notes to both.

        They give the Sun on the second of the four `days`, and the Moon on all of them.
        """
        morning = self._events(days, MORNING, "moonrise")
        evening = self._events(days, EVENING, "moonset")
        second_times = [time for event in morning + evening for time in event.second_times]
        note = self.formatter.translate(LEGEND)
        if second_times:
            again = N_("Underlined, and again at {times}")
            note += " · " + self.formatter.translate(again, times="; ".join(second_times))
        return self._grid(morning, MORNING_TITLE), self._grid(evening, EVENING_TITLE), (note,)

    def _grid(self, events: Sequence[EventColumn], title: str) -> Grid:
        columns = (self.latitudes, *(event.column for event in events))
        return Grid(columns, name=self.formatter.translate(title), group_rows=6)

    def _events(
        self, days: Sequence[date], sun_events: Sequence[str], moon_event: str
    ) -> list[EventColumn]:
        events = []
        for name in sun_events:
            group = self.formatter.translate(N_("Twilight")) if name in TWILIGHTS else ""
            events.append(self._event(name, days[1], self._heading(name), group))
        for day in days:
            events.append(self._event(moon_event, day, str(day.day), self._heading(moon_event)))
        return events

    def _event(self, name: str, day: date, heading: str, group: str) -> EventColumn:
        start = self.rows_per_date * (day - self.table["date"][0].item()).days
        rows = slice(start, start + self.rows_per_date)
        column = take_rows(self.first_times[name], rows)
        second_times = {}
        for row, cell in enumerate(self.table[name][rows].tolist()):
            if second := cell.partition(" ")[2]:
                latitude = row_text(self.latitudes, row)
                second_times[row] = f"{markup.literal(second)} ({latitude}°, {day.day})"
        fields = tuple(_underlined(field, second_times) for field in column.fields)
        column = PrintedColumn(heading, fields, group, column.sources)
        return EventColumn(column, list(second_times.values()))

    def _first_times(self, name: str) -> PrintedColumn:
        """Return the year's column of an event, with only the first time where there are two."""
        times = [cell.partition(" ")[0] for cell in self.table[name].tolist()]
        fields = self.formatter.fields(self.table.column(name), np.array(times))
        return PrintedColumn("", fields, sources=cells_of(self.table, name))

    def _heading(self, name: str) -> str:
        return self.formatter.translate(self.table.column(name).heading)


def _underlined(field: Field, rows: Collection[int]) -> Field:
    if not rows:
        return field
    texts = list(field.texts)
    for row in rows:
        texts[row] = markup.MARK + texts[row] + markup.END_MARK
    return replace(field, texts=texts)
