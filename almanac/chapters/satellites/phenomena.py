"""Fills the tables of Jupiter's satellites, and picks what can be seen from the site."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time, year_bounds_jd
from almanac.chapters.common.setup import site_of
from almanac.chapters.satellites import declarations as d
from almanac.edition.model import Rows, Table, fill, sort, take
from almanac.settings import Settings
from almanac.sky.horizon import TWILIGHTS_DEG, TopocentricBody
from almanac.sky.satellites import PERIODS_D, JovianSystem, Passages
from almanac.sky.year import Sky
from almanac.vectors import Array

# Jupiter must stand this far above the site's skyline, with the Sun no higher than this.
LEAST_ALTITUDE_DEG = 5
DARK_SUN_DEG = TWILIGHTS_DEG["civil"]
PLACES_PER_D = 6
# No one sees a satellite enter or leave the first of these while it is in the second.
HIDDEN_BY = {"eclipse": "occultation", "occultation": "eclipse"}


class ObservingHours:
    """When Jupiter is high enough at the site, in a sky that is dark enough."""

    def __init__(self, sky: Sky, settings: Settings) -> None:
        site = site_of(settings)
        self._jupiter = TopocentricBody(sky, site, "jupiter")
        self._sun = TopocentricBody(sky, site, "sun")
        self._least_deg = site.skyline_deg + LEAST_ALTITUDE_DEG

    def include(self, jd_tt: Array) -> Array:
        """Return which of the instants fall in these hours."""
        is_high = self._jupiter.altitude_deg(jd_tt) >= self._least_deg
        return np.asarray(is_high & (self._sun.altitude_deg(jd_tt) <= DARK_SUN_DEG))

    def spells_jd(self, start_jd: float, stop_jd: float) -> tuple[Array, Array]:
        """Return when each unbroken spell between two instants starts and ends."""
        crossings = self._jupiter.crossings(self._least_deg), self._sun.crossings(DARK_SUN_DEG)
        jd = np.concatenate([[start_jd, stop_jd], *(each.jd for each in crossings)])
        jd = np.unique(jd.clip(start_jd, stop_jd))
        changes = np.diff(self.include((jd[1:] + jd[:-1]) / 2).astype(int), prepend=0, append=0)
        return jd[changes > 0], jd[changes < 0]


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the satellites' places, all their phenomena, those seen, and the hours for looking."""
    system = JovianSystem(sky)
    yield fill(d.PLACES, _places(sky, system))

    hours = ObservingHours(sky, settings)
    found = {(each.satellite, each.phenomenon): each for each in system.passages()}
    seen = {key: _seen(each, found, hours) for key, each in found.items()}
    events = fill(d.EVENTS, *(_events(sky, found[key], seen[key]) for key in found))
    yield sort(take(events, sky.in_year(events["jd_tt"])), "jd_tt")

    # A spell that is cut at New Year must be whole here, or it would seem to start at midnight.
    first_jd, last_jd = year_bounds_jd(sky, settings)
    spells_jd = hours.spells_jd(first_jd - 1, last_jd + 1)
    blocks = (
        _lines(sky, found[key], seen[key], _untimed_jd(found[key], found, spells_jd), settings)
        for key in found
    )
    yield _by_night(sky, sort(fill(d.VISIBLE, *blocks), "jd_tt"), settings)

    start_jd, end_jd = hours.spells_jd(first_jd, last_jd)
    yield fill(d.HOURS, {**c.instants(sky, start_jd), "duration_h": 24 * (end_jd - start_jd)})


def _places(sky: Sky, system: JovianSystem) -> Rows:
    """Return the places at round hours of UT1 that take in the whole of the zone's year."""
    start_ut1, stop_ut1 = PLACES_PER_D * np.array(sky.bounds_ut1)
    jd = sky.clock.tt(np.arange(np.floor(start_ut1), np.ceil(stop_ut1) + 1) / PLACES_PER_D)
    rows = {**c.instants(sky, jd), "elongation_deg": sky.elongation_deg("jupiter", jd)}
    for satellite in PERIODS_D:
        # Further figures would only swell the file: this is 7 km.
        west, north = np.round(system.place(satellite, jd), 4) + 0.0
        rows |= {f"{satellite}_west": west, f"{satellite}_north": north}
    return rows


