"""Replaces a folder whole: written beside its destination, then swapped in.

The user's own files are carried over. One that is in the way, or one of ours that was edited, stops
the work unless it is forced.
"""

import logging
import os
import shutil
import sys
import uuid
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from almanac.digests import sha256
from almanac.edition import package
from almanac.edition.manifest import (
    MANIFEST,
    OLD_SEAL,
    Manifest,
    Sources,
    digest_of,
    files_in,
    format_of,
    read_manifest,
)
from almanac.edition.writing import explained, require_not_input
from almanac.errors import AlmanacError
from almanac.stopping import cleaning_up, uninterrupted

REMEDY = "Mend that, or choose another folder with --output."
PAGES = {"html": "site", "pdf": "PDF"}


class Destination(NamedTuple):
    """The folder of an edition or a report. `force` lets the user's work in it be replaced."""

    folder: Path
    force: bool = False
    is_report: bool = False


@dataclass(frozen=True)
class Update:
    """What a command has made for a folder, with the `sources` and `fingerprint` of its manifest.

    A render leaves the data where it is, and a build replaces it.
    """

    files: Mapping[str, bytes]
    sources: Sources = field(default_factory=dict)
    fingerprint: str = ""
    is_render: bool = False

    def kept(self, old: Manifest) -> set[str]:
        """Return the files of ours that stay: those of a left-out format that is still true."""
        made = set(map(format_of, self.files))
        # An edition does not store its templates, so each format may be rendered with its own.
        compared = ("data",) if self.is_render else ("data", "templates")
        staying = {
            name
            for name in (self.sources.keys() & old.sources.keys()) - made
            if all(self.sources[name][key] == old.sources[name][key] for key in compared)
        }
        if "pdf" in set(map(format_of, old.files)) - made - staying:
            staying.discard("html")  # Its pages link to the book.
        if self.is_render:
            staying.add("data")
        return {path for path in old.files if format_of(path) in staying} - {OLD_SEAL, *self.files}


def check_destination(destination: Destination, formats: Collection[str]) -> None:
    """Fail before the work is done, if it is already plain that these formats cannot be written."""
    folder = destination.folder
    with explained(folder, REMEDY):
        parent = folder.resolve().parent
        parent.mkdir(parents=True, exist_ok=True)
        with locked(parent):  # Another build may be between its two renames.
            old = _replaceable(destination)
            present = files_in(folder)
            replaced = {path for path in present & old.files.keys() if format_of(path) in formats}
            require_not_input(folder / path for path in sorted(replaced))
            # The user's own files may prove to be in the way too. One message must name them all.
            if all(path.startswith(".") for path in present - old.files.keys()):
                _require_no_loss(destination, old, replaced, Update({}))
        probe = parent / f".{uuid.uuid4().hex}"
        with uninterrupted():
            probe.mkdir()
            probe.rmdir()


def check_update(destination: Destination, update: Update) -> None:
    """Fail as `replace_folder` would, and write nothing."""
    with explained(destination.folder, REMEDY), locked(destination.folder.resolve().parent):
        _planned(destination, update)


def replace_folder(destination: Destination, update: Update) -> None:
    """Make the folder hold the update's files, the user's own, and those of ours that stay."""
    target = destination.folder.resolve()
    new, old = (target.with_name(f".{target.name}.almanac-{age}") for age in ("new", "old"))
    with explained(destination.folder, REMEDY), locked(target.parent):
        if old.exists() and not target.exists():  # Killed between the two renames below.
            old.rename(target)
        manifest, dropped = _planned(destination, update)
        for stale in (new, old):
            shutil.rmtree(stale, ignore_errors=True)
        with cleaning_up(partial(shutil.rmtree, new, ignore_errors=True)):
            _write(new, {**update.files, MANIFEST: manifest.encode()}, target, {MANIFEST, *dropped})
            with uninterrupted():
                _swap(new, target, old)
    for name in sorted({*map(format_of, dropped)} - {"data", *map(format_of, manifest.files)}):
        message = "Removed the %s from %s, since it was out of date and was not made again."
        logging.getLogger("almanac").warning(message, PAGES[name], destination.folder)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other builds out of a folder, where the system can, without leaving a lock file."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # Some network file systems have no locks.
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)


def _replaceable(destination: Destination) -> Manifest:
    """Return the folder's manifest, unless the folder is not of the kind that is to be written."""
    folder = destination.folder
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return Manifest()
    try:
        if not destination.is_report:
            package.read_descriptor(folder)
        elif not (folder / MANIFEST).is_file() or (folder / package.DESCRIPTOR).exists():
            raise AlmanacError(f"{folder} holds something other than a report.")
    except AlmanacError as error:
        raise AlmanacError(
            f"{error} It is left as it is; move it, or write to another folder."
        ) from error
    return read_manifest(folder)


def _planned(destination: Destination, update: Update) -> tuple[Manifest, set[str]]:
    """Return the new manifest and the paths that must go, unless the user would lose by them."""
    folder, old = destination.folder, _replaceable(destination)
    present = files_in(folder)
    kept = update.kept(old) & present
    # A file or a link where we need a folder is in the way, as is anything where we need a file.
    parents = {str(parent) for path in update.files for parent in PurePosixPath(path).parents}
    dropped = present & ((old.files.keys() - kept) | parents)
    dropped |= {path for path in update.files if os.path.lexists(folder / path)}
    require_not_input(folder / path for path in sorted(dropped))
    digests = {path: sha256(content) for path, content in update.files.items()}
    digests |= {path: old.files[path] for path in kept}
    revised = {package.DESCRIPTOR} & dropped if update.is_render else set()
    for path in revised:
        # A render changes only the settings in it, so an edit survives and is still an edit.
        if digest_of(folder, path) != old.files.get(path):
            digests[path] = ""
    _require_no_loss(destination, old, dropped - revised, update)
    made = set(map(format_of, update.files))
    sources = {name: old.sources[name] for name in old.sources.keys() & map(format_of, kept)}
    sources |= {name: update.sources[name] for name in update.sources.keys() & made}
    return Manifest(digests, sources, update.fingerprint), dropped


def _require_no_loss(
    destination: Destination, old: Manifest, dropped: Collection[str], update: Update
) -> None:
    """Refuse to drop a file that is neither as we wrote it nor as we are about to write it."""
    if destination.force:
        return
    losses = []
    for path in sorted(dropped):
        digest = digest_of(destination.folder, path)
        is_same = path in update.files and digest == sha256(update.files[path])
        if not is_same and digest != old.files.get(path, ""):
            cause = "has been edited" if old.files.get(path) else "may have been edited"
            losses.append(
                f"  {path} {cause if path in old.files else 'was not written by almanac'}"
            )
    if losses:
        opening = f"Writing {destination.folder} would lose these files, so nothing was changed:"
        remedy = "Move them out of the folder, or give --force to replace or remove them."
        raise AlmanacError("\n".join([opening, *losses, remedy]))


def _write(new: Path, files: Mapping[str, bytes], previous: Path, dropped: Collection[str]) -> None:
    def ignored(parent: str, names: list[str]) -> list[str]:
        here = Path(parent).relative_to(previous)
        return [name for name in names if (here / name).as_posix() in dropped]

    if previous.exists():
        shutil.copytree(previous, new, symlinks=True, ignore=ignored)
    for path, content in files.items():
        file = new / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)


def _swap(new: Path, target: Path, old: Path) -> None:
    if target.exists():
        target.rename(old)
    try:
        new.rename(target)
    except OSError:
        if old.exists():
            old.rename(target)
        raise
    shutil.rmtree(old, ignore_errors=True)
