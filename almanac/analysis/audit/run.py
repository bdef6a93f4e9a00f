"""An audit, from the file to the findings."""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from almanac.analysis.audit import fit, identify
from almanac.analysis.audit.columns import ColumnComparison, compare, grouped
from almanac.analysis.audit.evaluator import Entries
from almanac.analysis.audit.findings import Finding, judge
from almanac.analysis.audit.given import Given
from almanac.analysis.audit.instants import WHENS
from almanac.analysis.audit.places import FRAMED
from almanac.analysis.audit.plan import Plan, plan_audit, site_name
from almanac.analysis.audit.result import Audit, Suspect, suspects_of
from almanac.analysis.audit.slips import time_slip
from almanac.analysis.audit.source import Source, body_title, read_source
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading.cells import quoted
from almanac.reading.frames import APPARENT, FRAME_WORDS
from almanac.reading.table import ReadOptions
from almanac.settings import Settings
from almanac.settings.values import read_choice, read_text
from almanac.sky.horizon import Site

Group = list[ColumnComparison]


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
    year: int | None = None,
) -> Audit:
    """Return the audit of a daily table, and log a line that says what the file was taken to be.

    `settings` give only the theory. `site` is for a topocentric table that does not give its own,
    and `year` for a page that does not name it.
    """
    given = Given(longitude_deg, site, at and read_choice("--at", WHENS, at), astronomical_day)
    source = read_source(path, table_name, body, options or ReadOptions(), year)
    plan = plan_audit(source, given, settings)
    table, entries = source.table, plan.entries
    titles = {each.evaluator: each.evaluator.theory_title(entries) for each in plan.columns}

    comparisons = compare(table, plan.columns, entries)
    if not any(np.isfinite(each.printed.values + each.computed).any() for each in comparisons):
        raise AlmanacError(f"The theory gives no value for any cell of {path}.")
    comparisons = [identify.with_fitting_meaning(table, each, entries) for each in comparisons]
    comparisons = identify.with_fitting_frames(table, comparisons, entries)
    comparisons, basis = _with_fitting_scale(source, comparisons, entries, given)
    groups = _main_first(source, comparisons)
    evaluator, main = groups[0][0].column.group
    if longitude_deg and not main.is_local and not site and not source.dates.zone:
        unused = "--longitude is used only with --at mean-noon or --at apparent-noon."
        warnings.warn(unused, AlmanacWarning, stacklevel=1)

    findings: list[Finding] = []
    suspects: list[Suspect] = []
    uses = Counter(each.column.name for each in comparisons)
    for each in comparisons:
        found = list(_findings(each, entries, names_instant=uses[each.column.name] > 1))
        findings += found
        suspects += suspects_of(each.printed, found)
    slip = identify.frame_slip(comparisons, entries) or _time_slip(source, groups, entries)
    taken = list(dict.fromkeys(_how_it_was_read(source, plan, groups, basis)))
    table.announce(*taken)
    ours = {column.name for column in source.subject.table.columns}
    unused_names = {each.source.heading for each in plan.columns}
    unused_names -= {each.printed.heading for each in comparisons}
    ignored = dict.fromkeys([*table.ignored, *plan.set_aside, *sorted(unused_names)])
    return Audit(
        read_text(path.name),
        evaluator.subject,
        titles[evaluator],
        main,
        entries,
        findings,
        suspects,
        slip,
        ignored=[heading for heading in ignored if heading not in ours],
        taken=[f"read as {table.raw.kind}", *table.raw.remarks, *taken],
    )


def _main_first(source: Source, comparisons: Group) -> list[Group]:
    """Return the groups of columns, led by the largest of those of the file's own table."""

    def rank(group: Group) -> tuple[bool, bool, int]:
        column = group[0].column
        is_beside = column.evaluator.subject.table is not source.subject.table
        return is_beside, bool(source.own_instant(column.source)), -len(group)

    return sorted(grouped(comparisons), key=rank)


