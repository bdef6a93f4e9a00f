"""Opens a stored edition for the sake of one table or figure."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from almanac.edition.model import Edition
from almanac.edition.writing import note_input
from almanac.errors import AlmanacError
from almanac.reading.translation import language_settings
from almanac.settings import OPTIONS, RENDER_OPTIONS, read_options
from almanac.settings.values import read_years


@contextmanager
def stored_edition(folder: Path, year: object, options: Mapping[str, object]) -> Iterator[Edition]:
    """Yield the edition, with any of the options that `render` can change. Refuse the others."""
    changed = read_options(options)
    for name in changed:
        if name not in RENDER_OPTIONS:
            raise AlmanacError(
                f"{OPTIONS[name].flag} cannot change a stored edition. "
                "Leave it out, or leave out --edition."
            )
    # Only now, since a table that is computed needs neither the folder's reader nor Jinja.
    from almanac.contents.stored import reopened
    from almanac.edition.manifest import MANIFEST, read_manifest

    changed |= language_settings(changed.get("language"))
    with reopened(folder, changed) as edition:
        if year is not None and list(read_years(year)) != [edition.year]:
            raise AlmanacError(f"{folder} is the edition for {edition.year}, and not for {year}.")
        for path in (MANIFEST, *read_manifest(folder).files):
            note_input(folder / path)
        yield edition


def missing_table(name: str, folder: Path) -> AlmanacError:
    """Return the error for a built-in table that an edition does not hold."""
    return AlmanacError(
        f"The edition {folder} has no table {name!r}. Leave out --edition to compute it."
    )
