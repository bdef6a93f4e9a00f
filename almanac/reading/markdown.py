"""Reads a Markdown file as people save it, with the pictures that it shows."""

import re
import unicodedata
import warnings
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import pairwise
from os.path import isfile
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from markdown_it.common.utils import unescapeAll
from markdown_it.token import Token

from almanac.edition import markdown_syntax as syntax
from almanac.edition.encoding import decode_text
from almanac.edition.markdown_writer import write_markdown
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading.limits import read_bounded
from almanac.reading.markdown_comments import without_comments
from almanac.reading.pictures import read_picture
from almanac.settings.values import check_paragraph

MOST_ELEMENTS = 10_000
MOST_PICTURES = 100
MOST_PICTURE_BYTES = 50_000_000

# Each line is a key, a comment, part of a key's value or blank: prose between two rules is not.
_FRONT_MATTER = re.compile(
    r"\s*(---|\+\+\+) *\n(?:#.*\n)*[\w-]+ *[:=].*\n"
    r"(?:(?:\w[\w.-]* *[:=].*|[-#\[\] \t].*)?\n)*?(?:\1|\.\.\.) *(?:\n|$)"
)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff\ufffe\uffff]")
_NOTE_MARK = re.compile(r"\[\^([^\s\]]{1,60})\]")
# A scheme has two letters or more, which tells it from a drive.
_REMOTE = re.compile(r"[a-z][a-z0-9+.-]+:|[/\\]{2}", re.IGNORECASE)


class MarkdownText(NamedTuple):
    """A user's text, with the pictures that it shows.

    `pictures` go by their paths in the edition, which are their addresses in `source`.
    """

    source: str
    pictures: Mapping[str, bytes]


def read_markdown(path: Path, rendered: str | None = None) -> MarkdownText:
    """Return a text and its pictures, checked and ready to be stored in an edition.

    If the file is a template, `rendered` is the Markdown that it gave.
    """
    source = _source(read_text_file(path) if rendered is None else rendered, path)
    lines = without_comments(source, path)
    tokens = syntax.parse("\n".join(lines.values()), path, as_typed=True, line_numbers=list(lines))
    if not tokens:
        raise AlmanacError(f"The text {path} is empty.")
    _check_size(tokens, path)
    _check_rows(tokens, lines, path)
    _check_widths(tokens, path)
    _check_unused_notes(tokens, lines, path)
    names: dict[str, str] = {}
    pictures: dict[str, bytes] = {}
    for line, token in _inline_tokens(tokens):
        where = f"{path}, line {line}"
        if token.type == "link_open":
            _check_link(str(token.attrs["href"]), where)
        elif token.type == "text" and (mark := _NOTE_MARK.search(token.content)):
            _warn(f"{where}: {mark[0]} has no footnote, and is printed as it is.")
        elif token.type == "image" and (address := str(token.attrs["src"])) not in names:
            try:
                names[address], content = read_picture(_find_picture(address, path.parent))
            except AlmanacError as error:
                raise AlmanacError(f"{where}: {error}") from None
            pictures[names[address]] = content
            if len(names) > MOST_PICTURES or sum(map(len, pictures.values())) > MOST_PICTURE_BYTES:
                raise AlmanacError(
                    f"{where}, is over the limit of {MOST_PICTURES} pictures or "
                    f"{MOST_PICTURE_BYTES // 10**6} MB of them in one text."
                )
    return MarkdownText(write_markdown(tokens, names), pictures)


def read_text_file(path: Path) -> str:
    """Return the text of an article or a template, in whatever encoding it was saved."""
    if not isfile(path):  # noqa: PTH113  Path.is_file raises for a name that is too long.
        raise AlmanacError(f"The text {path} does not exist or is not a file.{_nearest(path)}")
    most_bytes = 4 * syntax.MOST_CHARACTERS
    content = read_bounded(path, most_bytes, "The text ")
    if len(content) > most_bytes:
        raise syntax.too_long(path)
    return decode_text(path, content)


