"""The way through: settings, then tables, then pages, then the folder."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from almanac.edition import folder as folders
from almanac.edition import package
from almanac.edition.csvfile import to_csv
from almanac.edition.model import Edition
from almanac.edition.report import Report
from almanac.errors import AlmanacError
from almanac.publish.press import Progress, publish, warm_up
from almanac.publish.report import report_document
from almanac.publish.yearbook import yearbook
from almanac.reading.theoryfile import theory_path
from almanac.settings import FORMATS, Settings, read_formats, read_options, read_settings
from almanac.workers import Workers, workers


def silent(stage: str, done: float) -> None:
    """Progress that nobody watches."""


def build(
    year: int | None = None,
    output: str | Path = "output",
    *,
    name: str | None = None,
    formats: str | Sequence[str] = FORMATS,
    jobs: int = 1,
    **settings: object,
) -> Edition:
    """Write a year's edition to `output/name`, and return it.

    `settings` are the options of `almanac build`, such as `paper="letter"` or `delta_t=69`. More
    than one job starts new processes, so a script must call this under `if __name__ == "__main__"`.
    """
    chosen = read_settings({**settings, "year": year})
    with workers(jobs) as pool:
        return build_edition(chosen, destination(chosen, output, name), read_formats(formats), pool)


def destination(settings: Settings, output: str | Path, name: str | None) -> Path:
    if name is None:
        theory = "" if settings.theory == "modern" else f"-{Path(settings.theory).stem}"
        name = f"{settings.year}{theory}"
    if not name.strip() or name.startswith(".") or set(name) & set("/\\\0"):
        raise AlmanacError(
            f"The name {name!r} must be that of a plain folder. Use --output to say where it goes."
        )
    return Path(output) / name


def build_edition(
    settings: Settings,
    folder: Path,
    formats: Collection[str],
    pool: Workers,
    progress: Progress = silent,
) -> Edition:
    folders.check_destination(folder, package.read_descriptor)
    warm_up(pool, formats)
    progress("Computing", 0)
    # Only now, so that the workers can start while SciPy and Skyfield load.
    from almanac.chapters.contents import compute

    edition = compute(settings)
    data = partial(package.data_files, edition)
    printed = publish(yearbook(edition), formats, pool, progress, meanwhile=data)
    files = printed.files
    if settings.theory != "modern":
        files["theory.toml"] = theory_path(settings.theory).read_bytes()
    folders.replace_folder(folder, files, package.read_descriptor)
    if printed.shortfall:
        raise printed.shortfall
    return edition


def render_edition(
    folder: Path,
    formats: Collection[str],
    changes: dict[str, object],
    pool: Workers,
    progress: Progress = silent,
) -> None:
    """Make pages again from stored data. What is not made again stays as it is."""
    edition = package.load(folder)
    changed = read_options(changes)
    edition = replace(edition, settings={**edition.settings, **changed})
    folders.check_destination(folder, package.read_descriptor)
    warm_up(pool, formats)
    document = yearbook(edition)
    book_exists = (folder / document.book_file).exists()
    printed = publish(document, formats, pool, progress, book_exists=book_exists)
    files = printed.files | (package.descriptor_with(folder, changed) if changed else {})

    def keep(path: str) -> bool:
        return "html" not in formats or not path.endswith(".html")

    folders.replace_folder(folder, files, package.read_descriptor, keep)
    if printed.shortfall:
        raise printed.shortfall


def write_report(
    report: Report,
    folder: Path,
    book_file: str,
    formats: Collection[str],
    paper: str,
    pool: Workers,
) -> None:
    """Write a report's data, its page and its PDF, in place of an earlier report only."""
    folders.check_destination(folder, _require_report)
    printed = publish(report_document(report, book_file, paper), formats, pool, silent)
    files = {path: to_csv(table) for path, table in report.files.items()}
    folders.replace_folder(folder, files | printed.files, _require_report)
    if printed.shortfall:
        raise printed.shortfall


def _require_report(folder: Path) -> None:
    if not folders.written_by_us(folder) or (folder / package.DESCRIPTOR).exists():
        raise AlmanacError(f"{folder} holds something other than a report.")
