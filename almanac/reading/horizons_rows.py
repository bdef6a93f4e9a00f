"""Cuts the rows of a Horizons observer table into cells."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Self

from almanac.reading.cells import quoted

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# Horizons' dates are Julian until then, and so ten days behind in all the years of DE440.
FIRST_GREGORIAN_DAY, JULIAN_LAG = date(1582, 10, 15), timedelta(10)
# A row and its headings end within this many characters of each other while they line up.
MOST_OVERHANG = 2

_SCALE = re.compile(r"Date_+(?:\((\w+)\)|JD([A-Z]+))")
# In text, one heading stands over two values: "R.A._____(ICRF)_____DEC".
_PAIR = re.compile(r"(R\.A\.|RA|Azi(?:muth)?)_*(\(.*\))_*(DEC|Elev(?:ation)?)\.?")
# The marks for daylight or twilight, and for the Moon or a rising, transit or setting.
_FLAGS = re.compile(r"\A\s*(?:[*CNA]?[mrets]|[*CNA])(?=\s|[-+\d])")
_EXPONENT = re.compile(r"\d\.\d+E[-+]\d\d")
_EARLY_DATE = re.compile(r"(15[0-8]\d)-([A-Z][a-z]{2})-(\d\d)")
_WORD = re.compile(r"\S+")


@dataclass(frozen=True)
class Layout:
    """How a table's rows are written.

    `written` are the file's own headings, of which the first `dates` are for the time. `ends` are
    the places at which they end in a table of text, which has no `delimiter`.
    """

    written: tuple[str, ...]
    dates: int
    delimiter: str
    ends: tuple[int, ...]
    scale: str
    zone: str
    ra_unit: str
    has_julian_calendar: bool

    @classmethod
    def of(cls, line: str, header: Mapping[str, str]) -> Self:
        """Return the layout that a row of headings and the header above it describe."""
        delimiter = next((mark for mark in ",;|\t" if mark in line), "")
        ends = () if delimiter else tuple(word.end() for word in _WORD.finditer(line.strip()))
        written = _split(line, delimiter) if delimiter else line.strip().strip('"').split()
        dates = 2 if len(written) > 1 and _SCALE.match(written[1]) else 1
        if not (found := _SCALE.match(written[0])):
            raise ValueError(f"{quoted(written[0])} is no heading for dates")
        scale = found[1] or found[2]
        zone = _zone_suffix(header.get("Time zone", "")) if scale == "ZONE" else ""
        ra_unit = {"DEG": "deg", "HMS": "h"}.get(header.get("RA format", ""), "")
        is_mixed = header.get("Calendar mode") != "Gregorian"
        return cls(tuple(written), dates, delimiter, ends, scale, zone, ra_unit, is_mixed)

    @property
    def headings(self) -> list[str]:
        """One for each value that follows the date."""
        headings = []
        for heading in filter(None, self.written[self.dates :]):
            if pair := _PAIR.fullmatch(heading):
                headings += [f"{pair[1]}_{pair[2]}", f"{pair[3]}_{pair[2]}"]
            else:
                headings.append(heading)
        return headings

    @property
    def units(self) -> list[str]:
        """Those that the header states, which is only that of right ascensions."""
        return [self.ra_unit if each.startswith("R.A.") else "" for each in self.headings]

    def cells(self, line: str) -> list[str]:
        """Return a row's date and then its values. Raises ValueError with the cause."""
        if line.startswith("b"):
            raise ValueError("its date is B.C., and DE440 begins in 1550")
        cells = self._delimited(line) if self.delimiter else self._aligned(line.strip())
        # A Julian date is exact, where the calendar's time may be cut to the minute.
        values = [self._dated(cells[0]) if self.zone or self.dates == 1 else cells[1]]
        for heading, cell in zip(self.written[self.dates :], cells[self.dates :], strict=False):
            if not self.delimiter and _PAIR.fullmatch(heading):
                values += _halves(cell)
            elif heading:
                values.append(f"{Decimal(cell):f}" if _EXPONENT.fullmatch(cell) else cell)
        return values

    @cached_property
    def _width(self) -> int:
        return max(index for index, heading in enumerate(self.written, 1) if heading)

    def _delimited(self, line: str) -> list[str]:
        cells = _split(line, self.delimiter)
        if len(cells) < self._width or any(cells[self._width :]):
            raise ValueError(f"it has {len(cells)} cells under {len(self.written)} headings")
        return cells

    def _aligned(self, line: str) -> list[str]:
        """Return the text under each heading. Values and headings are both set to the right."""
        if abs(len(line) - self.ends[-1]) > MOST_OVERHANG:
            return self._counted(line)
        cells, start = [], 0
        for end in self.ends[:-1]:
            while 0 < end < len(line) and not line[end].isspace() and not line[end - 1].isspace():
                end += 1
            cells.append(line[start:end])
            start = end
        cells.append(line[start:])
        if len(cells) > self.dates:
            cells[self.dates] = _FLAGS.sub("", cells[self.dates])
        return [cell.strip() for cell in cells]

    def _counted(self, line: str) -> list[str]:
        """Return the same for a row whose spacing is lost, by the count of its words."""
        words = line.strip('"').split()
        counts = [2 if "HR:MN" in heading else 1 for heading in self.written[: self.dates]]
        first = sum(counts)
        words[first:] = _FLAGS.sub("", " ".join(words[first:])).split()
        # Only hours and degrees that have minutes after them are written without a point.
        ra_words = 6 if any(word.isdecimal() for word in words[first : first + 1]) else 2
        counts += [_word_count(each, ra_words) for each in self.written[self.dates :]]
        if sum(counts) != len(words):
            raise ValueError("its values do not line up with the headings. It may be cut short")
        rest = iter(words)
        return [" ".join(islice(rest, count)) for count in counts]

    def _dated(self, cell: str) -> str:
        """Return a time in the Gregorian calendar, with its zone's offset if it has one."""
        early = _EARLY_DATE.match(cell)
        if early and self.has_julian_calendar and early[2] in MONTHS:
            month_start = date(int(early[1]), MONTHS.index(early[2]) + 1, 1)
            day = month_start + timedelta(int(early[3]) - 1)
            if day < FIRST_GREGORIAN_DAY:
                cell = f"{day + JULIAN_LAG}{cell[early.end() :]}"
        return cell + self.zone


def _split(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise ValueError("it cannot be cut into cells") from None
    return [cell.strip() for cell in cells]


def _halves(cell: str) -> list[str]:
    """Return the two angles that stand under one heading."""
    words = cell.split()
    if len(words) not in (2, 6):
        raise ValueError(f"{quoted(cell)} is not a pair of angles")
    middle = len(words) // 2
    return [" ".join(words[:middle]), " ".join(words[middle:])]


def _word_count(heading: str, ra_words: int) -> int:
    if not _PAIR.fullmatch(heading):
        return 1
    return ra_words if heading.startswith("R") else 2


def _zone_suffix(written: str) -> str:
    """Return a zone such as UT+02:00 as the offset that ends a time."""
    if not (found := re.match(r"UTC? ?([-+])(\d\d?)(?::(\d\d))?(?![\d.:])", written)):
        raise ValueError("its times are a zone’s, and the header’s line “Time zone” is missing")
    return f"{found[1]}{found[2]:0>2}:{found[3] or '00'}"
