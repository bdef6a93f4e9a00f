"""What the theory gives for the rows of a file."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from almanac.analysis.audit.instants import TimeConvention, years_of
from almanac.analysis.audit.subjects import Subject
from almanac.analysis.audit.theories import require_bodies, theory_title
from almanac.chapters.common.setup import open_sky
from almanac.settings import FIRST_YEAR, LAST_YEAR, Settings
from almanac.sky.year import Sky
from almanac.vectors import Array

# The series for nutation takes 30 kB for each instant.
BLOCK_ROWS = 2000
SKIES_KEPT = 6


@dataclass(frozen=True)
class Entries:
    """For each row: its number in the file, its date as written, its almanac's year, its body."""

    lines: Array
    written_jd: Array
    years: Array
    bodies: Array

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: Array) -> "Entries":
        return Entries(self.lines[rows], self.written_jd[rows], self.years[rows], self.bodies[rows])


class TheoryEvaluator:
    """Works through the rows year by year, with few years' skies in memory at once."""

    def __init__(self, subject: Subject, settings: Settings) -> None:
        self.subject, self.settings = subject, settings
        self._sky = lru_cache(SKIES_KEPT)(lambda year: open_sky(replace(settings, year=year)))

    def sky(self, year: int) -> Sky:
        """Return the sky of a year, or of the nearest year that the ephemeris covers."""
        return self._sky(min(max(year, FIRST_YEAR), LAST_YEAR))

    def bodies(self, entries: Entries) -> Array:
        """Return each row's body. A column of sidereal time on a planet's page has none."""
        own = self.subject.bodies
        return entries.bodies if len(own) > 1 else np.full(len(entries), own[0])

    def theory_title(self, entries: Entries) -> str:
        """Return the theory's name. One that lacks any of the table's bodies is refused."""
        theory = self.sky(int(entries.years[0])).theory
        bodies = set(self.bodies(entries).tolist())
        require_bodies(theory, bodies)
        return theory_title(theory, bodies)

    def values(
        self, entries: Entries, time_convention: TimeConvention, names: Collection[str]
    ) -> dict[str, Array]:
        """Return the named columns as the theory gives them, for each entry at its instant."""
        values = {name: np.full(len(entries), np.nan) for name in names}
        years, bodies = entries.years, self.bodies(entries)
        if time_convention.shift_d and not self.subject.yearly:
            years = years_of(entries.written_jd + time_convention.shift_d)
        for year in np.unique(years).tolist():
            sky = self.sky(year)
            of_year = np.flatnonzero(years == year)
            for body in np.unique(bodies[of_year]).tolist():
                chosen = of_year[bodies[of_year] == body]
                for rows in np.array_split(chosen, len(chosen) // BLOCK_ROWS + 1):
                    jd_tt = time_convention.jd_tt(sky, entries.written_jd[rows])
                    block = self.subject.values(sky, jd_tt, body, names)
                    for name in names:
                        values[name][rows] = block[name]
        for name in values.keys() & self.subject.local:
            values[name] = (values[name] + time_convention.meridian_deg) % 360
        return values
