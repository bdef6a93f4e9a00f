"""Where each observation was made from, so that its parallax can be allowed for."""

from typing import NamedTuple

import numpy as np
from skyfield.constants import ANGVEL, C_AUDAY

from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.inputs import Instants
from almanac.analysis.reduce.worksheet import short_list
from almanac.reading.table import ColumnRequest, UserTable
from almanac.sky.bodies import AU_KM
from almanac.sky.horizon import Site
from almanac.sky.observatories import observatory_places_au
from almanac.sky.time import DAY_S
from almanac.vectors import Array, inverse, product, rotate, rotation
from almanac.words import counted

# These are ADES's names. `stn` is the observatory's code. A moving observer is at `pos1` to `pos3`
# in the system `sys`, counted from the body whose SPICE number is `ctr`.
COLUMNS = {
    "stn": ColumnRequest(
        ("observatory", "observatory code", "obscode", "mpc code"),
        default="the places are taken as geocentric",
        looks_like=r"[a-z]\d\d",
    ),
    **dict.fromkeys(("sys", "ctr", "pos1", "pos2", "pos3"), ColumnRequest()),
}
POSITIONS = ("pos1", "pos2", "pos3")
AU_IN = {"ICRF_KM": 1 / AU_KM, "ICRF_AU": 1}
FARTHEST_OBSERVER_AU = 200


class Observers(NamedTuple):
    """For each row: the place in au from the Earth's centre, and its velocity over that of light.

    Both are zero where the observer's place is not `known`.
    """

    offset_au: Array
    velocity: Array
    known: Array
    codes: Array


def read_observers(table: UserTable, earth: Earth, instants: Instants) -> Observers:
    """Return the observers that the file gives: by codes, by coordinates, or in its header."""
    count = len(table)
    codes = np.full(count, "")
    on_earth_au = np.full((3, count), np.nan)
    in_space_au = np.full((3, count), np.nan)
    if site := _stated_site(table):
        on_earth_au[:] = _site_au(site)[:, None]
    elif "stn" in table:
        # A spreadsheet drops the zeros from a code such as 033.
        texts = [text[:20].upper() for text in table.texts("stn")]
        codes = np.array([text.zfill(3) if text.isdecimal() else text for text in texts])
        on_earth_au = observatory_places_au(codes.tolist())
        if all(name in table for name in ("sys", *POSITIONS)):
            _place_moving_observers(table, on_earth_au, in_space_au)
    offset_au, velocity = np.zeros((2, 3, count))
    grounded = np.isfinite(on_earth_au).all(axis=0)
    if grounded.any():
        times = instants.jd_tt[grounded], instants.jd_ut1[grounded]
        turned = _turn_with_earth(earth, on_earth_au[:, grounded], *times)
        offset_au[:, grounded], velocity[:, grounded] = turned
    flying = np.isfinite(in_space_au).all(axis=0)
    offset_au[:, flying] = rotate(earth.from_icrs, in_space_au[:, flying])
    return Observers(offset_au, velocity, grounded | flying, codes)


def parallax_clause(table: UserTable, known: Array, codes: Array) -> str:
    """Return a clause that says for which of these rows the observer's parallax is allowed."""
    if _stated_site(table):
        return "parallax allowed for at the file’s site"
    if "stn" not in table:
        centre = table.centre
        if centre == "topocentric":
            return "no parallax allowed for, since the places are topocentric but have no site"
        return "geocentric" if centre == "geocentric" else "assumed to be geocentric"
    unknown = [code or "(blank)" for code in np.unique(codes[~known])]
    sites = len(np.unique(codes[known]))
    allowed = f"parallax allowed for at {sites} {'observatory' if sites == 1 else 'observatories'}"
    if not unknown:
        return allowed
    rows = f"{counted(int((~known).sum()), 'row')} from {short_list(unknown)}, of unknown place"
    return f"{allowed}, but not in {rows}" if sites else f"no parallax allowed for in {rows}"


def _stated_site(table: UserTable) -> Site | None:
    """Return the file's one site, unless its places are geocentric or have their own sites."""
    if not table.site or table.centre == "geocentric" or "stn" in table:
        return None
    return Site(table.site.latitude_deg, table.site.longitude_deg, table.site.height_m or 0)


def _place_moving_observers(table: UserTable, on_earth_au: Array, in_space_au: Array) -> None:
    """Fill in the places of roving observers and of spacecraft, in the rows that give them."""
    systems = np.array([text[:20].upper() for text in table.texts("sys")])
    moving = systems != ""
    if not moving.any():
        return
    table.refuse(
        "sys", ~np.isin(systems, ["", "WGS84", *AU_IN]), "it must be WGS84, ICRF_KM or ICRF_AU"
    )
    if "ctr" in table:
        elsewhere = moving & (table.numbers("ctr") != 399)
        table.refuse("ctr", elsewhere, "the observer’s place must be counted from the Earth, 399")
    positions = np.array([table.numbers(name) for name in POSITIONS])
    roving = systems == "WGS84"
    limits = np.where(roving, [[360], [90], [100_000]], np.inf)
    for system, au in AU_IN.items():
        limits[:, systems == system] = FARTHEST_OBSERVER_AU / au
    for name, values, limit in zip(POSITIONS, positions, limits, strict=True):
        table.refuse(name, moving & ~(abs(values) <= limit), "no observer can be there")
    longitude_deg, latitude_deg, height_m = positions[:, roving]
    on_earth_au[:, roving] = _site_au(Site(latitude_deg, longitude_deg, height_m))
    for system, au in AU_IN.items():
        in_space_au[:, systems == system] = au * positions[:, systems == system]


def _site_au(site: Site) -> Array:
    """Return a site's place from the Earth's centre, with x towards Greenwich."""
    return site.place_au(site.zenith(np.zeros(())))


def _turn_with_earth(
    earth: Earth, fixed_au: Array, jd_tt: Array, jd_ut1: Array
) -> tuple[Array, Array]:
    """Return the places and velocities in space of points that are fixed to the Earth."""
    frame = earth.frame(jd_tt)
    _, sidereal_deg = earth.theory.sidereal_time_deg(jd_ut1, frame)
    to_fixed = product(rotation("z", np.radians(sidereal_deg)), earth.to_true_equator(frame))
    x, y, _ = fixed_au
    eastward = ANGVEL * DAY_S / C_AUDAY * np.array([-y, x, 0 * x])
    return rotate(inverse(to_fixed), fixed_au), rotate(inverse(to_fixed), eastward)
