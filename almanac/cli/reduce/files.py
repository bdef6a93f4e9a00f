"""The reductions that read a file of observations."""

from collections.abc import Callable
from functools import update_wrapper
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from almanac.cli.declared import Command, named_parameters, set_parameters
from almanac.cli.fileoptions import (
    Calendar,
    Columns,
    DateOrder,
    Decimal,
    Encoding,
    Frame,
    Sheet,
    TimeScale,
    Units,
)
from almanac.cli.reduce.output import Folder, Json, deliver
from almanac.cli.reduce.values import read_moment
from almanac.cli.shared import Force, Formats, Paper, notices, option
from almanac.errors import AlmanacError

if TYPE_CHECKING:
    from almanac.analysis.reduce.worksheet import Reduction
    from almanac.reading.table import ReadOptions

File = Annotated[Path, typer.Argument(help="The observations: CSV, text or xlsx.")]


def file_command(reduce: Callable[..., "Reduction"]) -> Command:
    """Return a reduction as a command, with the options for reading a file and giving a result.

    The reduction's first parameter receives the `ReadOptions`. The others are its own options.
    """

    def command(
        as_json: Json = False,
        output: Folder = None,
        formats: Formats = None,
        force: Force = False,
        paper: Paper = None,
        encoding: Encoding = None,
        sheet: Sheet = None,
        date_order: DateOrder = None,
        decimal: Decimal = None,
        calendar: Calendar = None,
        columns: Columns = None,
        time_scale: TimeScale = None,
        frame: Frame = None,
        units: Units = None,
        **own: object,
    ) -> None:
        from almanac.reading.table import ReadOptions

        options = ReadOptions(
            encoding, sheet, date_order, decimal, calendar, columns, time_scale, frame, units
        )
        with notices():
            result = reduce(options, **own)
        deliver(result, as_json, output, formats, paper, force)

    parameters = [*named_parameters(reduce)[1:], *named_parameters(command)]
    update_wrapper(command, reduce)
    set_parameters(command, parameters)
    return command


@file_command
def transit(
    options: "ReadOptions",
    file: File,
    latitude: Annotated[str, option("Of the instrument; north is positive.", "ANGLE")],
    longitude: Annotated[str | None, option("For times in UT; east is positive.", "ANGLE")] = None,
    collimation: Annotated[bool, typer.Option("--collimation", help="Solve for it too.")] = False,
    clock: Annotated[
        bool, typer.Option("--clock", help="Solve for its error. Needs --zenith or --horizon.")
    ] = False,
    zenith: Annotated[str | None, option("The deviation there, if known.", "ARCSEC")] = None,
    horizon: Annotated[str | None, option("That at the south point, if known.", "ARCSEC")] = None,
    relative: Annotated[
        bool,
        typer.Option("--relative", help="Find a body’s error less the first star’s, by any clock."),
    ] = False,
    declination: Annotated[str | None, option("Of that body, for --relative.", "ANGLE")] = None,
    lower: Annotated[
        bool, typer.Option("--lower", help="That body crosses below the pole.")
    ] = False,
) -> "Reduction":
    """Find the deviations of a transit instrument, by Cagnoli’s formulas.

    Columns: star, declination, culmination (upper or lower) and error_s (early is positive); or
    star, date, and time (UT) or sidereal_time.
    """
    from almanac.analysis.reduce.transit.deviations import Instrument
    from almanac.analysis.reduce.transit.observations import read_file
    from almanac.analysis.reduce.transit.relative import reduce_relative
    from almanac.analysis.reduce.transit.result import reduce_transit
    from almanac.settings.values import read_angle, read_latitude, read_longitude, read_number

    if relative and declination is None:
        raise AlmanacError("--relative needs the body’s declination. Give --declination.")
    if not relative and (lower or declination is not None):
        raise AlmanacError("--declination and --lower describe the body for --relative. Add that.")
    dec_deg = None if declination is None else read_angle("declination", "NS", 90, declination)
    zenith_arcsec, horizon_arcsec = (
        None if text is None else read_number("deviation", -3600, 3600, "″", text)
        for text in (zenith, horizon)
    )
    instrument = Instrument(
        read_latitude(latitude), zenith_arcsec, horizon_arcsec, collimation, clock
    )
    longitude_deg = None if longitude is None else read_longitude(longitude)
    table = read_file(file, options)
    if dec_deg is None:
        return reduce_transit(table, instrument, longitude_deg)
    return reduce_relative(table, instrument, dec_deg, longitude_deg, lower=lower)


@file_command
def sun(
    options: "ReadOptions",
    file: File,
    longitude: Annotated[str, option("Of the observatory; east is positive.", "ANGLE")],
) -> "Reduction":
    """Find the elements of the Sun’s orbit from a year of meridian observations.

    Columns: date and declination at apparent noon; if you have them, interval (the sidereal time
    since a star’s transit, or the right ascension) and diameter.
    """
    from almanac.analysis.reduce.noons import COLUMNS
    from almanac.analysis.reduce.sun import reduce_sun
    from almanac.reading.table import read
    from almanac.settings.values import read_longitude

    longitude_deg = read_longitude(longitude)
    table = read(file, COLUMNS, options)
    return reduce_sun(table, longitude_deg)


@file_command
def orbit(
    options: "ReadOptions",
    file: File,
    astrometric: Annotated[
        bool,
        typer.Option("--astrometric", help="The places are of J2000, not apparent places of date."),
    ] = False,
    object_name: Annotated[
        str | None,
        option("Its number or designation, if the file has several.", "NAME", "--object"),
    ] = None,
    first: Annotated[str | None, option("The first day to fit.", "DATE", "--from")] = None,
    last: Annotated[str | None, option("The last day, which is included.", "DATE", "--to")] = None,
) -> "Reduction":
    """Find the orbit of a planet or minor planet from its places.

    Give the Minor Planet Center’s 80 columns, a table from JPL Horizons, or the columns date, time
    (UT), and ra and dec, or longitude and latitude.
    """
    from almanac.analysis.reduce.orbit.result import Selection, reduce_orbit
    from almanac.analysis.reduce.places import COLUMNS
    from almanac.reading.table import read

    first_date, last_date = (
        None if text is None else read_moment(text).astype("M8[D]") for text in (first, last)
    )
    selection = Selection(object_name, first_date, last_date)
    table = read(file, COLUMNS, options)
    return reduce_orbit(table, astrometric=astrometric, selection=selection)


@file_command
def sunspots(
    options: "ReadOptions",
    file: File,
    radius: Annotated[
        str | None, option("Of the disc, in the unit of the positions. Default: 1.", "LENGTH")
    ] = None,
    ecliptic: Annotated[
        bool, typer.Option("--ecliptic", help="North is the ecliptic’s, not the equator’s.")
    ] = False,
) -> "Reduction":
    """Find the Sun’s equator and rotation from the paths of its spots.

    Columns: spot, date, time (UT), and from the disc’s centre either west (or east) and north, or
    position_angle and distance.
    """
    from almanac.analysis.reduce.spots import COLUMNS
    from almanac.analysis.reduce.sunspots import reduce_sunspots
    from almanac.reading.table import read
    from almanac.settings.values import read_number

    size = None if radius is None else read_number("radius", 1e-6, 1e6, "", radius)
    table = read(file, COLUMNS, options)
    return reduce_sunspots(table, size, ecliptic=ecliptic)
