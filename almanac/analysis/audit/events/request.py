"""The columns that a table of events may have: one for each kind, or one that names them."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from almanac.analysis.audit.events.kinds import Kind
from almanac.analysis.audit.events.titles import Context
from almanac.analysis.audit.events.vocabulary import read_kind
from almanac.reading import limits
from almanac.reading.cells import tidy
from almanac.reading.frames import APPARENT
from almanac.reading.headings import Headings, choose_columns
from almanac.reading.table import ColumnRequest, RawTable

_EVENT_HEADINGS = (
    "events", "evento", "kind", "type", "phase", "moon phase", "lunar phase", "fase", "phenomenon",
    "phenomena", "fenomeno", "subject", "summary", "season", "turns", "equinox or solstice",
)  # fmt: skip
REQUESTS = {
    "date": ColumnRequest(("when", "instant", "event date", "data e hora", "data e ora"), "time"),
    "time": ColumnRequest(("event time", "orario"), "clock", default="only the dates are audited"),
    "jd": ColumnRequest(("jde", "julian date", "julian day")),
    "year": ColumnRequest(("ano", "anno")),
    "month": ColumnRequest(("mes", "mese")),
    "day": ColumnRequest(("dia", "giorno")),
    "minute": ColumnRequest(("min",)),
    "event": ColumnRequest(_EVENT_HEADINGS),
    "description": ColumnRequest(),
    "body": ColumnRequest(("planet", "planeta", "pianeta", "object", "astro", "corpo")),
    "coordinate": ColumnRequest(),
    "longitude": ColumnRequest(
        ("solar longitude", "sun's longitude", "apparent longitude", "longitudine"),
        frames=(APPARENT,),
    ),
    "sign": ColumnRequest(("enters the sign",)),
}
# A column that is headed with an event's name holds its times.
_TIMES = ColumnRequest(kind="clock")
_DECLARED = Headings(REQUESTS, ())


class Wanted(NamedTuple):
    """The sort of table that the user asked to audit, and whose events it has."""

    table: str
    body: str = ""

    def kind(self, words: str, context: Context) -> Kind | None:
        """Return the event that some words name, if it is of the sort that the table holds."""
        is_local = self.table == "rise-set"
        body = self.body or context.body or ("sun" if is_local else "")
        kind = read_kind(words[: limits.LONGEST_VALUE * 2], body, context.twilight)
        return kind if kind and kind.is_local == is_local else None

    def is_event(self, words: str) -> bool:
        """Return whether some words name an event of that sort, whichever body a title names."""
        return any(self.kind(words, Context(body=body)) for body in ("", "moon", "mars", "venus"))


class EventHeadings(Headings):
    """Knows the declared headings, and any that names an event. `mapped` holds THEIRS=OURS."""

    def __init__(self, wanted: Wanted, mapped: Sequence[str]) -> None:
        self.wanted, self.options = wanted, mapped
        self.given = [text.rpartition("=")[2].strip() for text in mapped]
        super().__init__(REQUESTS | self._of_events(self.given), mapped)

    def score(self, cells: Sequence[str], required: Collection[str]) -> tuple[int, int]:
        found, named = super().score(cells, required)
        return found, named + len(self._of_events(cells[: limits.MOST_COLUMNS]))

    def choose(
        self, raw: RawTable, context: Context
    ) -> tuple[dict[str, ColumnRequest], dict[str, list[int]]]:
        """Return the requests that apply to a table, and the positions of its columns."""
        events = self._of_events([*raw.headings, *self.given], context)
        requests = REQUESTS | events
        at = choose_columns(raw, requests, self.options)
        if "day" in at and len(at.get("date", ())) != 1:
            at["date"] = at["day"]
        else:
            at.pop("month", None)
        at.pop("day", None)
        if "description" in at:
            at.setdefault("event", at.pop("description"))
        if at.keys() & events.keys():
            requests = {name: REQUESTS[name] for name in ("date", "year", "month", "body")} | events
        elif "date" not in at:
            name = "time" if "time" in at else "jd"
            at |= {"date": at.pop(name)} if name in at else {}
        if "time" in at:
            at["time"] += at.pop("minute", [])
        table = self.wanted.table
        if table == "stations" or ("event" in at and table != "solar-longitudes"):
            at = {name: parts for name, parts in at.items() if name not in ("longitude", "sign")}
        return requests, {name: parts for name, parts in at.items() if name in requests}

    def _of_events(
        self, headings: Sequence[str], context: Context | None = None
    ) -> dict[str, ColumnRequest]:
        """Return a request for each heading that names an event."""
        # While the headings are being looked for, "Begin" may be that of any twilight.
        context = context or Context(twilight="civil")
        names = (tidy(each[: limits.LONGEST_VALUE]) for each in headings)
        events = (each for each in names if self.wanted.kind(each, context))
        return {each: _TIMES for each in events if not _DECLARED.score([each], ())[1]}
