"""The files that an edition is made from, and the fingerprint that tells whether it is current."""

from collections.abc import Collection, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from almanac.contents.texts import Texts, read_texts
from almanac.digests import file_sha256, json_sha256, sha256
from almanac.edition.manifest import MANIFEST
from almanac.edition.writing import note_input
from almanac.errors import AlmanacError
from almanac.publish.template_files import BUILT_IN
from almanac.publish.templates import check_folder
from almanac.reading.logofile import read_logo
from almanac.reading.theoryfile import published_constants
from almanac.settings import Settings
from almanac.settings.zones import rules_version
from almanac.version import __version__

# Those whose versions can change a figure or a page.
LIBRARIES = (
    "skyfield",
    "astropy-iers-data",
    "numpy",
    "scipy",
    "babel",
    "contourpy",
    "matplotlib",
    "weasyprint",
)


class Inputs(NamedTuple):
    """`kept` go into the edition as they are, and the digests stand for all that was read."""

    kept: dict[str, bytes]
    logo: str
    digests: dict[str, str]
    texts: Texts
    templates: Mapping[str, str] = {}

    def fingerprint(self, settings: Settings, formats: Collection[str]) -> str:
        versions = [__version__, rules_version(), *map(version, LIBRARIES)]
        made = sorted({"data", *formats})
        facts = [settings.stored(), settings.unstored(), made, self.digests, versions]
        facts += settings.towns_used().items()
        return json_sha256([facts, self.templates])


def read_inputs(settings: Settings) -> Inputs:
    kept, logo = {}, ""
    if settings.theory != "modern":
        kept["theory.toml"] = published_constants(settings.theory)
    if settings.logo:
        logo, picture = read_logo(settings.logo)
        kept[logo] = picture
    texts = read_texts(settings)
    for text in texts.values():
        kept |= text.files
    digests = {name: sha256(content) for name, content in kept.items()}
    files = {"ephemeris": settings.ephemeris, "star file": settings.stars}
    for what, path in files.items():
        if path:
            note_input(path)
            digests[what] = _digest(what, path)
    return Inputs(kept, logo, digests, texts, read_templates(settings.templates))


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
            digests[name] = _digest(f"template {name}", path)
    return digests


def _is_output(path: Path, depth: int) -> bool:
    """Return whether a file is in an edition or a report, or is the index beside some."""
    is_index = path.name == "index.html" and any(path.parent.glob(f"*/{MANIFEST}"))
    return is_index or any((folder / MANIFEST).exists() for folder in path.parents[:depth])


def _digest(what: str, path: Path) -> str:
    if not path.is_file():
        raise AlmanacError(f"The {what} {path} does not exist or is not a file.")
    try:
        return file_sha256(path)
    except OSError as error:
        raise AlmanacError(f"The {what} {path} cannot be read: {error.strerror}.") from None
