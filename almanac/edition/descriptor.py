"""The shape of datapackage.json, so that a wrong value is refused under its own key.

A shape is a type, a list of the one shape that all items have, or a dictionary of keys and their
shapes. There a key that ends in `?` may be absent, and `*` stands for any other key.
"""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from almanac.edition.format import Format
from almanac.edition.model import Chapter, View
from almanac.edition.plugins import StoredPlugin

WORDS = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
    bytes: "left out",
    dict: "a set of keys and values",
}


def _shape_of(annotation: Any) -> Any:
    """Return the shape in which JSON holds a value of this type."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if is_dataclass(annotation):
        hints, shape = get_type_hints(annotation), {}
        for field in fields(annotation):
            is_needed = field.default is MISSING and field.default_factory is MISSING
            shape[field.name if is_needed else f"{field.name}?"] = _shape_of(hints[field.name])
        return shape
    if origin is tuple:
        return [_shape_of(arguments[0])]
    if origin is Mapping:
        return {"*": _shape_of(arguments[1])}
    if origin is UnionType:
        # The other choice is None, which is a default and so is never stored.
        return _shape_of(arguments[0])
    return str if origin is Literal else annotation


# Other programs may add keys of their own to a data package.
OTHERS = {"*": object}
FIELD = OTHERS | {
    "name": str,
    "title": str,
    "description": str,
    "unit": str,
    "almanac": OTHERS | {"format?": _shape_of(Format), "group?": str, "labels?": {"*": str}},
}
SITE = {
    "place": str,
    "latitude": float,
    "longitude": float,
    "height": float,
    "horizon": str,
    "timezone": str,
}
RESOURCE = OTHERS | {
    "name": str,
    "title": str,
    "hash": str,
    "schema": OTHERS | {"fields": [FIELD], "primaryKey": [str]},
    "almanac": OTHERS | {"chapter": str, "views": [_shape_of(View)], "origin?": str, "site?": SITE},
}
ABOUT = OTHERS | {
    "settings": OTHERS | {"year": int},
    "provenance": OTHERS,
    "chapters": [_shape_of(Chapter)],
    "plugins?": [_shape_of(StoredPlugin)],
}
PACKAGE = OTHERS | {"almanac": ABOUT, "resources": [RESOURCE]}


def check_shape(value: Any, shape: Any = PACKAGE, key: str = "") -> None:
    """Raise ValueError, with the key at fault, unless the value has the shape."""
    kind = shape if isinstance(shape, type) else type(shape)
    if kind is not object and type(value) not in ((int, float) if kind is float else (kind,)):
        raise ValueError(f"{key} must be {WORDS[kind]}")
    if isinstance(shape, list):
        for number, item in enumerate(value):
            name = item.get("name") if isinstance(item, dict) else None
            check_shape(item, shape[0], f"{key}[{name if isinstance(name, str) else number}]")
    elif isinstance(shape, dict):
        _check_keys(value, shape, f"{key}." if key else "")


def _check_keys(value: dict[str, Any], shape: dict[str, Any], prefix: str) -> None:
    for name in shape:
        if not name.endswith(("?", "*")) and name not in value:
            raise ValueError(f"{prefix}{name} is missing")
    shapes = {name.removesuffix("?"): each for name, each in shape.items()}
    for name, item in value.items():
        if name not in shapes and "*" not in shapes:
            raise ValueError(f"{prefix}{name} is not a key that this version of almanac knows")
        check_shape(item, shapes.get(name, shapes.get("*")), prefix + name)
