"""Which columns of a star file hold the motions, the magnitude and the names."""

import re
from collections.abc import Mapping, Sequence

from almanac.errors import AlmanacError
from almanac.reading.cells import tidy
from almanac.reading.headings import Headings
from almanac.reading.leftout import NUMBER, sampled
from almanac.reading.options import ReadOptions
from almanac.reading.raw import RawTable
from almanac.reading.stars.catalogues import HYG, OWN_LIST, TYCHO_2, Source
from almanac.reading.stars.fields import Field, field_at, key_of
from almanac.reading.stars.pairs import could_both_be, is_icrs

# The names that --column takes, and the headings by which their row is found.
HEADINGS = {
    "name": ["proper name", "proper", "star", "name ascii", "object", "main id", "identifier"],
    "designation": ["bayer"],
    "hip": ["hipparcos", "hip number", "hip id"],
    "ra": [
        "right ascension", "alpha", "α", "ra icrs", "raj2000", "ra2000", "radeg", "rarad",
        "ramdeg", "rahms", "rah", "ra d", "coord1", "coordinates",
    ],
    "dec": [
        "declination", "de", "delta", "δ", "de icrs", "dej2000", "decj2000", "de2000", "dedeg",
        "derad", "demdeg", "dedms", "ded", "dec d",
    ],
    "pm_ra": [
        "pm ra cos dec", "pm ra cos de", "mu alpha", "mu ra", "μα", "proper motion ra", "pm ra 2000"
    ],
    "pm_dec": ["pm de", "mu delta", "mu dec", "μδ", "proper motion dec", "pm de 2000"],
    "parallax": ["plx", "plx value"],
    "radial_velocity": [
        "rv", "radvel", "rvz radvel", "rv value", "hrv", "rvdr2", "dr2 radial velocity"
    ],
    "magnitude": ["mag", "v", "vmag", "mag v"],
    "epoch": ["ref epoch", "epoch year"],
}  # fmt: skip
MEASURES = ("pm_ra", "pm_dec", "parallax", "radial_velocity")
# A unit at the end of a heading, as in pmra_mas_yr, once only its letters are left.
_UNIT_ENDING = r"(in)?(m?as|(milli)?arcsec(onds?)?|kms|kmpers|kms1)?((per)?(yr|year|a|y)1?)?"
# Catalogues' numbers, and the parts of a designation. Only a known catalogue's are used.
_IDENTIFIERS = {
    "bayer_flamsteed": ["bf"],
    "flamsteed": ["flam"],
    "constellation": ["con"],
    "gliese": ["gl"],
    "gaia": ["source id", "source"],
    "gaia_name": ["dr3name", "edr3name", "dr2name"],
    **{name: [] for name in ("hr", "hd", "tyc", "tyc1", "tyc2", "tyc3")},
}
# In the order in which a band is preferred. A small letter is another band: g is not G.
_BANDS = {
    "V": r"(?i:magnitude|mag|v|vmag|magv|fluxv|(apparent|visual)mag(nitude)?)",
    "G": r"G|Gmag|(?i:mag|flux)G|(?i:photgmeanmag)",
    "Hp": r"(?i:hpmag|hp)",
    "VT": r"(?i:vtmag|vt)",
    **{band: rf"{band}mag|(?i:mag|flux){band}" for band in ("R", "B", "BT", "I", "J", "K")},
}
_UCDS = {
    "pm_ra": r"pos\.pm;pos\.eq\.ra",
    "pm_dec": r"pos\.pm;pos\.eq\.dec",
    "parallax": r"pos\.parallax(\.trig)?",
    "identifier": r"meta\.id;meta\.main",
}
_COORDINATES = {
    "pm_ra": r"(?i)(?<![a-z])(d|mu|pm|v)?(ra|alpha|asc\w*)(?![a-z])|α|(?-i:[a-z]RA)",
    "pm_dec": r"(?i)(?<![a-z])(d|mu|pm|v)?(dec?|decl\w*|delta)(?![a-z])|δ|(?-i:[a-z]D[Ee])",
}
_MOTION = re.compile(
    r"(?i)^(pm|mp(?![a-z])|mu(?![a-w])|[μµ]|u[ad]$)|motion|\bmoto\b|mo[uv]+[ie]m|eigenbew"
)
_NO_MOTION = re.compile(r"(?i)^[enfoqr]_|err|sig|σ|unc|corr|^ep|prec|flag")


