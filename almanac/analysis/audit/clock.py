"""What a file says of its times: their scale, their zone, and the hour of its rows."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta, timezone, tzinfo

from almanac.analysis.audit.instants import TimeConvention
from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.stated import stated_offset_h, stated_time_scale
from almanac.reading.table import UserTable

_SCALE = (
    r"(?:UT[C1]?|U\.T\.|GMT|TT|TD[TB]?|ET|DT|(?i:universal|terrestrial|dynamical|ephemeris) \w+)"
)
# As in "for 0h TT", "at 12:00 UT" and "(0 DT)". Any other time may be when the table was printed.
_HOUR = re.compile(
    r"(?:(?<![\d:.])(?P<whole>\d\d?) ?[hʰ](?: ?00 ?[mᵐ]?)?"
    r"|(?<=\()(?P<bare>\d\d?)(?= [A-Z\d]+\))"
    rf"|\b(?i:at|for) (?P<h>\d\d?):(?P<m>\d\d)(?::00)?) ?\(?(?P<scale>{_SCALE})(?!\w)"
)
# What follows the figures of a time in a cell, unless it is "am" or "pm".
_CELL_ENDING = re.compile(
    r"(?<=[\dhms]) ?\(?(?:(?:UTC?|GMT) ?[-+][\d:]+|(?![AP]M)[A-Z][A-Z1]{1,3}|Z|ut[c1]?|gmt|tt)\)?$"
    r"|:\d\d(?:\.\d+)? ?[-+]\d\d(?::?\d\d)?$"
)
_READ_WITH_DATES = re.compile(r"(?i) ?(?:z|ut[c1]?|gmt)(?: ?[-+][\d:]+)?|:.*")
# In running text these are words, as the Latin "ut" is.
_LOOKALIKES = re.compile(r"\b(?:ut|tt|td|ct|Ut|Ct)\b")
_LOCAL = re.compile(r"(?i)\b(?:local|lmt)\b")
_CLOCK_TIME = re.compile(r"\d(?::|h ?)\d\d")


@dataclass(frozen=True)
class StatedClock:
    """What a file says of its time scale, its hour and its zone.

    `scale` is "UT", "UT1", "UTC", "TT" or empty, and `said` tells where the file gives it.

    With a `zone`, the times are its clocks', and the scale is what they are turned into.
    """

    scale: str = ""
    said: str = ""
    hour_h: float | None = None
    zone: tzinfo | None = None


def stated_clock(
    table: UserTable, titles: Sequence[str], zone: tzinfo | None, *, is_local: bool = False
) -> StatedClock:
    """Return what the dates' cells and headings say, or else the titles.

    The user may have given a `zone`, or said that the table `is_local`, in a meridian's own time.
    """
    names = [name for name in ("date", "time") if name in table]
    headings = [table.heading(name) for name in names]
    titles = [_LOOKALIKES.sub("", line) for line in titles]
    if is_local:
        headings, titles = ([_LOCAL.sub("", text) for text in each] for each in (headings, titles))
    own = [_clock_in(table, heading, zone) for heading in headings]
    own += [_clock_of_cells(table, name, zone) for name in names]
    clock = _agreed(table, own)
    from_titles = _agreed(table, (_clock_in(table, line, zone) for line in titles))
    if from_titles.hour_h is not None and clock.hour_h is None:
        return replace(_agreed(table, [clock, from_titles]), hour_h=from_titles.hour_h)
    clock = clock if clock.scale else from_titles
    if zone and clock.scale and not clock.zone:
        raise AlmanacError(
            f"{table.path} gives its times in {clock.scale} ({clock.said}). Leave out --timezone."
        )
    return clock if clock.scale or not zone else StatedClock("UTC", "--timezone", zone=zone)


def hour_stated(text: str) -> StatedClock:
    """Return the hour and scale in words such as "at 0h UT", or an empty clock."""
    found = {_hour_and_scale(each) for each in _HOUR.finditer(text)}
    if len(found) != 1:
        return StatedClock()
    hour_h, scale = found.pop()
    return StatedClock(scale, quoted(text), hour_h) if hour_h <= 24 else StatedClock()


def names_a_clock(text: str) -> bool:
    """Return whether a text names a time scale or a zone, even one that would be refused."""
    try:
        scale = hour_stated(text).scale or stated_time_scale(_LOOKALIKES.sub("", text))
    except ValueError:
        return True
    # The Latin "ut" is a time scale after all when an offset follows it.
    return bool(scale) or stated_offset_h(text) is not None


def without_hour(heading: str) -> str:
    """Return a heading without such words as "at 0h UT"."""
    return re.sub(r"\s*\b(at|for)\s*$|\(\s*(at|for)?\s*\)", "", _HOUR.sub("", heading)).strip()


def has_clock_times(table: UserTable) -> bool:
    """Return whether the rows give times of day, even if all are 00:00."""
    return "time" in table or bool(_CLOCK_TIME.search(table.texts("date")[0]))


def with_plain_times(table: UserTable) -> UserTable:
    """Return the table without the words for a scale or zone that `stated_clock` has used."""
    columns = dict(table.columns)
    for name in {"date", "time"} & columns.keys():
        column = columns[name]
        if stated_offset_h(column.heading) is not None:
            column = replace(column, heading=re.sub(r"[(\[]?(?i:UT|GMT).*", "", column.heading))
        if any(
            ending and not _READ_WITH_DATES.fullmatch(ending) for ending in _endings(table, name)
        ):
            column = replace(column, cells=list(map(_without_ending, column.cells)))
        columns[name] = column
    return replace(table, columns=columns)


def on_clock(time_convention: TimeConvention, clock: StatedClock) -> TimeConvention:
    """Return the time convention on the scale, and at the hour, that the file states."""
    at = "0h-tt" if clock.scale == "TT" else "0h-ut"
    return replace(time_convention, at=at, scale=clock.scale, hour_h=clock.hour_h or 0)


def contradicts(asked: TimeConvention, clock: StatedClock) -> bool:
    """Return whether the instant of the user's `--at` cannot be the one that the file states."""
    if not asked.is_local:
        return (asked.at == "0h-tt") != (clock.scale == "TT")
    if not asked.timed and clock.hour_h is None:
        return False  # The dates alone are in that scale, and each row may be for its noon.
    is_greenwich = asked.at == "mean-noon" and not asked.longitude_deg
    noon_h = 0 if asked.astronomical_day else 12
    return clock.scale == "TT" or not is_greenwich or clock.hour_h not in (None, noon_h)


