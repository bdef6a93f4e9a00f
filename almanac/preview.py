"""Makes a site in memory again and again, and repeats only the steps whose inputs have changed."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

from almanac import pipeline
from almanac.contents.blocks import text_block
from almanac.contents.outline import outline
from almanac.edition import package
from almanac.edition.model import Edition, entries_of
from almanac.inputs import Inputs, read_inputs
from almanac.publish.document import Block, Document, PrintedText
from almanac.publish.figures.schedule import FigureSchedule
from almanac.publish.figures.style import STYLE_FILE
from almanac.publish.links import with_links
from almanac.publish.notices import NOTICES_FILE, data_notices
from almanac.publish.site.pages import site_files, with_figures
from almanac.publish.templates import Templates
from almanac.settings import RENDER_OPTIONS, Settings
from almanac.workers import workers

T = TypeVar("T")

# No table depends on these settings.
OF_PAGES = (*RENDER_OPTIONS, "title", "publisher", "preface")


class Preview:
    """Remembers the last result of each step of a build."""

    def __init__(self) -> None:
        self._steps: dict[str, tuple[object, Any]] = {}

    def site(self, settings: Settings, jobs: int | None = 1) -> dict[str, bytes]:
        """Return the files of the site, by their paths."""
        inputs = read_inputs(settings)
        # Each key says all that a step depends on.
        style = {k: v for k, v in inputs.templates.items() if k.startswith((STYLE_FILE, "fonts/"))}
        tables_key = _tables_key(settings, inputs)
        if any(name.startswith("plug-in ") for name in inputs.digests):
            # A plug-in draws its figures as the tables are computed.
            tables_key = tables_key, settings.stored(), style
        words_key = tables_key, settings.stored(), settings.templates

        computed = self._step("tables", tables_key, lambda: pipeline.computed(settings, inputs))
        edition = _brought_up_to_date(computed, settings, inputs)
        data = self._step("data", words_key, lambda: package.data_files(edition))
        arranged = self._step(
            "document", words_key, lambda: pipeline.arranged(edition, settings, inputs)
        )
        svgs = self._step("figures", (words_key, style), lambda: _drawn(arranged, jobs))

        document = _with_texts(arranged, edition, inputs)
        document = with_links(document or pipeline.arranged(edition, settings, inputs))
        variables = {"document": document, **document.context}
        templates = Templates(document.language, variables, document.templates)
        pages = partial(site_files, document, templates, has_book=False)
        site = self._step("pages", (words_key, inputs.templates), pages) | pages(only_texts=True)
        others = {**data, **inputs.kept, **document.extra_files}
        return others | {NOTICES_FILE: data_notices().encode()} | site | with_figures(site, svgs)

    def _step(self, name: str, key: object, make: Callable[[], T]) -> T:
        if name not in self._steps or self._steps[name][0] != key:
            self._steps[name] = key, make()
        result: T = self._steps[name][1]
        return result


def _tables_key(settings: Settings, inputs: Inputs) -> object:
    """Return what stands for all the inputs but the templates and the bodies of the texts."""
    of_texts = {path for text in inputs.texts.values() for path in text.files}
    digests = {name: digest for name, digest in inputs.digests.items() if name not in of_texts}
    defaults: dict[str, Any] = {f.name: f.default for f in fields(Settings) if f.name in OF_PAGES}
    bare = inputs._replace(digests=digests, templates={})
    # A text may give its title to a chapter.
    chapters = [each.chapter for each in outline(settings, inputs.texts)]
    return bare.fingerprint(replace(settings, **defaults), ()), chapters


def _brought_up_to_date(edition: Edition, settings: Settings, inputs: Inputs) -> Edition:
    """Return an edition with its pages' settings and its texts' pictures as they now are."""
    texts = {text.entry.name: text.entry for text in inputs.texts.values()}
    chapters = list(edition.chapters)
    for number, chapter in enumerate(chapters):
        if chapter.entries:
            entries = (texts[e.name] if e.kind == "text" else e for e in chapter.entries)
            chapters[number] = replace(chapter, entries=tuple(entries))
    words = {name: value for name, value in settings.stored().items() if name in OF_PAGES}
    return replace(edition, settings={**edition.settings, **words}, chapters=tuple(chapters))


def _drawn(document: Document, jobs: int | None) -> dict[str, str]:
    with workers(jobs) as pool:
        figures = FigureSchedule(document, pool, has_site=True)
        figures.start()
        return figures.site_svgs()


def _with_texts(document: Document, edition: Edition, inputs: Inputs) -> Document | None:
    """Return a document with its texts as they now are, or None if one printed nothing before."""
    texts = entries_of(edition, "text")
    if len({_text_id(b) for part in document.parts for b in part.blocks} - {""}) != len(texts):
        return None
    images = {**document.images, **{p: inputs.kept[p] for text in texts for p in text.pictures}}
    entries = iter(texts)
    parts = []
    for part in document.parts:
        blocks: list[Block] = []
        for text_id, group in groupby(part.blocks, _text_id):
            if text_id:
                text = text_block(next(entries), inputs.kept, document.language)
                blocks.append(replace(text, id=text_id))
            else:
                blocks += group
        parts.append(replace(part, blocks=tuple(blocks)))
    return replace(document, parts=tuple(parts), images=images)


def _text_id(block: Block) -> str:
    return block.text_id if isinstance(block, PrintedText) else ""
