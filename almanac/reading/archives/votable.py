"""The IVOA's VOTable, with its rows as TABLEDATA, BINARY or BINARY2.

The XML is read as a stream, so that the limits hold whatever sizes the file declares. Astropy's
reader reserves memory for those sizes, and follows links to other files.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from xml.parsers import expat

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives import common
from almanac.reading.archives.common import Declared
from almanac.reading.archives.votable_binary import Attributes, binary_rows
from almanac.reading.cells import Row, quoted
from almanac.reading.raw import LazyRows, RawTable
from almanac.reading.userfile import UserFile

KIND = "a VOTable"
# SIMBAD's scripts print their own text, in sections such as ::data::, before the XML.
_START = re.compile(r"\s*(<|::\w+::)")
_ROOT = re.compile(r"<(\w{1,20}:)?VOTABLE[\s>]|<!DOCTYPE VOTABLE")
_XML = re.compile(rb"<\?xml|<!DOCTYPE|<(\w{1,20}:)?VOTABLE")
_DEEPEST = 100
# XML cannot hold this character, so it can stand between the cells of a row that is kept whole.
_BETWEEN_CELLS = "\x1f"
_TIME_ORIGINS_JD = {"MJD-origin": "2400000.5", "JD-origin": "0"}


@dataclass
class _Table:
    """One TABLE. Each field has its attributes, and its `description` and null `values`."""

    name: str
    titles: list[str]
    fields: list[Attributes] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    serialisation: str = "TABLEDATA"
    stream: str = ""


def recognise(file: UserFile) -> RawTable | None:
    """Return the table of a VOTable, or None for another kind of file."""
    if not (_START.match(file.start) and _ROOT.search(file.start)):
        return None
    document = _Document(file)
    document.parse()
    tables = [(table.name, _raw_table(document, table)) for table in document.tables]
    return common.choose_table(file, [(name, raw) for name, raw in tables if raw.headings])


class _Document:
    """Gathers the tables, frames and time scales of a file as the XML parser meets them."""

    def __init__(self, file: UserFile) -> None:
        self.file = file
        self.tables: list[_Table] = []
        self.frames: dict[str, Attributes] = {}
        self.time_systems: dict[str, Attributes] = {}
        self.remarks: set[str] = set()
        self._titles: dict[str, str] = {}
        self._open: list[tuple[str, Attributes]] = []
        self._text: list[str] = []
        self._cells: list[str] = []

    def parse(self) -> None:
        content = self.file.utf8
        start = found.start() if (found := _XML.search(content)) else 0
        parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(content[start:].rstrip(b"\x1a"), True)
        except expat.ExpatError as error:
            line = error.lineno + content.count(b"\n", 0, start)
            raise AlmanacError(
                f"{self.file.path}, line {line}: the VOTable is not sound XML, or is cut short. "
                "Fetch it again."
            ) from None

    def _doctype(self, name: str, system: str | None, public: str | None, own: bool) -> None:
        # An old VOTable names a DTD, which is never fetched. Only its own could declare entities.
        if own:
            raise self._refusal("declares XML entities, which are not expanded")

    def _start(self, tag: str, attributes: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        self._text.clear()
        self._open.append((tag, attributes))
        if len(self._open) > _DEEPEST:
            raise limits.exceeded(self.file.path, f"{_DEEPEST} levels of XML")
        if tag == "TABLE":
            name = attributes.get("name") or str(len(self.tables) + 1)
            self.tables.append(_Table(name, list(self._titles.values())))
            if len(self.tables) > common.MOST_TABLES:
                raise common.too_many_tables(self.file)
        elif tag in ("FITS", "PARQUET") or (tag == "STREAM" and "href" in attributes):
            raise self._refusal("keeps its rows in another file or format, which is not opened")

    def _end(self, _: str) -> None:
        tag, attributes = self._open.pop()
        text = "".join(self._text)
        self._text.clear()
        parent, parents_attributes = self._open[-1] if self._open else ("", {})
        if tag == "TD":
            self._cells.append(text)
            if len(self._cells) > limits.MOST_COLUMNS:
                raise common.too_many_columns(self.file)
        elif parent == "FIELD":
            parents_attributes[tag.lower()] = attributes.get("null", text)
        elif tag in ("COOSYS", "TIMESYS"):
            systems = self.frames if tag == "COOSYS" else self.time_systems
            if len(systems) < limits.MOST_COLUMNS:
                systems[attributes.get("ID", "")] = attributes
        elif tag == "INFO" and attributes.get("name") == "QUERY_STATUS":
            self._heed_status(attributes.get("value", ""), text)
        elif tag == "PARAM" and attributes.get("name") == "RELEASE":
            self._titles["release"] = attributes.get("value", "")
        elif tag == "DESCRIPTION" and parent in ("VOTABLE", "RESOURCE"):
            self._titles[parent] = text
        elif self.tables:
            self._add_to_table(self.tables[-1], tag, attributes, parent, text)

    def _add_to_table(
        self, table: _Table, tag: str, attributes: Attributes, parent: str, text: str
    ) -> None:
        if tag == "TR":
            table.rows.append(_BETWEEN_CELLS.join(self._cells))
            self._cells.clear()
            if len(table.rows) > limits.MOST_ROWS:
                raise limits.too_many_rows(self.file.path)
        elif tag == "FIELD":
            table.fields.append(attributes)
            if len(table.fields) > limits.MOST_COLUMNS:
                raise common.too_many_columns(self.file)
        elif tag == "STREAM":
            table.serialisation, table.stream = parent, text
        elif tag == "DESCRIPTION" and parent == "TABLE":
            table.titles.append(text)

    def _heed_status(self, status: str, text: str) -> None:
        if status == "ERROR":
            said = quoted(" ".join(text.split()), 200)
            raise AlmanacError(f"{self.file.path} is the answer to a query that failed: {said}.")
        if status == "OVERFLOW":
            self.remarks.add("the archive says that it left out rows beyond its limit")

    def _refusal(self, cause: str) -> AlmanacError:
        return AlmanacError(
            f"{self.file.path} is a VOTable that {cause}. Ask the archive for a plain VOTable, "
            "or for CSV."
        )


def _raw_table(document: _Document, table: _Table) -> RawTable:
    columns = [_declared(document, attributes) for attributes in table.fields]
    facts = {}
    if len(document.frames) == 1:
        (only,) = document.frames.values()
        facts = {"frame": _frame(only), "epoch": only.get("epoch", "")}
    systems = [document.time_systems.get(each.get("ref", "")) for each in table.fields]
    used_systems = list(filter(None, systems)) or document.time_systems.values()
    scales = {system.get("timescale", "") for system in used_systems}
    facts["time scale"] = " and ".join(sorted(scales - {"", "UNKNOWN"}))
    rows = LazyRows(partial(_rows, document.file, table))
    raw = common.declared_table(document.file, KIND, columns, rows, table.titles, facts)
    return replace(raw, remarks=sorted(document.remarks))


def _declared(document: _Document, attributes: Attributes) -> Declared:
    name = attributes.get("name") or attributes.get("ID", "")
    unit = attributes.get("unit", "")
    system = document.frames.get(attributes.get("ref", ""), {})
    if origin := document.time_systems.get(attributes.get("ref", ""), {}).get("timeorigin"):
        name, unit = _day_count(document, name, origin), ""
    return Declared(
        name,
        unit,
        attributes.get("description", ""),
        attributes.get("ucd", ""),
        _frame(system),
        system.get("epoch", ""),
    )


def _day_count(document: _Document, name: str, origin: str) -> str:
    """Return the heading, JD or MJD, for a column that counts days from an origin."""
    origin_jd = _TIME_ORIGINS_JD.get(origin, origin)
    if re.fullmatch(r"0(\.0*)?", origin_jd):
        return "JD"
    if re.fullmatch(r"2400000\.50*", origin_jd):
        return "MJD"
    return f"{name} counted from JD {origin_jd}"


def _frame(system: Attributes) -> str:
    return common.frame_words(system.get("system", ""), system.get("equinox", ""))


def _rows(file: UserFile, table: _Table) -> Iterator[Row]:
    """Yield the rows, numbered from 1, with an empty cell for each field's mark of no value."""
    rows = (row.split(_BETWEEN_CELLS) for row in table.rows)
    if table.stream:
        rows = binary_rows(file, table.fields, table.stream, table.serialisation == "BINARY2")
    nulls = [attributes.get("values", "").strip() for attributes in table.fields]
    for number, cells in enumerate(rows, 1):
        if len(cells) != len(nulls):
            raise common.wrong_width(file, number, len(cells), len(nulls))
        pairs = zip(map(common.as_cell, cells), nulls, strict=True)
        yield number, ["" if cell == null else cell for cell, null in pairs]
