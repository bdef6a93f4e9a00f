"""What the user asked for: read once, validated once, then frozen."""

import math
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime, tzinfo
from difflib import get_close_matches
from functools import cache, partial
from importlib.resources import files
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from almanac.edition import sexagesimal
from almanac.errors import AlmanacError, AlmanacWarning, unknown

FIRST_YEAR, LAST_YEAR = 1551, 2649
CHAPTERS = (
    "calendar", "phenomena", "sun", "moon", "stars", "planets", "eclipses", "local", "nautical",
    "explanation",
)  # fmt: skip
YEARBOOK = tuple(name for name in CHAPTERS if name != "nautical")
CHAPTERS_OF_THE_MOON = ("moon", "eclipses", "nautical")
THEORIES = ("modern", "bessel", "laplace")
LANGUAGES = ("en", *sorted(path.stem for path in Path(__file__).with_name("locale").glob("*.po")))
FORMATS = ("data", "html", "pdf")
# What a title page or a caption can hold.
LONGEST_LINE = 150
GREENWICH = {"latitude": 51.4779, "longitude": 0.0, "height": 46.0, "place": "Greenwich"}


@dataclass(frozen=True)
class Settings:
    """Those that shape an edition. Make one with `read_settings`."""

    year: int
    theory: str = "modern"
    chapters: tuple[str, ...] = YEARBOOK
    ephemeris: Path | None = None
    delta_t: float | None = None
    mean_epoch: str = "mid-year"
    latitude: float = 0.0
    longitude: float = 0.0
    height: float = 0.0
    place: str = ""
    timezone: str = "UTC"
    paper: str = "a4"
    language: str = "en"
    title: str = ""
    publisher: str = ""
    preface: str = ""
    logo: Path | None = None
    stars: Path | None = None
    templates: Path | None = None
    # How to read the file of stars.
    encoding: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    column: tuple[str, ...] = ()

    def stored(self) -> dict[str, Any]:
        """As kept in an edition, which must not depend on where its inputs lay."""
        plain = asdict(self) | {"chapters": list(self.chapters), "theory": Path(self.theory)}
        for key in ("templates", "encoding", "sheet", "decimal", "column"):
            del plain[key]
        return {k: read_text(v.name) if isinstance(v, Path) else v for k, v in plain.items()}


def read_settings(options: Mapping[str, object]) -> Settings:
    """Validate options given as text or as values. None means that one was not given."""
    values: dict[str, Any] = {"year": date.today().year} | read_options(options)
    if values.get("theory", "modern") != "modern":
        values.setdefault("mean_epoch", "year-start")
        values.setdefault("chapters", tuple(c for c in YEARBOOK if c not in CHAPTERS_OF_THE_MOON))
        if lunar := [name for name in values["chapters"] if name in CHAPTERS_OF_THE_MOON]:
            raise AlmanacError(
                f"The chapter {lunar[0]!r} needs the Moon, which the classical theories lack. "
                "Leave it out, or use --theory modern."
            )
    if "nautical" in values.get("chapters", ()):
        # The tables must not go to sea without their directions.
        values["chapters"] = read_list("chapter", CHAPTERS, (*values["chapters"], "explanation"))
    located = {"latitude", "longitude"} & values.keys()
    if len(located) == 1:
        raise AlmanacError("Give --latitude and --longitude together, or neither for Greenwich.")
    settings = Settings(**(values if located else GREENWICH | values))
    _warn_of_distant_zone(settings)
    return settings


def read_options(options: Mapping[str, object]) -> dict[str, Any]:
    for key in options:
        if key not in READERS:
            raise unknown("setting", key, READERS)
    return {key: READERS[key](value) for key, value in options.items() if value is not None}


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


def read_choice(what: str, choices: Iterable[str], value: object) -> str:
    choice = str(value).strip().lower().replace("_", "-")
    if choice not in choices:
        raise unknown(what, value, choices)
    return choice


def read_theory(value: object) -> str:
    if str(value).strip().lower().endswith(".toml"):
        return str(read_path(str(value).strip()))
    try:
        return read_choice("theory", THEORIES, value)
    except AlmanacError as error:
        raise AlmanacError(f"{error} Or give a file of constants, FILE.toml.") from None


