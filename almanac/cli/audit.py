"""almanac audit"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from almanac.cli import fileoptions as reader
from almanac.cli.shared import (
    DeltaT,
    Ephemeris,
    Force,
    Formats,
    Jobs,
    Paper,
    Quiet,
    ReportFolder,
    Theory,
    notices,
    option,
)

Text = str | None
SETTINGS = ("theory", "ephemeris", "delta_t", "mean_epoch", "paper")
SITE = ("latitude", "longitude", "height", "place", "timezone", "horizon")


def audit(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(help="A table with dates: CSV, xlsx, aligned text or JPL Horizons.")
    ],
    table: Annotated[
        Text,
        option(
            "sun, moon, planets, minor-planets, day-numbers, day-numbers-british or sidereal-time;"
            " or for events, rise-set, phenomena, solar-longitudes or stations."
            " Default: the file’s own, or that of --body.",
            "NAME",
        ),
    ] = None,
    columns: reader.Columns = None,
    time_scale: reader.TimeScale = None,
    frame: reader.Frame = None,
    units: reader.Units = None,
    body: Annotated[
        Text, option("The planet or minor planet, if no column names it.", "NAME")
    ] = None,
    at: Annotated[
        Text, option("0h-tt, 0h-ut, mean-noon or apparent-noon. Default: the file’s.", "WHEN")
    ] = None,
    longitude: Annotated[
        Text, option("Of that noon, or of the site; east is positive.", "ANGLE")
    ] = None,
    latitude: Annotated[Text, option("Of the site; north is positive.", "ANGLE")] = None,
    height: Annotated[Text, option("Of the site, above sea level.", "METRES")] = None,
    place: Annotated[Text, option("A town, in place of the site’s coordinates.", "TOWN")] = None,
    timezone: Annotated[Text, option("The zone whose clocks the file’s times are.", "ZONE")] = None,
    horizon: Annotated[Text, option("Of risings: sea-level, dip or an angle.", "ANGLE")] = None,
    year: Annotated[Text, option("The table’s year, if the file does not say.", "YEAR")] = None,
    astronomical_day: Annotated[
        bool, typer.Option("--astronomical-day", help="Days begin at noon, as before 1925.")
    ] = False,
    calendar: reader.Calendar = None,
    theory: Theory = None,
    ephemeris: Ephemeris = None,
    delta_t: DeltaT = None,
    mean_epoch: Annotated[Text, option("Of day numbers: mid-year or year-start.", "WHEN")] = None,
    encoding: reader.Encoding = None,
    sheet: reader.Sheet = None,
    date_order: reader.DateOrder = None,
    decimal: reader.Decimal = None,
    output: ReportFolder = None,
    check: Annotated[
        bool,
        typer.Option("--check", help="Exit with status 1 if anything is suspect or does not fit."),
    ] = False,
    formats: Formats = None,
    paper: Paper = None,
    jobs: Jobs = None,
    force: Force = False,
    quiet: Quiet = False,
) -> None:
    """Hold a printed or exported table against a theory, and find its misprints."""
    from almanac.analysis.audit.events.report import events_report
    from almanac.analysis.audit.events.run import audit_events, holds_events
    from almanac.analysis.audit.given import read_given
    from almanac.analysis.audit.report import audit_report
    from almanac.analysis.audit.run import audit_file
    from almanac.pipeline import write_report
    from almanac.publish.markup import literal
    from almanac.publish.outputs import warm_up
    from almanac.reading.table import ReadOptions
    from almanac.settings import FORMATS, read_formats, read_settings
    from almanac.settings.values import read_year
    from almanac.workers import workers

    settings = read_settings({key: context.params[key] for key in SETTINGS})
    wanted = read_formats(FORMATS if formats is None else formats)
    folder = output or Path("output", f"audit-{file.stem}")
    options = ReadOptions(
        encoding, sheet, date_order, decimal, calendar, columns, time_scale, frame, units
    )
    with notices(quiet), workers(jobs) as pool:
        warm_up(pool, wanted)
        if table and holds_events(table, at, astronomical_day):
            typed = {key: context.params[key] for key in (*SETTINGS, *SITE, "year")}
            events = audit_events(file, table, typed, options, body=body)
            report, passes = events_report(events), events.passes
        else:
            given = read_given({key: context.params[key] for key in SITE}, at)
            found = audit_file(
                file,
                table,
                settings,
                replace(options, time_scale=time_scale or timezone),
                at=at,
                longitude_deg=given.longitude_deg,
                astronomical_day=astronomical_day,
                body=body,
                site=given.site,
                year=None if year is None else read_year(year),
            )
            report, passes = audit_report(found), found.passes
        write_report(report, folder, "audit.pdf", wanted, settings.paper, pool, force)
    if not quiet:
        print(*map(literal, report.summary), f"Wrote {folder}", sep="\n")
    if check and not passes:
        raise typer.Exit(1)
