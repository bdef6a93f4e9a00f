"""What a user may say about a file, where the file itself leaves it open."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass

from almanac.errors import AlmanacError
from almanac.reading.clocks import read_clock_name
from almanac.reading.dates import CALENDARS, ORDERS
from almanac.reading.frames import read_frame_name
from almanac.settings.values import read_choice

DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class ReadOptions:
    """As typed on the command line; None is not given.

    Each of `columns` is THEIRS=OURS or THEIRS=ignore, and each of `units` COLUMN=UNIT.
    `time_scale` may name a zone too.
    """

    encoding: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    calendar: str | None = None
    columns: Sequence[str] | None = None
    time_scale: str | None = None
    frame: str | None = None
    units: Sequence[str] | None = None
    # Whether the table is only to be printed, so that no heading or cell has a meaning.
    as_typed: bool = False

    def checked(self) -> "ReadOptions":
        """Return the options with each value in its one spelling. An unknown one is refused."""
        if self.time_scale:
            read_clock_name(self.time_scale)
        if self.frame:
            read_frame_name(self.frame)
        named = {mark: name for name, mark in DECIMALS.items()} | {"dot": "point"}
        return ReadOptions(
            self.encoding and _codec(self.encoding),
            self.sheet,
            self.date_order and read_choice("date order", ORDERS, self.date_order),
            self.decimal
            and read_choice("decimal mark", DECIMALS, named.get(self.decimal, self.decimal)),
            self.calendar and read_choice("calendar", CALENDARS, self.calendar),
            self.columns,
            self.time_scale,
            self.frame,
            self.units,
            self.as_typed,
        )


def _codec(name: str) -> str:
    try:
        "text".encode(name)  # Only an encoding of text can.
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise AlmanacError(
            f"Unknown encoding {name!r}. Give one such as utf-8, utf-16, cp1252 or cp1251."
        ) from None
