"""The words and phrases of a line of headings, each with its place on the line."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from almanac.reading.aligned.fields import Span
from almanac.reading.aligned.lines import BRACKETS, PHRASE
from almanac.reading.userfile import UserFile

_WORD = re.compile(rf"{BRACKETS.pattern}|\S+")
_WORD_AND_BRACKETS = re.compile(rf"(?:{BRACKETS.pattern}|\S+)(?: (?:{BRACKETS.pattern}))*")
_DATE_PARTS = {"year", "month", "day"}
_LONGEST_HEADING_WORDS = 4


class Label(NamedTuple):
    """A word or phrase among the headings, and the part of its line that it covers."""

    text: str
    span: Span


def phrases(text: str) -> list[Label]:
    """Return the parts of a line that two spaces or more set apart."""
    return [Label(found[0], Span(*found.span())) for found in PHRASE.finditer(text)]


def words(text: str, offset: int = 0, *, join_brackets: bool = True) -> list[Label]:
    """Return the words of a text that starts at `offset`, each with any brackets that follow."""
    matches = (_WORD_AND_BRACKETS if join_brackets else _WORD).finditer(text)
    return [Label(each[0], Span(offset + each.start(), offset + each.end())) for each in matches]


def separate_known(file: UserFile, labels: Sequence[Label]) -> list[Label]:
    """Return the phrases, with any that is several known headings in a row cut into those."""
    return [part for label in labels for part in _known_parts(file, label)]


def _known_parts(file: UserFile, label: Label) -> list[Label]:
    rest = words(label.text, label.span.start)
    parts, known = [], 0
    while rest:
        counts = range(1, min(len(rest), _LONGEST_HEADING_WORDS) + 1)
        count = next((n for n in counts if _is_known(file, _joined(rest[:n]).text)), 0)
        known += bool(count)
        parts.append(_joined(rest[: count or 1]))
        del rest[: count or 1]
    return parts if known > 1 and 2 * known > len(parts) else [label]


def _is_known(file: UserFile, text: str) -> bool:
    return text.lower() in _DATE_PARTS or file.headings.score([text], ())[1] > 0


def _joined(labels: Sequence[Label]) -> Label:
    span = Span(labels[0].span.start, labels[-1].span.end)
    return Label(" ".join(label.text for label in labels), span)
