"""A club's events in the words of a month's pages."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from almanac.edition.model import Edition, Table
from almanac.publish.formatter import Formatter

# About what an event's date takes, in characters.
_DATE_LENGTH = 10


class ClubEntry(NamedTuple):
    """`row` is its place in the table `club-events`, and `when` names its days."""

    row: int
    first_date: date
    last_date: date
    when: str
    start: str
    hours: str
    title: str
    place: str
    note: str

    @property
    def summary(self) -> str:
        """The hours, the title and the place."""
        return ", ".join(filter(None, (self.hours, self.title, self.place)))


def club_entries(edition: Edition, formatter: Formatter) -> Iterator[ClubEntry]:
    """Yield the edition's own events, if it has any."""
    if "club-events" in edition:
        table = edition["club-events"]
        yield from (_entry(table, row, formatter) for row in range(len(table)))


def in_month(entries: Sequence[ClubEntry], year: int, month: int) -> list[ClubEntry]:
    """Return the events that have a day in a month."""
    first = date(year, month, 1)
    return [each for each in entries if each.first_date.replace(day=1) <= first <= each.last_date]


def fitting(entries: Sequence[ClubEntry], characters: float) -> list[ClubEntry]:
    """Return as many of the first events as have room in so many characters."""
    for count, entry in enumerate(entries):
        characters -= _DATE_LENGTH + len(entry.summary)
        if characters < 0:
            return list(entries[:count])
    return list(entries)


def _entry(table: Table, row: int, formatter: Formatter) -> ClubEntry:
    first, last = table["date"][row].item(), table["end_date"][row].item()
    language = formatter.language
    days = [first, last] if last else [first]
    names = [f"{language.short_weekdays[day.weekday()]}\xa0{day.day}" for day in days]
    if last and first.replace(day=1) != last.replace(day=1):
        names = list(map(language.day_and_month, days))
    start, end, title, place, note = (
        formatter.cell(table, name, row) for name in ("at", "until_at", "title", "place", "note")
    )
    hours = "–".join(filter(None, (start, end)))
    return ClubEntry(row, first, last or first, "–".join(names), start, hours, title, place, note)
