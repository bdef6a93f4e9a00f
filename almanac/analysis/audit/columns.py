"""Sets each column of a file beside the theory's values, for its own table and instant."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from almanac.analysis.audit.evaluator import Entries, TheoryEvaluator
from almanac.analysis.audit.instants import TimeConvention
from almanac.analysis.audit.old.columns import read_column
from almanac.analysis.audit.printed import Printed
from almanac.reading.columns import UserColumn, UserTable
from almanac.reading.old_page.layout import PageColumn
from almanac.vectors import Array


@dataclass(frozen=True)
class AuditedColumn:
    """A column of the file, with our name for it, the evaluator of its table, and its instant.

    `open_frames` are those that the fit may choose between. `found` says what the fit did choose.
    """

    source: UserColumn
    on_page: PageColumn
    name: str
    evaluator: TheoryEvaluator
    time_convention: TimeConvention
    open_frames: Sequence[str] = ()
    found: str = ""

    @property
    def group(self) -> tuple[TheoryEvaluator, TimeConvention]:
        """Columns of one group are computed together."""
        return self.evaluator, self.time_convention


@dataclass(frozen=True)
class ColumnComparison:
    """A column as it was printed, beside the theory's value for every row."""

    column: AuditedColumn
    printed: Printed
    computed: Array


def compare(
    table: UserTable, columns: Sequence[AuditedColumn], entries: Entries
) -> list[ColumnComparison]:
    """Read and compute the columns, and return those for which the theory has values."""
    names = defaultdict(list)
    for each in columns:
        names[each.group].append(each.name)
    values = {key: key[0].values(entries, key[1], group) for key, group in names.items()}
    comparisons = []
    for each in columns:
        computed = values[each.group][each.name]
        if not np.isnan(computed).all():
            named = replace(table, columns={**table.columns, each.name: each.source})
            ours = each.evaluator.subject.columns[each.name]
            printed = read_column(ours, named, computed, each.on_page, entries.years[0])
            comparisons.append(ColumnComparison(each, printed, computed))
    return comparisons


def grouped(comparisons: Sequence[ColumnComparison]) -> list[list[ColumnComparison]]:
    """Return the columns of each table and instant, in the file's order."""
    groups = defaultdict(list)
    for each in comparisons:
        groups[each.column.group].append(each)
    return list(groups.values())
