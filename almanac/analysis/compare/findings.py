"""A comparison in sentences: the verdict, and what is not compared."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from almanac.analysis.compare import names, words
from almanac.analysis.compare.comparison import Comparison, Lone, figures_and_texts
from almanac.analysis.compare.files import UNMATCHED_FILE
from almanac.analysis.compare.years import LEAP_DAY
from almanac.edition.model import Edition
from almanac.words import counted

FOR_AND_READ = "In a correction, “For” gives the value in A and “Read” the value in B."


def verdict(comparison: Comparison) -> str:
    """Return how much differs in print."""
    changed = comparison.changed_count
    printed = sum(each.printed_count for each in comparison.tables)
    if not comparison.differs_in_print:
        text = f"No printed digit differs, in {counted(printed, 'value')}."
        if comparison.unequal_count:
            text += f" The data differ in {counted(comparison.unequal_count, 'value')}."
        return text
    if changed:
        tables = counted(sum(bool(each.changed_count) for each in comparison.tables), "table")
        verb = "differs" if changed == 1 else "differ"
        text = f"{changed:,} of {printed:,} printed values {verb}, in {tables}."
    elif printed:
        text = f"The editions differ, but not in the {printed:,} values that both print."
    else:
        text = "The editions print no values that can be compared."
    if comparison.lone_row_count:
        text += f" One edition alone prints {counted(comparison.lone_row_count, 'row')}."
    return text


def left_out(comparison: Comparison) -> Iterator[str]:
    """Yield a line on what differs between two years by definition, if anything printed does."""
    kinds = [
        column.expected
        for table in comparison.tables
        for column in table.columns
        if column.expected and column.changed.any()
    ]
    if any(table.has_lone_leap_day for table in comparison.tables):
        kinds.append(LEAP_DAY)
    if kinds:
        yield f"Left out, as differing by definition: {words.listed(list(dict.fromkeys(kinds)))}."


def in_one_edition(comparison: Comparison) -> Iterator[str]:
    """Yield a line for each kind of thing that one edition alone prints."""
    a, b = comparison.a, comparison.b
    for letter, ours, theirs in (("A", a, b), ("B", b, a)):
        lone = [each for each in comparison.lone if each.letter == letter and each.printed]
        titles: dict[tuple[str, str], list[str]] = defaultdict(list)
        for noun, title, place in _lone_things(lone, ours, theirs):
            titles[noun, place].append(f"“{title}”")
        for (noun, place), found in titles.items():
            plural = "s" if len(found) > 1 else ""
            yield f"Only {letter} has the {noun}{plural} {words.listed(found)}{place}."
    for name in comparison.redrawn:
        yield f"The figure “{name}” is drawn differently."
    if any(not each.printed for each in comparison.lone):
        yield f"Some data that no page prints is in one edition only: see {UNMATCHED_FILE}."


def _lone_things(
    lone: Sequence[Lone], ours: Edition, theirs: Edition
) -> Iterator[tuple[str, str, str]]:
    """Yield the kind, title and place of what only `ours` prints. A chapter covers its tables."""
    shared = {each.name for each in theirs.chapters}
    chapters = {each.name: each.title for each in ours.chapters if each.name not in shared}
    for title in chapters.values():
        yield "chapter", title, ""
    for each in lone:
        table = ours[each.table]
        if each.column:
            name = names.column_name(table, table.column(each.column))
            yield "column", name, f" in “{table.title}”"
        elif table.chapter not in chapters:
            yield "table", table.title, ""
    for kind, name in sorted(figures_and_texts(ours) - figures_and_texts(theirs)):
        yield kind, name, ""
