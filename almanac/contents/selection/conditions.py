"""Splits what is given as `where` into conditions, whatever table they are for."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from almanac.errors import AlmanacError
from almanac.settings import values

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "≤": operator.le,
    "≥": operator.ge,
}
_SIGN = "|".join(COMPARISONS)


class Condition(NamedTuple):
    """With the sign `=`, a row may have any of the values. Any other sign has one, its limit."""

    name: str
    sign: str
    values: Sequence[object]


def read_conditions(where: object) -> list[Condition]:
    """Return the conditions of texts like `distance_au<1`, or of `{"distance_au": "<1"}`."""
    if where is None:
        return []
    if isinstance(where, Mapping):
        return [each for name, wanted in where.items() for each in _of_column(str(name), wanted)]
    return list(map(_of_text, values.read_texts(where)))


def time_of_day_s(text: str) -> float:
    """Return the seconds from midnight of `6:30` or `06:30:15`, and NaN for any other text."""
    found = re.fullmatch(r"([01]?[0-9]|2[0-4]):([0-5][0-9])(?::([0-5][0-9]))?", text)
    if not found:
        return float("nan")
    return 3600 * int(found[1]) + 60 * int(found[2]) + int(found[3] or 0)


def _of_text(text: str) -> Condition:
    name, *rest = re.split(f"({_SIGN}|=)", text, maxsplit=1)
    if not rest:
        raise AlmanacError(
            f"The condition {text!r} must be COLUMN=VALUE, such as body=mars, or a comparison. "
            "In a shell, put that in quotes: 'distance_au<1'."
        )
    sign, wanted = rest
    return Condition(name, sign, wanted.split(",") if sign == "=" else [wanted])


def _of_column(name: str, wanted: object) -> Iterator[Condition]:
    listed = wanted if isinstance(wanted, list | tuple) else [wanted]
    if not listed:
        raise AlmanacError(f"No value was given for the column {name}.")
    limits = [found for each in listed if (found := re.match(rf"\s*({_SIGN})(.*)", str(each)))]
    if not limits:
        yield Condition(name, "=", listed)
    elif len(limits) < len(listed):
        raise AlmanacError(f"Give the column {name} either values or comparisons, and not both.")
    for found in limits:
        yield Condition(name, found[1], [found[2]])
