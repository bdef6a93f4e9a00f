"""The sign of each row, on a page that gives signs only where they change."""

from collections.abc import Mapping

import numpy as np

from almanac.analysis.robust import spread
from almanac.reading.old_page.signs import EITHER
from almanac.vectors import Array

# A sign that is printed no more than this many rows late is a misprint, and is left to show.
MOST_ROWS_LATE = 2


def stands_only_at_changes(written: Array, sizes: Array, computed: Array) -> bool:
    """Return whether a few plus and minus signs hold for the unsigned rows below them.

    `written` is 1, −1, or 0 where a cell has no sign. In a modern table an unsigned value is
    positive, and a lost minus must stay a misprint.
    """
    carried = _carried_down(written)
    changed = (carried < 0) & (written == 0) & np.isfinite(sizes + computed)
    negative = written < 0
    if changed.sum() <= negative.sum():
        return False
    # The whole column may have the opposite convention, so hold each row against the signed ones.
    usual = np.sign(np.nansum(np.sign(computed[negative])))
    return bool(np.mean(np.sign(computed[changed]) == usual) > 0.5)


def signs_of_rows(stated: Mapping[int, int], sizes: Array, computed: Array) -> tuple[Array, Array]:
    """Return each row's sign, and the rows at which it changes with no word of it on the page.

    A `stated` sign holds from its row until the next is stated, or until the values pass through
    zero. The theory tells where that is, since the page gives only their `sizes`.
    """
    bias = np.nan_to_num(spread(np.sign(computed) * sizes - computed).centre)
    natural = np.where(computed + bias < 0, -1, 1)
    starts = sorted(stated)
    agreement = sum(stated[row] * natural[row] for row in starts if stated[row] != EITHER)
    if agreement < 0:  # The page's words are the other way round throughout, which is reported.
        natural = -natural
    signs = natural.copy()
    for start, end in zip(starts, [*starts[1:], len(sizes)], strict=True):
        if stated[start] != EITHER:
            signs[start:end] = _until_zero(stated[start], natural[start:end], stated.get(end, 0))
    changes = np.flatnonzero(np.diff(signs)) + 1
    unmarked = [row for row in changes.tolist() if stated.get(row) != signs[row]]
    return signs, np.array(unmarked, int)


def _until_zero(sign: int, natural: Array, next_sign: int) -> Array:
    """Return the signs of a run of rows that opens with a stated `sign`."""
    has_agreed = np.maximum.accumulate(natural == sign)
    signs = np.where(has_agreed, natural, sign)
    is_late = next_sign == -sign and np.count_nonzero(signs != sign) <= MOST_ROWS_LATE
    return np.full(len(signs), sign) if is_late else signs


def _carried_down(written: Array) -> Array:
    latest = np.maximum.accumulate(np.where(written != 0, np.arange(len(written)), 0))
    return np.asarray(written[latest])
