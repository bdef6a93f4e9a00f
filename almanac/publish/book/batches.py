"""Divides a document into batches of pages, which workers can make without one another."""

import gc
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from almanac.publish.book.bands import Band, applies, bands_of
from almanac.publish.book.canvas import Stray
from almanac.publish.book.drawn.pages import DrawnRun
from almanac.publish.book.drawn.spread_fitting import first_fitting
from almanac.publish.book.drawn.spreads import SpreadRun
from almanac.publish.book.facing import FacingRun, least_height_pt
from almanac.publish.book.flowed import FlowedRun
from almanac.publish.book.flowed_tables import flowed_table, opening_height_pt, portions
from almanac.publish.book.geometry import BookStyle
from almanac.publish.book.page import FinishedPage, Layer, Page
from almanac.publish.book.pairing import Pair, half_style, paired, with_twins_matched
from almanac.publish.book.splitting import split_listing
from almanac.publish.book.style import SMALL_TYPE_PT
from almanac.publish.book.typesetting import Typesetter
from almanac.publish.document import Block, FacingPages, Listing, PrintedChapter, Spread
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.markup import html
from almanac.publish.templates import Templates

SPREADS_IN_A_BATCH = 16
FACING_PAIRS_IN_A_BATCH = 4
# One spread in so many is measured beforehand, so that all the batches lay theirs out alike.
SPREADS_TO_A_SAMPLE = 20
# Where book/strays.html takes the text that our font cannot print.
STRAYS = "<!-- strays -->"
NO_BREAK_SPACE = "\xa0"

Run = FlowedRun | DrawnRun | SpreadRun | FacingRun


@dataclass(frozen=True, eq=False)
class PageBatch:
    """Runs of content that start on a new page, each carrying on where the last one ended."""

    runs: Sequence[Run]
    typesetter: Typesetter
    strays_html: str

    @property
    def starts_on_the_left(self) -> bool:
        return self.has_spreads or self.has_facing_pages

    @property
    def has_spreads(self) -> bool:
        return isinstance(self.runs[0], SpreadRun)

    @property
    def has_facing_pages(self) -> bool:
        return isinstance(self.runs[0], FacingRun)

    def make(self, other_parity: bool = False) -> list[FinishedPage]:
        """Return its pages. With `other_parity`, try for one more or one fewer than is best."""
        pages = [Page.blank(self.typesetter.style)]
        for run in self.runs:
            run.add_to(pages, self.typesetter, other_parity and run is self.runs[-1])
            if isinstance(run, FlowedRun) and len(run.html) > 100_000:
                gc.collect()  # WeasyPrint's boxes hold one another.
        self._set_strays([page for page in pages if page.canvas.strays])
        return [page.finished() for page in pages]

    def _set_strays(self, pages: list[Page]) -> None:
        """Have WeasyPrint find another font for the drawn text that ours lacks letters for."""
        if not pages:
            return
        texts = ("".join(map(_stray_html, page.canvas.strays)) for page in pages)
        body = "".join(f'<div class="strays">{text}</div>' for text in texts)
        typeset = self.typesetter.pages(self.strays_html.replace(STRAYS, body))
        for page, layer in zip(pages, typeset, strict=True):
            page.layers.append(Layer(layer))


