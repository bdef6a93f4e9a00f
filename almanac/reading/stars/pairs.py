"""Finds the pairs of columns that give a place, and chooses one of them with its epoch."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from almanac.errors import AlmanacError
from almanac.reading import frames
from almanac.reading.cells import quoted
from almanac.reading.describe import frame_of, frame_statements
from almanac.reading.headings import BRACKETS, listed
from almanac.reading.options import ReadOptions
from almanac.reading.raw import RawTable
from almanac.reading.stars.catalogues import OWN_LIST, TYCHO_2, Source
from almanac.reading.stars.fields import Field, key_of
from almanac.reading.statements import Prose

_UNIT = r"deg(?:rees?)?|rad(?:ians?)?|hours?|hrs?|[hd]ms|in|h|d"
_SYSTEM = r"icr[sf]|fk[45]|[jb]?\d+(?!\d)|epoch|ep|equinox|eq|ofdate|apparent|mean|m(?=deg)"
_ENDING = rf"((?:{_SYSTEM}|{_UNIT}){{0,6}})"
_HEADINGS = {
    "ra": re.compile(rf"(?:rightascension|ra|alpha|α){_ENDING}"),
    "dec": re.compile(rf"(?:declination|decl|dec|delta|de|δ){_ENDING}"),
}
# One column for each of the hours, minutes and seconds, and one for the declination's sign.
_PART = re.compile(r"(?i)(ra|dec?)[ _]?(h|d|deg|m|min|s|sec|-|sign)[ _]?([jb]?\d{4})?")
_MOST_PAIRS = 16
_PARTS = {"deg": "d", "min": "m", "sec": "s", "sign": "-"}
_UCDS = {"ra": r"(?i)pos[._]eq[._]ra(;|_main|$)", "dec": r"(?i)pos[._]eq[._]dec(;|_main|$)"}


class Epoch(NamedTuple):
    """The Julian year of the places, and words that say where it comes from."""

    year: float
    reason: str
    is_known: bool = True
    # Stated for these very columns, so that a column of epochs is about some other pair.
    is_own: bool = False
    is_in_prose: bool = False


@dataclass(frozen=True)
class Pair:
    """The column of each coordinate, or the columns of its parts."""

    ra: Sequence[Field]
    dec: Sequence[Field]

    @property
    def fields(self) -> list[Field]:
        return [*self.ra, *self.dec]

    @property
    def is_computed(self) -> bool:
        """Whether VizieR worked it out from the catalogue's own pair."""
        return self.ra[0].heading.startswith("_")

    def __str__(self) -> str:
        ra, dec = (" ".join(part.heading for part in parts) for parts in (self.ra, self.dec))
        return f"{quoted(ra)} and {quoted(dec)}"


def pairs_of(fields: Sequence[Field], given: Mapping[str, Sequence[Field]]) -> list[Pair]:
    """Return every pair of the file. `given` has the columns that the user has named."""
    free = [field for field in fields if not any(field in parts for parts in given.values())]
    split = list(_split_pairs(free))
    whole = [field for field in free if not any(field in pair.fields for pair in split)]
    ras, decs = (
        [given[name]] if name in given else [[field] for field in _headed(name, whole)]
        for name in ("ra", "dec")
    )
    pairs = [Pair(ra, dec) for ra in ras[:_MOST_PAIRS] for dec in decs[:_MOST_PAIRS]]
    matched = [pair for pair in pairs if _system(pair.ra[0]) == _system(pair.dec[0])]
    if "ra" in given or "dec" in given:
        return matched or pairs
    return [*matched, *split] or pairs


def choose_pair(raw: RawTable, pairs: Sequence[Pair], source: Source) -> Pair:
    """Return the pair in the ICRS whose epoch is surest, the catalogue's own before VizieR's."""
    usable = [pair for pair in pairs if is_icrs(raw, pair.fields)]
    if not usable:
        return pairs[0]  # It is refused when it is described, unless --frame corrects it.

    def demerit(pair: Pair) -> tuple[bool, ...]:
        ra, dec = pair.ra[0], pair.dec[0]
        return (
            not epoch_of(Prose(raw), pair, source).is_known,
            pair.is_computed,
            # Where there are both, those of 2000 were worked out from the others.
            "2000" in ra.key,
            ra.key.endswith("hms") or len(pair.ra) > 1,
            _ending("ra", ra) is None,
            _ending("ra", ra) != _ending("dec", dec),
            ra.key != "ra",
            dec.key != "dec",
            ra.heading != ra.label,
            dec.heading != dec.label,
        )

    best, *others = sorted(usable, key=demerit)
    for rival in (pair for pair in others if demerit(pair) == demerit(best)):
        if rival.ra == best.ra:
            raise could_both_be(raw, "dec", best.dec[0], rival.dec[0])
        if rival.dec == best.dec:
            raise could_both_be(raw, "ra", best.ra[0], rival.ra[0])
    return best


def is_icrs(raw: RawTable, fields: Sequence[Field]) -> bool:
    """Return whether some columns are in the ICRS, or in no stated frame."""
    try:
        return _stated(Prose(raw), fields).frame in ("", frames.J2000)
    except AlmanacError:
        return False


