"""Cuts the rows of an aligned table into fields: the runs of characters between its spaces."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from almanac.reading import limits
from almanac.reading.cells import NO_VALUE
from almanac.reading.months import is_weekday, month_number, plain

# A word, or a number together with a sign that stands a space or two before it.
SIGNED_WORD = re.compile(r"[-+−–] {1,2}\d\S*|\S+")
# The same, running on over single spaces.
SIGNED_PHRASE = re.compile(r"(?:[-+−–]  (?=\d))?\S+(?: \S+)*")
_FILLED = bytes(ord("0") if byte == ord(" ") else ord("1") for byte in range(256))
_SIGNS = frozenset("-+−–")
_KINDS = {
    "sixtieths": r"[0-5]?\d[°ºdhʰmᵐ'′’:,]?",
    "last sixtieths": r"[0-6]?\d[sˢ\"″”'′’]?([.,]\d*)?[mᵐsˢ\"″”'′’]?[NSEW]?",
    "year": r"[12]\d{3}",
    "whole": r"[-+−–NSEW]? *\d{1,3}[°ºdhʰmᵐ'′’:]?",
    "date": r"\d+[-/.]\w+[-/.]\d+",
    "clock": r"\d\d?:\d\d\S*",
    "compass": r"[NSEW]\.?",
    "word": r"[^\W\d].*",
}
# Each kind of field, and the kinds that may follow it within one value.
_SIXTIETHS = {"sixtieths", "last sixtieths"}
_FOLLOWERS = {
    "sign": {*_SIXTIETHS, "whole", "year", "clock", "number"},
    "compass": {*_SIXTIETHS, "whole", "clock"},
    "sixtieths": {*_SIXTIETHS, "month", "year", "clock"},
    "last sixtieths": {"month"},
    "whole": _SIXTIETHS,
    "year": {*_SIXTIETHS, "month", "clock"},
    "month": {*_SIXTIETHS, "year"},
    "weekday": {"sixtieths", "month", "year", "date", "clock"},
    "date": {"clock"},
    "word": {"sixtieths", "whole", "year"},
}
_ALWAYS_FOLLOW = {"word", "compass", "weekday"}


class Span(NamedTuple):
    """The characters of a line from `start` up to `end`."""

    start: int
    end: int

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2

    def overlap(self, other: "Span") -> int:
        """Return how many characters two spans share, or minus the gap between them."""
        return min(self.end, other.end) - max(self.start, other.start)


@dataclass(frozen=True)
class Fields:
    """Where each field stands, the kind of text it holds, and how to `cut` a row into them."""

    spans: Sequence[Span]
    kinds: Sequence[str]
    cut: Callable[[str], list[str]]
    are_lined_up: bool = True

    def gap_before(self, index: int) -> int:
        return self.spans[index].start - self.spans[index - 1].end

    def chains(self, cut_before: Sequence[str] = ()) -> list[range]:
        """Return the runs of fields that could each be one value, such as a date or an angle.

        A field of one of the kinds in `cut_before` always starts a run.
        """
        starts = [
            index
            for index, kind in enumerate(self.kinds)
            if not self._follows(index) or kind in cut_before
        ]
        return [range(*ends) for ends in pairwise([*starts, len(self.spans)])]

    def _follows(self, index: int) -> bool:
        if index == 0:
            return False
        before, kind = self.kinds[index - 1 : index + 1]
        if "compass" in (before, kind):
            # N or S belongs to the nearer value, and to the one before it if they are as near.
            letter = index if kind == "compass" else index - 1
            is_last = letter == len(self.spans) - 1
            leads = not is_last and self.gap_before(letter + 1) < self.gap_before(letter)
            return (leads or letter == 0) == (letter < index)
        return kind in _ALWAYS_FOLLOW or kind in _FOLLOWERS.get(before, ())


def find_fields(rows: Sequence[str]) -> Fields:
    """Return the fields that line up in all rows; or each word, if that gives more of them."""
    lined_up = _lined_up(rows)
    words = by_pattern(rows, SIGNED_WORD)
    unsigned = sum(kind != "sign" for kind in lined_up.kinds)
    return words if words and len(words.spans) > unsigned else lined_up


def by_pattern(rows: Sequence[str], pattern: re.Pattern[str]) -> Fields | None:
    """Return a field for each match of a pattern, or None unless all rows have matches alike."""
    count = len(pattern.findall(rows[0]))
    if count > limits.MOST_FIELDS or any(len(pattern.findall(row)) != count for row in rows):
        return None
    sample = _sample(rows)
    if len({tuple(map(_is_word, pattern.findall(row))) for row in sample}) > 1:
        return None
    spans = []
    for matches in zip(*map(pattern.finditer, sample), strict=True):
        start = median_low(match.start() for match in matches)
        spans.append(Span(start, median_low(match.end() for match in matches)))
    return Fields(spans, _kinds(pattern.findall, sample), pattern.findall, are_lined_up=False)


def _lined_up(rows: Sequence[str]) -> Fields:
    """Return the fields between the positions at which every row has a space."""
    filled = 0
    for row in rows:
        # A bit for each character, the first being the lowest.
        filled |= int(row.encode("ascii", "replace").translate(_FILLED)[::-1], 2)
    runs = re.finditer("1+", f"{filled:b}"[::-1])
    spans = [Span(*run.span()) for run in runs][: limits.MOST_FIELDS + 1]

    def cut(row: str) -> list[str]:
        return [row[start:end].strip() for start, end in spans]

    return Fields(spans, _kinds(cut, _sample(rows)), cut)


def _sample(rows: Sequence[str]) -> Sequence[str]:
    """Return some hundred rows, spread through the table."""
    return rows[:: len(rows) // limits.TOP_ROWS + 1]


def _kinds(cut: Callable[[str], list[str]], sample: Sequence[str]) -> list[str]:
    return [_kind(texts) for texts in zip(*map(cut, sample), strict=True)]


def _kind(texts: Sequence[str]) -> str:
    """Return the first kind that most of a field's texts are of, since a few may be misprinted."""
    filled = [text[: limits.LONGEST_VALUE] for text in texts if text]
    if filled and _SIGNS.issuperset(filled):
        return "sign"
    filled = [text for text in filled if text.lower() not in NO_VALUE]
    counts = Counter(kind for text in filled for kind in _possible_kinds(text))
    for share in 0.75, 0.5:
        for kind in "month", "weekday", *_KINDS:
            if counts[kind] >= share * len(filled) > 0:
                return kind
    return "number"


@lru_cache(4096)
def _possible_kinds(text: str) -> list[str]:
    word = plain(text).strip(".,")
    if month_number(word):
        # In French and Italian, mar. is Tuesday too.
        return ["month", "weekday", "word"] if is_weekday(word) else ["month", "word"]
    kinds = [kind for kind, form in _KINDS.items() if re.fullmatch(form, text)]
    return [*kinds, "weekday"] if is_weekday(word) else kinds


def _is_word(text: str) -> bool:
    return text[0].isalpha() and text.lower() not in NO_VALUE
