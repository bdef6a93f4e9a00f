"""One audit from those of a page's parts, which are for several instants or tables of ours."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from almanac.analysis.audit.findings import Finding
from almanac.analysis.audit.result import Audit, Suspect
from almanac.reading.cells import quoted


def merged(audits: Sequence[Audit]) -> Audit:
    """Return the first audit with the findings of the others, which must have the same rows."""
    main, *others = audits
    if not others:
        return main
    uses = Counter(_quantity(each) for audit in audits for each in audit.findings)
    findings: list[Finding] = []
    suspects: list[Suspect] = []
    for audit in audits:
        instant = str(audit.time_convention).partition(" at longitude")[0]
        labelled = {
            id(each): replace(each, instant=instant) if uses[_quantity(each)] > 1 else each
            for each in audit.findings
        }
        findings += labelled.values()
        suspects += [replace(each, finding=labelled[id(each.finding)]) for each in audit.suspects]
    taken = list(main.taken)
    for audit in others:
        taken += [
            f"{_headings(audit)} for {audit.time_convention}",
            *notation_clauses(audit.findings),
        ]
    slips = [
        main.slip,
        *(each.slip and f"{_headings(each)} astray. {each.slip}" for each in others),
    ]
    return replace(
        main,
        findings=findings,
        suspects=suspects,
        slip=next(filter(None, slips), ""),
        ignored=[heading for audit in audits for heading in audit.ignored],
        taken=taken,
        sought={name: each for audit in reversed(audits) for name, each in audit.sought.items()},
    )


def notation_clauses(findings: Sequence[Finding]) -> Iterator[str]:
    """Yield a clause for each column that was read in an old notation."""
    for printed in {id(each.printed): each.printed for each in findings}.values():
        if printed.remarks:
            yield f"{quoted(printed.heading, 60)} {', and '.join(printed.remarks)}"


def _quantity(finding: Finding) -> tuple[str, str]:
    return finding.printed.column.name, finding.body


def _headings(audit: Audit) -> str:
    """Return a part's headings with their verb, as in "“Sidereal Time” is"."""
    headings = list(dict.fromkeys(quoted(each.printed.heading) for each in audit.findings))
    return f"{' and '.join(headings)} {'is' if len(headings) == 1 else 'are'}"
