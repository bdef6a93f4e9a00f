"""Dates, times and residuals in a reader's words."""

from datetime import datetime

import numpy as np

from almanac.edition.sexagesimal import MINUS
from almanac.reading.grids import dated
from almanac.sky.time import DAY_S, calendar_time
from almanac.vectors import Array


def rounded(jd: float, step_s: float) -> datetime:
    """Return a Julian date as a calendar time, to the step in which the file prints it."""
    if 1 < step_s < DAY_S:
        jd = np.floor(jd - 0.5) + 0.5 + round((jd - 0.5) % 1 * DAY_S / step_s) * step_s / DAY_S
    moment: datetime = calendar_time(jd).item()
    return moment


def date(jd: float, step_s: float = 1) -> str:
    """Return a date such as `9 January 2007`."""
    moment = rounded(jd, step_s)
    return f"{dated(moment.month, moment.day)} {moment.year}"


def clock(jd: float, step_s: float) -> str:
    """Return a time of day as finely as the file prints it, or nothing if it prints only dates."""
    for least_step_s, pattern in ((DAY_S, ""), (3600, "%Hh"), (60, "%H:%M")):
        if step_s >= least_step_s:
            return rounded(jd, step_s).strftime(pattern)
    return rounded(jd, step_s).strftime("%H:%M:%S")


def span(residual_s: Array) -> str:
    """Return the range of some errors, such as `19 to 48 s late` or `off by −122 to +55 s`."""
    least_s, most_s = np.nanmin(residual_s), np.nanmax(residual_s)
    unit, unit_s = ("s", 1) if max(-least_s, most_s) < 600 else ("min", 60)
    least, most = round(least_s / unit_s), round(most_s / unit_s)
    if least * most <= 0:
        return f"off by {least:+} to {most:+} {unit}".replace("-", MINUS)
    sizes = " to ".join(map(str, sorted({abs(least), abs(most)})))
    return f"{sizes} {unit} {'late' if most > 0 else 'early'}"


def duration(seconds: float, *, signed: bool = False) -> str:
    """Return a length of time in its two largest units, such as `12 s` or `1 h 5 min`."""
    size_s = round(abs(seconds))
    if size_s >= 3570:
        size_s = round(size_s / 60) * 60 if size_s < 84_600 else round(size_s / 3600) * 3600
    parts = []
    for unit, unit_s in (("d", DAY_S), ("h", 3600), ("min", 60), ("s", 1)):
        count, size_s = divmod(size_s, unit_s)
        if count:
            parts.append(f"{count} {unit}")
    if not parts:
        return "0 s"
    sign = MINUS if seconds < 0 else "+"
    return (sign if signed else "") + " ".join(parts)
