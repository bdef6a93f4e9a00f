"""A grid as the inside of a real HTML table. Done here because a template would be slow."""

from collections.abc import Iterator
from itertools import groupby

from markupsafe import Markup

from almanac.publish.document import Field, Grid, PrintedColumn
from almanac.publish.markup import html
from almanac.publish.metrics import width

FIGURE_SPACE, EN_SPACE, NO_BREAK_SPACE = "\u2007\u2002\xa0"
# A column with more characters than this in a cell holds sentences, which wrap.
LONGEST_UNWRAPPED = 60
# A wider column of words wraps on a phone, so as to fit beside the pinned one.
WIDEST_UNWRAPPED_EM = 11
# A screen may round each letter up to whole pixels.
SLACK = 1.08
# These match site.css: the least width of a month's or a day's name, and of two figures.
NAME_EM, FIGURES_EM = 1.9, 1.0
WIDEST_PINNED_EM = 20
# From the first row, site.css hangs this over a column that an edge of the screen cuts.
VEIL = '<span class="veil"><span></span><span></span></span>'


def web_table(grid: Grid, anchored: bool = False) -> Markup:
    """Return a grid's `thead`, and a `tbody` for each group of rows.

    With `anchored`, each dated row can be linked to by its date.
    """
    classes = [_class(column) for column in grid.columns]
    rows = list(zip(*map(_cells, grid.columns), strict=True))
    if rows:
        rows[0] = (rows[0][0], *(cell + VEIL for cell in rows[0][1:]))
    anchors = _anchors(grid) if anchored else {}
    names = f'style="--names:{_width_em(grid.columns[0]):.1f}em"'
    lines = [f'<thead class="pinned" {names}>', *_head(grid, classes), "</thead>"]
    for group in grid.row_groups():
        lines.append(f"<tbody {names}>" if 0 in group else "<tbody>")
        for row in group:
            attributes = f' id="{html(anchors[row])}"' if row in anchors else ""
            if row in grid.ruled_before:
                attributes += ' class="ruled"'
            lines.append(f"<tr{attributes}>{_row(rows[row], classes)}</tr>")
        lines.append("</tbody>")
    return Markup("\n".join(lines))


def _anchors(grid: Grid) -> dict[int, str]:
    """Return the dates by their rows. A date that takes several rows is anchored at the first."""
    first_rows: dict[str, int] = {}
    for row, date in enumerate(grid.anchors):
        first_rows.setdefault(date, row)
    return {row: date for date, row in first_rows.items()}


def _width_em(column: PrintedColumn) -> float:
    """Return a width that holds the column's cells. CSS must know where the pinned one ends."""
    cells = 0.0
    for number, field in enumerate(column.fields):
        least = NAME_EM if field.left else FIGURES_EM
        cells += max(least, max(map(width, set(field.texts)), default=0) / 1000)
        cells += width(_joint(field, column)) / 1000 if number else 0
    words = [*column.heading.split(), *column.group.split(), _units(column)]
    return min(WIDEST_PINNED_EM, SLACK * max(cells, max(map(width, words)) / 1000))


def _head(grid: Grid, classes: list[str]) -> Iterator[str]:
    if any(column.group for column in grid.columns):
        yield '<tr class="groups">'
        # Above the pinned column, a blank cell is its own.
        groups = [grid.columns[0].group or None, *(column.group for column in grid.columns[1:])]
        for group, run in groupby(groups):
            span = len(list(run))
            if group:
                yield f'<th colspan="{span}"><span>{html(group)}</span></th>'
            else:
                yield f'<td colspan="{span}"></td>'
        yield "</tr>"
    yield "<tr>"
    units = list(map(_units, grid.columns))
    for column, css_class, unit in zip(grid.columns, classes, units, strict=True):
        # A blank unit keeps a heading level with those that have one.
        below = f'<span class="unit">{html(unit or FIGURE_SPACE)}</span>' if any(units) else ""
        heading = f'<th scope="col"{css_class}>{html(column.heading)}{below}</th>'
        yield heading if column.heading or unit else "<td></td>"
    yield "</tr>"


def _units(column: PrintedColumn) -> str:
    if _is_time(column):
        return ""
    return EN_SPACE.join(field.mark for field in column.fields if field.mark)


def _row(cells: tuple[str, ...], classes: list[str]) -> str:
    others = zip(classes[1:], cells[1:], strict=True)
    data = "".join(f"<td{css_class}>{cell}</td>" for css_class, cell in others)
    return f'<th scope="row"{classes[0]}>{cells[0]}</th>{data}'


def _class(column: PrintedColumn) -> str:
    if max(map(len, column.fields[0].texts), default=0) > LONGEST_UNWRAPPED:
        return ' class="text sentences"'
    if not _has_words(column):
        return ""
    return ' class="text phrases"' if _width_em(column) > WIDEST_UNWRAPPED_EM else ' class="text"'


def _has_words(column: PrintedColumn) -> bool:
    return any(field.left for field in column.fields)


def _is_time(column: PrintedColumn) -> bool:
    """Return whether the column holds dates with times, which are written 20:25."""
    return _has_words(column) and any(field.mark == "m" for field in column.fields)


def _cells(column: PrintedColumn) -> list[str]:
    """Return the HTML of each cell: its fields joined, and padded so that they align."""
    first, *others = column.fields
    if not others:
        return _escaped(first)
    # Figures alone are aligned from the right, so their first field needs no padding.
    cells = _padded(first) if _has_words(column) else _escaped(first)
    for field in others:
        joint = _joint(field, column)
        pairs = zip(cells, _padded(field), strict=True)
        cells = [f"{cell}{joint}{text}" if text else cell for cell, text in pairs]
    return cells


def _joint(field: Field, column: PrintedColumn) -> str:
    if field.apart:
        return EN_SPACE
    if field.mark in ("m", "s") and _is_time(column):
        return ":"
    return NO_BREAK_SPACE


def _padded(field: Field) -> list[str]:
    texts = _escaped(field)
    if field.left:
        return [text and f'<span class="name">{text}</span>' for text in texts]
    return [text and text.rjust(2, FIGURE_SPACE) for text in texts]


def _escaped(field: Field) -> list[str]:
    """Return the field's texts as HTML. One call for them all is much the quicker."""
    return str(html("\0".join(field.texts))).split("\0") if field.texts else []
