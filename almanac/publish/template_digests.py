"""The digests of a user's templates and other inputs, which tell whether pages are current."""

from pathlib import Path

from almanac.digests import file_sha256
from almanac.edition.manifest import MANIFEST
from almanac.edition.writing import note_input
from almanac.errors import AlmanacError
from almanac.publish.template_files import BUILT_IN
from almanac.publish.templates import check_folder


def read_templates(folder: Path | None) -> dict[str, str]:
    """Return the digests of the user's templates, by their names, and note them as inputs."""
    digests = {}
    for name, path in check_folder(folder).items():
        # The folder may be the user's whole project, which holds the editions and much else.
        top = name.split("/")[0]
        is_read = top == "assets" or (BUILT_IN / top).exists()
        if is_read:
            note_input(path)
        if is_read or not _is_output(path, depth=name.count("/")):
            digests[name] = input_digest(f"template {name}", path)
    return digests


def _is_output(path: Path, depth: int) -> bool:
    """Return whether a file is in an edition or a report, or is the index beside some."""
    is_index = path.name == "index.html" and any(path.parent.glob(f"*/{MANIFEST}"))
    return is_index or any((folder / MANIFEST).exists() for folder in path.parents[:depth])


def input_digest(what: str, path: Path) -> str:
    """Return a file's SHA-256. An error calls the file `what`."""
    if not path.is_file():
        raise AlmanacError(f"The {what} {path} does not exist or is not a file.")
    try:
        return file_sha256(path)
    except OSError as error:
        raise AlmanacError(f"The {what} {path} cannot be read: {error.strerror}.") from None
