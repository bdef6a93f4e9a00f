"""The user's file: which table it is, which columns it has, and the date and body of each row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta, tzinfo
from pathlib import Path

import numpy as np

from almanac.analysis.audit.clock import without_hour
from almanac.analysis.audit.evaluator import Entries
from almanac.analysis.audit.instants import volume_years
from almanac.analysis.audit.subjects import BY_BODY, FROM_THE_SUN, SUBJECTS, Subject, find_subject
from almanac.errors import AlmanacError
from almanac.reading import horizons, limits, mpc
from almanac.reading.cells import quoted
from almanac.reading.headings import Headings, listed
from almanac.reading.table import RawTable, ReadOptions, UserTable, read_raw, select_columns
from almanac.settings import FIRST_YEAR, LAST_YEAR
from almanac.settings.values import read_choice
from almanac.sky.bodies import BODIES, MINOR_PLANETS, plain_name
from almanac.sky.time import julian_date, new_year_jd
from almanac.vectors import Array

DATES = ("day", "date and time", "datetime", "data", "datum", "fecha", "jour", "dia")
JULIAN_DATES = ("jd", "jd_tt", "jd_ut1", "julian date", "jde", "jd_tdb", "jd_ut", "jd_utc")
TIMES = ("hour", "time of day", "ut", "utc", "ut1", "tt", "tdb", "gmt")
DATES_WITH_SCALES = tuple(f"date {scale}" for scale in ("ut", "utc", "ut1", "tt", "tdb", "gmt"))
TIMES_WITH_SCALES = tuple(each.replace("date", "time") for each in DATES_WITH_SCALES)
MOST_TITLES = 20
# As in "Geocentric Ephemeris for Mars : 2013".
_EPHEMERIS_OF = re.compile(r"(?:\w+ )?ephemeris (?:for|of) ([a-z]+(?: [a-z]+)?)[- :,]*\d*", re.I)
# Such a line tells of the file or of ΔT, and not of the table's own times and places.
_ASIDE = re.compile(
    r"(?i)generated|created|downloaded|retrieved|exported|updated|modified|delta[ _-]?t\b|Δ ?T|://"
)


@dataclass(frozen=True)
class Source:
    """A file with the table of ours that it matches, and its one body if no column names them."""

    raw: RawTable
    subject: Subject
    body: str | None

    @property
    def titles(self) -> list[str]:
        """The lines above the headings that may say something of the table."""
        lines = (line[: 3 * limits.LONGEST_VALUE] for line in self.raw.preamble[-MOST_TITLES:])
        return [line.strip("# ") for line in lines if not _ASIDE.search(line)]


def open_source(
    path: Path, table_name: str | None, body: str | None, options: ReadOptions
) -> Source:
    """Return a file and its subject, which the options give, or the file itself, or both alike."""
    is_asked = table_name is not None or body is not None
    asked = find_subject(table_name, body) if is_asked else None
    # Until the file names its body, any body's columns will do to find the headings.
    known = asked or SUBJECTS["moon"]
    raw = read_raw(path, wanted_columns(known), options if asked else _unmapped(options), ["date"])
    if raw.kind == mpc.KIND:
        raise AlmanacError(
            f"{path} holds observations in {mpc.KIND}, and is not a table to audit. "
            "“almanac reduce orbit” fits an orbit to them, and gives the residual of each."
        )
    stated = _stated_body(raw)
    if not stated or (asked and asked.bodies == ("",) and not horizons.is_horizons(raw)):
        return Source(raw, asked or find_subject(None, None), body)
    subject = BY_BODY[stated]
    if table_name is not None and find_subject(table_name, stated) is not subject:
        raise AlmanacError(f"{path} is a table of {body_title(stated)}. Leave out --table.")
    if body is not None and plain_name(body) != stated:
        raise AlmanacError(f"{path} is a table of {body_title(stated)}. Leave out --body.")
    if not asked and not horizons.is_horizons(raw):
        raw = read_raw(path, wanted_columns(subject), options, ["date"])
    return Source(raw, subject, stated)


def body_title(body: str) -> str:
    """Return a body's name as it stands in a sentence."""
    title = BODIES[body].title
    return f"the {title}" if body in ("sun", "moon") else title


def wanted_columns(subject: Subject) -> dict[str, Sequence[str]]:
    """Return the headings of each column that the audit of a subject can use."""
    wanted: dict[str, Sequence[str]] = {
        "date": DATES + JULIAN_DATES + DATES_WITH_SCALES,
        "time": TIMES + TIMES_WITH_SCALES,
        **subject.headings,
    }
    if len(subject.bodies) > 1:
        wanted["body"] = ("planet", "object", "name")
    return wanted


