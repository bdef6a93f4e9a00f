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
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx")
# The keys that each kind of entry takes, besides the one that names its kind.
KEYS = {
    "chapter": ("introduction", "which"),
    "part": (),
    "text": (),
    "table": ("columns", "where", "from", "to", "every", "title", "place"),
    "figure": ("title", "which", "from", "to"),
}
OWN_TABLE_KEYS = ("columns", "where", "title", "sheet", "encoding")


@dataclass(frozen=True)
class WrittenEntry:
    """An entry of the contents, numbered from 1. A bare name has no `kind`."""

    number: int
    kind: str
    name: str
    options: Mapping[str, object] = field(default_factory=dict, hash=False)
    # Where a file's path starts. The repr goes into the fingerprint, which holds no folders.
    folder: Path = field(default=Path(), repr=False)

    @property
    def is_own_table(self) -> bool:
        """Whether it names a file of the editor's. None of our tables has a dot in its name."""
        return self.kind == "table" and "." in self.name

    @property
    def path(self) -> Path:
        """The file of a text, or of the editor's own table."""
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
        names += [piece.strip()] if _kind_of_file(piece) else re.sub(r":\s+", ":", piece).split()
    return names


def _kind_of_file(name: str) -> str:
    """Return the kind of entry that a bare name is, if it is that of a file."""
    name = name.strip().lower()
    return "text" if name.endswith(TEXT_ENDINGS) else "table" * name.endswith(TABLE_ENDINGS)


def _entry(number: int, written: object, folder: Path) -> WrittenEntry:
    if isinstance(written, WrittenEntry):
        return replace(written, number=number)
    with name_entry_in_errors(number):
        if isinstance(written, str | Path):
            name = _name("name", written)
            return WrittenEntry(number, _kind_of_file(name), name, {}, folder)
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
        entry = WrittenEntry(number, kind, name, {}, folder)
        keys = OWN_TABLE_KEYS if entry.is_own_table else KEYS[kind]
        return replace(entry, options=_options((kind, *keys), options))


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


def _options(keys: tuple[str, ...], options: dict[str, object]) -> dict[str, object]:
    for key in options:
        if key not in keys:
            raise unknown("key", key, keys)
    for key in options.keys() & {"which", "place", "sheet", "encoding"}:
        options[key] = _name(key, options[key])
    if None in (options.get("from", ""), options.get("to", "")):
        options = {key: value for key, value in options.items() if value is not None}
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
