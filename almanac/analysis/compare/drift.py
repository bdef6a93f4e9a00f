"""Two series of editions, paired by year: how each table's difference grows."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from almanac.analysis.compare import findings, largest, names, sheets, words
from almanac.analysis.compare.causes import Setting, differing_settings, likely_cause
from almanac.analysis.compare.comparison import Comparison
from almanac.analysis.compare.files import SUMMARY_FILE, files_of_years, summary_files
from almanac.analysis.compare.largest import Finding
from almanac.analysis.compare.origins import NO_PAGES, Origin
from almanac.analysis.compare.plots import axis_unit
from almanac.edition.model import Table
from almanac.edition.report import Graph, Plot, Report, Series, Sheet, Text
from almanac.words import counted

CAPTION = (
    "The size of B − A in each year: its largest value (solid line), and its root mean square "
    f"(dashed). {SUMMARY_FILE} has both for every column."
)
MOST_DOTTED_YEARS = 40


@dataclass(frozen=True)
class ComparedYear:
    """What is kept of one year's comparison, so that a century need not be held in memory."""

    year: int
    differs_in_print: bool
    printed_count: int
    changed_count: int
    lone_row_count: int
    cause: str
    settings: Sequence[Setting]
    omissions: Sequence[str]
    files: dict[str, Table]


@dataclass
class Drift:
    """Gathers comparisons year by year: call `add` for each, in order, and then `report`."""

    years: list[ComparedYear] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    # The largest so far, by table and measure.
    found: dict[tuple[str, str], Finding] = field(default_factory=dict)

    def add(self, comparison: Comparison, a: Origin, b: Origin) -> None:
        """Take in the comparison of two editions for one year."""
        year = comparison.a.year
        self.years.append(
            ComparedYear(
                year,
                comparison.differs_in_print,
                sum(each.printed_count for each in comparison.tables),
                comparison.changed_count,
                comparison.lone_row_count,
                likely_cause(comparison, a, b),
                differing_settings(comparison),
                list(findings.in_one_edition(comparison)),
                summary_files(comparison),
            )
        )
        self.titles |= {each.name: each.title for each in comparison.tables}
        for each in largest.of_tables(comparison, a, b, NO_PAGES):
            key = each.table, each.measure
            if key not in self.found or each.size > self.found[key].size:
                title = f"{each.correction.title} for {year}"
                self.found[key] = each._replace(correction=each.correction._replace(title=title))

    def report(self, a: str, b: str, only_a: Collection[int], only_b: Collection[int]) -> Report:
        """Return the report, given each folder's name and the years that it alone has."""
        files = files_of_years({each.year: each.files for each in self.years})
        worst = max(self.years, key=lambda each: (each.differs_in_print, each.changed_count))
        opening = [
            self._verdict(),
            f"The editions in {a} are A, and those in {b} are B. Every difference is B − A.",
        ]
        if worst.cause:
            most = f"The most values differ in {worst.year}. " if worst.changed_count else ""
            opening.append(most + worst.cause)
        omissions = [
            f"Only {letter} has {words.listed([str(year) for year in sorted(years)])}."
            for letter, years in (("A", only_a), ("B", only_b))
            if years
        ]
        omissions += dict.fromkeys(line for each in self.years for line in each.omissions)

        plots = {name: self._plot(name, files[SUMMARY_FILE]) for name, _ in self.found}
        leading = largest.in_order(self.found.values())
        items: list[Text | Sheet | Plot] = [*largest.texts(leading, plots)]
        if worst.settings:
            items.append(
                sheets.settings_sheet(worst.settings, f"Those that differ in {worst.year}")
            )
        if omissions:
            items.append(Text("Not compared", omissions))
        items += [*(plots[name] for name in self.titles if name in plots), self._year_sheet()]

        shown = largest.in_order(leading, largest.MOST_ON_THE_TERMINAL)
        lines = [findings.FOR_AND_READ, *largest.terminal_lines(shown)] if shown else []
        span = " to ".join(dict.fromkeys(str(self.years[end].year) for end in (0, -1)))
        title = f"Editions for {span} compared"
        return Report(title, " ".join(opening), items, [*opening, *lines, *omissions], files)

    def _verdict(self) -> str:
        printed = sum(each.printed_count for each in self.years)
        changed = sum(each.changed_count for each in self.years)
        differing = sum(each.differs_in_print for each in self.years)
        years = counted(len(self.years), "year")
        if not differing:
            return f"No printed digit differs, in {counted(printed, 'value')} of {years}."
        verb = "differs" if changed == 1 else "differ"
        text = f"{changed:,} of {printed:,} printed values {verb}."
        return f"{text} The editions differ in {differing:,} of {years}."

    def _year_sheet(self) -> Sheet:
        lines = [
            {
                "Year": str(each.year),
                "Values": f"{each.printed_count:,}",
                "Changed": f"{each.changed_count:,}",
                "Rows in one edition only": f"{each.lone_row_count:,}",
            }
            for each in self.years
        ]
        subtitle = "Values that differ as printed · Compare one year’s editions to list them"
        table = sheets.text_table("Year by year", subtitle, lines)
        return Sheet(table, SUMMARY_FILE, figures=sheets.present(table, *lines[0]))

    def _plot(self, name: str, summary: Table) -> Plot:
        """Return a graph for each measure in which a table differs."""
        found = largest.in_order(each for each in self.found.values() if each.table == name)
        graphs = [_graph(each, summary.where(table=name)) for each in found if each.size]
        caption = CAPTION
        if not graphs:
            graphs = [_count_graph(summary.where(table=name))]
            caption = "The number of printed values that differ in each year."
        return Plot(f"{self.titles[name]}: year by year", caption, graphs, len(graphs), 105)


def _graph(finding: Finding, summary: Table) -> Graph:
    """Return the graph of a finding's column, from its table's rows of the summary."""
    rows, title = summary.where(unit=finding.column.unit), finding.correction.column
    if title == names.NO_NAME:
        # The columns are the months of one quantity.
        title = ""
    else:
        rows = rows.where(column=finding.column.column.name)
    years = np.unique(rows["year"])
    by_year = [rows.where(year=year) for year in years]
    most = np.array([np.fmax.reduce(each["max_abs"]) for each in by_year])
    rms = np.sqrt([np.mean(each["rms"] ** 2) for each in by_year])
    scale, unit = axis_unit(finding.column, np.fmax.reduce(most, initial=0))
    series = [Series(years, rms * abs(scale), "dashed"), *_line(years, most * abs(scale))]
    return Graph(series, title, "", unit, from_zero=True)


def _count_graph(summary: Table) -> Graph:
    """Return a graph for a table whose changes have no size, as those of words have not."""
    years = np.unique(summary["year"])
    counts = [summary.where(year=year)["changed"].sum() for year in years]
    return Graph(_line(years, counts), "Values that differ", from_zero=True)


def _line(years: Iterable[int], values: Iterable[float]) -> list[Series]:
    x, y = np.fromiter(years, int), np.fromiter(values, float)
    return [Series(x, y, "line"), *([Series(x, y)] if len(x) <= MOST_DOTTED_YEARS else [])]
