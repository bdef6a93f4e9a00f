"""Makes a value stay text in each kind of file that a user's template may write."""

import html
import json
import re
from collections.abc import Callable
from datetime import date
from pathlib import Path

from almanac.edition.csvfile import QUOTED, guarded

# Signs anywhere, and what would open a heading or a list at the start of a line.
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|&~$#{}]|^[-+=](?![\d.])|!$")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?= |$)")
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
    # Signs of the tables that pdfLaTeX does not know.
    | {"−": r"\ensuremath{-}", "′": r"\ensuremath{'}", "″": r"\ensuremath{''}", "\u202f": r"\,"}
    | {sign: rf"\textsuperscript{{{unit}}}" for sign, unit in zip("ᵈʰᵐˢ", "dhms", strict=True)}
)


def as_text(value: object) -> str:
    """Return a value as the CSV files spell it, and no value as nothing."""
    if isinstance(value, date):
        return value.isoformat().replace("+00:00", "Z")
    return "" if value is None else str(value)


def to_json(value: object, **options: object) -> str:
    """Return a value as JSON, with dates and times in ISO 8601."""
    chosen = {"ensure_ascii": False, "allow_nan": False, **options}
    return json.dumps(value, default=as_text, **chosen)  # type: ignore[arg-type]


def _html(value: object) -> str:
    # Braces would open a shortcode or a tag in a site generator.
    return html.escape(as_text(value)).replace("{", "&#123;")


def _markdown(value: object) -> str:
    line = re.sub(r"\s*[\r\n]\s*", " ", as_text(value))
    return _LIST_NUMBER.sub(r"\1\\\2", _MARKDOWN_SIGNS.sub(r"\\\g<0>", line))


def _latex(value: object) -> str:
    return as_text(value).translate(_LATEX)


def _json(value: object) -> str:
    """Return text for the inside of double quotes, and any other value whole."""
    return to_json(value)[1:-1] if isinstance(value, str | date) else to_json(value)


def _csv(value: object) -> str:
    text = guarded(value) if isinstance(value, str) else as_text(value)
    return '"' + text.replace('"', '""') + '"' if set(text) & set(QUOTED) else text


ESCAPES: dict[str, Callable[[object], str]] = {
    "html": _html,
    "markdown": _markdown,
    "latex": _latex,
    "json": _json,
    "csv": _csv,
    "text": as_text,
}
_ENDINGS = {
    "html": ".html .htm .xhtml .xml .svg .rss .atom",
    "markdown": ".md .markdown",
    "latex": ".tex .latex",
    "json": ".json .yaml .yml .toml",
    "csv": ".csv",
    "text": ".txt",
}


def kind_of(*paths: Path | None) -> str:
    """Return the key in `ESCAPES` for the first path whose ending, before any `.j2`, has one."""
    for path in filter(None, paths):
        ending = Path(re.sub(r"\.(j2|jinja2?)$", "", path.name.lower())).suffix
        for kind, endings in _ENDINGS.items():
            if ending in endings.split():
                return kind
    return "text"
