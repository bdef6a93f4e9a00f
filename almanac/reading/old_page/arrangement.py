"""Which of a page's columns hold the date, and which hold the parts of one value."""

import re
from collections.abc import Callable, Sequence

from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.days import read_day
from almanac.reading.old_page.headings import calendar_part
from almanac.reading.old_page.signs import is_sign
from almanac.reading.old_page.title import instant_named, read_title, year_named

# The first rows of values, each with a tidy cell for every heading.
Sample = Sequence[Sequence[str]]

MOST_PARTS = 4
_UNIT = r"(?:[°º′″'\"’”]+|\b(?:[dhmsgo]|deg\w*|min\w*|sec\w*|hours?|signs?|sig)\b\.?)"
_UNITS = re.compile(rf"(?i)[(\[]?\s*(?:{_UNIT}[\s,]*){{1,4}}[)\]]?")
_LAST_UNIT = re.compile(rf"(?i)[\s_,(\[]*(?:{_UNIT}|(?<=_)[dhms])[)\]]?$")
_WHOLE = re.compile(r"\D{0,12}\d{1,3}\D{0,2}|[♈-♓]\ufe0f?")
_SIXTIETHS = re.compile(r"\d\d?(?:[.,·]\d*)?[′″'\"ms°]?(?: ?[^\W\d_]+\.?)?")


def is_units(text: str) -> bool:
    """Return whether a text is only the marks of units, such as `H. M. S.` or `° ′ ″`."""
    return len(text) < 40 and _UNITS.fullmatch(text) is not None


def calendar_columns(headings: Sequence[str], sample: Sample, given: int | None) -> dict[str, int]:
    """Return the positions of the day, and of any month, year, weekday and hour.

    `given` is that of the column that is known by its heading to hold the date.
    """
    found: dict[str, int] = {}
    positions = sorted(range(len(headings)), key=lambda position: position != given)
    for position in positions:
        cells = _filled(sample, position)
        named = calendar_part(headings[position])
        if position == given or (not named and position < 3 and _may_head_days(headings[position])):
            named = named or "day"
        if part := named and _part_held(named, cells):
            found.setdefault(part, position)
    return found if "day" in found else {}


def parts_of_values(headings: Sequence[str], sample: Sample, taken: set[int]) -> list[list[int]]:
    """Return each run of columns that make one value: its degrees, minutes, seconds and sign.

    The run's first position is the one whose heading names the value.
    """
    runs = []
    taken = set(taken)
    for first, heading in enumerate(headings):
        if (
            first in taken
            or not heading
            or is_units(heading)
            or _holds_signs(heading, _filled(sample, first))
        ):
            continue
        run = _figures_from(first, headings, sample, taken)
        free = [
            at for at in (first - 1, run[-1] + 1) if 0 <= at < len(headings) and at not in taken
        ]
        run += [at for at in free if _holds_signs(headings[at], _filled(sample, at))][:1]
        if len(run) > 1:
            runs.append(run)
            taken.update(run)
    return runs


def without_unit(heading: str) -> str:
    """Return a heading such as `Dec (°)` without its last unit."""
    return _LAST_UNIT.sub("", heading)


def _figures_from(
    first: int, headings: Sequence[str], sample: Sample, taken: set[int]
) -> list[int]:
    """Return the first position, and those after it that hold its sixtieths."""
    run = [first]
    for position in range(first + 1, min(first + MOST_PARTS, len(headings))):
        heading = headings[position]
        is_unnamed = not heading or is_units(heading)
        continues = is_unnamed or without_unit(heading) == without_unit(headings[first])
        if position in taken or not continues:
            break
        if not _mostly(_WHOLE.fullmatch, _filled(sample, run[-1])):
            break
        if not _mostly(_SIXTIETHS.fullmatch, _filled(sample, position)):
            break
        run.append(position)
    # Two whole numbers could be one, cut at its decimal comma.
    if len(run) == 2 and not headings[run[1]] and "".join(_filled(sample, run[1])).isdecimal():
        return [first]
    return run


def _holds_signs(heading: str, cells: Sequence[str]) -> bool:
    is_unnamed = re.fullmatch(r"|sign|n s|n or s|name|sinal|segno|signe", v.plain(heading))
    return bool(is_unnamed) and _mostly(is_sign, cells)


def _may_head_days(heading: str) -> bool:
    """Return whether a heading is empty, or just a month or year, as that of the days may be."""
    words = v.plain(heading).split()
    title = read_title(heading)
    return not words or (len(words) <= 3 and bool(title.month or title.years))


def _part_held(named: str, cells: Sequence[str]) -> str:
    """Return the part of the date that the cells hold. "Day" may head weekdays, or months."""
    if named == "hour":
        return "hour" if _mostly(_is_hour, cells) else ""
    if named == "year":
        return "year" if _mostly(year_named, cells) else ""
    if named == "month" and _mostly(str.isdecimal, cells):
        return "month"
    days = [day for cell in cells if (day := read_day(cell))]
    if 2 * len(days) <= len(cells):
        return ""
    if any(day.day is not None for day in days):
        return "day" if named != "weekday" else ""
    return "month" if all(day.month for day in days) and named != "weekday" else "weekday"


def _is_hour(cell: str) -> bool:
    whole = re.fullmatch(r"(\d\d?) ?[hʰ]?|\d\d?:\d\d(?::[\d.]+)?", cell)
    return bool(whole or instant_named(v.plain(cell)))


def _filled(sample: Sample, position: int) -> list[str]:
    return [row[position] for row in sample if row[position] and not v.is_ditto(row[position])]


def _mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    """Return whether most cells pass, since a few may be misprinted."""
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)