def read_columns(raw: RawTable, subject: Subject, options: ReadOptions) -> UserTable:
    """Return the file's columns by our names. "R.A. at 0h UT" is known as "R.A." is."""
    wanted = wanted_columns(subject)
    has_horizons_headings = any(heading.strip().startswith("R.A._") for heading in raw.headings)
    if not (has_horizons_headings or horizons.is_horizons(raw)):
        # Anywhere but in Horizons, "delta" is as likely to be a declination, and "r" anything.
        for name in wanted.keys() & {"range_au", "sun_range_au"}:
            wanted[name] = FROM_THE_SUN if name == "sun_range_au" else ()
    mapped = list(options.columns or ())
    for heading in raw.headings:
        bare = without_hour(heading[: limits.LONGEST_VALUE])
        is_mapped = any(each.startswith(heading.strip()) for each in mapped)
        if bare != heading.strip() and not is_mapped:
            for name in Headings(wanted, ()).places([bare]):
                wanted[name] = (*wanted[name], heading)
    return select_columns(raw, wanted, options, ["date"])


def require_values(table: UserTable, subject: Subject, reasons: Mapping[str, str]) -> None:
    """Refuse a file with nothing to audit. `reasons` say why columns were set aside."""
    if any(name in table and any(table.texts(name)) for name in subject.columns):
        return
    for heading, reason in reasons.items():
        raise AlmanacError(f"{table.path}: the column {quoted(heading)} cannot be used: {reason}.")
    others = f"{listed(table.ignored)} " if table.ignored else ""
    raise AlmanacError(
        f"{table.path} has no values for the table {subject.table.name}. {others}"
        f"Give --column THEIRS=OURS, where ours is one of {', '.join(subject.own_names)}."
    )


def read_entries(table: UserTable, source: Source, zone: tzinfo | None) -> Entries:
    """Return each row's date and body. The times of a `zone` are turned into UT."""
    table.require("date")
    moments = table.dates("date", "time")
    written_jd = julian_date(moments)
    is_early = written_jd < new_year_jd(FIRST_YEAR)
    is_late = written_jd >= new_year_jd(LAST_YEAR + 1) + 1
    table.refuse("date", is_early | is_late, f"DE440 allows only {FIRST_YEAR} to {LAST_YEAR}")
    if zone:
        offsets = [zone.utcoffset(moment) or timedelta() for moment in moments.tolist()]
        written_jd = julian_date(moments - np.array(offsets, "timedelta64[ms]"))
    bodies = _bodies(table, source)
    years = np.empty(len(table), int)
    for name in np.unique(bodies):
        years[bodies == name] = volume_years(written_jd[bodies == name])
    return Entries(table.rows, written_jd, years, bodies)


def _unmapped(options: ReadOptions) -> ReadOptions:
    return replace(options, columns=None)


def _stated_body(raw: RawTable) -> str:
    """Return the body that Horizons' header names, or that a line of the title names alone."""
    if horizons.is_horizons(raw) and "body" in raw.facts:
        if not (body := horizons.body_named(raw.facts["body"])):
            raise AlmanacError(
                f"{raw.path} is a table of {quoted(raw.facts['body'])}, for which there is no "
                f"theory here. There is one for each of {', '.join(BY_BODY)}."
            )
        return body
    lines = (line[: limits.LONGEST_VALUE].strip("#. ") for line in raw.preamble)
    names = set()
    for line in lines:
        found = _EPHEMERIS_OF.fullmatch(line)
        names.add(plain_name(found[1] if found else line).removeprefix("the "))
    named = names & BY_BODY.keys()
    return named.pop() if len(named) == 1 else ""


def _bodies(table: UserTable, source: Source) -> Array:
    """Return each row's body, from the option, the title, the subject or a column."""
    subject, body = source.subject, source.body
    if "body" in table and body == _stated_body(source.raw):
        body = None
    if body is not None and ("body" in table or subject.bodies == ("",)):
        raise AlmanacError("--body is for a table of one planet with no column that names it.")
    if body is not None:
        return np.full(len(table), read_choice("body", subject.bodies, plain_name(body)))
    if len(subject.bodies) == 1:
        return np.full(len(table), subject.bodies[0])
    if "body" not in table:
        example = "mars" if "mars" in subject.bodies else subject.bodies[0]
        raise AlmanacError(
            f"{table.path} does not say which planet it is for. "
            f"Give one, as in --body {example}, or name their column with --column THEIRS=body."
        )
    table.require("body")
    names = [plain_name(text) for text in table.texts("body")]
    for index, name in enumerate(names):
        if name not in subject.bodies:
            cause = f"it is none of {', '.join(subject.bodies)}"
            if name in MINOR_PLANETS:
                cause += "; for a minor planet, give --table minor-planets"
            raise table.error(index, "body", cause)
    return np.array(names)
