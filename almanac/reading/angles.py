"""Reads a long column of angles quickly, since its cells differ in little but their figures."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from almanac.edition import sexagesimal
from almanac.edition.sexagesimal import Reading
from almanac.reading import limits
from almanac.reading.cells import pattern_of
from almanac.vectors import Array

_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_LEAST_BATCH = 8
# For a cell's pattern: how it reads, and how many of the largest unit's parts each field counts.
_Template = tuple[Reading, tuple[int, ...]]


class Batch(NamedTuple):
    """Cells that are written `like` one reading: their indices, and `Reading.size` for each."""

    like: Reading
    indices: Array
    sizes: Array


def read_batches(cells: Sequence[str], compass: bool) -> tuple[list[Batch], list[int]]:
    """Return the cells that can be read many at a time, and the indices of those that cannot."""
    by_pattern = defaultdict(list)
    for index, pattern in enumerate(map(pattern_of, cells)):
        by_pattern[pattern].append(index)
    by_pattern.pop(b"", None)
    batches, others = [], []
    for pattern, indices in by_pattern.items():
        is_worthwhile = len(indices) >= _LEAST_BATCH and len(pattern) <= limits.LONGEST_VALUE
        template = _template(pattern, compass) if is_worthwhile else None
        if template and (batch := _batch(cells, indices, template)):
            batches.append(batch)
        else:
            others += indices
    return batches, sorted(others)


def _batch(cells: Sequence[str], indices: list[int], template: _Template) -> Batch | None:
    """Return cells of one pattern read together, or None if minutes or seconds reach 60."""
    like, divisors = template
    # Cells of one pattern have their numbers at the same places.
    texts = [cells[index].replace(",", ".") for index in indices]
    spans = [found.span() for found in _NUMBER.finditer(texts[0])]
    fields = np.array([[float(text[start:end]) for text in texts] for start, end in spans])
    if (fields[1:] >= 60).any():
        return None
    values = sum(field / divisor for field, divisor in zip(fields, divisors, strict=True))
    return Batch(like, np.array(indices), np.copysign(values, like.value) * divisors[0])


def read_angle(cell: str, compass: bool = True, misprinted: bool = False) -> Reading:
    """Return what `sexagesimal.read` returns, but work out each pattern of cell only once."""
    if template := _template(pattern_of(cell), compass):
        like, divisors = template
        fields = _NUMBER.findall(cell.replace(",", "."))
        value = float(fields[0]) / divisors[0]
        for field, divisor in zip(fields[1:], divisors[1:], strict=True):
            if (part := float(field)) >= 60:
                break
            value += part / divisor
        else:
            value = -value if like.value < 0 else value
            return Reading(value, tuple(fields), like.marks, like.hemisphere)
    return sexagesimal.read(cell, compass=compass, misprinted=misprinted)


@lru_cache(1024)
def _template(pattern: bytes, compass: bool) -> _Template | None:
    """Return how cells of a pattern read, or None if each must be read in full."""
    text = pattern.decode()
    try:
        reading = sexagesimal.read(text, compass=compass)
    except ValueError:
        return None
    # They differ if there is an exponent, or a mark before the decimals as in 36s.03.
    if list(reading.fields) != _NUMBER.findall(text.replace(",", ".")):
        return None
    return reading, tuple(60**rank for rank in reading.ranks)
