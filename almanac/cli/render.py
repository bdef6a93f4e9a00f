"""almanac render"""

from pathlib import Path
from typing import Annotated

import typer

from almanac.cli.declared import takes
from almanac.cli.shared import notices, progress_bar
from almanac.settings import RENDER_OPTIONS, split_run_options


@takes("format", *RENDER_OPTIONS, "jobs", "force", "quiet")
def render(
    edition: Annotated[Path, typer.Argument(help="An edition’s folder, such as output/2027.")],
    **given: object,
) -> None:
    """Make an edition’s pages again from its stored data."""
    from almanac.pipeline import render_edition
    from almanac.workers import workers

    run, changes = split_run_options(given)
    with notices(run.quiet), workers(run.jobs) as pool, progress_bar(run.quiet) as progress:
        render_edition(edition, run.format, changes, pool, progress, run.force)
    if not run.quiet:
        print(f"Wrote {edition}")
