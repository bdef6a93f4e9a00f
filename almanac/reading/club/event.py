"""One of a club's events, whatever file it came from."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Self

from almanac.errors import AlmanacError

# In characters.
LONGEST = {"title": 200, "place": 200, "note": 2000}


@dataclass(frozen=True)
class ClubEvent:
    """`start` and `end` are on the site's clocks, and are None where no time of day is given.

    `source` says where the file has the event, such as `row 3`.
    """

    first_day: date
    last_day: date
    start: datetime | None
    end: datetime | None
    title: str
    place: str
    note: str
    source: str = field(compare=False)

    def checked(self, path: Path) -> Self:
        """Return the event with each text on one line. One that is too long is refused."""
        texts = {name: _one_line(getattr(self, name)) for name in LONGEST}
        if not texts["title"]:
            raise AlmanacError(f"{path}, {self.source}: it has no title. Give it one.")
        for name, text in texts.items():
            if len(text) > LONGEST[name]:
                raise AlmanacError(
                    f"{path}, {self.source}: its {name} is over the limit of {LONGEST[name]:,} "
                    "characters. Shorten it."
                )
        return replace(self, title=texts["title"], place=texts["place"], note=texts["note"])

    def order(self) -> tuple[object, ...]:
        """Return a key that sorts by time, with a day's all-day events first."""
        start_s, end_s = (each.timestamp() if each else -1e18 for each in (self.start, self.end))
        return self.first_day, start_s, self.title, self.place, self.last_day, end_s, self.note


def last_day_of(start: datetime, end: datetime) -> date:
    """Return the last date of a timed event. One that ends at midnight stays out of the next."""
    return max(start, end - timedelta(seconds=1)).date()


def _one_line(text: str) -> str:
    return " ".join("".join(" " if sign < " " else sign for sign in text).split())
