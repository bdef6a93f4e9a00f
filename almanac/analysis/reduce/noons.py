"""Meridian observations of the Sun, and the ellipse that fits them all.

After Sousa Pinto (1873), §98–102. The fit uses no ephemeris: the only value assumed is a first
year of 365¼ days.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from almanac.analysis.reduce import inputs
from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.fitting import fit_linear, fit_rejecting_blunders
from almanac.analysis.reduce.problems import Fit, NoFit, Problem, central_differences
from almanac.errors import AlmanacError
from almanac.reading.columns import DEGREES_IN
from almanac.reading.frames import APPARENT, FRAME_WORDS, J2000
from almanac.reading.horizons import is_horizons
from almanac.reading.table import ColumnRequest, UserTable
from almanac.sky.solar_elements import Ellipse
from almanac.sky.time import JULIAN_YEAR_D, calendar_date, julian_date
from almanac.vectors import Array, angles_deg, direction, inverse, rotate, wrap_deg

COLUMNS = {
    "date": inputs.DATE,
    "time": ColumnRequest(
        kind="time", default="each place is taken at apparent noon", default_h=12
    ),
    "declination": inputs.coordinate(inputs.DECLINATION, "latitude", required=True),
    "interval": inputs.coordinate(inputs.RIGHT_ASCENSION),
    "diameter": ColumnRequest(("diam",), "angle", units=DEGREES_IN),
}
LEAST_ROWS = 8
LEAST_SPAN_D = 180
# Apparent noon is never further than this from mean noon.
GREATEST_EQUATION_D = 20 / 1440
# No civil clock is further than this from the Sun.
GREATEST_CLOCK_ERROR_D = 3.5 / 24
ROUGH_DIAMETER_ARCSEC = 1920
GREATEST_SCATTER_ARCSEC = 2 * 3600
GREATEST_ECCENTRICITY_SIGMA = 0.01
LEAST_SCATTER_ARCSEC = 0.1
# Nutation, the Moon and the planets take the Sun off any ellipse, and the air blurs its limb.
PLACE_MODEL_ERROR_ARCSEC, DIAMETER_MODEL_ERROR_ARCSEC = 35, 3

# For each column of a file: its residuals in arcseconds, and which are rejected.
ColumnResiduals = dict[str, tuple[Array, Array]]


@dataclass(frozen=True)
class Noons:
    """Observations in order of date, with NaN for no value.

    `days` are the mean noons in UT, counted from `epoch_jd`.
    """

    rows: Array
    date: Array
    epoch_jd: float
    days: Array
    dec_deg: Array
    interval_deg: Array
    diameter_arcsec: Array

    @property
    def has_intervals(self) -> bool:
        return bool(np.isfinite(self.interval_deg).any())


def read_noons(table: UserTable, longitude_deg: float) -> Noons:
    """Return a file's observations as apparent places, and say how it was read."""
    table.require("date")
    frame = inputs.common_frame(table, "declination", "interval")
    date = _local_dates(table, longitude_deg)
    noon_jd = julian_date(date) + 0.5 - longitude_deg / 360
    dec_deg = inputs.latitudes_deg(table, "declination")
    count = len(np.unique(date[np.isfinite(dec_deg)]))
    remedy = "Spread them through a year."
    inputs.require_rows(table, count, LEAST_ROWS, "dated declination", remedy)
    interval_deg = diameter_arcsec = np.full(len(table), np.nan)
    if "interval" in table:
        interval_deg = inputs.longitudes_deg(table, "interval", hours=True)
    if "diameter" in table:
        diameter_arcsec = _diameters_arcsec(table)
    if frame not in ("", APPARENT):
        interval_deg, dec_deg = _made_apparent(table, frame, noon_jd, interval_deg, dec_deg)
    frame_clause = FRAME_WORDS[frame] if frame else "places assumed to be apparent, of date"
    alone = "" if "interval" in table else "no column for interval, so declinations are used alone"
    table.announce(frame_clause, "each assumed to be at local apparent noon", alone)
    epoch_jd = float(np.median(noon_jd))
    order = date.argsort(kind="stable")
    values = noon_jd - epoch_jd, dec_deg, interval_deg, diameter_arcsec
    return Noons(table.rows[order], date[order], epoch_jd, *(each[order] for each in values))


def _local_dates(table: UserTable, longitude_deg: float) -> Array:
    """Return the dates of the noons. A time of day must be that of noon."""
    table = inputs.with_stated_hour(table)
    written = table.dates("date", "time")
    dates = written.astype("M8[D]")
    is_timed = (written > dates).any() or "time" in table or is_horizons(table.raw)
    # With no scale, the times may be those of a local clock.
    is_about_noon = (abs(julian_date(written) % 1 - 0.5) > 0.5 - GREATEST_CLOCK_ERROR_D).all()
    if not is_timed or (is_about_noon and not table.columns["date"].time_scale):
        return dates
    local_jd = julian_date(table.moments("date", "time", longitude_deg)) + longitude_deg / 360
    from_noon_d = abs(local_jd - np.rint(local_jd))
    cause = "it is not noon at that --longitude, and the places must be those of apparent noon"
    table.refuse("date", from_noon_d > GREATEST_EQUATION_D, cause)
    return calendar_date(local_jd)