def epoch_of(prose: Prose, pair: Pair, source: Source, frame: str | None = None) -> Epoch:
    """Return a pair's epoch, from the most particular statement. `frame` is that of --frame."""
    raw, ra = prose.raw, pair.ra[0]
    if year := frame and frames.read_frame_name(frame).epoch:
        return Epoch(year, "as --frame gives it", is_own=True)
    columns_alone = Prose(replace(raw, preamble=(), notes=(), facts={}))
    if year := _stated(columns_alone, pair.fields, frame).epoch:
        return Epoch(year, "as the file states", is_own=True)
    if pair.is_computed and not ra.description.strip() and not ra.declared.epoch:
        return Epoch(2000.0, "as VizieR computes them", is_own=True)
    is_of_2000 = "2000" in ra.heading or (source == TYCHO_2 and ra.key == "ramdeg")
    if is_of_2000 and source.epoch not in (None, 2000) and not ra.declared.epoch:
        return Epoch(2000.0, "as their headings mean", is_own=True)
    if declared := ra.declared.epoch or raw.facts.get("epoch"):
        if year := frames.year_of(declared.removeprefix("B")):
            return Epoch(year, "as the file states")
        raise AlmanacError(
            f"{raw.path} gives the epoch {quoted(declared)}. Give a Julian year such as 2016.0."
        )
    if year := _stated(prose, pair.fields, frame).epoch:
        return Epoch(year, "as the lines about the table state", is_in_prose=True)
    if source != OWN_LIST and source.epoch:
        reason = "which these headings mean" if source.is_sure else "which is assumed"
        return Epoch(source.epoch, reason, source.is_sure)
    return Epoch(2000.0, "which is assumed", is_known=False)


def could_both_be(raw: RawTable, name: str, first: Field, second: Field) -> AlmanacError:
    """Return the error for two columns with an equal claim to one of our names."""
    one, other = (f"{field.position + 1} ({quoted(field.heading)})" for field in (first, second))
    return AlmanacError(
        f"{raw.path}, row {raw.heading_row}: columns {one} and {other} could both be {name}. "
        f"Choose one by its number, as in --column {first.position + 1}={name}."
    )


def no_place(raw: RawTable, fields: Sequence[Field], given: Collection[str]) -> AlmanacError:
    """Return the error for a table with no pair."""
    missing = [name for name in ("ra", "dec") if name not in given and not _headed(name, fields)]
    missing = missing or ["ra"]
    is_galactic = any(field.key in ("glon", "l") for field in fields)
    remedy = f"Name one with --column THEIRS={missing[0]}."
    return AlmanacError(
        f"{raw.path} has no column for {', '.join(missing)}. {listed(raw.headings)} "
        + ("Convert the galactic places to the ICRS." if is_galactic else remedy)
    )


def _stated(prose: Prose, fields: Sequence[Field], frame: str | None = None) -> frames.StatedFrame:
    own = frame_statements(prose.raw, [field.position for field in fields])
    return frame_of(prose, ReadOptions(frame=frame), own)[0]


def _headed(name: str, fields: Sequence[Field]) -> list[Field]:
    """Return the columns for `ra` or `dec`, by their headings or else by their declared meaning."""
    headed = [field for field in fields if _ending(name, field) is not None]
    return headed or [field for field in fields if re.match(_UCDS[name], field.declared.ucd)]


def _ending(name: str, field: Field) -> str | None:
    """Return what follows RA or Dec in a heading, or None if it is not headed so."""
    found = _HEADINGS[name].fullmatch(field.key)
    return found[1].replace("dms", "hms") if found else None


def _system(field: Field) -> tuple[object, ...]:
    """Return what the two headings of a pair have in common, whatever their units."""
    ending = _ending("ra", field) or _ending("dec", field) or ""
    ending += key_of(" ".join(BRACKETS.findall(field.heading)))
    return field.heading.startswith("_"), *re.findall(_SYSTEM, ending)


def _split_pairs(fields: Sequence[Field]) -> Iterator[Pair]:
    """Yield the pairs that are written in parts, as in RAh RAm RAs DE- DEd DEm DEs."""
    systems: dict[str, dict[str, Field]] = {}
    for field in fields:
        if found := _PART.fullmatch(field.label):
            part = _PARTS.get(found[2].lower(), found[2].lower())
            systems.setdefault(found[3] or "", {})[found[1][:2].lower() + part] = field
    for parts in systems.values():
        if {"rah", "ram", "ded", "dem"} <= parts.keys():
            ra = [parts[name] for name in ("rah", "ram", "ras") if name in parts]
            dec = [parts[name] for name in ("de-", "ded", "dem", "des") if name in parts]
            # A program may have taken the dash from the heading of the signs, DE-.
            before = [each for each in fields if each.position == parts["ded"].position - 1]
            if "de-" not in parts and before and re.fullmatch(r"dec?[jb]?\d*", before[0].key):
                dec = before + dec
            yield Pair(ra, dec)
