"""The diary in its other shapes: an iCalendar file, and the year at a glance."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from almanac.chapters.eclipses.declarations import NAME
from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.digests import sha256
from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.formatter import Formatter
from almanac.publish.markup import plain

J2000_JD, J2000_DATE = 2_451_545, date(2000, 1, 1)
# Too many, or too hard to see, for a glance.
ROUTINE = (
    "perigee", "apogee", "-of", "conjunction", "retrograde", "direct", "quarter",
    "quadrature-east", "quadrature-west",
)  # fmt: skip
CLOSE_DEG = 1.0
# Most events are instants, but some calendar programs demand an end, and RFC 5545 (§3.8.2.2)
# wants it later than the start.
EVENT_LENGTH = timedelta(minutes=1)


class Month(NamedTuple):
    name: str
    events: list[tuple[int, str]]


def icalendar_files(edition: Edition, formatter: Formatter) -> dict[str, bytes]:
    """Return the calendar file, which has the diary and the club's events, or either."""
    makers = {"diary": _diary_events, "club-events": _club_events}
    if not any(name in edition for name in makers):
        return {}
    from icalendar import Calendar, Event, vText

    calendar = Calendar()
    calendar.add("prodid", "-//almanac-press//almanac//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", vText(plain(formatter.translate("{title} {year}"))))
    for name in filter(edition.__contains__, makers):
        for properties in makers[name](edition[name], formatter):
            event = Event()
            # The build's own time would make every file differ.
            event.add("dtstamp", datetime(2000, 1, 1, tzinfo=UTC))
            for key, value in properties.items():
                if value:
                    event.add(key, value)
            event.add("transp", "TRANSPARENT")
            calendar.add_component(event)
    return {f"almanac-{edition.year}.ics": calendar.to_ical()}


def _diary_events(diary: Table, formatter: Formatter) -> Iterator[dict[str, object]]:
    for row in range(len(diary)):
        start, end = _span(diary, row)
        yield {
            "uid": _identifier(*(diary[name][row] for name in diary.key)),
            "dtstart": start.replace(tzinfo=UTC),
            "dtend": end.replace(tzinfo=UTC),
            "summary": plain(formatter.cell(diary, "event", row)),
            "description": plain(" ".join(_remarks(diary, row, formatter))),
        }


def _club_events(table: Table, formatter: Formatter) -> Iterator[dict[str, object]]:
    for row in range(len(table)):
        event = {column.name: table[column.name][row].item() for column in table.columns}
        start, end = event["date"], (event["end_date"] or event["date"]) + timedelta(1)
        if event["start_utc"]:
            start = event["start_utc"].replace(tzinfo=UTC)
            if event["end_date"] and not event["end_utc"]:
                end = datetime.combine(end, time(), formatter.zone).astimezone(UTC)
            else:
                end = (event["end_utc"] or start).replace(tzinfo=UTC)
                end = max(end, start + EVENT_LENGTH)
        # An event keeps its identifier when its hour, place or note is corrected.
        digest = sha256(f"{formatter.facts['place']} {event['number']} {event['title']}".encode())
        yield {
            "uid": f"{event['date']:%Y%m%d}-club-{digest[:16]}@almanac-press",
            "dtstart": start,
            "dtend": end,
            "summary": event["title"],
            "location": event["place"],
            "description": event["note"],
        }


def _is_seen_eclipse(diary: Table, row: int) -> bool:
    # An older edition has only the worldwide instant.
    return "sight" in diary and diary["sight"][row] not in ("", "unseen")


def _span(diary: Table, row: int) -> tuple[datetime, datetime]:
    """Return an event's start and end in UT. An eclipse lasts for as long as the site sees it."""
    start = end = diary["time"][row].item()
    if _is_seen_eclipse(diary, row):
        start, end = diary["seen_from"][row].item(), diary["seen_until"][row].item()
    return start, max(end, start + EVENT_LENGTH)


def _remarks(diary: Table, row: int, formatter: Formatter) -> Iterator[str]:
    """Yield the sentences that a calendar needs in place of the diary's notes."""
    event = diary["event"][row]
    if _is_seen_eclipse(diary, row):
        text = N_("As seen from {site}. Greatest phase: {time} ({zone}).")
        yield formatter.translate(text, time=formatter.cell(diary, "time", row))
    if event in NAME.labels and diary["body"][row] != "moon":
        yield formatter.translate(EYE_WARNING)
    if event.startswith("occults"):
        text = N_("The time is for the Earth’s centre. Only part of the Earth sees an occultation.")
        yield formatter.translate(text)


def variables(edition: Edition, formatter: Formatter) -> dict[str, object]:
    """Return the year at a glance. It links to each month of the diary, so it needs them all."""
    views = edition["diary"].views if "diary" in edition else ()
    if not views or any(view.rows or view.by != "month" for view in views):
        return {}
    return {"glance": at_a_glance(edition, formatter)}


def at_a_glance(edition: Edition, formatter: Formatter) -> list[Month]:
    """Each month's chief events."""
    if "diary" not in edition:
        return []
    diary, months = edition["diary"], [Month(name, []) for name in formatter.language.months]
    for row, event in enumerate(diary["event"].tolist()):
        meeting = diary["body"][row] != "moon" and diary["angle_deg"][row] < CLOSE_DEG
        if meeting or not event.endswith(ROUTINE):
            moment = formatter.local(diary["time"][row], diary.column("time").format)
            months[moment.month - 1].events.append(
                (moment.day, formatter.cell(diary, "event", row))
            )
    return months


def _identifier(event: str, body: str, other: str, jd_tt: float) -> str:
    """The same in every language and zone, and for any ΔT, so that a calendar never doubles it."""
    day = J2000_DATE + timedelta(round(jd_tt - J2000_JD))
    return "-".join(filter(None, (f"{day:%Y%m%d}", body, event, other))) + "@almanac-press"
