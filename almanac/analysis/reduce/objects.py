"""Chooses one body's rows from a file of the Minor Planet Center, which may hold several."""

import re
from collections import Counter

import numpy as np

from almanac.analysis.reduce.worksheet import short_list
from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.mpc_designations import unpack
from almanac.reading.table import ColumnRequest, UserTable
from almanac.vectors import Array
from almanac.words import counted

# ADES's names for a body's number, its provisional designation, and an observer's name for it.
COLUMNS = dict.fromkeys(("permid", "provid", "trksub"), ColumnRequest())


def choose_object(table: UserTable, wanted: str | None) -> tuple[str, Array]:
    """Return the name of the `wanted` body, or of the only one, and which rows are of it.

    The name is empty if the file gives none.
    """
    columns = [table.texts(name) for name in COLUMNS if name in table]
    if not columns:
        if wanted is not None:
            raise AlmanacError(f"{table.path} has no designations, so leave out --object.")
        return table.raw.facts.get("body", ""), np.ones(len(table), bool)
    designations = [[text for text in row if text] or [""] for row in zip(*columns, strict=True)]
    # A row that has both links a provisional designation to its number.
    better = {other: row[0] for row in designations for other in row[1:] if other != row[0]}
    names = [better.get(row[0], row[0]) for row in designations]
    counts = Counter(names)
    if wanted is None and len(counts) == 1:
        return names[0], np.ones(len(table), bool)
    listed = short_list(
        [f"{quoted(name)} ({counted(count, 'row')})" for name, count in counts.most_common()]
    )
    if wanted is None:
        raise AlmanacError(
            f"{table.path} holds {len(counts):,} objects: {listed}. Choose one with --object."
        )
    known = {_key(name): name for name in counts} | {_key(a): b for a, b in better.items()}
    for spelling in (wanted, *unpack(wanted.ljust(12)), *unpack(wanted.rjust(12))):
        if chosen := known.get(_key(spelling)):
            return chosen, np.array([name == chosen for name in names])
    raise AlmanacError(f"{table.path} has no object {quoted(wanted)}. It holds {listed}.")


def _key(name: str) -> str:
    """Return a designation without its spaces, brackets, leading zeros or capitals."""
    return re.sub(r"[\s()]", "", name).lstrip("0").casefold()
