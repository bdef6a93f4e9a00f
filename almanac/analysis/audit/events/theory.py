"""The events that the theory gives, year by year."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from almanac.analysis.audit.events.kinds import STATIONS, TWILIGHTS, Kind
from almanac.analysis.audit.theories import require_bodies, theory_title
from almanac.chapters.common.setup import open_sky
from almanac.settings import Settings
from almanac.sky import aspects
from almanac.sky.horizon import TWILIGHTS_DEG, Site, TopocentricBody
from almanac.sky.orbit_events import orbit_events
from almanac.sky.search import find_extremes, find_multiples, rate
from almanac.sky.stations import stations
from almanac.sky.year import Sky
from almanac.vectors import Array

# Risings are computed again for other sites, so the skies of all their years are kept.
MOST_YEARS_OF_RISINGS, MOST_YEARS = 20, 100
# The searches reach at least this far into the years on either side.
SPARE_D = 2


class Computed(NamedTuple):
    """When one kind of event happens, in order, and how fast the body's altitude then changes."""

    jd_tt: Array
    climb_deg_d: Array


class EventTheory:
    """Finds events in the given years, with the searches that make an edition's tables."""

    def __init__(self, settings: Settings, years: Collection[int]) -> None:
        self.years = sorted(years)
        kept = len(years) if len(years) <= MOST_YEARS_OF_RISINGS else 1
        self.sky = lru_cache(kept)(lambda year: open_sky(replace(settings, year=year)))

    @property
    def title(self) -> str:
        return theory_title(self.sky(self.years[-1]).theory)

    def events(self, kinds: Collection[Kind], site: Site) -> dict[Kind, Computed]:
        """Return every event of these kinds, and of any others that the same searches find."""
        pieces: dict[Kind, list[Array]] = {kind: [np.zeros((2, 0))] for kind in kinds}
        for year in self.years:
            sky = self.sky(year)
            require_bodies(sky.theory, {kind.body for kind in kinds})
            start_jd = sky.start_jd - (0 if year - 1 in self.years else SPARE_D)
            stop_jd = sky.stop_jd + (0 if year + 1 in self.years else SPARE_D)
            sharp = ((kind, jd, np.full(len(jd), np.inf)) for kind, jd in _geocentric(sky, kinds))
            for kind, jd, climb in (*_local(sky, kinds, site), *sharp):
                inside = (jd >= start_jd) & (jd < stop_jd)
                pieces.setdefault(kind, []).append(np.array([jd, climb])[:, inside])
        return {kind: Computed(*np.hstack(parts)) for kind, parts in pieces.items()}

    def heights_deg(self, body: str, jd_tt: Array, site: Site) -> Array:
        """Return how far a body is above the altitude at which it rises at sea level."""
        heights = [np.zeros(0)]
        for year in self.years:
            sky = self.sky(year)
            seen = TopocentricBody(sky, site, body)
            of_year = jd_tt[(jd_tt >= sky.start_jd) & (jd_tt < sky.stop_jd)]
            heights.append(seen.altitude_deg(of_year) - seen.sea_level_deg)
        return np.concatenate(heights)


def _local(sky: Sky, kinds: Collection[Kind], site: Site) -> Iterator[tuple[Kind, Array, Array]]:
    """Yield risings with their settings, dawns with their dusks, and transits."""
    wanted: dict[str, set[tuple[bool, str]]] = defaultdict(set)
    for kind in kinds:
        if kind.is_local:
            wanted[kind.body].add((kind.name == "transit", kind.variant))
    for body, searches in wanted.items():
        seen = TopocentricBody(sky, site, body)
        for is_transit, twilight in sorted(searches):
            if is_transit:
                jd = seen.transits[0]
                yield Kind(body, "transit"), jd, np.full(len(jd), np.inf)
                continue
            jd, rising = seen.crossings(TWILIGHTS_DEG[twilight] if twilight else seen.horizon_deg)
            climb = abs(rate(seen.altitude_deg, 0.001)(jd))
            up, down = TWILIGHTS if twilight else ("rise", "set")
            yield Kind(body, up, twilight), jd[rising], climb[rising]
            yield Kind(body, down, twilight), jd[~rising], climb[~rising]


def _geocentric(sky: Sky, kinds: Collection[Kind]) -> Iterator[tuple[Kind, Array]]:
    families = {kind.family for kind in kinds}
    if "sun" in families:
        jd, longitude_deg = find_multiples(sky.track("sun").longitude_deg, sky.grid(5), 15)
        for each in np.unique(longitude_deg):
            yield Kind("sun", "longitude", f"{each:.0f}"), jd[longitude_deg == each]
    for body, coordinate in sorted({(k.body, k.variant) for k in kinds if k.name in STATIONS}):
        jd, direct = stations(sky, body, coordinate)
        yield Kind(body, "retrograde", coordinate), jd[~direct]
        yield Kind(body, "direct", coordinate), jd[direct]
    for events in _phenomena(sky, families):
        for name in np.unique(events.kind).tolist():
            yield Kind(events.body, name), events.jd[events.kind == name]


def _phenomena(sky: Sky, families: set[str]) -> Iterator[aspects.Events]:
    """Yield the phenomena. Long lists of phases or seasons are spared the planets' searches."""
    if families & {"moon", "aspects", "orbits"}:
        yield from aspects.phenomena(sky)
        yield from orbit_events(sky)
        return
    if "phases" in families:
        yield aspects.phases(sky, sky.grid(2))
    if "earth" in families:
        jd, least = find_extremes(sky.track("sun").distance_au, sky.grid(1))
        yield aspects.Events("earth", np.where(least, "perihelion", "aphelion"), jd)
