"""The words of old almanacs, in English, Portuguese, Italian, French and Latin.

Every pattern here is for text that has been through `plain`.
"""

import re
from functools import lru_cache

from almanac.reading import clocks, months

MONTHS = (
    "january janeiro gennaio gennajo janvier januarius januarii januario ianuarius ianuarii",
    "february fevereiro febbraio febbrajo fevrier februarius februarii februario",
    "march marco marzo mars martius martii martio",
    "april abril aprile avril aprilis aprili",
    "may maio mayo maggio mai maius majus maii maji majo",
    "june junho giugno juin junius junii junio iunius iunii",
    "july julho luglio juillet julius julii julio iulius iulii",
    "august agosto aout aoust augustus augusti augusto",
    "september setembro septembro settembre septembre septembris septembri",
    "october outubro ottobre octobre octobris octobri",
    "november novembro novembre novembris novembri",
    "december dezembro dicembre decembre decembris decembri",
)
# Monday first, as `date.weekday` counts. Old tables also give each day its planet's symbol.
WEEKDAYS = (
    "monday segunda lunedi lundi lunae ☽ ☾",
    "tuesday terca martedi mardi martis ♂",
    "wednesday quarta mercoledi mercredi mercurii ☿",
    "thursday quinta giovedi jeudi jovis ♃",
    "friday sexta venerdi vendredi veneris ♀",
    "saturday sabado sabbado sabato samedi saturni sabbatum ♄",
    "sunday domingo domenica dimanche dominica solis ☉",
)
SHORTEST_MONTH = 3

DITTO = r"""(?:"|''|’’|[〃„”“″»]|,,|\.\ ?\.(?:\ ?\.)*|…|(?i:do|ditto|id|idem)\b\.?)"""
NORTH = r"n|north(?:ern)?|nord|norte|b|bor(?:eal(?:e|is)?)?|sept(?:entrional(?:e|is)?)?"
SOUTH = r"s|south(?:ern)?|sud|sul|a|aus(?:tr?(?:al(?:e|is)?)?)?|merid(?:ional(?:e|is)?)?"
ADD = r"ad|add(?:ed|it(?:i[fv][aeo]?)?|enda)?|aditiva|somm?ar|aggiungere|ajouter"
SUBTRACT = (
    r"sub(?:s?t(?:r(?:ac?t(?:ed|iv[aeo])?|ahenda|ah?ir)?)?)?"
    r"|sott(?:r(?:arre|attiva)?)?|soustr(?:active|aire)?|oter|retrancher"
)
# The equation of time, told by which of the two is ahead.
SUN_AHEAD = r"sun (?:is )?(?:too )?(?:fast(?:er)?|before)|(?:clock|watch) (?:slow(?:er)?|after)"
SUN_BEHIND = r"sun (?:is )?(?:too )?(?:slow(?:er)?|after)|(?:clock|watch) (?:fast(?:er)?|before)"
MEAN = r"(?:mean|medio|moyen|medium|media)"
APPARENT = r"(?:app(?:ar(?:ente?)?)?|true|verdadeiro|vero|vrai|verum|verus)"
NOON = r"(?:noon|meio dia|mezzodi|mezzogiorno|midi|meridie[ms]?)"
MIDNIGHT = r"(?:midn(?:ight)?|meia noite|mezzanotte|mezza notte|minuit|media nocte)"
TIME = r"(?:time|tempo|temps|tems|tempus|tempori)"


def plain(text: str) -> str:
    """Return the text in lower case, with no accents, and one space for any punctuation."""
    unaccented = months.plain(text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[☽☾♂☿♃♀♄☉]", unaccented))


def says(pattern: str, words: str) -> bool:
    """Return whether the pattern matches whole words anywhere in the text."""
    return re.search(rf"\b(?:{pattern})\b", words) is not None


def names_a_clock(text: str) -> bool:
    """Return whether a text names a time scale or a zone, even one that would be refused."""
    try:
        return clocks.clock_in(text) != clocks.StatedClock()
    except ValueError:
        return True


def is_ditto(cell: str) -> bool:
    """Return whether a cell holds only marks that mean "as above"."""
    return re.fullmatch(rf"(?:{DITTO}\s*){{1,4}}", cell) is not None


@lru_cache(1024)
def month_named(word: str) -> int:
    """Return the number of the one month that the word names or abbreviates, or 0."""
    found = _starting_with(word, MONTHS) if len(word) >= SHORTEST_MONTH else set()
    return found.pop() + 1 if len(found) == 1 else 0


def is_whole_month(word: str) -> bool:
    """Return whether the word is a month's name in full."""
    return any(word in names.split() for names in MONTHS)


@lru_cache(1024)
def weekdays_named(word: str) -> frozenset[int]:
    """Return the weekdays that the word may name or abbreviate: `T` gives two. Monday is 0."""
    return frozenset(_starting_with(word, WEEKDAYS))


def _starting_with(word: str, entries: tuple[str, ...]) -> set[int]:
    return {
        index
        for index, names in enumerate(entries)
        if any(name.startswith(word) for name in names.split())
    }
