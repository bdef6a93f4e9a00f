"""Draws text and rules straight onto a PDF page, which is many times faster than laying them out.

Places are in points from the top left corner of the page's text, with y downwards.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from almanac.publish import metrics
from almanac.publish.markup import END_ITALIC, END_MARK, ITALIC, MARK

_CHANGES = re.compile(f"([{ITALIC}{END_ITALIC}{MARK}{END_MARK}])")
MARK_COLOUR = (0.95, 0.82, 0.78)

# Red, green and blue, from 0 to 1.
Colour = tuple[float, float, float]
BLACK = (0.0, 0.0, 0.0)


class Stray(NamedTuple):
    """Text with a letter that our font lacks, left for WeasyPrint to find in another.

    It starts at `x_pt` and `baseline_pt`.
    """

    text: str
    x_pt: float
    baseline_pt: float
    size_pt: float


class _Run(NamedTuple):
    """A stretch of text in one font. Lengths are in thousandths of the type size."""

    glyphs: str
    font: str
    offset: int
    width: int
    is_marked: bool


class Canvas:
    """What is drawn on one page. Its fonts are named for their styles: see `fonts.embed`."""

    def __init__(self, text_colour: Colour = BLACK, rule_colour: Colour = BLACK) -> None:
        self.strays: list[Stray] = []
        self._colours = f"{colour_operands(text_colour)} rg {colour_operands(rule_colour)} RG"
        self._shapes: list[str] = []
        self._text: list[str] = []
        self._font = "", 0.0
        self._text_colour = self._current_colour = text_colour

    def write(
        self,
        text: str,
        x_pt: float,
        baseline_pt: float,
        size_pt: float,
        style: str = "regular",
        colour: Colour | None = None,
    ) -> None:
        """Write text that starts at `x_pt`, in the page's own colour unless one is given."""
        runs = _runs(text, style)
        if runs is None:
            self.strays.append(Stray(text, x_pt, baseline_pt, size_pt))
            return
        for glyphs, font, offset, width, is_marked in runs:
            at_pt = x_pt + offset * size_pt / 1000
            if is_marked:
                self._highlight(at_pt, baseline_pt, width * size_pt / 1000, size_pt)
            self._choose_type(font, size_pt, colour)
            self._text.append(f"1 0 0 1 {at_pt:.2f} {-baseline_pt:.2f} Tm<{glyphs}>Tj")

    def write_right(self, text: str, x_pt: float, baseline_pt: float, size_pt: float) -> None:
        """Write text that ends at `x_pt`."""
        self.write(text, x_pt - metrics.width(text) * size_pt / 1000, baseline_pt, size_pt)

    def write_row(
        self, cells: Iterable[str], x_pt: float, baseline_pt: float, size_pt: float
    ) -> None:
        """Write a row of `column_operands` from `x_pt`. That is far quicker than cell by cell."""
        self._choose_type("regular", size_pt, None)
        self._text.append(f"1 0 0 1 {x_pt:.2f} {-baseline_pt:.2f} Tm[{''.join(cells)}]TJ")

    def write_centred(
        self,
        text: str,
        x_pt: float,
        baseline_pt: float,
        size_pt: float,
        style: str = "regular",
        colour: Colour | None = None,
    ) -> None:
        """Write text whose middle is at `x_pt`."""
        start_pt = x_pt - metrics.width(text, style) * size_pt / 2000
        self.write(text, start_pt, baseline_pt, size_pt, style, colour)

    def rule(
        self, x1_pt: float, y1_pt: float, x2_pt: float, y2_pt: float, weight_pt: float
    ) -> None:
        """Draw a straight line between two points."""
        self._shapes.append(
            f"{weight_pt} w {x1_pt:.2f} {-y1_pt:.2f} m {x2_pt:.2f} {-y2_pt:.2f} l S"
        )

    def rectangle(
        self,
        left_pt: float,
        top_pt: float,
        width_pt: float,
        height_pt: float,
        colour: Colour,
        border_pt: float = 0,
    ) -> None:
        """Fill a rectangle or, if `border_pt` is given, draw only a border of that width."""
        box = f"{left_pt:.2f} {-top_pt:.2f} {width_pt:.2f} {-height_pt:.2f} re"
        painting = f"RG {border_pt} w {box} S" if border_pt else f"rg {box} f"
        self._shapes.append(f"q {colour_operands(colour)} {painting} Q")

    def fill_curves(self, outline_pt: Iterable[complex], colour: Colour) -> None:
        """Fill a Bézier outline of points x + iy: its start, and then three for each curve."""
        start, *points = (f"{point.real:.2f} {-point.imag:.2f}" for point in outline_pt)
        curves = [f"{' '.join(points[at : at + 3])} c" for at in range(0, len(points), 3)]
        self._shapes.append(f"q {colour_operands(colour)} rg {start} m {' '.join(curves)} f Q")

    def content(self, left_pt: float, top_pt: float) -> bytes:
        """Return a content stream, for text whose corner is this far from the page's lower left."""
        moved = f"q 1 0 0 1 {left_pt:.2f} {top_pt:.2f} cm"
        lines = [moved, self._colours, *self._shapes, "BT", *self._text, "ET Q"]
        return "\n".join(lines).encode()

    def _choose_type(self, font: str, size_pt: float, colour: Colour | None) -> None:
        colour = colour or self._text_colour
        if self._current_colour != colour:
            self._current_colour = colour
            self._text.append(f"{colour_operands(colour)} rg")
        if self._font != (font, size_pt):
            self._font = font, size_pt
            self._text.append(f"/{font} {size_pt:.4f} Tf")

    def _highlight(self, x_pt: float, baseline_pt: float, width_pt: float, size_pt: float) -> None:
        """Tint some text, and underline it so that the mark survives printing in grey."""
        foot_pt = baseline_pt + 0.18 * size_pt
        self.rectangle(x_pt, foot_pt - size_pt, width_pt, size_pt, MARK_COLOUR)
        self.rule(x_pt, foot_pt, x_pt + width_pt, foot_pt, 0.6)


