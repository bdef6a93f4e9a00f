"""Finds some of the figures that one name stands for, such as Mars's of `retrograde-loops`."""

from collections.abc import Sequence
from typing import TypeVar

from almanac.errors import AlmanacError
from almanac.publish import markup
from almanac.publish.document import Block

B = TypeVar("B", bound=Block)


def members(family: Sequence[B], which: str | None, asked: str) -> list[B]:
    """Return the figure that has this id, or else those with this word in theirs."""
    if not family:
        raise AlmanacError(f"There is nothing to draw of {asked}.")
    if which is None:
        return list(family)
    wanted = markup.slug(which)
    exact = [each for each in family if each.id == wanted]
    alike = [each for each in family if f"-{wanted}-" in f"-{each.id}-"]
    if not alike:
        raise AlmanacError(f"Unknown figure {which!r}. Those of {asked} are:\n{listed(family)}")
    return exact or alike


def listed(family: Sequence[Block]) -> str:
    """Return a line for each figure, with its id and its title."""
    width = max(len(each.id) for each in family)
    return "\n".join(f"  {each.id:{width}}  {markup.plain(each.title)}" for each in family)
