"""What the lines about a table say: its year, month, body, twilight, site and zone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from almanac.analysis.audit.events import clocks
from almanac.analysis.audit.events.vocabulary import bodies_named, twilights_named
from almanac.reading.cells import quoted
from almanac.reading.events.moments import YEAR
from almanac.reading.grids import month_named

LONGEST_TITLE = 400
_YEAR = re.compile(rf"(?<![\w.:°+]){YEAR}(?![\w°]|[.:]\d| ?(?:m|ft)\b)")
_ANGLE = r"(\d{1,3}(?:\.\d+)?)(?: ?[°º]? ?(\d\d?(?:\.\d+)?)(?: ?['′’] ?(\d\d?(?:\.\d+)?))?)?"
_MARKS = "[°º'′’\"″”]*"
_LETTER_FIRST = re.compile(rf"(?<!\w)([NSEW]) ?{_ANGLE}")
_LETTER_LAST = re.compile(rf"(?<![\w.]){_ANGLE}{_MARKS} ?([NSEW])(?:orth|outh|ast|est)?(?!\w)")
_SIGNED = r"[a-z]*\.?[ :=,;\t]+([-+−]?\d{1,3}(?:\.\d+)?)"
_HEIGHT = re.compile(r"(?:[\"″], |(?i:height|elevation|altitude)[ :=]+)(-?\d{1,4}(?:\.\d+)?) ?m\b")


@dataclass(frozen=True)
class Context:
    """What the titles so far say of the rows below them."""

    year: int | None = None
    month: int = 0
    body: str = ""
    twilight: str = ""

    def after(self, titles: Sequence[str]) -> "Context":
        """Return the context below some more titles."""
        lines = [line[:LONGEST_TITLE] for line in titles]
        # USNO's subject is on this line. The town's name above it may be Mars or Sun Valley.
        lines = [line for line in lines if re.search(rf" for {YEAR}\b", line)][-1:] or lines
        text = " ".join(lines)
        years, bodies = set(_YEAR.findall(text)), bodies_named(text)
        twilights = twilights_named(text) if re.search(r"(?i)twilight|crep[uú]sc", text) else []
        beside_year = re.findall(rf"([^\W\d]+)\.?(?: de|,)? {YEAR}\b", text)
        months = set(map(month_named, beside_year + lines)) - {0}
        context = self
        if len(years) == 1:
            context = replace(context, year=int(years.pop()))
        if len(months) == 1:
            context = replace(context, month=months.pop())
        if len(bodies) == 1:
            context = replace(context, body=bodies[0])
        if len(twilights) == 1:
            context = replace(context, twilight=twilights[0])
        return context


class StatedSite(NamedTuple):
    """East is positive. `step_deg` is what the last figure of the coordinates is worth."""

    latitude_deg: float
    longitude_deg: float
    step_deg: float
    height_m: float | None


def stated_sites(titles: Sequence[str]) -> list[StatedSite]:
    """Return each different site that the titles give. Raises ValueError for an impossible one."""
    lines = [line[:LONGEST_TITLE] for line in titles]
    sites = list(dict.fromkeys(filter(None, map(_site, lines))))
    if not sites and (spread_over_lines := _site(" ".join(lines[:20]))):
        sites = [spread_over_lines]
    if any(abs(site.latitude_deg) > 90 or abs(site.longitude_deg) > 180 for site in sites):
        raise ValueError("its heading gives a latitude or a longitude that is impossible")
    return sites


def stated_zones(titles: Sequence[str]) -> list[str]:
    """Return each different zone that the titles name. Raises ValueError for an unknown one.

    Abbreviations count only if nothing is spelt out, since UT is also Utah.
    """
    for read in (clocks.zone_in_full, clocks.zone_in_letters):
        zones = []
        for line in titles:
            try:
                zones.append(read(line[:LONGEST_TITLE]))
            except ValueError as error:
                raise ValueError(f"in {quoted(line, 60)}, {error}") from None
        if any(zones):
            return list(dict.fromkeys(filter(None, zones)))
    return []


def _site(line: str) -> StatedSite | None:
    angles: dict[str, tuple[float, float]] = {}
    first = [(found[1], found.groups()[1:]) for found in _LETTER_FIRST.finditer(line)]
    last = [(found[4], found.groups()[:3]) for found in _LETTER_LAST.finditer(line)]
    for letter, fields in max(first, last, key=len):
        size_deg, step_deg = _angle(fields)
        axis = "lat" if letter in "NS" else "lon"
        angles[axis] = -size_deg if letter in "SW" else size_deg, step_deg
    for axis in {"lat", "lon"} - angles.keys():
        if found := re.search(rf"(?i)\b{axis}{_SIGNED}(?![\d.]|°? ?\d+['′])", line):
            size_deg, step_deg = _angle([found[1].lstrip("-+−")])
            angles[axis] = -size_deg if found[1][0] in "-−" else size_deg, step_deg
    if len(angles) < 2:
        return None
    height = _HEIGHT.search(line)
    step_deg = max(angles["lat"][1], angles["lon"][1])
    return StatedSite(angles["lat"][0], angles["lon"][0], step_deg, height and float(height[1]))


def _angle(fields: Sequence[str | None]) -> tuple[float, float]:
    """Return degrees, minutes and seconds as degrees, and what their last figure is worth."""
    given = [field for field in fields if field]
    size_deg = sum(float(field) / 60**rank for rank, field in enumerate(given))
    places = len(given[-1].partition(".")[2])
    return size_deg, 1 / 60 ** (len(given) - 1) / 10**places
