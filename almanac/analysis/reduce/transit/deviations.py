"""A transit instrument's deviations from the errors of its transits, after Cagnoli (1801).

Its four errors always come in this order: how far it points east of the zenith (y) and of the
south point (x), its collimation (c), all in arcseconds, and the seconds by which its clock is fast.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from almanac.analysis.reduce.fitting import fit_linear
from almanac.analysis.reduce.problems import Fit
from almanac.analysis.reduce.transit.observations import Transits
from almanac.errors import AlmanacError
from almanac.sky import transit
from almanac.vectors import Array

ERROR_NAMES = (
    "the deviation at the zenith",
    "the deviation at the horizon",
    "the collimation",
    "the clock",
)
# A set is indeterminate if 1″ in its transits makes more than this in a deviation.
GREATEST_MAGNIFICATION = 100
GOOD_MAGNIFICATION = 10
# Beyond four minutes, sines and arcs differ too much for Cagnoli's formulas.
GREATEST_DEVIATION_ARCSEC = 3600
LEAST_SCATTER_ARCSEC = 0.01
CIRCUMPOLAR_SIGMAS = 3.5


@dataclass(frozen=True)
class Instrument:
    """The deviations that are known, and whether the collimation and the clock are sought."""

    latitude_deg: float
    zenith_arcsec: float | None = None
    horizon_arcsec: float | None = None
    collimation: bool = False
    clock: bool = False

    @property
    def sought(self) -> Array:
        """Which of the four errors are unknowns."""
        deviations = self.zenith_arcsec is None, self.horizon_arcsec is None
        return np.array([*deviations, self.collimation, self.clock])

    def errors(self, found: Array) -> Array:
        """Return all four errors, given the values found for those that were sought."""
        values = np.array([self.zenith_arcsec or 0, self.horizon_arcsec or 0, 0, 0], float)
        values[self.sought] = found
        return values

    def factors(self, dec_deg: Array, lower: Array) -> Array:
        """Return, in a row for each star, the seconds early that a unit of each error makes it."""
        for_pointing = transit.factors(self.latitude_deg, dec_deg, lower)
        for_clock = -np.ones(len(lower))
        return np.vstack([for_pointing, for_clock]).T


class CircumpolarTest(NamedTuple):
    """For each star seen above and below the pole: its upper error less its lower.

    `first` is the index of the star's first transit.
    """

    first: Array
    observed_s: Array
    computed_s: Array
    sigma_s: Array

    @property
    def agrees(self) -> Array:
        """Which stars pass. All do if the errors are not known."""
        fails = abs(self.observed_s - self.computed_s) > CIRCUMPOLAR_SIGMAS * self.sigma_s
        return np.asarray(~fails)


def arcsec_per_s(dec_deg: Array) -> Array:
    """Return stars' speeds. A slow star is timed less well, so errors are weighed as arcs."""
    return np.asarray(15 * np.cos(np.radians(dec_deg)))


def fit_deviations(seen: Transits, instrument: Instrument) -> Fit:
    """Return the errors that are sought. The fit's residuals are in arcseconds on the sky."""
    if not instrument.sought.any():
        raise AlmanacError("With both --zenith and --horizon, ask for --collimation or --clock.")
    design = _design_matrix(instrument, seen.dec_deg, seen.lower)
    _require_determinate(design, instrument)
    known_s = instrument.factors(seen.dec_deg, seen.lower) @ instrument.errors(np.zeros(1))
    unexplained_arcsec = (seen.error_s - known_s) * arcsec_per_s(seen.dec_deg)
    fit = fit_linear(design, unexplained_arcsec, LEAST_SCATTER_ARCSEC)
    pointing_arcsec = instrument.errors(fit.values)[:3]
    if max(*abs(pointing_arcsec), fit.rms) > GREATEST_DEVIATION_ARCSEC:
        check = "that the times are in UT, and --longitude" if seen.timing else "their unit"
        raise AlmanacError(
            f"The errors, typically {np.median(abs(seen.error_s)):.0f} s, put the instrument over"
            f" 1° from the meridian, where Cagnoli’s formulas fail. Check {check}; if the clock is"
            " wrong, add --clock."
        )
    return fit


