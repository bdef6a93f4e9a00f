"""Finds a chapter by its name, whether it is ours or a plug-in's.

Plug-ins are known only inside `plugged_in`. Whatever prints a stored edition stays outside it, and
so runs none of their code.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial, wraps
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from almanac.chapters import NAMES
from almanac.settings import Settings

if TYPE_CHECKING:
    from almanac.chapters.definition import ChapterDefinition
    from almanac.chapters.plugins import Plugin

P = ParamSpec("P")
T = TypeVar("T")

_find_plugins: ContextVar[Callable[[], Mapping[str, "Plugin"]]] = ContextVar("find", default=dict)


@contextmanager
def plugged_in(files: Sequence[Path]) -> Iterator[None]:
    """Make known the plug-ins in these files, and the installed ones.

    The installed ones are not looked for until they are needed, which a table of ours is not.
    """
    token = _find_plugins.set(cache(partial(_load, files)))
    try:
        if files:
            plugins()
        yield
    finally:
        _find_plugins.reset(token)


def with_plugins(function: Callable[P, T]) -> Callable[P, T]:
    """Make a function run with the plug-ins of the `Settings` among its arguments."""

    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        settings = next(each for each in (*args, *kwargs.values()) if isinstance(each, Settings))
        with plugged_in(settings.plugins):
            return function(*args, **kwargs)

    return run


def plugins() -> Mapping[str, "Plugin"]:
    """Return the known plug-ins, by the names of their chapters."""
    return _find_plugins.get()()


def chapter_names() -> tuple[str, ...]:
    """Return every chapter's name, in the book's order. The Explanation stays last."""
    return (*NAMES[:-1], *plugins(), NAMES[-1])


def definition_of(name: str) -> "ChapterDefinition":
    """Return the chapter that has one of the `chapter_names`."""
    if name not in NAMES:
        return plugins()[name].chapter
    chapter: ChapterDefinition = import_module(f"almanac.chapters.{name.replace('-', '_')}").CHAPTER
    return chapter


def _load(files: Sequence[Path]) -> Mapping[str, "Plugin"]:
    # Lazy import: the command line's help needs neither.
    from importlib.metadata import entry_points

    installed = entry_points(group="almanac.chapters")
    if not files and not installed:
        return {}
    from almanac.chapters.plugins import load_plugins

    return load_plugins(files, installed, map(definition_of, NAMES))
