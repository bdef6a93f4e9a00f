"""The horizon on which things rise and set: the sea's, or a skyline at some altitude."""

import re
import warnings
from difflib import get_close_matches

from almanac.edition import sexagesimal
from almanac.errors import AlmanacError, AlmanacWarning

SEA_LEVEL, DIP = "sea-level", "dip"
# The sea's horizon dips by just under 3° from the greatest height that a site may have.
LOWEST_DEG, HIGHEST_DEG = -3, 45
# One of the two names, or a skyline's apparent altitude in degrees.
Horizon = str | float


def read_horizon(value: object) -> Horizon:
    """Return `sea-level`, `dip`, or the degrees of an angle such as `2.5`, `2°30′` or `45′`."""
    text = str(value).strip().lower()
    name = re.sub(r"sea[\s_–-]?level", SEA_LEVEL, text)
    if name in (SEA_LEVEL, DIP):
        return name
    try:
        reading = sexagesimal.read(re.sub(r"degrees?|degs", "°", text), compass=False)
    except ValueError as error:
        near = get_close_matches(text, (SEA_LEVEL, DIP), n=1)
        hint = f"Did you mean {near[0]}?" if near else f"As an angle, {error}."
        raise AlmanacError(
            f"The horizon {value!r} cannot be read. {hint} "
            "Give sea-level, dip, or the skyline’s altitude, such as 2.5 or 2°30′."
        ) from None
    if reading.unit in ("h", "min", "s"):
        raise AlmanacError(
            f"The horizon {value!r} is ambiguous. Give the skyline’s altitude, such as 2°30′ or "
            "45′. For a height in metres, give --height and --horizon dip."
        )
    if not LOWEST_DEG <= reading.value <= HIGHEST_DEG:
        raise AlmanacError(
            f"The horizon {value!r} is out of range. A skyline’s altitude runs from "
            f"{LOWEST_DEG}° to {HIGHEST_DEG}°. For a height in metres, give --height and "
            "--horizon dip."
        )
    return round(reading.value, 9) or SEA_LEVEL


def horizon_from(horizon: Horizon, height_m: float | None) -> Horizon:
    """Return the horizon that a site has. A dip needs a height, and at sea level there is none."""
    if horizon != DIP:
        return horizon
    if height_m is None:
        raise AlmanacError(
            "--horizon dip needs --height, in metres above the sea. "
            "The list of towns has no heights."
        )
    if height_m > 0:
        return DIP
    warnings.warn(
        f"The horizon has no dip from a height of {height_m:g} m, so it stays at sea level. "
        "Give --height, in metres above the sea, or --horizon ANGLE for a skyline.",
        AlmanacWarning,
        stacklevel=1,
    )
    return SEA_LEVEL
