"""What an audit comes to, and its likely cause, in a sentence or two each."""

from collections import Counter
from collections.abc import Iterator, Sequence

from almanac.analysis import robust
from almanac.analysis.audit import words
from almanac.analysis.audit.findings import Finding
from almanac.analysis.audit.misprints import READ
from almanac.analysis.audit.result import Audit
from almanac.reading.cells import quoted
from almanac.words import counted, first_phrases

# A regular error is named if it passes so many last places, and a bias so many times the scatter.
NOTABLE_PLACES, NOTABLE_SCATTERS = 3, 2
# The two notations give the same letters to different numbers.
OTHER_NOTATION = {"day-numbers": "day-numbers-british", "day-numbers-british": "day-numbers"}


def verdict(audit: Audit) -> str:
    """Return whether the table agrees with the theory. What does not fit is never called sound."""
    judged = [each for each in audit.findings if each.fits]
    values = counted(sum(len(each.rows) for each in judged), "value")
    suspects = counted(len(audit.suspects), "suspect", zero="no")
    if not judged:
        errors = _errors(audit, audit.misfits)
        return f"The table does not fit at all, so misprints cannot be told: {errors}."
    if audit.misfits:
        others = f"there {'is' if len(audit.suspects) == 1 else 'are'} {suspects}"
        others = others if audit.suspects else "nothing stands out"
        return (
            f"Part of the table does not fit at all: {_errors(audit, audit.misfits)}. "
            f"Among the other {values}, {others}."
        )
    sizes = first_phrases(_systematic_errors(audit))
    if audit.slip or any(each.is_offset for each in judged):
        found = f", and has {suspects} among {values}" if audit.suspects else ""
        sizes = sizes or _errors(audit, judged)
        return f"The table is astray throughout as it was read{found}: {sizes}."
    found = f"{suspects.capitalize()} among {values}."
    return f"{found} Throughout the table, {sizes}." if sizes else found


def causes(audit: Audit) -> Iterator[str]:
    """Yield the likely causes of what is wrong, the gravest first."""
    if audit.slip:
        yield audit.slip
    elif audit.misfits:
        yield _of_misfits(audit)
    for each in audit.findings:
        if each.is_offset:
            yield (
                f"Another origin: {words.in_sentence(each, audit.has_bodies)} is "
                f"off by a steady {words.amount(each, each.spread.centre)}."
            )
    for printed in {id(each.printed): each.printed for each in audit.findings}.values():
        if printed.convention.remark:
            yield printed.convention.remark.format(quoted(printed.heading))
    if audit.suspects:
        yield _of_suspects(audit)
    is_explained = audit.slip or any(each.is_offset for each in audit.findings)
    if not is_explained and _systematic_errors(audit):
        yield "Another theory, other constants or a rough formula would give such regular errors."


def cautions(audit: Audit) -> Iterator[str]:
    """Yield what limits the audit: columns that are too short, or that are left out."""
    judged = [each for each in audit.findings if each.fits]
    if few := [each for each in judged if len(each.rows) < robust.FEWEST_TO_JUDGE]:
        names = first_phrases([words.in_sentence(each, audit.has_bodies) for each in few])
        yield f"Too few rows to tell a misprint from a bias: {names}."
    if audit.ignored:
        ignored = first_phrases(list(map(quoted, audit.ignored)))
        yield f"Not audited: {ignored}. Name a column with --column THEIRS=OURS."


def _systematic_errors(audit: Audit) -> list[str]:
    """Return a clause for each column that is smoothly or steadily off, beyond its rounding."""
    clauses = []
    for each in audit.findings:
        if not each.fits or len(each.rows) < robust.FEWEST_TO_JUDGE:
            continue
        name, sound = words.in_sentence(each, audit.has_bodies), each.residuals[~each.suspect]
        rounding = NOTABLE_PLACES * robust.spread(each.printed.steps[each.rows]).centre
        if each.drifts and sound.max() - sound.min() > rounding:
            low, high = words.amount(each, sound.min()), words.amount(each, sound.max())
            clauses.append(f"the error in {name} runs smoothly between {low} and {high}")
        elif abs(each.spread.centre) > max(rounding, NOTABLE_SCATTERS * each.spread.scatter):
            clauses.append(f"{name} is steadily off by {words.amount(each, each.spread.centre)}")
    return clauses


def _errors(audit: Audit, findings: Sequence[Finding]) -> str:
    def error(finding: Finding) -> str:
        size = words.amount(finding, robust.spread(abs(finding.residuals)).centre, signed=False)
        return f"{words.in_sentence(finding, audit.has_bodies)} is typically off by {size}"

    return first_phrases(list(map(error, findings)))


def _of_misfits(audit: Audit) -> str:
    other = OTHER_NOTATION.get(audit.subject.table.name)
    if other and len(audit.misfits) == len(audit.findings):
        return f"The letters may be those of the other notation. Try --table {other}."
    if len(audit.misfits) == len(audit.findings):
        return "The table may be of another body, year or quantity. Check its title and headings."
    headings = list(dict.fromkeys(quoted(each.printed.heading) for each in audit.misfits))
    return f"Some other quantity, or another unit, may stand under {first_phrases(headings)}."


def _of_suspects(audit: Audit) -> str:
    kinds = Counter(each.suggestion.partition(READ)[0] for each in audit.suspects)
    unexplained = kinds.pop("", 0)
    if not kinds:
        them = "it" if unexplained == 1 else "them"
        return f"Errors of copying or of computation; no simple misprint explains {them}."
    if len(audit.suspects) == 1:
        return f"A misprint ({next(iter(kinds))})."
    listed = ", ".join(f"{kind} in {count:,}" for kind, count in kinds.most_common())
    rest = f" No simple misprint explains the other {unexplained:,}." if unexplained else ""
    return f"Misprints ({listed}).{rest}"
