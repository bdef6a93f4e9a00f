"""Keeps only what draws in a user's SVG: no scripts, outside references or metadata."""

import base64
import re
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

import tinycss2

from almanac.edition.bitmaps import clean_bitmap
from almanac.errors import AlmanacError

SVG = "http://www.w3.org/2000/svg"
XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
MOST_ELEMENTS = 50_000
MOST_DEPTH = 60
MOST_ENTITY_BYTES = 20_000_000

ELEMENTS = re.compile(
    "svg|g|defs|symbol|use|switch|style|image|path|rect|circle|ellipse|line|polyline"
    "|polygon|text|tspan|textPath|marker|pattern|clipPath|mask|(linear|radial)Gradient|stop"
    "|filter|fe[A-Z][A-Za-z]+"
)
ATTRIBUTES = re.compile(
    "id|class|style|type|version|viewBox|preserveAspectRatio|width|height|[cdfr]?[xy][12]?|z|f?r|d"
    "|points|pathLength|rotate|offset|orient|ref[XY]|opacity|display|visibility|overflow|direction"
    "|startOffset|textLength|lengthAdjust|spreadMethod|systemLanguage|requiredExtensions"
    "|(fill|stroke|font|text|stop|clip|mask|marker|color|flood|filter|transform)(-[a-z-]+)?"
    "|[a-z]+-(spacing|baseline|rendering|mode)|baseline-shift|paint-order|vector-effect"
    "|[a-zA-Z]+(Units|Transform)|marker(Width|Height)|in2?|result|mode|operator|values|k[1-4]"
    "|stdDeviation|radius|scale|seed|baseFrequency|numOctaves|tableValues|slope|intercept"
)
CSS_FUNCTIONS = re.compile(
    "rgba?|hsla?|hwb|(ok)?l(ab|ch)|var|calc|matrix|(translate|scale|skew)[xy]?|rotate|blur"
    "|drop-shadow|not|is|nth-[a-z-]+"
)
BITMAP = re.compile(r"data:image/(?:png|jpe?g|gif|webp);base64,([A-Za-z0-9+/=\s]*)")


