"""A year set out with its months across and its days down, as USNO and wall calendars have it."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.aligned.lines import plain_lines
from almanac.reading.cells import Grid, Row, quoted, tidy
from almanac.reading.delimited import DELIMITERS, Delimited
from almanac.reading.months import MONTH_NAMES, month_number, plain
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile
from almanac.reading.workbook import is_workbook, worksheets

# A value in aligned text, with any sign or a.m. that a single space parts from it.
_VALUE = re.compile(r"(?:(?<!\S)[-+−–NS] (?=\d))?\S+(?: [ap]\.?m\b\.?)?", re.IGNORECASE)
_DAY = re.compile(r"(0?[1-9]|[12]\d|3[01])\.?")
_UNIT_WORDS = re.compile(r"(?:[hmsdo°º'′’\"″”,:()\s]|min|sec|deg)+")
_LONGEST_MONTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MOST_UNDER_A_MONTH = 12


class MonthGrid(NamedTuple):
    """One grid, with a row for each date and its values.

    `titles` are the lines since the last grid. `headings` are those that every month has.
    """

    titles: list[str]
    heading_row: int
    headings: list[str]
    unit: str
    rows: list[Row]


@lru_cache(1024)
def month_named(word: str) -> int:
    """Return the month that a word of three letters or more names or abbreviates, or 0."""
    word = word.rstrip(".")
    return month_number(plain(word)) if 3 <= len(word) <= 12 and word.isalpha() else 0


def dated(month: int, day: int) -> str:
    """Return a date without a year, such as `9 January`. Raises ValueError for no such month."""
    if not 1 <= month <= len(MONTH_NAMES):
        raise ValueError(f"there is no month {month}")
    return f"{day} {MONTH_NAMES[month - 1]}"


def cuttings(file: UserFile) -> Sequence[Grid]:
    """Return a workbook's sheets, or a text cut at each delimiter."""
    if is_workbook(file):
        return worksheets(file.path, file.content, file.options.sheet)
    return [Delimited(file, delimiter) for delimiter in DELIMITERS]


def only_sheet(file: UserFile, found: Sequence[Grid]) -> None:
    """Refuse a workbook in which several sheets would do."""
    if is_workbook(file) and len(found) > 1:
        names = ", ".join(quoted(each.name) for each in found[:12])
        raise AlmanacError(
            f"{file.path} has such a table on several sheets: {names}. Choose one with --sheet."
        )


def find_header(
    file: UserFile, is_header: Callable[[list[str]], object]
) -> tuple[Grid, Row] | None:
    """Return the sheet or the delimiter that gives a row of headings, and that row."""
    found = []
    for cutting in cuttings(file):
        headers = (row for row in cutting.top() if is_header(row[1]))
        if header := next(headers, None):
            found.append((cutting, header))
    only_sheet(file, [cutting for cutting, _ in found])
    return found[0] if found else None


def another_table(path: Path, row: int) -> AlmanacError:
    """Return the error for a second table with other headings."""
    return AlmanacError(
        f"{path}, row {row}, begins a table of something else. Give each table a file of its own."
    )


def read(file: UserFile, name_in: Callable[[list[str]], str]) -> RawTable | None:
    """Return a row for each day of a file's grids, or None if it has none. Dates have no year.

    Where a month has no headings, `name_in` finds one in the titles.
    """
    if headed := find_header(file, _months):
        cutting, (number, cells) = headed
        # The last month's heading may stand for several cells.
        widened = number, [*cells, *[""] * MOST_UNDER_A_MONTH]
        above = (row for row in cutting.top() if row[0] <= number)
        rows = chain(above, cutting.below(widened))
        lines = (_Line(at, tidy(cutting.line(cells)), list(map(tidy, cells))) for at, cells in rows)
        kind = f"the sheet {quoted(cutting.name)} of a workbook" if is_workbook(file) else "CSV"
        return _read(file.path, kind, lines, _delimited, name_in)
    if is_workbook(file):
        return None
    top = file.start.splitlines()[: limits.TOP_ROWS]
    if not any(_months(line.split()) for line in top):
        return None
    lines = (_Line(at, line, line.split()) for at, line in plain_lines(file))
    return _read(file.path, "aligned text", lines, _aligned, name_in)


