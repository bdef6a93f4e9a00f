"""Gives a parsed text the quotation marks, primes and dashes that a printer would use."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore, smartquotes
from markdown_it.token import Token

from almanac.i18n import N_
from almanac.publish.language import Language

# A quotation, and one within another. Each language's catalogue gives its own marks.
QUOTATIONS = N_("“{words}”"), N_("‘{words}’")

# markdown-it's own replacements would also turn the (c) of a list into ©.
_SIGNS = {"---": "—", "--": "–", "...": "…"}
# An address and an option such as --year match first, and so stay as they are.
_SIGN = re.compile(r"(?:://|www\.)\S+|(?<![^\s(])--[a-z]|-{2,}|\.{3,}")
_MINUTES_AND_SECONDS = re.compile(r"""(?<=\d)'(\s?[\d.,]*\d)(?:"|'')""")
_DEGREES_AND_MINUTES = re.compile(r"(°\s?[\d.,]*\d)'")


def set_typography(blocks: Sequence[Token], language: Language) -> None:
    """Change the words of tokens that were parsed `as_typed`. Code and escapes stay as they are."""
    paragraphs = list(_paragraphs(blocks))
    for paragraph in paragraphs:
        _set_signs(paragraph)
    marks = [
        mark for each in QUOTATIONS for mark in language.gettext(each).partition("{words}")[::2]
    ]
    state = StateCore("", MarkdownIt("zero", {"typographer": True, "quotes": marks}), {})
    state.tokens = paragraphs
    smartquotes(state)


def _paragraphs(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield each run of words: those of a block, and those of each picture in it."""
    for token in tokens:
        if token.children:
            yield Token("inline", "", 0, content=token.content, children=token.children)
            yield from _paragraphs(token.children)


def _set_signs(paragraph: Token) -> None:
    tokens = paragraph.children or []
    for earlier, token in pairwise(tokens):
        if earlier.type == "link_open" and earlier.markup == "autolink":
            token.type = "text_special"
    # After a figure, a mark is a prime if the paragraph opens no quotation for it to close.
    primes = {
        mark: prime
        for mark, prime in (("'", "′"), ('"', "″"))
        if not re.search(rf"(?<![\w.]){mark}\S", paragraph.content)
    }
    for token in (each for each in tokens if each.type == "text"):
        text = _SIGN.sub(lambda found: _SIGNS.get(found[0], found[0]), token.content)
        text = _DEGREES_AND_MINUTES.sub(r"\1′", _MINUTES_AND_SECONDS.sub(r"′\1″", text))
        for mark, prime in primes.items():
            text = re.sub(rf"(?<=\d){mark}(?![a-z])", prime, text)
        token.content = text
