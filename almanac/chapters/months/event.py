"""One thing to see, and how it ranks."""

from enum import IntEnum, auto
from math import nan
from typing import NamedTuple

from almanac.chapters.months.visibility import BINOCULAR_MAGNITUDE, NAKED_EYE_MAGNITUDE


class Tier(IntEnum):
    """The kinds of event, the best first. The Explanation states this order."""

    ECLIPSE = auto()
    BRIGHT_OCCULTATION = auto()
    RICH_SHOWER = auto()
    BRIGHT_OPPOSITION = auto()
    TWO_PLANETS = auto()
    PLEIADES_HIDDEN = auto()
    ELONGATION = auto()
    MOON_CLOSE = auto()
    SHOWER = auto()
    PENUMBRAL_ECLIPSE = auto()
    FAINT_OPPOSITION = auto()
    PLANET_AND_STAR = auto()
    OCCULTATION = auto()
    MOON_WIDE = auto()
    SLIGHT = auto()


class Event(NamedTuple):
    """Within a `tier`, a lower `order` is better. The other fields are those of `month-events`."""

    tier: Tier
    order: float
    event: str
    jd_tt: float
    altitude_deg: float
    azimuth_deg: float = nan
    body: str = ""
    other: str = ""
    remark: str = ""
    from_jd: float = nan
    until_jd: float = nan
    separation_deg: float = nan
    magnitude: float = nan
    hidden_fraction: float = nan
    rate_per_h: float = nan
    start_jd: float = nan
    end_jd: float = nan


def instrument(magnitude: float) -> str:
    """Return the remark on what a body of this magnitude needs, if the eye is not enough."""
    if magnitude <= NAKED_EYE_MAGNITUDE:
        return ""
    return "binoculars" if magnitude <= BINOCULAR_MAGNITUDE else "telescope"
