"""A listing of one grid as aligned text, Markdown, or HTML for any page. Each yields its lines."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby

from almanac.edition.format import RAISED
from almanac.publish import markup
from almanac.publish.document import Field, Listing, PrintedColumn

GAP = "  "
LEAST_NOTE_WIDTH = 72
ANGLE_MARKS = ("°", "′", "″", "%")
# What Markdown, or the HTML within it, would take for something other than text.
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|&~$]")
_MARKDOWN_STYLES = str.maketrans(
    {markup.ITALIC: "*", markup.END_ITALIC: "*", markup.MARK: "", markup.END_MARK: ""}
)
# What would open a heading or a list, at the start of a line.
_MARKDOWN_OPENING = re.compile(r"^(\d*)([#+=.)-])")


def text_lines(listing: Listing) -> Iterator[str]:
    """Yield the listing for a fixed-width font, with the units under the headings."""
    columns = listing.grids[0].columns
    field_widths = [[_field_width(field) for field in column.fields] for column in columns]
    widths = _column_widths(columns, field_widths)

    def line(cells: Iterable[str]) -> str:
        sized = zip(cells, widths, columns, strict=True)
        return GAP.join(_padded(cell, width, _is_left(c)) for cell, width, c in sized).rstrip()

    marks = [[[field.mark] for field in column.fields] for column in columns]
    texts = [[field.texts for field in column.fields] for column in columns]
    yield from map(markup.plain, filter(None, (listing.title, listing.subtitle)))
    yield ""
    if any(column.group for column in columns):
        yield _group_line(columns, widths)
    yield line(markup.plain(column.heading) for column in columns)
    if units := line(map(next, map(_aligned_cells, columns, marks, field_widths))):
        yield units
    yield GAP.join("-" * width for width in widths)
    yield from map(line, zip(*map(_aligned_cells, columns, texts, field_widths), strict=True))
    note_width = max(LEAST_NOTE_WIDTH, sum(widths) + len(GAP) * (len(widths) - 1))
    if listing.notes:
        yield ""
    for note in listing.notes:
        yield from textwrap.wrap(markup.plain(note), note_width)


def markdown_lines(listing: Listing) -> Iterator[str]:
    """Yield the listing as a table of GitHub Flavored Markdown, between its title and notes."""
    columns = listing.grids[0].columns

    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    yield from (f"**{_markdown(listing.title)}**", "")
    if listing.subtitle:
        yield from (_markdown_paragraph(listing.subtitle), "")
    yield line(_markdown(": ".join(filter(None, (c.group, _heading(c))))) for c in columns)
    yield line(":--" if _is_left(column) else "--:" for column in columns)
    for row in zip(*map(cells, columns), strict=True):
        yield line(map(_markdown, row))
    for note in listing.notes:
        yield from ("", _markdown_paragraph(note))


def html_lines(listing: Listing) -> Iterator[str]:
    """Yield one `<table>` with no ids, classes, scripts or stylesheet, in ASCII for any page."""
    return (line.encode("ascii", "xmlcharrefreplace").decode() for line in _html_lines(listing))


def _html_lines(listing: Listing) -> Iterator[str]:
    columns = listing.grids[0].columns
    # Figures are aligned by the table, so that only cells of words need a style of their own.
    starts = ['<td style="text-align:left">' if _is_left(column) else "<td>" for column in columns]
    style = "text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums"
    subtitle = f"<br/><small>{markup.html(listing.subtitle)}</small>" if listing.subtitle else ""
    yield '<table style="border-spacing:1em 0.1em">'
    yield f"<caption>{markup.html(listing.title)}{subtitle}</caption>"
    yield "<thead>"
    if any(column.group for column in columns):
        yield f"<tr>{''.join(_group_elements(columns))}</tr>"
    yield f"<tr>{''.join(map(_heading_element, columns))}</tr>"
    yield "</thead>"
    yield f'<tbody style="{style}">'
    for row in zip(*map(cells, columns), strict=True):
        elements = (
            f"{start}{markup.html(cell)}</td>" for start, cell in zip(starts, row, strict=True)
        )
        yield f"<tr>{''.join(elements)}</tr>"
    yield "</tbody>"
    if listing.notes:
        notes = "<br/>".join(map(markup.html, listing.notes))
        # With no width of their own, the notes wrap and do not stretch a narrow table.
        box = f'<div style="width:0;min-width:100%"><small>{notes}</small></div>'
        yield f'<tfoot><tr><td colspan="{len(columns)}">{box}</td></tr></tfoot>'
    yield "</table>"


def _group_elements(columns: Sequence[PrintedColumn]) -> Iterator[str]:
    for group, members in groupby(columns, lambda column: column.group):
        span = f'colspan="{len(list(members))}"'
        yield f'<th scope="col" {span}>{markup.html(group)}</th>' if group else f"<td {span}></td>"


def _heading_element(column: PrintedColumn) -> str:
    side = "left" if _is_left(column) else "right"
    return f'<th scope="col" style="text-align:{side}">{markup.html(_heading(column))}</th>'


def _is_left(column: PrintedColumn) -> bool:
    return all(field.left for field in column.fields)


def _heading_unit(column: PrintedColumn) -> str:
    """Return the unit that is given once, in the heading, and not after each number."""
    (first, *others) = column.fields
    return "" if others or first.mark in ANGLE_MARKS else first.mark


def _heading(column: PrintedColumn) -> str:
    unit = _heading_unit(column)
    return f"{column.heading} ({unit})".strip() if unit else column.heading


def cells(column: PrintedColumn) -> Iterator[str]:
    """Yield each row's fields as one text, with their marks: `18ʰ 44ᵐ 27.12ˢ`."""
    marks = [RAISED.get(field.mark, field.mark) for field in column.fields]
    if _heading_unit(column):
        marks = [""]
    elif not all(marks):
        # Beside a month or a weekday, a day needs no mark.
        marks = ["" if mark == RAISED["d"] else mark for mark in marks]
    for texts in zip(*(field.texts for field in column.fields), strict=True):
        if len(set(texts)) == 1 and not texts[0][-1:].isdigit():
            # A sign that stands for a time fills both its fields.
            yield texts[0]
        else:
            yield " ".join(text + mark for text, mark in zip(texts, marks, strict=True) if text)


