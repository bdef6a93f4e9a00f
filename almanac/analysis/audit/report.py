"""An audit as an editor's list of corrections. Its length has a limit, however long the file."""

from collections.abc import Iterator, Sequence
from typing import Any

from almanac.analysis import robust
from almanac.analysis.audit import words
from almanac.analysis.audit.findings import Finding
from almanac.analysis.audit.misprints import READ
from almanac.analysis.audit.plots import plots
from almanac.analysis.audit.result import COLUMN, Audit, Suspect, residuals_table, summary_table
from almanac.analysis.audit.sheets import (
    MOST_LISTED,
    MOST_ON_TERMINAL,
    ROWS,
    WHEN,
    report_table,
    text_column,
)
from almanac.analysis.audit.verdict import causes, cautions, verdict
from almanac.edition.report import Plot, Report, Sheet, Text
from almanac.reading.cells import quoted
from almanac.words import counted

METHOD = (
    (
        "A residual is the printed value minus the computed one, with north positive. The"
        " equation of time is apparent minus mean, unless its sign is said to be opposite."
        " The bias is the median residual,"
        " and the scatter is 1.4826 times the median distance from it: the standard deviation,"
        " were there no misprints."
    ),
    (
        f"A cell is suspect if it lies more than {robust.OUTLYING_SIGMAS:g} times the scatter from"
        " the bias, and further than rounding can explain. Short tables are allowed more, and so"
        " are errors that tail off without a gap, as those of observations do. Where the residuals"
        " drift, each cell is held against its neighbours instead."
    ),
    (
        "A correction is the simplest change to the printed figures that makes the cell agree with"
        " the rest. It is a guess: check it against the page. Where no simple change will do, the"
        " reading marked “about” is the computed value plus the bias."
    ),
)


def audit_report(audit: Audit) -> Report:
    """Return the verdict and its cause, how the file was read, the corrections and the evidence."""
    found, limits = verdict(audit), list(cautions(audit))
    likely = " ".join(causes(audit))
    cause = [f"Likely cause: {likely[0].lower()}{likely[1:]}"] if likely else []
    dates = audit.dates
    held = f"{counted(len(dates), 'row')} {words.span(dates)}, held against {audit.theory}"
    worst = sorted(audit.suspects, key=_grossness, reverse=True)

    items: list[Text | Sheet | Plot] = [
        Text("Verdict", [found, *cause]),
        Text("How the file was read", [f"The file was {'; '.join(audit.taken)}.", *limits]),
    ]
    if worst:
        items.append(_corrections_sheet(audit, worst[:MOST_LISTED]))
    items += [_columns_sheet(audit), *plots(audit), Text("Method", METHOD)]

    summary = [found, *cause, f"{held} at {audit.time_convention}."]
    summary += [*_correction_lines(audit, worst), "Printed minus computed:"]
    line = "  {column}: bias {bias}, scatter {scatter}, {result}"
    summary += [*(line.format(**_column_row(audit, each)) for each in audit.findings), *limits]
    files = {"residuals.csv": residuals_table(audit), "summary.csv": summary_table(audit)}
    return Report(f"Audit of {audit.file}", f"{held}.", items, summary, files)


def _correction_lines(audit: Audit, worst: Sequence[Suspect]) -> Iterator[str]:
    if worst:
        yield "Corrections:"
    for each in sorted(worst[:MOST_ON_TERMINAL], key=lambda each: each.row):
        row = _correction(audit, each)
        column = words.in_sentence(each.finding, audit.has_bodies)
        why = row["kind"] or f"off by {row['residual']}"
        yield (
            f"  {row['date']}, {column} (row {row['line']}): "
            f"for {row['printed']} read {row['reading']} ({why})."
        )
    if len(worst) > MOST_ON_TERMINAL:
        yield f"  and {len(worst) - MOST_ON_TERMINAL:,} more in residuals.csv"


def _corrections_sheet(audit: Audit, listed: Sequence[Suspect]) -> Sheet:
    columns = (
        WHEN,
        COLUMN,
        ROWS.but(name="line", heading="Row"),
        text_column("printed", "For"),
        text_column("reading", "Read"),
        text_column("residual", "Off by"),
        text_column("kind", "Misprint"),
    )
    subtitle = "Gregorian dates · Rows as in the file"
    if len(listed) < len(audit.suspects):
        subtitle += f" · The worst {len(listed)} of {len(audit.suspects):,}"
    rows = [_correction(audit, each) for each in sorted(listed, key=lambda each: each.row)]
    table = report_table("Corrections", subtitle, columns, rows)
    return Sheet(
        table, "residuals.csv", [("printed", "reading")], ("printed", "reading", "residual")
    )


def _correction(audit: Audit, suspect: Suspect) -> dict[str, Any]:
    kind, _, reading = suspect.suggestion.partition(READ)
    return {
        "date": words.moment(audit.dates[suspect.row]),
        "column": words.title(suspect.finding, audit.has_bodies),
        "line": audit.entries.lines[suspect.row],
        "printed": suspect.printed,
        "reading": reading or f"about {suspect.computed}",
        "residual": words.amount(suspect.finding, suspect.error),
        "kind": kind,
    }


def _columns_sheet(audit: Audit) -> Sheet:
    columns = (
        COLUMN,
        text_column("heading", "In the file"),
        ROWS,
        text_column("bias", "Bias"),
        text_column("scatter", "Scatter"),
        text_column("result", "Result"),
    )
    rows = [_column_row(audit, each) for each in audit.findings]
    table = report_table("Bias and scatter", "Printed minus computed", columns, rows)
    return Sheet(table, "summary.csv", figures=("bias", "scatter"))


def _column_row(audit: Audit, finding: Finding) -> dict[str, Any]:
    suspects = counted(finding.suspect.sum(), "suspect", zero="no")
    if not finding.suspect.any() and (finding.is_offset or audit.slip):
        suspects = "nothing stands out"
    return {
        "column": words.title(finding, audit.has_bodies),
        "heading": quoted(finding.printed.heading, 44),
        "rows": len(finding.rows),
        "bias": words.amount(finding, finding.spread.centre),
        "scatter": words.amount(finding, finding.spread.scatter, signed=False),
        "result": suspects if finding.fits else "does not fit",
    }


def _grossness(suspect: Suspect) -> float:
    return float(abs(suspect.error) / suspect.finding.tolerance[suspect.place])
