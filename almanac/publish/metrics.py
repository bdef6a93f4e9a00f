"""Measures text by the font's own advance widths, in thousandths of the type size."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from almanac.publish.markup import END_ITALIC, END_MARK, ITALIC, MARK
from almanac.publish.template_files import FONTS

# The most that a character from some other font is likely to need.
UNKNOWN_WIDTH = 1000


class Glyph(NamedTuple):
    number: int
    width: int


@cache
def glyphs(style: str) -> dict[str, Glyph]:
    # Lazy import: a table alone needs no font.
    from fontTools.ttLib import TTFont

    with TTFont(FONTS[style]) as font:
        return {
            chr(code): Glyph(font.getGlyphID(name), font["hmtx"][name][0])
            for code, name in font.getBestCmap().items()
        }


@cache
def _advances(style: str) -> dict[str, int]:
    widths = {letter: glyph.width for letter, glyph in glyphs(style).items()}
    return widths | dict.fromkeys(ITALIC + END_ITALIC + MARK + END_MARK, 0)


@lru_cache(maxsize=50_000)
def width(text: str, style: str = "regular") -> int:
    """Without kerning, which tables do not use and which only tightens running text."""
    total, widths = 0, _advances(style)
    for character in text:
        if character in (ITALIC, END_ITALIC):
            widths = _advances("italic" if character == ITALIC else style)
        total += widths.get(character, UNKNOWN_WIDTH)
    return total


def wrap(text: str, limit: float) -> list[str]:
    """Break text into lines, each of which closes the italics that it opens."""
    lines: list[str] = []
    for word in _words(text, limit):
        if lines and width(f"{lines[-1]} {word}") <= limit:
            lines[-1] += f" {word}"
        elif lines and lines[-1].count(ITALIC) > lines[-1].count(END_ITALIC):
            lines[-1] += END_ITALIC
            lines.append(ITALIC + word)
        else:
            lines.append(word)
    return lines


def _words(text: str, limit: float) -> Iterator[str]:
    for word in text.split(" ") if text else ():
        start = 0
        if width(word) > limit:
            for end in range(2, len(word) + 1):
                if width(word[start:end]) > limit and end - 1 > start:
                    yield word[start : end - 1]
                    start = end - 1
        yield word[start:]
