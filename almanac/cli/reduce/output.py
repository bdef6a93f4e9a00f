"""How every reduction gives its result."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from almanac.cli.shared import notices, option

if TYPE_CHECKING:
    from almanac.analysis.reduce.worksheet import Reduction

Json = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]
Folder = Annotated[
    Path | None, option("Write a worksheet here, as site and PDF.", "DIR", "--output", "-o")
]


def deliver(
    result: "Reduction",
    as_json: bool,
    folder: Path | None,
    formats: str | None,
    paper: str | None,
    force: bool,
) -> None:
    """Print a result as text or as JSON, and write its worksheet if a folder is given."""
    from almanac.publish.markup import literal
    from almanac.settings import FORMATS, OPTIONS, read_formats

    wanted = read_formats(FORMATS if formats is None else formats)
    size = OPTIONS["paper"].read(paper or OPTIONS["paper"].default)
    if as_json:
        print(json.dumps(result.data, indent=2, allow_nan=False))
    else:
        print(*map(literal, result.report.summary), sep="\n")
    if folder:
        from almanac.pipeline import write_report
        from almanac.workers import workers

        with notices(), workers(1) as pool:
            write_report(result.report, folder, "worksheet.pdf", wanted, size, pool, force)
        if not as_json:
            print(f"Wrote {folder}")
