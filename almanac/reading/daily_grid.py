"""A grid of one daily quantity, such as the equation of time, as a plain table of dates."""

import re
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import groupby

from almanac.reading import grids
from almanac.reading.cells import NO_VALUE
from almanac.reading.events.moments import YEAR_IN_TITLE
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile
from almanac.reading.workbook import is_workbook

LONGEST_NAME_WORDS = 4


def recognise_workbook(file: UserFile) -> RawTable | None:
    """Return what `recognise` does, but look at no text."""
    return recognise(file) if is_workbook(file) else None


def recognise(file: UserFile) -> RawTable | None:
    """Return a row for each date, or None unless the file has months across and days down."""
    raw = grids.read(file, partial(_name_in, file)) if "date" in file.required else None
    if not raw:
        return None
    starts, years = [], [_year(raw.preamble)]
    for row, notes in groupby(raw.notes, key=lambda note: note[0]):
        starts.append(row)
        years.append(_year(text for _, text in notes) or years[-1])
    # Without a year, a date is just a day and a month.
    rows = [
        (row, [f"{date} {years[bisect(starts, row)]}".strip(), *values])
        for row, (date, *values) in raw.rows
        if not NO_VALUE.issuperset(values)
    ]
    return replace(raw, rows=rows)


def _name_in(file: UserFile, titles: list[str]) -> str:
    """Return the quantity and the unit that a title names, or nothing."""
    for title in titles:
        # The unit is read apart, and a year is no part of a name.
        words = re.findall(r"[^\s,;:]+", re.sub(r"[(\[].*|\bin .*", "", title[:200]))
        for length in range(LONGEST_NAME_WORDS, 0, -1):
            for start in range(len(words) - length + 1):
                name = " ".join(words[start : start + length])
                required, named = file.headings.score([name], ("date", "time", "body"))
                if named and not required and len(name) > 2:
                    unit = re.search(r"[(\[]([^()\[\]]+)[)\]]|\bin ([a-z]+)\b", title[:200])
                    return f"{name} ({unit[1] or unit[2]})" if unit else name
    return ""


def _year(titles: Iterable[str]) -> str:
    years = {year for title in titles for year in YEAR_IN_TITLE.findall(title)}
    return years.pop() if len(years) == 1 else ""