def given_by_user(raw: RawTable, options: ReadOptions) -> dict[str, list[Field]]:
    """Return the columns that --column names, by our names."""
    # Knowing no headings of its own, this finds just the user's.
    only_given = Headings({}, ())
    only_given.mapped = Headings(HEADINGS, options.columns or ()).mapped
    try:
        positions = only_given.parts(list(map(tidy, raw.headings)))
    except ValueError as error:
        raise AlmanacError(f"{raw.path}, row {raw.heading_row}: {error}") from None
    return {name: [field_at(raw, at) for at in parts] for name, parts in positions.items()}


def check_no_motion(raw: RawTable, name: str, fields: Sequence[Field]) -> None:
    """Refuse to take a motion as zero if one of these columns, which are left out, may hold it."""
    sample = sampled(raw)
    columns = [sample[field.position] for field in fields if not _NO_MOTION.search(field.heading)]
    columns = [column for column in columns if column.holds(NUMBER)]
    named = {
        ours: [column for column in columns if re.search(words, column.heading)]
        for ours, words in _COORDINATES.items()
    }
    motions = [column for column in columns if _MOTION.search(column.heading)]
    for column in named[name] if all(named.values()) else motions:
        use = f"--column {column.name}={name}"
        raise column.refusal(raw, "a proper motion, without which the stars stand still", use)


def other_roles(
    raw: RawTable, fields: Sequence[Field], given: Mapping[str, Field], source: Source
) -> dict[str, Field]:
    """Return the column for each thing but the place. `fields` are those not yet taken."""
    wanted = {name: HEADINGS[name] for name in ("name", "designation", "hip", *MEASURES, "epoch")}
    if source != OWN_LIST:
        wanted |= _IDENTIFIERS
    if source == HYG:
        wanted["distance"] = ["dist"]
    if source == TYCHO_2:
        wanted["epoch_from_1990"] = ["epra1990", "epra"]
    roles = {name: field for name, field in given.items() if name not in ("ra", "dec")}
    for name in [*wanted, "identifier", "magnitude"]:
        if name not in roles and (field := _best(raw, name, wanted.get(name), fields, source)):
            roles[name] = field
    # A variable star's epoch, in days, is that of its light.
    if "epoch" in roles and "epoch" not in given and roles["epoch"].unit == "d":
        del roles["epoch"]
    # Its own number keeps a row that has nothing else, so that the row is counted.
    if numbers := [field for field in fields if field.heading == "#"]:
        roles["number"] = numbers[0]
    return roles


def band_of(field: Field) -> str:
    """Return the band of a column of magnitudes, or an empty text if its heading names none."""
    label = "".join(filter(str.isalnum, field.label))
    return next((band for band, pattern in _BANDS.items() if re.fullmatch(pattern, label)), "")


def _best(
    raw: RawTable, name: str, headings: list[str] | None, fields: Sequence[Field], source: Source
) -> Field | None:
    """Return the column with the best claim to one of our names."""
    ranks = {field: _rank(name, headings, field) for field in fields}
    ranked = sorted((rank, field.position, field) for field, rank in ranks.items() if rank)
    claims = [field for _, _, field in ranked]
    if name in ("pm_ra", "pm_dec"):
        claims = [field for field in claims if is_icrs(raw, [field])] or claims
    is_tied = len(claims) > 1 and ranks[claims[0]] == ranks[claims[1]]
    if is_tied and source == OWN_LIST and not claims[0].description:
        raise could_both_be(raw, name, claims[0], claims[1])
    return claims[0] if claims else None


def _rank(name: str, headings: list[str] | None, field: Field) -> tuple[int, ...]:
    """Return how well a column answers to a name. The least is best, and empty is not at all."""
    has_brackets = field.heading != field.label
    if name == "magnitude":
        band = band_of(field)
        return (list(_BANDS).index(band), field.key != name, has_brackets) if band else ()
    ending = _UNIT_ENDING if name in MEASURES else ""
    for order, heading in enumerate([] if headings is None else [name, *headings]):
        if re.fullmatch(key_of(heading) + ending, field.key):
            return order, field.key != key_of(heading), has_brackets
    # As Skyfield heads the motions: ra_mas_per_year.
    if name in ("pm_ra", "pm_dec") and field.key == f"{name[3:]}masperyear":
        return (100,)
    is_declared = name in _UCDS and re.fullmatch(_UCDS[name], field.declared.ucd)
    return (101,) if is_declared else ()
