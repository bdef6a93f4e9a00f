"""Stations of the planets, their retrograde arcs, and the paths that the charts draw."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill, sort, take
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import PLANETS
from almanac.sky.stations import COORDINATES, Arc, retrograde_arcs, stations
from almanac.sky.time import calendar_date
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, rotate, separation_deg, wrap_deg

# A chart shows this much of an arc's duration before and after it.
APPROACH = 0.62

KIND = Column(
    "kind",
    N_("Turns"),
    "",
    f.TEXT,
    N_("The motion that begins at the station."),
    labels={"retrograde": N_("retrograde"), "direct": N_("direct")},
)
LONGITUDE = c.LONGITUDE.but(format=f.circle(0))
STATIONS = Table(
    "stations",
    N_("Stations"),
    ("body", "coordinate", "kind", "jd_tt"),
    (
        c.PLANET,
        Column(
            "coordinate",
            N_("Coordinate"),
            "",
            f.TEXT,
            N_("The coordinate that stands still."),
            labels={"longitude": N_("longitude"), "ra": N_("right ascension")},
        ),
        KIND,
        c.JD_TT,
        c.TIME,
        LONGITUDE,
        c.LATITUDE.but(format=f.parts("° ′ ″", signed=True)),
        c.RA.but(format=f.hours(1)),
        c.DEC.but(format=f.parts("° ′ ″", signed=True)),
        c.ELONGATION,
        c.SIDE,
    ),
    (
        View(
            N_("Stations in longitude"),
            c.EVENTS,
            "body kind time longitude_deg latitude_deg elongation_deg side",
            where={"coordinate": ("longitude",)},
            group_by="body",
        ),
        View(
            N_("Stations in right ascension"),
            c.EVENTS,
            "body kind time ra_deg dec_deg elongation_deg side",
            where={"coordinate": ("ra",)},
            group_by="body",
        ),
    ),
)

NUMBER = Column(
    "number",
    N_("Arc"),
    "",
    f.INTEGER,
    N_("Counts the planet’s retrograde arcs that touch the year."),
)
_BEGINS, _ENDS = N_("Begins"), N_("Ends")
_JD_UT1 = c.JD_TT.but(definition=N_("The instant as a Julian date in UT1."))
ARCS = Table(
    "retrograde-arcs",
    N_("Retrograde arcs"),
    ("body", "number"),
    (
        c.PLANET,
        NUMBER,
        c.JD_TT.but(name="start_jd_tt", group=_BEGINS),
        c.TIME.but(name="start_time", group=_BEGINS),
        c.LONGITUDE.but(name="start_longitude_deg", group=_BEGINS, format=f.circle(0, "° ′")),
        c.JD_TT.but(name="end_jd_tt", group=_ENDS),
        c.TIME.but(name="end_time", group=_ENDS),
        c.LONGITUDE.but(name="end_longitude_deg", group=_ENDS, format=f.circle(0, "° ′")),
        Column(
            "arc_deg",
            N_("Length"),
            "deg",
            f.parts("° ′"),
            N_("The longitude lost between the two stations."),
        ),
        Column(
            "duration_d",
            N_("Duration"),
            "d",
            f.decimal(2, "d"),
            N_("The time between the two stations."),
        ),
        # An arc may reach beyond the year, where the edition has no ΔT.
        _JD_UT1.but(name="start_jd_ut1", group=_BEGINS),
        _JD_UT1.but(name="end_jd_ut1", group=_ENDS),
    ),
    (
        View(
            N_("Retrograde arcs"),
            c.EVENTS,
            "body start_time start_longitude_deg end_time end_longitude_deg arc_deg duration_d",
            group_by="body",
        ),
    ),
)
PATHS = Table(
    "retrograde-paths",
    N_("Paths through the retrograde arcs"),
    ("body", "number", "date"),
    (c.PLANET, NUMBER, c.DATE, c.DAY_JD_TT, c.LONGITUDE, c.LATITUDE),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the year's stations, and the retrograde arcs that touch it."""
    found = fill(STATIONS, _stations(sky))
    yield sort(take(found, sky.in_year(found["jd_tt"])), "coordinate", "jd_tt")
    yield fill(ARCS, *(_arc(sky, *each) for each in _numbered_arcs(sky)))


