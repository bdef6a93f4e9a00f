"""Reads and checks the constants of a classical theory."""

import json
import math
from pathlib import Path
from typing import Any

from almanac.edition import sexagesimal
from almanac.errors import AlmanacError, unknown
from almanac.reading.tomlfile import read_toml
from almanac.settings.values import read_line
from almanac.sky import constants

Span = tuple[float, float]

# Wide enough for any theory since Ptolemy's, and narrow enough to catch a slip of units.
_SLOW, _RATE, _OBLIQUITY = (-0.01, 0.01), (-200, 200), (72_000, 97_200)
_DRIFT = ((-7200, 7200), (-5, 5), _SLOW)
# The span of each number; a list has one for each term.
SPANS: dict[str, Span | list[Span]] = {
    "lunisolar_precession_arcsec": [(-7200, 7200), (10, 200), _SLOW],
    "planetary_precession_arcsec": [*_DRIFT],
    "general_precession_arcsec": [(-7200, 7200), (10, 200), _SLOW],
    "fixed_obliquity_arcsec": [_OBLIQUITY, *_DRIFT[1:]],
    "mean_obliquity_arcsec": [_OBLIQUITY, *_DRIFT[1:]],
    "centre_change_arcsec": [*_DRIFT],
    "nutation_longitude_arcsec": [(-60, 60)] * 4,
    "nutation_obliquity_arcsec": [(-60, 60)] * 4,
    "aberration_arcsec": (0, 60),
    "sun_epoch_jd": (1_000_000, 3_000_000),
    "sun_longitude_deg": (0, 360),
    "sun_perigee_deg": (0, 360),
    "eccentricity": (0, 0.1),
    "tropical_year_d": [(365, 366), (-1e-5, 1e-5)],
    "perigee_motion_arcsec": [(-7200, 7200), _RATE, _SLOW],
}


def theory_path(theory: str) -> Path:
    """Return the file of a theory that was given by its name or by its path."""
    if theory.lower().endswith(".toml"):
        return Path(theory)
    return Path(constants.__file__).parent / "theories" / f"{theory}.toml"


def read_constants(theory: str) -> constants.Constants:
    """Return a classical theory's constants. A file with one missing or unknown is refused."""
    path = theory_path(theory)
    given = {key.lower().replace("-", "_"): value for key, value in read_toml(path).items()}
    title = read_line("theory’s title", given.pop("title", path.stem))
    for key in given.keys() - SPANS.keys():
        raise AlmanacError(f"{path}: {unknown('constant', key, SPANS)}")
    if missing := [key for key in SPANS if key not in given]:
        raise AlmanacError(
            f"{path} lacks {', '.join(missing)}. Start from the theory.toml of a classical edition."
        )
    return constants.Constants(title, **{key: _checked(path, key, given[key]) for key in SPANS})


def published_constants(theory: str) -> bytes:
    """Return a theory as its edition stores it. A user's own comments are left out."""
    found = read_constants(theory)
    if not theory.lower().endswith(".toml"):
        return theory_path(theory).read_bytes()
    lines = (
        f"{key} = {json.dumps(getattr(found, key), ensure_ascii=False)}\n"
        for key in ("title", *SPANS)
    )
    return "".join(lines).encode()


def _checked(path: Path, key: str, value: object) -> Any:
    spans = SPANS[key]
    if not isinstance(spans, list):
        return _number(f"{path}: {key}", value, spans)
    terms = value if isinstance(value, list) else [value]
    if len(terms) > len(spans):
        raise AlmanacError(f"{path}: {key} has {len(terms)} terms, and takes {len(spans)} at most.")
    padded = zip([*terms, *[0] * len(spans)], spans, strict=False)
    return tuple(
        _number(f"{path}: term {index} of {key}", term, span)
        for index, (term, span) in enumerate(padded, 1)
    )


def _number(what: str, value: object, span: Span) -> float:
    try:
        number = float(value) if isinstance(value, float) else sexagesimal.read(str(value)).value
    except ValueError:
        number = math.nan
    if not span[0] <= number <= span[1]:
        raise AlmanacError(f"{what} is {value!r}. It must be a number from {span[0]} to {span[1]}.")
    return number
