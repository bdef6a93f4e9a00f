"""The user's file: which table it is, and which of our quantities each column holds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from almanac.analysis.audit.places import FRAMED
from almanac.analysis.audit.subjects import BY_BODY, FROM_THE_SUN, SUBJECTS, Subject, find_subject
from almanac.errors import AlmanacError
from almanac.reading import horizons, limits, mpc
from almanac.reading.cells import quoted, tidy
from almanac.reading.columns import UserColumn, UserTable
from almanac.reading.frames import APPARENT, FRAME_WORDS, J2000
from almanac.reading.headings import Headings, columns_called, listed
from almanac.reading.old_page.headings import Heading
from almanac.reading.old_page.layout import Page, transcribe
from almanac.reading.old_page.title import body_in_titles, title_lines
from almanac.reading.table import ColumnRequest, RawTable, ReadOptions, describe, read_raw
from almanac.settings.values import read_choice
from almanac.sky.bodies import BODIES, MINOR_PLANETS, plain_name
from almanac.vectors import Array

Requests = dict[str, ColumnRequest]
# Old almanacs print these beside the places of any body, and the table of ours that has each.
BESIDE = dict.fromkeys(("gast_deg", "gmst_deg", "obliquity_deg"), "sidereal-time")


class Claim(NamedTuple):
    """The table of ours that a column belongs to, and our name for it there."""

    table: str
    name: str


@dataclass(frozen=True)
class Source:
    """A described file. `claims` follow the keys of those of the table's columns that have values.

    `body` is its one body, if no column names them.
    """

    page: Page
    table: UserTable
    claims: Mapping[str, Claim]
    subject: Subject
    body: str | None

    @property
    def dates(self) -> UserColumn:
        """The column of dates, which has the table's time scale, zone and hour."""
        return self.table.columns["date"]

    def own_instant(self, column: UserColumn) -> str:
        """Return the noon or midnight that a column's heading names, unless it is the title's."""
        instant = self.page.columns[column.position].heading.instant
        return "" if instant == self.page.title.instant else instant

    def bodies(self) -> Array:
        """Return each row's body, from the option, the title, the subject or a column."""
        table, known = self.table, self.subject.bodies
        if self.body is not None:
            if known == ("",) or "body" in table:
                raise AlmanacError(
                    "--body is for a table of one planet with no column that names it."
                )
            return np.full(len(table), read_choice("body", known, plain_name(self.body)))
        if len(known) == 1:
            return np.full(len(table), known[0])
        if "body" not in table:
            raise AlmanacError(
                f"{table.path} does not say which planet it is for. Give one, as in --body "
                f"{'mars' if 'mars' in known else known[0]}, or name their column with "
                "--column THEIRS=body."
            )
        table.require("body")
        names = np.array([plain_name(text) for text in table.texts("body")])
        cause = f"it is none of {', '.join(known)}"
        if known != MINOR_PLANETS:
            remedy = f"{cause}; for a minor planet, give --table minor-planets"
            table.refuse("body", np.isin(names, MINOR_PLANETS), remedy)
        table.refuse("body", ~np.isin(names, known), cause)
        return names


def read_source(
    path: Path, table_name: str | None, body: str | None, options: ReadOptions, year: int | None
) -> Source:
    """Return a file as the table that the options give, or the file itself, or both alike."""
    raw, subject, stated = _open(path, table_name, body, options)
    requests = _requests(subject, raw)
    known = Headings(requests, ())
    mapped = _mapped(raw, requests, options)
    names = {at: _name_of(known, heading) for at, heading in enumerate(raw.headings)} | mapped
    date_at = next((at for at in (*mapped, *names) if names[at] == "date"), None)
    calendar = options.checked().calendar
    page = transcribe(raw, title_lines(raw), date_at, year, julian=calendar == "julian")
    if page.title.old_style:
        if calendar == "gregorian":
            raise AlmanacError(f"{path} says that it is in Old Style. Leave out --calendar.")
        options = replace(options, calendar="julian")
    if page.title.instant:  # Then no default stands in for a column of times.
        requests["time"] = replace(requests["time"], default="")

    claims = {name: Claim(subject.table.name, name) for name in subject.columns}
    for position, claim in _old_claims(page, subject, known, mapped).items():
        # One quantity may have a column for noon, and another for midnight.
        is_first = claim.name not in mapped.values() and not page.columns[position].heading.instant
        key = claim.name if is_first else f"column{position + 1}"
        mapped[position], claims[key] = key, claim
        requests[key] = replace(_request(claim.name), headings=())
    # By number, since a transcribed heading may differ from the one that the user named.
    columns = [f"{position + 1}={name}" for position, name in mapped.items()]
    table = describe(page.raw, requests, replace(options, columns=columns))
    filled = {key: claims[key] for key in table.columns if key in claims and any(table.texts(key))}
    return Source(page, table, filled, subject, body if "body" in table else body or stated or None)


def body_title(body: str) -> str:
    """Return a body's name as it stands in a sentence."""
    title = BODIES[body].title
    return f"the {title}" if body in ("sun", "moon") else title


