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


def glossary(tables: Iterable[Table], formatter: Formatter) -> list[tuple[str, list[Entry]]]:
    """Return the printed columns' entries, under the titles of their tables."""
    printed: dict[str, dict[str, list[Column]]] = {}
    for table in filter(_needs_glossing, tables):
        # Another town's table has the same title as the site's.
        printed[table.title] = _printed(table) | printed.get(table.title, {})
    uses = Counter(definition for columns in printed.values() for definition in columns)
    common: dict[str, list[Column]] = {}
    for columns in printed.values():
        for definition in [definition for definition in columns if uses[definition] >= COMMON]:
            common.setdefault(definition, []).extend(columns.pop(definition))
    for definition, alike in common.items():
        usual = Counter(column.heading for column in alike).most_common(1)[0][0]
        common[definition] = [alike[0].but(heading=usual, group="")]
    return [
        (formatter.translate(title), _entries(list(columns.values()), formatter))
        for title, columns in {N_("In several tables"): common, **printed}.items()
        if columns
    ]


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
