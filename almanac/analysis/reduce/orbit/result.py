"""The result of finding the orbit of a planet, a minor planet or a comet from its places."""

from typing import NamedTuple

import numpy as np

from almanac.analysis.reduce import inputs
from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.measures import (
    Measure,
    angle_measure,
    instant_measure,
    iso_time,
    number_measure,
)
from almanac.analysis.reduce.objects import choose_object
from almanac.analysis.reduce.orbit import forecast, pages
from almanac.analysis.reduce.orbit.arcs import find_orbit_of_best_arc
from almanac.analysis.reduce.orbit.fit import CLOSE_FIT_ARCSEC, Solution
from almanac.analysis.reduce.orbit.search import find_orbit
from almanac.analysis.reduce.places import Places, read_places
from almanac.analysis.reduce.worksheet import Reduction, make_reduction, records, rejection_sentence
from almanac.edition.report import Text
from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.table import UserTable
from almanac.sky.time import Clock, calendar_date
from almanac.words import counted

METHOD = (
    "A first orbit is a circle: through two places (§215), or of the radius that the elongation"
    " at a station gives (§193). Its plane gives the node and the inclination (§202). A third"
    " place turns it into an ellipse, and all the places then correct the six elements together"
    " (§219–221). Where no circle leads to the orbit, Gauss’s method gives the start. The"
    " Earth’s place is from DE440."
)


class Selection(NamedTuple):
    """The rows that a user chose: one body, and its first and last dates. None leaves it open."""

    object_name: str | None = None
    first_date: np.datetime64 | None = None
    last_date: np.datetime64 | None = None


def reduce_orbit(
    table: UserTable, *, astrometric: bool = False, selection: Selection | None = None
) -> Reduction:
    """Return the elements of the ellipse that fits a body's places, and a forecast from them.

    With `astrometric`, places whose frame the file does not state are of J2000.
    """
    earth, selection = Earth(), selection or Selection()
    name, of_object = choose_object(table, selection.object_name)
    record, clauses = read_places(table, earth, of_object, astrometric=astrometric)
    table.announce(f"object {quoted(name)}" if name else "", *clauses)
    remedy = "Two give a circle, and four or more an ellipse with its errors."
    inputs.require_rows(table, len(record), 2, "place", remedy)
    if selection.first_date is None and selection.last_date is None:
        solution = find_orbit_of_best_arc(record)
        arc_remarks = _arc_remarks(record, solution.places)
    else:
        solution = find_orbit(_within_dates(table, record, selection))
        arc_remarks = []
    places, fit = solution.places, solution.fit
    stations = forecast.next_stations(earth, solution, places.jd_tt[-1])
    ephemeris = forecast.ephemeris(earth, solution, places.jd_tt[-1], stations)
    first_date, last_date = _end_dates(places)
    station_times = [iso_time(jd) for jd in Clock().ut1(stations.jd_tt)]
    kind = "topocentric" if places.has_parallax.any() else "geocentric"
    of_body = f" of {quoted(name)}" if name else ""
    return make_reduction(
        f"An orbit from {kind} places",
        f"From {counted(len(places), 'place')}{of_body}, {first_date} to {last_date}. After Sousa "
        "Pinto (1873), §193–221, and Slop (1806).",
        [*_element_measures(solution), *_station_measures(stations)],
        [*arc_remarks, *_remarks(solution, stations)],
        [
            Text("Method", (METHOD,)),
            pages.stages_sheet(solution),
            pages.orbit_plot(earth, solution),
            pages.slop_sheet(earth, solution),
            pages.residuals_sheet(solution),
            pages.residuals_plot(solution),
            pages.stations_sheet(stations),
            pages.ephemeris_sheet(ephemeris),
        ],
        {
            "object": name or None,
            "arc": {"first_date": first_date, "last_date": last_date, "places": len(places)},
            "epoch_jd_tt": solution.epoch_jd,
            "rms_arcsec": fit.rms,
            "rejected_rows": np.sort(places.rows[fit.rejected[0]]),
            "residuals": records(
                row=places.rows, east_arcsec=fit.residuals[0], north_arcsec=fit.residuals[1]
            ),
            "stations": records(time=station_times, **stations._asdict()),
            "ephemeris": records(**ephemeris._asdict()),
        },
    )


