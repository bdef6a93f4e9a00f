"""The tables and the figure of the worksheet for the Sun's orbit."""

import numpy as np

from almanac.analysis.reduce import seasons
from almanac.analysis.reduce.noons import ColumnResiduals, Noons, ellipse
from almanac.analysis.reduce.problems import Fit
from almanac.analysis.reduce.worksheet import (
    column,
    residual_caption,
    residual_graph,
    sheet,
    verdict_column,
)
from almanac.edition import format as formats
from almanac.edition.report import Graph, Plot, Series, Sheet
from almanac.sky.time import calendar_time, exact_time
from almanac.vectors import Array

DEC, ARCSECONDS = formats.parts("° ′ ″", 1, signed=True), formats.decimal(1, "″", signed=True)


def seasons_sheet(noons: Noons, fit: Fit, events: list[seasons.Event]) -> Sheet:
    """Return the table of equinoxes and solstices, as interpolated and by the ellipse."""
    quarter, days, sigma_d, dec_deg = np.reshape([each[:4] for each in events], (-1, 4)).T
    fitted = ellipse(fit.values).passage(90 * quarter, days)
    by_hand = "By interpolation"
    columns = [
        column("event", "Event", formats.TEXT, [seasons.EVENTS[each.quarter] for each in events]),
        column("rows", "Rows", formats.TEXT, [_listed(each.rows) for each in events]),
        column("time", "Date and time", formats.MINUTE, exact_time(noons.epoch_jd + days), by_hand),
        column("sigma_d", "Error", formats.decimal(0, "m", scale=1440), sigma_d, by_hand),
        column("dec_deg", "Declination", DEC, np.where(quarter % 2, dec_deg, np.nan), by_hand),
        column(
            "fitted_time", "By the ellipse", formats.MINUTE, exact_time(noons.epoch_jd + fitted)
        ),
    ]
    return sheet("seasons", "Equinoxes and solstices", "Times in UT", columns)


def methods_sheet(kept_noons: seasons.KeptNoons, fit: Fit, diameters: Fit | None) -> Sheet:
    """Return the table of the elements by each method."""
    steps = list(seasons.approximations(kept_noons))
    orbit = ellipse(fit.values)
    if diameters:
        mean, along, across = diameters.values
        e = np.hypot(along, across) / mean
        perigee_deg = np.degrees(np.arctan2(across, along))
        steps.append(
            seasons.Approximation(
                "Diameters, §15–18", np.zeros(0), eccentricity=e, perigee_deg=perigee_deg % 360
            )
        )
    equinox_deg = fit.values[5] % 360 if len(fit.values) > 5 else np.nan
    whole = orbit.obliquity_deg, equinox_deg, *orbit[1:3], 360 / orbit.motion_deg_d
    method, rows, *values = zip(
        *steps, ("Least squares, §98–102", np.zeros(0), *whole), strict=True
    )
    columns = [
        column("method", "Method", formats.TEXT, method),
        column("rows", "Rows", formats.TEXT, [_listed(each) or "all" for each in rows]),
        column("obliquity_deg", "Obliquity", formats.parts("° ′ ″", 1), values[0]),
        column("equinox_interval_deg", "Equinox", formats.hours(2), values[1]),
        column("eccentricity", "*e*", formats.decimal(6), values[2]),
        column("perigee_deg", "Perigee", formats.circle(1, "° ′"), values[3]),
        column("year_d", "Year", formats.decimal(4, "d"), values[4]),
    ]
    subtitle = "The equinox is given on the scale of the intervals"
    return sheet("methods", "The elements, method by method", subtitle, columns)


def _listed(rows: Array) -> str:
    return ", ".join(map(str, rows))


def residuals_sheet(noons: Noons, by_column: ColumnResiduals) -> Sheet:
    """Return the table of the observations, and what the fit leaves of each."""
    columns = [
        column("row", "Row", formats.INTEGER, noons.rows),
        column("date", "Date", formats.DATE, noons.date),
    ]
    observed = {
        "declination": ("declination_deg", DEC, noons.dec_deg),
        "interval": ("interval_deg", formats.hours(2), noons.interval_deg),
        "diameter": (
            "diameter_arcsec",
            formats.parts("′ ″", 1, scale=1 / 60),
            noons.diameter_arcsec,
        ),
    }
    for name, (residuals, rejected) in by_column.items():
        key, printed, values = observed[name]
        group = name.title()
        columns += [
            column(key, "Observed", printed, values, group),
            column(f"{name}_residual_arcsec", "O − C", ARCSECONDS, residuals, group),
            verdict_column(rejected, f"{name}_verdict", group),
        ]
    return sheet("residuals", "Observations and residuals", "At apparent noon", columns)


def year_plot(noons: Noons, fit: Fit, by_column: ColumnResiduals) -> Plot:
    """Return the figure of the year's declinations and of the residuals."""
    days = np.linspace(noons.days[0], noons.days[-1], 600)
    kept = fit.kept[0]
    dates = noons.date.astype("M8[s]") + np.timedelta64(12, "h")
    curve = Series(
        calendar_time(noons.epoch_jd + days), ellipse(fit.values).place_deg(days)[1], "line"
    )
    graphs = [
        Graph([curve, Series(dates[kept], noons.dec_deg[kept])], "Declination (°)"),
        *(
            residual_graph(dates, residuals, marks, f"Residuals in {name} (″)")
            for name, (residuals, marks) in by_column.items()
        ),
    ]
    rejected = np.array([marks for _, marks in by_column.values()])
    caption = residual_caption("The fitted declination, and what the fit leaves.", rejected)
    return Plot("The year’s observations", caption, graphs, row_pt=105)
