"""Records a matplotlib figure as outlines, texts and bitmaps, and draws it again from them.

This is how an edition keeps a plug-in's figure. Unlike SVG or PDF, a recording can hold no script
and refer to no file, and what is drawn from it takes the same road to the page as our own figures.
Lengths are in points, from the lower left corner.
"""

import base64
import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, Transform, TransformedBbox
from PIL import Image

from almanac.edition.bitmaps import clean_bitmap
from almanac.edition.descriptor import check_shape
from almanac.errors import AlmanacError
from almanac.publish.figures.printed import NARROW_PT

MOST_MARKS = 10_000
MOST_BYTES = 20_000_000
LARGEST_PT = 100_000
LARGEST_TYPE_PT = 500
SHORTEST_DASHES_PT = 0.1
PIXELS_PER_PT = 5
# A figure is at most this many times as high as it is wide, so that it fits a page.
TALLEST = 1.1

Mark = dict[str, Any]
DRAWING = {"width_pt": float, "height_pt": float, "marks": [{"*": object}]}
OUTLINE = {"points": [float], "codes": [int]}
CLIPPED = {"kind": str, "clip_box?": [float], "clip_outline?": OUTLINE}
SHAPES = {
    "outline": CLIPPED
    | {"outline": OUTLINE, "face": str, "edge": str, "width_pt": float, "cap": str, "join": str}
    | {"dashes_pt": [float], "hatch": str},
    "text": CLIPPED
    | {"text": str, "at": [float], "angle_deg": float, "colour": str, "size_pt": float}
    | {"style": str, "weight": str},
    "bitmap": CLIPPED | {"png": str, "box": [float]},
}


class Drawing(NamedTuple):
    """A figure as it was drawn at one size."""

    width_pt: float
    height_pt: float
    marks: list[Mark]


def record(figure: Figure) -> Drawing:
    """Return all that a figure of 72 dpi draws, except its background."""
    recorder = _Recorder(figure)
    figure.patch.set_visible(False)
    figure.draw(recorder)
    return Drawing(*recorder.get_canvas_width_height(), recorder.marks)


@dataclass(frozen=True)
class Recording:
    """A figure at two widths, since lettering must not shrink with the paper."""

    wide: Drawing
    narrow: Drawing

    def encode(self) -> bytes:
        """Return the content of its file."""
        drawings = [self.wide._asdict(), self.narrow._asdict()]
        return json.dumps(drawings, separators=(",", ":")).encode()

    @classmethod
    def decode(cls, content: bytes) -> "Recording":
        """Return the recording in a file that may be anyone's, or raise ValueError."""
        if len(content) > MOST_BYTES:
            raise ValueError(f"the figure is over the limit of {MOST_BYTES // 10**6} MB")
        drawings = json.loads(
            content, parse_float=_bounded, parse_int=_whole, parse_constant=_bounded
        )
        check_shape(drawings, [DRAWING])
        wide, narrow = (Drawing(**each) for each in drawings)
        for drawing in (wide, narrow):
            if min(drawing.width_pt, drawing.height_pt) < 10 or len(drawing.marks) > MOST_MARKS:
                raise ValueError("it has no size, or too many marks")
            for mark in drawing.marks:
                _check_mark(mark)
        return cls(wide, narrow)

    def heights(self, width_pt: float) -> tuple[float, float]:
        """Return its least and most height at a width, which are the same."""
        drawing = self._for_width(width_pt)
        height_pt = width_pt * min(drawing.height_pt / drawing.width_pt, TALLEST)
        return height_pt, height_pt

    def draw(self, figure: Figure) -> None:
        """Draw it again, as large as fits in an empty figure."""
        width_pt, height_pt = figure.bbox.size
        drawing = self._for_width(width_pt)
        scale = min(width_pt / drawing.width_pt, height_pt / drawing.height_pt)
        placed = Affine2D().scale(scale).translate((width_pt - scale * drawing.width_pt) / 2, 0)
        transform = placed.scale(1 / width_pt, 1 / height_pt) + figure.transFigure
        for mark in drawing.marks:
            artist = figure.add_artist(_artist(mark, transform, scale))
            artist.set_zorder(1)
            if "clip_box" in mark:
                artist.set_clip_box(_box(mark["clip_box"], transform))
            if "clip_outline" in mark:
                artist.set_clip_path(_path(mark["clip_outline"]), transform)

    def _for_width(self, width_pt: float) -> Drawing:
        return self.narrow if width_pt < NARROW_PT else self.wide


