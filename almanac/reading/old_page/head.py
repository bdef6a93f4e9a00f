"""The head of a page: its title, and headings that may run over several rows."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from almanac.reading import limits
from almanac.reading.cells import is_comment
from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.arrangement import is_units, without_unit
from almanac.reading.old_page.headings import names_only_an_instant, read_heading
from almanac.reading.old_page.signs import is_sign_word
from almanac.reading.old_page.title import Title, instant_named, read_title
from almanac.reading.raw import RawTable
from almanac.reading.units import unit_of_parts


@dataclass(frozen=True)
class Head:
    """The title, and each column's whole heading and unit. A column that is used up has neither."""

    title: Title
    headings: list[str]
    units: list[str]

    def joined(self, runs: Sequence[Sequence[int]]) -> "Head":
        """Return the head with one heading for each run of columns that make one value."""
        headings, units = list(self.headings), list(self.units)
        for first, *others in runs:
            if any(headings[other] and not is_units(headings[other]) for other in others):
                headings[first] = without_unit(headings[first])
            if units[first].lower().rstrip(".") == "s":  # Signs of the zodiac, and not seconds.
                units[first] = ""
            units[first] = unit_of_parts([units[part] for part in (first, *others)])
            for other in others:
                headings[other] = units[other] = ""
        return replace(self, headings=headings, units=units)

    def dated(self, calendar: Mapping[str, int]) -> "Head":
        """Return the head with one heading for the columns of the date, and their time scale."""
        headings, units = list(self.headings), list(self.units)
        clocks = []
        for position in calendar.values():
            clocks += _clocks_in(headings[position]) + _clocks_in(units[position])
            headings[position] = units[position] = ""
        headings[calendar["day"]] = " ".join(["Date", *clocks])
        return replace(self, headings=headings, units=units)


def whole_head(
    raw: RawTable,
    first_line: Sequence[str],
    titles: Sequence[str],
    opening: Sequence[Sequence[str]],
    of_date: Collection[int],
) -> Head:
    """Return the head of a page. `opening` are its rows between the headings and the values."""
    headings = list(first_line)
    units = [raw.unit(position)[: limits.LONGEST_VALUE] for position in range(len(headings))]
    title_lines = [*titles, *(headings[position] for position in sorted(of_date))]
    for position, unit in enumerate(units):
        if _is_sign(unit, headings[position]) or instant_named(v.plain(unit)):
            headings[position], units[position] = f"{headings[position]} {unit}".strip(), ""
        elif is_units(unit) and unit[0] in "sS" and len(unit.split()) > 2:
            units[position] = ""  # Signs of the zodiac, degrees and minutes.
    for cells in opening:
        if is_title(cells) or is_comment(cells):
            title_lines.append(" ".join(cells))
            continue
        for position, cell in enumerate(cells):
            if position in of_date:
                title_lines.append(cell)
                headings[position] = " ".join([headings[position], *_clocks_in(cell)]).strip()
            elif cell and (not is_units(cell) or _is_sign(cell, headings[position])):
                headings[position] = f"{headings[position]} {cell}".strip()
    _share_instants(headings, raw.above, of_date)
    return Head(read_title("\n".join(title_lines)), headings, units)


def is_title(cells: Sequence[str]) -> bool:
    """Return whether a row of words names a month or a year."""
    title = read_title(" ".join(cells))
    return bool(title.month or title.years)


def _clocks_in(text: str) -> list[str]:
    """Return the parts of a heading that name a time scale or zone, each in brackets."""
    parts = (part.strip() for part in re.split(r"[()\[\]]", text))
    return [f"({part})" for part in parts if v.names_a_clock(f"({part})")]


def _is_sign(text: str, heading: str) -> bool:
    """Return whether a text under a heading is its sign. "S." is south, or else seconds."""
    has_south = read_heading(heading).quantity in ("dec_deg", "latitude_deg")
    return is_sign_word(text) and (has_south or len(v.plain(text)) > 1)


def _share_instants(headings: list[str], above: Sequence[str], of_date: Collection[int]) -> None:
    """Give each heading the instant of the group that it stands under, if there are groups."""
    groups = [cell[: limits.LONGEST_VALUE].strip() for cell in above[: len(headings)]]
    if sum(map(names_only_an_instant, groups)) < 2:
        return
    group = ""
    for position, heading in enumerate(headings):
        if position < len(groups) and groups[position]:
            group = groups[position] if names_only_an_instant(groups[position]) else ""
        is_value = heading and position not in of_date and not is_units(heading)
        if is_value and not read_heading(heading).instant:
            headings[position] = f"{heading} {group}".strip()
