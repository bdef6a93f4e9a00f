"""Latitude, obliquity and date from a gnomon's noon shadows at the two solstices.

After Sousa Pinto (1873), §129–131.
"""

import math
from dataclasses import dataclass

import numpy as np

from almanac.analysis.reduce.measures import Measure, angle_measure, format_value
from almanac.analysis.reduce.worksheet import Reduction, column, make_reduction, sheet
from almanac.edition import format as formats
from almanac.edition.report import Graph, Plot, Series, Sheet, Text
from almanac.errors import AlmanacError
from almanac.sky import gnomon
from almanac.vectors import Array

METHOD = (
    (
        "The shadow over the height is the tangent of the zenith distance of the Sun’s upper"
        " limb. Half the sum of the centre’s two zenith distances is the latitude, and half"
        " their difference is the obliquity. Two shadows give two unknowns, so there are no"
        " residuals, and the errors follow from those assumed for the shadows."
    ),
    (
        "A gnomon that leans, or a shadow read at the middle of its blurred edge, spoils the "
        "latitude more than the obliquity. Neither is in the errors."
    ),
)
# However finely it is read, the edge of a shadow is blurred, and the air and nutation are unknown.
EDGE_SIGMA_DEG = 1 / 60
REFRACTION_SIGMA_SHARE = 0.05
# Twice the standard error takes in 95 cases in 100.
CONFIDENCE_SIGMAS = 2


@dataclass(frozen=True)
class Shadows:
    """Lengths in any one unit. A summer shadow that points towards the equator is negative."""

    height: float
    summer: float
    winter: float
    sigma: float
    south: bool = False

    def noons(self, year: float) -> gnomon.Noon:
        """Return the Sun's zenith distances at the summer and the winter solstice of a year."""
        longitudes_deg = np.array([270, 90] if self.south else [90, 270])
        ratios = np.array([self.summer, self.winter]) / self.height
        return gnomon.noon(ratios, longitudes_deg, year)


def reduce_gnomon(shadows: Shadows) -> Reduction:
    """Return the latitude and the obliquity, and the years in which it had that value."""
    if shadows.winter <= abs(shadows.summer):
        raise AlmanacError(
            f"The winter shadow, {shadows.winter:g}, must be longer than the summer one, "
            f"{shadows.summer:g}. Exchange them; south of the equator, summer is in December."
        )
    # The Sun's size at a solstice depends on the perigee's place, and so a little on the date.
    rough_year = gnomon.year_of(_obliquity_deg(shadows.noons(2000)))
    noons = shadows.noons(float(np.nan_to_num(rough_year, nan=2000)))
    noon_sigmas_deg = _noon_sigmas_deg(shadows, noons)
    sigma_deg = math.hypot(*noon_sigmas_deg) / 2
    obliquity_deg = _obliquity_deg(noons)
    latitude_deg = noons.centre_deg.mean() * (-1 if shadows.south else 1)
    margins_deg = CONFIDENCE_SIGMAS * sigma_deg * np.array([0, 1, -1])
    year, earliest, latest = gnomon.year_of(obliquity_deg + margins_deg)
    return make_reduction(
        "Latitude and obliquity from a gnomon",
        f"A gnomon of height {shadows.height:g} casts noon shadows of {shadows.summer:g} at the "
        f"summer solstice and {shadows.winter:g} at the winter one. After Sousa Pinto (1873), "
        "§129–131.",
        [
            angle_measure("latitude", "Latitude", latitude_deg, sigma_deg),
            angle_measure("obliquity", "Obliquity", obliquity_deg, sigma_deg),
            _epoch_measure(year, sigma_deg),
        ],
        [
            f"Each shadow is taken to be uncertain by {shadows.sigma:g}, and its edge by 1′.",
            _no_date_remark(shadows, obliquity_deg, sigma_deg) or _date_remark(earliest, latest),
        ],
        [
            Text("Method", METHOD),
            _zenith_sheet(shadows, noons, noon_sigmas_deg),
            _obliquity_plot(obliquity_deg, sigma_deg, year),
        ],
        {"epoch_earliest_year": earliest, "epoch_latest_year": latest},
    )


def _obliquity_deg(noons: gnomon.Noon) -> float:
    summer_deg, winter_deg = noons.centre_deg
    return float(winter_deg - summer_deg) / 2


def _noon_sigmas_deg(shadows: Shadows, noons: gnomon.Noon) -> Array:
    """Return the error of each zenith distance: from the length, the air and the blurred edge."""
    length_rad = shadows.sigma / shadows.height * np.cos(np.radians(noons.limb_deg)) ** 2
    refraction_deg = REFRACTION_SIGMA_SHARE * noons.refraction_arcsec / 3600
    return np.asarray(np.sqrt(np.degrees(length_rad) ** 2 + refraction_deg**2 + EDGE_SIGMA_DEG**2))