def _source(text: str, path: Path) -> str:
    """Return the text with plain line ends, and blank lines in place of any front matter."""
    text = re.sub("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text)
    text = unicodedata.normalize("NFC", _CONTROL.sub("", text))
    # Editors leave a no-break space after a heading's or a list's mark, which would hide the mark.
    text = re.sub(r"(?m)^( *(?:#{1,6}|[-*+>]|\d+\.))\xa0", r"\1 ", text)
    if len(text) > syntax.MOST_CHARACTERS:
        raise syntax.too_long(path)
    if front := _FRONT_MATTER.match(text):
        return "\n" * front[0].count("\n") + text[front.end() :]
    return text


def _inline_tokens(tokens: Sequence[Token]) -> Iterator[tuple[int, Token]]:
    for line, block in syntax.with_lines(tokens):
        breaks = 0
        for token in block.children or ():
            breaks += token.type in ("softbreak", "hardbreak")
            yield line + breaks, token


def _check_size(tokens: Sequence[Token], path: Path) -> None:
    """Refuse a text that would be slow to set."""
    if syntax.count_elements(tokens) > MOST_ELEMENTS:
        raise AlmanacError(
            f"{path} is over the limit of {MOST_ELEMENTS:,} paragraphs, cells, links, line breaks "
            "and emphasised phrases. Split it into smaller files."
        )
    # One definition can give a long address to any number of links.
    if sum(len(each) for each in _addresses_and_titles(tokens)) > syntax.MOST_CHARACTERS:
        raise syntax.too_long(path)
    for line, token in syntax.with_lines(tokens):
        for paragraph in _paragraphs(token):
            check_paragraph(paragraph, f"{path}, line {line},")


def _paragraphs(token: Token) -> list[str]:
    """Return the words of a block and then its addresses and titles, or else each line of code."""
    if not token.children:
        return token.content.split("\n")
    words = ("\n" if each.type.endswith("break") else each.content for each in token.children)
    return ["".join(words), *_addresses_and_titles([token])]


def _addresses_and_titles(tokens: Sequence[Token]) -> Iterator[str]:
    """Yield the address of each link, and the title of each link and picture."""
    for token in tokens:
        yield from (str(token.attrs[key]) for key in ("href", "title") if key in token.attrs)
        yield from _addresses_and_titles(token.children or ())


def _check_rows(tokens: Sequence[Token], lines: Mapping[int, str], path: Path) -> None:
    """Refuse a row with more cells than its table has headings: Markdown would drop them."""
    columns = 0
    for line, token in syntax.with_lines(tokens):
        columns = 0 if token.type == "table_open" else columns + (token.type == "th_open")
        if token.type == "tr_open" and columns:
            row = lines[line].lstrip("> \t").removeprefix("|")
            if "".join(re.split(r"(?<!\\)\|", row)[columns:]).strip():
                raise AlmanacError(
                    f"{path}, line {line}: the row has more cells than the table's {columns} "
                    "headings. Add a heading, or write a bar within a cell as \\|."
                )


def _check_widths(tokens: Sequence[Token], path: Path) -> None:
    """Refuse what is meant as a picture's size, but would be printed beside it."""
    for (line, picture), (_, after) in pairwise(_inline_tokens(tokens)):
        is_meant = re.match(r" ?\{.*?(width|height) *[=:]", after.content, re.IGNORECASE)
        if picture.type == "image" and is_meant and not syntax.WIDTH.match(after.content):
            raise AlmanacError(
                f"{path}, line {line}: the picture's size cannot be read. "
                "Give its width alone, as in {width=50%} or {width=6cm}."
            )


def _check_unused_notes(tokens: Sequence[Token], lines: Mapping[int, str], path: Path) -> None:
    used = {token.meta["label"] for token in tokens if token.type == "footnote_open"}
    code = "".join(token.content for token in tokens if token.type == "fence")
    for number, line in lines.items():
        mark = _NOTE_MARK.match(line)
        if mark and line.startswith(":", mark.end()) and mark[1] not in used and line not in code:
            _warn(f"{path}, line {number}: nothing refers to {mark[0]}, so it is left out.")


def _warn(message: str) -> None:
    warnings.warn(message, AlmanacWarning, stacklevel=1)


def _check_link(address: str, where: str) -> None:
    if not syntax.WEB_ADDRESS.match(address) and not syntax.OWN_ADDRESS.match(address):
        _warn(
            f"{where}: the link to {address[:60]!r} is printed as plain words. "
            "A link must begin with https://, http:// or mailto:, or with # for a part of the book."
        )


def _find_picture(address: str, folder: Path) -> Path:
    if _REMOTE.match(address):
        raise AlmanacError(
            f"The picture {address[:60]!r} is not a local file. "
            "Save it beside the text, and give its file's name."
        )
    spellings = [address, unquote(address), unescapeAll(address)]
    paths = [
        folder / unicodedata.normalize(form, spelling.replace("\\", "/"))
        for spelling in spellings
        for form in ("NFC", "NFD")
    ]
    if found := next(filter(isfile, paths), None):
        return found
    raise AlmanacError(
        f"The picture {paths[0]} does not exist or is not a file.{_nearest(paths[0])}"
    )


def _nearest(path: Path) -> str:
    """Return a sentence that suggests a file of a similar name, if there is one."""
    try:
        others = sorted(each.name for each in path.parent.iterdir() if each != path)
    except (OSError, ValueError):
        return ""
    names = {name.lower(): name for name in others}
    near = get_close_matches(path.name.lower(), names, 1, cutoff=0.75)
    return f" Did you mean {names[near[0]]}?" if near else ""
