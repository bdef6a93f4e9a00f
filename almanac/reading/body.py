"""Takes the cells of the wanted columns from a table's rows, without comments, rules or notes."""

import re
import warnings
from collections.abc import Collection, Sequence
from itertools import compress
from pathlib import Path

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import limits
from almanac.reading.cells import NO_VALUE, is_comment, tidy, tidy_all, tidy_name
from almanac.reading.raw import RawTable

Note = tuple[int, str]
_WORDS = re.compile(r"[(*†]?\s*[^\W\d]+\.?[ :]")
_RULE = re.compile(r":?[-=_─]{2,}:?")


def read_body(
    raw: RawTable, used: Sequence[int], of_names: Collection[int]
) -> tuple[list[int], dict[int, list[str]], list[Note]]:
    """Return the numbers of the rows with values, the cells of each used column, and the notes."""
    numbers, cells, notes = _gather(raw, used)
    columns, headings = [], []
    for offset, position in enumerate(used):
        column = cells[offset :: len(used)]
        is_names = position in of_names
        columns.append(list(map(tidy_name, column)) if is_names else tidy_all(column))
        headings.append((tidy_name if is_names else tidy)(raw.headings[position]))
    repeated = tuple(headings)
    kept = [
        row != repeated and (row[0][:1].isdecimal() or not _is_empty(row))
        for row in zip(*columns, strict=True)
    ]
    if not all(kept):
        numbers = list(compress(numbers, kept))
        columns = [list(compress(column, kept)) for column in columns]
    if len(numbers) > limits.MOST_ROWS:
        raise limits.too_many_rows(raw.path)
    if not numbers:
        raise AlmanacError(
            f"{raw.path} has no rows of values below its headings in row {raw.heading_row}."
        )
    return numbers, dict(zip(used, columns, strict=True)), notes


def warn_of_notes(path: Path, first_row: int) -> None:
    """Warn that the text below a table is left out."""
    message = f"{path}: the text from row {first_row} on is left out, as notes."
    warnings.warn(message, AlmanacWarning, stacklevel=1)


def _gather(raw: RawTable, used: Sequence[int]) -> tuple[list[int], list[str], list[Note]]:
    """Return the rows' numbers, their used cells end to end, and the comments and foot notes."""
    numbers: list[int] = []
    gathered: list[str] = []
    comments: list[Note] = []
    foot: list[Note] = []
    width = len(raw.headings)
    has_columns = sum(map(bool, raw.headings)) > 1
    for number, cells in raw.rows:
        if len(cells) < width:
            cells = [*cells, *[""] * (width - len(cells))]
        wanted = [cells[position] for position in used]
        if cells[0][:1] == "#" and is_comment(cells):
            comments.append((number, _line(cells)))
        elif "".join(wanted).strip():
            if len(numbers) > limits.MOST_ROWS + limits.TOP_ROWS:
                raise limits.too_many_rows(raw.path)
            numbers.append(number)
            gathered += wanted
            if has_columns and not cells[0][:1].isdecimal() and _is_note(cells):
                foot.append((number, _line(cells)))
            elif foot:
                foot = []
        elif sum(bool(cell.strip()) for cell in cells) == 1:
            comments.append((number, _line(cells)))
    if not 0 < len(foot) < len(numbers):
        return numbers, gathered, comments
    warn_of_notes(raw.path, foot[0][0])
    del numbers[-len(foot) :], gathered[-len(foot) * len(used) :]
    return numbers, gathered, comments + foot


def _line(cells: Sequence[str]) -> str:
    return ", ".join(filter(None, map(str.strip, cells)))


def _is_empty(cells: Sequence[str]) -> bool:
    """Return whether a row has only marks for no value, or only the dashes of a rule."""
    return all(cell in NO_VALUE or _RULE.fullmatch(cell) for cell in cells)


def _is_note(cells: Sequence[str]) -> bool:
    """Return whether a row has words in its first cell and no figures after it, or one word."""
    first = cells[0].strip()[: limits.LONGEST_VALUE]
    rest = "".join(cells[1:]).strip()
    if _WORDS.match(first):
        return not any(map(str.isdecimal, rest))
    return not rest and (first.isalpha() or first == "```")
