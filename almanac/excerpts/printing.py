"""Sets an excerpt as one table that stands alone, with its years, time scale and frame."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from almanac.contents.arranging import formatter_of
from almanac.contents.selection.request import dating_columns
from almanac.contents.selection.rows import row_days
from almanac.contents.selection.views import views_showing, views_with_rows, whole_view
from almanac.edition.csvfile import to_csv
from almanac.edition.format import MINUTE, WEEKDAY_MINUTE
from almanac.edition.model import Column, Table, View
from almanac.errors import AlmanacError
from almanac.excerpts.calendars import calendar_file
from almanac.excerpts.escaping import to_json
from almanac.excerpts.joining import YEAR
from almanac.excerpts.span import years_text
from almanac.excerpts.tables import Excerpt
from almanac.publish import markup, plain
from almanac.publish.document import Listing
from almanac.publish.formatter import Formatter
from almanac.publish.listings import format_column, formatter_for, listings
from almanac.settings.zones import EARLY_RULES, has_early_rules

WRITERS = {"text": plain.text_lines, "markdown": plain.markdown_lines, "html": plain.html_lines}
# What parts a subtitle's phrases, such as its time scale from its frame.
DOT = " · "


def written(excerpt: Excerpt, table_format: str) -> Iterator[bytes]:
    """Return the excerpt as `csv`, `json`, `ics` or a format of `WRITERS`, in pieces of UTF-8."""
    if table_format == "csv":
        return iter([to_csv(excerpt.table)])
    if table_format == "json":
        rows = ",\n".join(f"  {to_json(row)}" for row in excerpt.table.rows())
        return iter([f"[\n{rows}\n]\n".encode()])
    if table_format == "ics":
        return iter([_calendar(excerpt)])
    lines = WRITERS[table_format](excerpt_listing(excerpt))
    return (f"{line}\n".encode() for line in lines)


def _calendar(excerpt: Excerpt) -> bytes:
    rows, formatter = _with_months(excerpt.rows), _formatter(excerpt)
    own_title = f"{markup.plain(formatter.translate(rows.title))}, {years_text(excerpt.years)}"
    view = whole_view(rows, excerpt.selection)
    return calendar_file(rows, view, excerpt.selection.title or own_title, formatter)


def printed_rows(excerpt: Excerpt) -> list[dict[str, str]]:
    """Return the text of each cell, by row and column name. No row or column is left out."""
    rows = _with_months(excerpt.rows)
    formatter = formatter_for(rows, _formatter(excerpt))
    names = excerpt.selection.columns or tuple(rows.data)
    columns = (format_column(rows.column(name), rows, formatter) for name in names)
    lines = zip(*map(plain.cells, columns), strict=True)
    return [
        dict(zip(names, (markup.plain(cell).rstrip() for cell in line), strict=True))
        for line in lines
    ]


def excerpt_listing(excerpt: Excerpt) -> Listing:
    """Return the excerpt as a listing of one grid."""
    rows, selection = _with_months(excerpt.rows), excerpt.selection
    if not len(rows):
        raise AlmanacError(f"The table {rows.name} has no rows in {years_text(excerpt.years)}.")
    formatter = _formatter(excerpt)
    view = _view(rows, excerpt)
    numbered = _numbered_headings(view.shown_columns(rows), formatter)
    view = replace(view, headings={**view.headings, **numbered})
    # The columns of a table with no chapter are all printed, even those that are empty.
    chapter = "" if selection.columns else rows.chapter
    (listing,) = listings(replace(rows, views=(view,), chapter=chapter), formatter)
    if YEAR in rows.columns:
        # `{year}` is to be all the years, and not that of the first row.
        notes = list(map(formatter.translate, view.notes))
        listing = replace(listing, subtitle=formatter.translate(view.subtitle), notes=tuple(notes))
    sources = views_showing(views_with_rows(rows), view.columns.split())
    frames = {each.subtitle for each in sources}
    pairs = list(zip(view.notes, listing.notes, strict=True))
    subtitles = [listing.subtitle, *(printed for note, printed in pairs if note in frames)]
    notes = [printed for note, printed in pairs if note not in frames]
    if not _has_dagger(listing):
        notes = [note for note in notes if not note.startswith(markup.DAGGER)]
    columns = view.shown_columns(rows)
    defined = [c for c in columns if c.name in numbered] if any(frames) else columns
    notes += _definitions(defined, formatter)
    is_by_the_clocks = any("{zone}" in text for text in (view.subtitle, *view.notes))
    if is_by_the_clocks and has_early_rules(formatter.timezone, excerpt.years[0]):
        notes.append(formatter.translate(EARLY_RULES))
    return replace(
        listing,
        title=markup.literal(selection.title) or f"{listing.title}, {years_text(excerpt.years)}",
        subtitle=_merged(subtitles),
        notes=tuple(notes),
    )


def _has_dagger(listing: Listing) -> bool:
    columns = (column for grid in listing.grids for column in grid.columns)
    fields = (field for column in columns for field in column.fields)
    return any(markup.DAGGER in text for field in fields for text in field.texts)


def _formatter(excerpt: Excerpt) -> Formatter:
    """Return a formatter that prints each date with its year, unless the title's is that of all."""
    at_home = formatter_of(excerpt.edition)
    at_site = at_home.elsewhere.get(excerpt.rows.name, at_home)
    formatter = replace(at_site, joins_times=True, elsewhere={})
    first, last = excerpt.years[0], excerpt.years[-1]
    if first != last:
        epoch = formatter.facts["epoch"]
        epochs = f"{epoch}–{epoch.replace(str(first), str(last))}"
        facts = {**formatter.facts, "year": years_text(excerpt.years), "epoch": epochs}
        facts["zone"] = formatter.zone_title(first, last)
        return replace(formatter, year=None, facts=facts)
    if dating_columns(excerpt.rows):
        earliest, latest = row_days(excerpt.rows, formatter.zone)
        # A row may have no date, as the earliest sunrise has none at a pole.
        if any(day and day.year != first for day in (*earliest.tolist(), *latest.tolist())):
            return replace(formatter, year=None)
    return formatter


