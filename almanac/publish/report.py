"""Arranges a report as a document of one part, with no front matter."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from almanac.edition.report import Plot, Report, Sheet, Text
from almanac.edition.sexagesimal import MINUS
from almanac.publish import markup
from almanac.publish.document import (
    Block,
    Document,
    Field,
    Grid,
    PrintedChapter,
    PrintedColumn,
    PrintedText,
)
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.publish.links import place
from almanac.publish.listings import listings


def report_document(report: Report, book_file: str, paper: str) -> Document:
    formatter, title = Formatter(), markup.literal(report.title)
    blocks: list[Block] = []
    firsts: dict[int, int] = {}
    for item in report.items:
        firsts[id(item)] = len(blocks)
        blocks += _blocks(item, formatter)
    blocks = [replace(block, id=f"{number}-{block.id}") for number, block in enumerate(blocks, 1)]
    for item in report.items:
        if isinstance(item, Text) and item.links:
            addresses = [place("index", blocks[firsts[id(each)]].id) for each in item.links]
            text = blocks[firsts[id(item)]]
            blocks[firsts[id(item)]] = PrintedText(text.id, text.title, _linked(item, addresses))
    part = PrintedChapter("index", title, markup.literal(report.introduction), tuple(blocks))
    context = {"year": None, "files": list(report.files)}
    return Document(
        title, "", (part,), book_file, formatter.language, paper, context, is_report=True
    )


def _blocks(item: Text | Sheet | Plot, formatter: Formatter) -> Iterator[Block]:
    if isinstance(item, Sheet):
        for listing in listings(item.table, formatter):
            shown = item.table.views[0].columns.split()
            pairs = [tuple(map(shown.index, pair)) for pair in item.contrasts]
            figures = list(map(shown.index, item.figures))
            grids = tuple(_contrasted(_aligned(grid, figures), pairs) for grid in listing.grids)
            yield replace(listing, grids=grids, source=item.source)
        return
    name, title = markup.slug(item.title), markup.literal(item.title)
    if isinstance(item, Text):
        yield PrintedText(name, title, tuple(map(markup.literal, item.paragraphs)))
    else:
        # Lazy import: `almanac table` must not wait for matplotlib.
        from almanac.publish.figures.plots import draw_plot, plot_heights_pt

        draw = partial(draw_plot, plot=item, words=formatter)
        heights = partial(plot_heights_pt, item)
        yield PrintedFigure(name, title, markup.literal(item.caption), draw, heights)


def _linked(text: Text, addresses: list[str]) -> tuple[str, ...]:
    """Return a text's paragraphs as HTML, with each lead a link."""
    paragraph = Markup('<p><a href="{}"><i>{}</i></a> {}</p>')
    return tuple(
        paragraph.format(address, markup.literal(lead), markup.literal(words))
        for address, lead, words in zip(addresses, text.leads, text.paragraphs, strict=True)
    )


def _aligned(grid: Grid, figures: list[int]) -> Grid:
    stacks = list(grid.columns)
    for index in figures:
        fields = tuple(replace(field, left=False) for field in stacks[index].fields)
        stacks[index] = replace(stacks[index], fields=fields)
    return replace(grid, columns=tuple(stacks))


def _contrasted(grid: Grid, pairs: list[tuple[int, ...]]) -> Grid:
    stacks = list(grid.columns)
    for first, second in pairs:
        stacks[first] = _marked(grid.columns[first], grid.columns[second])
        stacks[second] = _marked(grid.columns[second], grid.columns[first])
    return replace(grid, columns=tuple(stacks))


def _marked(stack: PrintedColumn, other: PrintedColumn) -> PrintedColumn:
    if len(stack.fields) != len(other.fields):
        return stack
    fields: list[Field] = [
        replace(field, texts=list(map(_mark_changes, field.texts, against.texts)))
        for field, against in zip(stack.fields, other.fields, strict=True)
    ]
    return replace(stack, fields=tuple(fields))


def _mark_changes(text: str, other: str) -> str:
    """Figures are matched from the right, where their decimals agree; words are marked whole."""
    text, other = markup.plain(text), markup.plain(other)
    if text and text != other and not any(map(str.isdigit, text)):
        return markup.MARK + text + markup.END_MARK
    sign = text[0] if text.startswith(("+", MINUS)) and other.startswith(text[0]) else ""
    text, other = text.removeprefix(sign), other.removeprefix(sign).rjust(len(text))
    other = other[len(other) - len(text) :]

    def marked(piece: re.Match[str]) -> str:
        same = piece[0] == other[piece.start() : piece.end()]
        return piece[0] if same else markup.MARK + piece[0] + markup.END_MARK

    return sign + re.sub(r"[A-Za-z]+|\S", marked, text).replace(markup.END_MARK + markup.MARK, "")
