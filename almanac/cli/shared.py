"""Options and the progress bar that several commands share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer


def option(help: str, metavar: str, *names: str) -> Any:
    """Options arrive as text: `settings` reads them, for the command line and the API alike."""
    return typer.Option(*names, help=help, metavar=metavar, show_default=False)


Formats = Annotated[str | None, option("Any of data, html, pdf. Default: all.", "LIST", "--format")]
Paper = Annotated[str | None, option("a4 (the default) or letter.", "SIZE")]
Theory = Annotated[
    str | None, option("modern (the default), bessel, laplace or FILE.toml.", "NAME")
]
Ephemeris = Annotated[str | None, option("A JPL .bsp file to use for DE440.", "FILE")]
DeltaT = Annotated[str | None, option("A fixed value of TT minus UT1.", "SECONDS")]
Language = Annotated[str | None, option("en (the default), pt or it.", "CODE")]
Templates = Annotated[str | None, option("Your own, to override the built-in ones.", "DIR")]
Jobs = Annotated[int | None, option("Processes that lay out pages. Default: one a core.", "N")]
ReportFolder = Annotated[Path | None, option("Where the report goes.", "DIR", "--output", "-o")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print nothing but errors.")]


@contextmanager
def progress_bar(quiet: bool) -> Iterator[Callable[[str, float], None]]:
    if quiet or not sys.stderr.isatty():
        yield lambda stage, done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = "{task.description:<20}", BarColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()
    ) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda stage, done: bar.update(task, description=stage, completed=done)
