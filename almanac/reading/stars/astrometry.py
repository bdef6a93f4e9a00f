"""Reads the chosen columns as places, epochs, motions and parallaxes, in our units."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from almanac.errors import AlmanacError
from almanac.reading import frames
from almanac.reading.cells import quoted
from almanac.reading.columns import DEGREES_IN, UserTable
from almanac.reading.stars import units
from almanac.reading.stars.catalogues import BRIGHT_STARS, HYG, OWN_LIST, Source
from almanac.reading.stars.fields import Field
from almanac.reading.stars.pairs import Epoch, Pair
from almanac.vectors import Array

# For each measure: its words, our unit, that of most catalogues with its size in ours, and a size
# beyond any real star's. Barnard's moves 10.4″ a year, and Proxima's parallax is 0.77″.
_MEASURES = {
    "pm_ra": ("motions", "arcsec/yr", "mas/yr", 1e-3, 20),
    "pm_dec": ("motions", "arcsec/yr", "mas/yr", 1e-3, 20),
    "parallax": ("parallaxes", "arcsec", "mas", 1e-3, 1),
    "radial_velocity": ("radial velocities", "km/s", "km/s", 1, 30_000),
}
_FAINTEST_MAGNITUDE = 40
_ARCSEC_PER_SECOND = 15
# HYG gives at least this where it has no parallax, and at most this for a motion.
_HYG_NO_DISTANCE_PC, _HYG_GREATEST_MOTION = 100_000, 9999.99
_UNIT_IN_LABEL = {r"deg(rees?)?$|^(ra|dec?)d$": "deg", r"rad(ians?)?$": "rad", r"^rah$|hours$": "h"}
_DECIMAL = re.compile(r"[-+−]?\d*[.,]?\d*([eE][-+]?\d+)?")
_WITHOUT_COSINE = re.compile(r"(?i)\b(not|without|no)\b[^.;]{0,30}cos")


@dataclass
class Astrometry:
    """Reads one table. `remarks` gathers what the user must be told."""

    table: UserTable
    pair: Pair
    roles: Mapping[str, Field]
    source: Source
    remarks: list[str] = field(default_factory=list)

    def places_deg(self) -> tuple[Array, Array]:
        """Return the right ascensions and the declinations."""
        table = self.table
        table.require("ra", "dec")
        ra_unit, dec_unit = self._angle_unit("ra"), self._angle_unit("dec")
        if ra_unit == dec_unit == "rad" and not table.unit("ra") and self._exceeds_radians():
            # VizieR turns Hipparcos 2 into degrees, and keeps the headings RArad and DErad.
            ra_unit = dec_unit = "deg"
        if ra_unit and not table.unit("ra") and len(self.pair.ra) == 1:
            words = {"h": "hours", "deg": "degrees"}.get(ra_unit, ra_unit)
            self.remarks.append(f"right ascensions are taken in {words}")
        columns = {
            "ra": replace(table.columns["ra"], unit=ra_unit),
            "dec": replace(table.columns["dec"], unit=dec_unit),
        }
        table = replace(table, columns={**table.columns, **columns})
        ra_deg, dec_deg = table.angles("ra", hours=True), table.angles("dec")
        on_circle = (ra_deg >= 0) & (ra_deg <= 360)
        cause = "it runs from 0 to 24h. For degrees, add (deg) to the heading"
        table.refuse("ra", ~on_circle, cause)
        table.refuse("dec", ~(abs(dec_deg) < 90), "it must lie between −90° and +90°")
        return ra_deg % 360, dec_deg

    def epochs(self, epoch: Epoch) -> tuple[Array, str]:
        """Return each star's epoch as a Julian year, and words that say what it is and why."""
        years = np.full(len(self.table), epoch.year)
        name = next((name for name in ("epoch", "epoch_from_1990") if name in self.table), "")
        # In an archive's file, a column of epochs may belong to some other pair.
        is_stated = (epoch.is_own or epoch.is_in_prose) and not self.pair.ra[0].description
        is_stated &= self.table.columns["ra"].epoch is not None and not self.table.options.frame
        if not name or (epoch.is_own and not is_stated):
            return years, f"at epoch {epoch.year}, {epoch.reason}"
        own = self._years() if name == "epoch" else 1990 + self.table.numbers(name)
        if is_stated:
            cause = f"{self.table.columns['ra'].sources['epoch']} gives the epoch {epoch.year}"
            self.table.refuse(name, abs(own - epoch.year) > 0.005, cause)
        years = np.where(np.isnan(own), years, own)
        first, last = round(years.min(), 3), round(years.max(), 3)
        span = f"epoch {first}" if first == last else f"epochs {first} to {last}"
        words = f"at {span}, from {quoted(self.roles[name].heading)}"
        return years, words + (f" or else {epoch.year}" if np.isnan(own).any() else "")

    def motions_arcsec_yr(self, dec_deg: Array) -> tuple[Array, Array]:
        """Return the proper motions eastwards, on a great circle, and northwards."""
        cosine = np.cos(np.radians(dec_deg))
        if "pm_ra" not in self.table and "pm_dec" not in self.table:
            self.remarks.append("there are no proper motions")
        if self.source == HYG and "pm_dec" in self.table:
            is_cut = abs(self.table.numbers("pm_dec")) == _HYG_GREATEST_MOTION
            for row in self.table.rows[is_cut][:3]:
                self.remarks.append(f"the motion in row {row} looks cut off at 9999.99")
        return self.measure("pm_ra", cosine), self.measure("pm_dec")

    def parallaxes_arcsec(self) -> Array:
        """Return the parallaxes. A negative one means only that the star is far away."""
        if "parallax" in self.table or "distance" not in self.table:
            return self.measure("parallax").clip(0)
        size_pc = self._stated_size("distance", "pc")
        if not size_pc:
            self.remarks.append("distances are taken in parsecs")
        distance_pc = self.table.numbers("distance") * (size_pc or 1)
        self.table.refuse("distance", distance_pc < 1, "no star is nearer than a parsec")
        return np.where(distance_pc < _HYG_NO_DISTANCE_PC, 1 / distance_pc, 0)

    def magnitudes(self) -> Array:
        """Return the magnitudes, with NaN where there is none."""
        if "magnitude" not in self.table:
            return np.full(len(self.table), np.nan)
        values = self.table.numbers("magnitude")
        cause = f"no star’s is beyond {_FAINTEST_MAGNITUDE}. Check its unit"
        self.table.refuse("magnitude", abs(values) > _FAINTEST_MAGNITUDE, cause)
        return values

    def measure(self, name: str, cos_dec: Array | float = 1) -> Array:
        """Return one of the measures in our unit, with zero where there is none."""
        if name not in self.table:
            return np.zeros(len(self.table))
        subject, ours, usual, usual_size, limit = _MEASURES[name]
        column = self.roles[name]
        words = f"{column.heading} {column.description}"
        lacks_cosine = bool(_WITHOUT_COSINE.search(words))
        stated = self._stated_units(name)
        # The older catalogues give the motion in seconds of time.
        if name == "pm_ra" and stated and units.size_in(stated[0], "s/yr"):
            size = _ARCSEC_PER_SECOND * self._stated_size(name, "s/yr")
            lacks_cosine = lacks_cosine or "cos" not in words.lower()
        elif not (size := self._stated_size(name, ours)):
            unit, size = (ours, 1) if self._is_in_arcsec() else (usual, usual_size)
            self.remarks.append(f"{subject} are taken in {unit}")
        factor = cos_dec if lacks_cosine else 1
        if name == "pm_ra" and lacks_cosine:
            self.remarks.append(f"{quoted(column.heading)} is multiplied by cos δ")
        values = self.table.numbers(name) * factor
        cause = f"no star’s is beyond {limit / size:,.6g}. Check its unit"
        self.table.refuse(name, abs(values) > limit / size, cause)
        return np.asarray(np.nan_to_num(values) / (1 / size))

    def _angle_unit(self, name: str) -> str:
        """Return the unit of a coordinate's cells. It is empty where their form must decide."""
        parts = self.pair.ra if name == "ra" else self.pair.dec
        if len(parts) > 1 and not self.table.unit(name):
            return "h" if name == "ra" else "deg"
        column = parts[0]
        are_decimal = all(map(_DECIMAL.fullmatch, self.table.texts(name)))
        if stated := self.table.unit(name):
            if stated not in DEGREES_IN:
                raise self._bad_unit(name, self.table.columns[name].stated_unit or stated, "deg")
            return stated
        for pattern, unit in _UNIT_IN_LABEL.items():
            if re.search(pattern, column.key) and (are_decimal or unit != "deg"):
                return unit
        if name == "dec" or not are_decimal or column.key.endswith("hms"):
            return ""
        if self.source == HYG and self.table.numbers("ra").max() <= 24:
            return "h"
        is_archived = self.source not in (OWN_LIST, BRIGHT_STARS) or column.description
        return "deg" if is_archived or self.pair.is_computed else ""

    def _exceeds_radians(self) -> bool:
        ra, dec = self.table.numbers("ra"), self.table.numbers("dec")
        return bool(ra.max() > 2 * np.pi or abs(dec).max() > np.pi / 2)

    def _years(self) -> Array:
        texts = self.table.texts("epoch")
        years = np.array([frames.year_of(text) or np.nan for text in texts])
        cause = "give a Julian year such as 2016.0 or J2000"
        self.table.refuse("epoch", np.isnan(years) & np.array(list(map(bool, texts))), cause)
        return years

    def _stated_units(self, name: str) -> list[str]:
        """Return the units that a column is given, or else that which the file's words give it."""
        column = self.table.columns[name]
        is_given = column.sources.get("unit") == "--unit"
        own = [] if is_given else units.stated_units(self.roles[name])
        return own or list(filter(None, [column.stated_unit]))

    def _stated_size(self, name: str, ours: str) -> float:
        """Return a column's stated unit in terms of ours, or zero if it states none."""
        stated = self._stated_units(name)
        sizes = [units.size_in(text, ours) or 0 for text in stated]
        if 0 in sizes:
            raise self._bad_unit(name, stated[sizes.index(0)], ours)
        if sizes and not np.allclose(sizes, sizes[0], atol=0):
            raise AlmanacError(
                f"{self.table.path}: the column {quoted(self.roles[name].heading)} is given two "
                f"units, {' and '.join(map(quoted, stated))}. Keep the right one."
            )
        return sizes[0] if sizes else 0

    def _is_in_arcsec(self) -> bool:
        """Return whether it is the Bright Star Catalogue, and no list that borrows its headings."""
        names = [name for name in ("pm_ra", "pm_dec", "parallax") if name in self.table]
        return self.source == BRIGHT_STARS and not any(
            (abs(self.table.numbers(name)) > _MEASURES[name][-1]).any()
            for name in names
            if not self._stated_units(name)
        )

    def _bad_unit(self, name: str, text: str, usual: str) -> AlmanacError:
        return AlmanacError(
            f"{self.table.path}: the column {quoted(self.table.heading(name))} cannot be used, "
            f"since {quoted(text)} is not known as a unit for it. "
            f"Give it in {usual}, or name its unit with --unit {name}=UNIT."
        )
