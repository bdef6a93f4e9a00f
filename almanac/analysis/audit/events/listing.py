"""What a file lists, once it has been read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from almanac.analysis.audit.events.kinds import Kind
from almanac.reading.clocks import NO_CLOCK, StatedClock
from almanac.reading.table import UserTable


class Entry(NamedTuple):
    """An event as a layout finds it, with its date and time still as text.

    `year` is for a date that lacks one. `clock` is what its row or its headings state.
    `beside_jd_tt` is a second statement of the instant, as our own files have. `heading` is that of
    the time's column.
    """

    row: int
    kind: Kind
    date: str
    time: str
    year: int | None = None
    clock: StatedClock = NO_CLOCK
    beside_jd_tt: str = ""
    heading: str = ""


class Listed(NamedTuple):
    """An event at the Julian date `written_jd` on the clocks of `zone`, printed to `step_s`.

    An empty `zone` is that of the whole audit. A date without a time stands for its noon.
    """

    row: int
    kind: Kind
    written_jd: float
    step_s: float
    zone: str = ""
    beside: "Listed | None" = None


class Blank(NamedTuple):
    """A day's cell with no time in it. A sign there may say that the body `stays` up or down."""

    row: int
    kind: Kind
    noon_jd: float
    stays: str = ""


@dataclass
class Contents:
    """The events in a table. One that is `by_day` has a row for a date.

    `left_out` has the rows and words of events that cannot be audited.
    """

    table: UserTable
    by_day: bool
    entries: list[Entry] = field(default_factory=list)
    left_out: list[tuple[int, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Listing:
    """A file's events and empty cells, in its own order. It `has_halves` if it says a.m. or p.m."""

    events: list[Listed]
    blanks: list[Blank]
    by_day: bool
    has_halves: bool = False
