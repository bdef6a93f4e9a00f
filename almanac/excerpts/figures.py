"""One figure, as a file of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from almanac.chapters.definition import FigureEntry
from almanac.contents.arranging import formatter_of
from almanac.contents.catalogue import find_figure, require_theory
from almanac.contents.computing import compute_tables
from almanac.edition.instants import exact_edition
from almanac.edition.model import Edition
from almanac.errors import AlmanacError
from almanac.excerpts.stored import missing_table, stored_edition
from almanac.publish import markup
from almanac.publish.book.style import STYLESHEETS, book_style
from almanac.publish.figures.files import figure_bytes
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.figures.style import FigureStyle
from almanac.publish.templates import Templates
from almanac.settings import read_settings
from almanac.settings.values import read_years


def figure_file(
    name: str,
    year: object,
    which: str | None,
    figure_format: str,
    options: Mapping[str, object],
    folder: Path | None = None,
) -> bytes:
    """Return a figure as `svg`, `png` or `pdf`, computed or else from the edition in `folder`.

    `which` chooses among the figures of a name that stands for several.
    """
    chapter, entry = find_figure(name.strip().lower())
    if entry.is_pages:
        raise AlmanacError(
            f"{entry.name!r} is a run of pages, and no figure. "
            f"To print them, run: almanac build --contents {entry.name}"
        )
    if folder is not None:
        with stored_edition(folder, year, options) as edition:
            for needed in entry.needs:
                if needed not in edition:
                    raise missing_table(needed, folder)
            return _drawn(entry, edition, which, figure_format, None)
    year = options.get("year") if year is None else year
    years = None if year is None else read_years(year)
    if years and len(years) > 1:
        raise AlmanacError(f"A figure is for one year. Give one such as {years[0]}.")
    settings = read_settings({**options, "year": years and years[0]})
    require_theory(f"figure {entry.name!r}", chapter, settings)
    # The table of sidereal time has ΔT, by which the times are made exact.
    edition = compute_tables([*entry.needs, "sidereal-time"], settings)
    return _drawn(entry, edition, which, figure_format, settings.templates)


def _drawn(
    entry: FigureEntry,
    edition: Edition,
    which: str | None,
    figure_format: str,
    templates: Path | None,
) -> bytes:
    edition, formatter = exact_edition(edition), formatter_of(edition)
    made = [each for each in entry.make(edition, formatter) if isinstance(each, PrintedFigure)]
    figure = _chosen(made, which, f"{entry.name} for {edition.year}")
    assets = Templates(formatter.language, {}, templates).assets(*STYLESHEETS)
    page = book_style(edition.settings["paper"], assets).page
    if str(edition.year) not in figure.title:
        figure = replace(figure, title=f"{figure.title}, {edition.year}")
    sized = figure.at_width(page.text_width_pt, page.text_height_pt)
    return figure_bytes(sized, FigureStyle.read(templates), figure_format)


def _chosen(figures: Sequence[PrintedFigure], which: str | None, asked: str) -> PrintedFigure:
    """Return the figure that has this id, or the only one with this word in its id."""
    if not figures:
        raise AlmanacError(f"There is nothing to draw of {asked}.")
    wanted = markup.slug(which or "")
    exact = [figure for figure in figures if figure.id == wanted]
    alike = [figure for figure in figures if which is None or f"-{wanted}-" in f"-{figure.id}-"]
    if len(exact or alike) == 1:
        return (exact or alike)[0]
    width = max(len(figure.id) for figure in figures)
    lines = [f"  {each.id:{width}}  {markup.plain(each.title)}" for each in alike or figures]
    cause = f"There are several figures of {asked}" if alike else f"Unknown figure {which!r}"
    raise AlmanacError("\n".join([f"{cause}. Choose one with --which:", *lines]))