def _with_fitting_scale(
    source: Source, comparisons: Group, entries: Entries, given: Given
) -> tuple[Group, str]:
    """Return the columns, in UT if no scale is stated and that fits, and a remark on the scale."""
    main = _main_first(source, comparisons)[0]
    usual = main[0].column.time_convention
    if given.at or usual.is_stated:
        return comparisons, ""
    has_times = usual.timed or "time" in source.table or ":" in source.dates.cells[0]
    if usual.at != "0h-tt" or not has_times or not identify.fits_ut(main, entries):
        return comparisons, " (assumed)"
    columns = [
        replace(column, time_convention=replace(usual, at="0h-ut"))
        if column.time_convention == usual
        else column
        for column in (each.column for each in comparisons)
    ]
    return compare(source.table, columns, entries), " (found by the fit)"


def _time_slip(source: Source, groups: Sequence[Group], entries: Entries) -> str:
    """Return the first slip of time that explains a group's residuals, or ""."""
    is_julian = source.table.options.calendar == "julian"
    for group in groups:
        evaluator, time_convention = group[0].column.group
        columns = [each.printed for each in group]
        if slip := time_slip(evaluator, entries, columns, time_convention, is_julian):
            which = f"{identify.headings_with_verb(group)} astray. "
            return slip if group is groups[0] else which + slip
    return ""


def _how_it_was_read(
    source: Source, plan: Plan, groups: Sequence[Group], basis: str
) -> Iterator[str]:
    """Yield clauses on the body, instants, frames and notations, and on what was set aside."""
    evaluator, main = groups[0][0].column.group
    observer = evaluator.subject.observer
    if bodies := [body for body in dict.fromkeys(plan.entries.bodies.tolist()) if body]:
        seen = f"seen from {site_name(observer.site)}" if observer.site else "geocentric"
        refracted = ", with refraction" if observer.refracted else ""
        yield f"{', '.join(map(body_title, bodies))}, {seen}{refracted}"
    else:
        yield f"our table {evaluator.subject.table.name}"
    has_zone = source.dates.zone and not main.is_local
    yield f"at {main}{basis}" + (f", from the clocks of {source.dates.zone}" if has_zone else "")
    for group in groups:
        if group is not groups[0]:
            yield f"{identify.headings_with_verb(group)} for {group[0].column.time_convention}"
        for column in (each.column for each in group):
            if column.found:
                yield column.found
            elif column.name in FRAMED:
                is_assumed = APPARENT in column.open_frames
                yield FRAME_WORDS[FRAMED[column.name][1]] + (" (assumed)" if is_assumed else "")
        for printed in (each.printed for each in group if each.printed.remarks):
            yield f"{quoted(printed.heading, 60)} {', and '.join(printed.remarks)}"
    for heading, reason in plan.set_aside.items():
        yield f"{quoted(heading)} is left out, as {reason}"


def _findings(
    comparison: ColumnComparison, entries: Entries, *, names_instant: bool
) -> Iterator[Finding]:
    """Yield a column's finding for each body. One that does not fit has no suspects of its own."""
    printed, (evaluator, time_convention) = comparison.printed, comparison.column.group
    instant = str(time_convention).partition(" at longitude")[0] if names_instant else ""
    known = np.isfinite(printed.values + comparison.computed)
    bodies = evaluator.bodies(entries)
    for body in dict.fromkeys(bodies[known].tolist()):
        rows = np.flatnonzero(known & (bodies == body))
        jd, computed = entries.written_jd[rows], comparison.computed[rows]
        finding = replace(judge(printed, body, rows, jd, computed), instant=instant)
        if fit.typical_error(finding.residuals) <= fit.gross_error(printed, computed, jd):
            yield finding
        elif fit.is_steady_offset(printed, computed, finding.residuals):
            yield replace(finding, is_offset=True)
        else:
            yield replace(finding, fits=False, drifts=False, suspect=np.zeros(len(rows), bool))
