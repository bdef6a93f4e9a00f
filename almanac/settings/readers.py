"""The settings that suit pages to their readers: language, clock and first day of the week."""

from pathlib import Path

from almanac.errors import AlmanacError
from almanac.settings.values import read_choice

LOCALE = Path(__file__).parent.with_name("locale")
LANGUAGES = ("en", "en-US", *sorted(path.stem for path in LOCALE.glob("*.po")))
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def read_language(value: object) -> str:
    codes = {code.lower(): code for code in LANGUAGES}
    return codes[read_choice("language", codes, value)]


def read_clock(value: object) -> str:
    hours = str(value).strip().lower().removesuffix("h")
    if hours not in ("12", "24"):
        raise AlmanacError(f"The clock must be 12 or 24, and not {value!r}.")
    return hours


def read_weekday(value: object) -> str:
    """Return a day's whole name, given that or its first three letters."""
    by_short_name = {name[:3]: name for name in WEEKDAYS}
    return by_short_name.get(str(value).strip().lower()) or read_choice("day", WEEKDAYS, value)
