"""Cuts the rows of a Horizons observer table into cells."""

import csv
import re
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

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


class Layout:
    """How a table's rows are written, from its line of headings and the header above that.

    `written` are the file's own headings, of which the first `dates` are for the time. `ends` are
    the places at which they end in a table of text, which has no `delimiter`. `headings` has one
    for each value that follows the date.
    """

    def __init__(self, line: str, header: Mapping[str, str]) -> None:
        self.delimiter = next((mark for mark in ",;|\t" if mark in line), "")
        self.ends = [word.end() for word in re.finditer(r"\S+", line.strip())]
        self.written = written = self._split(line) if self.delimiter else line.split()
        if not (found := _SCALE.match(written[0])):
            raise ValueError(f"{quoted(written[0])} is no heading for dates")
        self.width = max(index for index, heading in enumerate(written, 1) if heading)
        self.dates = 2 if len(written) > 1 and _SCALE.match(written[1]) else 1
        self.scale = found[1] or found[2]
        self.zone = _zone_suffix(header.get("Time zone", "")) if self.scale == "ZONE" else ""
        self.has_julian_calendar = header.get("Calendar mode") != "Gregorian"
        self.headings: list[str] = []
        for heading in filter(None, written[self.dates :]):
            pair = _PAIR.fullmatch(heading)
            self.headings += [f"{pair[1]}_{pair[2]}", f"{pair[3]}_{pair[2]}"] if pair else [heading]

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

    def _split(self, line: str) -> list[str]:
        cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        return list(map(str.strip, cells))

    def _delimited(self, line: str) -> list[str]:
        cells = self._split(line)
        if len(cells) < self.width or any(cells[self.width :]):
            raise ValueError(f"it has {len(cells)} cells under {len(self.written)} headings")
        return cells

    def _aligned(self, line: str) -> list[str]:
        """Return the text under each heading. Values and headings are both set to the right."""
        if abs(len(line) - self.ends[-1]) > MOST_OVERHANG:
            raise ValueError(
                "its values do not line up with the headings. It may be cut short, or have lost "
                "its spaces. Save it again from Horizons"
            )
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

    def _dated(self, cell: str) -> str:
        """Return a time in the Gregorian calendar, with its zone's offset if it has one."""
        early = _EARLY_DATE.match(cell)
        if early and self.has_julian_calendar and early[2] in MONTHS:
            month_start = date(int(early[1]), MONTHS.index(early[2]) + 1, 1)
            day = month_start + timedelta(int(early[3]) - 1)
            if day < FIRST_GREGORIAN_DAY:
                cell = f"{day + JULIAN_LAG}{cell[early.end() :]}"
        return cell + self.zone


def _halves(cell: str) -> list[str]:
    """Return the two angles that stand under one heading."""
    words = cell.split()
    if len(words) not in (2, 6):
        raise ValueError(f"{quoted(cell)} is not a pair of angles")
    middle = len(words) // 2
    return [" ".join(words[:middle]), " ".join(words[middle:])]


def _zone_suffix(written: str) -> str:
    """Return a zone such as UT+02:00 as the offset that ends a time."""
    if not (found := re.match(r"UTC? ?([-+])(\d\d?)(?::(\d\d))?(?![\d.:])", written)):
        raise ValueError("its times are a zone’s, and the header’s line “Time zone” is missing")
    return f"{found[1]}{found[2]:0>2}:{found[3] or '00'}"
