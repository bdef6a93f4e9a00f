"""The Markdown that editions store. The reader of a user's file and the pages share this parser."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from types import SimpleNamespace
from typing import Any

from markdown_it import MarkdownIt, helpers
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from almanac.errors import AlmanacError

MOST_CHARACTERS = 200_000
# A stored text has each link's address written out, and so may be longer than the user's file.
MOST_STORED_CHARACTERS = 3 * MOST_CHARACTERS
MOST_CELLS = 5_000
MOST_COLUMNS = 16
# A quotation counts as one level, and a list as two.
MOST_LEVELS = 16
WEB_ADDRESS = re.compile(r"(https?://|mailto:)\S", re.IGNORECASE)
# A link to a chapter, a table, a figure or a heading of the edition itself.
OWN_ADDRESS = re.compile(r"#\S")
# What may follow a picture. mdit-py-plugins' attributes would take the % for a comment.
WIDTH = re.compile(
    r""" ?\{:? *width *[=:] *["']?(?P<number>[1-9]\d{0,3}(?:[.,]\d+)?|0[.,]0?[1-9]\d*) *"""
    r"""(?P<unit>%|cm|mm|in|pt|px)?["']? *\}""",
    re.IGNORECASE,
)
PAGE_BREAKS = ("\\newpage", "\\pagebreak")

# A picture's path as people type it: CommonMark allows no spaces, and drops some backslashes.
_TYPED_PATH = re.compile(
    r"""(?:[^()<>"\n]|\([^()\n]{0,40}\)){1,250}?\.(?:png|jpe?g|gif|webp|svg)"""
    r"""(?= *(?:[)\n]|$)| +["'])""",
    re.IGNORECASE,
)
_PLAIN = ("inline", "text", "text_special", "softbreak")


def parse(
    source: str, name: object, *, as_typed: bool = False, line_numbers: Sequence[int] = ()
) -> list[Token]:
    """Return the tokens of a text that is within the limits. Errors call it by `name`.

    With `as_typed`, an escape or an entity is a token of its own, which keeps its spelling.
    `line_numbers` are those that the lines had in a file from which some were taken out.
    """
    if len(source) > MOST_STORED_CHARACTERS:
        raise too_long(name)
    tokens = _parser(as_typed).parse(source, {"name": name, "line_numbers": line_numbers})
    cells = columns = 0
    for line, token in with_lines(tokens):
        cells += token.type in ("th_open", "td_open")
        columns = 0 if token.type == "table_open" else columns + (token.type == "th_open")
        for count, most, what in (
            (cells, MOST_CELLS, "cells in the tables of one text"),
            (columns, MOST_COLUMNS, "columns in a table"),
            (token.level - 1, MOST_LEVELS, "levels of nesting, of which a list takes two"),
            (_inline_depth(token), MOST_LEVELS, "levels of emphasis within emphasis"),
        ):
            if count > most:
                raise AlmanacError(f"{name}, line {line}, is over the limit of {most:,} {what}.")
    return tokens


def parse_unchecked(source: str) -> list[Token]:
    """Return the tokens of a text that may yet lose its comments, and any mistakes in them."""
    return _parser(False).parse(source)


def _inline_depth(token: Token) -> int:
    return max((each.level + _inline_depth(each) for each in token.children or ()), default=0)


def count_elements(tokens: Iterable[Token]) -> int:
    """Return the number of blocks, cells, spans and breaks, each of which takes time to set."""
    return sum(
        (token.nesting >= 0 and not token.hidden and token.type not in _PLAIN)
        + count_elements(token.children or ())
        for token in tokens
    )


def too_long(name: object) -> AlmanacError:
    return AlmanacError(
        f"{name} is over the limit of {MOST_CHARACTERS:,} characters. Split it into smaller files."
    )


def with_lines(tokens: Iterable[Token]) -> Iterator[tuple[int, Token]]:
    """Yield each block's token with the number of the line on which it starts."""
    line = 1
    for token in tokens:
        line = token.map[0] + 1 if token.map else line
        yield line, token


@cache
def _parser(as_typed: bool) -> MarkdownIt:
    # The library drops what is nested more deeply than this, so `parse` refuses it sooner.
    parser: Any = MarkdownIt("commonmark", {"html": False, "maxNesting": MOST_LEVELS + 4})
    # Addresses are kept as they were typed. Those who use them decide which are allowed.
    parser.validateLink = lambda address: True
    parser.normalizeLink = lambda address: address
    # Undocumented, but the only hook that links, pictures and definitions share. pyproject.toml
    # bounds the library's version for it, and tests/test_library_internals.py checks it.
    parser.helpers = SimpleNamespace(**vars(helpers) | {"parseLinkDestination": _destination})
    parser.use(footnote_plugin, inline=False)
    parser.core.ruler.after("block", "line_numbers", _renumber_lines)
    parser.core.ruler.before("footnote_tail", "footnote_check", _check_notes)
    parser.block.ruler.before("hr", "page_break", _page_break, {"alt": ["paragraph", "blockquote"]})
    parser.disable(["text_join"] if as_typed else [])
    enabled: MarkdownIt = parser.enable(["table", "strikethrough"])
    return enabled


def _renumber_lines(state: StateCore) -> None:
    if numbers := state.env.get("line_numbers"):
        for token in state.tokens:
            token.map = token.map and [numbers[token.map[0]] - 1] * 2


def _check_notes(state: StateCore) -> None:
    """Refuse the footnotes that the library would drop in silence, or keep with no mark."""
    labels, depth = set(), 0
    for line, token in with_lines(state.tokens if "name" in state.env else ()):
        depth += token.nesting if token.type.startswith("footnote_reference") else 0
        if token.type == "footnote_reference_open":
            label = token.meta["label"]
            if label in labels or depth > 1:
                fault = "is written twice" if label in labels else "is indented under another"
                where = f"{state.env['name']}, line {line}"
                raise AlmanacError(f"{where}: the footnote [^{label[:60]}] {fault}.")
            labels.add(label)
        elif depth and any(each.type == "footnote_ref" for each in token.children or ()):
            raise AlmanacError(f"{state.env['name']}, line {line}: a footnote cannot have its own.")


def _page_break(state: StateBlock, line: int, end: int, is_trial: bool) -> bool:
    """Read a line that asks for a new page."""
    words = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]
    if state.is_code_block(line) or words.rstrip() not in PAGE_BREAKS:
        return False
    if not is_trial:
        state.push("page_break", "", 0).map = [line, line + 1]
        state.line = line + 1
    return True


def _destination(text: str, start: int, end: int) -> Any:
    """Parse a link's address as markdown-it does, but accept a picture's path as it was typed."""
    typed = _TYPED_PATH.match(text, start, end)
    if typed and not WEB_ADDRESS.match(typed[0]):
        return SimpleNamespace(ok=True, pos=typed.end(), lines=0, str=typed[0])
    return helpers.parseLinkDestination(text, start, end)
