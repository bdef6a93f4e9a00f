"""The site that the lines about a table give, such as "Location: W084 25, N33 46"."""

import re
from collections.abc import Sequence

from almanac.errors import AlmanacError
from almanac.reading.raw import StatedSite
from almanac.reading.statements import Prose

_ANGLE = r"(\d{1,3}(?:\.\d+)?)(?: ?[°º]? ?(\d\d?(?:\.\d+)?)(?: ?['′’] ?(\d\d?(?:\.\d+)?))?)?"
_MARKS = "[°º'′’\"″”]*"
_LETTER_FIRST = re.compile(rf"(?<!\w)([NSEW]) ?{_ANGLE}")
_LETTER_LAST = re.compile(rf"(?<![\w.]){_ANGLE}{_MARKS} ?([NSEW])(?:orth|outh|ast|est)?(?!\w)")
_SIGNED = r"[a-z]*\.?[ :=,;\t]+([-+−]?\d{1,3}(?:\.\d+)?)"
_HEIGHT = re.compile(r"(?:[\"″], |(?i:height|elevation|altitude)[ :=]+)(-?\d{1,4}(?:\.\d+)?) ?m\b")


def stated_sites(lines: Sequence[str]) -> list[StatedSite]:
    """Return each different site that some lines give. Raises ValueError for an impossible one."""
    sites = list(dict.fromkeys(filter(None, map(_site, lines))))
    if not sites and (spread_over_lines := _site(" ".join(lines[:20]))):
        sites = [spread_over_lines]
    if any(abs(site.latitude_deg) > 90 or abs(site.longitude_deg) > 180 for site in sites):
        raise ValueError("it gives a latitude or a longitude that is impossible")
    return sites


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
    return StatedSite(angles["lat"][0], angles["lon"][0], height and float(height[1]), step_deg)


def _angle(fields: Sequence[str | None]) -> tuple[float, float]:
    """Return degrees, minutes and seconds as degrees, and what their last figure is worth."""
    given = [field for field in fields if field]
    size_deg = sum(float(field) / 60**rank for rank, field in enumerate(given))
    places = len(given[-1].partition(".")[2])
    return size_deg, 1 / 60 ** (len(given) - 1) / 10**places


def site_in(prose: Prose) -> StatedSite | None:
    """Return the site that a format declares, or that the titles and notes give."""
    raw = prose.raw
    if raw.site or raw.facts.get("centre") == "geocentric":
        return raw.site
    try:
        found = stated_sites(prose.lines)
    except ValueError as error:
        raise AlmanacError(f"{raw.path}: {error}.") from None
    if len(found) > 1:
        raise AlmanacError(f"{raw.path} gives two sites. Give each its own file.")
    return found[0] if found else None
