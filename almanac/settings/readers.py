"""The settings that suit pages to their readers: language, clock and first day of the week."""

import re
from pathlib import Path
from typing import Any

from almanac.errors import AlmanacError
from almanac.settings.values import read_choice, read_path

LOCALE = Path(__file__).parent.with_name("locale")
LANGUAGES = ("en", "en-US", *sorted(path.stem for path in LOCALE.glob("*.po")))
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# What a template's text may hold besides words: a tag, a name to fill in, or a sign of per cent.
TEMPLATE_MARKUP = re.compile(r"(</?[A-Za-z][^<>]*>|%\(\w+\)s|%%)")


def read_language(value: object) -> str:
    """Return a built-in language's code, or the path of a translation."""
    if str(value).strip().lower().endswith(".po"):
        return str(read_path(str(value).strip()))
    codes = {code.lower(): code for code in LANGUAGES}
    try:
        return codes[read_choice("language", codes, value)]
    except AlmanacError as error:
        hint = "Or give your own FILE.po, which `almanac init --language CODE` starts."
        raise AlmanacError(f"{error} {hint}") from None


def built_in_catalogue(code: str) -> Any:
    """Return Babel's `Catalog` of a translation that ships. Each has all of the pages' texts."""
    # Lazy import: English needs no catalogue.
    from babel.messages.pofile import read_po

    with (LOCALE / f"{code}.po").open("rb") as file:
        return read_po(file)


def read_clock(value: object) -> str:
    hours = str(value).strip().lower().removesuffix("h")
    if hours not in ("12", "24"):
        raise AlmanacError(f"The clock must be 12 or 24, and not {value!r}.")
    return hours


def read_weekday(value: object) -> str:
    """Return a day's whole name, given that or its first three letters."""
    by_short_name = {name[:3]: name for name in WEEKDAYS}
    return by_short_name.get(str(value).strip().lower()) or read_choice("day", WEEKDAYS, value)
