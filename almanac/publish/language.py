"""The words, dates, clock and decimal mark of a page's readers."""

import gettext
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache, cached_property
from typing import Any

from babel import Locale
from babel.dates import format_date, format_skeleton, get_timezone_location, get_timezone_name
from markupsafe import escape

from almanac.publish import markup
from almanac.settings.readers import TEMPLATE_MARKUP, WEEKDAYS, built_in_catalogue
from almanac.settings.zones import clock_names, site_zone

# Babel names each zone by the time that it keeps in our day.
YEAR_OF_ZONE_NAMES = 2025


@dataclass(frozen=True)
class Language:
    """A language, with the clock and the week that the editor chose. Monday is day 0."""

    code: str = "en"
    has_12_hours: bool = False
    first_weekday: int = 0
    # The editor's own translation, by the English, in place of a built-in one.
    own: Mapping[str, str] | None = field(default=None, hash=False, repr=False)

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Language":
        """Return the language of an edition's settings."""
        code, is_own, _ = settings["language"].partition(".po")
        clock, week_start = ("12", "sunday") if code == "en-US" else ("24", "monday")
        return cls(
            code,
            (settings.get("clock") or clock) == "12",
            WEEKDAYS.index(settings.get("week_start") or week_start),
            dict(settings.get("translation") or {}) if is_own else None,
        )

    @property
    def week(self) -> tuple[int, ...]:
        """The numbers of the weekdays, in the order of a calendar's columns."""
        return tuple((self.first_weekday + day) % 7 for day in range(7))

    @property
    def translations(self) -> gettext.NullTranslations:
        return HtmlTranslations(self)

    @cached_property
    def months(self) -> tuple[str, ...]:
        return self._names("wide")

    @cached_property
    def short_months(self) -> tuple[str, ...]:
        return _shortened(self.months, self._names("abbreviated"))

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
        names = self._locale.days["stand-alone"]["abbreviated"]
        return _shortened(self.weekdays, (names[day].capitalize() for day in range(7)))

    @cached_property
    def decimal_mark(self) -> str:
        return str(self._locale.number_symbols["latn"]["decimal"])

    def gettext(self, message: str) -> str:
        messages = _built_in(self.code) if self.own is None else self.own
        return messages.get(message, message) if message else ""

    def zone_title(self, name: str, years: Iterable[int]) -> str:
        """Return what people call a named zone in these years, such as `Eastern Time`.

        One whose clocks were then others, or have only numbers for names, is called after its city.
        """
        zone: Any = site_zone(name, 0)
        then = set().union(*(clock_names(zone, year) for year in years))
        today = clock_names(zone, YEAR_OF_ZONE_NAMES)
        # Babel has no words for the rules that belong to no place, such as EST5EDT.
        if then <= today and "".join(today).isalpha() and not any(map(str.isdigit, name)):
            variant: Any = "generic" if len(today) > 1 else "standard"
            return get_timezone_name(zone.history, locale=self._locale, zone_variant=variant)
        if "/" not in name:
            return name
        city = get_timezone_location(zone.history, self._locale, return_city=True)
        return str(self._locale.zone_formats["region"] % city)

    def long_date(self, day: date) -> str:
        return format_date(day, "long", self._locale)

    def day_and_month(self, day: date) -> str:
        """Return a short date, such as `9 Feb`."""
        if self.code in ("en", "it", "pt"):
            return f"{day.day} {self.months_in_dates[day.month - 1]}"
        return format_skeleton("MMMd", day, locale=self._locale)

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


def _shortened(names: Iterable[str], abbreviations: Iterable[str]) -> tuple[str, ...]:
    """Return three letters of each name, or its abbreviation if two are alike, as in French."""
    short = tuple(name[:3] for name in names)
    return short if len(set(short)) == len(short) else tuple(abbreviations)


class HtmlTranslations(gettext.NullTranslations):
    """What Jinja asks for, and then trusts as HTML with `%(names)s` to fill in."""

    def __init__(self, language: Language) -> None:
        super().__init__()
        self.language = language

    def gettext(self, message: str) -> str:
        """Return the translation, in which all is text but the English's own tags and names."""
        translated = self.language.gettext(message)
        if translated == message:
            return message
        allowed = {"%%", *TEMPLATE_MARKUP.findall(message)}
        pieces = TEMPLATE_MARKUP.split(markup.literal(translated))
        return "".join(
            piece if piece in allowed else str(escape(piece)).replace("%", "%%") for piece in pieces
        )


@cache
def _built_in(code: str) -> dict[str, str]:
    if code.startswith("en"):
        return {}
    catalogue = built_in_catalogue(code)
    # Obsolete entries translate the wordings that editions of earlier versions hold.
    messages = (*catalogue.obsolete.values(), *catalogue)
    return {each.id: each.string for each in messages if each.string and not each.fuzzy}