def _hour_and_scale(found: re.Match[str]) -> tuple[float, str]:
    hour_h = int(found["whole"] or found["bare"] or found["h"]) + int(found["m"] or 0) / 60
    return hour_h, stated_time_scale(found["scale"]) or "TT"


def _clock_in(table: UserTable, text: str, zone: tzinfo | None) -> StatedClock:
    """Return what a heading or a line of a title says."""
    offset_h = stated_offset_h(text)
    if offset_h is not None and abs(offset_h) <= 14:
        stated_zone = timezone(timedelta(hours=offset_h))
        return StatedClock("UTC", quoted(text), hour_stated(text).hour_h, stated_zone)
    if (clock := hour_stated(text)).scale:
        return clock
    try:
        return StatedClock(stated_time_scale(text), quoted(text))
    except ValueError as error:
        if zone and not re.search("TAI|GPS|TC[BG]", str(error)):
            return StatedClock("UTC", quoted(text), zone=zone)
        raise AlmanacError(
            f"{table.path} says {quoted(text)}: {error}. Give a zone’s clocks with --timezone, "
            "or a meridian’s own time with --at and --longitude, or else turn the times into UT."
        ) from None


def _clock_of_cells(table: UserTable, name: str, zone: tzinfo | None) -> StatedClock:
    clocks = []
    for ending in filter(None, _endings(table, name)):
        if _READ_WITH_DATES.fullmatch(ending):
            # An offset in a cell is taken off when the date is read.
            scale = "UTC" if ending[0] == ":" else stated_time_scale(f"0:00{ending}")
            clocks.append(StatedClock(scale, "its cells"))
        elif ending.strip("() ") == "ET":
            raise table.error(0, name, "ET may be ephemeris time or Eastern time. Write TT or EST")
        else:
            clocks.append(_clock_in(table, ending.strip(), zone))
    return _agreed(table, clocks)


def _endings(table: UserTable, name: str) -> list[str]:
    """Return the different words and offsets that end a column's times."""
    tails = dict.fromkeys(cell[-16:] for cell in table.columns[name].cells)
    found = (_CELL_ENDING.search(tail) for tail in tails)
    endings = dict.fromkeys(each[0] for each in found if each)
    return [ending for ending in endings if _is_scale_or_zone(ending)]


def _is_scale_or_zone(ending: str) -> bool:
    """Return False for the name of a month or a weekday, which may end a date too."""
    try:
        return (
            ending[0] == ":" or ending.strip() == "ET" or bool(stated_time_scale(f"0:00{ending}"))
        )
    except ValueError:
        return True


def _without_ending(cell: str) -> str:
    found = _CELL_ENDING.search(cell)
    if found and not _READ_WITH_DATES.fullmatch(found[0]) and _is_scale_or_zone(found[0]):
        return cell[: found.start()]
    return cell


def _agreed(table: UserTable, clocks: Iterable[StatedClock]) -> StatedClock:
    """Return the most exact of the clocks that say anything. Refuses two that disagree."""
    stated = [clock for clock in clocks if clock.scale]
    for clock in stated[1:]:
        first = stated[0]
        hours = {first.hour_h, clock.hour_h} - {None}
        if (
            (clock.scale == "TT") != (first.scale == "TT")
            or clock.zone != first.zone
            or len(hours) > 1
        ):
            raise AlmanacError(
                f"{table.path} gives its times in two ways: {first.scale} in {first.said}, and "
                f"{clock.scale} in {clock.said}. Keep the one that is right."
            )
    return max(
        stated,
        key=lambda each: (each.hour_h is not None, each.scale != "UT"),
        default=StatedClock(),
    )
