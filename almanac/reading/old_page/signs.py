"""Signs that a page gives in words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from almanac.edition.model import Column
from almanac.reading.old_page import vocabulary as v
from almanac.vectors import Array

# A heading that names both signs, and so leaves each row's to the run of the values.
EITHER = 2

_LEADING_WORDS = re.compile(r"([^\W\d_][^\d]*?)\s*(\.?(?<![^\W\d_]\.)\d.*)")
_TRAILING_WORDS = re.compile(r"(.*\d[^\w\s]*|.*\d\s?[sˢ](?=\s))\s*([^\W\d_]\D*)")


@dataclass(frozen=True)
class SignWords:
    """How a column's signs may be put in words: `positive` and `negative` match them.

    `shown` has the two forms in which a value is then quoted, and `names` say what the signs
    mean. Each has the positive first.
    """

    positive: str
    negative: str
    shown: tuple[str, str]
    names: tuple[str, str]

    def sign(self, text: str) -> int:
        """Return the sign that the text names: 1, −1, EITHER, or 0 for none."""
        words = v.plain(text)
        positive, negative = v.says(self.positive, words), v.says(self.negative, words)
        return EITHER if positive and negative else positive - negative

    def remark(self, signs: Array) -> str:
        """Return words that say which signs a column was given, in the order of their first use."""
        used = dict.fromkeys(self.names[sign < 0] for sign in signs.tolist())
        return f"is taken as {' and then '.join(used)}"

    def names_only_a_sign(self, text: str) -> bool:
        return bool(re.fullmatch(f"{self.positive}|{self.negative}", v.plain(text)))


COMPASS = SignWords(v.NORTH, v.SOUTH, ("{} North", "{} South"), ("north", "south"))
# Our equation of time is apparent minus mean, so it is what must be added to mean time.
TO_MEAN_TIME = SignWords(
    f"{v.ADD}|{v.SUN_AHEAD}",
    f"{v.SUBTRACT}|{v.SUN_BEHIND}",
    ("add {}", "subtract {}"),
    ("added to mean time", "subtracted from mean time"),
)
TO_APPARENT_TIME = SignWords(
    f"{v.SUBTRACT}|{v.SUN_AHEAD}",
    f"{v.ADD}|{v.SUN_BEHIND}",
    ("subtract {}", "add {}"),
    ("subtracted from apparent time", "added to apparent time"),
)


def sign_words(column: Column, heading: str) -> SignWords | None:
    """Return the words in which this column's signs may be given, or None if there are none."""
    if column.name == "equation_of_time_s":
        return TO_MEAN_TIME if base_time(heading) == "mean" else TO_APPARENT_TIME
    return COMPASS if column.name.startswith(("dec_", "latitude_")) else None


def sign_words_like(words: SignWords, text: str) -> SignWords:
    """Return the column's own words, unless a later heading applies the equation the other way."""
    if words is COMPASS:
        return words
    return {"mean": TO_MEAN_TIME, "apparent": TO_APPARENT_TIME}.get(base_time(text), words)


def is_sign_word(text: str) -> bool:
    """Return whether a text names a sign, and nothing else, for any kind of column."""
    return COMPASS.names_only_a_sign(text) or TO_MEAN_TIME.names_only_a_sign(text)


def is_sign(text: str) -> bool:
    """Return whether a text is a sign alone, as a word or as + or −."""
    return text in ("+", "-", "−") or (not any(map(str.isdecimal, text)) and is_sign_word(text))


def names_a_sign(heading: str) -> bool:
    """Return whether a heading has a word for a sign. One letter alone may be a unit."""
    return any(len(word) > 2 and is_sign_word(word) for word in v.plain(heading).split())


def base_time(heading: str) -> str:
    """Return the time to which a heading applies the equation: "mean", "apparent" or ""."""
    after_verb = re.search(rf"\b(?:{v.ADD}|{v.SUBTRACT})\b(.*)", v.plain(heading))
    if not after_verb:
        return ""
    kind = rf"\b(?:(?P<mean>{v.MEAN})|(?P<apparent>{v.APPARENT}))\b"
    found = re.search(rf"(?<!noon ){kind}(?! {v.NOON})", after_verb[1])
    return found.lastgroup or "" if found else ""


def take_sign_words(cells: Sequence[str], words: SignWords) -> tuple[list[str], dict[int, int]]:
    """Return the cells without their words for a sign, and the signs by the cells' indexes."""
    figures, signs = list(cells), {}
    for index, cell in enumerate(cells):
        word, rest = _word_and_figures(cell)
        # Seconds of time are marked with an s, and a sign may not be given twice.
        if word and words.names_only_a_sign(word) and rest[:1] not in ("-", "−", "+"):
            figures[index], signs[index] = rest, words.sign(word)
    return figures, signs


def _word_and_figures(cell: str) -> tuple[str, str]:
    if not any(map(str.isdecimal, cell)):
        return cell, ""
    if found := _LEADING_WORDS.fullmatch(cell):
        return found[1], found[2]
    if found := _TRAILING_WORDS.fullmatch(cell):
        return found[2], found[1]
    return "", cell
