"""The years and dates that a table is asked for."""

from datetime import date, timedelta
from typing import NamedTuple

from almanac.contents.selection import Day
from almanac.errors import AlmanacError
from almanac.settings.values import read_year


class Span(NamedTuple):
    """The years to compute. An end with no date is that of its year's own table."""

    years: range
    first: date | None = None
    last: date | None = None

    @property
    def neighbours(self) -> set[int]:
        """The other years that may hold an event which the clocks put on the first or last day."""
        beyond = [self.first and self.first - timedelta(1), self.last and self.last + timedelta(1)]
        return {day.year for day in beyond if day and day.year not in self.years}


def read_span(years: range | None, first: Day | None, last: Day | None, usual: range) -> Span:
    """Return the span of some years and dates. The `usual` years serve if nothing names one.

    A first date with no year is in the first year, and a last one in the last. If that puts them
    in the wrong order, they cross New Year.
    """
    named = [day.year for day in (first, last) if day and day.year]
    base = years or (range(named[0], named[0] + 1) if named else usual)
    first_date = first and first.as_first(base[0])
    last_date = last and last.as_last(base[-1])
    if first and last and first_date and last_date and last_date < first_date:
        is_later_in_year = (first.month, first.day) > (last.month, last.day)
        if is_later_in_year and not last.year:
            last_date = last.as_last(read_year(first_date.year + 1))
        elif is_later_in_year and not first.year:
            first_date = first.as_first(read_year(last_date.year - 1))
        if last_date < first_date:
            raise AlmanacError(f"The dates from {first} to {last} run backwards or hold no day.")
    first_year = first_date.year if first_date else base[0]
    last_year = last_date.year if last_date else base[-1]
    if years and (first_year > years[-1] or last_year < years[0]):
        raise AlmanacError(
            f"The dates are outside {years_text(years)}. Leave out the year, or mend the dates."
        )
    return Span(range(first_year, last_year + 1), first_date, last_date)


def years_text(years: range) -> str:
    """Return `2027`, or `2025–2027`."""
    return str(years[0]) if len(years) == 1 else f"{years[0]}–{years[-1]}"