def _within_dates(table: UserTable, places: Places, selection: Selection) -> Places:
    """Return the places from the first chosen date to the last, both included."""
    dates = Clock().time(places.jd_tt).astype("M8[D]")
    chosen = np.ones(len(places), bool)
    if selection.first_date is not None:
        chosen &= dates >= selection.first_date
    if selection.last_date is not None:
        chosen &= dates <= selection.last_date
    if not chosen.any():
        raise AlmanacError(
            f"{table.path} has no place within the dates of --from and --to. Its places run from "
            f"{dates[0]} to {dates[-1]}."
        )
    return places.only(chosen)


def _end_dates(places: Places) -> list[str]:
    """Return the dates in UT of the first and the last place."""
    return [str(date) for date in Clock().time(places.jd_tt[[0, -1]]).astype("M8[D]")]


def _element_measures(solution: Solution) -> list[Measure]:
    values, sigmas = solution.elements()
    (a_au, e, *angles_deg), (a_sigma_au, e_sigma, *angle_sigmas_deg) = values, sigmas
    inclination, node, argument, anomaly = zip(angles_deg, angle_sigmas_deg, strict=True)
    period_d = 2 * np.pi / solution.motion.orbit().motion_rad_d
    period_sigma_d = 1.5 * period_d * a_sigma_au / a_au
    epoch = f"{calendar_date(solution.epoch_jd)} 0h TT"
    return [
        number_measure("a_au", "Semi-major axis, a", a_au, a_sigma_au, "au", 7),
        number_measure("eccentricity", "Eccentricity, e", e, e_sigma, places=7),
        angle_measure("inclination", "Inclination", *inclination),
        angle_measure("node", "Ascending node", *node),
        angle_measure("argument", "Argument of perihelion", *argument),
        angle_measure("mean_anomaly", f"Mean anomaly, {epoch}", *anomaly),
        number_measure("period_d", "Sidereal period", period_d, period_sigma_d, "d", 4),
    ]


def _station_measures(stations: forecast.Stations) -> list[Measure]:
    rows = zip(stations.kind, Clock().ut1(stations.jd_tt), stations.sigma_d, strict=True)
    return [instant_measure("", f"Next turns {kind}", jd, sigma_d) for kind, jd, sigma_d in rows]


def _arc_remarks(record: Places, arc: Places) -> list[str]:
    """Return a remark that says which arc was chosen, unless it is the whole record."""
    if len(arc) == len(record):
        return []
    record_first, record_last = _end_dates(record)
    arc_first, arc_last = _end_dates(arc)
    return [
        f"The {len(record):,} places run from {record_first} to {record_last}, which is longer "
        f"than one ellipse can hold against the pull of the planets. The orbit is that of the "
        f"{len(arc):,} from {arc_first} to {arc_last}. Choose another arc with --from and --to."
    ]


def _remarks(solution: Solution, stations: forecast.Stations) -> list[str]:
    places, fit = solution.places, solution.fit
    rejection = rejection_sentence(places.rows[fit.rejected[0]])
    remarks = [
        f"The places kept have an rms of {fit.rms:.1f}″. {rejection}",
        "The elements are on the ecliptic and equinox of J2000. Their errors, and those of the "
        "forecast, do not allow for the pull of the planets.",
    ]
    unplaced = int(((places.codes != "") & ~places.has_parallax).sum())
    if unplaced:
        remarks.append(
            f"Parallax is not allowed for in {counted(unplaced, 'place')}, since the observatory’s "
            "own place is not known."
        )
    if solution.is_provisional:
        remarks.append("The orbit is provisional: it needs a longer arc, or more or better places.")
    if fit.rms > CLOSE_FIT_ARCSEC:
        remarks.append(
            "The places fit poorly. Unless they are really so rough, the orbit is false."
        )
    if not len(stations.jd_tt):
        remarks.append(f"No station was found in the next {forecast.LONGEST_WAIT_D} days.")
    return remarks
