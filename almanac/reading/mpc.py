"""Observations in the Minor Planet Center's 80 columns.

The raw table has the headings that ADES, the Center's later format, gives the same fields. So
`stn` is the observatory's code, and `sys` with `pos1` to `pos3` is the place of a moving observer.
"""

import re
import sys
from collections import Counter
from datetime import datetime, timedelta

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives.common import comment_lines
from almanac.reading.cells import Row, quoted
from almanac.reading.mpc_designations import unpack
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
_SATELLITE = re.compile(r"(?:[A-Z][0-9]{3}| {4})S")
_DATE_FIELD = re.compile(r"(\d{4}) (\d\d) (\d\d)(\.\d*)? *", re.ASCII)
# Old observations stop at the minutes, or give those with decimals. 59.996 may be rounded to 60.00.
_SIXTIETHS = r" ([0-5]\d(?:\.\d*(?= *$))?|60)(?: ([0-5]\d(?:\.\d*)?|60\.?0*))? *"
_RA_FIELD = re.compile(rf"([01]\d|2[0-3]|24(?=[ 0.]*$)){_SIXTIETHS}", re.ASCII)
_DEC_FIELD = re.compile(rf"[-+]([0-8]\d|90(?=[ 0.]*$)){_SIXTIETHS}", re.ASCII)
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
    last_record, last_number, header_code = "", 0, ""
    for number, line in enumerate(map(_plain, file.lines()), 1):
        date = _DATE_START.search(line)
        is_in_place = date is not None and date.start() == _DATE.start and len(line) == WIDTH
        if (line.startswith("#") or not is_in_place) and _HEADER_OR_COMMENT.match(line):
            if line.lstrip().startswith("COD "):
                header_code = line.split()[1][:3]
            continue
        if date is None:
            skipped["of other text"] += 1
            continue
        try:
            record = line if is_in_place else _aligned(line, date.start(), header_code)
            method = record[_METHOD]
            if method in _SKIPPED_METHODS or _SATELLITE.match(record):
                skipped[_SKIPPED_METHODS.get(method, "of natural satellites")] += 1
            elif method not in _SPACECRAFT_LINES + _ROVING_LINES:
                rows[number] = _observation(record)
                last_record, last_number = record, number
                if method == "S":
                    from_spacecraft.append(number)
            elif all(record[part] == last_record[part] for part in (_DESIGNATION, _DATE, _CODE)):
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


def _field(record: str, columns: slice, form: re.Pattern[str], meaning: str) -> tuple[str, ...]:
    """Return the parts of a field. Raises ValueError if it is not of that form."""
    if found := form.fullmatch(record[columns]):
        return found.groups("0")
    place = f"columns {columns.start + 1} to {columns.stop}"
    raise ValueError(f"{place}, {quoted(record[columns])}, are no {meaning}")


def _observation(record: str) -> list[str]:
    """Return the cells under HEADINGS. Raises ValueError with the cause."""
    year, month, day, fraction = _field(record, _DATE, _DATE_FIELD, "date as YYYY MM DD.ddddd")
    time = (datetime.min + timedelta(float(f"0{fraction}"), microseconds=500)).time()
    ra_h = _sexagesimal(*_field(record, _RA, _RA_FIELD, "right ascension as HH MM SS.ss"))
    dec_deg = _sexagesimal(*_field(record, _DEC, _DEC_FIELD, "declination as ±DD MM SS.s"))
    return [
        *unpack(record[_DESIGNATION]),
        f"{year}-{month}-{day}T{time.isoformat('milliseconds')}",
        f"{15 * ra_h:.8f}",
        f"{record[_DEC.start]}{dec_deg:.8f}",
        sys.intern(record[_CODE]),  # One copy of each code serves all the rows.
    ]


def _sexagesimal(whole: str, minutes: str, seconds: str) -> float:
    return int(whole) + float(minutes) / 60 + float(seconds) / 3600


def _observer(record: str) -> list[str]:
    """Return the cells under OBSERVER_HEADINGS from a second line. Raises ValueError."""
    if record[_METHOD] in _ROVING_LINES:
        system, fields = "WGS84", _ROVING_PLACE
    elif record[_OFFSET_UNIT] in _OFFSET_SYSTEMS:
        system, fields = _OFFSET_SYSTEMS[record[_OFFSET_UNIT]], _OFFSETS
    else:
        raise ValueError("column 33 must be 1 for a spacecraft’s place in km, or 2 for one in au")
    numbers = (_field(record, field, _NUMBER, "coordinate of the observer") for field in fields)
    return [system, *(f"{float(sign + size):.10f}" for sign, size in numbers)]
