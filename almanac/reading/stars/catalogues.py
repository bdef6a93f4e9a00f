"""The catalogues that are known by their headings, and what each means without saying so."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from almanac.reading.archives import simbad
from almanac.reading.raw import RawTable
from almanac.reading.stars.fields import Field, key_of

_GAIA_RELEASE = re.compile(r"(?i)gaia[ _]?(E?DR\d)")
_GAIA_EPOCHS = {"DR1": 2015.0, "DR2": 2015.5, "EDR3": 2016.0, "DR3": 2016.0}
# Headings that one release alone has.
_GAIA_HEADINGS = {
    "dr2name": "DR2", "teffval": "DR2", "edr3name": "EDR3", "rvdr2": "EDR3",
    "dr2radialvelocity": "EDR3", "dr3name": "DR3", "teffgspphot": "DR3",
}  # fmt: skip
_GAIA_DR2_SOLUTION_ID = "1635721458409799680"


@dataclass(frozen=True)
class Source:
    """A catalogue. `epoch` is that of its own places, and `is_sure` unless that is a guess."""

    name: str
    epoch: float | None = None
    is_sure: bool = True
    gaia_release: str = ""


OWN_LIST = Source("")
BRIGHT_STARS = Source("the Bright Star Catalogue", 2000.0)
HIPPARCOS = Source("Hipparcos", 1991.25)
HYG = Source("HYG", 2000.0)
SIMBAD = Source("SIMBAD", 2000.0)
TYCHO_1 = Source("Tycho", 1991.25)
# Its observed places are each of their own epoch, from 1990.7 to 1992.4.
TYCHO_2 = Source("Tycho-2", 1991.5, is_sure=False)
GAIA = Source("Gaia", 2016.0, is_sure=False)


def source_of(raw: RawTable, fields: Sequence[Field]) -> Source:
    """Return the catalogue that a table's headings belong to, or `OWN_LIST`."""
    keys = {field.key for field in fields}
    # With what they have in brackets, as in RA(ICRS).
    labels = keys | {key_of(field.heading) for field in fields}
    of_hyg = keys & {"proper", "bf", "bayerflamsteed", "pmrarad", "compprimary"}
    usual = keys & {"dist", "distance", "absmag", "spect", "ci", "con", "gl", "rarad", "decrad"}
    if of_hyg and len(of_hyg | usual) > 1:
        return HYG
    if raw.kind == simbad.KIND or keys & {"mainid", "plxvalue", "rvzradvel"}:
        return SIMBAD
    first_row = [cell.strip() for _, cells in islice(raw.rows, 1) for cell in cells]
    if (
        keys & {"sourceid", "photgmeanmag", "solutionid", *_GAIA_HEADINGS}
        or ("raicrs" in labels and keys & {"source", "gmag", "ruwe"})
        or ("designation" in keys and any(map(_GAIA_RELEASE.match, first_row)))
    ):
        return _gaia([*first_row, *raw.preamble, raw.kind], keys)
    if keys & {"tyc1", "ramdeg"}:
        return TYCHO_2
    in_cds_style = labels & {"deicrs", "dedeg", "derad", "dedms"}
    if "tyc" in keys and in_cds_style:
        return TYCHO_1
    if "hip" in keys and (in_cds_style or "hpmag" in keys):
        return HIPPARCOS
    # Written as one word, these headings are Hipparcos's alone.
    as_written = {field.heading.casefold() for field in fields}
    if "derad" in as_written or ("deicrs" in as_written and not any(raw.descriptions)):
        return HIPPARCOS
    if "hr" in keys and "hip" not in keys and keys & {"pmde", "rah", "dej2000", "radvel"}:
        return BRIGHT_STARS
    return OWN_LIST


def _gaia(texts: Sequence[str], keys: set[str]) -> Source:
    """Return Gaia at the epoch of the release that the names, titles or headings show."""
    releases = [found[1].upper() for text in texts if (found := _GAIA_RELEASE.search(text))]
    releases += [release for key, release in _GAIA_HEADINGS.items() if key in keys]
    release = next(iter(releases), "DR2" if _GAIA_DR2_SOLUTION_ID in texts else "")
    if release not in _GAIA_EPOCHS:
        return GAIA
    return Source(f"Gaia {release}", _GAIA_EPOCHS[release], gaia_release=release)