@dataclass(frozen=True)
class BatchPlanner:
    """With `flows_tables`, tables are set by templates and CSS, and only spreads are drawn."""

    templates: Templates
    typesetter: Typesetter
    flows_tables: bool

    def batches(self, chapter: PrintedChapter) -> Iterator[PageBatch]:
        style = self.typesetter.style
        if chapter.small_type:
            smallest_pt = min(SMALL_TYPE_PT, style.table.smallest_pt)
            style = style._replace(table=replace(style.table, smallest_pt=smallest_pt))
        typesetter = replace(self.typesetter, style=style)
        strays_html = self._render("book/strays.html", style)
        for runs in self._runs_by_batch(chapter, style):
            # A drawn run need not fill its last page if another run goes on from there.
            inner = [replace(r, is_open=True) if isinstance(r, DrawnRun) else r for r in runs[:-1]]
            yield PageBatch([*inner, runs[-1]], typesetter, strays_html)

    def _runs_by_batch(self, chapter: PrintedChapter, style: BookStyle) -> Iterator[list[Run]]:
        runs: list[Run] = [FlowedRun(self._render("book/chapter.html", style, part=chapter))]
        # A chapter of running text has placed its own blocks.
        blocks = () if chapter.template else chapter.blocks
        parts = [part for block in blocks for part in self._parts(block, style)]
        matched = with_twins_matched(paired(parts, style), style)
        for kind, members in groupby(matched, self._kind_of_run):
            together = list(members)
            if kind in (SpreadRun, FacingRun) and runs:
                yield runs
                runs = []
            if kind is FacingRun:
                for run in self._facing_runs(together, style):
                    yield [run]
            elif kind is SpreadRun:
                spreads = [block for block in together if isinstance(block, Spread)]
                first = first_fitting(spreads[::SPREADS_TO_A_SAMPLE], style)
                for start in range(0, len(spreads), SPREADS_IN_A_BATCH):
                    yield [SpreadRun(spreads[start : start + SPREADS_IN_A_BATCH], first)]
            elif kind is DrawnRun:
                drawn = [block for block in together if isinstance(block, Listing | PrintedFigure)]
                texts = self._render("book/texts.html", style, blocks=drawn)
                runs.append(DrawnRun(drawn, texts))
            else:
                runs += self._flowed_runs(together, style)
        if runs:
            yield runs

    def _parts(self, block: Block, style: BookStyle) -> Sequence[Block]:
        """Return the block alone, or the parts of a listing that is too wide for the page."""
        if isinstance(block, Listing):
            return split_listing(block, style, self._part_label)
        return [block]

    def _part_label(self, number: int, count: int) -> str:
        label = self.templates.render("book/part.html", number=number, count=count)
        return NO_BREAK_SPACE.join(label.split())

    def _kind_of_run(self, block: Block | Pair) -> type[Run]:
        if isinstance(block, Spread):
            return SpreadRun
        if isinstance(block, FacingPages):
            return FacingRun
        if isinstance(block, Listing | PrintedFigure) and not self.flows_tables:
            return DrawnRun
        return FlowedRun

    def _facing_runs(self, blocks: list[Block | Pair], style: BookStyle) -> Iterator[FacingRun]:
        facing = [block for block in blocks if isinstance(block, FacingPages)]
        for start in range(0, len(facing), FACING_PAIRS_IN_A_BATCH):
            some = facing[start : start + FACING_PAIRS_IN_A_BATCH]
            page = self._render("book/facing.html", style, blocks=some, least_pt=least_height_pt)
            yield FacingRun(page, some)

    def _flowed_runs(self, blocks: list[Block | Pair], style: BookStyle) -> Iterator[FlowedRun]:
        """Yield a run for each portion of a table, with the text and figures that come before."""
        waiting: list[Block] = []
        for block in blocks:
            if isinstance(block, Pair):
                if waiting:
                    yield self._flowed_run(waiting, style, ())
                waiting = []
                page = self._render("book/pair.html", style, pair=block, half=half_style(style))
                yield FlowedRun(page, block)
                continue
            waiting.append(block)
            if isinstance(block, Listing):
                for bands in portions(block, style):
                    yield self._flowed_run(waiting, style, bands)
                    waiting = [block]
                waiting = []
        if waiting:
            yield self._flowed_run(waiting, style, ())

    def _flowed_run(
        self, blocks: list[Block], style: BookStyle, bands: Sequence[Band]
    ) -> FlowedRun:
        page = self._render("book/flowed.html", style, blocks=blocks, bands=bands)
        starts_with_table = len(blocks) == 1 and bands
        return FlowedRun(
            page, blocks, opening_height_pt(bands[0], style) if starts_with_table else 0
        )

    def _render(self, template: str, style: BookStyle, **variables: object) -> str:
        helpers = {
            "applies": applies,
            "bands_of": bands_of,
            "flowed_table": flowed_table,
            "parts_of": self._parts,
        }
        return self.templates.render(template, style=style, **helpers, **variables)


def _stray_html(stray: Stray) -> str:
    top_pt = stray.baseline_pt - 0.3 * stray.size_pt
    place = f"top:{top_pt}pt;left:{stray.x_pt}pt;font-size:{stray.size_pt}pt"
    return f'<p class="stray" style="{place}">{html(stray.text)}</p>'
