"""The IVOA's VOTable. Astropy reads the rows, once a first pass has found them safe to read.

Astropy reserves memory for whatever sizes a file declares, follows links to other files, cuts
values to their declared sizes, and drops a binary row that is cut short.
"""

import base64
import io
import math
import re
import warnings
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives import astropy_tables, common
from almanac.reading.cells import quoted
from almanac.reading.raw import Declared, LazyRows, RawTable
from almanac.reading.userfile import UserFile

Attributes = dict[str, str]

KIND = "a VOTable"
# SIMBAD's scripts print their own text, in sections such as ::data::, before the XML.
_START = re.compile(r"\s*(<|::\w+::)")
_ROOT = re.compile(r"<(\w{1,20}:)?VOTABLE[\s>]|<!DOCTYPE VOTABLE")
_TAG = re.compile(rb"""(<[^\s/>]+)(?:[^"'/>]|"[^"]*"|'[^']*')*""")
_ANY_TEXT = {"datatype": "char", "arraysize": "*"}
_DEEPEST = 100
_MOST_ELEMENTS = 20_000
# Astropy starts a binary table with room for so many rows.
_ROWS_RESERVED = 512
_BITS = {
    "bit": 1, "boolean": 8, "unsignedByte": 8, "char": 8, "unicodeChar": 16, "short": 16,
    "int": 32, "long": 64, "float": 32, "double": 64, "floatComplex": 64, "doubleComplex": 128,
}  # fmt: skip
_TIME_ORIGINS = {"JD": r"JD-origin|0(\.0*)?", "MJD": r"MJD-origin|2400000\.50*"}


@dataclass
class _Table:
    """What the first pass finds of one TABLE."""

    declared_rows: int
    fields: list[Attributes] = field(default_factory=list)
    rows: int = 0
    is_binary: bool = False
    has_null_flags: bool = False
    stream: list[str] = field(default_factory=list)


def recognise(file: UserFile) -> RawTable | None:
    """Return the table of a VOTable, or None for another kind of file."""
    if not (_START.match(file.start) and (root := _ROOT.search(file.start))):
        return None
    from astropy.io import votable
    from astropy.io.votable import exceptions

    # The XML declaration is left behind, since the encoding that it names has been undone.
    start = file.utf8.index(root[0].encode())
    content = file.utf8[start:].rstrip(b"\x1a")
    with astropy_tables.guarded(file, KIND):
        survey = _Survey(file, content, file.utf8.count(b"\n", 0, start))
        # Each of these means that a value was dropped or clipped.
        for lossy in exceptions.W30, exceptions.W51:
            warnings.simplefilter("error", lossy)
        document = votable.parse(
            io.BytesIO(survey.widened(content)), verify="warn", filename="VOTable"
        )
        titles = [document.description, *(each.description for each in document.resources[:1])]
        tables = [
            (table.name or str(number), _raw_table(survey, found, table, titles))
            for number, (found, table) in enumerate(_paired(survey, document), 1)
            if found.fields
        ]
    return common.choose_table(file, tables)


