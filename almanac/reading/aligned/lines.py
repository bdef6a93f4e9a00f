"""Sorts the lines of an aligned table into titles, headings, rows of values and notes."""

import html
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from almanac.reading import limits
from almanac.reading.cells import COLOUR_CODE, is_rule, pattern_of, without_invisible
from almanac.reading.months import is_weekday, month_number, plain
from almanac.reading.units import is_unit
from almanac.reading.userfile import UserFile

# A unit in brackets is one word, though it be spaced to stand over its fields: (h  m  s).
_WORD = r"(?:\([^()]{1,20}\)|\[[^\[\]]{1,20}\]|\S)+"
# Words with single spaces between them.
PHRASE = re.compile(rf"{_WORD}(?: {_WORD})*")
_MOST_HEADING_LINES = 5
_PREFORMATTED = re.compile(r"(?i)<pre[\s>]")
# What a page hides, a tag, or a character's number with more figures than Python will read.
_MARKUP = re.compile(
    r"(?is)<(head|script|style)\b.*?(?:</\1\s*>|\Z)|<[/!]?[a-z][^<>\n]*>|&#(?=\d{9})"
)
# \f is a page break.
_UNSEEN = re.compile(rf"\f|{COLOUR_CODE}")
_FULL_WIDTH = re.compile("[\uff0b-\uff1a]")
_OTHER_SPACE = re.compile(r"[^\S ]")
BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_VALUE = re.compile(r"[-+−–]?[.,]?\d[-+\d.,:/°º'\"′″’”ʰᵐˢdhmseET]*(?<![-+])[NSWZ*]?")
_DATE = re.compile(r"\d+[-/.]\w+[-/.]\d+")
_FIRST_WORD = re.compile(r" *[(*†]? *([^\W\d]{2,})\b")


class Line(NamedTuple):
    """A line that is not blank, and its number in the file."""

    number: int
    text: str

    @property
    def is_rule(self) -> bool:
        return is_rule([self.text]) or self.text.strip() == "```"


class Sections(NamedTuple):
    """The lines of an aligned table, sorted by the part that they play.

    `headings` and `units` are the last lines of `above`, though the first may prove a title.
    `text_rows` are the numbers of the lines of `body` that hold words instead of values.
    """

    above: Sequence[Line]
    headings: Sequence[Line]
    units: str
    body: Sequence[Line]
    text_rows: set[int]
    notes: Sequence[Line]
    comments: Sequence[Line]


def plain_lines(file: UserFile) -> Iterator[Line]:
    """Yield the lines that are not blank, as a screen shows them: without tabs or HTML's tags."""
    texts = file.lines()
    if _PREFORMATTED.search(file.start):
        shown = _MARKUP.sub(lambda found: "\n" * found[0].count("\n"), "".join(texts))
        texts = map(html.unescape, shown.split("\n"))
    characters = 0
    for number, text in enumerate(texts, 1):
        text = text.rstrip().expandtabs()
        if not text.isprintable() or _FULL_WIDTH.search(text):
            text = _OTHER_SPACE.sub(" ", without_invisible(_UNSEEN.sub("", text))).rstrip()
        characters += len(text)
        if characters > limits.MOST_BYTES:
            raise limits.exceeded(file.path, f"{limits.MOST_BYTES // 10**6} MB")
        if text:
            yield Line(number, text)


def heading_score(file: UserFile, text: str) -> int:
    """Return how many wanted columns a line names, by its phrases or by its single words."""
    readings = PHRASE.findall(text), text.split()
    return max(file.headings.score(cells, ())[1] for cells in readings)


def split_sections(file: UserFile) -> Sections | None:
    """Return a file's lines by their part in the table, or None if no values follow headings."""
    lines = plain_lines(file)
    top = list(islice(lines, limits.TOP_ROWS))
    first_row = _first_row(file, top)
    if first_row is None:
        return None
    above = top[:first_row]
    headings, units = _heading_lines(above)
    if not headings:
        return None
    repeated = {" ".join(line.text.split()) for line in above}
    body, comments = list[Line](), list[Line]()
    for line in chain(top[first_row:], lines):
        if not (line.is_rule or " ".join(line.text.split()) in repeated):
            (comments if _is_comment(line.text) else body).append(line)
        if len(body) > limits.MOST_ROWS + limits.TOP_ROWS:
            raise limits.too_many_rows(file.path)
    # A line is text if it holds no values, or if it opens with a word where the rows do not.
    text_rows = {line.number for line in body if _opens_with_word(line.text)}
    if 2 * len(text_rows) > len(body) or any(line.number in text_rows for line in body[:1]):
        text_rows = set()
    text_rows |= {line.number for line in body if not has_values(line.text)}
    end = len(body)
    while end and body[end - 1].number in text_rows:
        end -= 1
    if not end:
        return None
    return Sections(above, headings, units, body[:end], text_rows, body[end:], comments)


def _first_row(file: UserFile, top: Sequence[Line]) -> int | None:
    """Return the index of the first line of values below the line most like headings."""
    is_row = [has_values(line.text) and not _is_comment(line.text) for line in top]
    last_values = max((index for index, found in enumerate(is_row) if found), default=0)
    wordy = [index for index in range(last_values) if not is_row[index]]
    if not wordy:
        return None

    def likeness(index: int) -> tuple[int, int]:
        text = top[index].text
        return heading_score(file, text), min(len(PHRASE.findall(text)), 3)

    return is_row.index(True, max(wordy, key=likeness))


def _heading_lines(above: Sequence[Line]) -> tuple[list[Line], str]:
    """Return the unbroken run of lines nearest above the values, and apart from it their units."""
    lines = [line for line in above if not line.is_rule]
    units = ""
    if len(lines) > 1 and _is_units(_uncommented(lines[-1].text)):
        units = _uncommented(lines.pop().text)
    run = lines[-1:]
    for line in reversed(lines[-_MOST_HEADING_LINES:-1]):
        if line.number != run[0].number - 1 or _is_comment(line.text) or ": " in line.text:
            break
        run.insert(0, line)
    return [Line(number, _uncommented(text)) for number, text in run], units


def _opens_with_word(text: str) -> bool:
    """Return whether a line starts with a word that is no part of a date."""
    found = _FIRST_WORD.match(text)
    word = plain(found[1][: limits.LONGEST_VALUE]) if found else ""
    return bool(word) and not month_number(word) and not is_weekday(word)


def has_values(text: str) -> bool:
    """Return whether a line is a row of the table, to judge by its figures."""
    return _pattern_has_values(pattern_of(text[:1000]))


@lru_cache(1024)
def _pattern_has_values(pattern: bytes) -> bool:
    """Return whether a line opens with values, or a third of its words are values."""
    words = BRACKETS.sub(" ", pattern.decode()).split()
    is_value = [bool(_VALUE.fullmatch(word) or _DATE.match(word)) for word in words]
    count = sum(is_value)
    if words and (_DATE.match(words[0]) or (len(words) == count == 1 and len(words[0]) != 4)):
        return True
    return count >= 2 and (any(is_value[:2]) or 3 * count >= len(words))


def _is_units(text: str) -> bool:
    """Return whether most of a line's words are units. A small o may stand for a degree sign."""
    words = BRACKETS.findall(text) + BRACKETS.sub(" ", text).split()
    units = [word for word in words if word == "o" or is_unit(word[: limits.LONGEST_VALUE])]
    return 3 * len(units) > 2 * len(words)


def _is_comment(text: str) -> bool:
    return text.lstrip().startswith("#")


def _uncommented(text: str) -> str:
    return text.replace("#", " ", 1) if _is_comment(text) else text