def _epoch_measure(year: float, sigma_deg: float) -> Measure:
    """Return the year of the observations with its error; the year is NaN if none fits."""
    if math.isnan(year):
        return Measure("Epoch", "none", "", {"epoch_year": year, "epoch_sigma_yr": math.nan})
    # The mean rate over a thousand years, since the true rate vanishes at either extreme.
    before_deg, after_deg = gnomon.mean_obliquity_deg([year - 500, year + 500])
    decline_deg_yr = max((before_deg - after_deg) / 1000, 1e-5)
    sigma_yr = sigma_deg / decline_deg_yr
    two_figures_yr = float(f"{sigma_yr:.2g}")
    data: dict[str, object] = {"epoch_year": year, "epoch_sigma_yr": sigma_yr}
    return Measure("Epoch", _format_year(year), f"{two_figures_yr:.0f} years", data)


def _format_year(year: float) -> str:
    """Return a year such as `1770 BC`, to the nearest ten. The year 0 of astronomers is 1 BC."""
    if year > 0:
        return f"AD {max(1, round(year, -1)):.0f}"
    return f"{max(1, round(1 - year, -1)):.0f} BC"


def _no_date_remark(shadows: Shadows, obliquity_deg: float, sigma_deg: float) -> str:
    """Return why no date fits, or "" if the obliquity is one that the Earth has had."""
    greatest_deg, least_deg = gnomon.mean_obliquity_deg([gnomon.GREATEST_YEAR, gnomon.LEAST_YEAR])
    margin_deg = CONFIDENCE_SIGMAS * sigma_deg
    if least_deg - margin_deg <= obliquity_deg <= greatest_deg + margin_deg:
        return ""
    remark = (
        f"No date fits: the obliquity stays between {least_deg:.1f}° and {greatest_deg:.1f}° "
        "for ten thousand years either way. Check the lengths and their unit."
    )
    if obliquity_deg < least_deg and 0 < shadows.summer < shadows.height / 2:
        remark += " In the tropics, a summer shadow that points to the equator is negative."
    return remark


def _date_remark(earliest: float, latest: float) -> str:
    """Return a sentence on the bounds of the date, of which either may be NaN."""
    if math.isnan(earliest) and math.isnan(latest):
        return "The shadows are too rough to give a date: any within ten thousand years fits them."
    if math.isnan(earliest):
        span = f"before {_format_year(latest)}"
    elif math.isnan(latest):
        span = f"after {_format_year(earliest)}"
    else:
        span = f"between {_format_year(earliest)} and {_format_year(latest)}"
    return (
        f"At 95% confidence the obliquity puts the observations {span}. "
        "An error of 1′ in it moves the date by 130 years or more."
    )


def _zenith_sheet(shadows: Shadows, noons: gnomon.Noon, sigmas_deg: Array) -> Sheet:
    angle = formats.parts("° ′ ″", 1)
    added = formats.decimal(1, "″", signed=True)
    columns = [
        column("solstice", "Solstice", formats.TEXT, ["Summer", "Winter"]),
        column("shadow", "Shadow", formats.decimal(3), [shadows.summer, shadows.winter]),
        column("limb_deg", "Upper limb", angle, noons.limb_deg),
        column("refraction_arcsec", "Refraction", added, noons.refraction_arcsec, "Add"),
        column("parallax_arcsec", "Parallax", added, noons.parallax_arcsec, "Add"),
        column("semidiameter_arcsec", "Semidiam.", added, noons.semidiameter_arcsec, "Add"),
        column("centre_deg", "Centre", angle, noons.centre_deg),
        column("sigma_deg", "Error", formats.decimal(1, "′", scale=60), sigmas_deg),
    ]
    half_sum = format_value(noons.centre_deg.mean(), angle)
    half_difference = format_value(_obliquity_deg(noons), angle)
    note = f"Half the sum is {half_sum}, and half the difference {half_difference}."
    subtitle = "At noon · Refraction for 10 °C and 1013 hPa"
    return sheet("zenith", "The Sun’s zenith distance", subtitle, columns, note)


def _obliquity_plot(obliquity_deg: float, sigma_deg: float, year: float) -> Plot:
    years = np.linspace(gnomon.GREATEST_YEAR, gnomon.LEAST_YEAR, 200)
    laplace_years = np.linspace(-3000, 4000, 80)
    series = [
        Series(years, gnomon.mean_obliquity_deg(years), "line"),
        Series(laplace_years, gnomon.laplace_obliquity_deg(laplace_years), "dashed"),
    ]
    for sigmas in (-CONFIDENCE_SIGMAS, CONFIDENCE_SIGMAS):
        bound_deg = obliquity_deg + sigmas * sigma_deg
        series.append(Series(years[[0, -1]], np.full(2, bound_deg), "dashed"))
    if math.isfinite(year):
        series.append(Series(np.array([year]), np.array([obliquity_deg]), "rings", "Observed"))
    return Plot(
        "The date from the obliquity",
        "The mean obliquity by Laskar (1986) and, dashed beside it, by Laplace. The level lines lie"
        " two standard errors from the observed value.",
        [Graph(series, x_title="Year", y_title="Obliquity (°)")],
        row_pt=150,
    )
