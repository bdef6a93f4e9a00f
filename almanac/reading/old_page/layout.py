"""A page as it was typed, rewritten as a plain table: one row of headings, and whole dates."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, takewhile

from almanac.errors import AlmanacError
from almanac.reading import horizons, limits
from almanac.reading.cells import Row, is_comment, is_rule, tidy
from almanac.reading.old_page.arrangement import calendar_columns, parts_of_values
from almanac.reading.old_page.dating import dated_rows, needs_dating
from almanac.reading.old_page.head import Head, is_title, whole_head
from almanac.reading.old_page.headings import Heading, read_heading
from almanac.reading.old_page.note_rows import (
    NoteRow,
    holds_values,
    names_month_or_sign,
    rows_between,
)
from almanac.reading.old_page.signs import is_sign, names_a_sign
from almanac.reading.old_page.title import Title
from almanac.reading.raw import LazyRows, RawTable
from almanac.words import rows_named

SAMPLE_ROWS = 100
Runs = Sequence[Sequence[int]]


@dataclass(frozen=True)
class PageColumn:
    """A column's heading, and the texts below it that may give it a sign, by their rows."""

    heading: Heading
    signs: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Page:
    """The plain table, and what the page said around it. `columns` follow the table's headings."""

    raw: RawTable
    title: Title
    columns: Sequence[PageColumn]


def transcribe(
    raw: RawTable, titles: Sequence[str], date_at: int | None, year: int | None, *, julian: bool
) -> Page:
    """Return the page as a plain table. One that is plain already is not touched.

    `date_at` is the position of the column whose heading marks it as the date, if there is one.
    `year` and `julian` are what the user has said.
    """
    if horizons.is_horizons(raw):
        return Page(raw, Title(), [PageColumn(Heading(text)) for text in raw.headings])
    top = list(islice(_tidy_rows(raw), SAMPLE_ROWS))
    sample = [cells for _, cells in top if holds_values(cells)]
    opening = list(takewhile(lambda row: not holds_values(row[1]), top))
    first_line = [tidy(text[: limits.LONGEST_VALUE]) for text in raw.headings]
    calendar = calendar_columns(first_line, sample, date_at)
    of_date = {*calendar.values(), *([] if date_at is None else [date_at])}
    head = whole_head(raw, first_line, titles, [cells for _, cells in opening], of_date)
    runs = parts_of_values(head.headings, sample, of_date)
    head = head.joined(runs)
    if head.title.several_instants and not any(read_heading(h).instant for h in head.headings):
        raise AlmanacError(
            f"The title of {raw.path} names several instants, and does not show which columns "
            "are for each. Put each in its column’s heading, as in “Declination at mean noon”."
        )
    is_undated = needs_dating(calendar, sample)
    has_words = any(names_month_or_sign(cells) for _, cells in top if not holds_values(cells))
    is_changed = head.headings != first_line or any(map(names_a_sign, head.headings))
    if not sample or not (is_undated or is_changed or runs or has_words):
        return Page(raw, head.title, [PageColumn(read_heading(text)) for text in first_line])

    below = islice(_tidy_rows(raw), len(opening), None)
    between = rows_between(raw.path, below, first_line, head, of_date)
    columns = [_column(at, head, runs, between) for at in range(len(first_line))]
    remarks = list(raw.remarks)
    if unread := [number for number, row in between.items() if row.is_note]:
        remarks.append(f"the text in {rows_named(unread)} is left out, as notes")
    dates: Mapping[int, str] = {}
    if is_undated:
        rows = (row for row in _tidy_rows(raw) if holds_values(row[1]))
        months = {number: each.title for number, each in between.items()}
        dates, title, said = dated_rows(
            raw, rows, calendar, head.title, months, year, julian=julian
        )
        remarks += said
        head = replace(head.dated(calendar), title=title)
    plain_rows = LazyRows(partial(_plain_rows, raw, runs, calendar, dates))
    plain = replace(raw, headings=head.headings, units=head.units, rows=plain_rows, remarks=remarks)
    # The rows that were taken out may state a time scale or a frame.
    lower = [
        " ".join(cells).strip() for _, cells in opening if is_title(cells) or is_comment(cells)
    ]
    notes = [(number, each.text) for number, each in between.items() if each.text]
    plain = replace(plain, preamble=[*raw.preamble, *lower], notes=[*raw.notes, *notes])
    return Page(plain, head.title, columns)


def _tidy_rows(raw: RawTable) -> Iterator[Row]:
    """Yield the rows that are not blank, each with a tidy cell for every heading."""
    width = len(raw.headings)
    for number, cells in raw.rows:
        if not is_rule(cells):
            # One character past the limit is enough for a cell to be refused later.
            texts = [tidy(cell)[: limits.LONGEST_VALUE + 1] for cell in cells[:width]]
            yield number, texts + [""] * (width - len(texts))


def _column(position: int, head: Head, runs: Runs, between: Mapping[int, NoteRow]) -> PageColumn:
    """Return a column with the signs that stand in its own parts, or else under the date."""
    parts = [*next((run for run in runs if run[0] == position), [position]), None]
    signs = {
        number: row.signs[part]
        for number, row in between.items()
        for part in reversed(parts)
        if part in row.signs
    }
    return PageColumn(read_heading(head.headings[position]), signs)


def _plain_rows(
    raw: RawTable, runs: Runs, calendar: Mapping[str, int], dates: Mapping[int, str]
) -> Iterator[Row]:
    """Yield the rows of values, with each date and each value in its first cell."""
    for number, cells in _tidy_rows(raw):
        if not holds_values(cells):
            continue
        for run in runs:
            parts = [cells[position] for position in run]
            if is_sign(parts[-1]):  # Its column is last in the run, wherever it is on the page.
                parts.insert(0, parts.pop())
            for position in run:
                cells[position] = " ".join(filter(None, parts)) if position == run[0] else ""
        for part, position in calendar.items() if dates else ():
            cells[position] = dates[number] if part == "day" else ""
        yield number, cells
