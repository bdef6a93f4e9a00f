"""What every reduction returns, and the parts from which its worksheet is made."""

import math
import textwrap
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from almanac.analysis.reduce.measures import Measure
from almanac.edition import format as formats
from almanac.edition.instants import stored_times
from almanac.edition.model import Column, Table, View, fill, take
from almanac.edition.report import Graph, Plot, Report, Series, Sheet, Text
from almanac.vectors import Array
from almanac.words import counted, first_few, rows_named

MOST_PRINTED_ROWS = 400
MOST_NAMED_ROWS = 12
TERMINAL_WIDTH = 100
DAGGER = {"rejected": "†"}
RINGS_NOTE = (
    "A ring is a rejected value; one that lies off the scale has its size written beside it."
)

Item = Text | Sheet | Plot
FilledColumn = tuple[Column, ArrayLike]


@dataclass(frozen=True)
class Reduction:
    """A result for JSON and for readers. `data` holds plain values, with None for an unknown."""

    data: Mapping[str, Any]
    report: Report


def make_reduction(
    title: str,
    introduction: str,
    measures: Sequence[Measure],
    remarks: Sequence[str],
    steps: Sequence[Item],
    data: Mapping[str, object],
    result: Sheet | None = None,
) -> Reduction:
    """Return a reduction whose summary, and the opening of whose worksheet, is its `measures`
    and `remarks`. A `result` replaces the worksheet's table of the measures."""
    items: list[Item] = [result or result_sheet(measures)]
    if remarks:
        items.append(Text("Remarks", remarks))
    items += steps
    sheets = [item for item in items if isinstance(item, Sheet) and len(item.table)]
    files = {each.source: stored_times(each.table) for each in sheets if each.source}
    printed = [_shortened(item) if isinstance(item, Sheet) else item for item in items]
    report = Report(title, introduction, printed, _summary(title, measures, remarks), files)
    values = {key: value for each in measures for key, value in each.data.items()}
    return Reduction(_for_json({**values, **data, "remarks": remarks}), report)


def column(
    name: str, heading: str, printed: formats.Format, values: ArrayLike, group: str = ""
) -> FilledColumn:
    """Return a column with its values. Neighbours of one `group` share that upper heading."""
    return Column(name, heading, "", printed, "", group), values


def verdict_column(rejected: Array, name: str = "verdict", group: str = "") -> FilledColumn:
    """Return a column that prints a dagger beside each rejected row."""
    return Column(name, "", "", formats.TEXT, "", group, DAGGER), np.where(rejected, "rejected", "")


def sheet(
    name: str,
    title: str,
    subtitle: str,
    columns: Sequence[FilledColumn],
    *notes: str,
    across: int = 1,
) -> Sheet:
    """Return a table that is stored as `name`.csv, and printed without its empty columns."""
    values = {declared.name: each for declared, each in columns}
    declarations = tuple(declared for declared, _ in columns)
    table = fill(Table(name, title, (), declarations), values)
    data = dict(table.data)
    for declared in declarations:
        if declared.format.kind == "time":
            data[declared.name] = _to_milliseconds(values[declared.name])
    verdicts = [data[each.name] for each in declarations if each.labels == DAGGER]
    if any("rejected" in each for each in verdicts):
        notes = (*notes, "† Rejected.")
    shown = [key for key, each in data.items() if each.dtype != float or not np.isnan(each).all()]
    view = View(title, subtitle, " ".join(shown), notes, across=across)
    return Sheet(replace(table, data=data, views=(view,)), f"data/{name}.csv")


def result_sheet(measures: Sequence[Measure]) -> Sheet:
    """Return the table of a result: each quantity, its value and any standard error."""
    columns = [
        column("quantity", "Quantity", formats.TEXT, [each.label for each in measures]),
        column("value", "Value", formats.TEXT, [each.text for each in measures]),
    ]
    sigmas = [f"± {each.sigma_text}" if each.sigma_text else "" for each in measures]
    if any(sigmas):
        columns.append(column("sigma", "Standard error", formats.TEXT, sigmas))
    figures = [declared.name for declared, _ in columns[1:]]
    return replace(sheet("result", "Result", "", columns), figures=figures)


def records(**columns: ArrayLike) -> list[dict[str, Any]]:
    """Return columns as a list of rows, for JSON."""
    rows = zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def rejection_sentence(rows: Array) -> str:
    """Return a sentence that names the rejected rows by their numbers in the file."""
    if not len(rows):
        return "No row is rejected."
    return f"Rejected: {named_rows(np.sort(rows))}."


def named_rows(rows: Collection[object]) -> str:
    """Return words such as `row 3` or `rows 3, 8`, naming a dozen rows at most."""
    return rows_named(rows, MOST_NAMED_ROWS)


def short_list(items: Collection[object]) -> str:
    """Return the first dozen items with commas between, and how many more there are."""
    return first_few(items, MOST_NAMED_ROWS)


def residual_graph(
    x: Array, residuals: Array, rejected: Array, title: str, x_title: str = ""
) -> Graph:
    """Return a graph of residuals, with a ring for each rejected one.

    A large blunder would flatten the rest, so it is drawn at the edge with its size beside it.
    """
    kept = np.isfinite(residuals) & ~rejected
    edge = 1.25 * abs(residuals[kept]).max()
    blunders = residuals[rejected]
    sizes = [f"{each:+.0f}".replace("-", "−") if abs(each) > edge else "" for each in blunders]
    rings = Series(x[rejected], blunders.clip(-edge, edge), "rings", names=sizes)
    return Graph([Series(x[kept], residuals[kept]), rings], title, x_title, from_zero=True)


def residual_caption(caption: str, rejected: Array) -> str:
    """Return a figure's caption, which also explains the rings if anything is rejected."""
    return f"{caption} {RINGS_NOTE}" if rejected.any() else caption


def _summary(title: str, measures: Sequence[Measure], remarks: Sequence[str]) -> list[str]:
    """Return the lines for the terminal."""
    width = max(len(each.label) for each in measures) + 2
    lines = [title, *(f"  {each.label:{width}}{each}" for each in measures)]
    for remark in remarks:
        lines += textwrap.wrap(remark, TERMINAL_WIDTH)
    return lines


def _to_milliseconds(times: ArrayLike) -> Array:
    """Return times fine enough to be rounded once, but without the noise of Julian dates."""
    exact = np.asarray(times, "datetime64[us]")
    return np.asarray(exact + np.timedelta64(500, "us"), "datetime64[ms]")


def _shortened(whole: Sheet) -> Sheet:
    """Return a table as it is printed: if it is long, its first rows and a note."""
    table = whole.table
    if len(table) <= MOST_PRINTED_ROWS:
        return whole
    count = counted(len(table), "row")
    note = f"These are the first {MOST_PRINTED_ROWS} of {count}. {whole.source} has all."
    view = replace(table.views[0], notes=(*table.views[0].notes, note))
    first_rows = take(table, slice(MOST_PRINTED_ROWS))
    return replace(whole, table=replace(first_rows, views=(view,)))


def _for_json(value: Any) -> Any:
    """Return a value with NumPy's types made plain, and None in place of NaN."""
    match value:
        case np.ndarray() | np.generic():
            return _for_json(value.tolist())
        case dict():
            return {key: _for_json(each) for key, each in value.items()}
        case list() | tuple():
            return list(map(_for_json, value))
        case float() if not math.isfinite(value):
            return None
    return value
