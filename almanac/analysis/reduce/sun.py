"""The result of reducing meridian observations of the Sun."""

import numpy as np

from almanac.analysis.reduce import seasons, sun_pages
from almanac.analysis.reduce.measures import (
    Measure,
    angle_measure,
    format_value,
    instant_measure,
    iso_time,
    number_measure,
)
from almanac.analysis.reduce.noons import (
    ColumnResiduals,
    Noons,
    ellipse,
    fit_diameters,
    fit_ellipse,
    read_noons,
)
from almanac.analysis.reduce.problems import Fit
from almanac.analysis.reduce.worksheet import (
    MOST_NAMED_ROWS,
    Reduction,
    make_reduction,
    named_rows,
    result_sheet,
)
from almanac.edition import format as formats
from almanac.edition.report import Text
from almanac.reading.table import UserTable
from almanac.vectors import Array
from almanac.words import counted

METHOD = (
    (
        "The equinoxes and solstices come first, by interpolation between neighbouring declinations"
        " (§6–7). Then one Kepler ellipse is fitted to every declination and interval together"
        " (§98–102). Each is timed by the ellipse’s own equation of time, and no ephemeris is used."
        " A value that the others contradict is rejected, and is left out of every step."
    ),
    (
        "The ellipse leaves out nutation and the pull of the Moon and the planets, which move the"
        " Sun by up to half a minute of arc. So the elements are those of the year observed, and"
        " may differ from the mean elements by several times their formal errors."
    ),
)


def reduce_sun(table: UserTable, longitude_deg: float) -> Reduction:
    """Return the elements of the Sun's orbit, and its seasons, from observations at noon."""
    noons = read_noons(table, longitude_deg)
    fit = fit_ellipse(noons, table.path)
    diameters = fit_diameters(noons, ellipse(fit.values))
    kept_noons = _kept_noons(noons, fit)
    events = seasons.events(kept_noons, fit.scatter[0] / 3600, ellipse(fit.values))
    by_column = _column_residuals(fit, diameters)
    rejected = np.any([marks for _, marks in by_column.values()], axis=0)
    elements = _element_measures(noons, fit)
    return make_reduction(
        "The Sun’s orbit from meridian observations",
        f"From {counted(len(noons.rows), 'noon')}, {noons.date[0]} to {noons.date[-1]}, at "
        f"longitude {format_value(longitude_deg, formats.decimal(4, '°', signed=True))}. "
        "After Sousa Pinto (1873), §1–18, 25–34 and 81–102.",
        [*elements, *(_event_measure(noons, each) for each in events[:MOST_NAMED_ROWS])],
        _remarks(noons, fit, by_column, events),
        [
            Text("Method", METHOD),
            sun_pages.seasons_sheet(noons, fit, events),
            sun_pages.methods_sheet(kept_noons, fit, diameters),
            sun_pages.year_plot(noons, fit, by_column),
            sun_pages.residuals_sheet(noons, by_column),
        ],
        {
            "equinox_jd": noons.epoch_jd + ellipse(fit.values).passage(0, 0),
            "rms_arcsec": fit.rms,
            "rejected_rows": np.sort(noons.rows[rejected]),
            "rejected": [
                {"row": noons.rows[index], "date": str(noons.date[index]), "column": name}
                | {"residual_arcsec": residuals[index]}
                for name, (residuals, marks) in by_column.items()
                for index in np.flatnonzero(marks)
            ],
            "interpolated": [
                {
                    "event": seasons.EVENTS[each.quarter],
                    "time": iso_time(noons.epoch_jd + each.days),
                }
                | {"sigma_d": each.sigma_d, "dec_deg": each.dec_deg, "rows": each.rows}
                for each in events
            ],
        },
        result_sheet(elements),
    )


def _column_residuals(fit: Fit, diameters: Fit | None) -> ColumnResiduals:
    """Return the residuals of each column of the file that was fitted."""
    pairs = zip(fit.residuals, fit.rejected, strict=True)
    by_column = dict(zip(("declination", "interval"), pairs, strict=False))
    if diameters:
        by_column["diameter"] = diameters.residuals[0], diameters.rejected[0]
    return by_column


def _kept_noons(noons: Noons, fit: Fit) -> seasons.KeptNoons:
    """Return the observations that were not rejected, one for each day."""
    days = ellipse(fit.values).apparent_noon(noons.days)
    interval_deg = np.where(fit.kept[-1], noons.interval_deg, np.nan)
    kept_noons = seasons.KeptNoons(noons.rows, days, noons.dec_deg, interval_deg).only(fit.kept[0])
    return kept_noons.only(np.unique(kept_noons.days, return_index=True)[1])


def _element_measures(noons: Noons, fit: Fit) -> list[Measure]:
    spring = ellipse(fit.values).passage(0, 0)

    def elements(values: Array) -> Array:
        orbit = ellipse(values)
        return np.array([*orbit[:3], orbit.passage(0, spring), 360 / orbit.motion_deg_d])

    obliquity, e, perigee, (days, sigma_d), year = np.transpose(fit.derive(elements))
    found = [
        angle_measure("obliquity", "Obliquity", *obliquity),
        number_measure("eccentricity", "Eccentricity", e[0], e[1], places=7),
        angle_measure("perigee", "Longitude of perigee", *perigee),
        instant_measure("equinox", "March equinox", noons.epoch_jd + days, sigma_d),
        number_measure("year_d", "Tropical year", year[0], year[1], "d", 5),
    ]
    if noons.has_intervals:
        zero_deg = fit.values[5] % 360
        sigma_deg = fit.sigmas[5]
        data = {"equinox_interval_deg": zero_deg, "equinox_interval_sigma_deg": sigma_deg}
        sigma = format_value(max(240 * sigma_deg, 0.01), formats.decimal(2, "s"))
        found.append(
            Measure(
                "Interval at the equinox", format_value(zero_deg, formats.hours(2)), sigma, data
            )
        )
    return found


def _event_measure(noons: Noons, event: seasons.Event) -> Measure:
    label = f"{seasons.EVENTS[event.quarter]}, interpolated"
    return instant_measure("", label, noons.epoch_jd + event.days, event.sigma_d)


def _remarks(
    noons: Noons, fit: Fit, by_column: ColumnResiduals, events: list[seasons.Event]
) -> list[str]:
    remarks = [
        f"The {fit.kept.sum()} values kept have an rms of {fit.rms:.1f}″. The errors do not allow "
        "for nutation, nor for the pull of the Moon and the planets."
    ]
    for name, (_, rejected) in by_column.items():
        if rejected.any():
            rows = [
                f"{noons.rows[index]} ({noons.date[index]})" for index in np.flatnonzero(rejected)
            ]
            remarks.append(f"Rejected in {name}: {named_rows(rows)}.")
    if len(remarks) == 1:
        remarks.append("No row is rejected.")
    if not events:
        remarks.append("No equinox or solstice has observations close enough to interpolate it.")
    return remarks
