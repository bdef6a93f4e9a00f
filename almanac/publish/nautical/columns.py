"""A year's columns, spelt once as navigators write them, for the pages to cut from."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from almanac.edition.model import Table
from almanac.i18n import N_
from almanac.publish.document import Field, Stack
from almanac.publish.voice import Voice

Array = np.ndarray


def spelt(table: Table, name: str, voice: Voice, group: str | None = None) -> Stack:
    column = table.column(name)
    group = voice.say(column.group) if group is None else group
    return Stack(voice.say(column.heading), voice.fields(column, table[name]), group)


def unsigned(table: Table, name: str, voice: Voice, group: str = "") -> Stack:
    column = table.column(name)
    column = column.but(format=replace(column.format, signed=False))
    return Stack(voice.say(column.heading), voice.fields(column, abs(table[name])), group)


def north_or_south(table: Table, name: str, voice: Voice, group: str = "") -> Stack:
    letters = np.array([voice.say(N_("N")), "", voice.say(N_("S"))])
    sides = letters[1 - np.sign(table[name]).astype(int)].tolist()
    stack = unsigned(table, name, voice, group)
    return replace(stack, fields=(Field(sides), *stack.fields))


def cut(stack: Stack, rows: slice, *feet: Sequence[str]) -> Stack:
    """Some of a column's rows. Each of `feet` adds a row, filling the fields from the right."""
    padded = [[""] * (len(stack.fields) - len(foot)) + [*foot] for foot in feet]
    fields = (
        replace(field, texts=[*chain(field.texts[rows], (foot[at] for foot in padded))])
        for at, field in enumerate(stack.fields)
    )
    return replace(stack, fields=tuple(fields))


def text(stack: Stack, row: int) -> str:
    return " ".join(field.texts[row] for field in stack.fields)
