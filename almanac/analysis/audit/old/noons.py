"""The instant and meridian of a column, from the title, its heading and the options."""

from dataclasses import replace

from almanac.analysis.audit.instants import WHENS, TimeConvention
from almanac.errors import AlmanacError
from almanac.reading.old_page.layout import Page
from almanac.reading.old_page.title import MERIDIANS_DEG
from almanac.settings.towns.lookup import find_town

# The national almanacs began their days at noon until the end of 1924.
FIRST_CIVIL_YEAR = 1925
# A longitude that the user gives is the title's own meridian if it lies this near.
SAME_MERIDIAN_DEG = 0.5


def with_page_instant(
    page: Page, instant: str, asked: TimeConvention, scale: str, year: int, *, is_chosen: bool
) -> TimeConvention:
    """Return the `asked` time convention with what the page says of it.

    `instant` is any that the column's own heading names, and `scale` any time scale that the file
    does. `year` is that of its first row. `is_chosen` tells whether the user gave `--at`.
    """
    title = page.title
    asked = replace(asked, astronomical_day=asked.astronomical_day or title.astronomical_day)
    if asked.timed:
        kind = title.kind_of_time
        if kind and not scale and not is_chosen:
            asked = replace(asked, at=f"{kind}-noon")
    elif instant or title.instant:
        asked = _at_instant(page, instant, asked, scale, year, is_chosen=is_chosen)
    return _on_meridian(page, asked) if asked.is_local and title.meridian else asked


def _at_instant(
    page: Page, instant: str, asked: TimeConvention, scale: str, year: int, *, is_chosen: bool
) -> TimeConvention:
    kind, _, moment = (instant or page.title.instant).rpartition("-")
    is_astronomical = asked.astronomical_day or (year < FIRST_CIVIL_YEAR and not scale)
    instants = [page.title.instant, *(each.heading.instant for each in page.columns)]
    has_noon = any(each.endswith("noon") for each in instants)
    follows_noon = has_noon or is_astronomical
    is_universal = scale == "TT" or (bool(scale) and not asked.is_local and not kind)
    if kind != "apparent" and (is_universal or (is_chosen and not asked.is_local)):
        if moment == "midnight" and not follows_noon:
            return asked
        if moment == "noon" and (scale or asked.astronomical_day):
            return replace(asked, astronomical_day=True)
    asked_kind = asked.at.removesuffix("-noon") if asked.is_local else ""
    if is_chosen and not instant and (not asked_kind or kind not in ("", asked_kind)):
        raise AlmanacError(
            f"The title of {page.raw.path} says {page.title.instant.replace('-', ' ')}, but "
            f"--at says {WHENS[asked.at]}. Leave out --at, or correct the title."
        )
    kind = kind or asked_kind or page.title.kind_of_time or "mean"
    to_midnight_d = 0.5 if follows_noon else -0.5
    from_noon_d = 0 if moment == "noon" else to_midnight_d
    return replace(asked, at=f"{kind}-noon", from_noon_d=from_noon_d)


def _on_meridian(page: Page, asked: TimeConvention) -> TimeConvention:
    place, path = page.title.meridian, page.raw.path
    if place in MERIDIANS_DEG:
        stated_deg = MERIDIANS_DEG[place]
        if asked.longitude_deg and abs(asked.longitude_deg - stated_deg) > SAME_MERIDIAN_DEG:
            raise AlmanacError(
                f"{path} is for the meridian of {place}, at longitude {stated_deg:g} (east is "
                "positive). Leave out --longitude, or correct the title."
            )
        return replace(asked, longitude_deg=asked.longitude_deg or stated_deg)
    if asked.longitude_deg:
        return asked
    try:
        found = find_town(place)
    except AlmanacError:  # Several towns have the name.
        found = None
    if not found:
        raise AlmanacError(
            f"{path} is for the meridian of {place}, a place that is not known. Give --longitude."
        )
    return replace(asked, longitude_deg=found.town.longitude_deg)