class _Line(NamedTuple):
    """A line of the file, whole and cut into cells."""

    number: int
    text: str
    cells: list[str]

    @property
    def day(self) -> int:
        """The day of the month with which it begins, or 0."""
        found = _DAY.fullmatch(self.cells[0]) if self.cells else None
        return int(found[1]) if found else 0


def _months(cells: Sequence[str]) -> dict[int, int]:
    """Return the month at each position of a row that names months in order, and little else."""
    if len(cells) > limits.MOST_COLUMNS:
        return {}
    words = {at: tidy(cell[:40]).partition(" ")[0] for at, cell in enumerate(cells) if cell.strip()}
    if not all(month_named(word) for at, word in words.items() if at):
        return {}
    months = {at: month_named(word) for at, word in words.items() if month_named(word)}
    steps = {later - earlier for earlier, later in pairwise(months.values())}
    return months if 1 in steps and steps <= {0, 1} else {}


def _read(
    path: Path,
    kind: str,
    lines: Iterable[_Line],
    cut: Callable[..., MonthGrid],
    name_in: Callable[[list[str]], str],
) -> RawTable | None:
    """Return the grids among some lines as one table. Each begins at a row of months."""
    blocks: list[tuple[list[str], list[_Line], list[_Line]]] = []
    titles: list[str] = []
    size = 0
    for line in lines:
        if not any(line.cells):
            continue
        if _months(line.cells):
            blocks.append((titles, [line], []))
            titles = []
        elif blocks and line.day:
            blocks[-1][2].append(line)
            size += 12
        elif blocks and not blocks[-1][2]:
            blocks[-1][1].append(line)
        elif blocks and sum(cell[:1].isdecimal() for cell in line.cells) > 5:
            raise AlmanacError(
                f"{path}, row {line.number}, has values but does not begin with a day of the month."
            )
        else:
            titles.append(" ".join(line.text.split()))
        if size > limits.MOST_ROWS:
            raise limits.too_many_rows(path)
    grids = [cut(path, *block) for block in blocks if block[2]]
    if not grids:
        return None
    first = grids[0]
    for grid in grids:
        name = "" if any(grid.headings) else name_in(grid.titles)
        if name not in ("", name_in(first.titles)) or grid.headings != first.headings:
            raise another_table(path, grid.heading_row)
    headings = first.headings if any(first.headings) else [name_in(first.titles) or "Value"]
    notes = [(grid.heading_row, title) for grid in grids[1:] for title in grid.titles]
    notes += enumerate(titles, blocks[-1][2][-1].number + 1 if blocks[-1][2] else line.number)
    return RawTable(
        path,
        f"{kind}, with months across and days down",
        ["Date", *headings],
        [row for grid in grids for row in grid.rows],
        first.heading_row,
        units=["", *[first.unit] * len(headings)] if first.unit else (),
        preamble=first.titles,
        notes=notes,
    )


def _delimited(path: Path, titles: list[str], head: list[_Line], body: list[_Line]) -> MonthGrid:
    """Return a grid of cells. Each month reaches to the next one's heading."""
    starts: dict[int, int] = {}
    for position, month in _months(head[0].cells).items():
        starts.setdefault(month, position)
    widths = {later - earlier for earlier, later in pairwise(starts.values())}
    if len(widths) > 1 or 0 in starts.values():
        raise AlmanacError(
            f"{path}, row {head[0].number}: the months do not stand evenly over their columns. "
            "Give the days a column, and every month the same number."
        )
    width = widths.pop()

    def under(line: _Line, month: int) -> list[str]:
        return [*line.cells[starts[month] :], *[""] * width][:width]

    names: list[list[str]] = []
    for month in starts:
        own = [cell.partition(" ")[2] for cell in under(head[0], month)]
        below = (under(line, month) for line in head[1:] if not _is_units(line))
        names.append([" ".join(words).strip() for words in zip(own, *below, strict=True)])
    _require_alike(path, head[-1], names)
    first = min(starts)
    unit = next((under(line, first)[0] for line in head[1:] if _is_units(line)), "")
    days = [
        (line.number, [dated(month, line.day), *under(line, month)])
        for month in starts
        for line in body
    ]
    return MonthGrid(titles, head[0].number, names[0], unit, days)


