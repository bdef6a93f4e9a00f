"""The tables and figures of an orbit's worksheet."""

from itertools import islice

import numpy as np

from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.orbit.fit import Solution, Stage
from almanac.analysis.reduce.orbit.forecast import Forecast, Stations
from almanac.analysis.reduce.orbit.slop import slop_longitudes
from almanac.analysis.reduce.orbit.starts import STATION, station_orbits
from almanac.analysis.reduce.places import Places
from almanac.analysis.reduce.worksheet import (
    column,
    residual_caption,
    residual_graph,
    sheet,
    verdict_column,
)
from almanac.edition import format as formats
from almanac.edition.report import Graph, Plot, Series, Sheet
from almanac.reading import frames
from almanac.sky.time import J2000, Clock, calendar_date, exact_time

ARCSECONDS, DEC = formats.decimal(1, "″", signed=True), formats.parts("° ′ ″", 1, signed=True)
FRAME_TITLES = {
    frames.APPARENT: "Apparent places of date",
    frames.J2000: "Astrometric places of J2000",
    frames.MEAN_OF_DATE: "Astrometric places of the mean equinox of date",
}


def stages_sheet(solution: Solution) -> Sheet:
    """Return the table of the orbits on the way to the last, with a station's if there is one."""
    kept = solution.kept_places
    first, *later = solution.stages
    by_station = [] if first.method == STATION else list(islice(station_orbits(kept), 1))
    stages = [first, *by_station, *later, Stage("Corrected", np.zeros(0), solution.motion)]
    orbits = [stage.motion.orbit() for stage in stages]
    _, a_au, e, inclination_deg, node_deg, argument_deg, *_ = np.transpose(orbits)
    rms_arcsec = [np.sqrt(np.mean(kept.residuals_arcsec(stage.motion) ** 2)) for stage in stages]
    rows = [", ".join(map(str, stage.rows)) or "all" for stage in stages]
    degrees = formats.decimal(3, "°")
    columns = [
        column("method", "Orbit", formats.TEXT, [stage.method for stage in stages]),
        column("rows", "Rows", formats.TEXT, rows),
        column("a_au", "*a*", formats.decimal(5, "au"), a_au),
        column("eccentricity", "*e*", formats.decimal(5), e),
        column("inclination_deg", "Inclination", degrees, inclination_deg),
        column("node_deg", "Node", degrees, node_deg),
        column("argument_deg", "Perihelion", degrees, np.where(e > 1e-9, argument_deg, np.nan)),
        column("rms_arcsec", "rms", formats.decimal(1, "″"), rms_arcsec),
    ]
    subtitle = (
        "Ecliptic and equinox of J2000 · Perihelion from the node · The rms is of all places kept"
    )
    return sheet("orbits", "From the first orbit to the last", subtitle, columns)


def slop_sheet(earth: Earth, solution: Solution) -> Sheet:
    """Return the table of each place's heliocentric longitude, before and after correction."""
    slop = slop_longitudes(earth, solution)
    factor = formats.decimal(3, signed=True)
    columns = [
        column("row", "Row", formats.INTEGER, solution.places.rows),
        column("raw_deg", "Uncorrected", formats.circle(1), slop.uncorrected_deg),
        column("sun_factor", "Factor", factor, slop.sun_factor, "For the Sun"),
        column("sun_arcsec", "Add", ARCSECONDS, 3600 * slop.sun_correction_deg, "For the Sun"),
        column("body_factor", "Factor", factor, slop.body_factor, "For the body"),
        column("body_arcsec", "Add", ARCSECONDS, 3600 * slop.body_correction_deg, "For the body"),
        column("longitude_deg", "Corrected", formats.circle(1), slop.corrected_deg),
        column("residual_arcsec", "O − C", ARCSECONDS, 3600 * slop.residual_deg),
    ]
    note = (
        "Each longitude follows from the apparent places of the Sun and the body, with the orbit’s "
        "distances. The Sun’s aberration, and the body’s aberration and nutation, are then taken "
        "out, each by its factor."
    )
    subtitle = "Heliocentric longitudes, from the mean equinox of date"
    return sheet("slop", "Slop’s corrections", subtitle, columns, note)


