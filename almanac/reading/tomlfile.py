"""Reads a TOML file as people save it."""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from almanac.edition.encoding import decode_text
from almanac.errors import AlmanacError
from almanac.reading.limits import read_bounded

MOST_BYTES = 1_000_000

# A comment or a string, in which any character may stand; or else one that is not ASCII.
_TOKEN = re.compile(
    r'''\#.* | """(?:\\[\s\S]|[^\\])*?(?:"{3,5}|\\?\Z) | \'\'\'[\s\S]*?(?:'{3,5}|\Z)
    | "(?:\\.|[^"\\\n])*"? | '[^'\n]*'? | (?P<foreign>[^\x00-\x7f])''',
    re.VERBOSE,
)
_MINUS_SIGNS = "−–"
_CURLY_QUOTES = "“”„‟‘’‚«»″′"


def read_small_text(path: Path) -> str:
    """Return the text of a small file, with a line feed for every kind of line end."""
    content = read_bounded(path, MOST_BYTES)
    if len(content) > MOST_BYTES:
        raise AlmanacError(f"{path} is too large: the limit is {MOST_BYTES:,} bytes.")
    return re.sub(r"\r\n?", "\n", decode_text(path, content))


def read_toml(path: Path) -> dict[str, Any]:
    """Return a TOML file's keys and values. A look-alike of a space or a minus counts as one."""
    text = _TOKEN.sub(_plain_character, read_small_text(path))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise AlmanacError(f"{path} is not valid TOML: {_cause(text, error)}.") from None
    except RecursionError:
        raise AlmanacError(f"{path} is not valid TOML: its lists are nested too deeply.") from None
    except ValueError:
        raise AlmanacError(f"{path} is not valid TOML: a number has too many digits.") from None


def _plain_character(token: re.Match[str]) -> str:
    """Return what a character outside strings and comments can only mean, or the token itself."""
    character = token["foreign"]
    if not character:
        return token[0]
    if character.isspace():
        return " "
    if character in _MINUS_SIGNS:
        return "-"
    is_invisible = unicodedata.category(character) == "Cf"
    return "" if is_invisible else character


def _cause(text: str, error: tomllib.TOMLDecodeError) -> str:
    """Return why a text is not TOML, naming the character at fault if the eye would miss it."""
    found = re.search(r"at line (\d+), column (\d+)", str(error))
    number = int(found[1]) if found else text.count("\n") + 1
    line = text.split("\n")[number - 1]
    at_fault = line[int(found[2]) - 1 :][:1] if found else ""
    if at_fault.isascii() and at_fault.isprintable():
        # A curly quote that was meant to close a string leaves it open to the line's end.
        is_open = not at_fault and line.count('"') % 2 == 1
        at_fault = next((each for each in reversed(line) if each in _CURLY_QUOTES and is_open), "")
    if not at_fault or at_fault.isalpha():
        return (
            f"{error}. Put text and angles in straight quotes, write decimals with a point, and "
            "use / in paths"
        )
    name = unicodedata.name(at_fault, "control character").lower()
    remedy = "Take it out, or put the text that holds it in straight quotes"
    if at_fault in _CURLY_QUOTES:
        remedy = 'Put text and angles in straight quotes, as in "text"'
    return f"line {number} has the character U+{ord(at_fault):04X} ({name}). {remedy}"
