"""What the options for a site mean in the audit of a daily table."""

from collections.abc import Mapping
from typing import NamedTuple

from almanac.errors import AlmanacError
from almanac.settings import read_settings
from almanac.settings.values import read_longitude
from almanac.sky.horizon import Site


class Given(NamedTuple):
    """The meridian of a noon, the site of a topocentric table, and how its times are counted."""

    longitude_deg: float
    site: Site | None
    at: str | None = None
    astronomical_day: bool = False


def read_given(options: Mapping[str, str | None], at: str | None) -> Given:
    """Return the meaning of the options as typed. With a noon, a town gives only its meridian."""
    typed = {name: text for name, text in options.items() if text is not None}
    if "horizon" in typed:
        raise AlmanacError("--horizon is used only with --table rise-set.")
    if "place" not in typed and "latitude" in typed and "longitude" not in typed:
        raise AlmanacError("A site needs --longitude as well as --latitude.")
    if not typed.keys() & {"place", "latitude"}:
        if "height" in typed:
            raise AlmanacError("--height is for a site. Give --latitude and --longitude too.")
        return Given(read_longitude(typed.get("longitude", 0)), None)
    settings = read_settings(typed)
    is_meridian = "noon" in (at or "").lower() and "latitude" not in typed
    site = None if is_meridian else Site(settings.latitude, settings.longitude, settings.height)
    return Given(settings.longitude, site)
