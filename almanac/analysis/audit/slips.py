"""Whether the whole table would fit better at other instants than those that were stated."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from almanac.analysis.audit.evaluator import Entries, TheoryEvaluator
from almanac.analysis.audit.fit import gross_error, typical_error
from almanac.analysis.audit.instants import WHENS, TimeConvention, meridian_name
from almanac.analysis.audit.printed import Printed
from almanac.analysis.robust import FEWEST_TO_JUDGE, OUTLYING_SIGMAS, runs_smoothly, spread
from almanac.sky.time import calendar_date, new_year_jd
from almanac.vectors import Array

SAMPLE_YEARS, SAMPLE_ROWS = 3, 120
RATE_STEP_D = 0.01
# Beyond this the places no longer change in proportion to the time.
FURTHEST_SHIFT_D = 3
# By how much one column's fit may worsen while another's improves.
LEEWAY = 1.5
# An error of 10″ in an old theory of the Sun is its motion in four minutes.
OLD_THEORIES_UNTIL_JD, OLD_THEORIES_ERROR_D = new_year_jd(1900), 4 / 1440
# Modern ephemerides, and their forecasts of ΔT, put a body in places that differ by up to this.
MODERN_THEORIES_ERROR_DEG = 1 / 3600
# A slip explains a column if it leaves this share of the residuals, or no more than a theory's own
# error: that share of a gross one, or so many last places.
LEFT_SHARE, THEORY_SHARE, ROUNDING_PLACES = 1 / 20, 1 / 30, 2


@dataclass(frozen=True)
class Sample:
    """Enough rows to try each time convention quickly."""

    evaluator: TheoryEvaluator
    entries: Entries
    rows: Array
    columns: Sequence[Printed]

    @property
    def is_old(self) -> bool:
        return bool(np.median(self.entries.written_jd) < OLD_THEORIES_UNTIL_JD)

    def residuals(self, time_convention: TimeConvention) -> Array:
        """Return printed minus computed, with a row for each column."""
        names = [each.column.name for each in self.columns]
        computed = self.evaluator.values(self.entries, time_convention, names)
        return np.array(
            [each.residuals(computed[each.column.name], self.rows) for each in self.columns]
        )

    def misfits(self, residuals: Array) -> Array:
        """Return the logarithm of each column's typical residual, which rounding keeps from nil."""
        floors = [spread(each.steps[self.rows]).centre / 2 for each in self.columns]
        return np.asarray(np.log(np.fmax([spread(abs(row)).centre for row in residuals], floors)))

    def improves(self, before: Array, after: Array) -> bool:
        """Return whether the misfits fall by more than chance allows in so many rows."""
        needed = np.log(1.2 + 4 / np.sqrt(len(self.rows)))
        gains = before - after
        return bool(min(gains.max(), gains.sum()) > needed and gains.min() > -np.log(LEEWAY))

    def explains(self, before: Array, after: Array) -> bool:
        """Return whether the residuals that a slip makes smaller are as good as gone after it."""
        for printed, old, new in zip(self.columns, before, after, strict=True):
            old_error, new_error = typical_error(old), typical_error(new)
            if not LEEWAY * new_error < old_error:
                continue
            gross = gross_error(printed, printed.values[self.rows], self.entries.written_jd)
            rounding = ROUNDING_PLACES * spread(printed.steps[self.rows]).centre
            allowed = max(LEFT_SHARE * old_error, rounding)
            sound = abs(new) <= OUTLYING_SIGMAS * new_error
            # A curve that is left in a modern table shows that the slip only resembles its error.
            if self.is_old or not runs_smoothly(self.entries.written_jd[sound], new[sound]):
                allowed = max(allowed, THEORY_SHARE * gross)
            if new_error > min(allowed, gross):
                return False
        return True

    def is_error_of_theory(self, stated: TimeConvention, fit: TimeConvention) -> bool:
        """Return whether a shift is so small that an old theory's own error would look the same."""
        written_jd = self.entries.written_jd
        sky = self.evaluator.sky(int(self.entries.years[0]))
        apart_d = fit.jd_tt(sky, written_jd) - stated.jd_tt(sky, written_jd)
        return self.is_old and bool(np.median(abs(apart_d)) < OLD_THEORIES_ERROR_D)

    def is_as_near_as_theories_come(self, residuals: Array) -> bool:
        """Return whether the table has angles, and all are within a modern theory's own error."""
        errors_deg = [
            typical_error(row)
            for printed, row in zip(self.columns, residuals, strict=True)
            if printed.column.unit == "deg"
        ]
        return bool(errors_deg) and max(errors_deg) < MODERN_THEORIES_ERROR_DEG

    def fitted(self, time_convention: TimeConvention) -> TimeConvention:
        """Return the time convention with the shift in time that best explains the residuals."""
        for _ in range(2):
            residuals = self.residuals(time_convention)
            later = self.residuals(
                replace(time_convention, shift_d=time_convention.shift_d + RATE_STEP_D)
            )
            rates = (residuals - later) / RATE_STEP_D
            shifts_d = [0.0, *map(_shift_d, residuals, rates)]
            best_d = min(shifts_d, key=lambda shift: self.misfits(residuals - shift * rates).sum())
            time_convention = replace(time_convention, shift_d=time_convention.shift_d + best_d)
        return time_convention


