"""The output folder: the editions in it, and the index that lists them."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from almanac.digests import sha256
from almanac.edition import package
from almanac.edition.folder import locked
from almanac.edition.writing import write_file
from almanac.errors import AlmanacError, AlmanacWarning

# Opens the index, whatever its template says, with the digest of all that follows.
SIGNATURE = "<!-- Written by almanac, and replaced at each build unless it is edited. {} -->\n"
# Version 0.1 wrote no digest.
OLD_SIGNATURE = (
    b"<!-- Written by almanac, and replaced at each build. Remove this line to keep it. -->"
)


class Volume(NamedTuple):
    """An edition on the shelf. `files` names those of its main files that exist."""

    year: int
    name: str
    settings: dict[str, Any]
    files: dict[str, str]


def write_index(output: Path, page: Callable[[list[Volume]], str]) -> None:
    """The edition is already safe, so a failure here is only a warning."""
    index = output / "index.html"
    try:
        with locked(output):
            if index.is_symlink() or (index.exists() and not has_our_index(output)):
                raise AlmanacError("It is edited, or almanac did not write it.")
            write_file(index, [_signed(page(list(volumes(output))).encode("utf-8", "replace"))])
    except (AlmanacError, OSError) as error:
        message = f"{index} is left as it is, and may not list the editions. {error}"
        warnings.warn(message, AlmanacWarning, stacklevel=1)


def _signed(page: bytes) -> bytes:
    return SIGNATURE.format(sha256(page)).encode() + page


def has_our_index(output: Path) -> bool:
    """Return whether a folder has an index that is as the program wrote it."""
    index = output / "index.html"
    content = index.read_bytes() if index.is_file() else b""
    first_line, _, page = content.partition(b"\n")
    return content == _signed(page) or first_line.strip() == OLD_SIGNATURE


def volumes(output: Path) -> Iterator[Volume]:
    """Yield the editions in a folder."""
    for folder in sorted(output.iterdir()):
        with suppress(AlmanacError, OSError, LookupError, TypeError, ValueError, OverflowError):
            if not folder.name.startswith("."):
                settings = package.read_descriptor(folder)["almanac"]["settings"]
                year = int(settings["year"])
                paths = {
                    "site": "index.html",
                    "book": f"almanac-{year}.pdf",
                    "calendar": f"almanac-{year}.ics",
                    "data": package.DESCRIPTOR,
                }
                files = {kind: path for kind, path in paths.items() if (folder / path).is_file()}
                yield Volume(year, folder.name, settings, files)
