"""What a file leaves unsaid, found by which reading fits: a frame, a time scale, a "phase"."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from almanac.analysis.audit.columns import AuditedColumn, ColumnComparison, compare
from almanac.analysis.audit.evaluator import Entries
from almanac.analysis.audit.fit import gross_error, typical_error
from almanac.analysis.audit.places import ECLIPTIC, FRAMED, FRAMES
from almanac.analysis.audit.slips import Sample, sample_rows
from almanac.analysis.robust import spread
from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.columns import UserTable
from almanac.reading.frames import FRAME_WORDS, framed_name

Comparisons = list[ColumnComparison]
# Another frame must fit this many times better. It must also fit closely or far better still,
# since the Sun's precession is very like a slip of some hours.
FRAME_GAIN, OVERWHELMING_GAIN = 3, 100
CLOSE_DEG, CLOSE_PLACES = 3 / 3600, 1.5
# What a heading may stand for besides what it was taken for: our name, the unit, and words.
_PER_CENT = ("illuminated_fraction", "%", "per cent lit")
_PHASES = (
    ("illuminated_fraction", "", "the fraction lit"),
    _PER_CENT,
    ("phase_angle_deg", "", "the phase angle"),
)
_OTHER_MEANINGS = {
    "distance_au": [("distance_au", "earth radii", "in Earth radii")],
    "illuminated_fraction": [_PER_CENT],
}


def with_fitting_meaning(
    table: UserTable, usual: ColumnComparison, entries: Entries
) -> ColumnComparison:
    """Return a column of no stated unit as the quantity that fits, if the usual one does not."""
    column = usual.column
    if column.source.unit or _fits(usual, entries):
        return usual
    is_phase = re.match(r"(?i)(ph|f)ase\b", column.source.heading)
    for name, unit, words in _PHASES if is_phase else _OTHER_MEANINGS.get(column.name, ()):
        if name not in column.evaluator.subject.columns:
            continue
        found = f"{quoted(column.source.heading)} is found to be {words}"
        trial = replace(column, source=replace(column.source, unit=unit), name=name, found=found)
        with suppress(AlmanacError):  # Its cells are marked in degrees, say.
            for other in compare(table, [trial], entries):
                if _fits(other, entries):
                    return other
    return usual


def with_fitting_frames(table: UserTable, usual: Comparisons, entries: Entries) -> Comparisons:
    """Return the columns, with coordinates in another frame if that is open and only it fits."""
    moved: dict[int, ColumnComparison] = {}
    for pair in _coordinate_pairs([each for each in usual if each.column.open_frames]):
        if frame := _fitting_frame(pair, entries, pair[0].column.open_frames):
            found = f"{headings_with_verb(pair)} found to be {FRAME_WORDS[frame]}"
            columns = [
                replace(each.column, name=_name_in(each.column, frame), found=found)
                for each in pair
            ]
            moved.update(zip(map(id, pair), compare(table, columns, entries), strict=True))
    return [moved.get(id(each), each) for each in usual]


def frame_slip(comparisons: Comparisons, entries: Entries) -> str:
    """Return a sentence if places fit another frame than the one that the file states."""
    for pair in _coordinate_pairs(comparisons):
        if frame := _fitting_frame(pair, entries, FRAMES):
            stated = FRAME_WORDS[FRAMED[pair[0].column.name][1]]
            return (
                f"The residuals look like a slip of frame: {quoted(pair[0].printed.heading)} "
                f"fits {FRAME_WORDS[frame]}, and not {stated}. Check its heading, or give --frame."
            )
    return ""


def fits_ut(group: Comparisons, entries: Entries) -> bool:
    """Return whether columns that were computed for TT fit UT clearly better."""
    rows = sample_rows(entries)
    evaluator, time_convention = group[0].column.group
    columns = [each.printed for each in group if np.isfinite(each.printed.values[rows]).any()]
    if not columns:
        return False
    sample = Sample(evaluator, entries[rows], rows, columns)
    in_tt = sample.misfits(sample.residuals(time_convention))
    in_ut = sample.misfits(sample.residuals(replace(time_convention, at="0h-ut")))
    return sample.improves(in_tt, in_ut)


def headings_with_verb(comparisons: Comparisons) -> str:
    """Return the columns' headings as the start of a clause: "“RA” and “Dec” are"."""
    headings = list(dict.fromkeys(quoted(each.printed.heading) for each in comparisons))
    return f"{' and '.join(headings)} {'is' if len(headings) == 1 else 'are'}"


def _coordinate_pairs(comparisons: Comparisons) -> list[Comparisons]:
    """Return the coordinates that must share a frame, as longitude and latitude do."""
    pairs = defaultdict(list)
    for each in comparisons:
        if each.column.name in FRAMED:
            coordinate, frame = FRAMED[each.column.name]
            pairs[each.column.group, frame, coordinate in ECLIPTIC].append(each)
    return list(pairs.values())


def _fitting_frame(pair: Comparisons, entries: Entries, frames: Sequence[str]) -> str:
    """Return which of the frames fits some coordinates where their own does not, or else ""."""
    if pair[0].column.evaluator.settings.theory != "modern":
        return ""
    rows = sample_rows(entries)
    step_deg = max(np.nan_to_num(spread(each.printed.steps[rows]).centre) for each in pair)
    close_deg = max(CLOSE_DEG, CLOSE_PLACES * step_deg)
    own_deg = _error_deg(pair, entries, FRAMED[pair[0].column.name][1])
    best_deg, best = own_deg, ""
    for frame in frames if own_deg > close_deg else ():
        error_deg = _error_deg(pair, entries, frame)
        gain = FRAME_GAIN if error_deg <= close_deg else OVERWHELMING_GAIN
        # An earlier frame is the more usual, and stands unless a later one is clearly better.
        if gain * error_deg < own_deg and FRAME_GAIN * error_deg < best_deg:
            best_deg, best = error_deg, frame
    return best


def _name_in(column: AuditedColumn, frame: str) -> str:
    return framed_name(FRAMED[column.name][0], frame)


def _fits(comparison: ColumnComparison, entries: Entries) -> bool:
    limit = gross_error(comparison.printed, comparison.computed, entries.written_jd)
    return typical_error(comparison.printed.residuals(comparison.computed)) <= limit


def _error_deg(pair: Comparisons, entries: Entries, frame: str) -> float:
    """Return the worse coordinate's typical residual in a frame, by TT or UT as suits it best."""
    rows = sample_rows(entries)
    evaluator, time_convention = pair[0].column.group
    names = [_name_in(each.column, frame) for each in pair]
    errors_deg = []
    for at in [time_convention.at] if time_convention.is_local else ["0h-tt", "0h-ut"]:
        computed = evaluator.values(entries[rows], replace(time_convention, at=at), names)
        residuals = (
            each.printed.residuals(computed[name], rows)
            for each, name in zip(pair, names, strict=True)
        )
        errors_deg.append(float(np.fmax.reduce(list(map(typical_error, residuals)))))
    return min(errors_deg)
