"""Comments below the headings that name a unit, a time scale, a frame, an epoch or a centre."""

import re
from collections.abc import Iterator
from dataclasses import replace

from almanac.reading import limits
from almanac.reading.cells import is_comment, is_rule, tidy
from almanac.reading.raw import RawTable
from almanac.reading.stars.frames import in_prose
from almanac.reading.stated import stated_centre, stated_frame, stated_time_scale
from almanac.reading.userfile import UserFile

_UNIT = re.compile(r"(?i)\b(arc ?(sec|min)\w*|milli-?arc\w*|mas|radians?|in (deg\w*|hours|km))\b")
# A comment that has a figure in a later cell is a row that has been struck out.
_LATER_FIGURE = re.compile(r"[,;|\t] ?[-+−]?\d|  [-+−]?\d")


def with_comments(file: UserFile, raw: RawTable) -> RawTable:
    """Move metadata comments above the first row into the titles.

    One that stands lower may speak of only some rows, so it draws a warning instead.
    """
    if b"#" not in file.utf8:
        return raw
    rows = (number for number, cells in raw.rows if not (is_comment(cells) or is_rule(cells)))
    first_row = next(rows, 0)
    titles = list(raw.preamble)
    for number, text in _statements(file, raw):
        if number < first_row:
            titles.append(text)
    return replace(raw, preamble=titles)


def _statements(file: UserFile, raw: RawTable) -> Iterator[tuple[int, str]]:
    """Yield each such comment below the headings, with its row."""
    for number, line in enumerate(file.lines(), 1):
        if number <= raw.heading_row or not line.lstrip('" ').startswith("#"):
            continue
        line = line[: limits.LONGEST_VALUE].strip('" ,;|\t\n')
        if not _LATER_FIGURE.search(line[2:].lstrip()) and _states_something(line):
            yield number, tidy(line)


def _states_something(text: str) -> bool:
    try:
        stated = stated_time_scale(text) or stated_frame(text) or stated_centre(text)
    except ValueError:  # It names one that no command takes.
        return True
    of_stars = in_prose(text)
    return bool(stated or of_stars.epoch or of_stars.other_frame or _UNIT.search(text))
