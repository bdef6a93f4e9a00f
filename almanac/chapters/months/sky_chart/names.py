"""Decides what a chart of the sky names, and in what order: what comes last may find no room."""

from dataclasses import dataclass, field

import numpy as np

from almanac.chapters.months.sky_chart.labels import Lettering, Name, breakings
from almanac.chapters.months.sky_chart.scene import Scene, is_corner
from almanac.publish.figures.boxes import along
from almanac.publish.figures.style import palette
from almanac.publish.formatter import Formatter
from almanac.vectors import Array

# Magnitudes: of the stars that no name may hide, and of three classes of stars that are named.
NEVER_HIDDEN = 3.5
FIRST_NAMED, NEXT_NAMED, LAST_NAMED = 1.4, 1.6, 2.1
POLARIS_HIP = 11767
CRUX, CRUX_HIPS = "Cru", (60718, 61084, 62434)
# The last ranks of the objects that are named before the constellations (the Pleiades and M42),
# of those that have their places kept, and of those that come next.
FAMOUS_OBJECTS, FINEST_OBJECTS, FINE_OBJECTS = 2, 10, 20
# A constellation is named if this share of its lines shows.
LEAST_SHARE_SHOWN = 0.4
# Its name is tried on a grid with this step, up to so far from its lines.
NAME_STEP_PT, NAME_REACH_PT = 2, 16
WIDEST_SEARCH_PT = 40

# Costs are in points of line that a name covers.
ECLIPTIC_COST = 0.6
FAINT_STAR_COST, CORNER_STAR_COST, ZENITH_COST = 5, 14, 30
OFF_CENTRE_COST_PER_PT = 0.9
# For each point by which a constellation's name is nearer to another figure than to its own.
STRAYING_COST_PER_PT = 5
MOST_STRAYING_PT = 6
MOST_COST_BY_RANK = {1: 110, 2: 50, 3: 28}
MOST_COST_OF_LESSER_NAME = 30


