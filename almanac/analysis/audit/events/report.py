"""An audit of events as a list of corrections. Its length has a limit, however long the file."""

from collections.abc import Iterator, Sequence

import numpy as np

from almanac.analysis import robust
from almanac.analysis.audit.events import words
from almanac.analysis.audit.events.judging import Correction, Group, Judgement
from almanac.analysis.audit.events.matching import Match
from almanac.analysis.audit.events.plots import plots
from almanac.analysis.audit.events.result import EventAudit, largest, residuals_table, summary_table
from almanac.analysis.audit.sheets import (
    MOST_LISTED,
    MOST_ON_TERMINAL,
    report_table,
    text_column,
)
from almanac.edition.report import Plot, Report, Sheet, Text
from almanac.reading.cells import quoted
from almanac.sky.time import DAY_S
from almanac.words import counted, first_phrases

METHOD = (
    "Each listed event is paired with the nearest true event of its kind. A residual is the printed"
    " time minus the computed one. The bias is the median residual.",
    "A time disagrees if it is off by more than one unit of its last place. Up to ten units are"
    " allowed where the instant is ill defined: at a station, at a flat maximum, or where a body"
    " grazes the horizon. It is suspect only if its error also stands out from its neighbours’.",
    "An event is extra if nothing of the kind happens near it. One is missing only if the file"
    " lists others of its kind, and covers its date.",
)


def events_report(audit: EventAudit) -> Report:
    """Return the verdict and its likely cause, how the file was read, and the corrections."""
    judgement = audit.mended
    written_jd = judgement.match.timed.written_jd
    introduction = (
        f"{counted(len(written_jd), 'event')} from {words.date(written_jd.min())} to "
        f"{words.date(written_jd.max())}, held against {audit.theory}."
    )
    verdict = list(_verdict(audit))
    left_out = list(_left_out(audit))
    reading = "The file was read as " + "; ".join(audit.reading) + "."
    corrections = _worth_listing(judgement)
    items: tuple[Text | Sheet | Plot, ...] = (
        Text("Verdict", verdict),
        Text("How the file was read", [reading, *left_out]),
        *([_corrections_sheet(corrections, audit)] if corrections else []),
        _groups_sheet(audit),
        *plots(audit.given),
        Text("Method", METHOD),
    )
    lines = [f"  {_sentence(each)}" for each in corrections[:MOST_ON_TERMINAL]]
    if len(corrections) > MOST_ON_TERMINAL:
        lines.append(f"  and {len(corrections) - MOST_ON_TERMINAL:,} more")
    summary = [*verdict, *lines, introduction, *left_out]
    files = {
        "residuals.csv": residuals_table(audit.given),
        "summary.csv": summary_table(audit.given),
    }
    return Report(f"Audit of {audit.file}", introduction, items, summary, files)


def _verdict(audit: EventAudit) -> Iterator[str]:
    agrees = audit.given.match.agrees
    unfit = [group.title for group in audit.mended.groups if not group.fits]
    if audit.cause:
        wrong = f"{(~agrees).sum():,} of its {len(agrees):,} times"
        yield f"The table does not fit as described: {wrong} disagree."
        yield audit.cause
    if unfit:
        is_whole = len(unfit) == len(audit.mended.groups)
        subject = (
            "The table does not fit" if is_whole else f"These do not fit: {first_phrases(unfit)}"
        )
        usual_s = robust.spread(abs(audit.mended.match.residual_s)).centre
        size = f", typically by {words.duration(usual_s)}," if is_whole and usual_s > 0 else ""
        yield (
            f"{subject}. The times are so far out{size} that misprints cannot be told. "
            f"{_advice(audit)}"
        )
        if is_whole:
            return
    sentences = [*_roughness(audit), _tally(audit.mended)]
    if audit.cause:
        sentences[0] = f"With that allowed for, {sentences[0][0].lower()}{sentences[0][1:]}"
    yield from sentences


def _roughness(audit: EventAudit) -> Iterator[str]:
    """Yield the size and the likely cause of the errors that are no misprints."""
    judgement, found = audit.mended, audit.mended.match
    rough = [group for group in judgement.groups if np.isin(group.positions, judgement.rough).any()]
    if not rough:
        return
    fitting = np.concatenate([group.positions for group in judgement.groups if group.fits])
    residual_s = found.residual_s[np.setdiff1d(fitting, list(judgement.faults))]
    is_local = found.timed.listing.events[0].kind.is_local
    manner = "run smoothly" if all(_is_smooth(found, group) for group in rough) else "are scattered"
    yield (
        f"The times are {words.span(residual_s)}. These errors {manner}, and are not misprints: "
        f"{first_phrases([group.title for group in rough])}."
    )
    is_steady = all(abs(group.spread.centre) > 2 * group.spread.scatter for group in rough)
    if is_local and is_steady:
        yield "The site may differ, or the altitude that counts as a rising or a twilight."
    elif is_local:
        yield "The table was probably made with a rough formula, or for a slightly different site."
    elif is_steady:
        yield "The table may keep another zone or some town’s mean time, or use another ΔT."
    else:
        yield "The table was probably made with a rougher theory, or with other definitions."


def _is_smooth(found: Match, group: Group) -> bool:
    """Return whether the errors change little from one event to the next, rounding apart."""
    in_order = group.positions[np.argsort(found.timed.written_jd[group.positions])]
    jump_s = robust.spread(abs(np.diff(found.residual_s[in_order]))).centre
    return bool(jump_s <= max(np.median(found.tolerance_s[in_order]), group.spread.scatter) * 0.6)