class _Survey:
    """The first pass. It refuses what is unsafe, and keeps the metadata as they are spelt."""

    def __init__(self, file: UserFile, content: bytes, lines_above: int) -> None:
        self.file = file
        self.tables: list[_Table] = []
        self.systems: dict[str, dict[str, Attributes]] = {"COOSYS": {}, "TIMESYS": {}}
        self.release, self.status, self.status_text = "", "", list[str]()
        self._declarations: dict[int, tuple[Attributes, _Table | None]] = {}
        self._depth = self._elements = self._reserved_bytes = 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.EntityDeclHandler = self._entity
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        try:
            self._parser.Parse(content, True)
        except expat.ExpatError as error:
            raise AlmanacError(
                f"{file.path}, line {error.lineno + lines_above}: the VOTable is not sound XML, "
                "or is cut short. Fetch it again."
            ) from None
        if self.status == "ERROR":
            said = quoted(" ".join("".join(self.status_text).split()), 200)
            raise AlmanacError(f"{file.path} is the answer to a query that failed: {said}.")
        for table in self.tables:
            self._check_size(table)

    def widened(self, content: bytes) -> bytes:
        """Return the file with each type declared so wide that none of its values is cut."""
        parts, end = [], 0
        for start, (attributes, table) in self._declarations.items():
            tag = _TAG.match(content, start)
            assert tag
            wider = _widened(attributes, table.is_binary) if table else attributes | _ANY_TEXT
            spelt = "".join(f" {key}={quoteattr(text)}" for key, text in wider.items())
            parts += [content[end:start], tag[1], spelt.encode()]
            end = tag.end()
        return b"".join([*parts, memoryview(content)[end:]])

    def _entity(self, *_: object) -> None:
        raise _refusal(self.file, "declares XML entities, which are not expanded")

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise limits.exceeded(self.file.path, f"{_DEEPEST} levels of XML")
        if tag.endswith("TR"):
            self.tables[-1].rows += 1
            if self.tables[-1].rows > limits.MOST_ROWS:
                raise limits.too_many_rows(self.file.path)
        elif not tag.endswith("TD"):
            self._note(tag.rpartition(":")[2], attributes)

    def _end(self, _: str) -> None:
        self._depth -= 1
        self._parser.CharacterDataHandler = None

    def _note(self, tag: str, attributes: Attributes) -> None:
        self._elements += 1
        if self._elements > _MOST_ELEMENTS:
            raise limits.exceeded(self.file.path, f"{_MOST_ELEMENTS:,} elements of metadata")
        if tag in ("FITS", "PARQUET") or (tag == "STREAM" and "href" in attributes):
            raise _refusal(self.file, "keeps its rows in another file or format")
        if tag == "TABLE":
            if "ref" in attributes:
                raise _refusal(self.file, "takes a table’s columns from another table")
            self.tables.append(_Table(int(attributes.get("nrows", 0))))
            if len(self.tables) > common.MOST_TABLES:
                raise common.too_many_tables(self.file)
        elif tag == "FIELD":
            self.tables[-1].fields.append(attributes)
            self._declarations[self._parser.CurrentByteIndex] = attributes, self.tables[-1]
            if len(self.tables[-1].fields) > limits.MOST_COLUMNS:
                raise common.too_many_columns(self.file)
        elif tag == "PARAM":
            self._declarations[self._parser.CurrentByteIndex] = attributes, None
            if attributes.get("name") == "RELEASE":
                self.release = attributes.get("value", "")
        elif tag in ("BINARY", "BINARY2"):
            self.tables[-1].is_binary = True
            self.tables[-1].has_null_flags = tag == "BINARY2"
        elif tag == "STREAM":
            self._parser.CharacterDataHandler = self.tables[-1].stream.append
        elif tag in self.systems:
            self.systems[tag][attributes.get("ID", "")] = attributes
        elif attributes.get("name") == "QUERY_STATUS" and attributes.get("value") != "OK":
            self.status = attributes.get("value", "")
            self._parser.CharacterDataHandler = self.status_text.append

    def _check_size(self, table: _Table) -> None:
        if table.stream and table.fields:
            table.rows = _count_binary_rows(self.file, table)
        if table.declared_rows > table.rows > 0:
            raise _refusal(self.file, f"has {table.rows} of its {table.declared_rows} rows")
        rows = max(table.rows, table.declared_rows, _ROWS_RESERVED)
        fields = [_widened(each, table.is_binary) for each in table.fields]
        # NumPy keeps a character in four bytes, and a number in about eight.
        row_bytes = sum(_items(each) * (4 if _is_text(each) else 8) for each in fields)
        self._reserved_bytes += rows * row_bytes
        if self._reserved_bytes > limits.MOST_UNPACKED_BYTES:
            most_mb = limits.MOST_UNPACKED_BYTES // 10**6
            raise limits.exceeded(self.file.path, f"{most_mb} MB at the sizes that it declares")


def _is_text(attributes: Attributes) -> bool:
    return attributes.get("datatype") in ("char", "unicodeChar")


def _widened(attributes: Attributes, is_binary: bool) -> Attributes:
    """Return a field's widest type that leaves its cells written in the same way."""
    size = attributes.get("arraysize", "")
    if _is_text(attributes) and (size.endswith("*") or not is_binary):
        return attributes | {"arraysize": "*"}
    if attributes.get("datatype") == "float" and not is_binary:
        return attributes | {"datatype": "double"}
    return attributes


def _items(attributes: Attributes) -> int:
    """Return the most items that a field declares for a cell, where `*` counts as one."""
    sizes = re.findall(r"\d+", attributes.get("arraysize", "")[: limits.LONGEST_VALUE])
    return math.prod(max(int(size), 1) for size in sizes)


