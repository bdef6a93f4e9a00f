"""almanac build"""

import sys
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from almanac.cli import fileoptions
from almanac.cli.shared import (
    DeltaT,
    Ephemeris,
    Formats,
    Jobs,
    Language,
    Paper,
    Quiet,
    Templates,
    Theory,
    option,
    progress_bar,
)
from almanac.errors import AlmanacError

if TYPE_CHECKING:
    from almanac.settings import Settings

Text = str | None


def build(
    context: typer.Context,
    year: Annotated[
        Text, typer.Argument(help="1551 to 2649, or FIRST-LAST. Default: this year.")
    ] = None,
    output: Annotated[
        Text, option("Where editions go. Default: output.", "DIR", "--output", "-o")
    ] = None,
    name: Annotated[
        Text, option("The edition’s folder. Default: YEAR or YEAR-THEORY.", "TEXT")
    ] = None,
    formats: Formats = None,
    chapters: Annotated[
        Text,
        option(
            "Any of calendar, phenomena, sun, moon, stars, planets, eclipses, local, nautical,"
            " explanation.",
            "LIST",
        ),
    ] = None,
    theory: Theory = None,
    ephemeris: Ephemeris = None,
    delta_t: DeltaT = None,
    mean_epoch: Annotated[Text, option("Of the stars: mid-year or year-start.", "WHEN")] = None,
    latitude: Annotated[Text, option("North is positive. Default: Greenwich.", "ANGLE")] = None,
    longitude: Annotated[Text, option("East is positive: -8.43 or 8.43W.", "ANGLE")] = None,
    height: Annotated[Text, option("Above sea level.", "METRES")] = None,
    place: Annotated[Text, option("The name of the place.", "TEXT")] = None,
    timezone: Annotated[Text, option("Such as Europe/Lisbon. Default: UTC.", "ZONE")] = None,
    stars: Annotated[Text, option("Your own ICRS stars, for the catalogue’s.", "FILE")] = None,
    encoding: fileoptions.Encoding = None,
    sheet: fileoptions.Sheet = None,
    decimal: fileoptions.Decimal = None,
    column: fileoptions.Columns = None,
    paper: Paper = None,
    language: Language = None,
    config: Annotated[
        Path | None, option("Settings. Default: almanac.toml, if here.", "FILE")
    ] = None,
    templates: Templates = None,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Build a year’s edition, or several: its data, its site and its book."""
    from almanac import pipeline
    from almanac.reading.configfile import read_config
    from almanac.settings import FORMATS, RUN_READERS, read_settings
    from almanac.workers import workers

    given = context.params | {"format": formats, "quiet": quiet or None, "column": column or None}
    del given["formats"], given["config"]
    options = read_config(config) | {key: v for key, v in given.items() if v is not None}
    run = {
        key: read(v)
        for key, read in RUN_READERS.items()
        if (v := options.pop(key, None)) is not None
    }
    years, wanted, quiet = (
        run.get("year", [None]),
        run.get("format", FORMATS),
        run.get("quiet", False),
    )
    if len(years) > 1 and "name" in run:
        raise AlmanacError("--name is for one year. A range puts each in a folder of its own.")
    settings, shelf = read_settings(options | {"year": years[0]}), run.get("output", Path("output"))
    if len(years) > 1:
        each = [replace(settings, year=year) for year in years]
        editions = {pipeline.destination(one, shelf, None): one for one in each}
        _build_years(editions, wanted, run.get("jobs"), quiet)
        return
    folder = pipeline.destination(settings, shelf, run.get("name"))
    with workers(run.get("jobs")) as pool, progress_bar(quiet) as progress:
        pipeline.build_edition(settings, folder, wanted, pool, progress)
    if not quiet:
        print(f"Wrote {folder}")


def _build_years(
    editions: "dict[Path, Settings]", formats: Collection[str], jobs: int | None, quiet: bool
) -> None:
    from almanac.years import build_years

    failed = []
    with progress_bar(quiet) as progress:
        for done, (folder, skipped, error) in enumerate(build_years(editions, formats, jobs), 1):
            progress(f"{done} of {len(editions)} years", done / len(editions))
            if error:
                failed.append(folder.name)
                print(f"almanac: {folder.name}: {error}", file=sys.stderr)
            elif not quiet:
                print(f"Skipped {folder}: unchanged" if skipped else f"Wrote {folder}", flush=True)
    if failed:
        raise AlmanacError(f"{len(failed)} of {len(editions)} years failed: {', '.join(failed)}.")