def paths(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the daily places from which the loops are drawn."""
    yield fill(PATHS, *(_path(sky, *each) for each in _numbered_arcs(sky)))


def _numbered_arcs(sky: Sky) -> Iterator[tuple[str, int, Arc]]:
    for body in PLANETS:
        for number, arc in enumerate(retrograde_arcs(sky, body), 1):
            yield body, number, arc


def _ecliptic(sky: Sky, body: str, jd_tt: Array) -> dict[str, Array]:
    longitude_deg, latitude_deg = sky.track(body).ecliptic_deg(jd_tt)
    return {"body": np.array(body), "longitude_deg": longitude_deg, "latitude_deg": latitude_deg}


def _stations(sky: Sky) -> Rows:
    blocks = [_stations_of(sky, body) for body in PLANETS]
    rows = {name: np.hstack([block[name] for block in blocks]) for name in blocks[0]}
    # So few instants are not worth a year's spline of nutation.
    frame = sky.theory.frame(rows["jd_tt"])
    sun = rotate(frame.nutation, sky.mean_track("sun").vector(frame.jd_tt))
    planet = rotate(frame.nutation, rows.pop("mean_vector"))
    ra_deg, dec_deg = angles_deg(planet)
    longitude_deg, latitude_deg = angles_deg(rotate(frame.to_ecliptic, planet))
    lead_deg = longitude_deg - angles_deg(rotate(frame.to_ecliptic, sun))[0]
    return rows | {
        **c.instants(sky, frame.jd_tt),
        "longitude_deg": longitude_deg,
        "latitude_deg": latitude_deg,
        "ra_deg": ra_deg,
        "dec_deg": dec_deg,
        "elongation_deg": separation_deg(planet, sun),
        "side": c.side(lead_deg),
    }


def _stations_of(sky: Sky, body: str) -> dict[str, Array]:
    found = [stations(sky, body, coordinate) for coordinate in COORDINATES]
    jd, direct = map(np.concatenate, zip(*found, strict=True))
    return {
        "body": np.full(len(jd), body),
        "coordinate": np.repeat(COORDINATES, [len(each.jd) for each in found]),
        "kind": np.where(direct, "direct", "retrograde"),
        "jd_tt": jd,
        "mean_vector": sky.mean_track(body).vector(jd),
    }


def _arc(sky: Sky, body: str, number: int, arc: Arc) -> Rows:
    jd = np.array(arc)
    ends = c.instants(sky, jd) | {"longitude_deg": sky.track(body).longitude_deg(jd)}
    ends["jd_ut1"] = sky.clock.ut1(jd)
    return {
        "body": body,
        "number": number,
        **{f"start_{name}": values[0] for name, values in ends.items()},
        **{f"end_{name}": values[1] for name, values in ends.items()},
        "arc_deg": wrap_deg(-np.diff(ends["longitude_deg"])),
        "duration_d": np.diff(jd),
    }


def _path(sky: Sky, body: str, number: int, arc: Arc) -> Rows:
    first_jd, *_, last_jd = sky.wide_grid(30)
    days = np.arange(np.ceil(first_jd - 0.5) + 0.5, last_jd)
    # An end that lies beyond the ephemeris is NaN.
    start_jd = np.nan_to_num(arc[0], nan=days[0])
    stop_jd = np.nan_to_num(arc[1], nan=days[-1])
    approach_d = min(APPROACH * (stop_jd - start_jd), 60)
    jd = days[(days >= start_jd - approach_d) & (days <= stop_jd + approach_d)]
    return _ecliptic(sky, body, jd) | {"number": number, "date": calendar_date(jd), "jd_tt": jd}
