"""What the user asked for: read once, validated once, then frozen."""

import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import Any

from almanac.errors import AlmanacError, AlmanacWarning, unknown
from almanac.values import (
    read_choice,
    read_latitude,
    read_line,
    read_list,
    read_longitude,
    read_number,
    read_path,
    read_switch,
    read_text,
    read_texts,
    read_timezone,
    zone,
)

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

    @property
    def epoch_name(self) -> str:
        return f"J{self.year}.5" if self.mean_epoch == "mid-year" else f"B{self.year}.0"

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
    if not located and values.get("place", "Greenwich") not in ("", "Greenwich"):
        warnings.warn(
            f"The place {values['place']!r} has no --latitude and --longitude, so its tables are "
            "those of Greenwich.",
            AlmanacWarning,
            stacklevel=1,
        )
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
    "height": read_height,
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
