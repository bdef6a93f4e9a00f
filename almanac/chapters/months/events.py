"""Puts together what can be seen from the site, and ranks it within each month."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time
from almanac.chapters.common.compass import DIRECTIONS
from almanac.chapters.common.setup import site_of
from almanac.chapters.definition import Derived
from almanac.chapters.months import gathered, sightings
from almanac.chapters.months.event import Event, Tier
from almanac.chapters.months.sentences import EVENTS
from almanac.chapters.months.watch import Watch
from almanac.edition.model import Rows, Table, fill
from almanac.settings import Settings
from almanac.sky.discs import illuminated_fraction
from almanac.sky.horizon import TopocentricBody
from almanac.sky.year import Sky
from almanac.vectors import Array

NEEDS = (
    "phenomena",
    "eclipses",
    "eclipse-phases",
    "occultations",
    "meteor-showers",
    "minor-planet-events",
)
# Below the first altitude a thing is said to be on the horizon, and above the second overhead.
ON_HORIZON_DEG, OVERHEAD_DEG = 1.5, 80


def _tables(sky: Sky, settings: Settings, others: Mapping[str, Table]) -> Iterator[Table]:
    watch = Watch(sky, settings)
    hidden = list(gathered.occultations(others["occultations"]))
    events = [
        *gathered.eclipses(others["eclipses"], others["eclipse-phases"]),
        *hidden,
        *gathered.showers(watch, others["meteor-showers"]),
        *sightings.aspects(watch, others["phenomena"]),
        *sightings.asteroid_oppositions(watch, others["minor-planet-events"]),
        *(each for each in sightings.approaches(watch) if not _is_told(each, hidden)),
        *sightings.young_moons(watch),
    ]
    civil = civil_time(sky, np.array([each.jd_tt for each in events]), settings)
    months, in_year = c.dated(civil.date)["month"], civil.in_year(sky.year)
    blocks = []
    for month in np.unique(months[in_year]):
        own = [events[number] for number in np.flatnonzero(in_year & (months == month))]
        own.sort(key=lambda each: (each.tier, each.order, each.jd_tt))
        blocks.append(_rows(sky, settings, own))
    yield fill(EVENTS, *blocks)


tables = Derived(NEEDS, _tables)


def _is_told(approach: Event, occultations: Sequence[Event]) -> bool:
    """Return whether the Moon's passing of a body is in the list already, as an occultation."""
    return any(
        approach.body == "moon"
        and approach.other == ("alcyone" if each.tier == Tier.PLEIADES_HIDDEN else each.other)
        and abs(each.jd_tt - approach.jd_tt) < 1
        for each in occultations
    )


def _rows(sky: Sky, settings: Settings, ranked: Sequence[Event]) -> Rows:
    """Return a month's events as columns."""
    rows = dict(zip(Event._fields, map(np.array, zip(*ranked, strict=True)), strict=True))
    jd, altitude_deg, azimuth_deg = rows["jd_tt"], rows["altitude_deg"], rows["azimuth_deg"]
    civil = civil_time(sky, jd, settings)
    is_radiant = np.isnan(azimuth_deg)
    points = np.rint(np.nan_to_num(azimuth_deg) / 45).astype(int) % 8
    looks = is_radiant, altitude_deg < ON_HORIZON_DEG, altitude_deg > OVERHEAD_DEG
    return rows | c.instants(sky, jd) | c.dated(civil.date) | {
        "rank": np.arange(1, len(jd) + 1),
        "at": civil.text,
        "from_at": _clock_texts(sky, settings, rows["from_jd"]),
        "until_at": _clock_texts(sky, settings, rows["until_jd"]),
        "start_time": sky.clock.time(np.fmin.reduce([jd, rows["from_jd"], rows["start_jd"]])),
        "end_time": sky.clock.time(np.fmax.reduce([jd, rows["until_jd"], rows["end_jd"]])),
        "look": np.select(looks, ["radiant", "horizon", "overhead"], "up"),
        "direction": np.where(is_radiant, "", np.array([*DIRECTIONS])[points]),
        "sun_altitude_deg": TopocentricBody(sky, site_of(settings), "sun").centre_altitude_deg(jd),
        "moon_fraction": illuminated_fraction(sky, "moon", jd),
    }  # fmt: skip


def _clock_texts(sky: Sky, settings: Settings, jd_tt: Array) -> Array:
    is_given = ~np.isnan(jd_tt)
    texts = civil_time(sky, np.where(is_given, jd_tt, sky.middle_jd), settings).text
    return np.where(is_given, texts, "")
