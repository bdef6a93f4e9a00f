"""Reads single values as people write them, and says what is wrong with those it cannot."""

import math
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from almanac.edition import sexagesimal
from almanac.errors import AlmanacError, unknown

# What a title page or a caption can hold.
LONGEST_LINE = 150
# Room for any web address that browsers all take.
LONGEST_WORD = 2000
# The time to set a paragraph of overlong words grows as the square of its length.
LONGEST_PARAGRAPH = 20_000
LONGEST_PREFACE, MOST_PREFACE_LINES = 200_000, 10_000
FIRST_YEAR, LAST_YEAR = 1551, 2649
THEORIES = ("modern", "bessel", "laplace")

# A line can break within Thai, Lao, Tibetan, Burmese, Khmer, Chinese, Japanese and Korean.
_UNSPACED = "\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_WORD = re.compile(f"[^ \t\n\u200b{_UNSPACED}]+")


def read_choice(what: str, choices: Iterable[str], value: object) -> str:
    choice = str(value).strip().lower().replace("_", "-")
    if choice not in choices:
        raise unknown(what, value, choices)
    return choice


def read_names(value: object) -> tuple[str, ...]:
    """Return the names in a list, or in text with commas or spaces between them."""
    text = " ".join(map(str, value)) if isinstance(value, list | tuple | set) else str(value)
    return tuple(text.replace(",", " ").split())


def read_list(what: str, choices: tuple[str, ...], value: object) -> tuple[str, ...]:
    """Return the choices that the value names, in the order of `choices`."""
    chosen = {read_choice(what, choices, name) for name in read_names(value)}
    if not chosen:
        raise AlmanacError(f"No {what} was named. Choose from: {', '.join(choices)}.")
    return tuple(name for name in choices if name in chosen)


def read_number(what: str, low: float, high: float, unit: str, value: object) -> float:
    try:
        number = float(str(value).strip().removesuffix(unit).replace(",", ".").replace("−", "-"))
    except ValueError:
        number = math.nan
    if not low <= number <= high:
        raise AlmanacError(
            f"The {what} {value!r} must be a number from {low:g} to {high:g} {unit}".strip() + "."
        )
    return number


def read_angle(what: str, hemispheres: str, limit_deg: float, value: object) -> float:
    example = f"such as -8.43 or 8°25′48″{hemispheres[1]}"
    try:
        reading = sexagesimal.read(str(value))
    except ValueError as error:
        raise AlmanacError(
            f"The {what} {value!r} cannot be read: {error}. Give one {example}."
        ) from None
    angle_deg = reading.value * (15 if reading.marks[0] == "h" else 1)
    if reading.hemisphere not in hemispheres or abs(angle_deg) > limit_deg:
        raise AlmanacError(
            f"The {what} {value!r} is impossible. "
            f"It runs from {limit_deg}°{hemispheres[1]} to {limit_deg}°{hemispheres[0]}."
        )
    return angle_deg + 0.0


def read_text(value: object) -> str:
    # Bytes that the terminal's encoding could not read would make the files invalid UTF-8.
    return str(value).encode("utf-8", "replace").decode().strip()


def read_line(what: str, value: object) -> str:
    line = " ".join(read_text(value).split())
    if len(line) > LONGEST_LINE:
        raise AlmanacError(f"The {what} has {len(line)} characters. Keep it to {LONGEST_LINE}.")
    return line


def read_preface(value: object) -> str:
    text = read_text(value)
    if len(text) > LONGEST_PREFACE or text.count("\n") >= MOST_PREFACE_LINES:
        raise AlmanacError(
            f"The preface is over the limit of {LONGEST_PREFACE:,} characters or "
            f"{MOST_PREFACE_LINES:,} lines."
        )
    for paragraph in re.split(r"\n\s*\n", text):
        check_paragraph(paragraph, "The preface")
    return text


def check_paragraph(text: str, name: str) -> None:
    """Refuse a paragraph that is too long, or has a word that is. `name` opens the message."""
    word = max(_WORD.findall(text), key=len, default="")
    if len(word) > LONGEST_WORD:
        raise AlmanacError(
            f"{name} has a word of {len(word):,} characters, which begins {word[:20]!r}. "
            f"The limit is {LONGEST_WORD:,}."
        )
    if len(text) > LONGEST_PARAGRAPH:
        raise AlmanacError(
            f"{name} has a paragraph of {len(text):,} characters. The limit is "
            f"{LONGEST_PARAGRAPH:,}. Divide it with blank lines."
        )


def read_texts(value: object) -> tuple[str, ...]:
    return tuple(map(str, value if isinstance(value, list | tuple) else [value]))


def read_switch(value: object) -> bool:
    return read_choice("value", ("true", "false"), value) == "true"


def read_path(value: object) -> Path:
    if "\0" in str(value):
        raise AlmanacError(f"{value!r} cannot be a path.")
    try:
        return Path(str(value)).expanduser()
    except RuntimeError:
        # No user has that name, so the tilde is part of a file's, as a shell would take it.
        return Path(str(value))


def read_paths(value: object) -> tuple[Path, ...]:
    """Return the paths in a list, or the one path that is given, if any."""
    return tuple(read_path(text) for text in read_texts(value or ()))


def read_year(value: object) -> int:
    text = str(value).strip()
    if not re.fullmatch(r"-?[0-9]{1,9}", text):
        raise AlmanacError(f"{value!r} is not a year. Give one such as 2027.")
    if not FIRST_YEAR <= int(text) <= LAST_YEAR:
        raise AlmanacError(
            f"The year {text} is out of range. DE440 allows {FIRST_YEAR} to {LAST_YEAR}."
        )
    return int(text)


def read_years(value: object) -> range:
    """One year, or a range such as 2025-2034."""
    both = re.fullmatch(r"(\d+) *(?:[-–—]|\.\.) *(\d+)", str(value).strip())
    first, last = map(read_year, both.groups() if both else (value, value))
    if last < first:
        raise AlmanacError(f"The years {value} run backwards. Give {last}-{first}.")
    return range(first, last + 1)


def read_theory(value: object) -> str:
    if str(value).strip().lower().endswith(".toml"):
        return str(read_path(str(value).strip()))
    try:
        return read_choice("theory", THEORIES, value)
    except AlmanacError as error:
        raise AlmanacError(f"{error} Or give a file of constants, FILE.toml.") from None


def read_height(value: object) -> float:
    if re.fullmatch(r"[1-9]\d?,\d{3} ?m?", str(value).strip()):
        raise AlmanacError(f"The height {value!r} is ambiguous. Write it without the comma.")
    return read_number("height", -500, 10_000, "m", value)


def read_jobs(value: object) -> int:
    if not re.fullmatch("[0-9]{1,9}", str(value).strip()):
        raise AlmanacError(f"The number of jobs {value!r} must be a whole number, from 1.")
    return int(str(value))


read_latitude = partial(read_angle, "latitude", "NS", 90)
read_longitude = partial(read_angle, "longitude", "EW", 180)
