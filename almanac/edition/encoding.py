"""Turns the bytes of a user's text file into text, whatever it was saved in."""

import math
import re
import warnings
from pathlib import Path

from almanac.errors import AlmanacError, AlmanacWarning

# The encodings that are found without being named. With more, short texts are garbled.
_NAMES = {
    "utf_8": "UTF-8",
    "utf_16": "UTF-16",
    "utf_32": "UTF-32",
    "cp1252": "Windows-1252",
}


def decode(
    path: Path, content: bytes, given: str | None = None, remedy: str = "Save it as UTF-8."
) -> tuple[str, str]:
    """Return a file's text, without a byte order mark, and the name of its encoding.

    `given` is the encoding that the user names. `remedy` ends the message if the file is refused.
    """
    try:
        text, name = (content.decode(given), given) if given else _detected(content)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise AlmanacError(f"{path}, line {line}, is not in {given}. {remedy}") from None
    if not name:
        raise AlmanacError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252. {remedy}")
    if "\0" in text:
        line = len(re.findall(r"\r\n?|\n", text[: text.index("\0")])) + 1
        raise AlmanacError(f"{path} is not text: line {line} has a zero byte. {remedy}")
    return text.removeprefix("\ufeff"), "UTF-8" if name == "utf-8" else name


def decode_text(path: Path, content: bytes) -> str:
    """Return the text of a file for which no option names an encoding, such as a template."""
    text, name = decode(path, content)
    if name == _NAMES["cp1252"]:
        message = f"{path} is read as {name}. If a letter comes out wrong, save it as UTF-8."
        warnings.warn(message, AlmanacWarning, stacklevel=1)
    return text


def _detected(content: bytes) -> tuple[str, str]:
    """Return the text and the name of its encoding, which is empty if none fits."""
    from charset_normalizer import from_bytes

    # A table of signs and figures looks like noise to the library, so no threshold rejects one.
    matches = from_bytes(
        content, cp_isolation=list(_NAMES), threshold=math.inf, preemptive_behaviour=False
    )
    # The library ranks by how like prose a text is, and puts "Î± BoÃ¶tis" above "α Boötis".
    in_utf8 = (each for each in matches if each.encoding == "utf_8")
    best = next(in_utf8, matches.best())
    return (str(best), _NAMES[best.encoding]) if best else ("", "")