def _aligned(path: Path, titles: list[str], head: list[_Line], body: list[_Line]) -> MonthGrid:
    """Return a grid of aligned text, in which only a value's position tells what is blank."""
    months = list(_months(head[0].cells).values())
    named = next((line for line in head[1:] if _is_worded(line) and not _is_units(line)), None)
    headings = [""]
    middles = _middles(head[0])[-len(months) :]
    if named and (width := len(named.cells) // len(months)):
        words = named.cells[-width * len(months) :]
        _require_alike(path, named, [words[at : at + width] for at in range(0, len(words), width)])
        headings, middles = words[:width], _middles(named)[-len(words) :]
    slots = [month for month in months for _ in headings]
    values = [list(_VALUE.finditer(line.text))[1:] for line in body]
    # A value may be written in parts, as hours and minutes are.
    parts = max(1, round(median(map(len, values)) / len(slots)))
    full = [row for row in values if len(row) == parts * len(slots)]
    if full:
        firsts, lasts = full[0][::parts], full[0][parts - 1 :: parts]
        middles = [(a.start() + b.end()) / 2 for a, b in zip(firsts, lasts, strict=True)]
    placed = [
        _placed(path, *each, slots, middles, parts) for each in zip(body, values, strict=True)
    ]
    days = [
        (line.number, [dated(month, line.day), *cells[index * len(headings) :][: len(headings)]])
        for index, month in enumerate(months)
        for line, cells in zip(body, placed, strict=True)
    ]
    units = next((line.cells for line in head[1:] if _is_units(line)), [])
    unit = " ".join(units[len(units) - len(units) // len(slots) :])
    return MonthGrid(titles, head[0].number, headings, unit, days)


def _placed(
    path: Path,
    line: _Line,
    found: list[re.Match[str]],
    slots: list[int],
    middles: list[float],
    parts: int,
) -> list[str]:
    """Return a line's value for each column. `slots` are the columns' months."""
    cells: list[list[str]] = [[] for _ in slots]
    existing = [at for at, month in enumerate(slots) if line.day <= _LONGEST_MONTHS[month - 1]]
    # Without a blank, the order is enough. That serves for text that has lost its alignment.
    is_full = len(found) == parts * len(existing)
    if not is_full and line.day == 29 and "  " not in line.text.strip():
        existing = [at for at in existing if slots[at] != 2]
        is_full = len(found) == parts * len(existing)
    for index, value in enumerate(found[: 2 * parts * len(slots)]):
        middle = sum(value.span()) / 2
        nearest = min(range(len(slots)), key=lambda at: abs(middles[at] - middle))
        cells[existing[index // parts] if is_full else nearest].append(value[0])
    has_lost_blanks = not is_full and found and "  " not in line.text.strip()
    if max(map(len, cells)) > parts or has_lost_blanks:
        raise AlmanacError(
            f"{path}, row {line.number}: its values do not stand under their months, so it is "
            "unclear which are blank. Save the table with its spaces, or as CSV."
        )
    return [tidy(" ".join(cell)) for cell in cells]


def _middles(line: _Line) -> list[float]:
    return [sum(word.span()) / 2 for word in re.finditer(r"\S+", line.text)]


def _is_worded(line: _Line) -> bool:
    return any(map(str.isalpha, line.text))


def _is_units(line: _Line) -> bool:
    return bool(_UNIT_WORDS.fullmatch(" ".join(line.cells[1:])))


def _require_alike(path: Path, line: _Line, names: Sequence[Sequence[str]]) -> None:
    if any(each != names[0] for each in names):
        raise AlmanacError(
            f"{path}, row {line.number}: the months have different headings. Give each the same."
        )
