"""Why a whole table, or a stretch of it, may be wrong. A cause is named only if it mends it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from almanac.analysis import robust
from almanac.analysis.audit.events import words
from almanac.analysis.audit.events.matching import Match, match
from almanac.analysis.audit.events.observer import Observer, zone_title
from almanac.analysis.audit.events.outliers import ROUNDED
from almanac.analysis.audit.events.theory import EventTheory
from almanac.analysis.audit.events.zones import TT, season_offsets_h
from almanac.chapters.common.setup import site_of
from almanac.errors import AlmanacError
from almanac.reading.clocks import offset_name
from almanac.settings.place import position
from almanac.sky.horizon import HORIZON_DEG, SUNRISE_DEG, TWILIGHTS_DEG, Site, lift_deg
from almanac.sky.time import DAY_S
from almanac.vectors import Array

HOUR_S, QUARTER_HOUR_S = 3600, 900
# A cause must put right this share of the times that disagree.
LEAST_MENDED = 0.8
SHORTEST_STRETCH = 4
# A site is fitted from the effect of moving it by the first, and no further than the second.
SITE_STEP_DEG, FURTHEST_SITE_DEG = 0.05, 3
_CENTRE = "the Sun’s centre on the horizon"
_KNOWN_ALTITUDES_DEG = {
    f"{_CENTRE}, without refraction": 0,
    f"{_CENTRE}, and not its upper limb": HORIZON_DEG,
    "the Sun’s upper limb without refraction": SUNRISE_DEG - HORIZON_DEG,
} | {f"{name} twilight": altitude_deg for name, altitude_deg in TWILIGHTS_DEG.items()}


class Cause(NamedTuple):
    """A sentence for the reader, and how the table compares once the cause is allowed for."""

    sentence: str
    match: Match


def find_cause(found: Match, theory: EventTheory, observer: Observer) -> Cause | None:
    """Return the cause that makes the times agree, or else one that brings a rough table near."""
    exact = chain(_slips(found, theory, observer), _fitted(found, theory, observer))
    rough = chain(_slips(found, theory, observer), _steady_error(found))
    return _best(found, exact, attrgetter("agrees")) or _best(found, rough, attrgetter("is_near"))


def _best(found: Match, causes: Iterable[Cause], is_good: Callable[[Match], Array]) -> Cause | None:
    """Return the cause that mends most times. Of nearly equal ones, the likelier comes first."""
    total, wrong = len(found.agrees), int((~is_good(found)).sum())
    if wrong < 2 or (wrong < SHORTEST_STRETCH and wrong < total):
        return None
    best, needed = None, total - wrong + LEAST_MENDED * wrong
    for cause in causes:
        if (good := int(is_good(cause.match).sum())) >= needed:
            best, needed = cause, good + 1 + total // 100
        if needed > total:
            break
    return best


def _slips(found: Match, theory: EventTheory, observer: Observer) -> Iterator[Cause]:
    """Yield the mistakes that have a size of their own: of zone, of date and of sign."""
    causes = chain(_other_clocks(found, observer), _other_days(found))
    if found.timed.listing.events[0].kind.is_local and found.agrees.mean() < 0.75:
        causes = chain(causes, _other_sites(found, theory, observer))
    return causes


def _fitted(found: Match, theory: EventTheory, observer: Observer) -> Iterator[Cause]:
    """Yield the causes whose size is fitted, if they leave nothing but rounding."""
    causes = _steady_error(found)
    if not found.timed.listing.events[0].kind.is_local:
        yield from causes
        return
    if found.agrees.mean() < 0.9:
        horizons = _other_horizon(found, theory, observer)
        causes = chain(horizons, causes, _nearby_site(found, theory, observer))
    yield from (each for each in causes if _is_rounded(each.match))


def _is_rounded(found: Match) -> bool:
    """Return whether nearly all the residuals lie as close together as rounding leaves them."""
    off_s = abs(found.residual_s - robust.spread(found.residual_s).centre)
    is_close = off_s <= ROUNDED * found.tolerance_s
    return bool((~is_close).sum() <= max(1, 0.12 * len(is_close)))


def _shifted(found: Match, shift_s: Array | float) -> Match:
    return match(found.timed, found.computed, shift_s)


def _other_clocks(found: Match, observer: Observer) -> Iterator[Cause]:
    """Yield another zone, summer time, both together, mean time, and TT for UT."""
    zone = found.timed.listing.events[0].zone

    def remedy(option: str) -> str:
        if observer.zone_source == "file":
            return "Correct the zone that the file states."
        return f"Give --timezone {option}."

    for name, shift_s in _likely_zones(found, zone, observer.settings.year).items():
        fixed = _in_zone(found, name)
        if name != zone:
            apart = f"{words.duration(shift_s)} {'ahead of' if shift_s > 0 else 'behind'}"
            sentence = f"The zone is wrong: the times are in {zone_title(name)}"
            sentence += "." if "/" in zone else f", {apart} {zone_title(zone)}."
            if "/" in zone and shift_s in (0, HOUR_S):
                sentence = f"The table ignores summer time, and keeps {zone_title(name)} all year."
            yield Cause(f"{sentence} {remedy(name)}", fixed)
        if stretch := _stretches(fixed, HOUR_S):
            dates, mended = stretch
            base = f" over {zone_title(name)}" if name != zone else ""
            sentence = f"The table keeps summer time{base}: its times are an hour later {dates}."
            yield Cause(f"{sentence} {remedy('with a region, such as Europe/Lisbon')}", mended)
    if observer.site_source != "assumed":
        mean = _in_zone(found, "LMT")
        # A shift of a few minutes may suit a rough table by chance.
        if _is_rounded(mean) or found.is_near.mean() < 0.5:
            yield Cause(f"The times are in local mean time. {remedy('LMT')}", mean)
    meant = "UTC" if zone == TT else TT
    if zone in ("UTC", TT) and _is_rounded(other := _in_zone(found, meant)):
        sentence = f"The times are in {zone_title(meant)}, and not in {zone_title(zone)}."
        yield Cause(f"{sentence} Say so in their heading.", other)


def _likely_zones(found: Match, zone: str, year: int) -> dict[str, float]:
    """Return the zones that the commonest residuals suggest, and how far each is from `zone`."""
    offset_h = 0 if zone == TT else season_offsets_h(zone, found.timed.longitude_deg, year)[0]
    quarters = np.rint(found.residual_s[np.isfinite(found.residual_s)] / QUARTER_HOUR_S)
    usual_s = [QUARTER_HOUR_S * each for each, _ in Counter(quarters.tolist()).most_common(2)]
    # A sunrise that is 13 hours late looks like the next one, 11 hours early.
    shifts_s = [*usual_s, *(each - np.sign(each) * DAY_S for each in usual_s)]
    zones = {}
    for shift_s in shifts_s:
        with suppress(AlmanacError):
            zones[offset_name(offset_h + shift_s / HOUR_S)] = shift_s
    return zones


def _in_zone(found: Match, zone: str) -> Match:
    listing = found.timed.listing
    events = [each._replace(zone=zone) for each in listing.events]
    return match(replace(found.timed, listing=replace(listing, events=events)), found.computed)


def _other_days(found: Match) -> Iterator[Cause]:
    """Yield a day's slip, in all of the table or a part, and the Julian calendar."""
    for days, side in ((1, "late"), (-1, "early")):
        sentence = f"The dates have slipped: each time stands a day too {side}"
        yield Cause(f"{sentence}.", _shifted(found, days * DAY_S))
        if stretch := _stretches(found, days * DAY_S):
            yield Cause(
                f"{sentence} {stretch[0]}. A row may have been dropped or doubled.", stretch[1]
            )
    # The calendars were 10 days apart in 1582, and part by three more in four centuries.
    centuries = ((found.timed.written_jd - 1_721_119.5) // 36_524.25).astype(int)
    lag_s = DAY_S * (centuries - centuries // 4 - 2)
    sentence = "The dates are those of the Julian calendar. Give --calendar julian."
    yield Cause(sentence, _shifted(found, -lag_s))


def _stretches(found: Match, shift_s: float) -> tuple[str, Match] | None:
    """Return the dates between which a shift mends the times, and the match with it there alone."""
    shifted = _shifted(found, shift_s)
    written_jd = found.timed.written_jd
    order = np.argsort(written_jd, kind="stable")
    # An hour shows even in a rough table. A day does not, where sunrise hardly changes.
    allowed_s = np.maximum(found.tolerance_s, QUARTER_HOUR_S if shift_s == HOUR_S else 0)
    was_good, is_good = (abs(each.residual_s) <= allowed_s for each in (found, shifted))
    telling = order[was_good[order] != is_good[order]]
    is_mended = is_good[telling]
    edges = np.flatnonzero(np.diff(is_mended, prepend=False, append=False)).reshape(-1, 2)
    spans = [
        (written_jd[telling[start]], written_jd[telling[stop - 1]])
        for start, stop in edges
        if stop - start >= SHORTEST_STRETCH
    ]
    if not spans or is_mended.all() or len(spans) > 2 + np.ptp(written_jd) / 180:
        return None
    shifts_s = np.zeros(len(written_jd))
    for first_jd, last_jd in spans:
        shifts_s[(written_jd >= first_jd) & (written_jd <= last_jd)] = shift_s
    shown = " and ".join(
        f"from {words.date(first)} to {words.date(last)}" for first, last in spans[:2]
    )
    if len(spans) > 2:
        shown += ", and so on"
    return shown, _shifted(found, shifts_s)


def _at_site(found: Match, theory: EventTheory, site: Site) -> Match:
    return match(found.timed, theory.events(found.computed.keys(), site))


def _other_sites(found: Match, theory: EventTheory, observer: Observer) -> Iterator[Cause]:
    site = site_of(observer.settings)
    latitude_deg, longitude_deg = observer.settings.latitude, observer.settings.longitude
    for name, positive, mirrored in (
        ("longitude", "east", (latitude_deg, -longitude_deg)),
        ("latitude", "north", (-latitude_deg, longitude_deg)),
    ):
        if mirrored != (latitude_deg, longitude_deg):
            remedy = (
                "Correct the heading"
                if observer.site_source == "file"
                else f"In --{name}, {positive} is positive"
            )
            sentence = (
                f"The {name} has the wrong sign: the table is for {position(*mirrored)}. {remedy}."
            )
            yield Cause(sentence, _at_site(found, theory, Site(*mirrored, *site[2:])))


def _nearby_site(found: Match, theory: EventTheory, observer: Observer) -> Iterator[Cause]:
    """Yield the site that fits the times best, by least squares without the misprints."""
    site = site_of(observer.settings)
    start_deg = np.array([observer.settings.latitude, observer.settings.longitude])
    if found.is_near.sum() < 2 * SHORTEST_STRETCH or abs(start_deg[0]) > 89 - FURTHEST_SITE_DEG:
        return

    def moved(by_deg: Array) -> Match:
        latitude_deg, longitude_deg = (start_deg + by_deg).tolist()
        return _at_site(found, theory, Site(latitude_deg, longitude_deg, *site[2:]))

    changes_s = [found.residual_s - moved(step).residual_s for step in SITE_STEP_DEG * np.eye(2)]
    slopes = np.transpose(changes_s) / SITE_STEP_DEG
    used = found.is_near & np.isfinite(slopes).all(axis=1)
    by_deg, left_s = np.zeros(2), found.residual_s
    for _ in range(3):
        by_deg += np.linalg.lstsq(slopes[used], left_s[used])[0]
        if abs(by_deg).max() > FURTHEST_SITE_DEG:
            return
        left_s = (mended := moved(by_deg)).residual_s
        limit_s = np.maximum(found.tolerance_s, 4 * robust.spread(abs(left_s)).centre)
        used = (abs(left_s) <= limit_s) & np.isfinite(slopes).all(axis=1)
    if used.any():
        sentence = (
            f"The times are {words.span(found.residual_s[used])}. The site may differ: they fit "
            f"{position(*(start_deg + by_deg).round(2))}. Check the latitude and the longitude."
        )
        yield Cause(sentence, mended)


def _other_horizon(found: Match, theory: EventTheory, observer: Observer) -> Iterator[Cause]:
    """Yield the skyline on which the bodies stand at the printed times."""
    site = site_of(observer.settings)
    heights_deg = [
        theory.heights_deg(kind.body, found.timed.jd_tt[0, own], site)
        for kind, own in found.timed.by_kind.items()
        if kind.name in ("rise", "set")
    ]
    if not sum(map(len, heights_deg)):
        return
    height_deg = float(np.median(np.concatenate(heights_deg)))
    skylines_deg = np.linspace(-20, 45, 651)
    skyline_deg = float(np.interp(height_deg, list(map(lift_deg, skylines_deg)), skylines_deg))
    side = "above" if skyline_deg > 0 else "below"
    what = f"a skyline {abs(skyline_deg):.2f}° {side} the level"
    if {kind.body for kind in found.timed.by_kind} == {"sun"}:
        for name, altitude_deg in _KNOWN_ALTITUDES_DEG.items():
            what = name if abs(SUNRISE_DEG + height_deg - altitude_deg) < 0.03 else what
    remedy = f"Give --horizon={skyline_deg:.2f}." if skyline_deg >= -3 else "Check its headings."
    mended = _at_site(found, theory, site._replace(skyline_deg=skyline_deg))
    if (sound := mended.agrees & np.isfinite(found.residual_s)).any():
        size = f"The times are {words.span(found.residual_s[sound])}."
        sentence = f"The table uses another horizon: its times are those of {what}."
        if len(found.timed.by_kind) == 1:
            # Risings without settings cannot tell a higher horizon from a site further west.
            sentence = f"The site may differ, or the horizon: the times are those of {what}."
        yield Cause(f"{size} {sentence} {remedy}", mended)


def _steady_error(found: Match) -> Iterator[Cause]:
    residual_s = found.residual_s[np.isfinite(found.residual_s)]
    if len(residual_s) < SHORTEST_STRETCH:
        return
    shift_s = float(np.median(residual_s))
    sentence = (
        f"The times are about {words.duration(abs(shift_s))} {'late' if shift_s > 0 else 'early'}"
    )
    if found.timed.listing.events[0].kind.is_local:
        side = "west" if shift_s > 0 else "east"
        sentence += (
            f", as it would be {abs(shift_s) / 240:.2f}° further {side}. Check the longitude."
        )
    else:
        sentence += ". The table may keep some town’s mean time, or use another ΔT."
    yield Cause(sentence, _shifted(found, shift_s))
