"""The words, dates, clock and decimal mark of a page's readers."""

import gettext
import io
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from babel import Locale
from babel.dates import format_date, format_skeleton

from almanac.settings.readers import WEEKDAYS


@dataclass(frozen=True)
class Language:
    """A language, with the clock and the week that the editor chose. Monday is day 0."""

    code: str = "en"
    has_12_hours: bool = False
    first_weekday: int = 0

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Language":
        """Return the language of an edition's settings."""
        code = settings["language"]
        clock, week_start = ("12", "sunday") if code == "en-US" else ("24", "monday")
        return cls(
            code,
            (settings.get("clock") or clock) == "12",
            WEEKDAYS.index(settings.get("week_start") or week_start),
        )

    @property
    def week(self) -> tuple[int, ...]:
        """The numbers of the weekdays, in the order of a calendar's columns."""
        return tuple((self.first_weekday + day) % 7 for day in range(7))

    @property
    def translations(self) -> gettext.NullTranslations:
        return _translations(self.code)

    @cached_property
    def months(self) -> tuple[str, ...]:
        return self._names("wide")

    @cached_property
    def short_months(self) -> tuple[str, ...]:
        return tuple(name[:3] for name in self.months)

    @cached_property
    def months_in_dates(self) -> tuple[str, ...]:
        """The short names as they are written beside a day: `Feb`, but `fev.` in Portuguese."""
        names = self._table_locale.months["format"]["abbreviated"]
        return tuple(names[month] for month in range(1, 13))

    @cached_property
    def is_day_first(self) -> bool:
        """Whether a table's dates run day, month, year, and not year, month, day."""
        pattern = self._table_locale.date_formats["long"].pattern
        return bool(pattern.index("d") < pattern.index("M"))

    @cached_property
    def weekdays(self) -> tuple[str, ...]:
        """From Monday."""
        names = self._locale.days["stand-alone"]["wide"]
        return tuple(names[day].capitalize() for day in range(7))

    @cached_property
    def short_weekdays(self) -> tuple[str, ...]:
        return tuple(name[:3] for name in self.weekdays)

    @cached_property
    def decimal_mark(self) -> str:
        return str(self._locale.number_symbols["latn"]["decimal"])

    def gettext(self, message: str) -> str:
        return self.translations.gettext(message) if message else ""

    def long_date(self, day: date) -> str:
        return format_date(day, "long", self._locale)

    def day_and_month(self, day: date) -> str:
        """Return a short date, such as `9 Feb`."""
        month = self.months_in_dates[day.month - 1]
        is_day_first = self.is_day_first or self.code == "en"
        return f"{day.day} {month}" if is_day_first else f"{month} {day.day}"

    def day_of_month(self, day: date) -> str:
        """Return a date for a sentence, such as `9 February`."""
        return format_skeleton("MMMMd", day, locale=self._locale)

    def day_span(self, first: date, last: date) -> str:
        """Return a run of dates, such as `1–3 January 2027`."""
        start, end = self.long_date(first), self.long_date(last)
        if first.month == last.month and end.startswith(f"{last.day} "):
            return f"{first.day}–{end}"
        if first.month == last.month and f" {last.day}, " in end:
            return end.replace(f" {last.day}, ", f" {first.day}–{last.day}, ")
        return f"{start} – {end}"

    def month_and_year(self, iso_month: str) -> str:
        return format_skeleton("yMMMM", date.fromisoformat(f"{iso_month}-01"), locale=self._locale)

    @property
    def _locale(self) -> Locale:
        return Locale.parse({"en": "en-GB", "pt": "pt-PT"}.get(self.code, self.code), sep="-")

    @property
    def _table_locale(self) -> Locale:
        """English almanacs, the British too, put the month first in their tables."""
        return Locale("en") if self.code == "en" else self._locale

    def _names(self, width: str) -> tuple[str, ...]:
        names = self._locale.months["stand-alone"][width]
        return tuple(names[month].capitalize() for month in range(1, 13))


@cache
def _translations(code: str) -> gettext.NullTranslations:
    """Return the catalogue, compiled here so that the .po file is all that a language needs."""
    if code in ("en", "en-US"):
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with files("almanac").joinpath("locale", f"{code}.po").open("rb") as file:
        catalog = pofile.read_po(file)
    # Obsolete entries translate the wordings that editions of earlier versions hold.
    for message in catalog.obsolete.values():
        catalog.add(message.id, message.string)
    mofile.write_mo(compiled, catalog)
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
