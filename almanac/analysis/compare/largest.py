"""What differs most, and why: each table's largest differences, in order of size."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from almanac.analysis.compare import names, words
from almanac.analysis.compare.causes import cause_of_change
from almanac.analysis.compare.cells import ColumnDifference
from almanac.analysis.compare.compared import is_julian_date
from almanac.analysis.compare.comparison import Comparison, TableDifference
from almanac.analysis.compare.corrections import Correction, largest_correction
from almanac.analysis.compare.origins import Origin, Pages
from almanac.edition import format as formats
from almanac.edition.report import Plot, Sheet, Text
from almanac.sky.time import DAY_S

# An hour is neither more nor less than a degree, so each measure has a list of its own.
TIME, ANGLE, OTHER = "time", "angle", "other values"
MOST_IN_THE_REPORT = {TIME: 6, ANGLE: 5, OTHER: 3}
MOST_ON_THE_TERMINAL = {TIME: 3, ANGLE: 2, OTHER: 1}
SECONDS = {"s": 1, "min": 60, "h": 3600, "d": DAY_S}
ARCSECONDS = {"arcsec": 1, "arcmin": 60, "deg": 3600}


class Finding(NamedTuple):
    """A table's largest change in one `measure`.

    `size` is in seconds for time, arcseconds for angles, and otherwise units of the last place.
    """

    table: str
    measure: str
    size: float
    column: ColumnDifference
    correction: Correction
    cause: str

    @property
    def amount(self) -> str:
        """B − A as its column prints it, and in its measure's usual units if those are others."""
        text, size = self.correction.difference, self.size
        if self.measure == ANGLE:
            mark, arcsec = ("″", 1) if size < 60 else ("′", 60) if size < 3600 else ("°", 3600)
            if mark not in text:
                return f"{text}, or {words.quantity(size / arcsec, formats.decimal(1, mark))}"
        if self.measure == TIME and self.column.unit == "d" and text.endswith("d") and size < DAY_S:
            return f"{text}, or {words.quantity(size, formats.parts('h m s', scale=1 / 3600))}"
        return text

    @property
    def paragraph(self) -> str:
        """The difference, where it stands, both values and the likely cause."""
        each = self.correction
        column = "" if each.column == names.NO_NAME else names.in_text(each.column)
        place = ", ".join(filter(None, (each.row, column, words.page_words(each.pages))))
        values = f"{words.sentence(place)}: {each.old} in A and {each.new} in B."
        return f"{values} {self.cause}"


def of_tables(comparison: Comparison, a: Origin, b: Origin, pages: Pages) -> Iterator[Finding]:
    """Yield the largest change that each table has in each measure."""
    for table in comparison.tables:
        columns = sorted(_telling_columns(table), key=_measured, reverse=True)
        for measure, (column, *_) in groupby(columns, key=lambda each: _measured(each)[0]):
            correction = largest_correction(table, column, pages)
            cause = cause_of_change(comparison, table, column, a, b)
            yield Finding(table.name, measure, _measured(column)[1], column, correction, cause)


def leading_column(table: TableDifference) -> ColumnDifference:
    """Return the column that differs most, in the measure of the one whose digits change most."""
    columns = _telling_columns(table)
    measure, _ = _measured(columns[0])
    return max((each for each in columns if _measured(each)[0] == measure), key=_measured)


def in_order(
    findings: Iterable[Finding], most: Mapping[str, int] = MOST_IN_THE_REPORT
) -> list[Finding]:
    """Return the `most` findings of each measure, with the largest of each first."""
    by_size = sorted(findings, key=lambda each: each.size, reverse=True)
    return [
        finding
        for measure, count in most.items()
        for finding in [each for each in by_size if each.measure == measure][:count]
    ]


def texts(findings: Sequence[Finding], details: Mapping[str, Sheet | Plot]) -> Iterator[Text]:
    """Yield a list for each measure, with links to the `details` of each table, by its name."""
    for measure, group in groupby(findings, key=lambda each: each.measure):
        found = list(group)
        leads = [": ".join(filter(None, (each.amount, each.correction.title))) for each in found]
        yield Text(
            f"The largest differences in {measure}",
            [each.paragraph for each in found],
            [f"{lead}." for lead in leads],
            [details[each.table] for each in found],
        )


def terminal_lines(findings: Sequence[Finding]) -> Iterator[str]:
    """Yield a heading for each measure, and a correction for each finding."""
    for measure, group in groupby(findings, key=lambda each: each.measure):
        yield f"The largest differences in {measure}:"
        for each in group:
            yield f"  {each.correction.sentence}" + (f" ({each.amount})" if each.amount else "")


def _telling_columns(table: TableDifference) -> list[ColumnDifference]:
    """Return the changed columns, without those that only repeat a change of time.

    Those are Julian dates, and the dates of events that have merely crossed a midnight.
    """
    columns = table.changed_columns
    has_time = any(each.column.format.kind == "time" and each.largest_ticks for each in columns)

    def repeats(each: ColumnDifference) -> bool:
        if each.column.format.kind == "date":
            return table.moved_s(each.largest_change) < DAY_S
        return has_time and is_julian_date(each.column)

    return [each for each in columns if not repeats(each)] or columns


def _measured(column: ColumnDifference) -> tuple[str, float]:
    """Return the measure and the size of a column's largest change."""
    pair = column.largest_change
    if not column.ticks[pair] or not (column.in_a[pair] and column.in_b[pair]):
        return OTHER, 0
    for measure, factors in ((TIME, SECONDS), (ANGLE, ARCSECONDS)):
        if column.unit in factors:
            return measure, float(abs(column.values[pair]) * factors[column.unit])
    return OTHER, float(column.ticks[pair])
