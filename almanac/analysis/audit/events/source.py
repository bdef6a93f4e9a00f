"""Gathers the events of a file's tables."""

import re

from almanac.analysis.audit.events.listing import Contents
from almanac.analysis.audit.events.tables import ROLES, TableReader, Wanted, role_of
from almanac.analysis.audit.events.vocabulary import plain_words, read_kind
from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import quoted
from almanac.reading.events.layouts import transcribe
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile


def read_contents(file: UserFile, wanted: Wanted) -> Contents:
    """Return the events of a file, and its titles. A file with none is refused."""
    _check_columns(wanted)
    reader = TableReader(wanted, Contents(""))
    for raw in transcribe(file, wanted.is_header, wanted.is_event):
        reader.contents.layout, reader.contents.date_system = raw.kind, raw.date_system
        _require_columns(wanted, raw)
        reader.read(raw)
    if not reader.contents.entries:
        raise _no_events(wanted, reader.contents)
    return reader.contents


def _check_columns(wanted: Wanted) -> None:
    for text in wanted.columns:
        theirs, _, ours = text.rpartition("=")
        if not theirs.strip() or not (ours == "ignore" or role_of(ours) or read_kind(ours, "sun")):
            raise AlmanacError(
                f"--column {text!r} must be THEIRS=OURS: a heading of the file, then an event "
                f"such as sunrise or full-moon, or one of {', '.join(ROLES)}."
            )


def _require_columns(wanted: Wanted, raw: RawTable) -> None:
    known = {*map(plain_words, raw.headings), *(str(at + 1) for at in range(len(raw.headings)))}
    for theirs, _, _ in (text.rpartition("=") for text in wanted.columns):
        if plain_words(theirs) not in known:
            raise AlmanacError(
                f"{wanted.path}, row {raw.heading_row}, has no heading {quoted(theirs)}."
            )


def _no_events(wanted: Wanted, contents: Contents) -> AlmanacError:
    message = f"{wanted.path} has no events for the table {wanted.table}."
    words = [*(words for _, words in contents.left_out[:50]), *contents.ignored]
    words += [part for title in contents.titles[:50] for part in re.split(r"[,;|]", title)]
    others = (read_kind(each[: limits.LONGEST_VALUE], "sun") for each in words[:300])
    if any(kind and kind.is_local != (wanted.table == "rise-set") for kind in others):
        other = "phenomena" if wanted.table == "rise-set" else "rise-set"
        return AlmanacError(f"{message} It seems to be for --table {other}.")
    if contents.left_out:
        row, first = contents.left_out[0]
        message += f" In row {row}, {quoted(first)} is not an event that can be audited."
    return AlmanacError(
        f"{message} Give each event a date, a time and a name such as “Full Moon” or “Mars "
        "stationary”; or head a column with its name, such as “Sunrise”, beside one headed “Date”."
    )