def time_slip(
    evaluator: TheoryEvaluator,
    entries: Entries,
    columns: Sequence[Printed],
    stated: TimeConvention,
    is_julian: bool,
) -> str:
    """Return the slip that explains the residuals, with its remedy, or "" if none does."""
    rows = sample_rows(entries)
    columns = [each for each in columns if spread(each.values[rows]).count >= FEWEST_TO_JUDGE]
    if not columns:
        return ""
    sample = Sample(evaluator, entries[rows], rows, columns)
    named = _usual_slips(stated, _julian_lag_d(sample.entries), is_julian)
    trials = [(sample, time_convention, words) for time_convention, words in named]
    if evaluator.subject.yearly:
        epoch = "mid-year" if evaluator.settings.mean_epoch == "year-start" else "year-start"
        other = TheoryEvaluator(evaluator.subject, replace(evaluator.settings, mean_epoch=epoch))
        words = f"day numbers for another mean epoch. Try --mean-epoch {epoch}."
        trials.insert(0, (replace(sample, evaluator=other), stated, words))
    before = sample.residuals(stated)
    # Some shift in time will take away most of any small error along a body's path.
    if not sample.is_as_near_as_theories_come(before):
        trials += [(sample, fit, _shift_words(stated, fit)) for fit in _shifts(sample, stated)]
    first = best = sample.misfits(before)
    words = ""
    # The plainer explanation stands unless a later one is clearly better.
    for trial, time_convention, explanation in trials:
        after = trial.residuals(time_convention)
        misfits = sample.misfits(after)
        if sample.improves(best, misfits) and sample.explains(before, after):
            best, words = misfits, explanation
    if stated.is_stated:
        words = re.sub(r"Try --at .*", f"The file says {stated}: check that.", words)
    gain = np.exp(max(first - best))
    benefit = f"Allowing for it makes them up to {gain:,.0f} times smaller."
    return f"The residuals look like {words} {benefit}" if words else ""


def sample_rows(entries: Entries) -> Array:
    """Return a few rows, spread over the years that have most."""
    years, counts = np.unique(entries.years, return_counts=True)
    fullest = years[np.argsort(-counts, kind="stable")[:SAMPLE_YEARS]]
    rows = np.flatnonzero(np.isin(entries.years, fullest))
    step = math.ceil(len(rows) / SAMPLE_ROWS)
    return rows[::step]