def circumpolar_test(seen: Transits, instrument: Instrument, fit: Fit) -> CircumpolarTest:
    """Return the test of Cagnoli's theorem: collimation apart, the difference is as tan δ."""
    names = np.array([name.casefold() for name in seen.star])
    names_on_both_sides = np.intersect1d(names[seen.lower], names[~seen.lower])
    paired_by_name = np.isin(names, names_on_both_sides) & (names != "")
    # Where the names do not pair the transits, their declinations may.
    keys = np.where(paired_by_name, names, seen.dec_deg.round(2).astype(str))
    _, first, star_index = np.unique(keys, return_index=True, return_inverse=True)
    sides = ~seen.lower, seen.lower
    counts = np.array([np.bincount(star_index, side) for side in sides])
    paired = np.flatnonzero(counts.all(axis=0))
    paired = paired[abs(seen.dec_deg[first[paired]]).argsort()]

    def upper_less_lower(values: Array) -> Array:
        sums = np.array([np.bincount(star_index, values * side) for side in sides])
        upper, lower = sums[:, paired] / counts[:, paired]
        return np.asarray(upper - lower)

    computed_s = instrument.factors(seen.dec_deg, seen.lower) @ instrument.errors(fit.values)
    sigma_arcsec = fit.scatter[0] * np.sqrt((1 / counts[:, paired]).sum(axis=0))
    sigma_s = sigma_arcsec / arcsec_per_s(seen.dec_deg[first[paired]])
    return CircumpolarTest(
        first[paired], upper_less_lower(seen.error_s), upper_less_lower(computed_s), sigma_s
    )


def crossing_deg(zenith_arcsec: float, horizon_arcsec: float) -> float:
    """Return where the instrument cuts the meridian, from the south point: tan h = −x / y."""
    return float(np.degrees(np.arctan2(-horizon_arcsec, zenith_arcsec)) % 180)


def _design_matrix(instrument: Instrument, dec_deg: Array, lower: Array) -> Array:
    """Return the factors of the errors that are sought, in arcseconds on the sky."""
    factors = instrument.factors(dec_deg, lower)[:, instrument.sought]
    return np.asarray(factors * arcsec_per_s(dec_deg)[:, None])


def _magnification(normal: Array) -> float:
    """Return the error of the worst-fixed mix of the unknowns, for a unit error in each transit."""
    least_eigenvalue = max(np.linalg.eigvalsh(normal)[0], 1e-12)
    return float(least_eigenvalue**-0.5)


def _require_determinate(design: Array, instrument: Instrument) -> None:
    """Refuse transits that cannot fix the unknowns, and say which stars would."""
    normal = design.T @ design
    if _magnification(normal) <= GREATEST_MAGNIFICATION:
        return
    advice = _stars_to_add(normal, instrument)
    *others, last = np.array(ERROR_NAMES)[instrument.sought]
    unknowns = f"{', '.join(others)} and {last}" if others else last
    if len(design) < len(normal):
        cause = "there are too few transits"
    else:
        cause = "the stars’ declinations are too alike or ill chosen"
    raise AlmanacError(
        f"The problem is indeterminate: {cause} to fix {unknowns}. "
        f"Observe also a star near declination {', and one near '.join(advice)}."
    )


def _stars_to_add(normal: Array, instrument: Instrument) -> list[str]:
    """Return the further transits that would fix the unknowns. Refuse if none could."""
    dec_deg, lower = transit.visible_meridian(instrument.latitude_deg)
    altitude_deg = transit.altitude_deg(instrument.latitude_deg, dec_deg, lower)
    usable = (altitude_deg >= 10) & (abs(dec_deg) <= 80)
    dec_deg, lower = dec_deg[usable], lower[usable]
    further = _design_matrix(instrument, dec_deg, lower)
    if instrument.clock and _magnification(further.T @ further) > GOOD_MAGNIFICATION:
        raise AlmanacError(_clock_message(instrument))
    advice: list[str] = []
    while _magnification(normal) > GOOD_MAGNIFICATION and len(advice) < len(normal):
        # The star that adds most to what is least known.
        covariance = np.linalg.inv(normal + 1e-6 * np.eye(len(normal)))
        best = (further @ covariance * further).sum(axis=1).argmax()
        normal = normal + np.outer(further[best], further[best])
        advice.append(f"{dec_deg[best]:+.0f}° at {'lower' if lower[best] else 'upper'} culmination")
    return advice


def _clock_message(instrument: Instrument) -> str:
    """Return why stars cannot give the clock's error, and what to measure instead."""
    level = "the deviation at the zenith with a level and give --zenith"
    mark = "the deviation at the horizon on a meridian mark and give --horizon"
    # At the equator a clock's error is all like y, and at a pole all like x.
    useful = []
    if abs(instrument.latitude_deg) < 80 and instrument.zenith_arcsec is None:
        useful.append(level)
    if abs(instrument.latitude_deg) > 10 and instrument.horizon_arcsec is None:
        useful.append(mark)
    return (
        "The problem is indeterminate: an error of the clock shifts every transit just as turning "
        "the instrument about the polar axis does, so no number of stars can part them. Measure "
        f"{', or '.join(useful or [level, mark])}; or find the clock’s error by equal altitudes, "
        "apply it, and leave out --clock. For differences between bodies alone, use --relative."
    )
