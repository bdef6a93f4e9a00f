"""almanac compare"""

from pathlib import Path
from typing import Annotated

import typer

from almanac.cli.shared import Force, Formats, Jobs, Quiet, ReportFolder, notices


def compare(
    a: Annotated[
        Path, typer.Argument(help="An edition’s folder, such as output/2027, or a folder of years.")
    ],
    b: Annotated[Path, typer.Argument(help="Another. Differences are B minus A.")],
    output: ReportFolder = None,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with status 1 if anything printed differs.")
    ] = False,
    formats: Formats = None,
    jobs: Jobs = None,
    force: Force = False,
    quiet: Quiet = False,
) -> None:
    """List the corrections from one edition to another: of two builds, years or theories."""
    from almanac.analysis.compare import comparison
    from almanac.analysis.compare.drift import Drift
    from almanac.analysis.compare.origins import Origin, origin_of, paired_years
    from almanac.analysis.compare.report import comparison_report
    from almanac.contents.stored import checked_edition, report_damaged_edition
    from almanac.edition.package import edited_tables
    from almanac.pipeline import write_report
    from almanac.publish.markup import literal
    from almanac.publish.outputs import warm_up
    from almanac.settings import FORMATS, OPTIONS, read_formats
    from almanac.workers import workers

    wanted = read_formats(FORMATS if formats is None else formats)
    folder = output or Path("output", f"{a.resolve().name}-vs-{b.resolve().name}")
    with notices(quiet), workers(jobs) as pool:
        warm_up(pool, wanted)
        years_a, years_b = paired_years(a, b)
        if years_a:
            drift = Drift()
            for year in sorted(years_a.keys() & years_b.keys()):
                folders = years_a[year], years_b[year]
                editions = {each: checked_edition(each) for each in folders}
                with report_damaged_edition(editions):
                    found = comparison.compare(editions[folders[0]], editions[folders[1]])
                    drift.add(found, *(Origin(each.name, edited_tables(each)) for each in folders))
            only_a, only_b = years_a.keys() - years_b.keys(), years_b.keys() - years_a.keys()
            name_a, name_b = _names(a, b)
            report = drift.report(name_a, name_b, only_a, only_b)
            differs = bool(only_a or only_b) or any(each.differs_in_print for each in drift.years)
        else:
            editions = {each: checked_edition(each) for each in (a, b)}
            with report_damaged_edition(editions):
                found = comparison.compare(editions[a], editions[b])
                origins = map(origin_of, _names(a, b), (a, b), (editions[a], editions[b]))
                report, differs = comparison_report(found, *origins), found.differs_in_print
        paper = OPTIONS["paper"].read(found.a.settings["paper"])
        with report_damaged_edition(editions):
            write_report(report, folder, "comparison.pdf", wanted, paper, pool, force)
    if not quiet:
        print(*map(literal, report.summary), f"Wrote {folder}", sep="\n")
    if check and differs:
        raise typer.Exit(1)


def _names(*folders: Path) -> list[str]:
    """Return each path from where the two part, so that a report hides where it was made."""
    from almanac.settings.values import read_text

    paths = [folder.resolve() for folder in folders]
    shared = len(set.intersection(*(set(path.parents) for path in paths)))
    return [read_text(Path(*path.parts[shared:]).as_posix()) for path in paths]
