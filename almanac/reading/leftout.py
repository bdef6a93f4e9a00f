"""The columns that no command asked for. No result rests on a default that one may overturn."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import NO_VALUE, is_comment, is_rule, quoted, tidy
from almanac.reading.raw import RawTable
from almanac.reading.request import ANGLES, Requests

TIME_OF_DAY = r"([01]?\d|2[0-4]) ?[:h] ?[0-5]\d([:m] ?[0-5]\d)?([.,]\d+)?[ms]? ?([a-z.]{1,4}1?)?"
# Such a column is written as times of day are, and is some other thing.
_NO_TIME_OF_ROW = re.compile(
    r"(?i)rise|set\b|tran|noon|culm|twilight|dawn|dusk|length|duration|expos|period|sid|\bl?st\b"
    r"|\br\.?a\b|ascens|dec|equation|angle|diam|age|eot|nasc|ocaso|sorge|tramont"
)
_WHOLE = re.compile(r"[-+−–]? ?\d+(\.0)?")
_SIXTIETHS = re.compile(r"[0-5]?\d([.,]\d*)?")
NUMBER = re.compile(r"[-+−–]?[.,]?\d[\d.,]*")
_NO_HEADING = re.compile(r"(?i)|unnamed: \d+|(column|field) ?\d+|m|s|min\w*|sec\w*|['′’\"″]+")
# For each kind of angle: the cells of a column of its sides, and those of the negative side.
_SIDES = {
    "latitude": (r"[ns]\.?|nor(th|te|d)|south|s[uü][ld]|[-+−]", r"s.*|[-−]"),
    "longitude": (r"[ew]\.?|east|west", r"w.*"),
}
_SIDE_HEADING = re.compile(r"(?i)^$|^n\W*(or )?s$|^e\W*(or )?w$|north|east|hem|sign|side|dir")
SIGNED = re.compile(r"(?i)^[-+−–nsew]|[^\d][nsew]$|\d ?(?-i:[NSEW])$")


class LeftOut(NamedTuple):
    """A column's place, its heading, and the different values in its first rows."""

    position: int
    heading: str
    values: Collection[str]

    @property
    def name(self) -> str:
        """What `--column` calls it."""
        is_plain = re.fullmatch(r"[^\W\d][\w/.-]*", self.heading)
        return self.heading if is_plain else str(self.position + 1)

    def holds(self, pattern: str | re.Pattern[str]) -> bool:
        """Return whether most of its values match, since a few may be misprinted."""
        compiled = re.compile(pattern, re.IGNORECASE) if isinstance(pattern, str) else pattern
        return 2 * sum(bool(compiled.fullmatch(each)) for each in self.values) > len(self.values)

    def refusal(self, raw: RawTable, holding: str, use: str) -> AlmanacError:
        """Return the error for a column that may hold something. `use` is the option to use it."""
        column = f"the column {quoted(self.heading)}" if self.heading else f"column {self.name}"
        return AlmanacError(
            f"{raw.path}, row {raw.heading_row}: {column} may hold {holding}. Use it with {use}, "
            f"or leave it out with --column {self.name}=ignore."
        )


def sampled(raw: RawTable) -> list[LeftOut]:
    """Return every column with the values at the top of the table."""
    rows = (cells for _, cells in raw.rows if not (is_comment(cells) or is_rule(cells)))
    top = [cells for cells in islice(rows, 10 * limits.TOP_ROWS) if "".join(cells[1:]).strip()]
    columns = []
    for position, heading in enumerate(map(tidy, raw.headings)):
        cells = {row[position][: limits.LONGEST_VALUE] for row in top if position < len(row)}
        values = {cell for cell in map(tidy, cells) if cell != heading}
        marks = NO_VALUE - {"-", "−"} if values <= {"+", "-", "−", ""} else NO_VALUE
        columns.append(LeftOut(position, heading, {v for v in values if v.lower() not in marks}))
    return columns


