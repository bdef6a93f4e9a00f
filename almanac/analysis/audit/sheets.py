"""The columns, tables and limits that the audits of daily tables and of events share."""

from collections.abc import Sequence

from almanac.chapters.common.columns import names
from almanac.edition import format as formats
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.publish.markup import slug

# How many corrections a report lists, and how many of them the terminal shows.
MOST_LISTED, MOST_ON_TERMINAL = 200, 10


def text_column(name: str, heading: str, definition: str = "") -> Column:
    """Return a column of words."""
    return Column(name, heading, "", formats.TEXT, definition)


def number_column(name: str, definition: str) -> Column:
    """Return a column of numbers for a data file. It is never printed."""
    return Column(name, name, "", formats.decimal(6), definition)


def count_column(name: str, definition: str) -> Column:
    """Return a column of whole numbers, headed by its name."""
    return Column(name, name.capitalize(), "", formats.INTEGER, definition)


WHEN = text_column("date", "Date", "Gregorian, with the file’s own time of day if it has one.")
ROWS = count_column("rows", "Cells that hold a value.")
SUGGESTION = text_column("suggestion", "Suggestion", "The likely misprint.")
STATISTICS = (
    ROWS,
    number_column("bias", "The median residual."),
    number_column("scatter", "1.4826 times the median distance from the bias."),
    number_column("max_abs", "The size of the largest residual."),
    text_column("unit", "Unit"),
    count_column("suspects", "Cells that stand out; all, if none fits."),
)


def report_table(
    title: str, subtitle: str, columns: tuple[Column, ...], rows: Sequence[Rows]
) -> Table:
    """Return a table of the rows, which prints all its columns."""
    view = View(title, subtitle, names(columns))
    return fill(Table(slug(title), title, (), columns, (view,)), *rows)