def residuals_sheet(solution: Solution) -> Sheet:
    """Return the table of the places as the file gives them, and what the orbit leaves of each."""
    places, fit = solution.places, solution.fit
    headings = _coordinate_names(places)
    keys = ("ra_deg", "dec_deg") if places.equatorial else ("longitude_deg", "latitude_deg")
    first_format = formats.hours(2) if places.equatorial else formats.circle(1)
    columns = [
        column("row", "Row", formats.INTEGER, places.rows),
        column("time", "Date and time", formats.MINUTE, exact_time(Clock().ut1(places.jd_tt))),
        column(keys[0], headings[0], first_format, places.given_deg[0]),
        column(keys[1], headings[1], DEC, places.given_deg[1]),
        column("east_arcsec", "East", ARCSECONDS, fit.residuals[0], "O − C"),
        column("north_arcsec", "North", ARCSECONDS, fit.residuals[1], "O − C"),
        verdict_column(fit.rejected[0]),
    ]
    if (places.codes != "").any():
        columns.insert(2, column("observatory", "Observatory", formats.TEXT, places.codes))
    subtitle = f"Times in UT · {FRAME_TITLES[places.frame]}"
    return sheet("residuals", "Observations and residuals", subtitle, columns)


def stations_sheet(stations: Stations) -> Sheet:
    """Return the table of the next stations."""
    columns = [
        column("kind", "Motion becomes", formats.TEXT, stations.kind),
        column("time", "Date and time", formats.MINUTE, exact_time(Clock().ut1(stations.jd_tt))),
        column("sigma_d", "Error", formats.decimal(2, "h", scale=24), stations.sigma_d),
        column("longitude_deg", "Longitude", formats.circle(1, "° ′"), stations.longitude_deg),
        column("elongation_deg", "Elongation", formats.decimal(1, "°"), stations.elongation_deg),
    ]
    return sheet("stations", "The next stations", "Times in UT · In apparent longitude", columns)


def ephemeris_sheet(rows: Forecast) -> Sheet:
    """Return the table of the places to come."""
    columns = [
        column("date", "Date", formats.DATE, calendar_date(rows.jd_tt)),
        column("ra_deg", "Right ascension", formats.hours(1), rows.ra_deg),
        column("dec_deg", "Declination", formats.parts("° ′ ″", signed=True), rows.dec_deg),
        column("sigma_arcsec", "Error", formats.decimal(0, "″"), rows.sigma_arcsec),
        column("distance_au", "Earth", formats.decimal(4, "au"), rows.distance_au, "Distance from"),
        column("radius_au", "Sun", formats.decimal(4, "au"), rows.radius_au, "Distance from"),
        column("elongation_deg", "Elongation", formats.decimal(1, "°"), rows.elongation_deg),
    ]
    subtitle = "For 0ʰ TT · Apparent geocentric places, true equator and equinox of date"
    return sheet("ephemeris", "Ephemeris", subtitle, columns)


def orbit_plot(earth: Earth, solution: Solution) -> Plot:
    """Return the figure of the body's orbit and the Earth's, from the north."""
    orbit, places = solution.motion.orbit(), solution.places
    # Even steps of the eccentric anomaly keep the curve smooth at perihelion.
    eccentric_rad = np.linspace(0, 2 * np.pi, 181)
    mean_rad = eccentric_rad - orbit.eccentricity * np.sin(eccentric_rad)
    days = (mean_rad - np.radians(orbit.mean_anomaly_deg)) / orbit.motion_rad_d
    body_path_au = solution.motion.after(days)
    earth_path_au, _ = earth.state(J2000 + np.linspace(0, 365.26, 121))
    observed_au = solution.motion.after(places.jd_tt - solution.epoch_jd)[:3]
    dots_au = np.hstack([observed_au, places.sightings.earth_au])
    series = [
        Series(body_path_au[0], body_path_au[1], "line", "Body"),
        Series(earth_path_au[0], earth_path_au[1], "dashed", "Earth"),
        Series(dots_au[0], dots_au[1]),
        Series(np.zeros(1), np.zeros(1), label="Sun"),
    ]
    return Plot(
        "The orbit",
        "Seen from the north of the ecliptic, with the equinox to the right. The dots are the body "
        "and the Earth at each observation.",
        [Graph(series, x_title="au", square=True)],
        row_pt=230,
    )


def residuals_plot(solution: Solution) -> Plot:
    """Return the figure of both coordinates' residuals against the date."""
    places, fit = solution.places, solution.fit
    times = Clock().time(places.jd_tt)
    graphs = [
        residual_graph(times, residuals, fit.rejected[0], f"{name} (″)")
        for name, residuals in zip(_coordinate_names(places), fit.residuals, strict=True)
    ]
    caption = residual_caption("Observed less computed, as arcs on the sky.", fit.rejected)
    return Plot("Residuals", caption, graphs, across=2, row_pt=120)


def _coordinate_names(places: Places) -> tuple[str, str]:
    return ("Right ascension", "Declination") if places.equatorial else ("Longitude", "Latitude")