def _open(
    path: Path, table_name: str | None, body: str | None, options: ReadOptions
) -> tuple[RawTable, Subject, str]:
    """Return the file's table, its subject, and any body that the file itself names."""
    is_asked = table_name is not None or body is not None
    asked = find_subject(table_name, body) if is_asked else None
    # Until the file names its body, any body's columns will do to find the headings.
    unmapped = replace(options, columns=None)
    raw = read_raw(path, _requests(asked or SUBJECTS["moon"]), options if asked else unmapped)
    if raw.kind == mpc.KIND:
        raise AlmanacError(
            f"{path} holds observations in {mpc.KIND}, and is not a table to audit. "
            "“almanac reduce orbit” fits an orbit to them, and gives the residual of each."
        )
    is_horizons = horizons.is_horizons(raw)
    stated = body_in_titles(raw, BY_BODY)
    if is_horizons and "body" in raw.facts:
        stated = horizons.body_named(raw.facts["body"])
        if not stated:
            raise AlmanacError(
                f"{path} is a table of {quoted(raw.facts['body'])}, for which there is no "
                f"theory here. There is one for each of {', '.join(BY_BODY)}."
            )
    if not stated or (asked and asked.bodies == ("",) and not is_horizons):
        return raw, asked or find_subject(None, None), ""
    subject = BY_BODY[stated]
    if table_name is not None and find_subject(table_name, stated) is not subject:
        raise AlmanacError(f"{path} is a table of {body_title(stated)}. Leave out --table.")
    if body is not None and plain_name(body) != stated:
        raise AlmanacError(f"{path} is a table of {body_title(stated)}. Leave out --body.")
    if not asked and not is_horizons:
        raw = read_raw(path, _requests(subject), options)
    return raw, subject, stated


def _requests(subject: Subject, raw: RawTable | None = None) -> Requests:
    """Return the columns that the audit of a subject accepts."""
    headings = subject.headings
    # Anywhere but in Horizons, "delta" is as likely to be a declination, and "r" anything.
    if raw and not (horizons.is_horizons(raw) or any("R.A._" in each for each in raw.headings)):
        for name in headings.keys() & {"range_au", "sun_range_au"}:
            headings[name] = FROM_THE_SUN if name == "sun_range_au" else ()
    requests = {
        "date": ColumnRequest(("jd_tt", "jd_ut1"), kind="time", required=True),
        "time": ColumnRequest(kind="time", default="each date is taken at one hour"),
        **{name: _request(name, own) for name, own in headings.items()},
    }
    if len(subject.bodies) > 1:
        requests["body"] = ColumnRequest(("planet", "object", "name"))
    return requests


def _request(name: str, headings: tuple[str, ...] = ()) -> ColumnRequest:
    # Our longer names for a coordinate already say what its frame is.
    has_frame = name in FRAMED and FRAMED[name][1] in (APPARENT, J2000)
    return ColumnRequest(
        headings,
        kind="latitude" if name.startswith(("dec_", "latitude_")) else "number",
        frames=tuple(FRAME_WORDS) if has_frame else None,
        centres=None if name == "sun_range_au" else ("geocentric", "topocentric"),
        dispensable=True,
    )


def _mapped(raw: RawTable, requests: Requests, options: ReadOptions) -> dict[int, str]:
    """Return our names for the columns that the user has named, by their positions."""
    names = dict.fromkeys([*requests, *BESIDE], ())
    mapped = {}
    for theirs, ours in Headings(names, options.columns or ()).mapped:
        if len(positions := columns_called(theirs, raw)) != 1:
            raise AlmanacError(
                f"{raw.path}, row {raw.heading_row}: there is "
                f"{'more than one' if positions else 'no'} heading {quoted(theirs)} for {ours}. "
                f"{listed(raw.headings)} A column may be given by its number."
            )
        mapped[positions[0]] = ours
    return mapped


def _name_of(known: Headings, heading: str) -> str:
    """Return our name for a heading in a modern table, or ""."""
    return next(iter(known.places([tidy(heading[: limits.LONGEST_VALUE + 1])])), "")


def _old_claims(
    page: Page, subject: Subject, known: Headings, mapped: Mapping[int, str]
) -> dict[int, Claim]:
    """Return the columns that have an old heading or their own instant, by their positions."""
    own = subject.table.name
    names = {at: _name_of(known, text) for at, text in enumerate(page.raw.headings) if text}
    names |= mapped
    instants = {at: page.columns[at].heading.instant or page.title.instant for at in names}
    modern = {(Claim(own, name), instants[at]) for at, name in names.items()}
    claims: dict[int, Claim] = {}
    for position, name in names.items():
        heading = page.columns[position].heading
        if name in subject.columns:
            claim = Claim(own, name) if heading.instant else None
        elif name:
            claim = Claim(BESIDE[name], name) if name in BESIDE else None
        else:
            claim = _old_claim(heading, subject, known)
            # A heading of ours outranks one that only resembles it.
            claim = None if (claim, instants[position]) in modern else claim
        for earlier, other in claims.items():
            if other == claim and instants[earlier] == instants[position]:
                raise AlmanacError(
                    f"{page.raw.path}, row {page.raw.heading_row}: "
                    f"{quoted(page.raw.headings[earlier])} and {quoted(heading.text)} could both "
                    f"be {other.name}. Put the instant of each in its heading, or choose one by "
                    f"its number, as in --column {position + 1}={other.name}."
                )
        if claim:
            claims[position] = claim
    return claims


def _old_claim(heading: Heading, subject: Subject, known: Headings) -> Claim | None:
    name = _name_of(known, heading.quantity) if len(heading.quantity) == 1 else heading.quantity
    if heading.body and heading.body not in subject.bodies:
        return None
    if heading.from_the_sun and "sun_range_au" in subject.columns and subject.bodies != ("moon",):
        name = "sun_range_au"
    if name in subject.columns:
        return Claim(subject.table.name, name)
    return Claim(BESIDE[name], name) if name in BESIDE else None
