"""Observations in the Minor Planet Center's 80 columns.

The raw table has the headings that ADES, the Center's later format, gives the same fields. So
`stn` is the observatory's code, and `sys` with `pos1` to `pos3` is the place of a moving observer.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives.common import comment_lines
from almanac.reading.cells import Row, quoted
from almanac.reading.mpc_designations import is_natural_satellite, unpack
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile
from almanac.words import counted

KIND = "the Minor Planet Center’s 80 columns"
HEADINGS = ("permID", "provID", "obsTime (UTC)", "RA (J2000)", "Dec (J2000)", "stn")
OBSERVER_HEADINGS = ("sys", "pos1", "pos2", "pos3")
WIDTH = 80

# The fields of a record, counted from 0. The Center counts its columns from 1.
_DESIGNATION, _METHOD, _DATE = slice(0, 12), 14, slice(15, 32)
_RA, _DEC, _CODE = slice(32, 44), slice(44, 56), slice(77, 80)
_OFFSET_UNIT, _OFFSETS = 32, (slice(34, 46), slice(46, 58), slice(58, 70))
_ROVING_PLACE = slice(34, 44), slice(45, 55), slice(56, 61)

# By column 15. A second line gives the place of a spacecraft, or of an observer with no fixed site.
_SPACECRAFT_LINES, _ROVING_LINES = "st", "vw"
_SKIPPED_METHODS = {
    **dict.fromkeys("RrQq", "of radar"),
    **dict.fromkeys("Xx", "deleted or replaced"),
    "O": "of offsets from a planet",
}
_OFFSET_SYSTEMS = {"1": "ICRF_KM", "2": "ICRF_AU"}

_WHOLE_RECORD = re.compile(
    r"\d{4} \d\d \d\d[. ][\d ]{6}\d\d \d\d[ .\d]{7}[-+]\d\d \d\d.{27}[0-9A-Z]{3}(?!\w)"
    r"|^.{14}[RQ]\d{4} \d\d \d\d\.\d.{51}[0-9A-Z]{3}$"
)
_HEADER_OR_COMMENT = re.compile(r"\s*(?:(?:COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)\b|#|$)")
_DATE_START = re.compile(r"[12]\d{3} \d\d \d\d(?=\.| {7}\d)", re.ASCII)
_DATE_FIELD = re.compile(r"(\d{4}) (\d\d) (\d\d(?:\.\d+)?)\.? *", re.ASCII)
# Old observations stop at the minutes, or give those with decimals.
_ANGLE = re.compile(r"(\d\d) (\d\d)(?:(\.\d*)| (\d\d(?:\.\d*)?))? *", re.ASCII)
_NUMBER = re.compile(r" *([-+]?) *(\d+\.?\d*|\.\d+) *", re.ASCII)
_PLAIN_SIGNS = str.maketrans("\u00a0\u2007\u202f−–", "   --", "\ufeff\u200b\x1a")


def recognise(file: UserFile) -> RawTable | None:
    """Return the optical observations in a file, or None if it is not in 80 columns."""
    top = file.start.split("\n", limits.TOP_ROWS)[: limits.TOP_ROWS]
    if not any(_WHOLE_RECORD.search(_plain(line[: 4 * WIDTH])) for line in top):
        return None
    if file.options.calendar == "julian":
        raise AlmanacError(f"{file.path} has Gregorian dates. Leave out --calendar.")
    skipped: Counter[str] = Counter()
    rows = _observations(file, skipped)
    remarks = [f"skipped {counted(count, 'line')} {kind}" for kind, count in skipped.items()]
    if not rows:
        raise AlmanacError(f"{file.path} has no place that can be used: {'; '.join(remarks)}.")
    return RawTable(
        file.path,
        KIND,
        HEADINGS + OBSERVER_HEADINGS,
        rows,
        heading_row=rows[0][0],
        units=("", "", "", "deg", "deg"),
        facts={"centre": "topocentric", "time scale": "UTC", "frame": "J2000"},
        remarks=remarks,
        notes=comment_lines(file),
    )


def _observations(file: UserFile, skipped: Counter[str]) -> list[Row]:
    """Return a row for each observation that can be used, and count the lines that cannot."""
    rows: dict[int, list[str]] = {}
    from_spacecraft = []
    last_record, last_number = "", 0
    for number, record in _records(file, skipped):
        method = record[_METHOD]
        try:
            if method in _SKIPPED_METHODS:
                skipped[_SKIPPED_METHODS[method]] += 1
            elif is_natural_satellite(record):
                skipped["of natural satellites"] += 1
            elif method not in _SPACECRAFT_LINES + _ROVING_LINES:
                rows[number] = _observation(record)
                last_record, last_number = record, number
                if method == "S":
                    from_spacecraft.append(number)
            elif _identity(record) == _identity(last_record):
                rows[last_number][len(HEADINGS) :] = _observer(record)
            else:
                skipped["with an observer’s place but no observation"] += 1
        except ValueError as error:
            raise AlmanacError(f"{file.path}, row {number}: {error}.") from None
        if len(rows) > limits.MOST_ROWS:
            raise limits.too_many_rows(file.path)
    # A spacecraft may be very far from the Earth, so its places are no use without its own.
    for number in from_spacecraft:
        if len(rows[number]) == len(HEADINGS):
            del rows[number]
            skipped["from a spacecraft whose place is missing"] += 1
    return list(rows.items())


def _records(file: UserFile, skipped: Counter[str]) -> Iterator[tuple[int, str]]:
    """Yield each record with its row, as exactly 80 columns that end in an observatory's code."""
    header_code = ""
    for number, written in enumerate(file.lines(), 1):
        line = _plain(written)
        date = _DATE_START.search(line)
        is_in_place = date is not None and date.start() == _DATE.start and len(line) == WIDTH
        if (line.startswith("#") or not is_in_place) and _HEADER_OR_COMMENT.match(line):
            if line.lstrip().startswith("COD "):
                header_code = line.split()[1][:3]
        elif is_in_place:
            yield number, line
        elif date is None:
            skipped["of other text"] += 1
        else:
            try:
                yield number, _aligned(line, date.start(), header_code)
            except ValueError as error:
                raise AlmanacError(f"{file.path}, row {number}: {error}.") from None


