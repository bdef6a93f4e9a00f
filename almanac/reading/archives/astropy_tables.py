"""What ECSV, VOTable and FITS share: Astropy reads them, and its columns become rows of text."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from almanac.errors import AlmanacError
from almanac.reading.archives.common import as_cell, frame_words
from almanac.reading.cells import Row, quoted
from almanac.reading.raw import Declared
from almanac.reading.userfile import UserFile
from almanac.vectors import Array

_ROWS_AT_ONCE = 500


@contextmanager
def guarded(file: UserFile, kind: str) -> Iterator[None]:
    """Keep Astropy quiet and off the network, and turn its errors into one of ours."""
    from astropy.utils.data import conf

    try:
        with warnings.catch_warnings(), conf.set_temp("allow_internet", False):
            warnings.simplefilter("ignore")
            yield
    except AlmanacError:
        raise
    except Exception as error:  # A damaged file can raise almost anything.
        cause = quoted(" ".join(str(error)[:1000].split()), 200)
        raise AlmanacError(
            f"{file.path} cannot be read as {kind}. Astropy says {cause}. Fetch it again, or "
            "ask for CSV."
        ) from None


def columns_of(table: Any) -> Iterator[tuple[Declared, Array]]:
    """Yield each column with its values. Astropy's coordinates make a column for each part."""
    from astropy.table import Column

    for name, column in table.columns.items():
        if isinstance(column, Column):
            yield _declared(name, column), column.data
        elif hasattr(column, "frame"):
            yield from _coordinates(column)
        elif hasattr(column, "scale"):
            is_count = column.format in ("jd", "mjd")
            column.precision = 6
            declared = Declared(
                column.format.upper() if is_count else name, time_scale=column.scale.upper()
            )
            yield declared, _plain(column.value if is_count else column.isot)
        else:
            yield Declared(name), np.full(len(table), "")


def facts_of(meta: Mapping[str, Any]) -> dict[str, str]:
    """Return the frame, epoch and time scale that a table's metadata give under the usual keys."""
    stated = {str(key).lower(): text_of(value) for key, value in meta.items()}

    def first(*keys: str) -> str:
        return next(filter(None, map(stated.get, keys)), "")

    return {
        "frame": frame_words(first("frame", "radesys", "radecsys"), first("equinox")),
        "epoch": first("epoch", "ref_epoch"),
        "time scale": first("timesys", "time_scale", "timescale"),
    }


def text_of(value: object) -> str:
    """Return a word or a number of the metadata as text, and an empty text for anything else."""
    return str(value).strip() if isinstance(value, str | int | float) else ""


def rows_of(arrays: Sequence[Array], numbers: Sequence[int]) -> Iterator[Row]:
    """Yield the rows under the given numbers. A masked value, or an array, is an empty cell."""
    for start in range(0, len(numbers), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        cells = zip(*(_texts(values[part]) for values in arrays), strict=True)
        yield from zip(numbers[part], map(list, cells), strict=False)


def _declared(name: str, column: Any) -> Declared:
    meta = {key: text_of(value) for key, value in column.meta.items()}
    return Declared(
        name,
        str(column.unit or ""),
        text_of(column.description),
        meta.get("ucd", ""),
        frame_words(meta.get("CoosysSystem", ""), meta.get("CoosysEquinox", "")),
        meta.get("CoosysEpoch", ""),
    )


def _coordinates(column: Any) -> Iterator[tuple[Declared, Array]]:
    frame = frame_words(column.frame.name, _julian_epoch(column.equinox))
    epoch = _julian_epoch(column.obstime)
    parts = dict(column.representation_component_names)
    if motion := column.data.differentials.get("s"):
        parts |= column.get_representation_component_names("s")
    for name, component in parts.items():
        # Astropy would make up a distance or a radial velocity that the file lacks.
        if "distance" not in component or hasattr(motion, component):
            values = getattr(column, name)
            yield Declared(name, str(values.unit), frame=frame, epoch=epoch), _plain(values.value)
    if column.obstime is not None and not column.obstime.isscalar:
        yield Declared("epoch", "yr"), _plain(column.obstime.jyear)


def _julian_epoch(time: Any) -> str:
    return f"J{time.jyear:.3f}" if time is not None and time.isscalar else ""


def _plain(values: Any) -> Array:
    """Return Astropy's own kind of masked array as NumPy's."""
    return np.ma.masked_array(getattr(values, "unmasked", values), getattr(values, "mask", False))


def _texts(values: Array) -> list[str]:
    plain = np.ma.getdata(values)
    if plain.ndim > 1 or plain.dtype.names:
        return [""] * len(plain)
    if plain.dtype.kind == "S":
        texts = [cell.partition(b"\0")[0].decode(errors="replace") for cell in plain.tolist()]
    elif plain.dtype.kind == "O":
        texts = list(map(text_of, plain))
    else:
        texts = plain.astype(str).tolist()
    pairs = zip(texts, np.ma.getmaskarray(values).tolist(), strict=True)
    return ["" if is_null else as_cell(text) for text, is_null in pairs]
