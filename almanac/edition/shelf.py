"""The output folder: the editions in it, and the index that lists them."""

import json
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
# An edition's front page runs this if it is there, and so finds its shelf and its neighbours.
# The edition's own files are then the same wherever it stands. JavaScript reads `SIGNATURE` as a
# comment.
SCRIPT = "almanac-shelf.js"


class Volume(NamedTuple):
    """An edition on the shelf. `files` names those of its main files that exist."""

    year: int
    name: str
    settings: dict[str, Any]
    files: dict[str, str]
    # The paths of its descriptor and tables.
    data_files: list[str]


def write_index(output: Path, page: Callable[[list[Volume]], str]) -> None:
    """The edition is already safe, so a failure here is only a warning."""
    for path, text_of in ((output / "index.html", page), (output / SCRIPT, _script)):
        try:
            with locked(output):
                if path.is_symlink() or (path.exists() and not _is_ours(path)):
                    raise AlmanacError("It is edited, or almanac did not write it.")
                text = text_of(list(volumes(output)))
                write_file(path, [_signed(text.encode("utf-8", "replace"))])
        except (AlmanacError, OSError) as error:
            message = f"{path} is left as it is, and may not list the editions. {error}"
            warnings.warn(message, AlmanacWarning, stacklevel=1)


def _script(shelved: list[Volume]) -> str:
    """Folders whose names differ only in the year are one series."""
    editions = [
        {"folder": each.name, "year": each.year, "series": each.name.replace(str(each.year), "")}
        for each in sorted(shelved, key=lambda each: each.year)
        if "site" in each.files
    ]
    return f"showShelf({json.dumps(editions)});\n"


def _signed(page: bytes) -> bytes:
    return SIGNATURE.format(sha256(page)).encode() + page


def has_our_index(output: Path) -> bool:
    """Return whether a folder has an index that is as the program wrote it."""
    return _is_ours(output / "index.html")


def _is_ours(path: Path) -> bool:
    content = path.read_bytes() if path.is_file() else b""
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
                    "data": "data.html",
                }
                files = {kind: path for kind, path in paths.items() if (folder / path).is_file()}
                tables = sorted(f"data/{path.name}" for path in folder.glob("data/*.csv"))
                yield Volume(year, folder.name, settings, files, [package.DESCRIPTOR, *tables])
