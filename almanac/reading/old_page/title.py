"""What the title of a page says of its month, year, instant and meridian."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from almanac.reading import limits
from almanac.reading.old_page import vocabulary as v
from almanac.reading.raw import RawTable
from almanac.sky.bodies import plain_name

MOST_TITLES = 20
# Such a line tells of the file or of ΔT, and its year is not the table's.
_ASIDE = re.compile(
    r"(?i)generated|created|downloaded|retrieved|exported|updated|modified|delta[ _-]?t\b|Δ ?T|://"
)
# As in "Geocentric Ephemeris for Mars : 2013".
_EPHEMERIS_OF = re.compile(r"(?:\w+ )?ephemeris (?:for|of) ([a-z]+(?: [a-z]+)?)[- :,]*\d*", re.I)

# East longitudes of the observatories for which national almanacs were computed, from the Minor
# Planet Center's list of observatory codes: 000, 007, 027, 548, 983 and 787.
MERIDIANS_DEG = {
    "Greenwich": 0.0,
    "Paris": 2.33675,
    "Milan": 9.1912,
    "Berlin": 13.3950,
    "San Fernando": -6.20475,
    "Washington": -77.0506,
}
_OTHER_NAMES = {"milano": "Milan", "mediolani": "Milan", "berlim": "Berlin", "berlino": "Berlin"}
_YEAR = re.compile(r"1[5-9]\d\d|2[0-6]\d\d")
_ROMAN_YEAR = re.compile(r"m(dc{0,4}|cm|m)(xc|xl|l?x{0,4})(ix|iv|v?i{0,4})")
_ROMAN = {"m": 1000, "d": 500, "c": 100, "l": 50, "x": 10, "v": 5, "i": 1}
_BEFORE_YEAR = {"de", "del", "of", "anno", "anni", "a", "d"}
_INSTANTS = {
    "apparent-noon": rf"{v.APPARENT} {v.NOON}|{v.NOON} {v.APPARENT}",
    "mean-noon": rf"{v.MEAN} {v.NOON}|{v.NOON} {v.MEAN}",
    "apparent-midnight": rf"{v.APPARENT} {v.MIDNIGHT}|{v.MIDNIGHT} {v.APPARENT}",
    "mean-midnight": rf"{v.MEAN} {v.MIDNIGHT}|{v.MIDNIGHT} {v.MEAN}",
    "noon": v.NOON,
    "midnight": v.MIDNIGHT,
}
INSTANT = "|".join(_INSTANTS.values())
_KINDS_OF_TIME = {
    kind: rf"{word} (?:astronomical )?{v.TIME}|{v.TIME} {word}|{word} {v.NOON}|{v.NOON} {word}"
    for kind, word in (("mean", v.MEAN), ("apparent", v.APPARENT))
}
_ASTRONOMICAL_DAY = (
    r"astronomical (?:mean )?(?:days?|time|dates?)|(?:dia|giorno|tempo) astronomico"
    r"|(?:jour|temps) astronomique"
)
_OLD_STYLE = r"old style|julian calendar|vieux style|st[iy]lo veter[ei]|vecchio stile"
_NOT_PLACES = r"each|every|year|month|day|cada|ogni|chaque|sun|moon|the|local|mean|utc?|tt|gmt"
_MERIDIAN = re.compile(
    rf"(?:\bmeridia(?:n|no|num)|\bmeridien|\b(?:{INSTANT})) (?:at|of|for|de|di|do|em|a|in) "
    r"(?:(?:the|royal|observat\w+|osservatorio|of|at|de|di|da|do|l|real|meridian) )*([a-z]+)"
)


@dataclass(frozen=True)
class Title:
    """What a title states; whatever it does not state is empty or 0.

    `years` has more than one if it is not clear which is the table's. `instant` is `noon` or
    `midnight`, with `mean-` or `apparent-` before it if that is said. `meridian` names a place.
    `kind_of_time` is `mean` or `apparent`.
    """

    month: int = 0
    years: tuple[int, ...] = ()
    instant: str = ""
    meridian: str = ""
    astronomical_day: bool = False
    old_style: bool = False
    kind_of_time: str = ""
    several_instants: bool = False


def title_lines(raw: RawTable) -> list[str]:
    """Return the lines above the headings that may give the page's date, instant and meridian."""
    lines = (line[: 3 * limits.LONGEST_VALUE] for line in raw.preamble[-MOST_TITLES:])
    return [line.strip("# ") for line in lines if not _ASIDE.search(line)]