def _shifts(sample: Sample, stated: TimeConvention) -> list[TimeConvention]:
    """Return the best shift in time from each kind of instant, the likeliest first."""
    bases = dict.fromkeys([stated.at, "mean-noon", "apparent-noon"])
    fits = [sample.fitted(replace(stated, at=at)) for at in bases]
    # The stated kind of noon is believed first, and then the smallest shift.
    fits.sort(key=lambda fit: (stated.is_local and fit.at != stated.at, abs(fit.shift_d)))
    return [fit for fit in fits if not sample.is_error_of_theory(stated, fit)]


def _usual_slips(
    stated: TimeConvention, julian_lag_d: int, is_julian: bool
) -> Iterator[tuple[TimeConvention, str]]:
    """Yield the time conventions often mistaken for the stated one, each with its words."""
    for at in WHENS:
        if at != stated.at:
            other = replace(stated, at=at, scale="")
            kind = "slip of time scale" if other.is_local == stated.is_local else "12-hour slip"
            if not stated.timed or other.is_local == stated.is_local:
                yield other, f"a {kind}: the table fits {other}. Try --at {at}."
    remedy = "Leave out" if stated.astronomical_day else "Try"
    yield (
        replace(stated, astronomical_day=not stated.astronomical_day),
        f"a 12-hour slip between the civil and the astronomical day. {remedy} --astronomical-day.",
    )
    for days, which in ((1, "next"), (-1, "previous")):
        yield (
            replace(stated, shift_d=days),
            f"a slip of one day: each row fits the {which} day. Check the dates.",
        )
    calendar, sense = ("gregorian", -1) if is_julian else ("julian", 1)
    yield (
        replace(stated, shift_d=sense * julian_lag_d),
        f"a slip of {julian_lag_d} days, as between the calendars. Try --calendar {calendar}.",
    )


def _julian_lag_d(entries: Entries) -> int:
    """Return by how many days the Julian calendar is behind, at the middle of the table."""
    month = calendar_date(np.median(entries.written_jd)).astype("datetime64[M]").astype(int)
    century = int(1970 + (month - 2) // 12) // 100  # Leap days fall at the end of February.
    return century - century // 4 - 2


def _shift_d(residuals: Array, rates: Array) -> float:
    """Return the median of the rows' own shifts, weighted by how fast each row changes."""
    usable = np.isfinite(residuals + rates) & (rates != 0)
    if not usable.any():
        return 0.0
    shifts_d, weights = residuals[usable] / rates[usable], abs(rates[usable])
    order = np.argsort(shifts_d)
    shift_d = shifts_d[order][np.searchsorted(weights[order].cumsum(), weights.sum() / 2)]
    return float(shift_d) if abs(shift_d) <= FURTHEST_SHIFT_D else 0.0


def _shift_words(stated: TimeConvention, fit: TimeConvention) -> str:
    meridian = meridian_name(fit.meridian_deg, 1)
    if fit.is_local and abs(fit.meridian_deg) < 175:
        kind = "meridian slip" if stated.is_local or stated.timed else "12-hour and meridian slip"
        return (
            f"a {kind}: the table fits {WHENS[fit.at]} near longitude {meridian}. "
            f"Try --at {fit.at} --longitude {fit.meridian_deg:.2f}."
        )
    hours = 24 * abs(fit.shift_d)
    doubt = ", or its theory of the motion differs by as much" if hours < 1 else ""
    kind = "12-hour slip" if abs(hours - 12) < 0.5 else "slip of meridian or clock"
    return (
        f"a {kind}: the table fits {_span(hours)} {'after' if fit.shift_d > 0 else 'before'} "
        f"{replace(fit, shift_d=0)}{doubt}."
    )


def _span(hours: float) -> str:
    if hours >= 2:
        return f"{hours:.1f} hours"
    minutes = 60 * hours
    return f"{minutes:.1f} minutes" if minutes >= 1 else f"{60 * minutes:.1f} seconds"
