"""Writes a single file whole, and keeps every command from writing over a file that it reads."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from almanac.errors import AlmanacError
from almanac.stopping import cleaning_up

_inputs: ContextVar[set[Path]] = ContextVar("inputs")


@contextmanager
def protecting_inputs() -> Iterator[set[Path]]:
    """Gather the files given to `note_input` until the block, which is one command, ends."""
    token = _inputs.set(set())
    try:
        yield _inputs.get()
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    """Record that the command reads this file. Every reader of a user's file must call this."""
    _inputs.get(set()).add(path)


def require_not_input(paths: Iterable[Path]) -> None:
    """Refuse to replace an input under any of its names, or a folder that holds one."""
    inputs = [path.resolve() for path in _inputs.get(set()) if path.is_file()]
    protected = {_identity(each) for path in inputs for each in (path, *path.parents)}
    if read := [str(path) for path in paths if path.exists() and _identity(path) in protected]:
        raise AlmanacError(
            f"This command reads {', '.join(read)}, and will not write over what it reads. "
            "Write somewhere else, or have it read a copy."
        )


def write_file(path: Path, pieces: Iterable[bytes]) -> None:
    """Write a whole file, or leave what was there as it was."""
    target = Path(os.path.realpath(path))
    partial = target.parent / f".almanac-{os.getpid()}.partial"
    with explained(path):
        if path.exists() and not path.is_file():
            # A pipe or a device must be written to, and never replaced.
            with path.open("wb") as file:
                file.writelines(pieces)
            return
        require_not_input([path])
        target.parent.mkdir(parents=True, exist_ok=True)
        with cleaning_up(lambda: partial.unlink(missing_ok=True)):
            with partial.open("wb") as file:
                file.writelines(pieces)
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)


@contextmanager
def explained(path: Path, remedy: str = "") -> Iterator[None]:
    """Turn the system's refusal to write a file or a folder into an error that names it."""
    try:
        yield
    except OSError as error:
        in_the_way = isinstance(error, FileExistsError | NotADirectoryError)
        cause = "a file is in the way" if in_the_way else error.strerror or error
        message = f"Cannot write {path}: {cause}. Nothing was replaced. {remedy}"
        raise AlmanacError(message.strip()) from error


def _identity(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_dev, status.st_ino
