"""The report's tables. However much differs, each stays short and says what it leaves out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from almanac.analysis.compare import names, words
from almanac.analysis.compare.causes import Setting
from almanac.analysis.compare.comparison import Comparison, TableDifference
from almanac.analysis.compare.corrections import Correction, largest_correction
from almanac.analysis.compare.files import SUMMARY_FILE, UNMATCHED_FILE, differences_file
from almanac.analysis.compare.largest import leading_column
from almanac.analysis.compare.origins import NO_PAGES, Pages
from almanac.edition import format as formats
from almanac.edition.model import Column, Table, View, fill
from almanac.edition.report import Sheet
from almanac.publish.markup import slug
from almanac.words import counted

# The tables that have rows to delete or insert share these lines.
LONE_ROW_LINES, LEAST_LONE_ROW_LINES = 120, 6
ACTIONS = {"A": "Delete", "B": "Insert"}
FOR, READ = "For (in A)", "Read (in B)"
# Lines that have this key are grouped, with its value as their caption.
UNDER = "Under"

Line = Mapping[str, str]


def settings_sheet(settings: Sequence[Setting], subtitle: str = "Those that differ") -> Sheet:
    """Return the table of the settings and sources that differ."""
    lines = [{"What": _as_heading(each.name), "A": each.a, "B": each.b} for each in settings]
    return Sheet(text_table("Settings and sources", subtitle, lines))


def overview(comparison: Comparison) -> Sheet:
    """Return a line for each table that differs in print."""
    lines = [_overview_line(each) for each in comparison.tables if each.differs_in_print]
    same = sum(bool(each.printed_count) for each in comparison.tables if not each.differs_in_print)
    subtitle = "Values that differ as printed"
    if same:
        subtitle += f" · Nothing differs in {counted(same, 'other table')}"
    table = text_table("Table by table", subtitle, lines)
    figures = present(
        table, "Values", "Changed", "Columns", "Rows only in A", "Rows only in B", "B − A"
    )
    return Sheet(table, SUMMARY_FILE, figures=figures)


def corrections_sheet(
    difference: TableDifference, corrections: Sequence[Correction], pages: Pages
) -> Sheet:
    """Return a table's corrections, under the titles that its pages give them."""
    file = differences_file(difference)
    columns = counted(len(difference.changed_columns), "column")
    subtitle = f"{counted(difference.changed_count, 'correction')} in {columns}"
    if len(corrections) < difference.changed_count:
        subtitle += f" · {len(corrections)} are listed here, and all are in {file}"
    is_retitled = any(each.title != difference.title for each in corrections)
    lines = [
        {
            UNDER: each.title if is_retitled else "",
            "Page": _page_cell(each.pages, pages),
            "Row": each.row,
            "Column": "" if each.column == names.NO_NAME else each.column,
            FOR: each.old,
            READ: each.new,
            "B − A": each.difference,
        }
        for each in corrections
    ]
    table = text_table(difference.title, subtitle, lines)
    is_words = any(not each.difference for each in corrections)
    figures = present(table, "Page", "B − A", *(() if is_words else (FOR, READ)))
    return Sheet(table, file, [(_name(FOR), _name(READ))], figures)


def lone_rows(comparison: Comparison, pages: Pages) -> list[Line]:
    """Return a line for each row that one edition alone prints, as far as there is room."""
    tables = [each for each in comparison.tables if each.lone_row_count]
    most = max(LEAST_LONE_ROW_LINES, LONE_ROW_LINES // max(1, len(tables))) // 2
    return [line for table in tables for line in _lone_row_lines(table, pages, most)]


def lone_rows_sheet(lines: Sequence[Line], count: int) -> Sheet:
    """Return the table of rows to delete or insert: `count` in all, of which `lines` are shown."""
    subtitle = f"{counted(count, 'row')} that one edition alone prints"
    if len(lines) < count:
        subtitle += f" · {len(lines)} are listed here, and all are in {UNMATCHED_FILE}"
    table = text_table("Rows to delete or insert", subtitle, lines)
    return Sheet(table, UNMATCHED_FILE, figures=present(table, "Page"))


def _lone_row_lines(table: TableDifference, pages: Pages, most: int) -> Iterator[Line]:
    for letter, compared, rows in table.lone_rows:
        for row in rows[:most]:
            views = (compared.view_of(name, row) for name in compared.shown_columns(row))
            titles = {names.title(compared, view) for view in views}
            yield {
                "Page": pages.of_row(table, letter, row),
                "Table": titles.pop() if len(titles) == 1 else table.title,
                "Row": names.row_name(compared, row),
                "Correction": ACTIONS[letter],
            }


def _overview_line(table: TableDifference) -> Line:
    only_a, only_b = (len(rows) for _, _, rows in table.lone_rows)
    counts = {
        "Values": table.printed_count,
        "Changed": table.changed_count,
        "Columns": len(table.changed_columns),
        "Rows only in A": only_a,
        "Rows only in B": only_b,
    }
    line = {"Table": table.title, **{key: f"{n:,}" if n else "" for key, n in counts.items()}}
    if not table.changed_count:
        return line | {"Most in": "", "B − A": ""}
    largest = largest_correction(table, leading_column(table), NO_PAGES)
    return line | {"Most in": largest.column, "B − A": largest.difference}


def _page_cell(its_pages: str, pages: Pages) -> str:
    return its_pages or (words.EMPTY if pages.book else "")


def _as_heading(name: str) -> str:
    return words.sentence(name.removeprefix("the "))


def text_table(title: str, subtitle: str, lines: Sequence[Line]) -> Table:
    """Return a table of text, whose headings are the lines' keys. Empty columns are left out."""
    headings = [heading for heading in lines[0] if any(line[heading] for line in lines)]
    columns = tuple(Column(_name(heading), heading, "", formats.TEXT, "") for heading in headings)
    # An editor's own title may hold the marks that stored text uses for italics and values.
    plain_title = title.translate(str.maketrans("*{}", "∗()"))
    view = View(plain_title, subtitle, " ".join(_name(each) for each in headings if each != UNDER))
    if UNDER in headings:
        view = replace(view, by=UNDER, caption=f"{{{UNDER}}}")
    table = Table(slug(title) or "table", title, (), columns, (view,))
    return fill(table, {_name(each): [line[each] for line in lines] for each in headings})


def present(table: Table, *headings: str) -> list[str]:
    """Return the names of those of the columns that a table has."""
    return [_name(heading) for heading in headings if _name(heading) in table]


def _name(heading: str) -> str:
    return heading.replace(" ", "_")
