"""A club's events from an iCalendar file, with their repeats expanded."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta, tzinfo
from pathlib import Path
from typing import Any

from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.club.event import ClubEvent, last_day_of

# A rule is followed from its first date, so these bound the work whether or not it ends.
MOST_RULES, MOST_STEPS = 500, 200_000
STEP_D = {"DAILY": 1, "WEEKLY": 7, "MONTHLY": 30, "YEARLY": 365}
# What icalendar and recurring-ical-events raise for a damaged file.
_FAULTS = (ValueError, TypeError, KeyError, AttributeError, OverflowError, IndexError)


def calendar_events(path: Path, text: str, year: int, zone: tzinfo) -> Iterator[ClubEvent]:
    """Yield the public events in and just around a year. A time with no zone is in `zone`."""
    # Lazy import: most editions have no events.
    import recurring_ical_events
    from icalendar import Calendar

    source = ""
    try:
        if not text.rstrip().upper().endswith("END:VCALENDAR"):
            raise ValueError("it is cut short")
        series: dict[object, list[Any]] = defaultdict(list)
        steps: list[float] = []
        for calendar in Calendar.from_ical(text.encode(), multiple=True):
            for number, event in enumerate(calendar.walk("VEVENT"), 1):
                source = f"event {number} ({quoted(str(event.get('summary', '')))})"
                _check(event)
                steps += (_steps(rule, event, year) for rule in _each(event, "rrule"))
                series[str(event.get("uid", source))].append((source, calendar, event))
        if len(steps) > MOST_RULES or sum(steps) > MOST_STEPS:
            raise AlmanacError(
                f"{path} is over the limit of {MOST_RULES} repeating events, or of {MOST_STEPS:,} "
                f"repeats up to {year}. Leave some out, or start them later."
            )
        # One series at a time, so that an error can name its event.
        for members in series.values():
            source, calendar, _ = members[0]
            alone = Calendar(calendar)
            alone.subcomponents = [event for *_, event in members]
            span = date(year - 1, 12, 30), date(year + 1, 1, 3)
            for event in recurring_ical_events.of(alone).between(*span):
                is_public = str(event.get("class", "PUBLIC")).upper() == "PUBLIC"
                if is_public and str(event.get("status", "")).upper() != "CANCELLED":
                    yield _event(event, zone, source)
    except _FAULTS as error:
        cause = " ".join(str(error.args[0] if error.args else error).split())[:200]
        where = f"{path}, {source}," if source else path
        raise AlmanacError(
            f"{where} cannot be read: {cause.removesuffix('.')}. Correct it, or export it again."
        ) from None


def _each(event: Any, name: str) -> list[Any]:
    values = event.get(name, [])
    return values if isinstance(values, list) else [values]


def _check(event: Any) -> None:
    """Raise ValueError for what the libraries would pass over, or would guess at."""
    for name, cause in event.errors:
        raise ValueError(f"its {name or 'line'} is wrong: {cause}")
    if "dtstart" not in event:
        raise ValueError("it has no DTSTART")
    for value in (*_each(event, "dtstart"), *_each(event, "dtend")):
        if "TZID" in value.params and isinstance(value.dt, datetime) and not value.dt.tzinfo:
            raise ValueError(f"its zone {quoted(value.params['TZID'])} is not known")
    start, end = event["dtstart"].dt, event.get("dtend", event["dtstart"]).dt
    is_alike = type(start) is type(end) and _has_zone(start) == _has_zone(end)
    if is_alike and end < start:
        raise ValueError("it ends before it starts")


def _has_zone(moment: date) -> bool:
    return isinstance(moment, datetime) and bool(moment.tzinfo)


def _steps(rule: Any, event: Any, year: int) -> float:
    """Return about how many dates a rule gives up to the end of a year. Raises ValueError."""
    frequency = str(rule.get("freq", [""])[0]).upper()
    times_of_day = (rule.get(name, ()) for name in ("byhour", "byminute", "bysecond"))
    if frequency not in STEP_D or any(len(each) > 1 for each in times_of_day):
        raise ValueError("it must repeat daily, weekly, monthly or yearly, at one time of day")
    if rule.get("interval", [1])[0] < 1:
        raise ValueError("its INTERVAL must be at least 1")
    # Such a rule may match no date, and would be tried for every day up to the year 9999.
    if STEP_D[frequency] <= 7 and any(map(rule.get, ("bymonthday", "byyearday", "bysetpos"))):
        raise ValueError("a rule that picks days of the month must be monthly or yearly")
    last_year = min(year, rule["until"][0].year) if "until" in rule else year
    days = 365 * max(0, last_year + 1 - event["dtstart"].dt.year)
    steps = days * max(1, len(rule.get("byday", ()))) / STEP_D[frequency]
    return float(min(steps, max(0, rule.get("count", [steps])[0]) or steps))


def _event(event: Any, zone: tzinfo, source: str) -> ClubEvent:
    title, place, note = (
        " ".join(map(str, _each(event, name))) for name in ("summary", "location", "description")
    )
    start, end = event["dtstart"].dt, event["dtend"].dt
    if not isinstance(start, datetime):
        # The end of an all-day event is the day after it.
        last_day = max(start, end - timedelta(1))
        return ClubEvent(start, last_day, None, None, title, place, note, source)
    start, end = (
        each.replace(tzinfo=each.tzinfo or zone).astimezone(zone) for each in (start, end)
    )
    days = start.date(), last_day_of(start, end)
    return ClubEvent(*days, start, end if end != start else None, title, place, note, source)
