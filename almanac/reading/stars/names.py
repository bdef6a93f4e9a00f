"""What the pages call each star: its designation, and its proper name if it has one."""

import re
from collections import Counter

import numpy as np

from almanac.reading.columns import UserTable
from almanac.reading.stars.catalogues import BRIGHT_STARS, HYG, OWN_LIST, SIMBAD, Source
from almanac.sky.catalogue import bright_stars, zodiacal_stars
from almanac.sky.constellations import NAMES as CONSTELLATIONS
from almanac.vectors import Array

LONGEST_NAME = 60
_ABBREVIATIONS = (
    "alp bet gam del eps zet eta the iot kap lam mu nu xi omi pi rho sig tau ups phi chi psi ome"
)
_GREEK = dict(zip(_ABBREVIATIONS.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
_GREEK |= {"alf": "α", "tet": "θ", "ksi": "ξ"}  # As SIMBAD spells them.
_RAISED = str.maketrans("123456789", "¹²³⁴⁵⁶⁷⁸⁹")
# Flamsteed's number, Bayer's letter and its index, the constellation, and a component.
_BAYER_FLAMSTEED = re.compile(r"(\d*) ?(?:([A-Za-z]{1,3}?)\.?[ -]?0?(\d?))? ?([A-Z]\w\w)( \w+)?")
_SIMBAD_TYPE = re.compile(r"(V?\*|\*\*|EM\*|Cl\*) ")


def hipparcos_numbers(table: UserTable, source: Source, places_in_list: Array) -> Array:
    """Return the Hipparcos numbers. A star without one is known by minus its place in the list."""
    hip = table.numbers("hip") if "hip" in table else np.full(len(table), np.nan)
    is_whole = (hip % 1 == 0) & (hip > 0) & (hip < 1e9)
    is_first = np.isin(np.arange(len(table)), np.unique(hip, return_index=True)[1])
    # A catalogue may write 0 for none, and gives a double star's number to both components.
    if source == OWN_LIST:
        table.refuse("hip", ~np.isnan(hip) & ~is_whole, "it must be a whole number above 0")
        table.refuse("hip", is_whole & ~is_first, "an earlier row has the same number")
    return np.where(is_whole & is_first, hip, -places_in_list).astype(int)


def names_of(table: UserTable, source: Source, hip: Array) -> tuple[Array, Array]:
    """Return the designations, of which none is empty, and the proper names."""
    texts = {name: table.texts(name) for name in table.columns}
    for name in texts.keys() & {"name", "designation", "identifier"}:
        too_long = np.array([len(text) > LONGEST_NAME for text in texts[name]])
        table.refuse(name, too_long, f"a page has room for {LONGEST_NAME} characters")
    rows = [dict(zip(texts, cells, strict=True)) for cells in zip(*texts.values(), strict=True)]
    numbers = [_number(table, row, source, own) for row, own in zip(rows, hip, strict=True)]
    if source == OWN_LIST:
        # The user's own words are printed as they are.
        named = [(row.get("designation", ""), row.get("name", "")) for row in rows]
    else:
        named = _with_built_in_names([_from_catalogue(row, source) for row in rows], hip)
    designations = [
        designation or name or number
        for (designation, name), number in zip(named, numbers, strict=True)
    ]
    if source != OWN_LIST:
        designations = _told_apart(designations, numbers, hip)
    return np.array(designations), np.array([name if own else "" for own, name in named])


def bayer_or_flamsteed(text: str) -> str:
    """Return `α Boo` for `16Alp Boo` or `alf Boo`, and `61 Cyg` for `61    Cyg`; else the text."""
    found = _BAYER_FLAMSTEED.fullmatch(" ".join(text.split()))
    if not found or found[4] not in CONSTELLATIONS:
        return text
    number, letter, index, constellation, component = found.groups("")
    if letter.lower() in _GREEK and not letter.isupper():  # MU Cep is a variable, and not μ.
        first = _GREEK[letter.lower()] + index.translate(_RAISED)
    elif number and not letter:
        first = number
    else:
        return text
    return f"{first} {constellation}{component}"


def _from_catalogue(row: dict[str, str], source: Source) -> tuple[str, str]:
    """Return the designation and the proper name that a row has. Either may be empty."""
    designation, name = row.get("designation", ""), row.get("name", "")
    if source == BRIGHT_STARS and not designation and bayer_or_flamsteed(name) != name:
        return bayer_or_flamsteed(name), ""
    if source == HYG:
        letter = designation or row.get("flamsteed", "")
        constellation = row.get("constellation", "")
        in_parts = f"{letter} {constellation}" if letter and constellation else ""
        return bayer_or_flamsteed(row.get("bayer_flamsteed") or in_parts), name
    if source == SIMBAD and not designation:
        if name.startswith("NAME "):
            return "", name.removeprefix("NAME ")
        if found := _SIMBAD_TYPE.match(name):
            return bayer_or_flamsteed(name[found.end() :]), ""
    return designation, name


def _with_built_in_names(named: list[tuple[str, str]], hip: Array) -> list[tuple[str, str]]:
    """Return the names, with those of the built-in stars where the catalogue has none."""
    known: dict[int | str, tuple[str, str]] = {}
    for stars in (zodiacal_stars(), bright_stars()):
        columns = (stars.hip.tolist(), stars.designation.tolist(), stars.name.tolist())
        for number, designation, name in zip(*columns, strict=True):
            if designation and not designation.startswith("HIP"):
                known[number] = known[designation] = designation, name
    uses = Counter(designation for designation, _ in named)
    filled = []
    for (designation, name), number in zip(named, hip.tolist(), strict=True):
        by_designation = known.get(designation) if uses[designation] == 1 else None
        our_designation, our_name = known.get(number) or by_designation or ("", "")
        filled.append((designation or our_designation, name or our_name))
    return filled


def _number(table: UserTable, row: dict[str, str], source: Source, hip: int) -> str:
    """Return a star's number in the best-known catalogue that has it, such as `HR 2`."""
    whole = {name: text.removesuffix(".0").lstrip("0") for name, text in row.items()}
    whole = {name: text for name, text in whole.items() if text.isdecimal() and len(text) < 20}
    tycho = [whole.get(name, "") for name in ("tyc1", "tyc2", "tyc3")]
    tycho = tycho if all(tycho) else row.get("tyc", "").split()
    gaia = " ".join(filter(None, ["Gaia", source.gaia_release, whole.get("gaia")]))
    identifier = row.get("identifier", "")
    if identifier[:1].isdecimal():
        identifier = f"{table.heading('identifier').lstrip('_')} {identifier}"
    choices = (
        "hr" in whole and f"HR {whole['hr']}",
        hip > 0 and f"HIP {hip}",
        "hd" in whole and f"HD {whole['hd']}",
        row.get("gliese"),
        tycho and f"TYC {'-'.join(tycho)}",
        row.get("gaia_name"),
        "gaia" in whole and gaia,
        identifier,
    )
    return str(next(filter(None, choices), f"№ {-hip}"))[:LONGEST_NAME]


def _told_apart(designations: list[str], numbers: list[str], hip: Array) -> list[str]:
    """Return the designations, with its number after each that several stars share."""
    designations = list(designations)
    for suffixes in (numbers, [f"№ {abs(number)}" for number in hip]):
        uses = Counter(designations)
        for row, (designation, suffix) in enumerate(zip(designations, suffixes, strict=True)):
            if uses[designation] > 1 and suffix != designation:
                designations[row] = f"{designation} ({suffix})"
    return designations
