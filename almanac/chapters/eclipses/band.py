"""The band of totality or annularity, put together from an edition's stored lines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from almanac.chapters.eclipses import atlas
from almanac.chapters.eclipses.regional_map import Region, projected_km
from almanac.edition.model import Table, sort
from almanac.settings.towns.gazetteer import EARTH_RADIUS_KM
from almanac.vectors import Array, direction, unit

# A map is as wide as this many widths of the path, within limits.
PATH_WIDTHS_PER_MAP, MAP_WIDTHS_KM = 8, (2200, 4400)
# A path that comes this close to the site is mapped there, for at least this length.
NEAR_SITE_KM, LEAST_STRETCH_KM = 1500, 700
# Towns or shores this close to the band count as on it, and draw the map towards them.
BESIDE_KM, ATTRACTION_KM = 120, 600


def places_of(rows: Table) -> Array:
    """Return the unit vectors of a table's places."""
    return direction(rows["longitude_deg"], rows["latitude_deg"])


def distances_km(places: Array, others: Array) -> Array:
    """Return the distance over a sphere from each place (rows) to each of the others (columns)."""
    return np.asarray(EARTH_RADIUS_KM * np.arccos((places.T @ others).clip(-1, 1)))


@dataclass(frozen=True)
class Band:
    """One eclipse's rows of `eclipse-paths` and of `eclipse-path-ends`."""

    lines: Table
    ends: Table

    @cached_property
    def central(self) -> Table:
        return self.lines.where(line="central")

    @cached_property
    def limits(self) -> list[Table]:
        """The northern limit and the southern, or the only one."""
        limits = (self.lines.where(line=line) for line in ("north-limit", "south-limit"))
        return [limit for limit in limits if len(limit)]

    @cached_property
    def outline(self) -> Array:
        """The places round the band. Where a limit is missing, the two ends join on the horizon."""
        north, south = (self.lines.where(line=line) for line in ("north-limit", "south-limit"))
        first, last = (sort(self.ends.where(end=end), "offset") for end in ("first", "last"))
        outwards = places_of(first), places_of(north)
        back = places_of(last)[:, ::-1], places_of(south)[:, ::-1]
        return np.hstack([*outwards, *back, outwards[0][:, :1]])

    def holds(self, place: Array) -> bool:
        """Return whether a place is within the band."""
        return encloses(projected_km(place, self.outline), 0)

    def nearest_edge(self, place: Array) -> tuple[Array, float]:
        """Return the point of the outline that is nearest to a place, and how many km away."""
        return nearest_on(self.outline, place)

    def nearest_town(self, place: Array) -> int | None:
        """Return the row in the atlas of the band's town that is nearest to a place, if any."""
        towns = atlas.towns().places
        rows = np.flatnonzero(self.beside(towns, BESIDE_KM))
        nearest_first = rows[np.argsort(-place @ towns[:, rows], kind="stable")]
        return next((int(row) for row in nearest_first if self.holds(towns[:, row])), None)

    def region(self, site: Array) -> Region:
        """Return what to map: the part near the site, or else that with most towns or land."""
        edge, distance_km = self.nearest_edge(site)
        is_near = distance_km < NEAR_SITE_KM
        if len(self.limits) < 2:
            # Such a band is short, and is shown whole.
            places = np.column_stack([self.outline, site]) if is_near else self.outline
            apart_km = distances_km(places, places)
            farthest = np.unravel_index(apart_km.argmax(), apart_km.shape)
            middle = unit(places[:, list(farthest)].mean(axis=1) + places.mean(axis=1))
            return Region(middle, MAP_WIDTHS_KM[0], places)

        spine = places_of(self.central)
        row = int(np.argmax(edge @ spine)) if is_near else self._busiest_row()
        width_km = np.clip(PATH_WIDTHS_PER_MAP * self.central["path_width_km"][row], *MAP_WIDTHS_KM)
        if not is_near:
            # Stay back from the ends, so that the path and not the ground beyond fills the map.
            is_inner = distances_km(spine, spine[:, [0, -1]]).min(axis=1) > width_km / 7
            middle = spine[:, np.argmax(spine[:, row] @ spine + is_inner)]
            return Region(middle, width_km, spine[:, [row]])
        nearest = nearest_on(spine, site)[0]
        sides = [nearest_on(places_of(limit), nearest)[0] for limit in self.limits]
        stretch = spine[:, distances_km(spine, nearest) < LEAST_STRETCH_KM / 2]
        return Region(unit(2 * nearest + site), width_km, np.column_stack([site, *sides, stretch]))

    def beside(self, places: Array, margin_km: float = 0) -> Array:
        """Return which places are in the band or within a margin of it, to some tens of km."""
        if len(self.limits) < 2:
            spine = unit(self.outline.mean(axis=1, keepdims=True))
            reach_km = distances_km(spine, self.outline).mean(axis=1)
        else:
            spine, reach_km = places_of(self.central), self.central["path_width_km"] / 2
        least_cosines = np.cos((reach_km + margin_km) / EARTH_RADIUS_KM)
        # One point at a time, which needs little memory.
        is_beside = np.zeros(places.shape[1], bool)
        for point, least in zip(spine.T, least_cosines, strict=True):
            is_beside |= point @ places > least
        return is_beside

    def _busiest_row(self) -> int:
        """Return the row of the central line with most towns, most shores or the highest Sun."""
        towns, shores = atlas.towns(), atlas.shores().places[:, ::5]
        # By the square root, many towns count for more than one city.
        choices = (towns.places, np.sqrt(towns.populations)), (shores, np.ones(shores.shape[1]))
        for places, weights in choices:
            is_beside = self.beside(places, BESIDE_KM)
            if is_beside.any():
                apart_km = distances_km(places_of(self.central), places[:, is_beside])
                pull = np.exp(-((apart_km / ATTRACTION_KM) ** 2) / 2) @ weights[is_beside]
                return int(pull.argmax())
        return int(self.central["altitude_deg"].argmax())


def encloses(outline: Array, point: complex) -> bool:
    """Return whether a band's outline on a map goes round a point."""
    turns = np.angle((outline[1:] - point) * (outline[:-1] - point).conj()).sum() / (2 * np.pi)
    # It runs clockwise. The other way, it would be going round the point's antipode.
    return bool(round(turns) == -1)


def nearest_on(line: Array, place: Array) -> tuple[Array, float]:
    """Return the point of a line that is nearest to a place, and how many km away it is."""
    starts, steps = line[:, :-1], np.diff(line)
    along = ((place[:, None] - starts) * steps).sum(axis=0)
    shares = (along / np.maximum((steps**2).sum(axis=0), 1e-20)).clip(0, 1)
    points = unit(starts + shares * steps)
    apart_km = distances_km(points, place)
    return points[:, apart_km.argmin()], float(apart_km.min())
