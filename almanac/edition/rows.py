"""A choice of a table's rows as short text, both ways. "0:15:5 40:42:1" is 0, 5, 10, 40 and 41."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_SLICE = re.compile(r"([0-9]{1,9}):([0-9]{1,9}):([1-9][0-9]{0,8})")


def rows_text(numbers: Sequence[int]) -> str:
    """Return ascending row numbers as slices, with spaces between them."""
    slices = []
    first, final = 0, len(numbers) - 1
    while first <= final:
        step = numbers[first + 1] - numbers[first] if first < final else 1
        last = first
        while last < final and numbers[last + 1] - numbers[last] == step:
            last += 1
        slices.append(f"{numbers[first]}:{numbers[last] + 1}:{step}")
        first = last + 1
    return " ".join(slices)


def row_slices(text: str) -> list[slice]:
    """Return the slices that a text lists. Raises ValueError if it has anything else."""
    slices = []
    for word in text.split():
        if not (match := _SLICE.fullmatch(word)):
            raise ValueError(f"{word!r} is not a run of rows")
        slices.append(slice(*map(int, match.groups())))
    return slices


def rows_mask(text: str, count: int) -> NDArray[np.bool_]:
    """Return which of `count` rows a text chooses. An empty text chooses them all."""
    chosen = np.full(count, not text)
    for rows in row_slices(text):
        chosen[rows] = True
    return chosen
