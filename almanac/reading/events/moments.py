"""Finds a date and a time of day among other words, and reads how finely the time is printed."""

import re
from functools import lru_cache
from typing import NamedTuple

from almanac.reading.clocks import ZONE_WORD
from almanac.reading.dates import read_clock
from almanac.reading.grids import month_named
from almanac.reading.months import plain
from almanac.sky.time import DAY_S

YEAR = r"(?:1[5-9]|2[0-6])\d\d"
YEAR_IN_TITLE = re.compile(rf"(?<![\w.:°+]){YEAR}(?![\w°]|[.:]\d| ?(?:m|ft)\b)")
# A letter that stands apart is no a.m. or p.m.: tables of phases mark eclipses with A and P.
_HALF = r"(?i: ?[ap]\.? ?m\b\.?|[ap]\b)"
_ZONE = rf"(?: ?\(?(?P<zone>{ZONE_WORD})\)?)?"
_NUMERIC_DATE = re.compile(
    r"(?<![\d.:])(?:\d{4}([-/.])\d\d?\1\d\d?(?:\.\d+(?![\d:]))?|\d\d?([-/.])\d\d?\2\d\d(?:\d\d)?"
    r"|(?:JD ?)?2\d{6}\.\d+)(?!\d)"
)
_MARKED_CLOCK = re.compile(
    r"(?<![\d:.+])T?(?P<clock>\d\d?(?:"
    r"(?::| ?h ?)\d\d?(?:(?::| ?m ?)\d\d?(?:\.\d+)?(?: ?s\b)?|\.\d+m?| ?m(?:in)?\b)?(?!\d)"
    rf"{_HALF}?| ?h\b|(?:\.\d\d)? ?(?i:[ap]\.?m\b\.?))){_ZONE}"
)
# Straight after a date, bare figures are a time too: 21 19, 2119, 21.19 or the hour alone.
_BARE_CLOCK = re.compile(
    r"[ ,;|]+(?P<clock>\d\d?(?: \d\d?){0,2}|\d{4}|\d\d?\.\d\d)"
    rf"(?![\w.:°%/]|,\d{{3}}| ?(?:deg|km|au)\b){_ZONE}"
)
_DAY = r"\d\d?(?:st|nd|rd|th|º|°)?"
_DAY_BEFORE = re.compile(rf"(?<![\w.:])(?:{YEAR},? )?{_DAY}\.?(?: de| of| di)?[ /-]?$")
_YEAR_BEFORE = re.compile(rf"(?<![\w.:]){YEAR}[ ,/-]+$")
_DAY_AFTER = re.compile(r"\.?[ /-]?\d\d?(?:st|nd|rd|th|\.\d+)?(?![\w:°])")
_YEAR_AFTER = re.compile(rf"\.?(?:,| de| del)?[ /-]?{YEAR}(?![\w:])")
# These abbreviate a month, but more often mean a planet or a setting.
_DOUBTFUL_MONTHS = ("mars", "set")
_WEEKDAY = re.compile(
    r"(?i)\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:day)?|sunday)\b"
)


class Moment(NamedTuple):
    """A text's date, its time of day with any zone, and the `rest` of its words."""

    date: str
    time: str
    rest: str


class TimeOfDay(NamedTuple):
    """A printed time, in seconds from midnight.

    `step_s` is what its last figure is worth, and `zone` the letters after it. `has_half` tells
    that it says a.m. or p.m.
    """

    seconds: float
    step_s: float
    zone: str
    has_half: bool


