"""The rows of a page with no values: titles of months, repeated headings and changes of sign."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import Row, is_comment, quoted
from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.arrangement import is_units
from almanac.reading.old_page.head import Head
from almanac.reading.old_page.headings import calendar_part, names_only_an_instant, read_heading
from almanac.reading.old_page.signs import is_sign_word, names_a_sign
from almanac.reading.old_page.title import Title, read_title, year_named

# A longer line with a month and no year is a note: "Mean time may be found by …".
LONGEST_MONTH_TITLE = 6
# Each is read word by word, which is slow. A century has 1,200 months.
MOST_BETWEEN = 10_000
_WORD = re.compile(r"[^\W\d_]{3,}")
_SIGN_PHRASE = re.compile(
    rf"(?:to be )?(?:{v.ADD}|{v.SUBTRACT})(?: (?:to|from|ao|al|au|do|dal|du) .*)?"
)


@dataclass(frozen=True)
class NoteRow:
    """What one such row says. `signs` has its words for a sign, by their column's position.

    Those in the columns of the date have the position None.
    """

    title: Title
    signs: Mapping[int | None, str]
    is_note: bool
    # Its words that are no heading or sign, which may state a time scale or a frame.
    text: str


def holds_values(cells: Sequence[str]) -> bool:
    """Return whether a row has figures, besides those of a title or a heading."""
    if is_comment(cells):
        return False
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and year_named(filled[0].rstrip(".")):
        return False
    return any(map(_is_figures, filled))


def names_month_or_sign(cells: Sequence[str]) -> bool:
    """Return whether a row with no values names a month or a sign, and is no comment."""
    if is_comment(cells):
        return False
    return bool(_title_of(cells).month) or any(map(names_a_sign, cells))


def rows_between(
    path: Path, rows: Iterable[Row], first_line: Sequence[str], head: Head, of_date: Collection[int]
) -> dict[int, NoteRow]:
    """Return what each row with no values says, by its number. Another table is refused."""
    between: dict[int, NoteRow] = {}
    for number, cells in rows:
        if holds_values(cells):
            continue
        if len(between) == MOST_BETWEEN:
            raise limits.exceeded(path, f"{MOST_BETWEEN:,} rows of titles and notes")
        try:
            between[number] = _read_between(cells, first_line, head, of_date)
        except ValueError as error:
            raise AlmanacError(
                f"{path}, row {number}: {error}, and so begins another table. "
                "Put each table in a file of its own."
            ) from None
    return between


def _read_between(
    cells: Sequence[str], first_line: Sequence[str], head: Head, of_date: Collection[int]
) -> NoteRow:
    """Raises ValueError if the row heads other quantities, or another instant."""
    signs: dict[int | None, str] = {}
    others = []
    for position, cell in enumerate(cells):
        is_value = position not in of_date
        said, own = read_heading(cell), read_heading(head.headings[position])
        if not cell or (calendar_part(cell) and not is_value):
            continue
        if is_sign_word(cell) or _SIGN_PHRASE.fullmatch(v.plain(cell)):
            is_seconds = is_units(cell) and not head.headings[position]
            signs |= {} if is_seconds else {position if is_value else None: cell}
        elif is_units(cell) or (names_only_an_instant(cell) and said.instant == own.instant):
            continue
        elif is_value and (cell == first_line[position] or said.quantity == own.quantity != ""):
            if said.instant not in ("", own.instant or head.title.instant):
                raise ValueError(f"{quoted(cell)} is for another instant than {quoted(own.text)}")
            signs[position] = cell
        elif is_value and said.quantity and own.quantity and not _title_of([cell]).month:
            raise ValueError(f"{quoted(cell)} stands under {quoted(own.text)}")
        else:
            others.append(cell)
    title = _title_of(others)
    is_heading = title.month or any(map(names_only_an_instant, others))
    if is_heading and title.instant not in ("", head.title.instant) and len(others) == 1:
        raise ValueError(f"it says {title.instant.replace('-', ' ')}, unlike the first title")
    is_note = bool(others) and not signs and title == Title()
    return NoteRow(title, signs, is_note, " ".join(others))


def _title_of(cells: Sequence[str]) -> Title:
    text = " ".join(cells)
    title = read_title(text)
    is_short = len(v.plain(text).split()) <= LONGEST_MONTH_TITLE
    return title if is_short or (title.years and title.month) else Title()


def _is_figures(cell: str) -> bool:
    if cell[0].isdecimal() and cell[-1].isdecimal() and not _WORD.search(cell):
        return True
    if not any(map(str.isdecimal, cell)) or len(_WORD.findall(cell)) > 2:
        return False
    numbers = re.findall(r"\d+", cell)
    if len(numbers) > 1:
        return True
    # One number with words is a value only as "Jan. 9" or "South 12" is, unlike "Page 2".
    words = v.plain(" ".join(_WORD.findall(cell))).split()
    known = (v.month_named(word) or v.weekdays_named(word) or is_sign_word(word) for word in words)
    return not words or (all(known) and not year_named(numbers[0]))
