"""A page divided into parts, each of which is for one of our tables and one instant."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from almanac.analysis.audit.source import Source, wanted_columns
from almanac.analysis.audit.subjects import SUBJECTS, Subject
from almanac.errors import AlmanacError
from almanac.reading import horizons, limits
from almanac.reading.cells import Row, is_comment, quoted, tidy
from almanac.reading.headings import Headings
from almanac.reading.old_page.headings import Heading
from almanac.reading.old_page.layout import Page, PageColumn, transcribe
from almanac.reading.old_page.title import Title
from almanac.reading.raw import LazyRows, RawTable
from almanac.reading.table import ReadOptions

SIDEREAL = SUBJECTS["sidereal-time"]
# Old almanacs print these beside the places of the Sun.
BESIDE_ANY_BODY = ("gast_deg", "gmst_deg", "obliquity_deg")
OF_ROWS = ("date", "time", "body")


@dataclass(frozen=True)
class Part:
    """Some of a page's columns, as a file of their own. `columns` follow that file's headings.

    `instant` is the one that their headings name, as in a `Title`. `has_noon` tells whether any
    part of the page is for noon.
    """

    source: Source
    options: ReadOptions
    title: Title
    columns: Sequence[PageColumn]
    instant: str = ""
    has_noon: bool = False


@dataclass(frozen=True)
class Claim:
    """What a column is taken for. One that is `plain` needs nothing of this module to be known."""

    table: str
    name: str
    plain: bool = False


def parts_of(source: Source, options: ReadOptions, year: int | None) -> list[Part]:
    """Return the parts of a file, the main one first. A modern table is one part, unchanged."""
    raw = source.raw
    if horizons.is_horizons(raw):
        return [
            Part(source, options, Title(), [PageColumn(Heading(each)) for each in raw.headings])
        ]
    known = Headings(wanted_columns(source.subject), ())
    mapped = _mapped(source, options)
    names = {at: _name_of(known, heading) for at, heading in enumerate(raw.headings)} | mapped
    dates = [at for at in (*mapped, *names) if names[at] == "date"]
    is_julian = options.checked().calendar == "julian"
    page = transcribe(raw, source.titles, dates[0] if dates else None, year, julian=is_julian)
    if page.title.old_style:
        if options.checked().calendar == "gregorian":
            raise AlmanacError(f"{raw.path} says that it is in Old Style. Leave out --calendar.")
        options = replace(options, calendar="julian")
    claims = _claims(page, source.subject, known, mapped)
    instants = [page.title.instant, *(page.columns[at].heading.instant for at in claims)]
    whole = Part(replace(source, raw=page.raw), options, page.title, page.columns)
    whole = replace(whole, has_noon=any(instant.endswith("noon") for instant in instants))
    _refuse_unplaced_instants(page, any(instants))
    if page.raw is raw and not any(instants[1:]) and all(each.plain for each in claims.values()):
        return [whole]
    groups = _groups(page, source.subject, claims)
    unclaimed = [at for at, text in enumerate(page.raw.headings) if text and at not in claims]
    return [
        _part(whole, table, instant, claims, own + unclaimed * (index == 0))
        for index, ((table, instant), own) in enumerate(groups.items())
    ]


def _mapped(source: Source, options: ReadOptions) -> dict[int, str]:
    """Return our names for the columns that the user has named, by their positions."""
    raw, wanted = source.raw, wanted_columns(source.subject)
    beside = {name: () for name in BESIDE_ANY_BODY if name not in wanted}
    titles = list(map(tidy, raw.headings))
    mapped = {}
    for theirs, ours in Headings(wanted | beside, options.columns or ()).mapped:
        try:
            mapped[Headings({ours: ()}, [f"{theirs}={ours}"]).places(titles)[ours]] = ours
        except ValueError as error:
            raise AlmanacError(f"{raw.path}, row {raw.heading_row}: {error}") from None
    return mapped


def _name_of(known: Headings, heading: str) -> str:
    """Return our name for a heading in a modern table, or ""."""
    return next(iter(known.places([tidy(heading[: limits.LONGEST_VALUE + 1])])), "")


def _claims(
    page: Page, subject: Subject, known: Headings, mapped: Mapping[int, str]
) -> dict[int, Claim]:
    """Return what each column is taken for. The user's word is believed first, and ours last."""
    own = subject.table.name
    claims = {}
    for position, text in enumerate(page.raw.headings):
        heading = page.columns[position].heading
        name = mapped.get(position) or _name_of(known, text)
        if not text:
            continue
        if name in subject.columns or name in OF_ROWS:
            is_overruled = position not in mapped and name in mapped.values()
            if not is_overruled or heading.instant:
                claims[position] = Claim(own, name, plain=True)
        elif name:
            claims[position] = Claim(SIDEREAL.table.name, name)
        elif claim := _old_claim(heading, subject, known):
            claims[position] = claim
    # A heading of ours outranks one that only resembles it.
    taken = {
        (each.name, page.columns[at].heading.instant) for at, each in claims.items() if each.plain
    }
    return {
        at: each
        for at, each in claims.items()
        if each.plain
        or each.table != own
        or (each.name, page.columns[at].heading.instant) not in taken
    }


