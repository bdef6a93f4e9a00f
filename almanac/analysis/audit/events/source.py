"""Gathers the events of a file's tables."""

import re
from dataclasses import replace

from almanac.analysis.audit.events.listing import Contents
from almanac.analysis.audit.events.tables import ROLES, TableReader, Wanted, role_of
from almanac.analysis.audit.events.vocabulary import plain_words, read_kind
from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import quoted
from almanac.reading.clocks import LOCAL, one_clock
from almanac.reading.describe import GIVE_SCALE, clock_of, frame_of, site_of
from almanac.reading.events.layouts import transcribe
from almanac.reading.frames import APPARENT
from almanac.reading.raw import RawTable
from almanac.reading.statements import Prose, Statement, Unusable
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
    return _described(file, reader.contents)


def _described(file: UserFile, contents: Contents) -> Contents:
    """Return the contents with the site, and the clock of each entry, that the titles state."""
    whole = RawTable(file.path, contents.layout, (), (), preamble=contents.titles)
    titled, where = clock_of(whole, file.options)
    outer = [line for at, line in enumerate(contents.titles) if at not in contents.among_rows]
    if clock_of(replace(whole, preamble=outer), file.options)[0][:2] != titled[:2]:
        raise Unusable(whole, where, "it may concern only some rows", GIVE_SCALE)
    if contents.entries[0].kind.is_local:
        contents.site = site_of(whole)
    if headings := contents.longitude_headings:
        said = [Statement(heading, f"the heading {quoted(heading)}") for heading in headings]
        stated, source = frame_of(Prose(whole), file.options, said)
        if stated.frame not in ("", APPARENT):
            cause = "only apparent longitudes of date can be audited"
            raise Unusable(whole, source, cause, "If they are so, give --frame apparent")
    settled = {}
    for own in {entry.clock for entry in contents.entries}:
        # A row's own EST or EDT is one season of the title's region.
        is_season = "/" in titled.zone and own.zone.startswith("UTC")
        try:
            settled[own] = own if is_season else one_clock([own, titled])
        except ValueError as error:
            raise AlmanacError(
                f"{file.path}: {error}, in its table and in {where}. {GIVE_SCALE}."
            ) from None
    contents.entries = [each._replace(clock=settled[each.clock]) for each in contents.entries]
    contents.is_local_time = any(clock.zone == LOCAL for clock in settled.values())
    return contents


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
