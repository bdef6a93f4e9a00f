"""An audit, from the file to the findings."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import tzinfo
from pathlib import Path

import numpy as np

from almanac.analysis.audit import fit
from almanac.analysis.audit.clock import (
    StatedClock,
    contradicts,
    has_clock_times,
    hour_stated,
    on_clock,
    stated_clock,
    with_plain_times,
)
from almanac.analysis.audit.columns import ColumnComparison
from almanac.analysis.audit.evaluator import Entries, TheoryEvaluator
from almanac.analysis.audit.findings import Finding, judge
from almanac.analysis.audit.frames import frame_columns, observer_of, site_name
from almanac.analysis.audit.identify import with_percentages
from almanac.analysis.audit.instants import WHENS, TimeConvention
from almanac.analysis.audit.matching import Matching
from almanac.analysis.audit.merging import merged, notation_clauses
from almanac.analysis.audit.old.noons import time_convention_of
from almanac.analysis.audit.old.parts import Part, parts_of
from almanac.analysis.audit.result import Audit, Suspect
from almanac.analysis.audit.slips import time_slip
from almanac.analysis.audit.source import (
    body_title,
    open_source,
    read_columns,
    read_entries,
    require_values,
)
from almanac.analysis.audit.subjects import Subject
from almanac.analysis.audit.suspects import suspects_of
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import horizons
from almanac.reading.cells import quoted
from almanac.reading.raw import announce
from almanac.reading.table import ReadOptions, UserTable
from almanac.settings import Settings
from almanac.settings.values import read_choice, read_text
from almanac.sky.horizon import Site


def audit_file(
    path: Path,
    table_name: str | None,
    settings: Settings,
    options: ReadOptions | None = None,
    *,
    at: str | None = None,
    longitude_deg: float = 0.0,
    astronomical_day: bool = False,
    body: str | None = None,
    site: Site | None = None,
    zone: tzinfo | None = None,
    year: int | None = None,
) -> Audit:
    """Return the audit of a daily table, and log a line that says what the file was taken to be.

    `settings` give only the theory. `site` is for a topocentric table that does not give its own,
    `zone` for times by a zone's clocks, and `year` for a page that does not name it.
    """
    options = options or ReadOptions()
    at = at and read_choice("--at", WHENS, at)
    source = open_source(path, table_name, body, options)
    parts = parts_of(source, options, year)
    audits = [
        _audit_part(part, settings, at, longitude_deg, astronomical_day, site, zone)
        for part in parts
    ]
    whole = merged(audits)
    announce(parts[0].source.raw, *whole.taken)
    return whole


def _audit_part(
    part: Part,
    settings: Settings,
    at: str | None,
    longitude_deg: float,
    astronomical_day: bool,
    site: Site | None,
    zone: tzinfo | None,
) -> Audit:
    """Return the audit of the columns that are for one of our tables, and one noon or midnight."""
    source, path = part.source, part.source.raw.path
    table = read_columns(source.raw, source.subject, part.options)

    # What the file says of its places.
    subject = replace(source.subject, observer=observer_of(table, source.titles, site))
    framing = frame_columns(with_percentages(table), source.titles, subject)
    require_values(framing.table, subject, framing.set_aside)

    # What it says of its times.
    clock = stated_clock(table, source.titles, zone, is_local="noon" in (at or ""))
    table = with_plain_times(framing.table)
    entries = read_entries(table, source, clock.zone)
    timed = bool((entries.written_jd % 1 != 0.5).any())
    asked = TimeConvention(at or subject.at, longitude_deg, astronomical_day, timed)
    on_page = time_convention_of(
        part, asked, clock.scale, int(entries.years[0]), is_chosen=bool(at)
    )
    time_convention = _time_convention(table, subject, on_page, clock, is_chosen=bool(at))
    if longitude_deg and not time_convention.is_local and not site:
        unused = "--longitude is used only with --at mean-noon or --at apparent-noon."
        warnings.warn(unused, AlmanacWarning, stacklevel=1)

    # What it leaves to be found.
    evaluator = TheoryEvaluator(subject, settings)
    theory = evaluator.theory_title(entries)
    matching = Matching(table, entries, evaluator, time_convention, part.columns)
    if not matching.held:
        raise AlmanacError(f"The theory gives no value for any cell of {path}.")
    matching.find_meanings()
    matching.find_frames(framing.unstated)
    main = matching.main[0].sought.time_convention
    is_stated = bool(clock.scale) or main != time_convention or on_page.at != asked.at
    basis = "" if at or is_stated else " (assumed)"
    if basis and main.at == "0h-tt" and has_clock_times(table) and matching.find_time_scale():
        main, basis = matching.time_convention, " (found by the fit)"

    findings: list[Finding] = []
    suspects: list[Suspect] = []
    for held in matching.held:
        found = list(_findings(held, entries))
        findings += found
        suspects += suspects_of(held.printed, found)
    if not findings:
        raise AlmanacError(f"The theory gives no value for any cell of {path}.")
    columns = [each.printed for each in matching.main]
    is_julian = table.options.calendar == "julian"
    slip = matching.frame_slip() or time_slip(
        matching.main[0].sought.evaluator, entries, columns, main, is_julian, is_stated=is_stated
    )
    clocks = f", from the clocks of {clock.zone}" if clock.zone else ""
    taken = [
        _subject_clause(subject, entries),
        f"at {main}{basis}{clocks}",
        *dict.fromkeys(matching.frame_clauses(framing.unstated)),
        *matching.found,
        *notation_clauses(findings),
        *(f"{quoted(heading)} is left out, as {why}" for heading, why in framing.set_aside.items()),
    ]
    ours = {column.name for column in subject.table.columns}
    return Audit(
        read_text(path.name),
        subject,
        theory,
        main,
        entries,
        findings,
        suspects,
        slip,
        ignored=[heading for heading in matching.table.ignored if heading not in ours],
        taken=[f"read as {table.raw.kind}", *table.raw.remarks, *taken],
        sought={each.sought.name: each.sought for each in matching.held},
    )


def _time_convention(
    table: UserTable,
    subject: Subject,
    asked: TimeConvention,
    clock: StatedClock,
    *,
    is_chosen: bool,
) -> TimeConvention:
    """Return the instants that the file states, or else the `asked` ones. They must agree."""
    if asked.timed and not clock.zone:
        clock = replace(clock, hour_h=None)
    if subject.local and clock.scale == "UTC":
        # Tables of sidereal time take the clock's reading for UT1, since they cannot foresee it.
        clock = replace(clock, scale="UT")
    in_headings = [hour_stated(column.heading) for column in table.columns.values()]
    for stated in (clock, *in_headings) if is_chosen else ():
        if stated.scale and contradicts(asked, stated):
            raise AlmanacError(
                f"{table.path} gives its times in {stated.scale}, in {stated.said}, and --at "
                f"{asked.at} contradicts that. Leave out --at, or correct the file."
            )
    if asked.astronomical_day and horizons.is_horizons(table.raw):
        raise AlmanacError(f"{table.path} counts civil days. Leave out --astronomical-day.")
    return on_clock(asked, clock) if clock.scale and not asked.is_local else asked


def _subject_clause(subject: Subject, entries: Entries) -> str:
    """Return what the table is of, and where it is seen from."""
    bodies = [body for body in dict.fromkeys(entries.bodies.tolist()) if body]
    if not bodies:
        return f"our table {subject.table.name}"
    site = subject.observer.site
    seen = f"seen from {site_name(site)}" if site else "geocentric"
    refracted = ", with refraction" if subject.observer.refracted else ""
    return f"{', '.join(map(body_title, bodies))}, {seen}{refracted}"


def _findings(held: ColumnComparison, entries: Entries) -> Iterator[Finding]:
    """Yield a column's finding for each body. One that does not fit has no suspects of its own."""
    printed = held.printed
    known = np.isfinite(printed.values + held.computed)
    for body in dict.fromkeys(entries.bodies[known].tolist()):
        rows = np.flatnonzero(known & (entries.bodies == body))
        jd, computed = entries.written_jd[rows], held.computed[rows]
        finding = judge(printed, body, rows, jd, computed)
        if fit.typical_error(finding.residuals) <= fit.gross_error(printed, computed, jd):
            yield finding
        elif fit.is_steady_offset(printed, computed, finding.residuals):
            yield replace(finding, is_offset=True)
        else:
            yield replace(finding, fits=False, drifts=False, suspect=np.zeros(len(rows), bool))
