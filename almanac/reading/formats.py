"""The formats in which users bring tables: the only list of them."""

import re
from collections.abc import Callable
from dataclasses import replace

from almanac.errors import AlmanacError
from almanac.reading import ades, daily_grid, delimited, dittos, horizons, mpc, workbook
from almanac.reading.archives import ecsv, fits, fixed_width, simbad, vizier, votable
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile

# Returns the file's table, or None if the file is of some other format.
Recogniser = Callable[[UserFile], RawTable | None]

# These look at `content` alone. They come first, since a binary file has no text.
BINARY_FORMATS: list[Recogniser] = [
    daily_grid.recognise_workbook,
    workbook.recognise,
    fits.recognise,
]
# What none of these knows is taken as delimited.
TEXT_FORMATS: list[Recogniser] = [
    votable.recognise,
    ades.recognise,
    ecsv.recognise,
    vizier.recognise,
    simbad.recognise,
    fixed_width.recognise,
    horizons.recognise,
    daily_grid.recognise,
    mpc.recognise,
    dittos.recognise,
]

_SAVE, _UNPACK = "Save the table as CSV or xlsx", "Unpack the table first"
# By what stands at the start of a file that we do not read.
_UNREAD_FORMATS = {
    rb"\xd0\xcf\x11\xe0": f"is an xls workbook, or one with a password. {_SAVE}",
    rb"%PDF": f"is a PDF. {_SAVE}",
    rb"\x1f\x8b": f"is compressed twice. {_SAVE}",
    rb"(?s).{257}ustar(\x0000|  \x00)": f"was packed by tar. {_UNPACK}",
    rb"BZh\d1AY&SY": f"was packed by bzip2. {_UNPACK}",
    rb"\xfd7zXZ\x00": f"was packed by xz. {_UNPACK}",
    rb"7z\xbc\xaf\x27\x1c": f"was packed by 7-Zip. {_UNPACK}",
}


def recognise(file: UserFile) -> RawTable:
    """Return a file's table, as the first format that knows the file reads it."""
    for start, cause in _UNREAD_FORMATS.items():
        if re.match(start, file.content):
            raise AlmanacError(f"{file.path} {cause}.")
    if file.options.as_typed:
        return workbook.recognise(file) or with_encoding(file, delimited.read(file))
    for recogniser in BINARY_FORMATS:
        if raw := recogniser(file):
            return raw
    raw = next(filter(None, (each(file) for each in TEXT_FORMATS)), None) or delimited.read(file)
    return with_encoding(file, raw)


def with_encoding(file: UserFile, raw: RawTable) -> RawTable:
    """Return the table of a text file, with a remark on any encoding but UTF-8."""
    if file.encoding == "UTF-8":
        return raw
    return replace(raw, remarks=[f"its encoding is taken as {file.encoding}", *raw.remarks])
