"""Reads almanac.toml, whose keys are the names of the options of `almanac build`."""

from collections.abc import Mapping
from pathlib import Path

from almanac.errors import AlmanacError, unknown
from almanac.reading.tomlfile import read_small_text, read_toml
from almanac.settings import READERS, RUN_READERS

DEFAULT = Path("almanac.toml")
PATHS = ("output", "templates", "ephemeris", "stars", "logo")
LISTS = ("chapters", "format", "column")


def read_config(path: Path | None) -> dict[str, object]:
    """Options by their names with underscores. Paths are taken from the file's own folder."""
    if path is None and not DEFAULT.exists():
        return {}
    path, readers = path or DEFAULT, READERS | RUN_READERS
    options: dict[str, object] = {}
    for spelling, value in read_toml(path).items():
        key = spelling.strip().lower().removeprefix("--").replace("-", "_")
        try:
            if isinstance(value, Mapping):
                raise AlmanacError(f"Remove the heading [{spelling}]: keys stand at the top level.")
            if key not in readers:
                raise unknown("key", spelling, (name.replace("_", "-") for name in readers))
            if key in options:
                raise AlmanacError(f"The key {spelling!r} is given twice.")
            options[key] = _located(key, _typed(key, value), path.parent)
            if options[key] is not None:
                readers[key](options[key])
        except AlmanacError as error:
            raise AlmanacError(f"{path}: {error}") from None
    return options


def _typed(key: str, value: object) -> object:
    wrong = list if key not in LISTS else (), bool if key != "quiet" else ()
    if isinstance(value, wrong):
        raise AlmanacError(f"The key {key!r} takes one text or number, and not {value!r}.")
    return value


def _located(key: str, value: object, folder: Path) -> object:
    text = str(value).strip()
    if key == "preface" and "\n" not in text and text.lower().endswith((".txt", ".md")):
        return read_small_text(folder / Path(text).expanduser())
    if key in PATHS or (key == "theory" and text.lower().endswith(".toml")):
        # An empty path means none.
        return folder / Path(text).expanduser() if text else None
    return value
