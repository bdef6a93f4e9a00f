"""A body's observed places, as lines of sight from the observer in one fixed frame."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from almanac.analysis.reduce import inputs, objects, observers
from almanac.analysis.reduce.earth import Earth
from almanac.errors import AlmanacError
from almanac.reading.cells import quoted
from almanac.reading.frames import (
    APPARENT,
    B1950,
    FRAME_WORDS,
    J2000,
    MEAN_OF_DATE,
    framed_name,
    read_frame_name,
)
from almanac.reading.horizons import is_horizons
from almanac.reading.request import Kind
from almanac.reading.table import UserTable
from almanac.sky.first_orbits import Motion, Sightings
from almanac.vectors import (
    ARCSEC_PER_RAD,
    Array,
    direction,
    dot,
    inverse,
    product,
    rotate,
    rotation,
    tangents,
    unit,
)

PAIRS = ("ra", "dec"), ("longitude", "latitude")
FRAMES = APPARENT, J2000, MEAN_OF_DATE, B1950
COORDINATES: dict[str, tuple[Kind, tuple[str, ...]]] = {
    "ra": ("angle", inputs.RIGHT_ASCENSION),
    "dec": ("latitude", inputs.DECLINATION),
    "longitude": ("angle", ("lon", "long", "lambda", "λ", "ecliptic longitude", "obseclon")),
    "latitude": ("latitude", ("lat", "beta", "β", "ecliptic latitude", "obseclat")),
}
COLUMNS = {
    "date": inputs.DATE,
    "time": inputs.TIME,
    # A file may give its places in several frames, each of which then has its own columns.
    **{
        framed_name(name, frame): inputs.coordinate(
            headings if frame == APPARENT else (), kind, dispensable=True
        )
        for frame in FRAMES
        for name, (kind, headings) in COORDINATES.items()
    },
    **objects.COLUMNS,
    **observers.COLUMNS,
}


@dataclass(frozen=True)
class Places:
    """Observations in order of date. Vectors are on the ecliptic and equinox of J2000."""

    # The rows' numbers in the file, and its two coordinates.
    rows: Array
    given_deg: Array
    equatorial: bool
    frame: str
    # The directions without aberration, and the observer's places from the Sun.
    sightings: Sightings
    # The directions in which the file's two coordinates grow.
    east: Array
    north: Array
    # The observatories' codes, which are empty if the file has none, and whose places are known.
    codes: Array
    has_parallax: Array

    def only(self, chosen: Array) -> Self:
        """Return the places that a mask or a list of indexes chooses."""
        return replace(
            self,
            rows=self.rows[chosen],
            given_deg=self.given_deg[:, chosen],
            sightings=self.sightings.only(chosen),
            east=self.east[:, chosen],
            north=self.north[:, chosen],
            codes=self.codes[chosen],
            has_parallax=self.has_parallax[chosen],
        )

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def jd_tt(self) -> Array:
        return self.sightings.jd_tt

    @property
    def span_d(self) -> float:
        return float(np.ptp(self.jd_tt))

    @property
    def is_modern_astrometry(self) -> bool:
        """Whether the places come from observatories that have the Minor Planet Center's codes."""
        return bool((self.has_parallax & (self.codes != "")).any())

    def residuals_arcsec(self, motion: Motion) -> Array:
        """Return observed less computed, east and north. Many states add a middle axis."""
        computed = unit(motion.seen(self.jd_tt, self.sightings.earth_au))
        computed = np.moveaxis(computed, 0, -2)
        east, north, toward = (
            (computed * axis).sum(axis=-2)
            for axis in (self.east, self.north, self.sightings.toward)
        )
        # Stereographic, so that the opposite point of the sky is no solution.
        return np.asarray(-2 * ARCSEC_PER_RAD * np.array([east, north]) / (1 + 1e-12 + toward))


