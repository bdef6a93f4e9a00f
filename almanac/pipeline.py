"""The way through: settings, then tables, then pages, then the folder."""

import gc
import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from almanac.contents.choosing import read_edition_settings, with_chapters
from almanac.contents.stored import reopened
from almanac.edition import folder as folders
from almanac.edition import package, shelf
from almanac.edition.csvfile import to_csv
from almanac.edition.model import Edition
from almanac.edition.report import Report
from almanac.errors import AlmanacError
from almanac.inputs import Inputs, read_inputs
from almanac.publish.outputs import Printed, Progress, has_pages, publish, warm_up
from almanac.publish.report import report_document
from almanac.publish.site.editions import shelf_page
from almanac.publish.templates import check_folder
from almanac.settings import (
    FORMATS,
    Settings,
    read_formats,
    read_options,
)
from almanac.settings.arguments import SettingArguments
from almanac.workers import Workers, workers

FINGERPRINT = ".almanac-build"
# Workers draw the figures, whose code needs what this imports.
FIGURES_MODULE = "almanac.contents.computing"


def silent(stage: str, done: float) -> None:
    """Progress that nobody watches."""


def build(
    year: int | None = None,
    output: str | Path = "output",
    *,
    name: str | None = None,
    formats: str | Sequence[str] = FORMATS,
    jobs: int = 1,
    **settings: Unpack[SettingArguments],
) -> Edition:
    """Write a year's edition to `output/name`, and return it.

    `settings` are the options of `almanac build`, such as `paper="letter"` or `delta_t=69`. More
    than one job starts new processes, so a script must call this under `if __name__ == "__main__"`.
    """
    chosen = read_edition_settings({**settings, "year": year})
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
    inputs = read_inputs(settings)
    check_destination(folder)
    edition, printed = make_edition(settings, inputs, formats, pool, progress)
    store_edition(folder, printed, settings)
    return edition


def check_destination(folder: Path) -> None:
    folders.check_destination(folder, package.read_descriptor)


def is_current(folder: Path, fingerprint: bytes) -> bool:
    """Whether a whole edition there was built from just these settings, files and versions."""
    try:
        paths = folders.written_by_us(folder) - {FINGERPRINT}
        files = {path: (folder / path).read_bytes() for path in paths}
        return (folder / FINGERPRINT).read_bytes() == _sealed(fingerprint, files)
    except OSError:
        return False


def _sealed(fingerprint: bytes, files: Mapping[str, bytes]) -> bytes:
    digests = (hashlib.sha256(files[path]).digest() for path in sorted(files))
    return fingerprint + hashlib.sha256(b"".join(digests)).hexdigest().encode() + b"\n"


def make_edition(
    settings: Settings,
    inputs: Inputs,
    formats: Collection[str],
    pool: Workers,
    progress: Progress = silent,
) -> tuple[Edition, Printed]:
    warm_up(pool, formats, FIGURES_MODULE)
    progress("Computing", 0)
    # Only now, so that the workers can start while Skyfield loads.
    from almanac.contents.arranging import arrange
    from almanac.contents.computing import compute

    settings = with_chapters(settings)
    edition = compute(settings, inputs.texts)
    gc.collect()  # Skyfield's positions hold themselves, and would pile up over a run of years.
    edition = replace(edition, settings={**edition.settings, "logo": inputs.logo or None})
    # Workers have nothing else to do until the pages are arranged. Data alone starts none.
    writer = pool if has_pages(formats) else Workers()
    data_files = writer.submit(package.data_files, edition)
    document = arrange(edition, inputs.kept.get(inputs.logo), settings.templates, inputs.kept)
    printed = publish(document, formats, pool, progress)
    printed.files.update(data_files())
    printed.files.update(inputs.kept)
    if not printed.pdf_error:
        printed.files[FINGERPRINT] = _sealed(inputs.fingerprint(settings, formats), printed.files)
    return edition, printed


def store_edition(folder: Path, printed: Printed, settings: Settings) -> None:
    folders.replace_folder(folder, printed.files, package.read_descriptor)
    write_shelf(folder.parent, settings)
    if printed.pdf_error:
        raise printed.pdf_error


def write_shelf(output: Path, settings: Settings) -> None:
    shelf.write_index(output, partial(shelf_page, settings))


def render_edition(
    folder: Path,
    formats: Collection[str],
    changes: Mapping[str, object],
    pool: Workers,
    progress: Progress = silent,
) -> None:
    """Make pages again from stored data. What is not made again stays as it is."""
    changed = read_options(changes)
    check_folder(templates := changed.pop("templates", None))
    with reopened(folder, changed) as edition:
        check_destination(folder)
        warm_up(pool, formats, FIGURES_MODULE)
        from almanac.contents.arranging import arrange

        logo, texts = package.read_logo(folder, edition), package.read_texts(folder, edition)
        document = arrange(edition, logo, templates, texts)
        book_exists = (folder / document.book_file).exists()
        printed = publish(document, formats, pool, progress, book_exists=book_exists)
    files = printed.files | (package.descriptor_with(folder, changed) if changed else {})

    def keep(path: str) -> bool:
        return path != FINGERPRINT and ("html" not in formats or not path.endswith(".html"))

    folders.replace_folder(folder, files, package.read_descriptor, keep)
    if printed.pdf_error:
        raise printed.pdf_error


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
    if printed.pdf_error:
        raise printed.pdf_error


def _require_report(folder: Path) -> None:
    if not folders.written_by_us(folder) or (folder / package.DESCRIPTOR).exists():
        raise AlmanacError(f"{folder} holds something other than a report.")
