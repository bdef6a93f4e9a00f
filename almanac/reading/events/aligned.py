"""Cuts aligned text into a column for each kind of event. Blank cells keep their places."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from almanac.reading.cells import Row
from almanac.reading.events.moments import find_moment
from almanac.reading.raw import RawTable

Line = tuple[int, str]
LONGEST_LINE = 400
# Words with single spaces between them. USNO sets "Alt." just one space from "Transit".
_PHRASE = re.compile(r"\S+(?: (?!Alt\.|Az\.)\S+)*")
_WORD = re.compile(r"\S+")
_DAY_AND_MORE = re.compile(r"\s*\d\d?\s+\S*\d")


class Heading(NamedTuple):
    """A heading, and where it starts and ends in its line."""

    start: int
    end: int
    text: str


def headings_in(line: str, is_header: Callable[..., bool]) -> list[Heading]:
    """Return a line's headings if it has one for each kind of event, and otherwise none."""
    if len(line) > LONGEST_LINE or not any(map(str.isalpha, line)) or _is_data(line):
        return []
    for pattern in (_PHRASE, _WORD):
        found = [Heading(*each.span(), each[0]) for each in pattern.finditer(line)]
        cells = [each.text for each in found]
        # Single words are headings only if the first heads the dates.
        may_head = pattern is _PHRASE or re.match(r"(?i)dat[ae]|day|dia|giorno|yyyy", cells[0])
        if may_head and is_header(cells, by_kind_only=True):
            return found
    return []


def aligned_tables(
    path: Path, lines: Iterable[Line], is_header: Callable[..., bool]
) -> Iterator[RawTable]:
    """Yield every table among the lines. Each runs from its headings to the next ones."""
    blocks: list[tuple[int, list[Heading], list[Line]]] = []
    titles = []
    for number, line in lines:
        if not line.strip():
            continue
        if found := headings_in(line, is_header):
            blocks.append((number, found, []))
        elif not blocks:
            titles.append(" ".join(line.split()))
        elif not blocks[-1][2] and not any(map(str.isdecimal, line)):
            blocks[-1][1][:] = _continued(blocks[-1][1], line)
            titles.append(" ".join(line.split()))
        else:
            blocks[-1][2].append((number, line[:LONGEST_LINE]))
    kind = "aligned text, with a column for each kind of event"
    for number, headings, body in blocks:
        texts = [each.text for each in headings]
        yield RawTable(path, kind, texts, _rows(headings, body), number, preamble=titles)
        titles = []


def _is_data(line: str) -> bool:
    return bool(find_moment(line[:LONGEST_LINE]).date or _DAY_AND_MORE.match(line))


def _continued(headings: Sequence[Heading], line: str) -> list[Heading]:
    """Return the headings with the words that stand below them. Units are left out."""
    below = [found for found in _PHRASE.finditer(line) if re.search(r"\w\w", found[0])]
    continued = []
    for each in headings:
        words = [found[0] for found in below if _gap(each, *found.span()) < 0]
        continued.append(each._replace(text=" ".join([each.text, *words])))
    return continued


def _rows(headings: Sequence[Heading], body: Sequence[Line]) -> Iterator[Row]:
    is_data = [_is_data(line) for _, line in body]
    inked = np.zeros(LONGEST_LINE, bool)
    for (_, line), has_cells in zip(body, is_data, strict=True):
        if has_cells:
            inked[[at for at, letter in enumerate(line) if letter != " "]] = True
    # Each strip of figures between two blank margins goes to the nearest heading.
    strips: list[list[int]] = [[] for _ in headings]
    for start, end in np.flatnonzero(np.diff(inked, prepend=False, append=False)).reshape(-1, 2):
        gaps = [_gap(heading, start, end) for heading in headings]
        strips[gaps.index(min(gaps))] += [start, end]
    for (row, line), has_cells in zip(body, is_data, strict=True):
        cells = [line[min(ends, default=0) : max(ends, default=0)] for ends in strips]
        yield row, cells if has_cells else [line]


def _gap(heading: Heading, start: int, end: int) -> int:
    """Return the spaces between a heading and a strip. It is negative if they overlap."""
    return max(heading.start, start) - min(heading.end, end)
