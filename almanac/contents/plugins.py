"""Has plug-ins draw their figures, and puts all that they make into the edition as data."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from almanac.chapters.definition import FigureEntry
from almanac.chapters.plugins import Plugin, report_errors
from almanac.chapters.registry import plugins
from almanac.contents.arranging import formatter_of
from almanac.digests import sha256
from almanac.edition.instants import exact_edition
from almanac.edition.model import Edition, entries_of
from almanac.edition.plugins import StoredFigure, StoredPlugin
from almanac.errors import AlmanacError
from almanac.publish.figures.drawing import drawn
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.recording import Recording, record
from almanac.publish.figures.schedule import PHONE_WIDTH_PT, SITE_WIDTH_PT
from almanac.publish.figures.style import FigureStyle
from almanac.publish.formatter import Formatter

HEIGHTS = Heights(0.55, 0.55, if_narrow=Heights(0.7, 0.7))


def store_plugins(edition: Edition, templates: Path | None) -> Edition:
    """Return the edition with the figures, words and digests of the plug-ins that it uses."""
    whole = {chapter.name for chapter in edition.chapters if chapter.is_whole}
    named = {entry.name for kind in ("table", "figure") for entry in entries_of(edition, kind)}
    stored, digests = [], []
    for name, plugin in plugins().items():
        chapter = plugin.chapter
        printed = [entry for entry in chapter.contents if name in whole or entry.name in named]
        if printed:
            entries = [entry for entry in printed if isinstance(entry, FigureEntry)]
            figures = tuple(_stored_figure(plugin, each, edition, templates) for each in entries)
            contents = tuple(entry.name for entry in printed)
            stored.append(StoredPlugin(name, chapter.title, chapter.explanation, contents, figures))
        if printed or any(table.chapter == name for table in edition.tables.values()):
            digests.append(f"{name} {plugin.digest[:12]}")
    chapters = (replace(each, is_plugin=each.name in plugins()) for each in edition.chapters)
    provenance = {**edition.provenance, **({"plugins": ", ".join(digests)} if digests else {})}
    return replace(edition, chapters=tuple(chapters), plugins=tuple(stored), provenance=provenance)


def drawn_by_plugin(plugin: Plugin, entry: FigureEntry) -> FigureEntry:
    """Return a plug-in's entry with a `make`, whose figure runs the plug-in's own function."""

    def make(edition: Edition, words: Formatter) -> list[PrintedFigure]:
        assert entry.draw
        for name in entry.needs:
            if name not in edition:
                raise AlmanacError(f"{plugin.root}: these settings give no table {name!r} to draw.")
        draw = partial(_draw, plugin.root, entry.draw, [edition[n] for n in entry.needs], words)
        title, caption = words.translate(entry.title), words.translate(entry.caption)
        return [PrintedFigure(entry.name, title, caption, draw, HEIGHTS)]

    return replace(entry, make=make)


def _draw(
    root: Path, draw: Callable[..., object], tables: list[object], words: Formatter, figure: Figure
) -> None:
    # As matplotlib's users expect, labels find room and a logarithmic axis has its powers.
    with report_errors(root), rc_context({"text.parse_math": True}):
        figure.set_layout_engine("constrained")
        extra = {"words": words} if "words" in inspect.signature(draw).parameters else {}
        draw(figure, *tables, **extra)
        if len(figure.get_children()) == 1:
            raise AlmanacError("A figure is empty. Draw on the Figure that the function is given.")
        figure.draw_without_rendering()


def _stored_figure(
    plugin: Plugin, entry: FigureEntry, edition: Edition, templates: Path | None
) -> StoredFigure:
    [printed] = drawn_by_plugin(plugin, entry).make(exact_edition(edition), formatter_of(edition))
    assert isinstance(printed, PrintedFigure)
    drawings = []
    for width_pt in (SITE_WIDTH_PT, PHONE_WIDTH_PT):
        style = FigureStyle.read(templates)
        with drawn(printed.at_width(width_pt), style) as figure, report_errors(plugin.root):
            figure.set_dpi(72)
            drawings.append(record(figure))
    with report_errors(plugin.root):
        content = Recording(*drawings).encode()
        # No edition may hold what could not be printed again.
        Recording.decode(content)
    needs = tuple(entry.needs)
    return StoredFigure(entry.name, entry.title, entry.caption, needs, sha256(content), content)
