"""What the lines about a table say: its year, month, body and twilight."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from almanac.analysis.audit.events.vocabulary import bodies_named, twilights_named
from almanac.reading.events.moments import YEAR, YEAR_IN_TITLE
from almanac.reading.grids import month_named
from almanac.reading.raw import RawTable

LONGEST_TITLE = 400


@dataclass(frozen=True)
class Context:
    """What the titles so far say of the rows below them."""

    year: int | None = None
    month: int = 0
    body: str = ""
    twilight: str = ""

    def after(self, titles: Sequence[str]) -> "Context":
        """Return the context below some more titles."""
        lines = [line[:LONGEST_TITLE] for line in titles]
        # USNO's subject is on this line. The town's name above it may be Mars or Sun Valley.
        lines = [line for line in lines if re.search(rf" for {YEAR}\b", line)][-1:] or lines
        text = " ".join(lines)
        years, bodies = set(YEAR_IN_TITLE.findall(text)), bodies_named(text)
        twilights = twilights_named(text) if re.search(r"(?i)twilight|crep[uú]sc", text) else []
        beside_year = re.findall(rf"([^\W\d]+)\.?(?: de|,)? {YEAR}\b", text)
        months = set(map(month_named, beside_year + lines)) - {0}
        context = self
        if len(years) == 1:
            context = replace(context, year=int(years.pop()))
        if len(months) == 1:
            context = replace(context, month=months.pop())
        if len(bodies) == 1:
            context = replace(context, body=bodies[0])
        if len(twilights) == 1:
            context = replace(context, twilight=twilights[0])
        return context


def contexts_of(raw: RawTable) -> tuple[list[int], list[Context]]:
    """Return the rows at which titles begin among the values, and the context above and below."""
    numbers = sorted(number for number, _ in raw.rows)
    above = [text for row, text in raw.notes if row < numbers[0]]
    starts, contexts = [], [Context().after([*raw.preamble, *above])]
    for place, notes in groupby(raw.notes, key=lambda note: bisect(numbers, note[0])):
        if place:
            starts.append(numbers[place - 1] + 1)
            contexts.append(contexts[-1].after([text for _, text in notes]))
    return starts, contexts