def _plain(line: str) -> str:
    """Return a line without what an editor, a web page or a spreadsheet adds to it."""
    if not (line.isascii() and line[:-1].isprintable()):
        line = line.translate(_PLAIN_SIGNS).expandtabs()
    line = line.rstrip().rstrip(",;")
    return line[1:-1].rstrip() if line.startswith('"') and line.endswith('"') else line


def _aligned(line: str, date_start: int, header_code: str) -> str:
    """Return a record with its date in column 16. Copying adds or drops spaces before a line."""
    indent = date_start - _DATE.start
    if indent > 0 and line[:indent].strip():
        raise ValueError(f"its date must begin in column 16, and begins in {date_start + 1}")
    record = line[indent:] if indent >= 0 else " " * -indent + line
    if header_code and _DEC.stop - 1 <= len(record) <= _CODE.start:
        record = record.ljust(_CODE.start) + header_code
    if len(record) != WIDTH:
        raise ValueError(
            f"it has {len(record)} columns. A record has {WIDTH}, and ends in the observatory’s "
            "code"
        )
    return record


def _identity(record: str) -> tuple[str, ...]:
    """Return what the two lines of one observation have in common."""
    return record[_DESIGNATION], record[_DATE], record[_CODE]


def _observation(record: str) -> list[str]:
    """Return the cells under HEADINGS. Raises ValueError with the cause."""
    date = _DATE_FIELD.fullmatch(record[_DATE])
    if not date:
        raise ValueError(f"columns 16 to 32, {quoted(record[_DATE])}, are not YYYY MM DD.ddddd")
    ra_h = _sexagesimal(record[_RA])
    if ra_h is None or ra_h > 24:
        raise ValueError(
            f"columns 33 to 44, {quoted(record[_RA])}, are no right ascension as HH MM SS.ss"
        )
    sign, dec_deg = record[_DEC][0], _sexagesimal(record[_DEC][1:])
    if sign not in "+-" or dec_deg is None or dec_deg > 90:
        raise ValueError(
            f"columns 45 to 56, {quoted(record[_DEC])}, are no declination as ±DD MM SS.s"
        )
    return [
        *unpack(record[_DESIGNATION]),
        "-".join(date.groups()),
        f"{15 * ra_h:.8f}",
        f"{sign}{dec_deg:.8f}",
        sys.intern(record[_CODE]),  # One copy of each code serves all the rows.
    ]


def _sexagesimal(field: str) -> float | None:
    """Return the hours or degrees in a field, or None if it is no angle."""
    found = _ANGLE.fullmatch(field)
    if not found:
        return None
    minutes = float(found[2] + (found[3] or ""))
    seconds = float(found[4] or 0)
    # Observers' programs may round 59.996 up to 60.00.
    if minutes > 60 or seconds > 60:
        return None
    return int(found[1]) + minutes / 60 + seconds / 3600


def _observer(record: str) -> list[str]:
    """Return the cells under OBSERVER_HEADINGS from a second line. Raises ValueError."""
    if record[_METHOD] in _ROVING_LINES:
        system, fields = "WGS84", _ROVING_PLACE
    elif record[_OFFSET_UNIT] in _OFFSET_SYSTEMS:
        system, fields = _OFFSET_SYSTEMS[record[_OFFSET_UNIT]], _OFFSETS
    else:
        raise ValueError("column 33 must be 1 for a spacecraft’s place in km, or 2 for one in au")
    cells = [system]
    for field in fields:
        found = _NUMBER.fullmatch(record[field])
        if not found:
            raise ValueError(
                f"columns {field.start + 1} to {field.stop}, {quoted(record[field])}, are no "
                "coordinate of the observer"
            )
        cells.append(f"{float(found[1] + found[2]):.10f}")
    return cells
