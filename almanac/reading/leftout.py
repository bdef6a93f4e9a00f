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

_HOUR = r"([01]?\d|2[0-4])"
TIME_OF_DAY = (
    rf"t?{_HOUR} ?[:h] ?[0-5]\d([:m] ?[0-5]\d)?([.,]\d+)?[ms]? ?([a-z.]{{1,4}}1?)?([-+][\d:]+)?"
    rf"|{_HOUR}(\.?[0-5]\d)? ?(h|[ap]\.?m\.?|uhr|z|utc?|gmt)"
)
# Such as 14.59 and 1459. An almanac has many columns of such numbers, but observations have few.
BARE_TIME = rf"{_HOUR}(([-. ]?[0-5]\d){{1,2}}|[.,]\d+)"
_HOURS = re.compile(r"(?i)time|hour|hhmm|\butc?\b|^(h|hh|hrs?)$|zeit|stunde|\bh?oras?\b|heure|tijd")
# The marks of a column that tells two things apart, as 1 and 2 may.
EITHER_OR = r"-?\d{1,3}|[^\d\s]{1,10}"
# Such a column may have few values, or small numbers, and overturns no default.
_OTHER_THING = re.compile(
    r"(?i)note|remark|comment|observer|mag|^[bvr]$|weight|err|sig|rms|resid|area|seeing|temp\b"
    r"|dist|radius|size|alt|lat|lon|phase|wires|filter|band|year"
)
# Such a column is written as times of day are, and is some other thing.
_NO_TIME_OF_ROW = re.compile(
    r"(?i)rise|set\b|tran|noon|culm|twilight|dawn|dusk|length|duration|expos|period|\bl?st\b"
    r"|\bsid|\br\.?a\b|ascens|dec(?!im)|equation|angle|diam|\bage|eot|nasc|ocaso|sorge|tramont"
)
_WHOLE = re.compile(r"[-+−–]? ?\d+(\.0)?")
_SIXTIETHS = re.compile(r"[0-5]?\d([.,]\d*)?")
NUMBER = re.compile(r"[-+−–]?[.,]?\d[\d.,]*")
_NO_HEADING = re.compile(r"(?i)|unnamed: \d+|(column|field) ?\d+|m|s|min\w*|sec\w*|['′’\"″]+")
_MINUTES = re.compile(r"(?i)(ra|ar|d|de|decl?)[ _.]?(m|min|1)|arc ?min\w*|primi")
# A column that is so headed, or has such values, gives a side in a way that is not read.
_ODD_SIDE_HEADING = re.compile(r"(?i)sign|sinal|segno|vorzeichen|south|hemis\w*|n\W*s|[ab]\W*[ab]")
_ODD_SIDE = r"(south|north)ern|austr\w*|bor[eé]al\w*|z(uid)?|n|sur|neg\w*"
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
        values = {cell.replace("–", "-") for cell in map(tidy, cells) if cell != heading}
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
        if _looks_like(column, look):
            holding = f"the {name.replace('_', ' ')}, without which {default}"
            raise column.refusal(raw, holding, f"--column {column.name}={name}")


def _looks_like(column: LeftOut, look: str) -> bool:
    """Return whether a column's values match, and its heading does not tell of something else."""
    heading = column.heading.replace("_", " ")
    is_other_thing = _OTHER_THING.search(heading)
    if look == EITHER_OR:
        is_coded = len(set(map(str.lower, column.values))) <= 2 and column.holds(look)
        return is_coded and not is_other_thing
    if look not in (TIME_OF_DAY, BARE_TIME):
        return column.holds(look)
    if _NO_TIME_OF_ROW.search(heading):
        return False
    if column.holds(TIME_OF_DAY) or (_HOURS.search(heading) and column.holds(NUMBER)):
        return True
    is_bare = column.holds(BARE_TIME) and not is_other_thing
    return is_bare and (look == BARE_TIME or _are_surely_times(column.values))


def _are_surely_times(values: Collection[str]) -> bool:
    """Return whether numbers such as 1459 and 14.59 start with a zero, or pass many hours."""
    found = [re.fullmatch(r"([012]?\d)[.,]?[0-5]\d", value) for value in values]
    hours = {each[1] for each in found if each}
    return all(found) and (len(hours) > 4 or any(re.match(r"0\d", hour) for hour in hours))


def _sixtieths(raw: RawTable, name: str, angle: LeftOut, free: Mapping[int, LeftOut]) -> list[int]:
    """Return the columns without headings that hold an angle's minutes and seconds."""
    parts: list[LeftOut] = []
    beside = free.get(angle.position + 1)
    if beside and _MINUTES.fullmatch(beside.heading) and angle.holds(_WHOLE):
        use = _joining(name, [angle.position, beside.position])
        raise beside.refusal(raw, f"the minutes of {quoted(angle.heading)}", use)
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
        is_odd = _ODD_SIDE_HEADING.fullmatch(column.heading) or column.holds(_ODD_SIDE)
        if (
            kind == "latitude"
            and is_odd
            and is_beside
            and column.values
            and not column.holds(sides)
        ):
            use = f"N or S in its cells and {_joining(name, [*parts, column.position])}"
            raise column.refusal(raw, f"the sign of {name}", use)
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
