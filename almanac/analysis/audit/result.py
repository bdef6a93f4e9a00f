"""An audit's outcome, and its two tables of data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from almanac.analysis.audit.evaluator import Entries
from almanac.analysis.audit.findings import Finding
from almanac.analysis.audit.instants import TimeConvention
from almanac.analysis.audit.misprints import suggest
from almanac.analysis.audit.printed import Cell, Printed
from almanac.analysis.audit.sheets import (
    STATISTICS,
    SUGGESTION,
    WHEN,
    number_column,
    text_column,
)
from almanac.analysis.audit.subjects import Subject
from almanac.chapters.common.columns import BODY
from almanac.edition.model import Table, fill
from almanac.sky.time import calendar_date, calendar_time
from almanac.vectors import Array

DOES_NOT_FIT = "the column does not fit"


@dataclass(frozen=True)
class Suspect:
    """The cell at `place` in a finding's arrays. `computed` includes the bias."""

    finding: Finding
    place: int
    printed: str
    computed: str
    suggestion: str

    @property
    def row(self) -> int:
        return int(self.finding.rows[self.place])

    @property
    def error(self) -> float:
        """Its residual, less that of a sound cell."""
        return float(self.finding.residuals[self.place] - self.finding.expected[self.place])


def suspects_of(printed: Printed, findings: Sequence[Finding]) -> Iterator[Suspect]:
    """Yield the suspects in the findings of one column, in the file's order."""
    by_row = {
        int(finding.rows[place]): (finding, place)
        for finding in findings
        for place in np.flatnonzero(finding.suspect).tolist()
    }
    rows = sorted(by_row)
    for row, cell in zip(rows, printed.cells(rows), strict=True):
        yield _suspect(cell, *by_row[row])


def _suspect(cell: Cell, finding: Finding, place: int) -> Suspect:
    sound = float(finding.computed[place] + finding.expected[place])
    if period := finding.printed.column.format.period:
        sound %= period
    expected = cell.written(sound)
    # On one side, the notation may jump: at noon, or where a logarithm has 10 added.
    reach = float(finding.tolerance[place])
    tolerance = min(abs(cell.written(sound + side) - expected) for side in (reach, -reach))
    suggestion = suggest(cell.figures, expected, tolerance)
    return Suspect(finding, place, str(cell.figures), str(cell.figures.like(expected)), suggestion)


@dataclass(frozen=True)
class Audit:
    """What was found in a file. `time_convention` is the instant of most of its columns.

    `slip` is a sentence on what would make the table fit, or is empty. `ignored` are the headings
    that were passed over, and `taken` the clauses that say what the file was taken to be.
    """

    file: str
    subject: Subject
    theory: str
    time_convention: TimeConvention
    entries: Entries
    findings: Sequence[Finding]
    suspects: Sequence[Suspect]
    slip: str
    ignored: Sequence[str]
    taken: Sequence[str] = ()

    @property
    def misfits(self) -> list[Finding]:
        """The findings of the columns that do not fit at all."""
        return [each for each in self.findings if not each.fits]

    @property
    def passes(self) -> bool:
        """Whether every column fits as it was read, with no suspect and no slip."""
        is_astray = any(each.is_offset or not each.fits for each in self.findings)
        return not (is_astray or self.suspects or self.slip)

    @cached_property
    def dates(self) -> Array:
        """With their times of day, if the file gives any."""
        calendar = calendar_time if self.time_convention.timed else calendar_date
        return calendar(self.entries.written_jd)

    @property
    def has_bodies(self) -> bool:
        return len(self.subject.bodies) > 1


COLUMN = text_column("column", "Column", "Our name for the column, which ends in its unit.")
INSTANT = text_column("instant", "Instant", "Given where one quantity has columns for several.")
RESIDUALS = Table(
    "residuals",
    "Residuals",
    (),
    (
        WHEN,
        COLUMN,
        number_column("printed", "The file’s value, in our unit."),
        number_column("computed", "The theory’s value, with the file’s convention of sign."),
        number_column("residual", "Printed minus computed."),
        text_column("suspect", "Suspect", "true or false."),
        SUGGESTION,
    ),
)
SUMMARY = Table("summary", "Summary", (), (COLUMN, *STATISTICS))


def residuals_table(audit: Audit) -> Table:
    """Return a row for each cell, in the file's order."""
    findings = audit.findings
    sizes = [len(each.rows) for each in findings]
    rows = np.concatenate([each.rows for each in findings])
    starts = dict(zip(map(id, findings), np.cumsum([0, *sizes]), strict=False))
    # Shared strings, as fixed-width text would take a kilobyte a row.
    suspect, suggestion = (np.array([word], object).repeat(len(rows)) for word in ("false", ""))
    for each in audit.suspects:
        at = starts[id(each.finding)] + each.place
        suspect[at], suggestion[at] = "true", each.suggestion
    for misfit in audit.misfits:
        cells = slice(starts[id(misfit)], starts[id(misfit)] + len(misfit.rows))
        suspect[cells], suggestion[cells] = "true", DOES_NOT_FIT

    def repeated(words: Iterable[str]) -> Array:
        return np.array(list(words), object).repeat(sizes)

    data: Mapping[str, Array] = {
        "date": audit.dates.astype(str).astype(object)[rows],
        "column": repeated(each.printed.column.name for each in findings),
        "printed": np.concatenate([each.printed.values[each.rows] for each in findings]),
        "computed": np.concatenate([each.computed for each in findings]),
        "residual": np.concatenate([each.residuals for each in findings]),
        "suspect": suspect,
        "suggestion": suggestion,
        "body": repeated(each.body for each in findings),
        "instant": repeated(each.instant for each in findings),
    }
    order = np.argsort(rows, kind="stable")
    table = _with_body(RESIDUALS, audit)
    return replace(table, data={each.name: data[each.name][order] for each in table.columns})


def summary_table(audit: Audit) -> Table:
    """Return a row for each column of each body."""
    blocks = (
        {
            "column": each.printed.column.name,
            "rows": len(each.rows),
            "bias": each.spread.centre,
            "scatter": each.spread.scatter,
            "max_abs": abs(each.residuals).max(),
            "unit": each.printed.column.unit,
            "suspects": each.suspect.sum() if each.fits else len(each.rows),
            "body": each.body,
            "instant": each.instant,
        }
        for each in audit.findings
    )
    return fill(_with_body(SUMMARY, audit), *blocks)


def _with_body(table: Table, audit: Audit) -> Table:
    """Return the table with the columns that tell findings of the same name apart."""
    columns = [*table.columns]
    if audit.has_bodies:
        columns.append(BODY)
    if any(each.instant for each in audit.findings):
        columns.append(INSTANT)
    return replace(table, columns=tuple(columns))
