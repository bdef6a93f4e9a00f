"""What a file leaves unsaid, found by which reading fits: a frame, a time scale, a "phase"."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from almanac.analysis.audit.columns import ColumnComparison, ColumnRequest
from almanac.analysis.audit.evaluator import Entries
from almanac.analysis.audit.fit import gross_error, typical_error
from almanac.analysis.audit.frames import renamed
from almanac.analysis.audit.places import ECLIPTIC, EQUATORIAL, FRAMED
from almanac.analysis.audit.printed import interpret
from almanac.analysis.audit.slips import Sample, sample_rows
from almanac.analysis.robust import spread
from almanac.errors import AlmanacError
from almanac.reading.stated import (
    APPARENT,
    B1950,
    J2000,
    J2000_APPARENT,
    J2000_GEOMETRIC,
    framed_name,
)
from almanac.reading.table import UserTable

OF_J2000 = (J2000, J2000_GEOMETRIC, J2000_APPARENT)
FRAMES = (APPARENT, *OF_J2000, B1950)
# Another frame must fit this many times better. It must also fit closely or far better still,
# since the Sun's precession is very like a slip of some hours.
FRAME_GAIN, OVERWHELMING_GAIN = 3, 100
CLOSE_DEG, CLOSE_PLACES = 3 / 3600, 1.5
# The quantities and units that a heading may stand for, besides the one that it was taken for.
_PHASES = (("illuminated_fraction", ""), ("illuminated_fraction", "%"), ("phase_angle_deg", ""))
_MEANINGS = {"illuminated_fraction": "the fraction lit", "phase_angle_deg": "the phase angle"}


@dataclass(frozen=True)
class Meaning:
    """A table in which one column is taken anew as `name`, and the words for that."""

    table: UserTable
    name: str
    words: str


def with_percentages(table: UserTable) -> UserTable:
    """Return the table with a phase or fraction that is marked % as a percentage lit."""
    for name in ("phase_deg", "illuminated_fraction"):
        if name not in table:
            continue
        column = table.columns[name]
        if column.unit == "%" or any(cell.endswith("%") for cell in column.cells):
            cells = [cell.removesuffix("%").rstrip() for cell in column.cells]
            marked = replace(column, unit="%", cells=cells)
            table = replace(table, columns={**table.columns, name: marked})
            if "illuminated_fraction" not in table:
                table = renamed(table, name, "illuminated_fraction")
    return table


def fitting_meaning(table: UserTable, held: ColumnComparison, entries: Entries) -> Meaning | None:
    """Return the reading that fits a column with no stated unit, if the usual one does not."""
    rows = sample_rows(entries)
    name, evaluator = held.sought.name, held.sought.evaluator
    if table.unit(name) or _fits(held, entries):
        return None
    for other, unit in _other_meanings(name, table.heading(name)):
        if other not in evaluator.subject.columns or (other != name and other in table):
            continue
        trial = renamed(table, name, other)
        trial = replace(
            trial, columns={**trial.columns, other: replace(trial.columns[other], unit=unit)}
        )
        computed = np.full(len(entries), np.nan)
        computed[rows] = evaluator.values(entries[rows], held.sought.time_convention, [other])[
            other
        ]
        try:
            printed = interpret(evaluator.subject.columns[other], trial, computed)
        except AlmanacError:
            continue  # Its cells are marked in degrees, say.
        if _fits(ColumnComparison(held.sought, printed, computed), entries):
            words = {"%": "per cent lit", "earth radii": "in Earth radii"}.get(unit)
            return Meaning(trial, other, words or _MEANINGS[other])
    return None


def coordinate_pairs(
    held: Sequence[ColumnComparison], names: Collection[str]
) -> Iterator[list[ColumnComparison]]:
    """Yield the named coordinates that must share a frame, as longitude and latitude do."""
    for frame in FRAMES:
        for pair in (EQUATORIAL, ECLIPTIC):
            wanted = {framed_name(name, frame) for name in pair}.intersection(names)
            if found := [each for each in held if each.sought.name in wanted]:
                yield found


def fitting_frame(
    pair: Sequence[ColumnComparison], entries: Entries, frames: Sequence[str] = FRAMES
) -> str:
    """Return which of the frames fits some coordinates where their own does not, or else ""."""
    sought = pair[0].sought
    if sought.evaluator.settings.theory != "modern":
        return ""
    rows = sample_rows(entries)
    step_deg = max(np.nan_to_num(spread(each.printed.steps[rows]).centre) for each in pair)
    close_deg = max(CLOSE_DEG, CLOSE_PLACES * step_deg)
    own_frame = FRAMED[sought.name][1]
    own_deg = _error_deg(pair, entries, own_frame)
    if not own_deg > close_deg:
        return ""
    best_deg, best = own_deg, ""
    for frame in frames:
        error_deg = _error_deg(pair, entries, frame) if frame != own_frame else own_deg
        gain = FRAME_GAIN if error_deg <= close_deg else OVERWHELMING_GAIN
        # An earlier frame is the more usual, and stands unless a later one is clearly better.
        if gain * error_deg < own_deg and FRAME_GAIN * error_deg < best_deg:
            best_deg, best = error_deg, frame
    return best


def fits_ut(held: Sequence[ColumnComparison], entries: Entries) -> bool:
    """Return whether columns that were held at TT fit UT clearly better."""
    rows = sample_rows(entries)
    sought = held[0].sought
    columns = [each.printed for each in held if np.isfinite(each.printed.values[rows]).any()]
    if not columns:
        return False
    sample = Sample(sought.evaluator, entries[rows], rows, columns)
    in_tt = sample.misfits(sample.residuals(sought.time_convention))
    in_ut = sample.misfits(sample.residuals(replace(sought.time_convention, at="0h-ut")))
    return sample.improves(in_tt, in_ut)


def _other_meanings(name: str, heading: str) -> Sequence[tuple[str, str]]:
    if name == "distance_au":
        return [(name, "earth radii")]
    if name in ("phase_deg", "illuminated_fraction") and re.search(r"(?i)\b(ph|f)ase\b", heading):
        return _PHASES
    return _PHASES[1:2] if name == "illuminated_fraction" else ()


def _fits(held: ColumnComparison, entries: Entries) -> bool:
    limit = gross_error(held.printed, held.computed, entries.written_jd)
    return typical_error(held.printed.residuals(held.computed)) <= limit


def _error_deg(pair: Sequence[ColumnComparison], entries: Entries, frame: str) -> float:
    """Return the worse coordinate's typical residual in a frame, by TT or UT as suits it best."""
    rows = sample_rows(entries)
    sought: ColumnRequest = pair[0].sought
    names = [framed_name(FRAMED[each.sought.name][0], frame) for each in pair]
    scales = [sought.time_convention.at] if sought.time_convention.is_local else ["0h-tt", "0h-ut"]
    errors_deg = []
    for at in scales:
        computed = sought.evaluator.values(
            entries[rows], replace(sought.time_convention, at=at), names
        )
        residuals = (
            each.printed.residuals(computed[name], rows)
            for each, name in zip(pair, names, strict=True)
        )
        errors_deg.append(float(np.fmax.reduce(list(map(typical_error, residuals)))))
    return min(errors_deg)