def _seen(
    passages: Passages, found: dict[tuple[str, str], Passages], hours: ObservingHours
) -> Array:
    """Return the keys of `SEEN`, in a row for the passages' beginnings and a row for their ends."""
    jd = np.concatenate([passages.begins_jd, passages.ends_jd])
    seen = np.where(hours.include(jd), "yes", "no")
    if passages.phenomenon in HIDDEN_BY:
        screen = found[passages.satellite, HIDDEN_BY[passages.phenomenon]]
        seen = np.where(screen.in_progress(jd), "hidden", seen)
    return seen.reshape(2, -1)


def _untimed_jd(
    passages: Passages, found: dict[tuple[str, str], Passages], spells_jd: tuple[Array, Array]
) -> Array:
    """Return when each passage that fills a whole spell is first under way in it, or else NaN.

    An eclipse and an occultation that overlap may fill a spell between them.
    """
    start_jd, end_jd = spells_jd
    untimed_jd = np.full(len(passages.begins_jd), np.nan)
    for row, (begins_jd, ends_jd) in enumerate(
        zip(passages.begins_jd, passages.ends_jd, strict=True)
    ):
        is_during = (begins_jd < end_jd) & (ends_jd > start_jd)
        first_jd, last_jd = begins_jd, ends_jd
        if passages.phenomenon in HIDDEN_BY:
            screen = found[passages.satellite, HIDDEN_BY[passages.phenomenon]]
            overlaps = (screen.begins_jd < ends_jd) & (screen.ends_jd > begins_jd)
            first_jd = screen.begins_jd[overlaps].min(initial=begins_jd)
            last_jd = screen.ends_jd[overlaps].max(initial=ends_jd)
        is_filled = is_during & (first_jd <= start_jd) & (last_jd >= end_jd)
        if is_filled.any():
            untimed_jd[row] = max(begins_jd, start_jd[is_filled][0])
    return untimed_jd


def _events(sky: Sky, passages: Passages, seen: Array) -> Rows:
    kinds = [f"{passages.phenomenon}-{end}" for end in ("begins", "ends")]
    return {
        **c.instants(sky, np.concatenate([passages.begins_jd, passages.ends_jd])),
        "body": passages.satellite,
        "kind": np.repeat(kinds, len(passages.begins_jd)),
        "seen": seen.ravel(),
    }


def _lines(
    sky: Sky, passages: Passages, seen: Array, untimed_jd: Array, settings: Settings
) -> Rows:
    """Return a line for each passage of the year that has an end in view, or fills a spell."""
    jd = np.array([passages.begins_jd, passages.ends_jd])
    is_seen = seen == "yes"
    first_jd = np.select(list(is_seen), list(jd), untimed_jd)
    is_listed = ~np.isnan(first_jd)
    is_listed[is_listed] = sky.in_year(first_jd[is_listed])
    is_timed = is_seen & is_listed
    cells = seen.astype(object)
    cells[is_timed] = _clock_texts(sky, jd[is_timed], settings)
    return {
        "date": civil_time(sky, first_jd[is_listed], settings).date,
        "body": passages.satellite,
        "phenomenon": passages.phenomenon,
        "begins": cells[0, is_listed],
        "ends": cells[1, is_listed],
        "jd_tt": first_jd[is_listed],
        "order": "",
    }


def _clock_texts(sky: Sky, jd_tt: Array, settings: Settings) -> list[str]:
    """Return the times by the clock, with a dagger on any that the clocks show a second time."""
    times = civil_time(sky, jd_tt, settings)
    texts = []
    for text, minute, offset_s in zip(times.text, times.minute, times.offset_s, strict=True):
        first_showing: datetime = minute.item().replace(tzinfo=settings.zone)
        is_repeat = first_showing.utcoffset() != timedelta(seconds=offset_s)
        texts.append(f"{text}†" if is_repeat else text)
    return texts


def _by_night(sky: Sky, lines: Table, settings: Settings) -> Table:
    """Return the lines with the first of each night marked. Nights part at local mean noon."""
    nights = np.floor(sky.clock.ut1(lines["jd_tt"]) + settings.longitude / 360)
    order = np.where(np.diff(nights, prepend=0) > 0, "first", "later")
    view = d.VISIBLE_VIEW
    if any("†" in text for text in (*lines["begins"], *lines["ends"])):
        view = replace(view, notes=(*view.notes, d.REPEATED_HOUR))
    return fill(replace(lines, views=(view,)), {**lines.data, "order": order})
