"""The result of a comparison, an audit or a reduction, as plain data. Reports are in English."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import NDArray

from almanac.edition.model import Table


@dataclass(frozen=True)
class Text:
    """Paragraphs that print exactly as they stand, so they may quote a user's file.

    With `links`, each paragraph opens with one of `leads`, which is a link to that item.
    """

    title: str
    paragraphs: Sequence[str]
    leads: Sequence[str] = ()
    links: Sequence["Sheet | Plot"] = ()


@dataclass(frozen=True)
class Sheet:
    """A table, printed by its views. `source` is the path of its data among the report's files.

    With one view, `contrasts` may name pairs of its columns whose differences are to be marked,
    and `figures` its text columns that hold numbers, which are aligned on the right.
    """

    table: Table
    source: str = ""
    contrasts: Sequence[tuple[str, str]] = ()
    figures: Sequence[str] = ()


@dataclass(frozen=True)
class Series:
    """`x` holds numbers, or dates or times. `label` names the series, and `names` its points."""

    x: NDArray[Any]
    y: NDArray[Any]
    style: Literal["line", "dashed", "dots", "rings"] = "dots"
    label: str = ""
    names: Sequence[str] = ()


@dataclass(frozen=True)
class Graph:
    """`square` keeps one scale both ways; `mirrored` runs x to the left, as on the sky.

    With `from_zero` the scale of y takes in zero, however far from it the values lie. With
    `yearless`, dates that span less than two years are marked by their months alone.
    """

    series: Sequence[Series]
    title: str = ""
    x_title: str = ""
    y_title: str = ""
    square: bool = False
    mirrored: bool = False
    from_zero: bool = False
    yearless: bool = False


@dataclass(frozen=True)
class Plot:
    """A figure of graphs in rows of `across`, each about `row_pt` high. It must fit on a page."""

    title: str
    caption: str
    graphs: Sequence[Graph]
    across: int = 1
    row_pt: float = 130


@dataclass(frozen=True)
class Report:
    """`summary` is for the terminal; `files` are written as CSV, by their paths."""

    title: str
    introduction: str
    items: Sequence[Text | Sheet | Plot]
    summary: Sequence[str]
    files: Mapping[str, Table] = field(default_factory=dict)
