"""Pairs each listed event with the true one, and finds what is missing and what is extra."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from almanac.analysis.audit.events import zones
from almanac.analysis.audit.events.coverage import covered_days, covered_kinds, day_numbers
from almanac.analysis.audit.events.kinds import (
    COORDINATES,
    TWILIGHTS,
    Kind,
    meanings,
    open_variants,
)
from almanac.analysis.audit.events.listing import Blank, Listing
from almanac.analysis.audit.events.theory import Computed
from almanac.sky.time import DAY_S, Clock
from almanac.vectors import Array

Events = Mapping[Kind, Computed]
# Tables differ by this much in the altitude of a rising, which matters where the body grazes.
ALTITUDE_DOUBT_DEG = 0.3 / 60
# However vague the event, a table answers for its figures to within this many of the last place.
MOST_STEPS = 10
# A rough table is this near to the truth. One that is usually further off does not fit at all.
NEAR_RISINGS_S, NEAR_S = 600, 3 * 3600


class Missing(NamedTuple):
    """A true event that is not listed, at the time that the file's clocks would show."""

    kind: Kind
    written_jd: float
    step_s: float


@dataclass(frozen=True)
class Timed:
    """A listing whose events all have a zone, and the means to turn its times into TT."""

    listing: Listing
    longitude_deg: float
    clock: Clock

    @cached_property
    def written_jd(self) -> Array:
        return np.array([each.written_jd for each in self.listing.events])

    @cached_property
    def step_s(self) -> Array:
        return np.array([each.step_s for each in self.listing.events])

    @cached_property
    def jd_tt(self) -> Array:
        """Two rows, which differ only in the hour that the clocks repeat."""
        names = np.array([each.zone for each in self.listing.events], object)
        jd_tt = np.empty((2, len(names)))
        for zone in set(names):
            own = names == zone
            jd_tt[:, own] = zones.to_tt(self.written_jd[own], zone, self.longitude_deg, self.clock)
        return jd_tt

    @cached_property
    def by_kind(self) -> dict[Kind, Array]:
        """The positions of each kind's events."""
        positions = defaultdict(list)
        for index, event in enumerate(self.listing.events):
            positions[event.kind].append(index)
        return {kind: np.array(indices) for kind, indices in positions.items()}

    def renamed(self, kinds: Sequence[Kind], blanks: Mapping[Kind, Kind]) -> "Timed":
        """Return the same with a new kind for each event, and for the blanks of some kinds."""
        listing = self.listing
        events = [
            each._replace(kind=kind) for each, kind in zip(listing.events, kinds, strict=True)
        ]
        empty = [each._replace(kind=blanks.get(each.kind, each.kind)) for each in listing.blanks]
        return replace(self, listing=replace(listing, events=events, blanks=empty))


@dataclass(frozen=True)
class Match:
    """For each listed event: its residual, which is NaN if it is extra, and what is allowed.

    `shift_s` was taken from the printed times first, to try out a cause. `grazing` is how many
    times more slowly than usual the body crosses the horizon, and is at least 1.
    """

    timed: Timed
    computed: Events
    shift_s: Array
    true_jd: Array
    residual_s: Array
    tolerance_s: Array
    grazing: Array

    @cached_property
    def is_near(self) -> Array:
        """Which times are as good as those of a rough table."""
        near_s = NEAR_RISINGS_S if self.timed.listing.events[0].kind.is_local else NEAR_S
        return np.asarray(abs(self.residual_s) <= np.maximum(self.tolerance_s, near_s))

    @cached_property
    def agrees(self) -> Array:
        return np.asarray(abs(self.residual_s) <= self.tolerance_s)

    @property
    def instants_jd(self) -> Array:
        """The listed events in TT, less the shift."""
        return np.asarray(self.timed.jd_tt[0] - self.shift_s / DAY_S)


def possible_kinds(listing: Listing) -> set[Kind]:
    """Return every kind that must be computed to judge a listing."""
    listed = {each.kind for each in listing.events} | {each.kind for each in listing.blanks}
    varied = {
        kind._replace(variant=variant)
        for kind in listed
        for variant in open_variants(kind) or (kind.variant,)
    }
    return {meaning for kind in varied for meaning in meanings(kind)}


def settle_kinds(timed: Timed, computed: Events, remarks: list[str]) -> Timed:
    """Return the listing with each vague name replaced by the event that fits it best.

    One twilight, or one coordinate for stations, is chosen for all that name none.
    """
    vague = [kind for kind in timed.by_kind if open_variants(kind)]
    variant = ""
    if vague:

        def misfit_d(variant: str) -> float:
            tried = ((kind._replace(variant=variant), timed.by_kind[kind]) for kind in vague)
            misses = [_nearest_kinds(kind, timed.jd_tt[0, own], computed)[1] for kind, own in tried]
            return float(np.median(np.concatenate(misses)))

        variant = min(open_variants(vague[0]), key=misfit_d)
        taken = (
            f"stations in {COORDINATES[variant]}"
            if variant in COORDINATES
            else f"{variant} twilight"
        )
        remarks.append(f"{taken}, which the file does not say, fit{'s' * vague[0].is_local} best")
    kinds = [each.kind for each in timed.listing.events]
    for kind, own in timed.by_kind.items():
        whole = kind._replace(variant=variant) if kind in vague else kind
        for index, meant in zip(
            own, _nearest_kinds(whole, timed.jd_tt[0, own], computed)[0], strict=True
        ):
            kinds[index] = meant
    blanks = {Kind("sun", name): Kind("sun", name, variant or "civil") for name in TWILIGHTS}
    return timed.renamed(kinds, blanks)


