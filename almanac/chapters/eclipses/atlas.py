"""The shores, borders and towns that a regional map shows, as unit vectors from the Earth's centre.

For each of `land` and `borders`, the archive has `NAME_counts`, the number of points in each line,
and `NAME_steps`, the changes in longitude and latitude from one point to the next.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from almanac.settings.towns.gazetteer import towns_for_maps
from almanac.vectors import Array, direction

ARCHIVE = Path(__file__).with_name("data") / "maps.npz"
UNITS_PER_DEG = 100


class Lines(NamedTuple):
    """The points of many lines, and the index at which each line starts."""

    places: Array
    starts: Array

    def near(self, centre: Array, reach_deg: float) -> list[Array]:
        """Return the whole of each line that comes within an angle of a place."""
        nearness = np.maximum.reduceat(centre @ self.places, self.starts)
        stops = np.append(self.starts[1:], self.places.shape[1])
        rows = np.flatnonzero(nearness > np.cos(np.radians(reach_deg)))
        return [self.places[:, self.starts[row] : stops[row]] for row in rows]


class Towns(NamedTuple):
    """The towns as columns. `countries` holds codes such as PT."""

    names: tuple[str, ...]
    countries: Array
    places: Array
    populations: Array


def shores() -> Lines:
    """Return the closed outlines of the land. That of an inland sea runs the other way round."""
    return _lines("land")


def borders() -> Lines:
    """Return the borders between countries."""
    return _lines("borders")


@cache
def towns() -> Towns:
    """Return every town of the shipped list."""
    names, countries, north_deg, east_deg, populations = zip(*towns_for_maps(), strict=True)
    return Towns(names, np.array(countries), direction(east_deg, north_deg), np.array(populations))


@cache
def _lines(name: str) -> Lines:
    with np.load(ARCHIVE) as archive:
        steps, counts = archive[f"{name}_steps"], archive[f"{name}_counts"]
    longitude_deg, latitude_deg = np.cumsum(steps, axis=1) / UNITS_PER_DEG
    return Lines(direction(longitude_deg, latitude_deg), np.cumsum(counts) - counts)