def colour_operands(colour: Sequence[float]) -> str:
    """Return red, green and blue as PDF's `rg` and `RG` take them."""
    return " ".join(f"{round(channel, 3):g}" for channel in colour)


def glyph_codes(text: str, style: str) -> str | None:
    """Return a text's glyphs in hexadecimal, or None if the font lacks one of them."""
    codes = _codes(style)
    try:
        return "".join([codes[letter] for letter in text])
    except KeyError:
        return None


def column_operands(texts: Sequence[str], step: int, *, starts_there: bool) -> list[str]:
    """Return each text as a cell for `write_row`, or "" if only `write` can write it.

    A cell first moves `step` thousandths of the type size to the right. Its text starts or ends
    there, and the next cell moves on from there (ISO 32000-1, 9.4.3).
    """
    return [_cell_operands(text, step, starts_there) for text in texts]


@lru_cache(maxsize=50_000)
def _cell_operands(text: str, step: int, starts_there: bool) -> str:
    # PDF takes a move to the right as a negative number.
    if not text:
        return f" {-step}"
    glyphs = glyph_codes(text, "regular")
    if glyphs is None:
        return ""
    width = metrics.width(text)
    return f" {-step}<{glyphs}>{width}" if starts_there else f" {width - step}<{glyphs}>"


@lru_cache(maxsize=50_000)
def _runs(text: str, style: str) -> tuple[_Run, ...] | None:
    """Return a text cut at each change of style, or None if the font lacks one of its letters."""
    runs = []
    font = style
    is_marked = False
    offset = 0
    for piece in filter(None, _CHANGES.split(text)):
        if piece in (ITALIC, END_ITALIC):
            font = "italic" if piece == ITALIC else style
        elif piece in (MARK, END_MARK):
            is_marked = piece == MARK
        else:
            glyphs = glyph_codes(piece, font)
            if glyphs is None:
                return None
            width = metrics.width(piece, font)
            runs.append(_Run(glyphs, font, offset, width, is_marked))
            offset += width
    return tuple(runs)


@cache
def _codes(style: str) -> dict[str, str]:
    return {letter: f"{glyph.number:04x}" for letter, glyph in metrics.glyphs(style).items()}
