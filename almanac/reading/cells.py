"""Cells, as every kind of file gives them."""

import re
from collections.abc import Iterator, Sequence
from typing import Protocol

from almanac.edition.csvfile import unguarded

# A row's number in the file, and its cells.
Row = tuple[int, list[str]]

NO_VALUE = frozenset(["", *"- -- --- − – — _ ... … ? na n/a #n/a n.a. nan null".split(" ")])  # noqa: SIM905
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF0B, 0xFF1B)}  # Full-width figures and signs.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff\x1a]")
# What a terminal takes as a change of colour.
COLOUR_CODE = r"\x1b\[[0-9;]*m"
# These are no part of any spelling. Some would reverse the text that follows a name.
_NEVER_SPELT = re.compile(
    COLOUR_CODE + r"|[\x00-\x08\x0e-\x1b\x7f\u202a-\u202e\u2066-\u2069\ufeff]"
)
# These come along when a name is copied from a page. Joiners may end a word, and are not here.
_LOOSE_ENDS = " \u00ad\u200b\u200e\u200f\u2060"
_ONES = bytes.maketrans(b"0123456789", b"1" * 10)
_UNTIDY = re.compile(" [ '=]|[\uff0b-\uff1a\u2065]")
_NO_COMMENT = re.compile(r"#[A-Z/\d]+[!?]?|##+")
# Such as "#1 Vega". A date after the # belongs to a row that has been struck out.
_NUMBERED_NAME = re.compile(
    r"(?i)#\d+[a-z]?([-_.: ]+|$)(?!(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*[-. ]+\d)"
    r"([^\W\d]|$)"
)


class Stored(str):
    """A number that a workbook held as one, so that its point is surely decimal."""

    __slots__ = ()


class Grid(Protocol):
    """One sheet of a workbook, or a text file cut at one delimiter."""

    @property
    def name(self) -> str: ...

    def top(self) -> Iterator[Row]:
        """Yield the rows among which the headings may be."""

    def below(self, header: Row) -> Iterator[Row]:
        """Yield the rows under the headings."""

    def line(self, cells: Sequence[str]) -> str:
        """Return a title's cells as one line of text."""


def is_comment(cells: Sequence[str]) -> bool:
    """Return whether a row starts with #, and is neither an error like #REF! nor a number: #3."""
    if not cells or cells[0][:1] != "#" or _NO_COMMENT.fullmatch(cells[0].strip()):
        return False
    return not (_NUMBERED_NAME.match(cells[0]) and any(map(str.isdecimal, "".join(cells[1:]))))


def is_rule(cells: Sequence[str]) -> bool:
    """Return whether a row is blank, or only draws a line across the table."""
    return not "".join(cells).strip(" \t\n\u00a0-=_+|:*~─━═—–")


def pattern_of(text: str) -> bytes:
    """Return a text with 1 for every figure. A long column has few such patterns to work out."""
    return text.encode(errors="replace").translate(_ONES)


def without_invisible(text: str) -> str:
    """Return a text without characters of no width, and with plain figures for full-width ones."""
    return _INVISIBLE.sub("", text).translate(_NARROW)


def tidy(cell: str) -> str:
    """Return a cell with single spaces, without what a spreadsheet adds to keep it as text."""
    if isinstance(cell, Stored):
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = without_invisible(cell)
    cell = " ".join(cell.split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1].strip()
    return cell.removeprefix("'") if cell.count("'") == 1 or cell[1:2] in "+-=@" else cell


def tidy_all(cells: list[str]) -> list[str]:
    """Return each cell as `tidy` does. A column that needs nothing is known at one look."""
    joined = " ".join(filter(None, cells))
    is_clean = joined.isprintable() and joined == joined.strip()
    if is_clean and not _UNTIDY.search(" " + joined):
        return cells
    return list(map(tidy, cells))


def tidy_name(cell: str) -> str:
    """Return a name with single spaces, and with every apostrophe, joiner and mark of its own."""
    name = " ".join(_NEVER_SPELT.sub("", cell).split()).strip(_LOOSE_ENDS)
    if name.startswith('="') and name.endswith('"'):
        return name[2:-1].strip()
    # Na and Nan are names, but NA and NaN are not.
    is_word = name.isalpha() and name.istitle() and name != "Null"
    if _INVISIBLE.sub("", name).lower() in NO_VALUE and not is_word:
        return ""
    return unguarded(name).strip()


def quoted(text: str, longest: int = 40) -> str:
    """Return a file's text in quotation marks, fit for a line of a message."""
    shown = text if len(text) <= longest else text[: longest - 1] + "…"
    return "“" + "".join(sign if sign.isprintable() else " " for sign in shown) + "”"


class BadCell(ValueError):
    """The cell at `index` of a column cannot be read, for this `cause`."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index, self.cause = index, cause