@lru_cache(4096)
def find_moment(text: str) -> Moment:
    """Return the date and the time in a text. Either is empty if there is none."""
    text = " ".join(text.replace("ʰ", "h").replace("ᵐ", "m").replace("ˢ", "s").split())
    numeric = _NUMERIC_DATE.search(text)
    clock = _MARKED_CLOCK.search(_blanked(text, numeric.span()) if numeric else text)
    rest = _blanked(text, clock.span()) if clock else text
    span = numeric.span() if numeric else _worded_date(rest)
    if not span:
        return Moment("", clock[0] if clock else "", rest)
    if not clock and (clock := _BARE_CLOCK.match(text, span[1])):
        rest = _blanked(rest, clock.span())
    rest = _WEEKDAY.sub("", _blanked(rest, span))
    time = clock[0].strip(" ,;|") if clock else ""
    return Moment(text[span[0] : span[1]], time, " ".join(rest.split()))


def has_year(date: str) -> bool:
    """Return whether a date is whole. One of figures alone always has to be."""
    return bool(re.search(r"(?<![\d.])\d{4}|\d[-/.]\d+[-/.]\d", date))


def read_time(text: str, *, bare_is_hour: bool) -> TimeOfDay:
    """Return a time of day. Raises ValueError with the cause.

    Figures alone are hours and minutes, as in 0743 or 743. One or two may be just the hour.
    """
    if fraction := re.fullmatch(r"0[.,](\d{4,})", text):
        # A spreadsheet's time that has lost its format is a fraction of a day.
        step_s = max(DAY_S / 10 ** len(fraction[1]), 1)
        return TimeOfDay(DAY_S * float(f"0.{fraction[1]}"), step_s, "", has_half=True)
    found = re.fullmatch(rf"T?(?P<clock>.+?){_ZONE}[*†]?", text)
    clock = plain(found["clock"]).strip() if found else ""
    if clock.isdecimal() and len(clock) <= 4:
        is_hour = bare_is_hour and len(clock) <= 2
        clock = f"{clock}h" if is_hour else f"{clock.zfill(4)[:2]}:{clock.zfill(4)[2:]}"
    clock = re.sub(r"^(\d\d?)[.,](\d\d)(?!\d)", r"\1:\2", clock)
    clock = re.sub(r"^(\d\d?) (\d\d?)(?= ?[ap])", r"\1:\2", clock)
    clock = re.sub(r"(?<=[\d ])([ap])$", r"\1m", clock)
    if not found or re.search(r"[-+]|z|ut|gmt", clock):
        raise ValueError("it is not a time of day. Write it like 14:30, 14:30:05 or 2:30 pm")
    fields = re.findall(r"\d+(?:[.,](\d+))?", clock)
    seconds = read_clock(clock)
    step_s = 3600 / 60 ** (len(fields) - 1) / 10 ** len(fields[-1])
    return TimeOfDay(seconds, step_s, found["zone"] or "", bool(re.search(r"[ap]\.? ?m", clock)))


def date_step_s(date: str) -> float:
    """Return what the last figure of a date is worth: a day, unless it has decimals."""
    found = re.fullmatch(r"(?:(?:JD ?)?\d{5,7}|\d{4}[-/ ]\w+\.?[-/ ]\d\d?)[.,](\d+)", date)
    # Dates are read to the millisecond.
    return max(DAY_S / 10 ** len(found[1]), 0.01) if found else DAY_S


def _worded_date(text: str) -> tuple[int, int] | None:
    """Return where a day and a month's name stand, with the year if it is beside them."""
    words = [word for word in re.finditer(r"[^\W\d_]+", text) if month_named(word[0])]
    for word in sorted(words, key=lambda word: word[0].lower() in _DOUBTFUL_MONTHS):
        before, (start, end) = text[: word.start()], word.span()
        if day := _DAY_BEFORE.search(before):
            start = day.start()
        elif day := _DAY_AFTER.match(text, end):
            end = day.end()
            start = year.start() if (year := _YEAR_BEFORE.search(before)) else start
        else:
            continue
        if not has_year(text[start:end]) and (year := _YEAR_AFTER.match(text, end)):
            end = year.end()
        return start, end
    return None


def _blanked(text: str, span: tuple[int, int]) -> str:
    """Return a text with a part struck out, and the rest in place."""
    return text[: span[0]] + "|" * (span[1] - span[0]) + text[span[1] :]
