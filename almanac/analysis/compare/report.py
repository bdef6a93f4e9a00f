"""A comparison as a report: the verdict and its cause, then an editor's list of corrections."""

from collections.abc import Iterator, Mapping, Sequence

from almanac.analysis.compare import findings, largest, sheets, words
from almanac.analysis.compare.causes import differing_settings, likely_cause
from almanac.analysis.compare.comparison import Comparison, TableDifference
from almanac.analysis.compare.corrections import Correction, listed_corrections
from almanac.analysis.compare.files import data_files
from almanac.analysis.compare.origins import Origin, Pages, cited_pages
from almanac.analysis.compare.plots import residual_plots
from almanac.edition.report import Report, Sheet, Text
from almanac.words import counted

# So few corrections are all printed on the terminal, and need no summary or plot.
FEW_CORRECTIONS = 12

Listed = Mapping[TableDifference, Sequence[Correction]]


def comparison_report(comparison: Comparison, a: Origin | str, b: Origin | str) -> Report:
    """Return the report. Give each edition's origin, or just its name."""
    a, b = (Origin(each) if isinstance(each, str) else each for each in (a, b))
    pages = cited_pages(a, b)
    is_short = _is_short(comparison)
    leading = [] if is_short else largest.in_order(largest.of_tables(comparison, a, b, pages))
    cited = {each.column: each.column.largest_change for each in leading}
    listed = listed_corrections(comparison, pages, cited)
    lone_rows = sheets.lone_rows(comparison, pages)
    opening = [
        findings.verdict(comparison),
        f"Edition A is {a.name} and B is {b.name}. Every difference is B − A.",
        likely_cause(comparison, a, b),
        f"{findings.FOR_AND_READ} {pages.note}" if listed else pages.note if lone_rows else "",
    ]
    opening = list(filter(None, opening))
    omissions = [*findings.left_out(comparison), *findings.in_one_edition(comparison)]
    lines = _every_line(listed, lone_rows) if is_short else _largest_lines(leading, listed)
    summary = [*opening, *lines, *omissions]

    details = {each.name: sheets.corrections_sheet(each, listed[each], pages) for each in listed}
    items: list[Text | Sheet] = [*largest.texts(leading, details)]
    if settings := differing_settings(comparison):
        items.append(sheets.settings_sheet(settings))
    if omissions:
        items.append(Text("Not compared", omissions))
    if not is_short:
        items.append(sheets.overview(comparison))
    items += details.values()
    if lone_rows:
        items.append(sheets.lone_rows_sheet(lone_rows, comparison.lone_row_count))
    if notes := list(_notes(comparison, listed, pages)):
        items.append(Text("Notes", notes))
    plots = [] if listed and is_short else residual_plots(comparison)

    first, second = comparison.a.year, comparison.b.year
    years = f"Two editions for {first}" if first == second else f"{first} and {second}"
    files = data_files(comparison, pages)
    return Report(f"{years} compared", " ".join(opening), [*items, *plots], summary, files)


def _is_short(comparison: Comparison) -> bool:
    return comparison.changed_count + comparison.lone_row_count <= FEW_CORRECTIONS


def _every_line(listed: Listed, lone_rows: Sequence[sheets.Line]) -> Iterator[str]:
    """Yield every correction, for the terminal."""
    yield from (f"  {each.sentence}" for corrections in listed.values() for each in corrections)
    for line in lone_rows:
        place = words.sentence(words.page_words(line["Page"])), line["Table"], line["Row"]
        yield f"  {', '.join(filter(None, place))}: {line['Correction'].lower()} the row"


def _largest_lines(leading: Sequence[largest.Finding], listed: Listed) -> Iterator[str]:
    """Yield the largest corrections for the terminal, and a count of the rest."""
    shown = largest.in_order(leading, largest.MOST_ON_THE_TERMINAL)
    yield from largest.terminal_lines(shown)
    changed = sum(table.changed_count for table in listed)
    if more := changed - len(shown):
        count = sum(map(len, listed.values()))
        held = "all" if count == changed else f"{count:,}, and its CSV files all"
        yield f"  … and {counted(more, 'more correction')}. The report lists {held}."


def _notes(comparison: Comparison, listed: Listed, pages: Pages) -> Iterator[str]:
    """Yield what a reader needs to understand the lists."""
    if not listed:
        return
    yield "B − A is taken before rounding."
    if any(len(corrections) < table.changed_count for table, corrections in listed.items()):
        yield "A list that is cut short gives the largest change in each stretch of a column."
    if pages.book and not all(each.pages for section in listed.values() for each in section):
        yield (
            "A dash in place of a page marks a value that was not found in the book, such as one "
            "on a day that only the site prints."
        )
    if comparison.a.year != comparison.b.year:
        yield "Instants are compared by date and time of day, net of the whole years."
    if comparison.a.settings.get("timezone") != comparison.b.settings.get("timezone"):
        yield "Times are shown in each edition’s zone. Those of one event are subtracted in UT."
    if any(table.a.is_by_clock for table in listed):
        yield "Risings and settings in two towns are compared by each town’s own clock."
    if any(column.is_yearly for table in listed for column in table.changed_columns):
        yield (
            "A date that comes round every year, such as that of the latest sunrise, is compared "
            "the short way round the year. Its difference is in days, and then in the time of day."
        )