def with_parts(
    raw: RawTable,
    requests: Requests,
    positions: Mapping[str, Sequence[int]],
    columns: Sequence[LeftOut],
    ignored: Collection[int],
) -> dict[str, list[int]]:
    """Return the positions, with the columns that hold an angle's minutes, seconds or side."""
    joined = {name: list(parts) for name, parts in positions.items()}
    angles = [name for name in joined if name in requests and requests[name].kind in ANGLES]

    def free() -> dict[int, LeftOut]:
        used = {*ignored, *(position for parts in joined.values() for position in parts)}
        return {each.position: each for each in columns if each.position not in used}

    for name in angles:
        if len(joined[name]) == 1:
            joined[name] += _sixtieths(raw, name, columns[joined[name][0]], free())
    for name in angles:
        parts = joined[name]
        is_signed = any(SIGNED.search(value) for at in parts for value in columns[at].values)
        if requests[name].kind in _SIDES and not is_signed:
            rivals = sum(requests[other].kind == requests[name].kind for other in angles) - 1
            joined[name] = _with_side(raw, name, requests[name].kind, parts, free(), rivals)
    return joined


def check_default(raw: RawTable, name: str, default: str, look: str, free: list[LeftOut]) -> None:
    """Refuse a default if a column that is left out looks like the one that is missing."""
    for column in free:
        is_like = _holds_times(column) if look == TIME_OF_DAY else column.holds(look)
        if is_like:
            holding = f"the {name.replace('_', ' ')}, without which {default}"
            raise column.refusal(raw, holding, f"--column {column.name}={name}")


def _holds_times(column: LeftOut) -> bool:
    """Return whether a column may give the rows' times of day, perhaps as 14.5 or 1430."""
    heading = column.heading.replace("_", " ")
    is_headed_so = re.search(r"(?i)time|hour|hhmm|\butc?\b", heading) and column.holds(NUMBER)
    is_compact = column.holds(r"[012]\d[0-5]\d") and min(column.values)[0] == "0"
    is_like = column.holds(TIME_OF_DAY) or is_headed_so or is_compact
    return bool(is_like) and not _NO_TIME_OF_ROW.search(heading)


def _sixtieths(raw: RawTable, name: str, angle: LeftOut, free: Mapping[int, LeftOut]) -> list[int]:
    """Return the columns without headings that hold an angle's minutes and seconds."""
    parts: list[LeftOut] = []
    while len(parts) < 2 and (column := free.get(angle.position + len(parts) + 1)):
        if not (_NO_HEADING.fullmatch(column.heading) and column.holds(NUMBER)):
            break
        parts.append(column)
    if not parts or (parts[0].heading and not angle.holds(_WHOLE)):
        return []
    # Two whole numbers could be one, cut at its decimal comma.
    is_unmistakable = len(parts) == 2 or not all(map(str.isdecimal, parts[0].values))
    is_sound = angle.holds(_WHOLE) and all(part.holds(_SIXTIETHS) for part in parts)
    if is_sound and (is_unmistakable or parts[0].heading):
        return [part.position for part in parts]
    use = _joining(name, [angle.position, *(part.position for part in parts)])
    raise parts[0].refusal(raw, f"the minutes of {quoted(angle.heading)}", use)


def _with_side(
    raw: RawTable, name: str, kind: str, parts: list[int], free: Mapping[int, LeftOut], rivals: int
) -> list[int]:
    """Return an angle's columns with that of its side, if the file has one."""
    sides, negative = _SIDES[kind]
    for column in free.values():
        is_negative = any(re.fullmatch(negative, value.lower()) for value in column.values)
        is_beside = column.position in (min(parts) - 1, max(parts) + 1)
        if not (column.holds(sides) and is_negative) or (rivals and not is_beside):
            continue
        is_sign = column.holds(r"[-+−]")
        together = [column.position, *parts] if is_sign else [*parts, column.position]
        if _SIDE_HEADING.search(column.heading) and (is_beside or column.heading):
            return together
        if is_beside or not is_sign:
            raise column.refusal(raw, f"the sign of {name}", _joining(name, together))
    return parts


def _joining(name: str, positions: Sequence[int]) -> str:
    return " ".join(f"--column {position + 1}={name}" for position in positions)
