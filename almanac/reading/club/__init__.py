"""Reads the file of `--events`: a table of a club's events, or an iCalendar file."""

import warnings
from datetime import tzinfo
from pathlib import Path

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import formats, limits
from almanac.reading.club.event import ClubEvent
from almanac.reading.club.ics import calendar_events
from almanac.reading.club.rows import REQUESTS, table_events
from almanac.reading.options import ReadOptions
from almanac.reading.table import open_file

MOST_EVENTS = 1000
MOST_BYTES = 2_000_000


def read_events(path: Path, year: int, zone: tzinfo, options: ReadOptions) -> list[ClubEvent]:
    """Return the events that touch a year, in order and each once, by the clocks of `zone`."""
    file = open_file(path, REQUESTS, options)
    if len(file.content) > MOST_BYTES:
        raise limits.exceeded(path, f"{MOST_BYTES // 10**6} MB for a file of events")
    is_workbook = file.content.startswith(b"PK")
    if not is_workbook and file.start.lstrip().upper().startswith("BEGIN:VCALENDAR"):
        found = calendar_events(path, file.text.lstrip(), year, zone)
    else:
        found = table_events(formats.recognise(file), options, zone)
    events = set()
    for event in found:
        if event.first_day.year <= year <= event.last_day.year:
            events.add(event.checked(path))
        if len(events) > MOST_EVENTS:
            raise AlmanacError(
                f"{path} is over the limit of {MOST_EVENTS:,} events in {year}. Leave some out."
            )
    if not events:
        warnings.warn(f"{path} has no event in {year}.", AlmanacWarning, stacklevel=1)
    return sorted(events, key=ClubEvent.order)
