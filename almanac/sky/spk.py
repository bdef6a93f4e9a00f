"""Opens a JPL .bsp file, and refuses what Skyfield would misread.

The format is in NAIF's "DAF Required Reading" and "SPK Required Reading". A file holds segments,
each with the places of one body about another, for a span of dates and in a frame of its own.
"""

import struct
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from jplephem.daf import DAF
from jplephem.spk import SPK

from almanac.errors import AlmanacError
from almanac.sky.skyfield_internals import PartialKernel

READ_ERRORS = (ValueError, TypeError, LookupError, OverflowError, OSError, struct.error)
BARYCENTRE = 0
# NAIF's "J2000" stands for the ICRF. Skyfield takes every segment to be in it.
ICRF = 1
OTHER_FRAMES = {2: "B1950", 3: "FK4", 13: "GALACTIC", 17: "ECLIPJ2000", 18: "ECLIPB1950"}
CHEBYSHEV_TYPES = (2, 3)
# After its first eight bytes, the file says that a segment is described by 2 floats and 6 integers.
LAYOUTS = (struct.pack("<2i", 2, 6), struct.pack(">2i", 2, 6))
# Far beyond the longest ephemeris, which spans 30,000 years.
FARTHEST_JD = 1e8
RECORD_BYTES, WORD_BYTES = 1024, 8


class Kernel(PartialKernel):
    """The part of a file that leads to some bodies. `codes` gives the NAIF code of each by name.

    Other segments may be of any type, and in any frame. `used` holds each body's chain of segments.
    """

    def __init__(self, path: Path, codes: Mapping[str, int]) -> None:
        spk = _open(path)
        try:
            self.used = {body: list(_chain(path, spk, body, code)) for body, code in codes.items()}
        except AlmanacError:
            spk.close()
            raise
        wanted = {segment for chain in self.used.values() for link in chain for segment in link}
        super().__init__(path, spk, [segment for segment in spk.segments if segment in wanted])


def _chain(path: Path, spk: Any, body: str, code: int) -> Iterator[list[Any]]:
    """Yield the segments of a body, then those of its centre, and so on to the barycentre."""
    passed = set()
    while code != BARYCENTRE:
        link = [each for each in spk.segments if each.target == code]
        if not link or code in passed:
            raise AlmanacError(
                f"The ephemeris {path.name} has no places for {body} about the barycentre "
                f"of the solar system (NAIF body {code}). "
                "Give a planetary ephemeris such as DE440."
            )
        passed.add(code)
        # Skyfield keeps to the centre of a body's first segment.
        code = link[0].center
        link = [each for each in link if each.center == code]
        for segment in link:
            _require_readable(path, body, segment)
        yield link


def _require_readable(path: Path, body: str, segment: Any) -> None:
    if segment.frame != ICRF:
        name = f" ({OTHER_FRAMES[segment.frame]})" if segment.frame in OTHER_FRAMES else ""
        fault = f"in frame {segment.frame}{name}, and almanac reads only frame 1 (J2000, ICRF)"
    elif segment.data_type not in CHEBYSHEV_TYPES:
        fault = f"in segments of type {segment.data_type}, and almanac reads only types 2 and 3"
    elif not -FARTHEST_JD < segment.start_jd <= segment.end_jd < FARTHEST_JD:
        raise damaged(path, f"its dates for {body} are impossible")
    else:
        return
    raise AlmanacError(
        f"The ephemeris {path.name} gives {body} (NAIF body {segment.target}) {fault}. "
        "Give a planetary ephemeris such as DE440."
    )


def damaged(path: object, cause: str) -> AlmanacError:
    """Return the error for a file that is no sound ephemeris."""
    return AlmanacError(
        f"The ephemeris {path} is damaged or is not a JPL .bsp file: {cause}. Download it again."
    )


def _open(path: Path) -> Any:
    try:
        file = path.open("rb")
    except OSError as error:
        raise AlmanacError(f"The ephemeris {path} cannot be read: {error.strerror}.") from None
    try:
        return _read(file, path)
    except AlmanacError:
        file.close()
        raise


def _read(file: Any, path: Path) -> Any:
    if file.read(16)[8:] not in LAYOUTS:
        raise damaged(path, "it does not begin as one")
    size = path.stat().st_size
    try:
        daf = DAF(file)
        whole_size = (daf.free - 1) * WORD_BYTES
        if size < whole_size:
            raise damaged(path, f"it is cut short, at {size:,} of {whole_size:,} bytes")
        # Each record of the list names the next, so a damaged list may go round for ever.
        if next(islice(daf.summary_records(), size // RECORD_BYTES + 1, None), None):
            raise damaged(path, "its list of segments has no end")
        return SPK(daf)
    except READ_ERRORS as error:
        raise damaged(path, "its list of segments cannot be read") from error
