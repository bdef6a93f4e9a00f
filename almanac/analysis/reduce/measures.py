"""A result with its formal error, printed to as many places as the error deserves."""

import math
from dataclasses import dataclass

from almanac.edition import format as formats
from almanac.sky.time import calendar_minute, calendar_time


@dataclass(frozen=True)
class Measure:
    """One line of a result. `data` holds its values for JSON; the rest is text for readers."""

    label: str
    text: str
    sigma_text: str
    data: dict[str, object]

    def __str__(self) -> str:
        return f"{self.text} ± {self.sigma_text}" if self.sigma_text else self.text


def number_measure(
    key: str, label: str, value: float, sigma: float, mark: str = "", places: int = 2
) -> Measure:
    """Return a number with at most `places` decimals, followed by its unit's `mark`.

    The JSON key of a number with a mark ends in its unit: `a_au` has the error `a_sigma_au`.
    """
    printed = formats.decimal(_decimal_places(sigma, places), mark)
    name, _, unit = key.rpartition("_")
    sigma_key = f"{name}_sigma_{unit}" if mark else f"{key}_sigma"
    text = format_value(value, printed)
    return Measure(label, text, _format_sigma(sigma, printed), {key: value, sigma_key: sigma})


def angle_measure(name: str, label: str, value_deg: float, sigma_deg: float) -> Measure:
    """Return an angle in degrees, minutes and seconds, as far as its error allows."""
    if sigma_deg >= 1:
        marks, per_deg = "°", 1
    elif sigma_deg >= 1 / 60:
        marks, per_deg = "°′", 60
    else:
        marks, per_deg = "°′″", 3600
    places = _decimal_places(sigma_deg * per_deg, 2)
    return Measure(
        label,
        format_value(value_deg, formats.Format(marks=tuple(marks), places=places)),
        _format_sigma(sigma_deg, formats.decimal(places, marks[-1], scale=per_deg)),
        {f"{name}_deg": value_deg, f"{name}_sigma_deg": sigma_deg},
    )


def instant_measure(name: str, label: str, jd_ut: float, sigma_d: float) -> Measure:
    """Return a date and time, with its error in minutes. Without a `name` it adds no JSON."""
    minutes = formats.decimal(_decimal_places(1440 * sigma_d, 1), "min", scale=1440)
    return Measure(
        label,
        f"{format_minute(jd_ut)} UT",
        _format_sigma(sigma_d, minutes),
        {name: iso_time(jd_ut), f"{name}_sigma_d": sigma_d} if name else {},
    )


def format_value(value: float, printed: formats.Format) -> str:
    """Return a value with its marks, as running text has it: `23°27′` or `1.52 au`."""
    marks = list(printed.marks) or [""]
    if len(marks) == 1 and marks[0] not in ("", "°", "′", "″"):
        marks = [f" {marks[0]}"]
    return "".join(field + mark for field, mark in zip(printed.fields(value), marks, strict=False))


def iso_time(jd_ut: float) -> str:
    """Return a time such as `2027-04-01T12:00:00Z`."""
    return f"{calendar_time(jd_ut)}Z"


def format_minute(jd: float) -> str:
    """Return a time such as `2027-04-01 12:00`."""
    return str(calendar_minute(jd)).replace("T", " ")


def _decimal_places(sigma: float, most: int) -> int:
    """Return enough decimals to show two figures of the error, but no more than `most`."""
    if not 0 < sigma < math.inf:
        return most
    return min(most, max(0, 1 - math.floor(math.log10(sigma))))


def _format_sigma(sigma: float, printed: formats.Format) -> str:
    """Return an error as text that never rounds to zero, or "" if it is not known."""
    if not sigma > 0:
        return ""
    return format_value(max(sigma, 1 / printed.ticks_per_unit), printed)
