"""Settles the site and the clocks of a table, from its heading and the options."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from almanac.analysis.audit.events.clocks import TT, read_zone_option, season_offsets_h
from almanac.analysis.audit.events.listing import Listing
from almanac.analysis.audit.events.titles import StatedSite, stated_sites, stated_zones
from almanac.errors import AlmanacError
from almanac.settings import Settings, read_options
from almanac.settings.place import position
from almanac.settings.rules import settings_from

# Two sources may put one town this far apart. A town that is only named is allowed more.
SAME_SITE_DEG, SAME_TOWN_DEG = 0.1, 0.5


class Observer(NamedTuple):
    """The `zone` is for times that state none. Each source is `file`, `options` or `assumed`."""

    settings: Settings
    zone: str
    site_source: str
    zone_source: str


def read_given(options: Mapping[str, object]) -> dict[str, Any]:
    """Return the settings that were given, each read and checked."""
    zone = options.get("timezone")
    return read_options({**options, "timezone": zone and read_zone_option(str(zone))})


def find_observer(
    path: Path, titles: Sequence[str], listing: Listing, given: Mapping[str, Any], year: int
) -> Observer:
    """Return the site and the zone. An option that contradicts the file is refused."""
    is_local = listing.events[0].kind.is_local
    is_placed = bool(given.keys() & {"latitude", "longitude", "place"})
    cell_zones = {each.zone for each in listing.events}
    site, zone = _stated(path, titles, needs_site=is_local, needs_zone="" in cell_zones)

    values = {**given, "year": year}
    if site and not is_placed:
        values |= {"latitude": site.latitude_deg, "longitude": site.longitude_deg}
    if site and site.height_m is not None:
        values.setdefault("height", site.height_m)
    settings = settings_from(values)
    site_source = "options" if is_placed else "assumed"
    if site:
        settings, site_source = _at_stated_site(path, site, settings, given), "file"

    if zone and "timezone" in given:
        _require_same_clocks(path, zone, settings)
    zone_source = "options" if "timezone" in given or settings.timezone_town else "assumed"
    if zone or "" not in cell_zones:
        zone_source = "file"
    return Observer(settings, zone or settings.timezone, site_source, zone_source)


def _stated(
    path: Path, titles: Sequence[str], *, needs_site: bool, needs_zone: bool
) -> tuple[StatedSite | None, str]:
    """Return the one site and the one zone that the titles give, if they do."""
    try:
        sites = stated_sites(titles) if needs_site else []
        zones = stated_zones(titles) if needs_zone else []
    except ValueError as error:
        raise AlmanacError(f"{path}: {error}.") from None
    if len(sites) > 1 or len(zones) > 1:
        what = "sites" if len(sites) > 1 else f"zones ({', '.join(map(zone_title, zones[:4]))})"
        raise AlmanacError(f"{path} names several {what}. Give each table a file of its own.")
    return next(iter(sites), None), next(iter(zones), "")


def zone_title(zone: str) -> str:
    """Return a zone's name for a reader."""
    return {"UTC": "UT", "LMT": "local mean time"}.get(zone, zone.replace("UTC-", "UTC−"))


def _at_stated_site(
    path: Path, stated: StatedSite, settings: Settings, given: Mapping[str, Any]
) -> Settings:
    """Return the settings at the file's site. Options that only add figures to it are kept."""
    apart_deg = max(
        abs(stated.latitude_deg - settings.latitude),
        abs((stated.longitude_deg - settings.longitude + 180) % 360 - 180),
    )
    allowed_deg = SAME_SITE_DEG if "latitude" in given else SAME_TOWN_DEG
    if apart_deg > max(allowed_deg, stated.step_deg):
        is_mirrored = abs(stated.longitude_deg + settings.longitude) < allowed_deg
        hint = " The longitude’s sign is wrong: east is positive." if is_mirrored else ""
        raise AlmanacError(
            f"{path} is headed {position(stated.latitude_deg, stated.longitude_deg)}, but the "
            f"options give {position(settings.latitude, settings.longitude)}.{hint} "
            "Leave them out, or correct the heading."
        )
    if apart_deg <= stated.step_deg / 2:
        return settings
    return replace(settings, latitude=stated.latitude_deg, longitude=stated.longitude_deg)


def _require_same_clocks(path: Path, stated: str, settings: Settings) -> None:
    """Refuse --timezone unless it keeps the file's time, for a part of the year at least."""
    if stated != TT:
        theirs, ours = (
            set(season_offsets_h(zone, settings.longitude, settings.year))
            for zone in (stated, settings.timezone)
        )
        if theirs & ours:
            return
    raise AlmanacError(
        f"{path} says that its times are in {zone_title(stated)}, but --timezone gives "
        f"{zone_title(settings.timezone)}. Leave it out, or correct the file’s heading."
    )