def _count_binary_rows(file: UserFile, table: _Table) -> int:
    """Return the number of rows in a stream (VOTable 1.4, sections 5.3 and 5.4)."""
    # For each field, whether a count starts each cell, and the bytes of an item or of the cell.
    steps = [(False, math.ceil(len(table.fields) / 8))] if table.has_null_flags else []
    for attributes in table.fields:
        size, bits = attributes.get("arraysize", ""), _BITS.get(attributes.get("datatype", ""))
        is_counted = size.endswith("*")
        # The standard counts the items of such an array, and Astropy its slices or its bytes.
        if not bits or (is_counted and ("x" in size or bits == 1)):
            name = quoted(attributes.get("name", ""))
            raise _refusal(file, f"has a column, {name}, whose type is not safely read in binary")
        steps.append((is_counted, math.ceil(bits * (1 if is_counted else _items(attributes)) / 8)))
    content = base64.b64decode("".join(table.stream))
    table.stream.clear()
    rows = offset = 0
    while offset < len(content):
        for is_counted, size_bytes in steps:
            count = int.from_bytes(content[offset : offset + 4]) if is_counted else 1
            offset += 4 * is_counted + count * size_bytes
        rows += 1
        if rows > limits.MOST_ROWS:
            raise limits.too_many_rows(file.path)
    if offset > len(content):
        raise AlmanacError(
            f"{file.path}, row {rows}: the VOTable’s binary rows are damaged or cut short. "
            "Fetch it again."
        )
    return rows


def _refusal(file: UserFile, cause: str) -> AlmanacError:
    return AlmanacError(
        f"{file.path} is a VOTable that {cause}. Ask the archive for a plain VOTable (TABLEDATA), "
        "or for CSV."
    )


def _paired(survey: _Survey, document: Any) -> list[tuple[_Table, Any]]:
    """Return each table of the first pass with Astropy's, which must have found the same rows."""
    pairs = list(zip(survey.tables, document.iter_tables(), strict=True))
    for found, table in pairs:
        names = zip(found.fields, table.fields, strict=True)
        is_same = all(ours.get("name") in (None, "", theirs.name) for ours, theirs in names)
        if not is_same or found.rows not in (0, len(table.array)):
            raise _refusal(survey.file, "has rows that do not match its columns")
    return pairs


def _raw_table(survey: _Survey, found: _Table, table: Any, titles: list[str]) -> RawTable:
    pairs = zip(found.fields, table.fields, strict=True)
    columns = [_declared(survey, attributes, each.description or "") for attributes, each in pairs]
    facts = {}
    if len(frames := list(survey.systems["COOSYS"].values())) == 1:
        facts = {"frame": _frame(frames[0]), "epoch": frames[0].get("epoch", "")}
    if not any(column.time_scale for column in columns):
        scales = set(map(_time_scale, survey.systems["TIMESYS"].values()))
        facts["time scale"] = " and ".join(sorted(scales - {""}))
    arrays = [table.array[name] for name in table.array.dtype.names]
    rows = LazyRows(partial(astropy_tables.rows_of, arrays, range(1, found.rows + 1)))
    titles = [survey.release, *titles, table.description]
    raw = common.declared_table(survey.file, KIND, columns, rows, titles, facts)
    if survey.status == "OVERFLOW":
        return replace(raw, remarks=["the archive says that it left out rows beyond its limit"])
    return raw


def _declared(survey: _Survey, attributes: Attributes, description: str) -> Declared:
    name, unit = attributes.get("name") or attributes.get("ID", ""), attributes.get("unit", "")
    frame, times = (each.get(attributes.get("ref", ""), {}) for each in survey.systems.values())
    if origin := times.get("timeorigin"):
        counts = (count for count, form in _TIME_ORIGINS.items() if re.fullmatch(form, origin))
        name, unit = next(counts, f"{name} counted from JD {origin}"), ""
    ucd, epoch = attributes.get("ucd", ""), frame.get("epoch", "")
    return Declared(name, unit, description, ucd, _frame(frame), epoch, _time_scale(times))


def _frame(system: Attributes) -> str:
    return common.frame_words(system.get("system", ""), system.get("equinox", ""))


def _time_scale(system: Attributes) -> str:
    return system.get("timescale", "").replace("UNKNOWN", "")
