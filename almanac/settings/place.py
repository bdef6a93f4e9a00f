"""Settles where an edition is for: the given coordinates, a town that is named, or Greenwich."""

import logging
from collections.abc import Mapping
from typing import Any

from almanac.errors import AlmanacError
from almanac.settings.edition import OPTIONS
from almanac.settings.option import read_values
from almanac.settings.towns.gazetteer import Town, distance_km, nearest_town
from almanac.settings.towns.lookup import find_town, namesakes, similar_towns

GREENWICH = {"latitude": 51.4779, "longitude": 0.0, "height": 46.0, "place": "Greenwich"}
COORDINATES = {"latitude", "longitude"}
SITE = {*COORDINATES, "place", "height", "horizon", "timezone"}
# Further than this from any town, a place is at sea or in a waste, and its clocks are its own.
FURTHEST_TOWN_KM = 200
# Coordinates this close to a town may well go by its name.
SAME_PLACE_KM = 50

_log = logging.getLogger(__name__)


def located(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return settings that have been read, with coordinates and with a real zone for "auto"."""
    given = COORDINATES & values.keys()
    if len(given) == 1:
        raise AlmanacError(
            "Give --latitude and --longitude together, or neither: "
            "the place is then the town of --place, or Greenwich."
        )
    placed = _placed_by_coordinates(values) if given else _placed_by_name(values)
    if placed.get("timezone") == "auto":
        town = _town_for_zone(placed["latitude"], placed["longitude"])
        placed |= {"timezone": town.timezone, "timezone_town": town.full_name}
    return placed


def _placed_by_name(values: Mapping[str, Any]) -> dict[str, Any]:
    name = values.get("place", GREENWICH["place"])
    if not name:
        return {**GREENWICH, **values}
    if name.casefold() == "greenwich":
        return {**GREENWICH, **values, "place": GREENWICH["place"]}
    if match := find_town(name):
        return _at_town(match.town, {**values, "place": match.printed_name})
    near = " or ".join(f'"{town.full_name}"' for town in similar_towns(name))
    hint = f" Did you mean {near}?" if near else ""
    raise AlmanacError(
        f"The place {name!r} is not in the list of towns.{hint} For a place that the list lacks, "
        "give its name with --latitude and --longitude, such as --latitude 40.21N "
        "--longitude 8.43W, and --timezone auto for its clocks."
    )


def _placed_by_coordinates(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings, with the zone of a nearby town whose name they give."""
    name, north_deg, east_deg = values.get("place", ""), values["latitude"], values["longitude"]
    town = _namesake_near(name, north_deg, east_deg)
    if not town:
        _refuse_mirror_image(name, north_deg, east_deg)
    if not town or "timezone" in values:
        return dict(values)
    _log.info("Using the time zone %s, that of %s.", town.timezone, town.full_name)
    return {**values, "timezone": town.timezone, "timezone_town": town.full_name}


def _towns_named(name: str) -> list[Town]:
    """Return the towns that a name may mean. The Royal Observatory is none, and keeps UTC."""
    return [] if name.casefold() in ("", "greenwich") else namesakes(name)[1]


def _namesake_near(name: str, latitude_deg: float, longitude_deg: float) -> Town | None:
    away_km = {town: town.distance_km(latitude_deg, longitude_deg) for town in _towns_named(name)}
    near = [town for town in away_km if away_km[town] <= SAME_PLACE_KM]
    return min(near, key=away_km.__getitem__, default=None)


def _refuse_mirror_image(name: str, north_deg: float, east_deg: float) -> None:
    """Refuse coordinates that would be those of the named town, but for a sign."""
    for mirrored in (north_deg, -east_deg), (-north_deg, east_deg), (-north_deg, -east_deg):
        if town := _namesake_near(name, *mirrored):
            raise AlmanacError(
                f"{town.full_name} is at {position(town.latitude_deg, town.longitude_deg)}, but "
                f"the coordinates give {position(north_deg, east_deg)}. Correct their signs: "
                "north and east are positive."
            )


def _at_town(town: Town, values: Mapping[str, Any]) -> dict[str, Any]:
    placed = {**values, "latitude": town.latitude_deg, "longitude": town.longitude_deg}
    placed["town"] = town.full_name
    if values.get("timezone", "auto") == "auto":
        placed |= {"timezone": town.timezone, "timezone_town": town.full_name}
    where = position(town.latitude_deg, town.longitude_deg)
    _log.info("Using %s (%s), in the time zone %s.", town.full_name, where, placed["timezone"])
    return placed


def _town_for_zone(latitude_deg: float, longitude_deg: float) -> Town:
    town = nearest_town(latitude_deg, longitude_deg)
    away_km = town.distance_km(latitude_deg, longitude_deg)
    nearest = f"{town.full_name}, {away_km:,.0f} km away"
    if away_km > FURTHEST_TOWN_KM:
        raise AlmanacError(
            f"--timezone auto needs a town within {FURTHEST_TOWN_KM} km of "
            f"{position(latitude_deg, longitude_deg)}. The nearest listed is {nearest}, in "
            f"{town.timezone}. Give a zone's name, an offset such as +05:30, or LMT."
        )
    _log.info("Using the time zone %s, that of %s.", town.timezone, nearest)
    return town


def replaced_site(from_file: Mapping[str, object], given: Mapping[str, object]) -> set[str]:
    """Return the keys of a file that describe another site than the command line's."""
    old, new = (
        read_values(OPTIONS, {key: each.get(key) for key in (*COORDINATES, "place")})
        for each in (from_file, given)
    )
    name = new.get("place", "")
    if name and not new.keys() >= COORDINATES:
        return SITE
    both = old | new
    if not new.keys() & COORDINATES or not both.keys() >= COORDINATES:
        return set()
    here = both["latitude"], both["longitude"]
    if old.keys() >= COORDINATES:
        away_km = [distance_km(old["latitude"], old["longitude"], *here)]
    else:
        away_km = [town.distance_km(*here) for town in _towns_named(old.get("place", ""))]
    has_moved = min(away_km, default=0) > SAME_PLACE_KM
    return SITE - COORDINATES if has_moved or _namesake_near(name, *here) else set()


def position(latitude_deg: float, longitude_deg: float) -> str:
    """Return coordinates such as `33.767° N, 84.417° W`."""
    north = f"{abs(latitude_deg):.3f}° {'S' if latitude_deg < 0 else 'N'}"
    return f"{north}, {abs(longitude_deg):.3f}° {'W' if longitude_deg < 0 else 'E'}"
