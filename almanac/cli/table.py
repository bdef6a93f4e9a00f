"""almanac table"""

from pathlib import Path
from typing import Annotated

import typer

from almanac.cli.declared import takes
from almanac.cli.excerpt import (
    FLAGS,
    Config,
    StoredEdition,
    chosen_options,
    write_output,
)
from almanac.cli.shared import notices, option
from almanac.errors import AlmanacError
from almanac.settings import BUILD_OPTIONS
from almanac.settings.values import read_choice

FORMATS = ("text", "csv", "markdown", "html")
ENDINGS = {
    ".txt": "text",
    ".csv": "csv",
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
}


@takes(*FLAGS)
def table(
    name: Annotated[str, typer.Argument(help="One of the tables of `almanac list`.")],
    year: Annotated[str | None, typer.Argument(help=BUILD_OPTIONS["year"].help)] = None,
    first: Annotated[str | None, option("MM-DD or YYYY-MM-DD.", "DATE", "--from")] = None,
    last: Annotated[str | None, option("The last day, which is included.", "DATE", "--to")] = None,
    columns: Annotated[str | None, option("Any of `almanac list NAME`.", "LIST")] = None,
    where: Annotated[
        list[str] | None, option("Only rows with this value. Repeatable.", "COLUMN=VALUE")
    ] = None,
    every: Annotated[str | None, option("Only every Nth date, or Nth event.", "N")] = None,
    title: Annotated[str | None, option("In place of the table’s own.", "TEXT")] = None,
    table_format: Annotated[
        str | None, option("text (the default), csv, markdown or html.", "NAME", "--format")
    ] = None,
    output: Annotated[
        Path | None,
        option("Its ending picks the format. Default: standard output.", "FILE", "--output", "-o"),
    ] = None,
    edition: StoredEdition = None,
    config: Config = None,
    **given: object,
) -> None:
    """Write one table as aligned text, CSV, Markdown, or HTML to paste into a page."""
    output = None if output == Path("-") else output
    chosen_format = _read_format(table_format, output)
    options = chosen_options(config, given, edition)
    if "column" in given and not options.get("stars"):
        raise AlmanacError("--column names a heading in a file of --stars. Did you mean --columns?")
    from almanac.excerpts.printing import written
    from almanac.excerpts.tables import open_excerpt

    asked = {"columns": columns, "where": where or None, "every": every, "title": title}
    asked |= {"from": first, "to": last}
    with notices(), open_excerpt(name, year, asked, options, edition) as excerpt:
        pieces = written(excerpt, chosen_format)
    write_output(output, pieces)


def _read_format(named: str | None, output: Path | None) -> str:
    if named is not None:
        return ENDINGS.get(f".{named.lower()}") or read_choice("format", FORMATS, named)
    if output is None or not output.suffix:
        return "text"
    if output.suffix.lower() not in ENDINGS:
        raise AlmanacError(
            f"The ending of {output} names no format. Use .txt, .csv, .md or .html, "
            "or give --format."
        )
    return ENDINGS[output.suffix.lower()]
