"""The words, month names and decimal mark of a page's language."""

import gettext
import io
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from importlib.resources import files

from babel import Locale
from babel.dates import format_date, format_skeleton


@dataclass(frozen=True)
class Language:
    code: str = "en"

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
        return f"{day.day} {self.months_in_dates[day.month - 1]}"

    def day_of_month(self, day: date) -> str:
        """Return a date for a sentence, such as `9 February`."""
        return format_skeleton("MMMMd", day, locale=self._locale)

    def day_span(self, first: date, last: date) -> str:
        """Return a run of dates, such as `1–3 January 2027`."""
        start, end = self.long_date(first), self.long_date(last)
        if first.month == last.month and end.startswith(f"{last.day} "):
            return f"{first.day}–{end}"
        return f"{start} – {end}"

    def month_and_year(self, iso_month: str) -> str:
        return format_skeleton("yMMMM", date.fromisoformat(f"{iso_month}-01"), locale=self._locale)

    @property
    def _locale(self) -> Locale:
        return Locale.parse({"en": "en_GB", "pt": "pt_PT"}.get(self.code, self.code))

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
    if code == "en":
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