def body_in_titles(raw: RawTable, bodies: Collection[str]) -> str:
    """Return the one of the bodies that a line of the title names alone, or ""."""
    names = set()
    for line in (line[: limits.LONGEST_VALUE].strip("#. ") for line in raw.preamble):
        found = _EPHEMERIS_OF.fullmatch(line)
        names.add(plain_name(found[1] if found else line).removeprefix("the "))
    named = names.intersection(bodies)
    return named.pop() if len(named) == 1 else ""


def read_title(text: str) -> Title:
    """Return what the lines above a table, or a row between its months, say."""
    words = v.plain(text)
    month, years = _month_and_years(words.split())
    kinds = [kind for kind, pattern in _KINDS_OF_TIME.items() if v.says(pattern, words)]
    return Title(
        month,
        years,
        instant_named(words),
        _meridian(words),
        astronomical_day=v.says(_ASTRONOMICAL_DAY, words),
        old_style=v.says(_OLD_STYLE, words),
        kind_of_time=kinds[0] if len(kinds) == 1 else "",
        several_instants=len(_instants(words)) > 1,
    )


def instant_named(words: str) -> str:
    """Return the one noon or midnight that plain words name; "" if they name none, or several."""
    found = _instants(words)
    return found[0] if len(found) == 1 else ""


def _instants(words: str) -> list[str]:
    found: list[str] = []
    for instant, pattern in _INSTANTS.items():
        words, count = re.subn(rf"\b(?:{pattern})\b", "", words)
        is_repeated = any(each.endswith(instant) for each in found)
        if count and not is_repeated:
            found.append(instant)
    return found


def year_named(word: str) -> int:
    """Return the year that a word gives in figures or in Roman numerals, or 0."""
    if _YEAR.fullmatch(word):
        return int(word)
    if not _ROMAN_YEAR.fullmatch(word) or len(word) < 3:
        return 0
    worths = [_ROMAN[letter] for letter in word]
    following = [*worths[1:], 0]
    pairs = zip(worths, following, strict=True)
    return sum(-worth if worth < after else worth for worth, after in pairs)


def _month_and_years(words: list[str]) -> tuple[int, tuple[int, ...]]:
    """Return the month that a title names, or 0, and its years.

    A month beside a year is believed first: "Mars" may be a planet, and "Dec." an angle.
    """
    words = [word for word in words if word not in _BEFORE_YEAR]
    # J2000 and B1950 name a frame.
    years = [
        0 if before in ("j", "b") else year_named(word) for before, word in pairwise(["", *words])
    ]
    whole = [word for word in words if v.is_whole_month(word)]
    sure = list(dict.fromkeys(word for word in whole if word != "mars"))
    all_years = tuple(dict.fromkeys(filter(None, years)))
    if len(sure) > 1 or re.search(r"mars (\w+ )?avril|fevrier (\w+ )?mars", " ".join(words)):
        return 0, all_years  # The rows must say which of the months is theirs.
    months = [v.month_named(word) for word in words]
    for index, word in enumerate(words):
        beside = [year for year in years[max(index - 1, 0) : index + 2] if year]
        is_doubtful = word in ("mars", "dec") and len(set(months) - {0}) > 1
        is_doubtful |= words[index - 1 : index + 1] == ["s", "dec"]  # As in "Sun's Dec."
        if months[index] and beside and not is_doubtful:
            return months[index], (beside[-1],)
    named = words if len(words) == 1 else sure or whole
    return v.month_named(named[0]) if named else 0, all_years


def _meridian(words: str) -> str:
    known = {name.lower(): name for name in MERIDIANS_DEG} | _OTHER_NAMES
    named = _MERIDIAN.search(words)
    for spelling, name in known.items():
        # A place alone may be where the book was printed.
        before_time = v.says(rf"{spelling} (?:{INSTANT}|(?:{v.MEAN}|{v.APPARENT}) time)", words)
        if before_time or (named and words.startswith(spelling, named.start(1))):
            return name
    if not named or v.month_named(named[1]) or v.says(_NOT_PLACES, named[1]):
        return ""
    return named[1].title()
