"""What a file lists, once it has been read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from almanac.analysis.audit.events.kinds import Kind
from almanac.reading.clocks import NO_CLOCK, StatedClock
from almanac.reading.raw import StatedSite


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
    """What a layout finds in a file.

    `titles` are the lines about the table. `left_out` has the rows and words of events that cannot
    be audited, and `ignored` the headings of other columns. A table `by_day` has a row for a date.
    """

    layout: str
    entries: list[Entry] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    left_out: list[tuple[int, str]] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    by_day: bool = False
    longitude_headings: list[str] = field(default_factory=list)
    # The titles that stand between the first entry and the last.
    among_rows: range = range(0)
    # That of a workbook's serial dates: 1900 or 1904.
    date_system: int | None = None
    # What the titles state, and whether they or a heading say just "local time".
    site: StatedSite | None = None
    is_local_time: bool = False


@dataclass(frozen=True)
class Listing:
    """A file's events and empty cells, in its own order. It `has_halves` if it says a.m. or p.m."""

    events: list[Listed]
    blanks: list[Blank]
    by_day: bool
    has_halves: bool = False
