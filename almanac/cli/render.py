"""almanac render"""

from pathlib import Path
from typing import Annotated

import typer

from almanac.cli.shared import Formats, Jobs, Language, Paper, Quiet, Templates, progress_bar


def render(
    edition: Annotated[Path, typer.Argument(help="An edition’s folder, such as output/2027.")],
    formats: Formats = None,
    paper: Paper = None,
    language: Language = None,
    templates: Templates = None,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Make an edition’s pages again from its stored data."""
    from almanac.pipeline import render_edition
    from almanac.settings import FORMATS, read_formats
    from almanac.workers import workers

    wanted = read_formats(FORMATS if formats is None else formats)
    changes = {"paper": paper, "language": language, "templates": templates}
    with workers(jobs) as pool, progress_bar(quiet) as progress:
        render_edition(edition, wanted, changes, pool, progress)
    if not quiet:
        print(f"Wrote {edition}")
