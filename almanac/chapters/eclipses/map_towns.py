"""Chooses the towns that a regional map shows, and names them."""

import numpy as np

from almanac.chapters.eclipses import atlas
from almanac.chapters.eclipses.regional_map import RegionalMap, within
from almanac.publish.figures.labels import dots
from almanac.publish.figures.placer import AROUND_DEG, GAPS_PT
from almanac.publish.figures.text import text_width_pt
from almanac.vectors import Array

LEAST_GAP_PT = 25
AREA_PER_TOWN_PT2 = 4200
DOT_PT = 2.4
# A town in the band is named before one outside that is this many times as large.
BAND_PREFERENCE = 4
# For a country's own town, the same of one well inside against one on the band's edge.
INSIDE_PREFERENCE = 8
# A dot this far from the band's edge, or from another dot, is seen to be clear of it.
CLEAR_PT = 3
TRIES_FOR_A_COUNTRY = 12
# A town within a narrow band needs many ways out.
SIDES_DEG = (*AROUND_DEG, *np.arange(22.5, 360, 45))


class MapTowns:
    """The towns within a map's frame, by row. `band` is the path's outline on the map."""

    def __init__(self, sheet: RegionalMap, band: Array, site: complex) -> None:
        self._sheet, self._band, self._site = sheet, band, site
        towns = atlas.towns()
        points = sheet.project(towns.places)
        # The site has a dot of its own.
        is_apart = abs(points - site) > CLEAR_PT * sheet.km_per_pt
        rows = np.flatnonzero(sheet.holds(points, inset_pt=DOT_PT) & is_apart)
        is_in_band = within(band, points[rows])
        importance = towns.populations[rows] * np.where(is_in_band, BAND_PREFERENCE, 1)
        order = np.argsort(-importance, kind="stable")
        rows, self._is_in_band = rows[order], is_in_band[order]
        self._points, self._countries = points[rows], towns.countries[rows]
        self._populations = towns.populations[rows]
        self._names = [towns.names[row] for row in rows]
        self._chosen: list[int] = []

    def choose_for_countries(self) -> list[int]:
        """Choose each country's town in the band: a large one, and well inside if it can be."""
        clear_km = CLEAR_PT * self._sheet.km_per_pt
        countries, counts = np.unique(self._countries[self._is_in_band], return_counts=True)
        # Those with fewest towns to choose from go first.
        for country in countries[np.argsort(counts, kind="stable")]:
            rows = np.flatnonzero(self._is_in_band & (self._countries == country))
            points = self._points[rows]
            around = points[:, None] + clear_km * np.array([1, 1j, -1, -1j])
            is_well_inside = within(self._band, around.ravel()).reshape(-1, 4).all(axis=1)
            taken = np.append(self._points[self._chosen], self._site)
            is_apart = (abs(points[:, None] - taken) > 2 * clear_km).all(axis=1)
            merit = self._populations[rows] * np.where(is_well_inside, INSIDE_PREFERENCE, 1)
            best = rows[np.lexsort((-merit, ~is_apart))][:TRIES_FOR_A_COUNTRY]
            self._choose(next(filter(self._has_room, best), best[0]))
        return self._chosen.copy()

    def choose_others(self) -> list[int]:
        """Choose the chief towns that stand well apart, until the map has enough."""
        sheet, start = self._sheet, len(self._chosen)
        gap_km = LEAST_GAP_PT * sheet.km_per_pt
        wanted = round(sheet.ax.bbox.width * sheet.ax.bbox.height / AREA_PER_TOWN_PT2)
        is_apart = (abs(self._points[:, None] - self._points[self._chosen]) > gap_km).all(axis=1)
        rows = np.flatnonzero(is_apart & (abs(self._points - self._site) > gap_km / 2))
        while len(rows) and len(self._chosen) < wanted:
            point = self._points[rows[0]]
            if not self._is_lettered(point):
                self._choose(rows[0])
            rows = rows[abs(self._points[rows] - point) > gap_km]
        return self._chosen[start:]

    def mark(self, rows: list[int], *, optional: bool) -> None:
        """Draw towns and their names. An `optional` one is left out if it has no clear place."""
        sheet, size_pt = self._sheet, self._sheet.small_type_pt
        marked = []
        for row in rows:
            if not optional or self._has_room(row):
                point, name = self._points[row], self._names[row]
                sides_deg = sheet.clearest_sides(point, name, SIDES_DEG)
                x, y = point.real, point.imag
                sheet.labels.add(x, y, name, sides_deg=sides_deg, leader=True, size=size_pt)
                marked.append(row)
        dots(sheet.ax, self._points[marked].real, self._points[marked].imag, DOT_PT)

    def _choose(self, row: int) -> None:
        """Add a town to those chosen, and keep later labels off its place."""
        self._chosen.append(row)
        self._sheet.labels.placer.avoid_dots(
            *self._sheet.to_points(self._points[[row]]), DOT_PT / 2
        )

    def _has_room(self, row: int) -> bool:
        """Return whether there is a clear place for a town's name."""
        sheet, size_pt = self._sheet, self._sheet.small_type_pt
        x_pt, y_pt = map(float, sheet.to_points(self._points[row]))
        box_pt = text_width_pt(self._names[row], size=size_pt) + 2, size_pt
        place = sheet.labels.placer.best_place(
            (x_pt, y_pt), box_pt, SIDES_DEG, GAPS_PT, may_change_side=False
        )
        return place.is_clear

    def _is_lettered(self, point: complex) -> bool:
        """Return whether a dot at a point would touch any lettering."""
        x_pt, y_pt = map(float, self._sheet.to_points(point))
        return any(
            text.get_window_extent().padded(CLEAR_PT).contains(x_pt, y_pt)
            for text in self._sheet.ax.texts
        )
