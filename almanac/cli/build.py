"""almanac build"""

from typing import Annotated

import typer

from almanac.cli.shared import Formats, Jobs, Paper, Quiet, option, progress_bar

Text = str | None


def build(
    context: typer.Context,
    year: Annotated[Text, typer.Argument(help="1551 to 2649. Default: this year.")] = None,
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
    theory: Annotated[
        Text, option("modern (the default), bessel, laplace or FILE.toml.", "NAME")
    ] = None,
    ephemeris: Annotated[Text, option("A JPL .bsp file to use for DE440.", "FILE")] = None,
    delta_t: Annotated[Text, option("A fixed value of TT minus UT1.", "SECONDS")] = None,
    mean_epoch: Annotated[Text, option("Of the stars: mid-year or year-start.", "WHEN")] = None,
    latitude: Annotated[Text, option("North is positive. Default: Greenwich.", "ANGLE")] = None,
    longitude: Annotated[Text, option("East is positive: -8.43 or 8.43W.", "ANGLE")] = None,
    height: Annotated[Text, option("Above sea level.", "METRES")] = None,
    place: Annotated[Text, option("The name of the place.", "TEXT")] = None,
    timezone: Annotated[Text, option("Such as Europe/Lisbon. Default: UTC.", "ZONE")] = None,
    paper: Paper = None,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Build a year’s edition: its data, its site and its book."""
    from almanac import pipeline
    from almanac.settings import FORMATS, READERS, read_formats, read_settings
    from almanac.workers import workers

    settings = read_settings({key: context.params[key] for key in READERS})
    folder = pipeline.destination(settings, output or "output", name)
    wanted = read_formats(FORMATS if formats is None else formats)
    with workers(jobs) as pool, progress_bar(quiet) as progress:
        pipeline.build_edition(settings, folder, wanted, pool, progress)
    if not quiet:
        print(f"Wrote {folder}")