class _Recorder(RendererBase):
    """matplotlib reduces markers, collections and formulae to the three calls that this takes."""

    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._bounds = figure.bbox
        self.marks: list[Mark] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return float(self._bounds.width), float(self._bounds.height)

    def get_image_magnification(self) -> float:
        return PIXELS_PER_PT

    def draw_path(self, gc: Any, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        is_line = rgbFace is None and not gc.get_hatch()
        clip = tuple(self._bounds.padded(20).extents) if is_line else None
        alpha = gc.get_alpha() if gc.get_forced_alpha() else None
        self._add(
            gc,
            kind="outline",
            outline=_outline(path, transform, clip=clip, simplify=is_line and path.should_simplify),
            face="none" if rgbFace is None else to_hex(to_rgba(rgbFace, alpha), keep_alpha=True),
            edge=to_hex(gc.get_rgb(), keep_alpha=True),
            width_pt=float(gc.get_linewidth()),
            cap=gc.get_capstyle(),
            join=gc.get_joinstyle(),
            dashes_pt=[] if gc.get_dashes()[1] is None else _rounded(gc.get_dashes()[1]),
            hatch=gc.get_hatch() or "",
        )

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Text | None = None,
    ) -> None:
        if ismath:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        self._add(
            gc,
            kind="text",
            text=s,
            at=_rounded([x, y]),
            angle_deg=float(angle),
            colour=to_hex(gc.get_rgb(), keep_alpha=True),
            size_pt=prop.get_size_in_points(),
            style=prop.get_style(),
            weight=str(prop.get_weight()),
        )

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        file = io.BytesIO()
        Image.fromarray(im[::-1]).save(file, "PNG")
        height_pt, width_pt = np.divide(im.shape[:2], PIXELS_PER_PT)
        png = base64.b64encode(file.getvalue()).decode()
        self._add(gc, kind="bitmap", png=png, box=_rounded([x, y, x + width_pt, y + height_pt]))

    def _add(self, gc: GraphicsContextBase, **mark: object) -> None:
        if len(self.marks) == MOST_MARKS:
            raise AlmanacError(f"A figure may have {MOST_MARKS:,} lines, markers and labels.")
        if (box := gc.get_clip_rectangle()) is not None:
            mark["clip_box"] = _rounded(box.extents)
        path, transform = gc.get_clip_path()
        if path is not None and transform is not None:
            mark["clip_outline"] = _outline(path, transform)
        self.marks.append(mark)


def _rounded(lengths_pt: Any) -> list[float]:
    rounded: list[float] = np.clip(lengths_pt, -LARGEST_PT, LARGEST_PT).round(2).ravel().tolist()
    return rounded


def _outline(path: Any, transform: Transform, **cleaning: Any) -> Mark:
    cleaned = path.cleaned(transform, remove_nans=True, curves=True, **cleaning)
    points, codes = np.nan_to_num(cleaned.vertices), np.asarray(cleaned.codes)
    # The last code only says that the path has ended.
    return {"points": _rounded(points[:-1]), "codes": codes[:-1].tolist()}


def _bounded(text: str) -> float:
    if not abs(float(text)) <= LARGEST_PT:
        raise ValueError(f"the number {text} is too large")
    return float(text)


def _whole(text: str) -> int:
    return int(_bounded(text))


def _check_mark(mark: Mark) -> None:
    """Refuse a mark of the wrong shape, or one that would take very long to draw."""
    if str(mark.get("kind")) not in SHAPES:
        raise ValueError("a mark is of no known kind")
    check_shape(mark, SHAPES[mark["kind"]])
    if mark.get("size_pt", 0) > LARGEST_TYPE_PT:
        raise ValueError("a text is too large")
    if sum(mark.get("dashes_pt") or [SHORTEST_DASHES_PT]) < SHORTEST_DASHES_PT:
        raise ValueError("a line’s dashes are too short")
    if not re.fullmatch(r"[-/\\|+xoO.*]{0,10}", mark.get("hatch", "")):
        raise ValueError("a hatching is too dense")
    # matplotlib refuses a colour, a font's style or an outline that is none.
    _artist(mark, Affine2D(), 1)


def _path(outline: Mark) -> Path:
    return Path(np.reshape(outline["points"], (-1, 2)), outline["codes"] or None)


def _box(extents: Sequence[float], transform: Transform) -> TransformedBbox:
    return TransformedBbox(Bbox.from_extents(*extents), transform)


def _artist(mark: Mark, transform: Transform, scale: float) -> Artist:
    if mark["kind"] == "bitmap":
        png = clean_bitmap(base64.b64decode(mark["png"]), "A bitmap of a stored figure")[1]
        image = BboxImage(_box(mark["box"], transform))
        image.set_data(np.asarray(Image.open(io.BytesIO(png)).convert("RGBA")))
        return image
    if mark["kind"] == "text":
        x_pt, y_pt = mark["at"]
        return Text(
            x_pt,
            y_pt,
            mark["text"],
            color=mark["colour"],
            rotation=mark["angle_deg"],
            rotation_mode="anchor",
            size=mark["size_pt"] * scale,
            style=mark["style"],
            weight=int(mark["weight"]) if mark["weight"].isdecimal() else mark["weight"],
            transform=transform,
        )
    # matplotlib multiplies the dashes by the line's width.
    dashes = [each / mark["width_pt"] for each in mark["dashes_pt"] if mark["width_pt"]]
    return PathPatch(
        _path(mark["outline"]),
        facecolor=mark["face"],
        edgecolor=mark["edge"],
        linewidth=mark["width_pt"] * scale,
        linestyle=(0, dashes) if dashes else "-",
        capstyle=mark["cap"],
        joinstyle=mark["join"],
        hatch=mark["hatch"] or None,
        transform=transform,
    )
