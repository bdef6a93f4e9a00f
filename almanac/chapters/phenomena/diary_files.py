"""The diary in its other shapes: an iCalendar file, and the year at a glance."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from almanac.chapters.common.columns import AT_SITE
from almanac.chapters.eclipses.declarations import NAME
from almanac.chapters.eclipses.sentences import EYE_WARNING
from almanac.digests import sha256
from almanac.edition.model import Edition, Table, take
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
ECLIPSES_SEEN = (*NAME.labels, "transit")
# Most events are instants, but some calendar programs demand an end, and RFC 5545 (§3.8.2.2)
# wants it later than the start.
EVENT_LENGTH = timedelta(minutes=1)


class Month(NamedTuple):
    name: str
    events: list[tuple[int, str]]


def icalendar_files(edition: Edition, formatter: Formatter) -> dict[str, bytes]:
    """Return the calendar file, with whichever of the tables of `EVENT_MAKERS` the edition has."""
    tables = {name: edition[name] for name in EVENT_MAKERS if name in edition}
    if not tables:
        return {}
    if "diary" in tables and "month-events" in tables:
        # The diary has the site's eclipses already.
        seen = tables["month-events"]
        tables["month-events"] = take(seen, ~np.isin(seen["event"], ECLIPSES_SEEN))
    events = (
        event
        for name, table in tables.items()
        for event in EVENT_MAKERS[name](table, formatter.elsewhere.get(name, formatter))
    )
    title = plain(formatter.translate("{title} {year}"))
    return {f"almanac-{edition.year}.ics": icalendar(title, events)}


def icalendar(title: str, events: Iterable[Mapping[str, object]]) -> bytes:
    """Return an iCalendar file. Each event is a mapping of properties, such as `summary`."""
    # Lazy import: most commands write no calendar.
    from icalendar import Calendar, Event, vText

    calendar = Calendar()
    calendar.add("prodid", "-//almanac-press//almanac//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", vText(title))
    for properties in events:
        event = Event()
        # The build's own time would make every file differ.
        event.add("dtstamp", datetime(2000, 1, 1, tzinfo=UTC))
        for key, value in properties.items():
            if value:
                event.add(key, value)
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def timed(start: np.datetime64, end: np.datetime64) -> dict[str, object]:
    """Return the properties of an event between two times in UT, to the nearest second."""
    first, last = (np.array([start, end]) + np.timedelta64(500, "ms")).astype("M8[s]").tolist()
    last = max(last or first, first + EVENT_LENGTH)
    return {"dtstart": first.replace(tzinfo=UTC), "dtend": last.replace(tzinfo=UTC)}


def site_digest(formatter: Formatter, *names: object) -> str:
    """Return a part of an identifier that differs from one site to another."""
    site = (f"{float(formatter.facts[name]):.4f}" for name in ("latitude", "longitude"))
    return sha256(" ".join((*site, *map(str, names))).encode())[:16]


def _diary_events(diary: Table, formatter: Formatter) -> Iterator[dict[str, object]]:
    for row in range(len(diary)):
        # An eclipse is told as the site sees it, and lasts for as long as it is seen.
        site = site_digest(formatter) if diary["event"][row] in NAME.labels else ""
        span = ("seen_from", "seen_until") if _is_seen_eclipse(diary, row) else ("time", "time")
        yield {
            "uid": _identifier(diary, row, site),
            **timed(*(diary[name][row] for name in span)),
            "summary": plain(formatter.cell(diary, "event", row)),
            "description": plain(" ".join(_remarks(diary, row, formatter))),
        }


def _month_events(table: Table, formatter: Formatter) -> Iterator[dict[str, object]]:
    # An older edition has only the best instant.
    span = ("start_time", "end_time") if "start_time" in table else ("time", "time")
    for row in range(len(table)):
        sentences = [formatter.cell(table, name, row) for name in ("event", "look", "remark")]
        yield {
            "uid": _identifier(table, row, f"seen-{site_digest(formatter)}"),
            **timed(*(table[name][row] for name in span)),
            "summary": plain(sentences[0]).removesuffix("."),
            "description": plain(
                f"{' '.join(filter(None, sentences))}\n{formatter.translate(AT_SITE)}"
            ),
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
        digest = site_digest(formatter, event["number"], event["title"])
        yield {
            "uid": f"{event['date']:%Y%m%d}-club-{digest}@almanac-press",
            "dtstart": start,
            "dtend": end,
            "summary": event["title"],
            "location": event["place"],
            "description": event["note"],
        }


# The tables that have words of their own for a calendar.
EVENT_MAKERS = {"diary": _diary_events, "club-events": _club_events, "month-events": _month_events}


def _is_seen_eclipse(diary: Table, row: int) -> bool:
    # An older edition has only the worldwide instant.
    return "sight" in diary and diary["sight"][row] not in ("", "unseen")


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


def _identifier(table: Table, row: int, site: str) -> str:
    """The same in every language and zone, and for any ΔT, so that a calendar never doubles it."""
    day = J2000_DATE + timedelta(round(table["jd_tt"][row] - J2000_JD))
    names = ("-".join(table[name][row].split()) for name in ("body", "event", "other"))
    return "-".join(filter(None, (f"{day:%Y%m%d}", *names, site))) + "@almanac-press"
