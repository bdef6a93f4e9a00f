"""Draws a panel: its rules, its headings and some groups of its rows."""

from collections.abc import Sequence
from typing import NamedTuple

from almanac.publish.book.canvas import Canvas, column_operands
from almanac.publish.book.panel import Panel, cell_lines, group_texts, unit_middle

# How far a baseline lies below the middle of its line, in type sizes.
BASELINE = 0.3


class Placement(NamedTuple):
    """Where a panel stands. The `leading` and the gap after each group are in type sizes."""

    left_pt: float
    top_pt: float
    bottom_pt: float
    leading: float
    group_gap: float


def draw_panel(canvas: Canvas, panel: Panel, groups: Sequence[range], place: Placement) -> None:
    size_pt, style = panel.fit.size_pt, panel.style
    leading_pt, gap_pt = size_pt * place.leading, size_pt * place.group_gap
    _draw_head(canvas, panel, place)
    printed = _printed_rows(panel, groups)
    top_pt = place.top_pt + panel.head_pt
    for group in groups:
        if group[0] in panel.grid.ruled_before:
            _rule_across(canvas, panel, place, top_pt - gap_pt / 2, style.light_rule_pt)
        # Row by row, so that text copied from the page keeps its order.
        for row in group:
            texts, cells = printed[row]
            baseline_pt = top_pt + leading_pt / 2 + BASELINE * size_pt
            line_count = panel.line_count(row)
            if line_count == 1 and all(cells):
                canvas.write_row(cells, place.left_pt, baseline_pt, size_pt)
            else:
                _write_each_cell(canvas, panel, texts, place, baseline_pt)
            top_pt += leading_pt * line_count
        top_pt += gap_pt
    _rule_across(canvas, panel, place, place.bottom_pt, style.rule_pt)


def _printed_rows(
    panel: Panel, groups: Sequence[range]
) -> dict[int, tuple[Sequence[str], Sequence[str]]]:
    """Return each row's texts, and the same as cells for `Canvas.write_row`, by its number."""
    texts, cells = [], []
    last_edge = 0
    for field, span in panel.fields:
        edge = round(span.start if field.left else span.stop)
        texts.append([text for group in groups for text in group_texts(field, group)])
        cells.append(column_operands(texts[-1], edge - last_edge, starts_there=field.left))
        last_edge = edge
    numbers = [row for group in groups for row in group]
    pairs = zip(zip(*texts, strict=True), zip(*cells, strict=True), strict=True)
    return dict(zip(numbers, pairs, strict=True))


def _write_each_cell(
    canvas: Canvas, panel: Panel, texts: Sequence[str], place: Placement, baseline_pt: float
) -> None:
    """Write a row in which some text wraps, changes style or needs another font."""
    size_pt = panel.fit.size_pt
    for text, (field, span) in zip(texts, panel.fields, strict=True):
        if field.left:
            for number, line in enumerate(cell_lines(text, span)):
                line_pt = baseline_pt + number * size_pt * place.leading
                canvas.write(line, place.left_pt + span.start * size_pt / 1000, line_pt, size_pt)
        else:
            right_pt = place.left_pt + span.stop * size_pt / 1000
            canvas.write_right(text, right_pt, baseline_pt, size_pt)


def _draw_head(canvas: Canvas, panel: Panel, place: Placement) -> None:
    size_pt, line_pt, style = panel.fit.size_pt, panel.line_pt, panel.style
    drop_pt = line_pt / 2 + BASELINE * size_pt

    def x_pt(offset: float) -> float:
        return place.left_pt + offset * size_pt / 1000

    _rule_across(canvas, panel, place, place.top_pt, style.rule_pt)
    y_pt = place.top_pt + style.padding_pt
    for line in panel.caption_lines:
        middle_pt = place.left_pt + panel.width_pt / 2
        canvas.write_centred(line, middle_pt, y_pt + drop_pt, size_pt, "bold")
        y_pt += line_pt
    if panel.caption_lines:
        y_pt += style.padding_pt
    for group, span in panel.fit.groups:
        canvas.write_centred(group, x_pt(span.middle), y_pt + drop_pt, size_pt)
        under_pt = y_pt + line_pt + style.padding_pt / 2
        canvas.rule(x_pt(span.start), under_pt, x_pt(span.stop), under_pt, style.hair_rule_pt)

    # The rest is set upwards from the first row.
    y_pt = place.top_pt + panel.head_pt - (line_pt if panel.has_units else 0)
    for field, span in panel.fields:
        canvas.write_centred(field.mark, x_pt(unit_middle(field, span)), y_pt + drop_pt, size_pt)
    _rule_across(canvas, panel, place, y_pt - style.padding_pt, style.light_rule_pt)
    y_pt -= 2 * style.padding_pt
    for measured, span, lines, _ in panel.fit.columns:
        for number, line in enumerate(lines, -len(lines)):
            baseline_pt = y_pt + number * line_pt + drop_pt
            if measured.is_words:
                canvas.write(line, x_pt(span.start), baseline_pt, size_pt)
            else:
                canvas.write_centred(line, x_pt(span.middle), baseline_pt, size_pt)


def _rule_across(
    canvas: Canvas, panel: Panel, place: Placement, y_pt: float, weight_pt: float
) -> None:
    canvas.rule(place.left_pt, y_pt, place.left_pt + panel.width_pt, y_pt, weight_pt)