def _view(rows: Table, excerpt: Excerpt) -> View:
    view = whole_view(rows, excerpt.selection)
    if len(rows) == 1 and any(each.turned for each in rows.views):
        return replace(view, turned=True)
    names = view.columns.split()
    if len(excerpt.years) == 1 or excerpt.selection.columns:
        return view
    dating = [column.name for column in dating_columns(rows)] or [YEAR.name]
    return (
        view if set(dating) & set(names) else replace(view, columns=f"{dating[0]} {view.columns}")
    )


def _numbered_headings(columns: list[Column], formatter: Formatter) -> dict[str, str]:
    """Return headings such as `Year (2)`, for columns that share one and mean different things."""
    headings = {}
    for column in columns:
        alike = (c for c in columns if (c.group, c.heading) == (column.group, column.heading))
        meanings = list(dict.fromkeys(each.definition for each in alike))
        if column.heading and len(meanings) > 1:
            number = meanings.index(column.definition) + 1
            headings[column.name] = f"{formatter.language.gettext(column.heading)} ({number})"
    return headings


def _with_months(table: Table) -> Table:
    """Return the table with whole dates for those that the book prints under a month's name."""
    columns = (c.but(format=MINUTE) if c.format == WEEKDAY_MINUTE else c for c in table.columns)
    return replace(table, columns=tuple(columns))


def _merged(subtitles: Iterable[str]) -> str:
    """Return several subtitles as one, in which phrases that open alike share their opening."""
    endings: dict[str, list[str]] = {}
    phrases = (phrase for subtitle in subtitles for phrase in subtitle.split(DOT) if phrase)
    for phrase in dict.fromkeys(phrases):
        opening, comma, ending = phrase.partition(", ")
        endings.setdefault(opening + comma, []).append(ending)
    return DOT.join(opening + "; ".join(each) for opening, each in endings.items())


def _definitions(columns: list[Column], formatter: Formatter) -> list[str]:
    """Return what columns mean, where neither their headings nor a subtitle says enough."""
    headings: dict[str, list[str]] = {}
    for column in columns:
        is_obvious = column.format.kind in ("date", "time") or column.name == "body"
        if is_obvious or not (column.heading and column.definition):
            continue
        heading = " ".join(map(formatter.translate, filter(None, (column.group, column.heading))))
        headings.setdefault(formatter.translate(column.definition), []).append(heading)
    return [
        f"{', '.join(dict.fromkeys(names))}: {definition}" for definition, names in headings.items()
    ]