def _old_claim(heading: Heading, subject: Subject, known: Headings) -> Claim | None:
    name = heading.quantity
    if len(name) == 1:
        name = _name_of(known, name)
    if heading.body and heading.body not in subject.bodies:
        subject = SUBJECTS[heading.body]
    if heading.from_the_sun and "sun_range_au" in subject.columns and subject.bodies != ("moon",):
        name = "sun_range_au"
    if name in subject.columns:
        return Claim(subject.table.name, name)
    if name == "equation_of_time_s":
        return Claim("sun", name)
    return Claim(SIDEREAL.table.name, name) if name in BESIDE_ANY_BODY else None


def _refuse_unplaced_instants(page: Page, has_any: bool) -> None:
    if page.title.several_instants and not has_any:
        raise AlmanacError(
            f"The title of {page.raw.path} names several instants, and does not show which columns "
            "are for each. Put each in its column’s heading, as in “Declination at mean noon”."
        )


def _groups(
    page: Page, subject: Subject, claims: Mapping[int, Claim]
) -> dict[tuple[str, str], list[int]]:
    """Return the positions of the columns of each table and instant, the subject's first."""
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for position, claim in claims.items():
        if claim.name not in OF_ROWS and _has_figures(page.raw, position):
            instant = page.columns[position].heading.instant
            groups[claim.table, instant * (instant != page.title.instant)].append(position)
    own = subject.table.name
    if all(table != own for table, _ in groups):
        return {(own, ""): []}  # It is refused, with the names of our columns.
    return dict(sorted(groups.items(), key=lambda each: (each[0][0] != own, bool(each[0][1]))))


def _has_figures(raw: RawTable, position: int) -> bool:
    cells = ("".join(row[position : position + 1]) for _, row in raw.rows)
    return any(sign.isdecimal() for cell in cells for sign in cell)


def _part(
    whole: Part, table: str, instant: str, claims: Mapping[int, Claim], own: Sequence[int]
) -> Part:
    """Return the part that has these columns, and those of the date."""
    source, raw = whole.source, whole.source.raw
    is_subject = table == source.subject.table.name
    shared = OF_ROWS if is_subject else ("date", "time")
    positions = sorted(
        [*own, *(at for at, each in claims.items() if each.name in shared), *_year_and_month(raw)]
    )
    positions = list(dict.fromkeys(positions))
    named: dict[str, int] = {}
    for index, position in enumerate(positions):
        claim = claims.get(position)
        if claim and claim.name in named and claim.name not in OF_ROWS:
            first, second = (
                quoted(raw.headings[at]) for at in (positions[named[claim.name]], position)
            )
            raise AlmanacError(
                f"{raw.path}, row {raw.heading_row}: {first} and {second} could both be "
                f"{claim.name}. Put the instant of each in its heading, or choose one by its "
                f"number, as in --column {position + 1}={claim.name}."
            )
        if claim:
            named.setdefault(claim.name, index)
    mappings = [f"{index + 1}={name}" for name, index in named.items()]
    narrowed = replace(
        raw,
        headings=[raw.headings[at] for at in positions],
        units=[raw.unit(at) for at in positions],
        descriptions=[raw.description(at) for at in positions],
        rows=LazyRows(partial(_narrowed_rows, raw, positions)),
    )
    subject, body = (source.subject, source.body) if is_subject else (SUBJECTS[table], None)
    return replace(
        whole,
        source=Source(narrowed, subject, body),
        options=replace(whole.options, columns=mappings),
        columns=[whole.columns[at] for at in positions],
        instant=instant,
    )


def _year_and_month(raw: RawTable) -> list[int]:
    """Return the positions of columns that are headed with the year and the month."""
    return [at for at, text in enumerate(raw.headings) if tidy(text).lower() in ("year", "month")]


def _narrowed_rows(raw: RawTable, positions: Sequence[int]) -> Iterator[Row]:
    for number, cells in raw.rows:
        if not is_comment(cells):
            yield number, [cells[at] if at < len(cells) else "" for at in positions]
