"""Reads the custom properties of the book's stylesheets, such as `--table-size`, as written."""

import posixpath
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import tinycss2
from tinycss2.color4 import parse_color

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.publish.book.canvas import Colour

POINTS = {"pt": 1, "px": 0.75, "pc": 12, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
# The selectors that reach the whole book. Where both set a property, the later in this list wins.
ROOTS = ("html", ":root")


@dataclass(frozen=True)
class Property:
    """One declaration. `tokens` is its value without spaces and comments."""

    name: str
    tokens: list[Any]
    file: str
    line: int
    priority: tuple[bool, int]

    @property
    def is_auto(self) -> bool:
        return self._text.lower() == "auto"

    def number(self, least: float, most: float) -> float:
        token = self._token("number")
        if token is None or not least <= token.value <= most:
            raise self.error(f"Give auto, or a number from {least:g} to {most:g} with no unit.")
        return float(token.value)

    def length_pt(self, least_pt: float, most_pt: float) -> float:
        token = self._token("dimension")
        length_pt = 0.0 if self._text == "0" else None
        if token is not None and token.lower_unit in POINTS:
            length_pt = token.value * POINTS[token.lower_unit]
        if length_pt is None or not least_pt <= length_pt <= most_pt:
            units = ", ".join(POINTS)
            raise self.error(f"Give a length from {least_pt:g}pt to {most_pt:.0f}pt, in {units}.")
        return length_pt

    def colour(self) -> Colour:
        """Return red, green and blue from 0 to 1, as they look on white paper."""
        colour: Any = parse_color(self._text)
        if getattr(colour, "space", None) not in ("srgb", "hsl", "hwb"):
            raise self.error("Give a colour such as navy, #1f4f7d, rgb(31 79 125) or hsl(…).")
        channels = (min(1, max(0, channel)) for channel in colour.to("srgb").coordinates)
        red, green, blue = (1 - colour.alpha * (1 - channel) for channel in channels)
        return red, green, blue

    def error(self, remedy: str) -> AlmanacError:
        place = f"{self.file}, line {self.line}"
        return AlmanacError(f"{place}: {self.name}: {self._text} cannot be used. {remedy}")

    @property
    def _text(self) -> str:
        return " ".join(token.serialize() for token in self.tokens)

    def _token(self, kind: str) -> Any:
        if len(self.tokens) == 1 and self.tokens[0].type == kind:
            return self.tokens[0]
        return None


def read_properties(
    assets: Mapping[str, bytes], sheets: Iterable[str], names: tuple[str, ...]
) -> dict[str, Property]:
    """Return those of the named properties that the sheets set, with each `var()` filled in."""
    found: dict[str, Property] = {}
    for sheet in sheets:
        for selector, file, declaration in _declarations(assets, sheet, ()):
            name = declaration.name
            place = f"{file}, line {declaration.source_line}"
            _warn_if_unheeded(name, selector, place, names)
            if selector not in ROOTS or not name.startswith("--"):
                continue
            priority = declaration.important, ROOTS.index(selector)
            if name not in found or priority >= found[name].priority:
                tokens = _meaningful(declaration.value)
                found[name] = Property(name, tokens, file, declaration.source_line, priority)
    return {name: _substituted(found[name], found) for name in names if name in found}


def _declarations(
    assets: Mapping[str, bytes], path: str, importers: tuple[str, ...]
) -> Iterator[tuple[str, str, Any]]:
    """Yield the selector, the file and each declaration that applies in print."""
    if path in importers or path not in assets:
        return
    file = path.removeprefix("assets/")
    rules = _meaningful(tinycss2.parse_stylesheet(assets[path].decode("utf-8-sig", "replace")))
    while rules:
        rule = rules.pop(0)
        keyword = getattr(rule, "lower_at_keyword", "")
        if rule.type == "error":
            raise AlmanacError(f"{file}, line {rule.source_line}, is not CSS: {rule.message}")
        if keyword == "import" and (address := _address(rule)):
            imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), address))
            yield from _declarations(assets, imported, (*importers, path))
        elif keyword == "media" and rule.content and {"print", "all"} & set(_selectors(rule)):
            rules[:0] = _meaningful(tinycss2.parse_rule_list(rule.content))
        elif keyword in ("", "page") and rule.content:
            selectors = ["@page"] if keyword else _selectors(rule)
            roots = [root for root in ROOTS if root in selectors]
            for item in tinycss2.parse_blocks_contents(rule.content):
                if item.type == "declaration":
                    yield (roots or selectors)[-1], file, item


def _selectors(rule: Any) -> list[str]:
    text = tinycss2.serialize(token for token in rule.prelude if token.type != "comment")
    return [selector.strip().lower() for selector in text.split(",")]


def _address(rule: Any) -> str:
    """Return what an @import names, whether as "x", url(x) or url("x")."""
    for token in _meaningful(rule.prelude)[:1]:
        for inner in _meaningful(getattr(token, "arguments", [token]))[:1]:
            return str(getattr(inner, "value", ""))
    return ""


def _meaningful(tokens: Iterable[Any]) -> list[Any]:
    return [token for token in tokens if token.type not in ("whitespace", "comment")]


def _substituted(wanted: Property, found: Mapping[str, Property]) -> Property:
    tokens = wanted.tokens
    # Each turn follows one reference, so a circle of them ends in a value that is refused.
    for _ in found:
        if len(tokens) != 1 or getattr(tokens[0], "lower_name", "") != "var":
            break
        arguments = _meaningful(tokens[0].arguments)
        name = arguments[0].serialize() if arguments else ""
        tokens = found[name].tokens if name in found else arguments[2:] or tokens
    return Property(wanted.name, tokens, wanted.file, wanted.line, wanted.priority)


def _warn_if_unheeded(name: str, selector: str, place: str, names: tuple[str, ...]) -> None:
    advice = ""
    if name in names and selector not in ROOTS:
        advice = "Set it in a rule for :root."
    elif selector == "@page" and name.startswith(("margin", "size")):
        advice = "Use --paper, or --margin-top, -bottom, -inner and -outer in a rule for :root."
    elif name not in names and name.startswith(("--table-", "--margin-")):
        advice = f"Did you mean {get_close_matches(name, names, 1, cutoff=0)[0]}?"
    if advice:
        message = f"{place}: the book does not heed {name} there. {advice}"
        warnings.warn(message, AlmanacWarning, stacklevel=1)
