"""Pairs each column of a file with the table and the instant that it is compared with."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from almanac.analysis.audit.evaluator import Entries, TheoryEvaluator
from almanac.analysis.audit.instants import TimeConvention
from almanac.analysis.audit.printed import Printed
from almanac.vectors import Array


@dataclass(frozen=True)
class ColumnRequest:
    """Our name for a column, the evaluator of its table, and the instant of its rows."""

    name: str
    evaluator: TheoryEvaluator
    time_convention: TimeConvention


@dataclass(frozen=True)
class ColumnComparison:
    """A column as it was printed, beside the theory's value for every row."""

    sought: ColumnRequest
    printed: Printed
    computed: Array


def computed_columns(
    sought: Sequence[ColumnRequest], entries: Entries
) -> Iterator[tuple[ColumnRequest, Array]]:
    """Yield each column with its values. Those of one table and instant are computed together."""
    names = defaultdict(list)
    for each in sought:
        names[each.evaluator, each.time_convention].append(each.name)
    values = {key: key[0].values(entries, key[1], group) for key, group in names.items()}
    for each in sought:
        yield each, values[each.evaluator, each.time_convention][each.name]
