"""The daily pages: three days to a spread, the planets on the left and the Sun on the right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from almanac.chapters.nautical.page_columns import (
    also_printing,
    as_declared,
    north_or_south,
    row_text,
    take_rows,
    under_group,
    unsigned,
)
from almanac.chapters.nautical.rising_pages import RisingTables
from almanac.chapters.nautical.small_pages import small_layouts
from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish.document import Field, Grid, PrintedColumn, Spread, SpreadPage
from almanac.publish.formatter import Formatter
from almanac.publish.layouts import DivisibleSpread
from almanac.publish.markup import styled

DAYS_PER_SPREAD = 3
HOURS_PER_SPREAD = 24 * DAYS_PER_SPREAD
V_LABEL = styled("*v*")
D_LABEL = styled("*d*")
THIN_SPACE = "\u202f"
EN_SPACE = "\u2002"
# New, first quarter, full and last quarter.
PHASE_SIGNS = "●◐○◑"
SOURCES = ("nautical", "nautical-planets", "nautical-stars", "nautical-risings", "nautical-days")


class PlanetSummary(NamedTuple):
    """What is printed once for a planet on each spread. Each has a row for every spread."""

    v: PrintedColumn
    d: PrintedColumn
    magnitude: PrintedColumn


def spreads(edition: Edition, formatter: Formatter) -> Iterator[Spread]:
    """Return the year's pairs of facing pages, in order."""
    pages = DailyPages(edition, formatter.on_24_hours())
    return map(pages.spread, range(pages.spread_count))


