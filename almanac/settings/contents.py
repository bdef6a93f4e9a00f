"""Reads the list of contents as it is written. `almanac.contents` knows what its names mean."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from almanac.errors import AlmanacError, unknown
from almanac.settings import values

MOST_ENTRIES = 200
LONGEST_INTRODUCTION = 1000
TEXT_ENDINGS = (".md", ".markdown", ".md.j2", ".markdown.j2")
# The keys that each kind of entry takes, besides the one that names its kind.
KEYS = {
    "chapter": ("introduction",),
    "text": (),
    "table": ("columns", "where", "from", "to", "every", "title"),
    "figure": ("title",),
}


@dataclass(frozen=True)
class WrittenEntry:
    """An entry of the contents, numbered from 1. A bare name has no `kind`."""

    number: int
    kind: str
    name: str
    options: Mapping[str, object] = field(default_factory=dict, hash=False)
    # Where a text's path starts. The repr goes into the fingerprint, which holds no folders.
    folder: Path = field(default=Path(), repr=False)

    @property
    def path(self) -> Path:
        """The file of a text."""
        return self.folder / values.read_path(self.name.replace("\\", "/"))


@contextmanager
def name_entry_in_errors(number: int, name: str = "") -> Iterator[None]:
    """Begin the message of any `AlmanacError` with the entry that caused it."""
    try:
        yield
    except AlmanacError as error:
        named = f" ({name})" if name else ""
        raise AlmanacError(f"Entry {number} of the contents{named}: {error}") from None


def read_contents(value: object, folder: Path = Path()) -> tuple[WrittenEntry, ...]:
    """Return the entries of a list, or of text with commas between its names."""
    if isinstance(value, str):
        value = _names(value)
    if not isinstance(value, list | tuple):
        raise AlmanacError(f'The contents must be a list, such as ["seasons"], and not {value!r}.')
    if not value:
        raise AlmanacError("The contents name nothing. `almanac list` shows what they may name.")
    if len(value) > MOST_ENTRIES:
        raise AlmanacError(
            f"The contents have {len(value):,} entries, and the limit is {MOST_ENTRIES}."
        )
    return tuple(_entry(number, each, folder) for number, each in enumerate(value, 1))


def _names(text: str) -> list[str]:
    """Return the names in a text. Spaces divide names too, but may be part of a file's."""
    names: list[str] = []
    for piece in re.split(r"[,\n]", text):
        names += [piece.strip()] if _is_text(piece) else re.sub(r":\s+", ":", piece).split()
    return names


def _is_text(name: str) -> bool:
    return name.strip().lower().endswith(TEXT_ENDINGS)


def _entry(number: int, written: object, folder: Path) -> WrittenEntry:
    if isinstance(written, WrittenEntry):
        return replace(written, number=number)
    with name_entry_in_errors(number):
        if isinstance(written, str | Path):
            name = _name("name", written)
            return WrittenEntry(number, "text" if _is_text(name) else "", name, {}, folder)
        if not isinstance(written, Mapping):
            raise AlmanacError(
                f'{written!r} is neither a name in quotes nor an entry like {{ table = "sun" }}.'
            )
        options = {str(key).strip().lower(): value for key, value in written.items()}
        if len(options) < len(written):
            raise AlmanacError("A key is given twice.")
        kind = _kind(options)
        name = _name(kind, options.pop(kind))
    with name_entry_in_errors(number, name):
        return WrittenEntry(number, kind, name, _options(kind, options), folder)


def _kind(written: Mapping[str, object]) -> str:
    kinds = [key for key in written if key in KEYS]
    if len(kinds) > 1:
        raise AlmanacError(f"It has both {kinds[0]!r} and {kinds[1]!r}. Give each its own entry.")
    if kinds:
        return kinds[0]
    for key in written:
        if not any(key in keys for keys in KEYS.values()):
            raise unknown("key", key, KEYS)
    raise AlmanacError(f"It needs one of the keys {', '.join(KEYS)}.")


def _name(kind: str, value: object) -> str:
    name = _words(kind, value)
    if not name:
        raise AlmanacError(f"The {kind} is empty.")
    if kind == "text" and "\n" in name:
        raise AlmanacError("A text is the name of a Markdown file. Put the words in one.")
    return values.read_line("chapter’s title", name) if kind == "chapter" else name


def _words(key: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | Path):
        raise AlmanacError(f"The key {key!r} takes one text, and not {value!r}.")
    return values.read_text(value)


def _options(kind: str, options: dict[str, object]) -> dict[str, object]:
    for key in options:
        if key not in KEYS[kind]:
            raise unknown("key", key, (kind, *KEYS[kind]))
    if "title" in options:
        options["title"] = values.read_line("title", _words("title", options["title"]))
    if "introduction" in options:
        introduction = " ".join(_words("introduction", options["introduction"]).split())
        if len(introduction) > LONGEST_INTRODUCTION:
            raise AlmanacError(
                f"The introduction has {len(introduction):,} characters. Keep it to "
                f"{LONGEST_INTRODUCTION:,}, and put the rest in a text."
            )
        options["introduction"] = introduction
    return options
