"""Stations of the planets, and the retrograde arcs between them."""

from typing import NamedTuple

import numpy as np

from almanac.sky.search import Zeros, find_zeros, rate
from almanac.sky.year import Sky

# Mercury, the quickest to turn, is retrograde for 19 days or more.
STEP_D = 4


class Arc(NamedTuple):
    """From the station where a planet turns back to the next. An end out of reach is NaN."""

    start_jd: float
    stop_jd: float


def stations(sky: Sky, body: str, coordinate: str) -> Zeros:
    """Stations in `longitude` or `ra`, in and around the year; `rising` ones turn direct."""
    in_ra = rate(sky.tracks[body].ra_deg, angular=True)
    motion = in_ra if coordinate == "ra" else sky.daily_motion_deg(body)
    return find_zeros(motion, sky.wide_grid(STEP_D))


def retrograde_arcs(sky: Sky, body: str) -> list[Arc]:
    """The arcs in longitude that lie in the year, wholly or in part."""
    found = stations(sky, body, "longitude")
    starts, stops = list(found.jd[~found.rising]), list(found.jd[found.rising])
    if len(found.jd) and found.rising[0]:
        starts.insert(0, np.nan)
    stops += [np.nan] * (len(starts) - len(stops))
    return [
        Arc(start, stop)
        for start, stop in zip(starts, stops, strict=True)
        if not (sky.clock.ut1(stop) < sky.start_jd or sky.clock.ut1(start) >= sky.stop_jd)
    ]