def read_list(what: str, choices: tuple[str, ...], value: object) -> tuple[str, ...]:
    """Names in a list, or in text with commas or spaces between them; in the order of `choices`."""
    text = " ".join(map(str, value)) if isinstance(value, list | tuple | set) else str(value)
    chosen = {read_choice(what, choices, name) for name in text.replace(",", " ").split()}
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


def read_texts(value: object) -> tuple[str, ...]:
    return tuple(map(str, value if isinstance(value, list | tuple) else [value]))


def read_jobs(value: object) -> int:
    if not re.fullmatch("[0-9]{1,9}", str(value).strip()):
        raise AlmanacError(f"The number of jobs {value!r} must be a whole number, from 1.")
    return int(str(value))


def read_switch(value: object) -> bool:
    return read_choice("value", ("true", "false"), value) == "true"


def read_path(value: object) -> Path:
    if "\0" in str(value):
        raise AlmanacError(f"{value!r} cannot be a path.")
    return Path(str(value)).expanduser()


def read_timezone(value: object) -> str:
    names = files("tzdata").joinpath("zones").read_text("utf-8").split()
    wanted = str(value).strip().lower().replace(" ", "_")
    for name in names:
        if name.lower() == wanted:
            return name
    cities = {name.rpartition("/")[2].lower(): name for name in names if "/" in name}
    city = wanted.rpartition("/")[2]
    near = [cities[name] for name in get_close_matches(city, cities, cutoff=0.7)]
    hint = f"Did you mean {' or '.join(near)}?" if near else "Give a name such as Europe/Lisbon."
    raise AlmanacError(f"Unknown time zone {value!r}. {hint}")


@cache
def zone(name: str) -> tzinfo:
    """From the tzdata package and not the system, so that every machine agrees."""
    with files("tzdata.zoneinfo").joinpath(*read_timezone(name).split("/")).open("rb") as file:
        return ZoneInfo.from_file(file, name)


def _warn_of_distant_zone(settings: Settings) -> None:
    if settings.timezone == "UTC":
        return
    moments = (datetime(settings.year, month, 1, tzinfo=UTC) for month in (1, 7))
    offsets = (moment.astimezone(zone(settings.timezone)).utcoffset() for moment in moments)
    offset_h = min(offset.total_seconds() for offset in offsets if offset is not None) / 3600
    apart_h = abs((offset_h - settings.longitude / 15 + 12) % 24 - 12)
    if apart_h > 3.25:
        warnings.warn(
            f"The time zone {settings.timezone} is {apart_h:.0f} hours from the mean time of "
            f"longitude {settings.longitude:g}°. The sign may be wrong: east is positive.",
            AlmanacWarning,
            stacklevel=1,
        )


read_latitude = partial(read_angle, "latitude", "NS", 90)
read_longitude = partial(read_angle, "longitude", "EW", 180)
read_formats = partial(read_list, "format", FORMATS)

READERS: dict[str, Callable[[object], Any]] = {
    "year": read_year,
    "theory": read_theory,
    "chapters": partial(read_list, "chapter", CHAPTERS),
    "ephemeris": read_path,
    "delta_t": partial(read_number, "ΔT", -43_200, 43_200, "s"),
    "mean_epoch": partial(read_choice, "mean epoch", ("mid-year", "year-start")),
    "latitude": read_latitude,
    "longitude": read_longitude,
    "height": partial(read_number, "height", -500, 10_000, "m"),
    "place": partial(read_line, "place"),
    "timezone": read_timezone,
    "paper": partial(read_choice, "paper", ("a4", "letter")),
    "language": partial(read_choice, "language", LANGUAGES),
    "title": partial(read_line, "title"),
    "publisher": partial(read_line, "publisher"),
    "preface": read_text,
    "logo": read_path,
    "stars": read_path,
    "templates": read_path,
    "encoding": read_text,
    "sheet": read_text,
    "decimal": read_text,
    "column": read_texts,
}
# Options of a run, which shape no edition.
RUN_READERS: dict[str, Callable[[object], Any]] = {
    "year": read_years,
    "output": read_path,
    "name": read_text,
    "format": read_formats,
    "jobs": read_jobs,
    "quiet": read_switch,
}
