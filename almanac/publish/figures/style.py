"""Reads `figures.mplstyle`, and gives the colours, type and line widths that are in force."""

import logging
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib import rcParams
from matplotlib.colors import to_hex, to_rgb
from matplotlib.font_manager import FontProperties, findfont, fontManager

from almanac.errors import AlmanacError
from almanac.publish.figures.printed import NARROW_PT
from almanac.publish.template_files import BUILT_IN, read_text

STYLE_FILE = "figures.mplstyle"
# The type of a narrow figure, as a share of `font.size`.
NARROW_TYPE_SHARE = 7.5 / 8.5
# What the book and the site depend on, whatever a style says.
REQUIRED: dict[str, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    "svg.fonttype": "none",
    "svg.id": None,
    "savefig.bbox": "standard",
    # In SVG and PDF this bears only on bitmaps, which a plug-in may draw.
    "savefig.dpi": 360,
    "savefig.facecolor": "auto",
    "savefig.transparent": False,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    # A fixed place spares matplotlib a search for one.
    "axes.titley": 1.0,
}
# The Sun, Moon and planets keep these colours in every style, and on the dark site too.
LIT, RINGS, UNLIT = "#fdf6dc", "#e6d9ae", "#39414f"


class Palette(NamedTuple):
    """The colours of the style in force. Those of curves and marks are "C0" and "C1"."""

    ink: str
    paper: str
    grey: str
    faint: str
    wash: str
    night: str

    def night_tint(self, percent: int) -> str:
        """Return so much night blue on the paper, as an opaque colour that a press accepts."""
        return _mixture(self.night, self.paper, percent / 100)


def palette() -> Palette:
    """Return the colours of the style in force, as in `ax.plot(x, y, color=palette().grey)`."""
    ink, paper = to_hex(rcParams["text.color"]), to_hex(rcParams["figure.facecolor"])
    faint, night = to_hex(rcParams["grid.color"]), to_hex(rcParams["patch.facecolor"])
    return Palette(
        ink, paper, _mixture(ink, paper, 0.58), faint, _mixture(ink, paper, 0.067), night
    )


def weight(multiple: float) -> float:
    """Return a line width in points: so many times the style's `lines.linewidth`."""
    return float(multiple * rcParams["lines.linewidth"])


def type_pt() -> float:
    """Return the size of the ordinary lettering of the figure that is being drawn."""
    return float(rcParams["font.size"])


@dataclass(frozen=True)
class FigureStyle:
    """A user's matplotlib settings, which override ours, and the files of the user's fonts."""

    settings: dict[str, Any]
    fonts: tuple[Path, ...] = ()

    @classmethod
    def read(cls, templates: Path | None = None) -> "FigureStyle":
        """Return the style of a folder of templates, or the built-in one."""
        if not templates:
            return cls({})
        path = templates / STYLE_FILE
        settings = _read_settings(path) if path.is_file() else {}
        style = cls(settings, tuple(sorted(templates.glob("fonts/*.[ot]tf"))) if settings else ())
        with style.applied():
            for family in rcParams["font.family"]:
                try:
                    findfont(FontProperties(family=[family]), fallback_to_default=False)
                except ValueError:
                    raise AlmanacError(
                        f"{path}: there is no font {family!r}. Install it, or put its file in "
                        f"{templates / 'fonts'}."
                    ) from None
        return style

    @property
    def has_own_colours(self) -> bool:
        """Whether the user's style sets any colour."""
        return any(re.search("color|prop_cycle", key) for key in self.settings)

    @contextmanager
    def applied(self, width_pt: float = NARROW_PT) -> Iterator[None]:
        """Put the style in force for a figure of this width, and then restore `rcParams`."""
        for path in (*sorted(BUILT_IN.glob("fonts/*.ttf")), *self.fonts):
            _register_font(path)
        styles: list[Any] = ["default", _built_in(), self.settings, REQUIRED]
        with matplotlib.style.context(styles):
            if width_pt < NARROW_PT:
                rcParams["font.size"] *= NARROW_TYPE_SHARE
            yield


@cache
def _built_in() -> dict[str, Any]:
    return _read_settings(BUILT_IN / STYLE_FILE)


def _read_settings(path: Path) -> dict[str, Any]:
    """Return the settings of a style file. Refuse a line that matplotlib would only log."""
    complaints = BufferingHandler(capacity=1_000_000)
    logger = logging.getLogger("matplotlib")
    logger.addHandler(complaints)
    try:
        with tempfile.TemporaryDirectory() as folder:
            # matplotlib reads only plain UTF-8, and only from a file.
            copy = Path(folder, STYLE_FILE)
            copy.write_text(read_text(path), "utf-8")
            settings = matplotlib.rc_params_from_file(copy, use_default_template=False)
    finally:
        logger.removeHandler(complaints)
    for record in complaints.buffer:
        if found := re.search(r"(.*?) in file .*?, (line \d+)(.*)", record.getMessage()):
            raise AlmanacError(f"{path}, {found[2]}: {found[1].lower()}{found[3].rstrip('.')}.")
    return {str(key): value for key, value in settings.items()}


@cache
def _register_font(path: Path) -> None:
    try:
        fontManager.addfont(path)
    except (OSError, RuntimeError):
        raise AlmanacError(f"{path} cannot be read as a font.") from None


@cache
def _mixture(colour: str, ground: str, share: float) -> str:
    red, green, blue = share * np.array(to_rgb(colour)) + (1 - share) * np.array(to_rgb(ground))
    return to_hex((red, green, blue))
