"""Everything that a file states, with the place where it does, and the rule that weighs it.

A statement counts wherever it stands. One that cannot be applied, that disagrees with another, or
that may concern only some rows is refused. An option outranks them all.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import quoted, tidy
from almanac.reading.frames import stated_centre
from almanac.reading.raw import RawTable

T = TypeVar("T")
LONGEST_LINE = 1000
_SENTENCE_END = re.compile(r"(?<=[a-z\d)]{2}|[A-Z]{2})\. +(?=[A-Z][a-z])|; ")
# An address, the time at which the file was made, and what a thing is said not to be.
_ASIDE = re.compile(
    r"(?i)\S+://\S+|[,(] ?(not|rather than) [^,;)]*"
    r"|\b(generated|created|downloaded|retrieved|exported|updated|modified|printed)\b"
    r"((?!\b(for|times?) ).){0,60}?\d:\d\d[\d:.]*( ?[ap]m)? ?\(?[a-z]*1?[-+\d:]*"
)
_OF_SOME_ROWS = re.compile(
    r"(?i)^[*†‡] ?\w|\b(some|except|unless|marked|starred|from (here|now)|remaining|the rest|others"
    r"|in (summer|winter)|onwards?|thereafter|(rows?|lines?) \d"
    r"|(after|before|until|since) (\d|(?-i:[A-Z][a-z]+\.? \d))"
    r"|(first|last|next|final) (\d+|two|three|four|five|few|half|rows?|lines?|ones?|stars?|night)"
    r"|not (in |of |\w+ to )?(?-i:[A-Z]))"
)
_ENDS_WITH_YEAR = re.compile(r"[A-Za-z)][,; ]{1,3}\d{4}(\.\d+)?$")
_FIGURES_IN_A_CELL = re.compile(r"([,;|\t] ?|  )[-+−]?\d[^A-Za-z]*([,;|\t]|$)")


class Statement(NamedTuple):
    """A text of the file, and words for where it stands, such as `the heading “date (UT)”`.

    A label is a heading, a cell or a declaration, and no sentence.
    """

    text: str
    where: str
    is_label: bool = True
    is_of_some_rows: bool = False


@dataclass(frozen=True)
class Prose:
    """The titles, comments and notes of a table whose values stand in the rows of `span`.

    A note that has one of the `names` of those rows may concern that row alone.
    """

    raw: RawTable
    notes: Sequence[tuple[int, str]] = ()
    span: tuple[int, int] = (0, 0)
    names: Collection[str] = ()

    @cached_property
    def sentences(self) -> list[Statement]:
        """Each different sentence."""
        found = [each for line in self.raw.preamble for each in _sentences(line, "the title")]
        for row, text in sorted({*self.raw.notes, *self.notes}):
            if is_struck_out(text):
                continue
            is_among_rows = self.span[0] < row < self.span[1]
            for each in _sentences(text, f"row {row}"):
                is_partial = each.is_of_some_rows or is_among_rows or self._names_a_row(each.text)
                found.append(each._replace(is_of_some_rows=is_partial))
        return list({(each.text, each.is_of_some_rows): each for each in found}.values())

    @property
    def lines(self) -> list[str]:
        """The titles and then the notes, each line whole."""
        notes = (text for _, text in sorted({*self.raw.notes, *self.notes}))
        return list(dict.fromkeys(line[:LONGEST_LINE] for line in (*self.raw.preamble, *notes)))

    @cached_property
    def centre(self) -> tuple[str, str]:
        """The one point from which the whole table is said to be seen, and where that is said."""
        said = declared(self.raw.facts.get("centre", "")) or self.sentences
        centres = {stated_centre(each.text): each.where for each in said}
        centres.pop("", None)
        return centres.popitem() if len(centres) == 1 else ("", "")

    def _names_a_row(self, text: str) -> bool:
        words = text.replace(",", " ").replace(":", " ").split()
        pairs = map(" ".join, pairwise(words))
        return len(self.names) > 1 and any(each in self.names for each in (*words, *pairs))


def is_struck_out(note: str) -> bool:
    """Return whether a comment is a row of values with # in front, and so states nothing."""
    text = note[:LONGEST_LINE]
    cells = _FIGURES_IN_A_CELL.search(text)
    # A sentence may end with a number too, as "Equinox, 1950" does.
    return bool(text[:1] == "#" and cells and not _ENDS_WITH_YEAR.search(text))


def of_column(raw: RawTable, position: int) -> list[Statement]:
    """Return what a column's heading, its cell in the row of units and its description say."""
    heading = tidy(raw.headings[position][: 2 * limits.LONGEST_VALUE])
    unit = raw.unit(position)[: limits.LONGEST_VALUE].strip()
    description = raw.description(position)[:LONGEST_LINE]
    found = [
        Statement(heading, f"the heading {quoted(heading)}"),
        Statement(unit, f"{quoted(unit)} below {quoted(heading)}"),
        Statement(description, f"the description of {quoted(heading)}", is_label=False),
    ]
    return [each for each in found if each.text]


def declared(text: str, prefix: str = "") -> list[Statement]:
    """Return what a format declares in a field of its own, if it is not empty."""
    return [Statement(prefix + text, f"the declared {quoted(prefix + text)}")] if text else []


class Unusable(AlmanacError):
    """A statement cannot be applied, for this `cause`."""

    def __init__(self, raw: RawTable, where: str, cause: str, remedy: str) -> None:
        super().__init__(f"{raw.path}: {where} cannot be used: {cause}. {remedy}.")
        self.cause = cause


def weigh(
    raw: RawTable,
    statements: Iterable[Statement],
    parse: Callable[..., T],
    combine: Callable[[list[T]], T],
    remedy: str,
) -> tuple[T, str]:
    """Return what the statements say together of one subject, and where that is first said.

    `parse` reads one text and `combine` joins several readings. Each may raise ValueError.
    """
    agreed = nothing = combine([])
    source = ""
    for each in sorted(statements, key=lambda each: each.is_of_some_rows):
        try:
            value = parse(each.text, is_label=each.is_label)
        except ValueError as error:
            raise Unusable(raw, each.where, str(error), remedy) from None
        if value == nothing:
            continue
        try:
            together = combine([agreed, value])
        except ValueError:
            message = f"{raw.path}: {source} and {each.where} disagree. {remedy}."
            raise AlmanacError(message) from None
        if each.is_of_some_rows and together != agreed:
            raise Unusable(raw, each.where, "it may concern only some rows", remedy)
        agreed, source = together, source or each.where
    return agreed, source


def _sentences(line: str, place: str) -> Iterator[Statement]:
    line = tidy(line[:LONGEST_LINE]).strip('#" ,;|')
    is_partial = bool(_OF_SOME_ROWS.match(line))
    for text in _SENTENCE_END.split(_ASIDE.sub(" ", line)):
        where = f"{quoted(text.strip(), 60)} in {place}"
        yield Statement(text.strip(), where, False, is_partial or bool(_OF_SOME_ROWS.search(text)))
