"""Holds each of a file's columns against the right quantity, and says what was assumed."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from almanac.analysis.audit import identify
from almanac.analysis.audit.clock import hour_stated, on_clock
from almanac.analysis.audit.columns import ColumnComparison, ColumnRequest, computed_columns
from almanac.analysis.audit.evaluator import Entries, TheoryEvaluator
from almanac.analysis.audit.frames import renamed, without
from almanac.analysis.audit.instants import TimeConvention
from almanac.analysis.audit.old.columns import read_column
from almanac.analysis.audit.places import FRAMED
from almanac.reading.cells import quoted
from almanac.reading.old_page.layout import PageColumn
from almanac.reading.stated import FRAME_WORDS, J2000, framed_name
from almanac.reading.table import UserTable


@dataclass
class Matching:
    """A table's columns beside the theory, by our names. Each `find_` method may take some anew.

    `time_convention` is the instant of the columns whose headings give none. `found` are clauses
    that say what was settled by the fit.
    """

    table: UserTable
    entries: Entries
    evaluator: TheoryEvaluator
    time_convention: TimeConvention
    page_columns: Sequence[PageColumn]
    found: list[str] = field(default_factory=list)
    _held: dict[str, ColumnComparison] = field(default_factory=dict)

    def __post_init__(self) -> None:
        columns = self.evaluator.subject.columns
        self._hold([name for name in self.table.columns if name in columns])

    @property
    def held(self) -> list[ColumnComparison]:
        """Every column that has values, in the file's order."""
        return [self._held[name] for name in self.table.columns if name in self._held]

    @property
    def main(self) -> list[ColumnComparison]:
        """The columns of the table and instant that most of them share."""
        keys = [(each.sought.evaluator, each.sought.time_convention) for each in self.held]
        commonest = Counter(keys).most_common(1)[0][0]
        return [each for each, key in zip(self.held, keys, strict=True) if key == commonest]

    def find_meanings(self) -> None:
        """Take a bare "Phase" or distance as whichever quantity and unit fits."""
        for each in self.held:
            if meaning := identify.fitting_meaning(self.table, each, self.entries):
                self.table = meaning.table
                self._hold([meaning.name])
                self.found.append(f"{quoted(each.printed.heading)} is found to be {meaning.words}")

    def find_frames(self, unstated: Collection[str]) -> None:
        """Take coordinates in another frame, if the file leaves that open and only it fits."""
        for pair in identify.coordinate_pairs(self.held, unstated):
            is_j2000 = FRAMED[pair[0].sought.name][1] == J2000
            frames = identify.OF_J2000 if is_j2000 else identify.FRAMES
            frame = identify.fitting_frame(pair, self.entries, frames)
            old_names = [each.sought.name for each in pair]
            names = {name: framed_name(FRAMED[name][0], frame) for name in old_names}
            if frame and self.table.columns.keys().isdisjoint(names.values()):
                for name, new_name in names.items():
                    self.table = renamed(self.table, name, new_name)
                self._hold(names.values())
                headings = " and ".join(quoted(each.printed.heading) for each in pair)
                verb = "are" if len(pair) > 1 else "is"
                self.found.append(f"{headings} {verb} found to be {FRAME_WORDS[frame]}")

    def find_time_scale(self) -> bool:
        """Take times of no stated scale as UT if that fits better, and return whether so."""
        main = self.main
        if main[0].sought.time_convention != self.time_convention or not identify.fits_ut(
            main, self.entries
        ):
            return False
        self.time_convention = replace(self.time_convention, at="0h-ut")
        self._hold([each.sought.name for each in self.held])
        return True

    def frame_slip(self) -> str:
        """Return a sentence if places fit another frame than the one that the file states."""
        for pair in identify.coordinate_pairs(self.held, FRAMED):
            if frame := identify.fitting_frame(pair, self.entries):
                stated = FRAME_WORDS[FRAMED[pair[0].sought.name][1]]
                return (
                    f"The residuals look like a slip of frame: {quoted(pair[0].printed.heading)} "
                    f"fits {FRAME_WORDS[frame]}, and not {stated}. Check its heading."
                )
        return ""

    def frame_clauses(self, unstated: Collection[str]) -> Iterator[str]:
        """Yield the frames that were stated or assumed, as words."""
        names = [each.sought.name for each in self.held if each.sought.name in FRAMED]
        found = " ".join(self.found)
        for name in names:
            words = FRAME_WORDS[FRAMED[name][1]]
            if name in unstated and FRAMED[name][1] != J2000:
                yield f"{words} (assumed)"
            elif words not in found:
                yield words

    def _hold(self, names: Collection[str]) -> None:
        """Read and compute the named columns. One that the theory lacks is passed over."""
        filled = [name for name in names if any(self.table.texts(name))]
        for sought, computed in computed_columns(list(map(self._sought, filled)), self.entries):
            if np.isnan(computed).all():
                self.table = without(self.table, sought.name)
                continue
            column = sought.evaluator.subject.columns[sought.name]
            on_page = self.page_columns[self.table.columns[sought.name].position]
            printed = read_column(column, self.table, computed, on_page, self.entries.years[0])
            self._held[sought.name] = ColumnComparison(sought, printed, computed)

    def _sought(self, name: str) -> ColumnRequest:
        """Return the table and instant of a column, whose heading may give its own hour."""
        clock = hour_stated(self.table.heading(name))
        is_own = clock.scale and not self.time_convention.timed
        time_convention = on_clock(self.time_convention, clock) if is_own else self.time_convention
        return ColumnRequest(name, self.evaluator, time_convention)
