"""Decides which events are suspect, and what slip may lie behind each."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from almanac.analysis import robust
from almanac.analysis.audit.events import words
from almanac.analysis.audit.events.kinds import Kind
from almanac.analysis.audit.events.listing import Listed
from almanac.analysis.audit.events.matching import Match, missing_events, nearest, wrong_signs
from almanac.analysis.audit.events.outliers import misprints
from almanac.sky.time import DAY_S
from almanac.vectors import Array

_FAMILY_TITLES = {
    "phases": "Phases of the Moon",
    "sun": "Seasons and solar longitudes",
    "moon": "The Moon’s orbit",
    "earth": "The Earth’s apsides",
    "aspects": "Aspects of the planets",
    "orbits": "The planets’ orbits",
    "stations": "Stations",
}


class Group(NamedTuple):
    """Events that are judged together."""

    title: str
    positions: Array
    spread: robust.Spread
    fits: bool


class Correction(NamedTuple):
    """One line of the errata. `status` is suspect, extra or missing. A time not there is NaN."""

    status: str
    kind: Kind
    row: int | None
    printed_jd: float
    true_jd: float
    step_s: float
    suggestion: str = ""

    @property
    def jd(self) -> float:
        return self.true_jd if np.isnan(self.printed_jd) else self.printed_jd


@dataclass(frozen=True)
class Judgement:
    """Which of a file's events are right, and the corrections that the rest need.

    `faults` has the correction of each listed event that needs one, by its position.
    """

    match: Match
    groups: list[Group]
    faults: dict[int, Correction]
    unlisted: list[Correction]

    @property
    def corrections(self) -> list[Correction]:
        return sorted([*self.faults.values(), *self.unlisted], key=lambda each: each.jd)

    @property
    def rough(self) -> Array:
        """The positions of the times that disagree, but no more than their neighbours do."""
        return np.setdiff1d(np.flatnonzero(~self.match.agrees), list(self.faults))

    def count(self, status: str) -> int:
        return sum(each.status == status for each in (*self.faults.values(), *self.unlisted))


def judge(found: Match) -> Judgement:
    """Return the groups of events, and a correction for each suspect, extra or missing one."""
    events = found.timed.listing.events
    groups = list(_groups(found))
    is_sound = found.agrees.copy()
    for group in groups:
        paired = group.positions[np.isfinite(found.residual_s[group.positions])]
        paired = paired[found.timed.step_s[paired] < DAY_S]
        if group.fits and len(paired) > 1 and not found.agrees[paired].all():
            paired = paired[np.argsort(found.true_jd[paired], kind="stable")]
            is_sound[paired] |= ~misprints(found, paired)
    faults = {index: _fault(found, index) for index in np.flatnonzero(~is_sound).tolist()}
    for index in np.flatnonzero(is_sound).tolist():
        if (beside := events[index].beside) and (fault := _wrong_jd(found, index, beside)):
            faults[index] = fault
    unlisted = [
        Correction("missing", each.kind, None, np.nan, each.written_jd, each.step_s)
        for each in missing_events(found)
    ]
    for blank in wrong_signs(found):
        stays = "below" if blank.stays == "up" else "above"
        suggestion = f"wrong sign: it stays {stays} all day"
        unlisted.append(
            Correction("suspect", blank.kind, blank.row, np.nan, blank.noon_jd, DAY_S, suggestion)
        )
    return Judgement(found, groups, faults, unlisted)


def _groups(found: Match) -> Iterator[Group]:
    members = defaultdict(list)
    for kind, own in found.timed.by_kind.items():
        members[kind.title if kind.is_local else _FAMILY_TITLES[kind.family]].append(own)
    for title, parts in members.items():
        positions = np.sort(np.concatenate(parts))
        fits = found.is_near[positions].mean() >= 0.5 or len(positions) < robust.FEWEST_TO_JUDGE
        yield Group(title, positions, robust.spread(found.residual_s[positions]), bool(fits))


def _fault(found: Match, index: int) -> Correction:
    event, residual_s = found.timed.listing.events[index], found.residual_s[index]
    if np.isnan(residual_s):
        suggestion = _other_event(found, index)
        return Correction(
            "extra", event.kind, event.row, event.written_jd, np.nan, event.step_s, suggestion
        )
    true_jd = event.written_jd - residual_s / DAY_S
    suggestion = _misprint(event, residual_s, found.tolerance_s[index])
    return Correction(
        "suspect", event.kind, event.row, event.written_jd, true_jd, event.step_s, suggestion
    )


def _wrong_jd(found: Match, index: int, beside: Listed) -> Correction | None:
    """Return a correction if the Julian date beside a sound time is not sound too."""
    event, residual_s = found.timed.listing.events[index], found.residual_s[index]
    error_s = (beside.written_jd - found.true_jd[index]) * DAY_S
    if abs(error_s) <= max(found.tolerance_s[index], beside.step_s, abs(residual_s)):
        return None
    off = words.duration(error_s, signed=True)
    suggestion = f"the Julian date is off by {off}: read {found.true_jd[index]:.6f}"
    jd = event.written_jd
    return Correction("suspect", event.kind, event.row, jd, jd, event.step_s, suggestion)


def _other_event(found: Match, index: int) -> str:
    """Return what does happen at the time of an extra event, if anything."""
    event, jd = found.timed.listing.events[index], found.instants_jd[index]
    for kind, true in found.computed.items():
        if len(true.jd_tt) and kind.family == event.kind.family:
            miss_s = abs(true.jd_tt[nearest(true.jd_tt, np.array(jd))] - jd) * DAY_S
            if miss_s <= found.tolerance_s[index]:
                return "listed twice" if kind == event.kind else f"wrong name: read “{kind.title}”"
    return ""


def _misprint(event: Listed, residual_s: float, tolerance_s: float) -> str:
    """Return the simplest slip that gives the printed time, or nothing."""
    if event.step_s >= DAY_S:
        return "wrong day"
    for name, unit_s in (("wrong day", DAY_S), ("a.m. for p.m., or the reverse", DAY_S / 2)):
        if abs(residual_s - unit_s * round(residual_s / unit_s)) <= tolerance_s:
            return name
    if abs(abs(residual_s) - 3600) <= tolerance_s:
        return "a whole hour"
    printed = words.clock(event.written_jd, event.step_s)
    true = words.clock(event.written_jd - residual_s / DAY_S, event.step_s)
    changed = [(old, new) for old, new in zip(printed, true, strict=True) if old != new]
    if abs(residual_s) >= DAY_S:
        return ""
    if len(changed) == 2 and changed[0] == changed[1][::-1]:
        return "swapped digits"
    return "one wrong digit" if len(changed) == 1 else ""
