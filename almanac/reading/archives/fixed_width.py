"""Catalogues as the CDS keeps them: each column at fixed bytes of a line, and no headings.

The layouts of four catalogues are known here, from their ReadMe files. Any other must start with
its "Byte-by-byte Description", as the journals' machine-readable tables do.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives import common
from almanac.reading.cells import Row
from almanac.reading.raw import Declared, LazyRows, RawTable
from almanac.reading.userfile import UserFile


class _Field(NamedTuple):
    """A column at the bytes from `first` to `last`, counted from 1 as a ReadMe counts them."""

    first: int
    last: int
    column: Declared


class _Catalogue(NamedTuple):
    """A well-known catalogue that can be read without its description.

    `line` matches the start of a row. `layout` has the bytes, label and unit of each column.
    """

    kind: str
    line: str
    layout: str
    frame: str
    epoch: str


_CATALOGUES = (
    _Catalogue(
        "the Bright Star Catalogue’s own file",
        r"[ \d]{3}\d.{21}[ \d]{16}.{19}\d{6}\.\d[-+]\d{12}\.\d[-+]\d{6}",
        "1-4 HR; 5-14 Name; 26-31 HD; 76-77 RAh h; 78-79 RAm min; 80-83 RAs s; 84-84 DE-;"
        "85-86 DEd deg; 87-88 DEm arcmin; 89-90 DEs arcsec; 103-107 Vmag mag;"
        "149-154 pmRA arcsec/yr; 155-160 pmDE arcsec/yr; 162-166 Parallax arcsec;"
        "167-170 RadVel km/s",
        "FK5, equinox J2000",
        "2000.0",
    ),
    _Catalogue(
        "the Hipparcos catalogue’s own file",
        r"H\|[ \d]{12}\|.\|\d\d \d\d \d\d\.\d\d\|",
        "9-14 HIP; 42-46 Vmag mag; 52-63 RAdeg deg; 65-76 DEdeg deg; 80-86 Plx mas;"
        "88-95 pmRA mas/yr; 97-104 pmDE mas/yr",
        "ICRS",
        "1991.25",
    ),
    _Catalogue(
        "the Hipparcos 2 catalogue’s own file",
        r"[ \d]{5}\d[ |][ \d]{2}\d[ |]\d[ |]\d[ |] \d\.\d{10}[ |][ -]\d\.\d{10}[ |]",
        "1-6 HIP; 16-28 RArad rad; 30-42 DErad rad; 44-50 Plx mas; 52-59 pmRA mas/yr;"
        "61-68 pmDE mas/yr; 130-136 Hpmag mag",
        "ICRS",
        "1991.25",
    ),
    _Catalogue(
        "the Tycho-2 catalogue’s own file",
        r"\d{4} \d{5} \d\|[ P]\|[ \d]{3}\.\d{8}\|",
        "1-4 TYC1; 6-10 TYC2; 12-12 TYC3; 16-27 RAmdeg deg; 29-40 DEmdeg deg; 42-48 pmRA mas/yr;"
        "50-56 pmDE mas/yr; 124-129 VTmag mag; 143-148 HIP",
        "ICRS",
        "2000.0",
    ),
)
_DESCRIPTION_TITLE = "Byte-by-byte Description"
_FIELD = re.compile(
    r" {0,9}(\d{1,4})(?: ?- {0,4}(\d{1,4}))? +[AIFE][\d.]+ +(\S+) +(\S+)(.*)", re.ASCII
)
_RULE = re.compile(r"-{20,}|={20,}")
_NULL = re.compile(r"\?=(\S+)")
_LINES_TRIED = 20


def recognise(file: UserFile) -> RawTable | None:
    """Return the table of a catalogue of fixed widths, or None for another kind of file."""
    if _DESCRIPTION_TITLE in file.start:
        return _described_table(file)
    lines = file.start.split("\n", _LINES_TRIED)[:_LINES_TRIED]
    for catalogue in _CATALOGUES:
        if any(re.match(catalogue.line, line) for line in lines):
            fields = list(map(_known_field, catalogue.layout.split(";")))
            facts = {"frame": catalogue.frame, "epoch": catalogue.epoch}
            return _table(file, catalogue.kind, fields, 0, facts)
    return None


def _known_field(text: str) -> _Field:
    span, *label_and_unit = text.split()
    first, last = map(int, span.split("-"))
    return _Field(first, last, Declared(*label_and_unit))


def _described_table(file: UserFile) -> RawTable | None:
    """Return the table whose rows follow the last rule of its description and notes."""
    fields: list[_Field] = []
    descriptions, rules, last_rule, end = 0, 0, 0, 0
    for number, line in enumerate(file.lines(), 1):
        if line.startswith(_DESCRIPTION_TITLE):
            descriptions, rules = descriptions + 1, 0
        elif line.startswith("(End)"):
            end = number
        elif _RULE.match(line):
            rules, last_rule = rules + 1, number
        elif descriptions and rules == 2:  # Between the rule under "Bytes Format" and the next.
            _describe(fields, line[: common.LONGEST_DESCRIPTION])
        if len(fields) > limits.MOST_COLUMNS:
            raise common.too_many_columns(file)
    if not fields:
        return None
    raw = _table(file, "a machine-readable table of the CDS’s kind", fields, last_rule, {})
    if descriptions > 1 or end > last_rule or not any(True for _ in raw.rows):
        raise AlmanacError(
            f"{file.path} describes a catalogue, as a ReadMe does, but lacks its rows. "
            "Export the table from VizieR."
        )
    return raw


def _describe(fields: list[_Field], line: str) -> None:
    """Add the field that a line declares, or else add the line to the last one's description."""
    if found := _FIELD.match(line):
        unit = "" if found[3] == "---" else found[3]
        column = Declared(found[4], unit, found[5].strip())
        fields.append(_Field(int(found[1]), int(found[2] or found[1]), column))
    elif fields:
        column = fields[-1].column
        longer = f"{column.description} {line.strip()}"[: common.LONGEST_DESCRIPTION]
        fields[-1] = fields[-1]._replace(column=column._replace(description=longer))


def _table(
    file: UserFile, kind: str, fields: Sequence[_Field], skipped: int, facts: dict[str, str]
) -> RawTable:
    rows = LazyRows(partial(_rows, file, fields, skipped))
    raw = common.declared_table(file, kind, [field.column for field in fields], rows, (), facts)
    return replace(raw, notes=common.comment_lines(file))


def _rows(file: UserFile, fields: Sequence[_Field], skipped: int) -> Iterator[Row]:
    spans = [slice(field.first - 1, field.last) for field in fields]
    marks = [_NULL.search(field.column.description) for field in fields]
    nulls = [mark[1] if mark else "" for mark in marks]
    for number, line in islice(enumerate(file.lines(), 1), skipped, None):
        if line.strip() and not line.startswith("#"):
            pairs = zip((common.as_cell(line[span]) for span in spans), nulls, strict=True)
            yield number, ["" if cell == null else cell for cell, null in pairs]