def read_places(
    table: UserTable, earth: Earth, chosen: Array, *, astrometric: bool
) -> tuple[Places, list[str]]:
    """Return the places in the `chosen` rows, and clauses that say how they were read."""
    names = _coordinate_columns(table, astrometric=astrometric)
    equatorial = names[0].startswith("ra")
    frame, frame_clause = _frame(table, names, astrometric=astrometric)
    table.require(*names)
    instants = inputs.read_instants(table)
    in_hours = equatorial and not _is_ades(table)
    first_deg = inputs.longitudes_deg(table, names[0], hours=in_hours)
    second_deg = inputs.latitudes_deg(table, names[1])

    observer = observers.read_observers(table, earth, instants)
    earth_au, velocity = earth.state(instants.jd_tt)
    to_fixed = _to_fixed_frame(earth, instants.jd_tt, frame, equatorial=equatorial)
    toward = rotate(to_fixed, direction(first_deg, second_deg))
    if frame == APPARENT:
        toward = unit(toward - velocity - observer.velocity)
    axes = (rotate(to_fixed, axis) for axis in tangents(first_deg, second_deg))
    east, north = (unit(axis - toward * dot(axis, toward)) for axis in axes)
    places = Places(
        table.rows,
        np.array([first_deg, second_deg]),
        equatorial,
        frame,
        Sightings(instants.jd_tt, toward, earth_au + observer.offset_au),
        east,
        north,
        observer.codes,
        observer.known,
    ).only(chosen)
    parallax_clause = observers.parallax_clause(table, places.has_parallax, places.codes)
    in_order = places.only(places.jd_tt.argsort(kind="stable"))
    return in_order, [frame_clause, instants.clause, parallax_clause]


def _coordinate_columns(table: UserTable, *, astrometric: bool) -> tuple[str, str]:
    """Return our names for the two columns to use, where a file has them in several frames."""
    frames = list(FRAMES)
    # Horizons' apparent places have an equinox of their own, and the Sun's bending of light.
    if (astrometric or is_horizons(table.raw)) and not table.options.columns:
        frames.insert(0, J2000)
    if table.options.frame:
        frames.insert(0, read_frame_name(table.options.frame).frame)
    for pair in PAIRS:
        firsts, seconds = ([framed_name(name, frame) for frame in frames] for name in pair)
        alike = zip(firsts, seconds, strict=True)
        # One heading may name the frame for both, as in "RA (J2000), Dec".
        unlike = ((first, second) for first in firsts for second in seconds)
        for first, second in (*alike, *unlike):
            if first in table and second in table:
                return first, second
    for heading, reason in table.set_aside.items():
        raise AlmanacError(
            f"{table.path}: {quoted(heading)} cannot be used: {reason}. Precess the places to "
            "J2000, as seen from the Earth, or correct the frame with --frame."
        )
    raise AlmanacError(
        f"{table.path} needs the columns ra and dec, or longitude and latitude. "
        "Name one with --column THEIRS=OURS."
    )


def _frame(table: UserTable, names: tuple[str, str], *, astrometric: bool) -> tuple[str, str]:
    """Return the places' frame, and a clause that says whether it was stated or assumed."""
    frame = inputs.common_frame(table, *names) or (J2000 if _is_ades(table) else "")
    if not frame and table.heading(names[0]).startswith("ObsEc"):
        frame = APPARENT
    if astrometric and frame not in ("", J2000):
        raise AlmanacError(
            f"{table.path} says that {quoted(table.heading(names[0]))} holds "
            f"{FRAME_WORDS[frame]}. Leave out --astrometric."
        )
    if frame or astrometric:
        return frame or J2000, FRAME_WORDS[frame or J2000]
    return APPARENT, "places assumed to be apparent, of date (those of J2000 need --astrometric)"


def _is_ades(table: UserTable) -> bool:
    """Return whether a table has the headings of ADES, whose places are in degrees of J2000."""
    return "stn" in table and table.heading("date").startswith("obsTime")


def _to_fixed_frame(earth: Earth, jd_tt: Array, frame: str, *, equatorial: bool) -> Array:
    """Return the rotations from the file's frame to the ecliptic and equinox of J2000."""
    if frame == J2000:
        return earth.from_icrs if equatorial else np.eye(3)
    of_date = earth.frame(jd_tt)
    if frame == APPARENT:
        to_true = earth.to_true_equator if equatorial else earth.to_true_ecliptic
        return inverse(to_true(of_date))
    to_mean = product(of_date.precession, inverse(earth.from_icrs))
    if not equatorial:
        to_mean = product(rotation("x", of_date.mean_obliquity_rad), to_mean)
    return inverse(to_mean)
