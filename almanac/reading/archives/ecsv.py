"""Astropy's Enhanced CSV, as Gaia's archive also writes it: YAML in `#` lines, and then CSV."""

import re
from array import array
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives import astropy_tables, common
from almanac.reading.archives.astropy_tables import text_of
from almanac.reading.raw import LazyRows, RawTable
from almanac.reading.userfile import UserFile

KIND = "an ECSV table"
_SIGNATURE = re.compile(r"\s*# ?%ECSV")
_MOST_YAML_BYTES = 500_000
_MOST_YAML_NODES = 100_000
_DEEPEST = 30
# Astropy keeps several copies of all that it is given.
_ROWS_AT_ONCE = 25_000
# Gaia's archive writes the word where Astropy leaves the cell empty.
_NO_VALUE = [("", "0"), ("null", "0")]


def recognise(file: UserFile) -> RawTable | None:
    """Return the table of an ECSV file, or None for another kind of file."""
    if not _SIGNATURE.match(file.start):
        return None
    from astropy.table import Table

    header, lines, numbers, notes = [], list[str](), array("l"), []
    for number, line in enumerate(file.lines(), 1):
        line = line.strip(" \n\x1a")
        if line.startswith("#"):
            if lines:
                notes.append((number, line))
            else:
                header.append(line)
        elif line.strip():
            lines.append(line)
            numbers.append(number)
        if len(lines) > limits.MOST_ROWS + 1:
            raise limits.too_many_rows(file.path)
    with astropy_tables.guarded(file, KIND):
        check_yaml(file, [line[1:].removeprefix(" ") for line in header[1:] if line[:2] != "##"])
        parts = []
        for start in range(1, max(len(lines), 2), _ROWS_AT_ONCE):
            end = start + _ROWS_AT_ONCE
            # A list of lines is never taken for a file's name or an address, as one text may be.
            source = header + lines[:1] + lines[start:end]
            table = Table.read(source, format="ascii.ecsv", fill_values=_NO_VALUE)
            columns, arrays = zip(*astropy_tables.columns_of(table), strict=True)
            parts.append(partial(astropy_tables.rows_of, arrays, numbers[start:end]))
    comments = table.meta.get("comments")
    titles = [table.meta.get("RELEASE"), *(comments if isinstance(comments, list) else [comments])]
    rows = LazyRows(lambda: (row for part in parts for row in part()))
    facts = astropy_tables.facts_of(table.meta)
    raw = common.declared_table(file, KIND, columns, rows, map(text_of, titles), facts)
    return replace(raw, heading_row=numbers[0], notes=notes)


def check_yaml(file: UserFile, lines: Sequence[str]) -> None:
    """Refuse a header that is too long or too deep, or that its aliases would make so."""
    import yaml

    source = "\n".join(lines)
    if len(source) > _MOST_YAML_BYTES:
        raise limits.exceeded(file.path, f"{_MOST_YAML_BYTES // 1000} kB of header")
    nodes, sizes = 0, dict[str | None, int]()
    unclosed: list[tuple[str | None, int]] = []
    try:
        for event in yaml.parse(source, yaml.BaseLoader):
            nodes += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
            if isinstance(event, yaml.CollectionStartEvent):
                unclosed.append((event.anchor, nodes))
            elif isinstance(event, yaml.CollectionEndEvent):
                anchor, before = unclosed.pop()
                sizes[anchor] = nodes - before
            if len(unclosed) > _DEEPEST:
                raise limits.exceeded(file.path, f"{_DEEPEST} levels in its header")
            if nodes > _MOST_YAML_NODES:
                raise limits.exceeded(file.path, f"{_MOST_YAML_NODES:,} entries in its header")
    except yaml.YAMLError:
        raise AlmanacError(
            f"{file.path}: the header that describes the columns is not sound YAML. "
            "Mend it, or fetch the file again."
        ) from None
