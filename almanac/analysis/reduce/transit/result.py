"""The result of reducing a transit instrument's observations, after Cagnoli (1801)."""

import numpy as np

from almanac.analysis.reduce.measures import Measure, format_value, number_measure
from almanac.analysis.reduce.problems import Fit
from almanac.analysis.reduce.transit import deviations, pages
from almanac.analysis.reduce.transit.deviations import CircumpolarTest, Instrument
from almanac.analysis.reduce.transit.observations import Transits, read_transits
from almanac.analysis.reduce.transit.pages import DEC
from almanac.analysis.reduce.worksheet import (
    Item,
    Reduction,
    make_reduction,
    records,
    rejection_sentence,
    short_list,
)
from almanac.edition import format as formats
from almanac.edition.report import Sheet, Text
from almanac.reading.table import UserTable
from almanac.vectors import Array, wrap_deg
from almanac.words import counted

# Each error's JSON key, label, unit and most decimals.
ERRORS = (
    ("zenith_arcsec", "East of the zenith, y", "″", 2),
    ("horizon_arcsec", "East of the south point, x", "″", 2),
    ("collimation_arcsec", "Collimation, c", "″", 2),
    ("clock_fast_s", "Clock fast by", "s", 3),
)
METHOD = (
    "The telescope sweeps a great circle that passes y east of the zenith and x east of the south "
    "point. A star then crosses early by (y sin h + x cos h + c) / (15 cos δ), less what the clock "
    "is fast, where h = 90° − latitude + δ, and δ becomes 180° − δ below the pole. Least squares "
    "gives the unknowns. A slow star is timed less well, so each error is weighed as an arc on "
    "the sky."
)


def reduce_transit(
    table: UserTable, instrument: Instrument, longitude_deg: float | None = None
) -> Reduction:
    """Return an instrument's deviations, and the corrections that they make to its times."""
    seen = read_transits(table, instrument.latitude_deg, longitude_deg)
    fit = deviations.fit_deviations(seen, instrument)
    test = deviations.circumpolar_test(seen, instrument, fit)
    residuals_s = fit.residuals[0] / deviations.arcsec_per_s(seen.dec_deg)
    corrections = pages.corrections_sheet(instrument, fit)
    steps: list[Item] = [Text("Method", [METHOD]), pages.circle_plot(seen, instrument, fit)]
    if seen.timing:
        steps.append(pages.timings_sheet(seen, seen.timing))
    steps += [
        pages.residuals_sheet(seen, instrument, fit, residuals_s),
        pages.circumpolar_sheet(seen, test),
        corrections,
    ]
    stars = np.array(seen.star)
    return make_reduction(
        "Deviations of a transit instrument",
        f"From {counted(len(stars), 'transit')} at latitude "
        f"{format_value(instrument.latitude_deg, DEC)}, by the formulas of Cagnoli (1801).",
        [*_error_measures(instrument, fit), _crossing_measure(instrument, fit)],
        [
            scatter_remark(seen, fit),
            _circumpolar_remark(seen, test, fit),
            _corrections_remark(corrections),
        ],
        steps,
        {
            "rms_arcsec": fit.rms,
            "rejected_rows": seen.rows[fit.rejected[0]],
            "residuals": records(
                row=seen.rows, star=stars, error_s=seen.error_s, residual_s=residuals_s
            ),
            "circumpolar": records(
                star=stars[test.first],
                dec_deg=seen.dec_deg[test.first],
                observed_s=test.observed_s,
                computed_s=test.computed_s,
                agrees=test.agrees if fit.degrees_of_freedom else np.full(len(test.first), None),
            ),
            "corrections": records(**corrections.table.data),
        },
    )


def _error_measures(instrument: Instrument, fit: Fit) -> list[Measure]:
    """Return both deviations, even if they were given, and the other errors that were sought."""
    values = instrument.errors(fit.values)
    sigmas = np.full(len(ERRORS), np.nan)
    sigmas[instrument.sought] = fit.sigmas
    measures = []
    for index, (key, label, mark, places) in enumerate(ERRORS):
        sought = instrument.sought[index]
        if sought or index < 2:
            shown = label if sought else f"{label} (given)"
            measures.append(number_measure(key, shown, values[index], sigmas[index], mark, places))
    return measures


def _crossing_measure(instrument: Instrument, fit: Fit) -> Measure:
    """Return the point of the meridian at which the instrument has no error."""

    def doubled_deg(found: Array) -> Array:
        """Return twice the angle, which then wraps round at 360° like any other."""
        return np.array([2 * deviations.crossing_deg(*instrument.errors(found)[:2])])

    label = "Cuts the meridian at"
    keys = "crossing_altitude_deg", "crossing_sigma_deg", "crossing_side", "crossing_dec_deg"
    if np.hypot(*instrument.errors(fit.values)[:2]) < deviations.LEAST_SCATTER_ARCSEC:
        return Measure(label, "every point", "", dict.fromkeys(keys))
    from_south_deg, sigma_deg = np.ravel(fit.derive(doubled_deg)) / 2
    side = "south" if from_south_deg <= 90 else "north"
    altitude_deg = 90 - abs(from_south_deg - 90)
    dec_deg = 90 - abs(wrap_deg(from_south_deg + instrument.latitude_deg - 180))
    declination = format_value(float(dec_deg), formats.decimal(1, "°", signed=True))
    if abs(wrap_deg(from_south_deg + instrument.latitude_deg - 90)) > 90:
        declination += ", lower"
    altitude = number_measure("altitude_deg", "", altitude_deg, sigma_deg, "°", 1)
    text = f"altitude {altitude.text} in the {side} (δ = {declination})"
    data = dict(zip(keys, (altitude_deg, sigma_deg, side, dec_deg), strict=True))
    return Measure(label, text, altitude.sigma_text, data)


def scatter_remark(seen: Transits, fit: Fit) -> str:
    if not fit.degrees_of_freedom:
        return (
            "The transits just suffice, so there are no formal errors and a blunder would go "
            "unseen. One more star would give a check."
        )
    remark = (
        f"The transits scatter by {fit.scatter[0]:.2f}″, or {fit.scatter[0] / 15:.3f} s at the "
        f"equator. {rejection_sentence(seen.rows[fit.rejected[0]])}"
    )
    if fit.degrees_of_freedom < 3:
        remark += " So few transits could hide a blunder."
    return remark


def _circumpolar_remark(seen: Transits, test: CircumpolarTest, fit: Fit) -> str:
    if not len(test.first):
        return "The circumpolar test needs a star seen both above and below the pole."
    if not fit.degrees_of_freedom:
        return "The circumpolar test needs a second star."
    stars = counted(len(test.first), "star")
    passed = f"The circumpolar test is passed by {test.agrees.sum()} of {stars}"
    failing = [
        seen.star[index] or format_value(seen.dec_deg[index], DEC)
        for index in test.first[~test.agrees]
    ]
    return f"{passed}, and failed by {short_list(failing)}." if failing else f"{passed}."


def _corrections_remark(corrections: Sheet) -> str:
    """Return the table of corrections in brief, for every 20° of declination."""
    upper = corrections.table.where(culmination="upper", dec_deg=range(-80, 90, 20))
    degrees, seconds = formats.decimal(0, "°", signed=True), formats.decimal(2, signed=True)
    listed = ", ".join(
        f"{format_value(correction_s, seconds)} at {format_value(dec_deg, degrees)}"
        for correction_s, dec_deg in zip(upper["correction_s"], upper["dec_deg"], strict=True)
    )
    return f"Seconds to add to an upper transit, by declination: {listed}."
