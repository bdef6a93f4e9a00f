"""The files that an edition is made from, and the fingerprint that tells whether it is current."""

import hashlib
import json
from collections.abc import Collection
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from almanac.contents.texts import Texts, read_texts
from almanac.digests import file_sha256
from almanac.errors import AlmanacError
from almanac.publish.templates import check_folder
from almanac.reading.logofile import read_logo
from almanac.reading.theoryfile import read_constants, theory_path
from almanac.settings import Settings
from almanac.settings.zones import rules_version
from almanac.version import __version__

# Those whose versions can change a figure or a page.
LIBRARIES = ("skyfield", "astropy-iers-data", "numpy", "scipy", "babel", "contourpy", "weasyprint")


class Inputs(NamedTuple):
    """`kept` go into the edition as they are, and `digests` stand for all that was read."""

    kept: dict[str, bytes]
    logo: str
    digests: dict[str, str]
    texts: Texts

    def fingerprint(self, settings: Settings, formats: Collection[str]) -> bytes:
        versions = [__version__, rules_version(), *map(version, LIBRARIES)]
        made = sorted({"data", *formats})
        facts = [settings.stored(), settings.unstored(), made, self.digests, versions]
        facts += settings.towns_used().items()
        return hashlib.sha256(json.dumps(facts, default=repr).encode()).hexdigest().encode() + b"\n"


def read_inputs(settings: Settings) -> Inputs:
    kept, logo = {}, ""
    if settings.theory != "modern":
        read_constants(settings.theory)
        kept["theory.toml"] = theory_path(settings.theory).read_bytes()
    if settings.logo:
        logo, picture = read_logo(settings.logo)
        kept[logo] = picture
    texts = read_texts(settings)
    for text in texts.values():
        kept |= text.files
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in kept.items()}
    files = {"ephemeris": settings.ephemeris, "star file": settings.stars}
    files |= {f"template {name}": path for name, path in check_folder(settings.templates).items()}
    digests |= {what: _digest(what, path) for what, path in files.items() if path}
    return Inputs(kept, logo, digests, texts)


def _digest(what: str, path: Path) -> str:
    if not path.is_file():
        raise AlmanacError(f"The {what} {path} does not exist or is not a file.")
    try:
        return file_sha256(path)
    except OSError as error:
        raise AlmanacError(f"The {what} {path} cannot be read: {error.strerror}.") from None
