"""Joins the fields of an aligned table into columns, and finds the heading and unit of each."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.aligned.fields import (
    SIGNED_PHRASE,
    SIGNED_WORD,
    Fields,
    Span,
    by_pattern,
    find_fields,
)
from almanac.reading.aligned.labels import Label, phrases, separate_known, words
from almanac.reading.aligned.lines import Line, Sections
from almanac.reading.userfile import UserFile


@dataclass
class AlignedColumn:
    """A run of fields, where it stands on the line, and the words above it from the top down."""

    fields: range
    span: Span
    labels: list[str] = field(default_factory=list)
    unit: str = ""
    # Two headings of one line stand over it, so its rows cannot be in line with them.
    is_contested: bool = False

    @property
    def heading(self) -> str:
        # A word that was broken at a line's end keeps its hyphen: Semi-diameter.
        return re.sub(r"(?<=\w-) ", "", " ".join(self.labels))


def arrange(
    file: UserFile, sections: Sections
) -> tuple[Fields, list[AlignedColumn], Sequence[Line]]:
    """Return a table's fields and columns, and the lines that proved to be its headings."""
    numbered = [line for line in sections.body if line.number not in sections.text_rows]
    rows = [line.text for line in numbered]
    fields = find_fields(rows)
    most_words = max(
        len(text.split()) for text in (sections.units, *(h.text for h in sections.headings))
    )
    if max(len(fields.spans), most_words) > limits.MOST_FIELDS:
        raise limits.exceeded(file.path, f"{limits.MOST_COLUMNS} columns")
    lines = _without_titles(sections.headings, fields)
    columns = _by_position(file, fields, lines)
    is_sound = all(column.labels and not column.is_contested for column in columns)
    # Headings with single spaces between them were probably never lined up with anything.
    is_spaced = any(len(phrases(line.text)) > 1 for line in lines)
    counted = None
    if len(lines) == 1 and not (is_sound and is_spaced):
        counted = _by_count(file, rows, fields, lines[0].text)
    is_contested = any(column.is_contested for column in columns)
    if counted:
        fields, columns = counted
    elif is_contested or not (is_sound or (is_spaced and fields.are_lined_up)):
        raise _out_of_line(file, numbered)
    _add_units(sections.units, columns)
    return fields, columns, lines


def _without_titles(lines: Sequence[Line], fields: Fields) -> Sequence[Line]:
    """Return the lines of headings without those above that are one phrase across the table."""
    spans = [_column(fields, chain).span for chain in fields.chains()]
    for index in reversed(range(len(lines) - 1)):
        first, *others = phrases(lines[index].text)
        reach = sum(first.span.overlap(span) > 1 for span in spans)
        is_over_one = reach == 1 and first.span.start >= spans[0].end
        if not (others or is_over_one):
            return lines[index + 1 :]
    return lines


def _by_position(file: UserFile, fields: Fields, lines: Sequence[Line]) -> list[AlignedColumn]:
    """Return the columns, each with the headings that stand above it."""
    labelled = [phrases(line.text) for line in lines]
    anchors = [separate_known(file, labels) for labels in labelled]
    chains = [_column(fields, chain) for chain in fields.chains()]
    above: list[list[Label]] = [[] for _ in chains]
    for labels in anchors:
        for index, own in _share_out(labels, chains).items():
            above[index] = max(own, above[index], key=len)
    columns = [
        _column(fields, part)
        for chain, labels in zip(chains, above, strict=True)
        for part in _split_chain(fields, chain.fields, labels)
    ]
    for labels in labelled:
        _add_headings(labels, columns, is_lowest=labels is labelled[-1])
    return columns


def _split_chain(fields: Fields, chain: range, labels: Sequence[Label]) -> list[range]:
    """Return a run of fields cut between each two headings above it, at its widest gap there."""
    cuts = [chain.start]
    for left, right in pairwise(label.span for label in labels):
        middle = (left.end + right.start) / 2
        choices = [
            (_weakness(fields, index), -abs(fields.spans[index].start - middle), index)
            for index in range(cuts[-1] + 1, chain.stop)
            if fields.spans[index].end > left.centre
            and fields.spans[index - 1].start < right.centre
        ]
        if choices:
            cuts.append(max(choices)[-1])
    return [range(*ends) for ends in pairwise([*cuts, chain.stop])]


def _weakness(fields: Fields, index: int) -> float:
    """Return how readily a field parts from the one before it, in spaces."""
    before, kind = fields.kinds[index - 1 : index + 1]
    if before == "sign":
        return 0
    if "month" in (before, kind) and fields.gap_before(index) < 3:
        return fields.gap_before(index) - 1.5
    return fields.gap_before(index) + (0.5 if kind == "clock" else 0)


