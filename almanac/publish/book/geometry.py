"""The page and the look of its tables. Measuring, drawing, figures and CSS all start from these."""

from dataclasses import dataclass
from math import prod
from typing import NamedTuple

from almanac.publish.book.canvas import Colour
from almanac.settings.paper import PAPERS

SMALL_SHARE_OF_A4 = 0.95


class FlexibleHeight(NamedTuple):
    """A height that can shrink or grow to help fill a page."""

    least: float
    natural: float
    most: float

    @classmethod
    def fixed(cls, height: float) -> "FlexibleHeight":
        return cls(height, height, height)

    def at(self, stretch: float) -> float:
        """Return `least` for a stretch of −1, `natural` for 0 and `most` for +1."""
        limit = self.most if stretch > 0 else self.least
        return self.natural + abs(stretch) * (limit - self.natural)

    def plus(self, other: "FlexibleHeight") -> "FlexibleHeight":
        return FlexibleHeight(
            self.least + other.least, self.natural + other.natural, self.most + other.most
        )

    def times(self, factor: float) -> "FlexibleHeight":
        return FlexibleHeight(self.least * factor, self.natural * factor, self.most * factor)


@dataclass(frozen=True)
class PageGeometry:
    """The paper and its margins. The inner margin is the one at the binding."""

    width_pt: float
    height_pt: float
    top_pt: float
    bottom_pt: float
    inner_pt: float
    outer_pt: float

    @property
    def text_width_pt(self) -> float:
        return self.width_pt - self.inner_pt - self.outer_pt

    @property
    def text_height_pt(self) -> float:
        return self.height_pt - self.top_pt - self.bottom_pt

    @property
    def is_small(self) -> bool:
        """Whether the paper counts as below A4. Letter does not."""
        return self.width_pt * self.height_pt < SMALL_SHARE_OF_A4 * prod(PAPERS["a4"])

    @property
    def title_scale(self) -> float:
        """What the sizes of large titles are multiplied by: 1 on A4 and Letter, 0.7 on A5."""
        shares = self.width_pt / PAPERS["a4"][0], self.height_pt / PAPERS["letter"][1]
        return round(min(1, *shares), 2)

    @property
    def text_scale(self) -> float:
        """What the sizes of text and of small titles are multiplied by: 0.9 on A5."""
        return round(max(0.9, (2 + self.title_scale) / 3), 2) if self.is_small else 1

    def left_pt(self, folio: int) -> float:
        """Return the left margin of a page. Odd pages lie on the right of the binding."""
        return self.inner_pt if folio % 2 else self.outer_pt


@dataclass(frozen=True)
class TableStyle:
    """How tables look. A table takes the largest type that lets it fit its page.

    `leading` is the distance between rows, and like the other lengths without a unit in their
    names it is a multiple of the type size.
    """

    largest_pt: float
    smallest_pt: float
    leading: FlexibleHeight
    rule_pt: float
    rule_colour: Colour
    text_colour: Colour

    heading_leading = 1.15
    group_gap = FlexibleHeight(0.4, 0.55, 0.8)
    # Above and below the headings.
    padding_pt = 3.0
    # Between tables that stand side by side, between rows of them, and between titled blocks.
    panel_gap_pt = 15.0
    band_gap_pt = FlexibleHeight(5, 6, 9)
    block_gap_pt = FlexibleHeight(16, 22, 34)

    @property
    def light_rule_pt(self) -> float:
        """Under the headings; `rule_pt` is for the top and the foot."""
        return self.rule_pt / 2

    @property
    def hair_rule_pt(self) -> float:
        """Under the heading of a group of columns."""
        return self.rule_pt * 3 / 8


class BookStyle(NamedTuple):
    page: PageGeometry
    table: TableStyle