class DailyPages:
    """Formats each column once for the year, and gives each spread its rows.

    `number` counts the spreads from 0.
    """

    def __init__(self, edition: Edition, formatter: Formatter) -> None:
        self.edition = edition
        self.formatter = formatter
        self.spread_count = len(edition["nautical-days"]) // DAYS_PER_SPREAD
        self.star_count = len(edition["nautical-stars"]) // self.spread_count
        self.layouts = small_layouts(DAYS_PER_SPREAD, self.star_count)
        self.risings = RisingTables(edition["nautical-risings"], formatter)
        self.hourly = _by_body(edition["nautical"])

    def spread(self, number: int) -> Spread:
        """Return the two facing pages for three days."""
        first = date(self.edition.year, 1, 1) + timedelta(DAYS_PER_SPREAD * number)
        days = [first + timedelta(count) for count in range(DAYS_PER_SPREAD)]
        hours = self._hours(days)
        language = self.formatter.language
        weekdays = ", ".join(language.weekdays[day.weekday()] for day in days)
        return DivisibleSpread(
            f"nautical-{first}",
            language.day_span(days[0], days[-1]),
            self.formatter.translate(N_("{weekdays} · UT1"), weekdays=weekdays),
            (self._left_page(number, hours), self._right_page(number, hours, days)),
            tuple(days),
            self._contents_entry(days),
            tuple(f"data/{name}.csv" for name in SOURCES),
            self.layouts,
        )

    def _left_page(self, number: int, hours: PrintedColumn) -> SpreadPage:
        wide = (self._planets_by_hour(number, hours),)
        narrow = (self._stars(number), self._passages(number))
        return SpreadPage(((0.725, wide), (0.275, narrow)), ())

    def _right_page(self, number: int, hours: PrintedColumn, days: Sequence[date]) -> SpreadPage:
        # The Moon's risings and settings look one day ahead.
        morning, evening, notes = self.risings.grids([*days, days[-1] + timedelta(1)])
        by_hour = (self._sun_and_moon_by_hour(number, hours),)
        by_day = (morning, evening, self._sun_and_moon_by_day(number, days))
        return SpreadPage(((0.475, by_hour), (0.525, by_day)), notes)

    def _contents_entry(self, days: Sequence[date]) -> str:
        """Return the line for the contents if a month of the year begins here, or else ""."""
        for day in days:
            if day.day == 1 and day.year == self.edition.year:
                month = self.formatter.language.months[day.month - 1]
                return self.formatter.translate(N_("Daily pages: {month}"), month=month)
        return ""

    def _hours(self, days: Sequence[date]) -> PrintedColumn:
        """Return the first column: each day's date and weekday, its hours, and a blank footer."""
        language = self.formatter.language
        labels = [""] * HOURS_PER_SPREAD
        for count, day in enumerate(days):
            labels[24 * count] = language.day_and_month(day) + THIN_SPACE
            labels[24 * count + 1] = language.short_weekdays[day.weekday()] + THIN_SPACE
        hours = [f"{hour % 24:02}" for hour in range(HOURS_PER_SPREAD)]
        fields = (Field([*labels, ""]), Field([*hours, ""], "h"))
        return PrintedColumn(self.formatter.translate(N_("UT1")), fields)

    def _planets_by_hour(self, number: int, hours: PrintedColumn) -> Grid:
        rows = _rows_of_spread(number, HOURS_PER_SPREAD)
        columns = [hours, take_rows(self._gha["aries"], rows, footer=())]
        for body, summary in self._planet_summaries.items():
            gha = take_rows(self._gha[body], rows, footer=(V_LABEL, row_text(summary.v, number)))
            dec = take_rows(self._dec[body], rows, footer=(D_LABEL, row_text(summary.d, number)))
            group = gha.group + EN_SPACE + row_text(summary.magnitude, number)
            summarised = [cells for column in summary for cells in column.cells([number])]
            columns += under_group(group.strip(), also_printing(gha, summarised), dec)
        return _hourly_grid(columns, self.formatter.translate(N_("Aries and the planets")))

    def _sun_and_moon_by_hour(self, number: int, hours: PrintedColumn) -> Grid:
        rows = _rows_of_spread(number, HOURS_PER_SPREAD)
        middle_day = DAYS_PER_SPREAD * number + 1
        semidiameter = self._sun_semidiameter
        gha_footer = (semidiameter.heading, row_text(semidiameter, middle_day))
        d_at_noon_arcmin = self.hourly["sun"]["d_arcmin"][24 * middle_day + 12]
        dec_footer = (D_LABEL, self.formatter.number(abs(d_at_noon_arcmin), 1))
        gha = take_rows(self._gha["sun"], rows, gha_footer)
        columns = [
            hours,
            also_printing(gha, semidiameter.cells([middle_day])),
            take_rows(self._dec["sun"], rows, dec_footer),
            *(take_rows(column, rows, footer=()) for column in self._moon_columns),
        ]
        return _hourly_grid(columns, self.formatter.translate(N_("The Sun and Moon")))

    def _stars(self, number: int) -> Grid:
        rows = _rows_of_spread(number, self.star_count)
        columns = tuple(take_rows(column, rows) for column in self._star_columns)
        return Grid(columns, name=self.formatter.translate(N_("Stars")))

    def _passages(self, number: int) -> Grid:
        # This table goes by body and then by spread.
        rows = slice(number, None, self.spread_count)
        columns = tuple(take_rows(column, rows) for column in self._passage_columns)
        return Grid(columns, name=self.formatter.translate(N_("Meridian passages")))

    def _sun_and_moon_by_day(self, number: int, days: Sequence[date]) -> Grid:
        rows = _rows_of_spread(number, DAYS_PER_SPREAD)
        day_numbers = Field([str(day.day) for day in days])
        columns = [PrintedColumn(self.formatter.translate(N_("Day")), (day_numbers,))]
        columns += [take_rows(column, rows) for column in self._daily_columns]
        name = self.formatter.translate(N_("The Sun and Moon, day by day"))
        return Grid(tuple(columns), name=name)

    def _body_title(self, body: str) -> str:
        return self.formatter.cell(self.hourly[body], "body", 0)

    @cached_property
    def _gha(self) -> dict[str, PrintedColumn]:
        columns = {}
        for body, table in self.hourly.items():
            column = as_declared(table, "gha_deg", self.formatter)
            columns[body] = replace(column, group=self._body_title(body))
        return columns

    @cached_property
    def _dec(self) -> dict[str, PrintedColumn]:
        columns = {}
        for body, table in self.hourly.items():
            if body != "aries":
                column = north_or_south(table, "dec_deg", self.formatter)
                columns[body] = replace(column, group=self._body_title(body))
        return columns

    @cached_property
    def _moon_columns(self) -> list[PrintedColumn]:
        moon = self.hourly["moon"]
        return under_group(
            self._body_title("moon"),
            self._gha["moon"],
            as_declared(moon, "v_arcmin", self.formatter),
            self._dec["moon"],
            unsigned(moon, "d_arcmin", self.formatter),
            as_declared(moon, "hp_arcmin", self.formatter),
        )

    @cached_property
    def _planet_summaries(self) -> dict[str, PlanetSummary]:
        return {
            body: PlanetSummary(
                as_declared(table, "v_arcmin", self.formatter),
                unsigned(table, "d_arcmin", self.formatter),
                as_declared(table, "magnitude", self.formatter),
            )
            for body, table in _by_body(self.edition["nautical-planets"]).items()
            if body != "aries"
        }

    @cached_property
    def _star_columns(self) -> list[PrintedColumn]:
        stars = self.edition["nautical-stars"]
        return under_group(
            self.formatter.translate(N_("Stars")),
            as_declared(stars, "name", self.formatter),
            as_declared(stars, "sha_deg", self.formatter),
            north_or_south(stars, "dec_deg", self.formatter),
        )

    @cached_property
    def _passage_columns(self) -> list[PrintedColumn]:
        table = self.edition["nautical-planets"]
        names = ("body", "sha_deg", "passage_h")
        return [as_declared(table, name, self.formatter) for name in names]

    @cached_property
    def _sun_semidiameter(self) -> PrintedColumn:
        return as_declared(self.edition["nautical-days"], "sun_semidiameter_arcmin", self.formatter)

    @cached_property
    def _daily_columns(self) -> list[PrintedColumn]:
        table = self.edition["nautical-days"]
        printed_elsewhere = ("date", "sun_semidiameter_arcmin", "illuminated_fraction")
        columns = []
        for name in (column.name for column in table.columns):
            if name == "phase_deg":
                columns.append(_phase_column(table, self.formatter))
            elif name.endswith("passage_h"):
                columns.append(_with_dashes(as_declared(table, name, self.formatter)))
            elif name not in printed_elsewhere:
                columns.append(as_declared(table, name, self.formatter))
        return columns


def _by_body(table: Table) -> dict[str, Table]:
    return {body: table.where(body=body) for body in dict.fromkeys(table["body"])}


def _rows_of_spread(number: int, rows_per_spread: int) -> slice:
    return slice(rows_per_spread * number, rows_per_spread * (number + 1))


def _hourly_grid(columns: Sequence[PrintedColumn], name: str) -> Grid:
    """Return a grid of hours in sixes, with a rule after each day."""
    return Grid(tuple(columns), name=name, group_rows=6, ruled_before=(24, 48, 72))


def _phase_column(table: Table, formatter: Formatter) -> PrintedColumn:
    """Return the Moon's lit percentage, with the sign of the nearest quarter."""
    quarters = np.rint(table["phase_deg"] / 90).astype(int) % 4
    signs = Field([PHASE_SIGNS[quarter] for quarter in quarters])
    lit = as_declared(table, "illuminated_fraction", formatter)
    return replace(lit, fields=(*lit.fields, signs))


def _with_dashes(column: PrintedColumn) -> PrintedColumn:
    """Return the column with a dash on each date that has no such event."""
    fields = [
        replace(field, texts=[text or "–" for text in field.texts]) for field in column.fields
    ]
    return replace(column, fields=tuple(fields))