def _tally(judgement: Judgement) -> str:
    """Return the sentences that count what agrees and what does not."""
    found = judgement.match
    total, agreeing = len(found.agrees), int(found.agrees.sum())
    if agreeing == total and not judgement.corrections:
        subject = "The one time agrees" if total == 1 else f"All {total:,} times agree"
        within = f"within {words.duration(np.ceil(largest(found.residual_s)))}"
        if found.timed.step_s.max() >= DAY_S:
            within = "as far as they are printed"
        return f"{subject}, {within}: no suspects, and no event is missing or extra."
    suspects = counted(judgement.count("suspect"), "suspect", zero="no")
    missing = counted(judgement.count("missing"), "missing event", zero="no")
    extra = counted(judgement.count("extra"), "extra event", zero="no")
    if len(judgement.rough):
        return f"Apart from that, the {total:,} times have {suspects}, {missing} and {extra}."
    return f"{agreeing:,} of {counted(total, 'time')} agree: {suspects}, {missing} and {extra}."


def _advice(audit: EventAudit) -> str:
    observer = audit.observer
    if not audit.given.match.timed.listing.events[0].kind.is_local:
        return "Check the year, the zone and the names of the events."
    if observer.site_source == "assumed":
        return "No site was given: give --place, or --latitude, --longitude and --timezone."
    return "Check the year, the site, the zone and the body."


def _left_out(audit: EventAudit) -> Iterator[str]:
    if rows := audit.contents.left_out:
        named = [f"{quoted(name)} (row {row})" for row, name in rows]
        yield f"Not audited, as unknown or of another table: {first_phrases(named)}."
    if headings := audit.contents.table.ignored:
        yield f"Columns not audited: {first_phrases(list(map(quoted, headings)))}."


def _worth_listing(judgement: Judgement) -> list[Correction]:
    """Return the corrections, less those of kinds that do not fit at all."""
    events = judgement.match.timed.listing.events
    unfit = (group for group in judgement.groups if not group.fits)
    kinds = {events[index].kind for group in unfit for index in group.positions}
    if not any(group.fits for group in judgement.groups):
        return []
    return [each for each in judgement.corrections if each.kind not in kinds]


def _times(correction: Correction) -> tuple[str, str]:
    """Return the printed time and the true one, each with its date if the two dates differ."""
    step_s = correction.step_s
    both = [jd for jd in (correction.printed_jd, correction.true_jd) if np.isfinite(jd)]
    is_dated = len({words.date(jd, step_s) for jd in both}) > 1

    def shown(jd: float) -> str:
        if np.isnan(jd):
            return ""
        day = words.date(jd, step_s).rpartition(" ")[0] if is_dated else ""
        return f"{day} {words.clock(jd, step_s)}".strip()

    return shown(correction.printed_jd), shown(correction.true_jd)


def _sentence(correction: Correction) -> str:
    printed, true = _times(correction)
    change = f"for {printed} read {true}" if printed != true else ""
    if correction.status == "missing":
        change = f"missing; insert {true or 'it'}"
    elif correction.status == "extra":
        change = f"extra; delete {printed or 'it'}"
    row = f" (row {correction.row})" if correction.row else ""
    told = "; ".join(filter(None, (change, correction.suggestion)))
    return f"{words.date(correction.jd, correction.step_s)}, {correction.kind.title}{row}: {told}"


def _corrections_sheet(corrections: Sequence[Correction], audit: EventAudit) -> Sheet:
    columns = (
        text_column("date", "Date"),
        text_column("event", "Event"),
        text_column("row", "Row"),
        text_column("printed", "For"),
        text_column("computed", "Read"),
        text_column("remark", "Remark"),
    )
    rows = [_correction_row(each) for each in corrections[:MOST_LISTED]]
    subtitle = "Times on the file’s own clocks · Gregorian dates · Rows as in the file"
    if audit.cause:
        subtitle += " · With the cause allowed for"
    if len(corrections) > MOST_LISTED:
        subtitle += f" · The first {MOST_LISTED} of {len(corrections):,}"
    table = report_table("Corrections", subtitle, columns, rows)
    return Sheet(table, "residuals.csv", figures=("row", "printed", "computed"))


def _correction_row(correction: Correction) -> dict[str, str]:
    printed, true = _times(correction)
    status = "" if correction.status == "suspect" else correction.status
    remark = "; ".join(filter(None, (status, correction.suggestion)))
    if not remark and printed and true:
        error_s = (correction.printed_jd - correction.true_jd) * DAY_S
        remark = f"off by {words.duration(error_s, signed=True)}"
    return {
        "date": words.date(correction.jd, correction.step_s),
        "event": correction.kind.title,
        "row": str(correction.row or ""),
        "printed": printed,
        "computed": true,
        "remark": remark,
    }


def _groups_sheet(audit: EventAudit) -> Sheet:
    columns = (
        text_column("event", "Event"),
        text_column("count", "Listed"),
        text_column("agreeing", "Agree"),
        text_column("bias", "Bias"),
        text_column("largest", "Largest error"),
    )
    rows = [_group_row(audit.given, group) for group in audit.given.groups]
    subtitle = "Printed minus computed, as the file is described"
    table = report_table("Agreement", subtitle, columns, rows)
    return Sheet(table, "summary.csv", figures=("count", "agreeing", "bias", "largest"))


def _group_row(judgement: Judgement, group: Group) -> dict[str, str]:
    found = judgement.match
    bias = largest_error = ""
    if group.spread.count:
        bias = words.duration(group.spread.centre, signed=True)
        largest_error = words.duration(largest(found.residual_s[group.positions]))
    return {
        "event": group.title,
        "count": f"{len(group.positions):,}",
        "agreeing": f"{found.agrees[group.positions].sum():,}",
        "bias": bias,
        "largest": largest_error,
    }
