"""How a command declares the columns that it accepts."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

Kind = Literal["text", "name", "number", "angle", "latitude", "longitude", "time", "clock"]
ANGLES = ("angle", "latitude", "longitude")
# The headings that every command knows. A scale or a zone may follow each.
_SHARED_HEADINGS = {
    "date": (
        *("day", "datetime", "date time", "date and time", "timestamp", "obstime", "date obs"),
        *("start date", "calendar date", "obs date", "observation date", "local date"),
        *("data", "datum", "fecha", "jour", "dia", "jd", "jde", "julian date", "julian day"),
        *("yyyy-mm-dd", "yyyy-mm-dd hh:mm", "yyyy-mm-dd hh:mm:ss", "dd/mm/yyyy", "mm/dd/yyyy"),
    ),
    "time": (
        *("hour", "time of day", "start time", "local time", "hh:mm", "hh:mm:ss"),
        *("hora", "ora", "heure", "uhrzeit", "zeit", "ut", "utc", "ut1", "gmt", "tu", "tt", "tdb"),
    ),
}


@dataclass(frozen=True)
class ColumnRequest:
    """A column that a command can use.

    A `name` is kept as it is spelt. A `latitude` may take its sign from a column of N and S, and a
    `longitude` from one of E and W. A `time` is a row's date or time of day, and a `clock` the time
    of an event in it.

    `frames`, `centres` and `units` are those that the command accepts. With no `frames` the column
    has no frame. A `dispensable` one is set aside if its own frame or centre is not accepted.

    `default` says what is assumed without the column. That is refused if the cells of a column that
    was left out match `looks_like`, or, for a column that `is_either_or`, if they have no more
    than two values. `default_h` is the hour of a date that has no `time`.
    """

    headings: Sequence[str] = ()
    kind: Kind = "text"
    required: bool = False
    frames: Collection[str] | None = None
    centres: Collection[str] | None = None
    units: Collection[str] | None = None
    default: str = ""
    looks_like: str = ""
    is_either_or: bool = False
    default_h: float | None = None
    dispensable: bool = False


Requests = Mapping[str, ColumnRequest]
# Where only the headings matter, they may stand for the request.
Wanted = Mapping[str, ColumnRequest | Iterable[str]]


def headings_of(wanted: Wanted) -> dict[str, list[str]]:
    """Return the headings that stand for each of our names, besides the name itself."""
    own = {
        name: list(each.headings if isinstance(each, ColumnRequest) else each)
        for name, each in wanted.items()
    }
    taken = {heading for name, headings in own.items() for heading in (name, *headings)}
    return {
        name: [*headings, *(each for each in _SHARED_HEADINGS.get(name, ()) if each not in taken)]
        for name, headings in own.items()
    }


def required_of(wanted: Wanted) -> list[str]:
    """Return the names of the columns that a file must have."""
    return [name for name, each in wanted.items() if getattr(each, "required", False)]