def is_svg(content: bytes) -> bool:
    """Return whether a file begins as XML does, and so can be no picture but an SVG."""
    return content[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def clean_svg(content: bytes, name: str) -> bytes:
    """Return the drawing alone. Cleaning it again changes nothing.

    `name` opens each error's message, as "The logo club.svg" does.
    """
    try:
        _check_xml(content, name)
        root = ElementTree.fromstring(content)
        if root.tag not in ("svg", f"{{{SVG}}}svg"):
            raise ValueError
        _clean(root, name)
        _drop_unseen(root)
        _check_size(root, name)
    except (expat.ExpatError, ElementTree.ParseError, ValueError, LookupError, RecursionError):
        raise AlmanacError(f"{name} is not a sound PNG, JPEG or SVG picture.") from None
    root.set("xmlns", SVG)
    # Readers of SVG know this attribute by its usual prefix.
    ElementTree.register_namespace("xlink", XLINK_HREF[1:].partition("}")[0])
    return ElementTree.tostring(root, encoding="unicode").encode()


def _check_xml(content: bytes, name: str) -> None:
    """Refuse XML that is not safe to parse."""
    elements, references = 0, content.count(b"&")

    def check_entity(entity: str, is_parameter: bool, value: str | None, *_: object) -> None:
        # Illustrator names its namespaces by entities, so short and plain ones are allowed.
        if value is None or "&" in value or len(value) * references > MOST_ENTITY_BYTES:
            raise AlmanacError(f"{name} defines the entity {entity!r}. Save it as plain SVG.")

    def count_element(*_: object) -> None:
        nonlocal elements
        elements += 1
        if elements > MOST_ELEMENTS:
            raise _too_intricate(name)

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = check_entity
    parser.StartElementHandler = count_element
    parser.Parse(content, True)


def _tag(element: Element) -> str:
    return element.tag.removeprefix(f"{{{SVG}}}")


def _clean(element: Element, name: str) -> None:
    element.tag = _tag(element)
    if element.tag == "a":
        element.tag = "tspan" if (element.text or "").strip() else "g"
    attributes = {}
    for key, value in element.items():
        if key in ("href", XLINK_HREF):
            if element.tag != "image" and value.startswith("#"):
                attributes[key] = value
            elif element.tag == "image" and (bitmap := BITMAP.fullmatch(value)):
                attributes[key] = _clean_embedded(bitmap[1], name)
        elif key == "style":
            attributes[key] = _clean_css(value)
        elif key == XML_SPACE or (ATTRIBUTES.fullmatch(key) and _is_safe_value(value)):
            attributes[key] = value
    element.attrib = attributes
    if element.tag == "style":
        # A browser joins the text on either side of a child, which could spell anything.
        element.text, element[:] = _clean_css(element.text or ""), []
    _remove(element, lambda each: _tag(each) != "a" and not ELEMENTS.fullmatch(_tag(each)))
    for child in element:
        _clean(child, name)
    _remove(element, lambda each: each.tag == "image" and not _address(each))


def _remove(parent: Element, is_unwanted: Callable[[Element], bool]) -> None:
    """Remove some children, and keep the words that follow each."""
    kept: list[Element] = []
    for child in parent:
        if not is_unwanted(child):
            kept.append(child)
        elif kept:
            kept[-1].tail = (kept[-1].tail or "") + (child.tail or "")
        else:
            parent.text = (parent.text or "") + (child.tail or "")
    parent[:] = kept


def _drop_unseen(root: Element) -> None:
    """Remove hidden layers, names that nothing refers to, and words outside any text."""
    sheets = " ".join(each.text or "" for each in root.iter("style"))
    values = " ".join(value for each in root.iter() for value in each.attrib.values())
    used = set(re.findall(r"""#([^\s"'()]+)""", unquote(f"{values} {sheets}")))
    used |= set(re.findall(r"#([\w-]+)", sheets))

    def is_used(element: Element) -> bool:
        return element.tag == "style" or element.get("id") in used

    def is_hidden_layer(element: Element) -> bool:
        style = f"display:{element.get('display')};{element.get('style', '')}"
        is_hidden = re.findall(r"display\s*:\s*(\w+)", style)[-1] == "none"
        return is_hidden and not any(map(is_used, element.iter()))

    for element in root.iter():
        # A stylesheet could show a layer again.
        if "display" not in sheets:
            _remove(element, is_hidden_layer)
        if not is_used(element):
            element.attrib.pop("id", None)
    in_text = {each for text in root.iter("text") for each in text.iter()}
    for element in set(root.iter()) - in_text - set(root.iter("style")):
        element.text = None
        for child in element:
            child.tail = None


def _address(element: Element) -> str:
    return element.get("href") or element.get(XLINK_HREF, "")


def _clean_embedded(encoded: str, name: str) -> str:
    """Return the address of an embedded bitmap, without the bitmap's metadata."""
    suffix, content = clean_bitmap(base64.b64decode(encoded + "=="), f"{name} holds a bitmap that")
    kind = "jpeg" if suffix == "jpg" else suffix
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _is_safe_value(css: str) -> bool:
    return "(" not in css or _are_safe(tinycss2.parse_component_value_list(css))


def _are_safe(tokens: Iterable[Any]) -> bool:
    """Return whether CSS tokens refer to nothing outside the picture."""
    return all(map(_is_safe, tokens))


def _is_safe(token: Any) -> bool:
    if token.type == "url":
        return bool(token.value.startswith("#"))
    if token.type == "function" and token.lower_name == "url":
        return str(tinycss2.serialize(token.arguments)).strip().startswith('"#')
    if token.type == "function":
        return bool(CSS_FUNCTIONS.fullmatch(token.lower_name)) and _are_safe(token.arguments)
    if token.type == "at-keyword":
        return bool(token.lower_value == "media")
    return token.type != "error" and _are_safe(getattr(token, "content", ()))


def _clean_css(css: str) -> str:
    """Return a stylesheet or some declarations, without comments and what is not safe."""
    tokens = tinycss2.parse_component_value_list(css, skip_comments=True)
    css = tinycss2.serialize(tokens)
    if _are_safe(tokens):
        return css
    kept = []
    for part in tinycss2.parse_blocks_contents(css, skip_comments=True, skip_whitespace=True):
        if part.type == "declaration" and _are_safe(part.value):
            kept.append(f"{part.serialize()};")
        elif part.type == "qualified-rule" and _are_safe(part.prelude):
            inner = _clean_css(tinycss2.serialize(part.content))
            kept.append(f"{tinycss2.serialize(part.prelude)}{{{inner}}}")
    return "".join(kept)


def _check_size(root: Element, name: str) -> None:
    """Refuse a drawing that is too large or too deep once each `use` is replaced by its copy."""
    targets = {f"#{each.get('id')}": each for each in root.iter()}
    waiting = [(root, 0)]
    for _ in range(MOST_ELEMENTS + 1):
        if not waiting:
            return
        element, depth = waiting.pop()
        if depth > MOST_DEPTH or len(waiting) > MOST_ELEMENTS:
            break
        waiting += [(child, depth + 1) for child in element]
        if element.tag == "use" and _address(element) in targets:
            waiting.append((targets[_address(element)], depth + 1))
    raise _too_intricate(name)


def _too_intricate(name: str) -> AlmanacError:
    return AlmanacError(
        f"{name} is over the limit of {MOST_ELEMENTS:,} elements, nested {MOST_DEPTH} deep. "
        "Save it as PNG."
    )