def _made_apparent(
    table: UserTable, frame: str, noon_jd: Array, ra_deg: Array, dec_deg: Array
) -> tuple[Array, Array]:
    """Return places of J2000, or of the mean equinox of date, as apparent places of date."""
    if "interval" not in table or table.heading("interval").lower().startswith("interval"):
        raise AlmanacError(
            f"{table.path} has {FRAME_WORDS[frame]}. Give apparent declinations of date, or add "
            "a column ra so that they can be converted."
        )
    table.require("interval", "declination")
    inputs.require_known_years(table, noon_jd)
    earth = Earth()
    of_date = earth.frame(noon_jd)
    toward = direction(ra_deg, dec_deg)
    if frame != J2000:
        toward = rotate(inverse(of_date.precession), toward)
    _, velocity = earth.state(noon_jd)
    apparent = rotate(earth.from_icrs, toward) + velocity
    return angles_deg(rotate(earth.to_true_equator(of_date), apparent))


def _diameters_arcsec(table: UserTable) -> Array:
    """Return the diameters. Their size tells whether they are in degrees, minutes or seconds."""
    sizes = np.array([each.size if each else np.nan for each in table.readings("diameter")])
    table.refuse("diameter", sizes <= 0, "a diameter must be above zero")
    if np.isnan(sizes).all():
        return sizes
    if table.unit("diameter") == "rad":
        sizes *= DEGREES_IN["rad"]
    sixties = np.rint(np.log(ROUGH_DIAMETER_ARCSEC / np.nanmedian(sizes)) / np.log(60))
    return np.asarray(sizes * 60.0**sixties)


def ellipse(values: Array) -> Ellipse:
    """Return the ellipse that the unknowns describe.

    They are ε, e cos ϖ, e sin ϖ, the mean longitude and its motion. If there are intervals, a sixth
    is the interval at the equinox.
    """
    obliquity_deg, e_cos, e_sin, longitude_deg, motion_deg_d = values[:5]
    e = min(np.hypot(e_cos, e_sin), 0.9)
    perigee_deg = np.degrees(np.arctan2(e_sin, e_cos)) % 360
    return Ellipse(obliquity_deg, e, perigee_deg, longitude_deg, motion_deg_d)


def fit_ellipse(noons: Noons, path: Path) -> Fit:
    """Return the fit of one ellipse, with residuals in declination and then in the interval."""

    def residuals_arcsec(values: Array) -> Array:
        orbit = ellipse(values)
        ra_deg, dec_deg = orbit.place_deg(orbit.apparent_noon(noons.days))
        intervals = [wrap_deg(noons.interval_deg - ra_deg - zero) for zero in values[5:]]
        return np.asarray(3600 * np.array([noons.dec_deg - dec_deg, *intervals]))

    span_d = np.ptp(noons.days[np.isfinite(noons.dec_deg)])
    if span_d < LEAST_SPAN_D:
        raise AlmanacError(
            f"The declinations in {path} cover {span_d:.0f} days, too few to fix the Sun’s orbit. "
            "Observe for half a year at least, and best for a whole one."
        )
    try:
        start = _starting_circle(noons)
        steps = np.array([1e-3, 1e-5, 1e-5, 1e-3, 1e-6, 1e-3])[: len(start)]
        jacobian = central_differences(residuals_arcsec, steps)
        problem = Problem(
            residuals_arcsec, jacobian, LEAST_SCATTER_ARCSEC, model_error=PLACE_MODEL_ERROR_ARCSEC
        )
        fit = fit_rejecting_blunders(problem, start)
    except NoFit:
        fit = None
    if not fit or fit.scatter.max() > GREATEST_SCATTER_ARCSEC or not 1 < fit.values[0] < 45:
        raise AlmanacError(
            f"The fit does not converge: no ellipse gives the observations in {path}. Check the "
            "dates, the signs of the declinations, and that the intervals are in hours."
        )
    if fit.sigmas[1:3].max() > GREATEST_ECCENTRICITY_SIGMA:
        raise AlmanacError(
            f"The observations in {path} do not fix the Sun’s orbit: the eccentricity is uncertain "
            f"by {fit.sigmas[1:3].max():.2g}. Add some from the other seasons."
        )
    return fit


def _starting_circle(noons: Noons) -> Array:
    """Return rough unknowns, from a circle on which sin δ = sin ε sin L."""
    motion_deg_d = 360 / JULIAN_YEAR_D
    seen = np.isfinite(noons.dec_deg)
    turned_rad = np.radians(motion_deg_d * noons.days[seen])
    design = np.array([np.sin(turned_rad), np.cos(turned_rad)]).T
    along, across = fit_linear(design, np.sin(np.radians(noons.dec_deg[seen])), 0.01).values
    obliquity_deg = np.degrees(np.arcsin(min(np.hypot(along, across), 1)))
    start = np.array([obliquity_deg, 0, 0, np.degrees(np.arctan2(across, along)), motion_deg_d])
    if not noons.has_intervals:
        return start
    zeros_rad = np.radians(noons.interval_deg - ellipse(start).place_deg(noons.days)[0])
    return np.append(start, np.angle(np.nansum(np.exp(1j * zeros_rad)), deg=True))


def fit_diameters(noons: Noons, orbit: Ellipse) -> Fit | None:
    """Return the fit of the diameters to 1 + e cos(λ − ϖ), or None if they are too few.

    That is a second way to the ellipse: Sousa Pinto (1873), §15–18.
    """
    if len(np.unique(noons.days[np.isfinite(noons.diameter_arcsec)])) < LEAST_ROWS:
        return None
    longitude = np.radians(orbit.longitude_deg(orbit.apparent_noon(noons.days)))
    design = np.array([np.ones(len(longitude)), np.cos(longitude), np.sin(longitude)]).T
    try:
        return fit_linear(
            design, noons.diameter_arcsec, LEAST_SCATTER_ARCSEC, DIAMETER_MODEL_ERROR_ARCSEC
        )
    except NoFit:
        return None