def match(timed: Timed, computed: Events, shift_s: Array | float = 0) -> Match:
    """Return each listed event paired with the nearest true one. Of two rivals, one is extra."""
    count = len(timed.written_jd)
    shifts_s = np.broadcast_to(shift_s, count)
    true_jd, residual_s = np.full((2, count), np.nan)
    doubt_s, grazing = np.zeros(count), np.ones(count)
    for kind, own in timed.by_kind.items():
        true = computed[kind]
        if not len(true.jd_tt):
            continue
        listed_jd = timed.jd_tt[:, own] - shifts_s[own] / DAY_S
        found = nearest(true.jd_tt, listed_jd[0])
        early_d, late_d = listed_jd - true.jd_tt[found]
        miss_d = np.where(abs(early_d) <= abs(late_d), early_d, late_d)
        best_first = np.argsort(abs(miss_d), kind="stable")
        kept = best_first[np.unique(found[best_first], return_index=True)[1]]
        kept = kept[abs(miss_d[kept]) <= kind.reach_d]
        true_jd[own[kept]] = true.jd_tt[found[kept]]
        residual_s[own[kept]] = DAY_S * miss_d[kept]
        climb_deg_d = np.clip(true.climb_deg_d[found], 1e-6, 1e12)
        doubt_s[own] = kind.doubt_s + DAY_S * ALTITUDE_DOUBT_DEG / climb_deg_d
        grazing[own] = np.maximum(np.median(climb_deg_d) / climb_deg_d, 1)
    tolerance_s = _tolerance_s(timed.step_s, doubt_s)
    return Match(timed, computed, shifts_s, true_jd, residual_s, tolerance_s, grazing)


def _tolerance_s(step_s: Array, doubt_s: Array) -> Array:
    """Return a whole step, since a time may be cut short; or more, if the event is vague."""
    vague_s = np.minimum(step_s / 2 + doubt_s, np.maximum(MOST_STEPS * step_s, 2))
    return np.asarray(np.where(step_s < DAY_S, np.maximum(step_s, vague_s), vague_s))


def missing_events(found: Match) -> list[Missing]:
    """Return the true events that the file lacks, of its own kinds and within its own span."""
    timed, listing = found.timed, found.timed.listing
    order = np.argsort(found.instants_jd)
    instants_jd = found.instants_jd[order]
    kinds = covered_kinds({*timed.by_kind, *(each.kind for each in listing.blanks)})
    days: dict[str, Array] = {}
    missing = []
    for kind in sorted(kinds & found.computed.keys()):
        own = timed.by_kind.get(kind, order[:0])
        jd = np.setdiff1d(found.computed[kind].jd_tt, found.true_jd[own])
        if not listing.by_day:
            jd = jd[(jd > instants_jd[0]) & (jd < instants_jd[-1])]
        model = listing.events[own[0] if len(own) else 0]
        written_jd = zones.from_tt(jd, model.zone, timed.longitude_deg, timed.clock)
        written_jd = written_jd + found.shift_s[order[nearest(instants_jd, jd)]] / DAY_S
        body = kind.body if kind.is_local else ""
        if body not in days:
            days[body] = covered_days(listing, body)
        # An event at the very edge may have been rounded into a day that is not covered.
        edge_d = min(model.step_s, 60) / DAY_S
        sides = [np.isin(day_numbers(written_jd + side), days[body]) for side in (-edge_d, edge_d)]
        missing += [
            Missing(kind, each, model.step_s) for each in written_jd[np.all(sides, 0)].tolist()
        ]
    return sorted(missing, key=lambda each: each.written_jd)


def wrong_signs(found: Match) -> Iterator[Blank]:
    """Yield the cells that say a body stays up all day when it stays down, or the reverse."""
    for blank in found.timed.listing.blanks:
        if not blank.stays or blank.kind.name == "transit":
            continue
        names = TWILIGHTS if blank.kind.variant else ("rise", "set")
        ups, downs = (found.computed[blank.kind._replace(name=name)].jd_tt for name in names)
        since_up_d, since_down_d = _since_d(ups, blank.noon_jd), _since_d(downs, blank.noon_jd)
        since_d = min(since_up_d, since_down_d, key=abs)
        # It is up just after a rising, and just before a setting.
        is_up = since_d > 0 if since_d == since_up_d else since_d < 0
        # Within a day of either, the sign depends on the zone.
        if 1 < abs(since_d) < np.inf and is_up != (blank.stays == "up"):
            yield blank


def _since_d(events_jd: Array, jd: float) -> float:
    """Return the days since the nearest event, which are negative if it is yet to come."""
    return float(jd - events_jd[nearest(events_jd, np.array(jd))]) if len(events_jd) else np.inf


def nearest(ordered: Array, values: Array) -> Array:
    """Return the position of the nearest to each value, in an array that is in order."""
    return np.asarray(np.searchsorted((ordered[1:] + ordered[:-1]) / 2, values))


def _nearest_kinds(kind: Kind, jd_tt: Array, computed: Events) -> tuple[list[Kind], Array]:
    """Return which of a kind's meanings happens nearest to each instant, and how near."""
    choices = meanings(kind)
    misses_d = np.full((len(choices), len(jd_tt)), np.inf)
    for row, choice in enumerate(choices):
        if len(true_jd := computed[choice].jd_tt):
            misses_d[row] = abs(true_jd[nearest(true_jd, jd_tt)] - jd_tt)
    return [choices[row] for row in misses_d.argmin(0)], misses_d.min(0)
