"""Gathers the commands, and prints their errors and warnings."""

import sys
import warnings
from typing import Annotated

import typer

from almanac.cli import audit, build, compare, figure, init, reduce, render, serve, table, template
from almanac.cli.list import list_names
from almanac.edition.writing import protecting_inputs
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(build.build)
app.command()(init.init)
app.command()(render.render)
app.command()(serve.serve)
app.command("list")(list_names)
app.command()(table.table)
app.command()(figure.figure)
app.command()(template.template)
app.command()(compare.compare)
app.command()(audit.audit)
app.add_typer(reduce.app, name="reduce")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"almanac {__version__}")
        raise typer.Exit


@app.callback()
def almanac(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Turn a year into an astronomical almanac: data, a static site and a print-ready book."""


def run(arguments: list[str]) -> None:
    """Run one command, and exit with its status."""
    warnings.simplefilter("default", AlmanacWarning)
    warnings.showwarning = lambda message, *_: print(
        f"almanac: warning: {message}", file=sys.stderr
    )
    try:
        with protecting_inputs():
            app(arguments, prog_name="almanac")
    except AlmanacError as error:
        print(f"almanac: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        # The system may refuse any use of a path: one that is too long, or in a private folder.
        what = error.filename or "A file"
        print(f"almanac: {what} cannot be used: {error.strerror or error}.", file=sys.stderr)
        sys.exit(2)