@dataclass(frozen=True)
class SkyNamer:
    """Names a scene whose places are in points. `named_objects` gathers rows as it goes."""

    scene: Scene
    words: Formatter
    lettering: Lettering
    is_narrow: bool
    named_objects: list[int] = field(default_factory=list)

    def name_all(self) -> None:
        """Write as many names as there is room for. Those of the planets come first."""
        self._reserve()
        self._name_planets()
        self._name_crux()
        self._name_stars(-np.inf, FIRST_NAMED, insist=True)
        self._name_objects(0, FAMOUS_OBJECTS, insist=True)
        self._name_constellations(1)
        self._name_objects(FAMOUS_OBJECTS, FINEST_OBJECTS, insist=True)
        self._name_stars(FIRST_NAMED, NEXT_NAMED)
        self._name_objects(FINEST_OBJECTS, FINE_OBJECTS)
        self._name_constellations(2)
        self._name_objects(FINE_OBJECTS, np.inf)
        self._name_constellations(3)
        if not self.is_narrow:
            self._name_stars(NEXT_NAMED, LAST_NAMED)

    def _reserve(self) -> None:
        """Tell the lettering what it must not cover, and what it had better not."""
        figures, stars, planets, objects, ecliptic = self.scene
        lettering = self.lettering
        is_bright = stars.rows["magnitude"] <= NEVER_HIDDEN
        is_finest = objects.rows["rank"] <= FINEST_OBJECTS
        lettering.keep_clear(stars.points[is_bright], stars.radii_pt[is_bright])
        lettering.keep_clear(objects.points[is_finest], objects.radii_pt[is_finest])
        lettering.keep_clear(planets.points, planets.radii_pt)
        in_figure = is_corner(stars.rows, figures)
        lettering.discourage(stars.points[~in_figure], FAINT_STAR_COST)
        lettering.discourage(stars.points[in_figure], CORNER_STAR_COST)
        lettering.discourage(along(figures.starts, figures.ends, 1)[0], 1)
        lettering.discourage(ecliptic, ECLIPTIC_COST)
        lettering.discourage(np.array([0j]), ZENITH_COST)

    def _name_planets(self) -> None:
        """Name every planet. Those whose symbols overlap share a label, the brightest on top."""
        planets, points, radii_pt = self.scene.planets
        unnamed = np.arange(len(points))
        while len(unnamed):
            first = unnamed[0]
            is_close = abs(points[unnamed] - points[first]) < radii_pt[unnamed] + 1
            rows, unnamed = unnamed[is_close], unnamed[~is_close]
            middle = complex(points[rows].mean())
            radius_pt = (abs(points[rows] - middle) + radii_pt[rows]).max()
            lines = tuple(self.words.cell(planets, "body", row) for row in rows)
            name = Name(lines, "C0", weight="bold")
            if not self.lettering.write_beside(middle, radius_pt, [name], may_lead=True):
                self.lettering.write_tied(middle, radius_pt, [name])

    def _name_crux(self) -> None:
        """Name the Southern Cross as a whole, since it is smaller than any name."""
        lines, starts, ends, _ = self.scene.figures
        rows = np.flatnonzero(lines["constellation"] == CRUX)
        if len(rows):
            corners = np.append(starts[rows], ends[rows])
            middle = complex(corners.mean())
            names = self._constellation_names(rows[0])
            radius_pt = abs(corners - middle).max()
            if not self.lettering.write_beside(middle, radius_pt, names, may_lead=True):
                self.lettering.write_tied(middle, radius_pt, names)

    def _name_stars(self, brightest: float, faintest: float, *, insist: bool = False) -> None:
        """Name the stars between two magnitudes. A few count as brighter or fainter."""
        stars, points, radii_pt = self.scene.stars
        magnitudes = np.where(stars["hip"] == POLARIS_HIP, FIRST_NAMED, stars["magnitude"])
        magnitudes[np.isin(stars["hip"], CRUX_HIPS)] = LAST_NAMED
        is_wanted = (magnitudes > brightest) & (magnitudes <= faintest)
        for row in np.flatnonzero(is_wanted & (stars["proper_name"] != "")).tolist():
            # The two stars of α Centauri share a dot.
            if not (abs(points[:row] - points[row]) < 1).any():
                text = self.words.cell(stars, "proper_name", row)
                self._write_beside(points[row], radii_pt[row], text, palette().ink, insist=insist)

    def _name_objects(self, after_rank: float, last_rank: float, *, insist: bool = False) -> None:
        """Name those between two ranks that have room for both symbol and name."""
        objects, points, radii_pt = self.scene.objects
        planets = self.scene.planets
        is_wanted = (objects["rank"] > after_rank) & (objects["rank"] <= last_rank)
        for row in np.flatnonzero(is_wanted).tolist():
            point, radius_pt = points[row], radii_pt[row]
            is_under_planet = (abs(planets.points - point) < planets.radii_pt).any()
            if is_under_planet or not self.lettering.is_free(point, radius_pt):
                continue
            text = self.words.cell(objects, "name", row)
            if self._write_beside(point, radius_pt, text, "C1", insist=insist):
                self.named_objects.append(row)
                self.lettering.keep_clear(point, radius_pt)

    def _write_beside(
        self, point: complex, radius_pt: float, text: str, colour: str, *, insist: bool
    ) -> bool:
        names = [Name(lines, colour) for lines in breakings(text)]
        most_cost = np.inf if insist else MOST_COST_OF_LESSER_NAME
        return self.lettering.write_beside(point, radius_pt, names, most_cost, may_lead=insist)

    def _name_constellations(self, rank: int) -> None:
        """Name those of one rank, the smallest first, since they have the least choice.

        One of the first rank is never left out: if it is hemmed in, a line ties its name to it.
        """
        lines, starts, ends, shares = self.scene.figures
        points, on_line = along(starts, ends, 4)
        owners = lines["constellation"][on_line]
        wanted = np.flatnonzero((lines["rank"] == rank) & (shares >= LEAST_SHARE_SHOWN))
        rows = {lines["constellation"][row]: row for row in wanted.tolist()}
        rows.pop(CRUX, None)
        for owner in sorted(rows, key=lambda owner: (owners == owner).sum()):
            is_own = owners == owner
            middle = self._middle(owner)
            middles, costs = _places_for_name(middle, points[is_own], points[~is_own])
            names = self._constellation_names(rows[owner])
            is_named = self.lettering.write_among(middles, costs, names, MOST_COST_BY_RANK[rank])
            if rank == 1 and not is_named:
                # A line that led to a star would seem to name that star.
                halfway = (starts + ends)[lines["constellation"] == owner] / 2
                self.lettering.write_tied(halfway, 0, names)

    def _constellation_names(self, row: int) -> list[Name]:
        """Return the ways to set the name of the constellation to which a line belongs."""
        text = self.words.cell(self.scene.figures.rows, "constellation", row)
        return [Name(lines, palette().grey, "italic") for lines in breakings(text)]

    def _middle(self, constellation: str) -> complex:
        """Return where the eye finds a figure: among its brightest stars."""
        lines, starts, ends, _ = self.scene.figures
        stars, points, radii_pt = self.scene.stars
        is_own = lines["constellation"] == constellation
        is_member = np.isin(stars["hip"], [lines["start_hip"][is_own], lines["end_hip"][is_own]])
        if not is_member.any():
            return complex((starts + ends)[is_own].mean() / 2)
        return complex(np.average(points[is_member], weights=radii_pt[is_member] ** 2))


def _places_for_name(middle: complex, own: Array, others: Array) -> tuple[Array, Array]:
    """Return where a figure's name may stand and at what cost, given points on all the lines."""
    reach_pt = min(abs(own - middle).max() + NAME_REACH_PT, WIDEST_SEARCH_PT)
    steps_pt = np.arange(-reach_pt, reach_pt, NAME_STEP_PT)
    x_pt, y_pt = middle.real + steps_pt, middle.imag + steps_pt
    grid = (x_pt[:, None] + 1j * y_pt).ravel()
    others = others[abs(others - middle) < reach_pt + 2 * NAME_REACH_PT]
    to_own_pt = _distances_pt(x_pt, y_pt, own)
    straying_pt = (to_own_pt - _distances_pt(x_pt, y_pt, others)).clip(0)
    costs = OFF_CENTRE_COST_PER_PT * abs(grid - middle) + STRAYING_COST_PER_PT * straying_pt
    # The Square of Pegasus may be named in its middle, however far that is from its sides.
    is_near = (to_own_pt <= NAME_REACH_PT) | (abs(grid - middle) <= NAME_REACH_PT)
    is_allowed = is_near & (straying_pt <= MOST_STRAYING_PT)
    return grid[is_allowed], costs[is_allowed]


def _distances_pt(x_pt: Array, y_pt: Array, points: Array) -> Array:
    """Return the distance to the nearest of some points from each node of a grid, flattened."""
    across = (x_pt - points.real[:, None]).astype(np.float32) ** 2
    up = (y_pt - points.imag[:, None]).astype(np.float32) ** 2
    squares = across[:, :, None] + up[:, None, :]
    return np.asarray(np.sqrt(squares.min(axis=0, initial=np.inf)).ravel())
