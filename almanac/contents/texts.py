"""Reads the Markdown files that the contents name, and names them for the edition to keep."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from almanac.contents.naming import plain_name, unused
from almanac.edition.model import Entry
from almanac.errors import AlmanacError
from almanac.publish.language import Language
from almanac.publish.markup import plain
from almanac.reading.translation import language_settings
from almanac.settings import Settings
from almanac.settings.contents import name_entry_in_errors
from almanac.settings.values import LONGEST_LINE, read_text

# Of all an edition's texts together. A text counts each time that it is named.
MOST_TEXT_BYTES = 1_000_000
MOST_PICTURE_BYTES = 100_000_000
MOST_ELEMENTS = 50_000


class KeptText(NamedTuple):
    """A text's entry, its files by their paths in the edition, and a title for its own chapter."""

    entry: Entry
    files: dict[str, bytes]
    title: str
    # Its paragraphs, cells, links and the like.
    elements: int


Texts = Mapping[Path, KeptText]


def read_texts(settings: Settings, rendered: Mapping[Path, str] = {}) -> Texts:
    """Return the texts of the contents, with their pictures, by their paths.

    `rendered` has the Markdown of those that are Jinja templates.
    """
    texts: dict[Path, KeptText] = {}
    printed: list[KeptText] = []
    for written in settings.contents:
        if written.kind == "text":
            with name_entry_in_errors(written.number, written.name):
                if written.path not in texts:
                    names = [text.entry.name for text in texts.values()]
                    name = unused(plain_name(_stem(written.path)) or "text", names)
                    texts[written.path] = _read(
                        written.path, name, rendered.get(written.path), settings
                    )
                printed.append(texts[written.path])
                _require_room(printed)
    return texts


def _require_room(texts: list[KeptText]) -> None:
    text_bytes = sum(len(text.files[text.entry.text_path]) for text in texts)
    pictures = {path: text.files[path] for text in texts for path in text.entry.pictures}
    if text_bytes > MOST_TEXT_BYTES or sum(map(len, pictures.values())) > MOST_PICTURE_BYTES:
        raise AlmanacError(
            f"It takes the edition over its limit of {MOST_TEXT_BYTES // 10**6} MB of text or "
            f"{MOST_PICTURE_BYTES // 10**6} MB of pictures."
        )
    if sum(text.elements for text in texts) > MOST_ELEMENTS:
        raise AlmanacError(
            f"It takes the edition over its limit of {MOST_ELEMENTS:,} paragraphs, cells, links, "
            "line breaks and emphasised phrases."
        )


def _stem(path: Path) -> str:
    return Path(path.stem).stem if path.suffix.lower() == ".j2" else path.stem


def _read(path: Path, name: str, rendered: str | None, settings: Settings) -> KeptText:
    # Lazy import: most editions have no text.
    from almanac.edition.markdown_syntax import count_elements, parse
    from almanac.publish.texts import printed_text
    from almanac.reading.markdown import read_markdown

    text = read_markdown(path, rendered)
    entry = Entry("text", name, pictures=tuple(text.pictures))
    files = {entry.text_path: text.source.encode(), **text.pictures}
    language = Language.of(settings.stored() | language_settings(settings.language))
    heading = plain(printed_text(name, text.source, text.pictures, language).title)
    title = (heading or read_text(_stem(path)))[:LONGEST_LINE]
    return KeptText(entry, files, title, count_elements(parse(text.source, path)))
