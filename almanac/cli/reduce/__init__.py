"""almanac reduce"""

import typer

from almanac.cli.reduce import files, values

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Reduce observations by the classical methods.",
)
for command in (values.star, files.transit, files.sun, files.orbit, values.gnomon, files.sunspots):
    app.command()(command)
