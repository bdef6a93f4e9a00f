"""What each column means, gathered from the columns' own declarations."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from almanac.edition.model import OWN, Column, Table
from almanac.i18n import N_
from almanac.publish.formatter import Formatter
from almanac.publish.markup import plain

# A column that this many tables print is explained once, at the start.
COMMON = 3
# The heading above a column's own may not make a term longer than this, unless it has a namesake.
LONGEST_TERM = 24


class Entry(NamedTuple):
    term: str
    definition: str


class Section(NamedTuple):
    """The entries of the `tables` of one title. The first section has their `common_terms`."""

    id: str
    title: str
    tables: list[str]
    entries: list[Entry]
    common_terms: list[str]


def glossary(tables: Iterable[Table], formatter: Formatter) -> list[Section]:
    """Return the entries that several tables share, and then those of each table."""
    names: dict[str, list[str]] = {}
    printed: dict[str, dict[str, list[Column]]] = {}
    for table in filter(_needs_glossing, tables):
        names.setdefault(table.title, []).append(table.name)
        # Another town's table has the same title as the site's.
        printed[table.title] = _printed(table) | printed.get(table.title, {})
    uses = Counter(definition for columns in printed.values() for definition in columns)
    common: dict[str, list[Column]] = {}
    sections = []
    for title, columns in printed.items():
        shared = {each: columns.pop(each) for each in list(columns) if uses[each] >= COMMON}
        for definition, alike in shared.items():
            common.setdefault(definition, []).extend(alike)
        entries = _entries(list(columns.values()), formatter)
        terms = list(dict.fromkeys(_term(alike, formatter) for alike in shared.values()))
        anchor = f"columns-of-{names[title][0]}"
        sections.append(Section(anchor, formatter.translate(title), names[title], entries, terms))
    for definition, alike in common.items():
        usual = Counter(column.heading for column in alike).most_common(1)[0][0]
        common[definition] = [alike[0].but(heading=usual, group="")]
    title = formatter.translate(N_("In several tables"))
    first = Section("common-columns", title, [], _entries(list(common.values()), formatter), [])
    return [each for each in (first, *sections) if each.entries or each.common_terms]


def _needs_glossing(table: Table) -> bool:
    """Return whether a chapter prints the table. The Explanation's own need no entries."""
    return table.chapter not in ("", "explanation", OWN)


def _printed(table: Table) -> dict[str, list[Column]]:
    shown = [column for view in table.views for column in view.shown_columns(table)]
    order = [column.name for column in table.columns]
    alike: dict[str, list[Column]] = {}
    for column in sorted(shown, key=lambda column: order.index(column.name)):
        if column.heading or column.labels:
            same_meaning = alike.setdefault(column.definition, [])
            if column not in same_meaning:
                same_meaning.append(column)
    return alike


def _entries(meanings: list[list[Column]], formatter: Formatter) -> list[Entry]:
    """Return an entry for each list of columns that mean the same."""
    terms = [_term(alike, formatter) for alike in meanings]
    groups = [formatter.translate(alike[0].group) if len(alike) == 1 else "" for alike in meanings]
    pairs = list(zip(groups, terms, strict=True))
    too_long = {group for group, term in pairs if len(plain(f"{group}: {term}")) > LONGEST_TERM}
    entries = []
    for (group, term), alike in zip(pairs, meanings, strict=True):
        names_group = group and (group not in too_long or terms.count(term) > 1)
        definition = formatter.translate(alike[0].definition)
        entries.append(Entry(f"{group}: {term}" if names_group else term, definition))
    return entries


def _term(alike: list[Column], formatter: Formatter) -> str:
    """Return the columns' headings or, if they have none, the marks that the first prints."""
    headings = list(
        dict.fromkeys(formatter.translate(column.heading) for column in alike if column.heading)
    )
    term = f"{headings[0]} … {headings[-1]}" if len(headings) > 3 else ", ".join(headings)
    return term or ", ".join(map(formatter.translate, filter(None, alike[0].labels.values())))