def _add_headings(labels: Sequence[Label], columns: list[AlignedColumn], is_lowest: bool) -> None:
    """Give each phrase of a line to the column below it, or to several, or a word to each."""
    taken: set[int] = set()
    overhung = {index for label in labels for index in _below(label, columns)}
    for label in labels:
        below = _below(label, columns)
        shares = _share_out(words(label.text, label.span.start), columns)
        is_several = len(below) > 1 and len(shares) > 1 and not label.text.startswith("-")
        if is_several and (is_lowest or _sit_squarely(shares, columns)):
            texts = {index: " ".join(word.text for word in own) for index, own in shares.items()}
        else:
            least = 1 if label.text[0] in "([" else 2
            spanned = [i for i in below if label.span.overlap(columns[i].span) >= least]
            texts = dict.fromkeys(
                spanned or [_nearest(label, columns)], label.text.strip("- ") or "-"
            )
        for index, text in texts.items():
            # A heading beside a column that has its own is over a column with no values.
            if below or index not in overhung:
                columns[index].is_contested |= index in taken and text[0] not in "(["
                columns[index].labels.append(text)
                taken.add(index)


def _sit_squarely(shares: dict[int, list[Label]], columns: Sequence[AlignedColumn]) -> bool:
    """Return whether each column's share of a phrase nearly fills it, centred or flush."""
    for index, own in shares.items():
        share, below = Span(own[0].span.start, own[-1].span.end), columns[index].span
        offsets = share.start - below.start, share.centre - below.centre, share.end - below.end
        is_narrow = share.end - share.start < below.end - below.start - 3
        if is_narrow or min(map(abs, offsets)) > 1:
            return False
    return True


def _by_count(
    file: UserFile, rows: Sequence[str], fields: Fields, text: str
) -> tuple[Fields, list[AlignedColumn]] | None:
    """Return the columns of rows that are not in line, if they have a value for each heading."""
    spaced = phrases(text)
    groupings = [
        (fields, fields.chains(cut_before)) for cut_before in ((), ["clock"], fields.kinds)
    ]
    if len(spaced) > 1 and (wide := by_pattern(rows, SIGNED_PHRASE)):
        groupings.insert(0, (wide, wide.chains(wide.kinds)))
    for labels in [spaced] if len(spaced) > 1 else [separate_known(file, spaced), words(text)]:
        for found, runs in groupings:
            if len(runs) == len(labels):
                columns = [_column(found, run) for run in runs]
                for column, label in zip(columns, labels, strict=True):
                    column.labels.append(label.text)
                return found, columns
    return None


def _add_units(text: str, columns: Sequence[AlignedColumn]) -> None:
    """Give the words of a line of units to their columns: in turn if there is one for each."""
    units = words(text, join_brackets=False)
    shares = _share_out(units, columns)
    if len(units) == len(columns) and all(len(column.fields) == 1 for column in columns):
        shares = {index: [unit] for index, unit in enumerate(units)}
    for index, own in shares.items():
        columns[index].unit = " ".join("°" if unit.text == "o" else unit.text for unit in own)


def _out_of_line(file: UserFile, rows: Sequence[Line]) -> AlmanacError:
    """Return the error for a table that cannot be cut. It names the row least like the others."""
    counts = [len(SIGNED_WORD.findall(line.text)) for line in rows]
    frequency = Counter(counts)
    odd = rows[counts.index(min(frequency, key=frequency.__getitem__))]
    return AlmanacError(
        f"{file.path}, row {odd.number}: its values do not stand under the headings, one under "
        "each. Line up the columns with spaces, or save the table as CSV."
    )


def _share_out(labels: Sequence[Label], columns: Sequence[AlignedColumn]) -> dict[int, list[Label]]:
    """Return the labels by the index of the column that each is nearest to."""
    shares: dict[int, list[Label]] = {}
    for label in labels:
        shares.setdefault(_nearest(label, columns), []).append(label)
    return shares


def _nearest(label: Label, columns: Sequence[AlignedColumn]) -> int:
    """Return the index of the column that a label overlaps most, or else is closest to."""
    below = _below(label, columns)
    near = range(max(below.start - 1, 0), min(below.stop + 1, len(columns)))
    return max(near, key=lambda index: label.span.overlap(columns[index].span))


def _below(label: Label, columns: Sequence[AlignedColumn]) -> range:
    """Return the indices of the columns that a label overlaps."""
    first = bisect_right(columns, label.span.start, key=lambda column: column.span.end)
    stop = bisect_left(columns, label.span.end, key=lambda column: column.span.start)
    return range(first, max(first, stop))


def _column(fields: Fields, run: range) -> AlignedColumn:
    return AlignedColumn(run, Span(fields.spans[run[0]].start, fields.spans[run[-1]].end))
