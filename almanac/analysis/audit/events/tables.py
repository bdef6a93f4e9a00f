"""Events in a table with headings: a column for each kind, or one column that names them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from almanac.analysis.audit.events.kinds import Kind
from almanac.analysis.audit.events.listing import Contents, Entry
from almanac.analysis.audit.events.titles import Context
from almanac.analysis.audit.events.vocabulary import plain_words, read_kind
from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import NO_VALUE, is_comment, is_rule, quoted, tidy
from almanac.reading.clocks import (
    ABBREVIATIONS,
    NO_CLOCK,
    StatedClock,
    clock_in,
    one_clock,
    without_clock,
)
from almanac.reading.describe import GIVE_SCALE
from almanac.reading.events.moments import YEAR, find_moment
from almanac.reading.grids import dated
from almanac.reading.leftout import TIME_OF_DAY, LeftOut, check_default
from almanac.reading.raw import RawTable
from almanac.reading.request import headings_of

# What a column may be for, by the words of its heading. Every command knows more for the first two.
ROLES = {
    "date": r"dat[ae]( e h?ora)?|when|instant|event date",
    "time": r"((clock|event) )?time|orario|",
    "jd": r"jde?|julian (date|day)",
    "year": r"year|an+o",
    "month": r"month|mese?",
    "day": r"day|dia|giorno",
    "minute": r"min(ute)?",
    "event": r"events?|eventos?|kind|type|(moon |lunar )?phase|fase|phenomen(on|a)|fenomeno"
    r"|description|subject|summary|season|turns|equinox or solstice",
    "body": r"body|planeta?|pianeta|object|astro|corpo",
    "coordinate": r"coordinate",
    "longitude": r"((solar|sun s|apparent) )?longitud(e|ine)( deg)?( j2000)?( deg)?",
    "sign": r"(enters the )?sign",
    "zone": r"(time ?)?zone|tz|clock",
}
_SHARED_ROLES = {
    plain_words(heading): role
    for role, headings in headings_of({"date": (), "time": ()}).items()
    for heading in headings
}
_ZONE_LETTERS = f"(?-i:{'|'.join(ABBREVIATIONS)}|UT[C1]?|GMT|TT)"
OF_DATES = ("date", "day", "month", "year")


@dataclass(frozen=True)
class Wanted:
    """What the user asked to audit. Each of `columns` is THEIRS=OURS."""

    path: Path
    table: str
    body: str = ""
    columns: Sequence[str] = ()
    time_scale: str = ""

    def kind(self, words: str, context: Context) -> Kind | None:
        """Return the event that some words name, if it is of the sort that the table holds."""
        is_local = self.table == "rise-set"
        usual_body = "sun" if is_local else ""
        body = self.body or context.body or usual_body
        kind = read_kind(words[: limits.LONGEST_VALUE * 2], body, context.twilight)
        return kind if kind and kind.is_local == is_local else None

    def is_event(self, words: str) -> bool:
        """Return whether some words name an event of that sort, whichever body a title names."""
        return any(self.kind(words, Context(body=body)) for body in ("", "moon", "mars", "venus"))

    def renamed(self, headings: Sequence[str]) -> list[str]:
        """Return the headings, with ours for those that --column names."""
        renamed = list(headings)
        for theirs, _, ours in (text.rpartition("=") for text in self.columns):
            for position, heading in enumerate(headings):
                if plain_words(theirs) in (plain_words(heading), str(position + 1)):
                    renamed[position] = ours
        return renamed

    def is_header(self, cells: Sequence[str], *, by_kind_only: bool = False) -> bool:
        """Return whether a row has the headings of a table of events."""
        if len(cells) > limits.MOST_COLUMNS or any(map(_has_moment, cells)):
            return False
        headings = self.renamed([tidy(cell[: limits.LONGEST_VALUE]) for cell in cells])
        roles = set(map(role_of, headings))
        kinds = [each for each in headings if not role_of(each) and self.kind(each, _ANY)]
        is_dated = bool(roles & {"date", "day", "jd", "time"})
        if len(kinds) + is_dated >= 2:
            return True
        naming = {"event", "longitude", "sign"} | ({"body"} if self.table == "stations" else set())
        return is_dated and bool(roles & naming) and not by_kind_only


# Stands in for the titles while the headings are being looked for.
_ANY = Context(body="", twilight="civil")


def role_of(heading: str) -> str:
    """Return what a column is for, or nothing if its heading is none of the ROLES."""
    bare = re.sub(r"[(\[].*?[)\]]", " ", heading if heading == "JDE" else without_clock(heading))
    if not any(map(str.isalpha, heading)) or (not plain_words(bare) and heading[0] in "(["):
        return ""
    words = plain_words(bare)
    own = (role for role, forms in ROLES.items() if re.fullmatch(forms, words))
    return next(own, _SHARED_ROLES.get(words, ""))


@lru_cache(256)
def _clock_of_row(cell: str) -> StatedClock:
    return clock_in(f"UTC{cell}" if re.fullmatch(r"[-+−][\d:.]+", cell) else cell)


def _has_moment(cell: str) -> bool:
    has_figures = any(map(str.isdecimal, cell[: limits.LONGEST_VALUE]))
    return has_figures and any(find_moment(cell[: limits.LONGEST_VALUE])[:2])


@dataclass
class TableReader:
    """Adds the events of one table after another to `contents`."""

    wanted: Wanted
    contents: Contents
    context: Context = field(default_factory=Context)
    _pending: list[str] = field(default_factory=list)

    def note(self, titles: Iterable[str]) -> None:
        """Take in lines that are not part of a table."""
        for line in titles:
            self.contents.titles.append(line)
            self._pending.append(line)

    def settle(self) -> Context:
        """Return the context, after the titles that have been noted since the last row."""
        if self._pending:
            self.context, self._pending = self.context.after(self._pending), []
        return self.context

    def add(self, entry: Entry) -> None:
        if len(self.contents.entries) >= limits.MOST_ROWS:
            raise limits.exceeded(self.wanted.path, f"{limits.MOST_ROWS:,} events")
        contents = self.contents
        first = contents.among_rows.start if contents.entries else len(contents.titles)
        contents.among_rows = range(first, len(contents.titles))
        contents.entries.append(entry)

    def read(self, raw: RawTable) -> None:
        """Read one table, under its titles."""
        self.note(raw.preamble)
        self.settle()
        columns = _Columns(self, raw)
        for number, raw_cells in raw.rows:
            cells = [tidy(cell[: limits.LONGEST_VALUE * 4]) for cell in raw_cells]
            filled = [cell for cell in cells if cell]
            if is_rule(cells) or filled == list(filter(None, columns.headings)):
                continue
            is_lone = len(filled) == 1 and not (_has_moment(filled[0]) and len(cells) > 1)
            is_day = len(cells) > 1 and filled[0].isdecimal() and len(filled[0]) < 3
            has_figures = any(map(str.isdecimal, "".join(cells)))
            if is_comment(cells) or (is_lone and not is_day) or not has_figures:
                if not columns.left_undated(number, cells):
                    self.note([" ".join(filled)])
            else:
                self.settle()
                columns.read(number, cells + [""] * (len(columns.headings) - len(cells)))


class _Columns:
    """What each column of one table holds. A year, month or date holds until the next."""

    def __init__(self, reader: TableReader, raw: RawTable) -> None:
        self.reader, self.wanted, self.raw = reader, reader.wanted, raw
        self.headings = [tidy(cell[: limits.LONGEST_VALUE]) for cell in raw.headings]
        self.names = self.wanted.renamed(self.headings)
        self.roles: dict[str, int] = {}
        self.kinds: dict[int, Kind] = {}
        for position, name in enumerate(self.names):
            if role := role_of(name):
                self.roles.setdefault(role, position)
            elif kind := self.wanted.kind(name, reader.context):
                self.kinds[position] = kind
        self._drop_unused_roles()
        self.clocks = {
            at: self._clock(raw.heading_row, at) for at in (*self.kinds, *self.roles.values())
        }
        if "longitude" in self.roles:
            reader.contents.longitude_headings.append(self.headings[self.roles["longitude"]])
        self.free = [
            at for at, name in enumerate(self.names) if at not in self.clocks and name != "ignore"
        ]
        self.carried: dict[str, str] = {}
        ignored = (each for at, each in enumerate(self.headings) if each and at not in self.clocks)
        reader.contents.ignored += [each for each in ignored if each not in reader.contents.ignored]
        reader.contents.by_day = bool(self.kinds and self.roles.keys() & {"date", "day"})

    def _drop_unused_roles(self) -> None:
        unused = {"day", "month"} if "date" in self.roles else set()
        if self.kinds:
            unused |= {"event", "time", "jd", "minute", "coordinate", "longitude", "sign"}
        elif (
            "event" in self.roles and self.wanted.table != "solar-longitudes"
        ) or self.wanted.table == "stations":
            unused |= {"longitude", "sign"}
        self.roles = {role: at for role, at in self.roles.items() if role not in unused}

    def _clock(self, number: int, position: int) -> StatedClock:
        heading = self.headings[position]
        try:
            if self.wanted.time_scale and position != self.roles.get("jd"):
                return NO_CLOCK
            return clock_in(heading)
        except ValueError as error:
            place = f"{self.wanted.path}, row {number}, column {quoted(heading)}"
            raise AlmanacError(f"{place}: {error}. {GIVE_SCALE}.") from None

    def left_undated(self, number: int, cells: Sequence[str]) -> bool:
        """Note a row that names an event and gives it no date, and return whether this is one."""
        position = self.roles.get("event", len(cells))
        words = cells[position] if position < len(cells) and sum(map(bool, cells)) > 1 else ""
        if is_event := bool(words and self.wanted.kind(words, self.reader.context)):
            self.reader.contents.left_out.append((number, words))
        return is_event

    def read(self, number: int, cells: Sequence[str]) -> None:
        own = {
            role: "" if cells[at].lower() in NO_VALUE else cells[at]
            for role, at in self.roles.items()
        }
        self.carried |= {role: own[role] for role in OF_DATES if own.get(role)}
        if len(self.reader.contents.entries) < limits.TOP_ROWS:
            self._check_left_out(cells, own)
        try:
            named = "" if self.wanted.time_scale else own.get("zone", "")
            clock = _clock_of_row(named)
            if named and not clock.scale:
                raise ValueError(f"{quoted(own['zone'])} is not a known zone")
            if self.kinds:
                self._read_kinds(number, cells, own.get("body", ""), clock)
            else:
                self._read_named(number, own, clock)
        except ValueError as error:
            raise AlmanacError(f"{self.wanted.path}, row {number}: {error}.") from None

    def _check_left_out(self, cells: Sequence[str], own: dict[str, str]) -> None:
        """Refuse a row if a column that is left out holds the zone or the time that it lacks."""
        free = [LeftOut(at, self.headings[at], [cells[at]]) for at in self.free]
        if not self.wanted.time_scale and "zone" not in own:
            check_default(self.raw, "zone", "another is assumed", _ZONE_LETTERS, free)
        is_timed = (
            self.kinds or own.keys() & {"time", "jd"} or find_moment(own.get("date", "")).time
        )
        if not is_timed:
            check_default(self.raw, "time", "only the dates are audited", TIME_OF_DAY, free)

    def _read_kinds(self, number: int, cells: Sequence[str], body: str, clock: StatedClock) -> None:
        for position, heading_kind in self.kinds.items():
            words, cell = f"{body} {self.names[position]}", cells[position]
            kind = self.wanted.kind(words, self.reader.context) if body else heading_kind
            if not kind:
                self.reader.contents.left_out.append((number, words))
                continue
            date, time, _ = find_moment(cell) if len(cell) > 4 else ("", "", "")
            if not date:
                date, time = self._date(), cell + self._half_day(position, cell)
            if date or time.lower() not in NO_VALUE:
                stated = clock if clock.scale else self._clock_of(position, *OF_DATES)
                heading = self.headings[position]
                self.reader.add(Entry(number, kind, date, time, self._year(), stated, "", heading))

    def _read_named(self, number: int, own: dict[str, str], clock: StatedClock) -> None:
        usual_event = "stationary" if self.wanted.table == "stations" else ""
        event = own.get("event") or own.get("sign") or usual_event
        words = " ".join(filter(None, (own.get("body"), event, own.get("coordinate"))))
        if own.get("longitude"):
            words = f"longitude {own['longitude']}"
        if not (kind := self.wanted.kind(words, self.reader.context)):
            self.reader.contents.left_out.append((number, words))
            return
        time = " ".join(filter(None, (own.get("time"), own.get("minute"))))
        clock = clock if clock.scale else self._clock_of("time", "minute", *OF_DATES)
        date, beside = self._date(), own.get("jd", "")
        if (in_time := find_moment(time)).date:
            date, time = in_time.date, in_time.time
        elif (in_date := find_moment(date)).date and in_date.time:
            if time:
                raise ValueError("the date has a time of day too. Keep only one")
            date, time = in_date.date, in_date.time
        if not date and not time:
            date, clock = beside, self._clock_of("jd")
            clock = clock if clock.scale or self.wanted.time_scale else StatedClock("UT")
        if self._clock_of("jd").scale != "TT" or date == beside:
            beside = ""
        heading = self.headings[self.roles["time"]] if "time" in self.roles else ""
        self.reader.add(Entry(number, kind, date, time, self._year(), clock, beside, heading))

    def _half_day(self, position: int, cell: str) -> str:
        """Return the a.m. or p.m. that only the heading gives to a cell."""
        found = re.search(r"(?i)\b[ap]\.?m\b", self.headings[position])
        return f" {found[0]}" if found and cell[-1:].isdecimal() else ""

    def _clock_of(self, *columns: int | str) -> StatedClock:
        """Return the clock that the headings of some columns, by position or role, agree on."""
        positions = (self.roles.get(each) if isinstance(each, str) else each for each in columns)
        return one_clock(self.clocks[at] for at in positions if at is not None)

    def _year(self) -> int | None:
        year = self.carried.get("year", "")
        if year and not re.fullmatch(YEAR, year):
            raise ValueError(f"{quoted(year)} is not a year of four figures that can be audited")
        return int(year) if year else self.reader.context.year

    def _date(self) -> str:
        """Return the row's date, which may lack its year."""
        date = self.carried.get("date") or self.carried.get("day", "")
        month = self.carried.get("month") or str(self.reader.context.month or "")
        if not (date.isdecimal() and len(date) < 3 and month):
            return date
        return dated(int(month), int(date)) if month.isdecimal() else f"{date} {month}"
