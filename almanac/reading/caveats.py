"""Titles and notes that overturn a default, and are too loosely worded to be applied."""

import re
from collections.abc import Iterable, Sequence

from almanac.reading.options import ReadOptions
from almanac.reading.raw import RawTable
from almanac.reading.statements import Statement, Unusable

SIDEREAL = re.compile(
    r"(?i)\b(times?|clock)( are| is| in| keeps|:| local)* \(?sidereal|sidereal (times?|clock)"
    r"|\b(tempo|tiempo|temps|h?ora|heure)s? sid[eé]r|sternzeit|(?<![a-z])[lg][am]?st(?![a-z])"
    r"(?<!last)"
)
ALL_SOUTH = re.compile(
    r"(?i)\b(de[ck]lina\w+|dec|latitudes)( are| is| all|:| in \w+)* (south|s[uü][dl]\b|austra)"
    r"|south(ern)? declinations|\b(all|are) south of the equator"
)
POLAR_DISTANCE = re.compile(r"(?i)\bdec\w*( are| is|:| =)+ (north |south )?polar distance")
OLD_EQUINOX = re.compile(
    r"(?i)(?=.*\b(posi[tcçz]|places|[ck]oord|r\.?a\b|dec\b)).*(?<![\d-])(18[57]5|19[05]0)(?![\d-])"
)
_OLD_STYLE = re.compile(r"(?i)old style|julian calendar|calend\w+ (juli|giuli)|julianisch")
_FROM_NOON = re.compile(r"(?i)astronomical (day|date|time|reckoning)|\btimes( are| all|:)* p\.?m\b")

_NOON = r"noon|midday|meio-dia|mezzogiorno|midi|mediod[ií]a|mittags?"
_MIDNIGHT = r"midnight|meia-noite|mezzanotte|minuit|medianoche|mitternachts?"
_HOUR = re.compile(
    rf"(?i)\b(?:(?P<noon>{_NOON})\b|(?:{_MIDNIGHT})\b"
    r"|(?:at|[àa]s|à|alle(?: ore)?|um|a las|times?:|^) ?(?P<h>[01]?\d|2[0-4])"
    r"(?:[:h](?P<m>[0-5]\d)|\.?(?P<compact>[0-5]\d)(?= ?(?:ut|gmt|z\b|h\b|[ap]\.?m|uhr))"
    r"|(?= ?(?:[hʰ]|[ap]\.?m|uhr|o.clock|horas|heures)\b)) ?(?P<half>[ap](?=\.?m\b))?)"
)


def refuse(
    raw: RawTable, said: Iterable[Statement], words: re.Pattern[str], cause: str, remedy: str
) -> None:
    """Refuse the first statement that has these words."""
    for each in said:
        if words.search(each.text):
            raise Unusable(raw, each.where, cause, remedy)


def check_reckoning(raw: RawTable, said: Sequence[Statement], options: ReadOptions) -> None:
    """Refuse dates and times that may not be Gregorian and civil."""
    if not options.calendar:
        remedy = "Give --calendar julian or --calendar gregorian"
        refuse(raw, said, _OLD_STYLE, "the dates may be Old Style", remedy)
    remedy = "Give civil dates and times of 24 hours, and take those words out"
    refuse(raw, said, _FROM_NOON, "its hours count from noon", remedy)


def hour_of_rows(
    raw: RawTable, said: Sequence[Statement], options: ReadOptions, default_h: float | None
) -> float | None:
    """Return the hour of words such as "at 9 pm", which name no clock and so need `--time-scale`.

    It is None if there are no such words, or if they agree with the default. A command with no
    `default_h` knows noon and midnight as instants of its own.
    """
    hours = [
        (_hour(found), each)
        for each in said
        for found in _HOUR.finditer(each.text)
        if found["h"] or default_h is not None
    ]
    for hour_h, each in hours:
        # Midnight is most often that of the observer, and so does not agree with 0h UT.
        if hour_h == (default_h or 0) and not re.search(f"(?i){_MIDNIGHT}", each.text):
            continue
        if each.is_of_some_rows or any(other != hour_h for other, _ in hours):
            remedy = "Give each row its time, in a column headed time"
            raise Unusable(raw, each.where, "its hour may be that of only some rows", remedy)
        if not options.time_scale:
            remedy = "If it is that of every row, name its scale or zone with --time-scale"
            raise Unusable(raw, each.where, "it gives an hour without its clock", remedy)
        return hour_h
    return None


def _hour(found: re.Match[str]) -> float:
    hours = 12 if found["noon"] else int(found["h"] or 0)
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"].lower() == "p")
    return hours + int(found["m"] or found["compact"] or 0) / 60