def _markdown(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", text).translate(_MARKDOWN_STYLES)


def _markdown_paragraph(text: str) -> str:
    return _MARKDOWN_OPENING.sub(r"\1\\\2", _markdown(text))


def _field_width(field: Field) -> int:
    return max(_width(markup.plain(text)) for text in {field.mark, *field.texts})


def _column_widths(columns: Sequence[PrintedColumn], field_widths: list[list[int]]) -> list[int]:
    """Return widths that hold each column's fields, its heading and the heading of its group."""
    widths = [
        max(sum(fields) + len(fields) - 1, _width(markup.plain(column.heading)))
        for column, fields in zip(columns, field_widths, strict=True)
    ]
    for group, places in _groups(columns):
        widths[places[0]] += max(0, _width(group) - _joint_width(widths, places))
    return widths


def _groups(columns: Sequence[PrintedColumn]) -> Iterator[tuple[str, list[int]]]:
    for group, places in groupby(range(len(columns)), lambda place: columns[place].group):
        yield markup.plain(group), list(places)


def _joint_width(widths: Sequence[int], places: Sequence[int]) -> int:
    return sum(widths[place] for place in places) + len(GAP) * (len(places) - 1)


def _group_line(columns: Sequence[PrintedColumn], widths: Sequence[int]) -> str:
    cells = []
    for group, places in _groups(columns):
        width = _joint_width(widths, places)
        has_rule = group and _width(group) + 4 <= width
        cells.append(f" {group} ".center(width, "-") if has_rule else group.center(width))
    return GAP.join(cells).rstrip()


def _aligned_cells(
    column: PrintedColumn, texts_by_field: Sequence[Sequence[str]], widths: Sequence[int]
) -> Iterator[str]:
    lefts = [field.left for field in column.fields]
    for texts in zip(*texts_by_field, strict=True):
        yield " ".join(map(_padded, map(markup.plain, texts), widths, lefts))


def _padded(text: str, width: int, left: bool) -> str:
    spaces = " " * (width - _width(text))
    return text + spaces if left else spaces + text


def _width(text: str) -> int:
    """Return how many cells of a terminal a text takes."""
    return len(text) if text.isascii() else sum(map(_letter_width, text))


@cache
def _letter_width(letter: str) -> int:
    if unicodedata.combining(letter):
        return 0
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1
