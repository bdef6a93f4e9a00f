"""The kinds of event that can be audited, their titles, and how sharply each is defined."""

from typing import NamedTuple

from almanac.chapters.local.declarations import KINDS as RISING_TITLES
from almanac.chapters.phenomena.events import APSIDES, ASPECTS, KINDS, NODES
from almanac.chapters.sun.seasons import CARDINAL_POINTS
from almanac.sky.aspects import PHASES
from almanac.sky.bodies import BODIES, INFERIOR_PLANETS, PLANETS
from almanac.sky.horizon import TWILIGHTS_DEG

PASSAGES = ("rise", "transit", "set")
TWILIGHTS = ("dawn", "dusk")
STATIONS = ("retrograde", "direct")
COORDINATES = {"longitude": "longitude", "ra": "right ascension"}
LONGITUDES_DEG = range(0, 360, 15)
SEASONS = dict(zip(("0", "90", "180", "270"), CARDINAL_POINTS, strict=True))

_INFERIOR_ONLY = (
    "inferior-conjunction", "superior-conjunction", "elongation-east", "elongation-west",
)  # fmt: skip
_SUPERIOR_ONLY = ("opposition", "conjunction", "quadrature-east", "quadrature-west")
_NAMES_BY_BODY = {
    "sun": (*PASSAGES, *TWILIGHTS, "longitude"),
    "moon": (*PASSAGES, *PHASES, *NODES, "perigee", "apogee", "northernmost", "southernmost"),
    "earth": (*APSIDES,),
}
_OF_ONE_PLANET = {
    "venus": ("greatest-brilliancy",),
    "saturn": ("ring-plane-crossing", "sun-in-ring-plane"),
}
# Words that leave open which of two events is meant. The date settles it.
_EITHER = {
    "stationary": STATIONS,
    "conjunction": ("inferior-conjunction", "superior-conjunction"),
    "elongation": ("elongation-east", "elongation-west"),
    "quadrature": ("quadrature-east", "quadrature-west"),
    "node": (*NODES,),
}
_EITHER_LONGITUDE = {"equinox": ("0", "180"), "solstice": ("90", "270")}


class Kind(NamedTuple):
    """What happens to which body.

    The `variant` is a twilight's depth, a station's coordinate or the Sun's longitude in degrees.
    """

    body: str
    name: str
    variant: str = ""

    @property
    def is_local(self) -> bool:
        """Whether it depends on the site."""
        return self.name in PASSAGES or self.name in TWILIGHTS

    @property
    def family(self) -> str:
        """The name of the events that a list would give together, and that err alike."""
        if self.is_local:
            return "rise-set"
        if self.name in PHASES:
            return "phases"
        if self.name in (*STATIONS, "stationary"):
            return "stations"
        if self.body in PLANETS:
            return "aspects" if self.name in ASPECTS else "orbits"
        return self.body

    @property
    def key(self) -> str:
        """Its name in the CSV files, which is that of our own tables where they have one."""
        if self.name in TWILIGHTS:
            return f"{self.variant}-{self.name}"
        if self.name == "longitude" and self.variant in SEASONS:
            return SEASONS[self.variant]
        return f"{self.name}-{self.variant}" if self.variant else self.name

    @property
    def title(self) -> str:
        """Its name for a reader, such as `Sunrise` or `Mars, opposition`."""
        if self.name in TWILIGHTS:
            return RISING_TITLES[self.key]
        if self.name == "longitude":
            return CARDINAL_POINTS.get(self.key, f"Sun at longitude {self.variant}°")
        body = BODIES[self.body].title
        if self.name in STATIONS:
            return f"{body} turns {self.name} in {COORDINATES[self.variant]}"
        if self.name in ("rise", "set") and self.body in ("sun", "moon"):
            return body + self.name
        if self.name in PHASES or self.name in _OF_ONE_PLANET["saturn"]:
            return KINDS[self.name]
        title = (KINDS | RISING_TITLES)[self.name]
        return f"{body}, {title[0].lower()}{title[1:]}"

    @property
    def reach_d(self) -> float:
        """How far from the true event a listed one may lie, and still be taken for it."""
        if self.is_local:
            return 0.55
        return 12 if self.body == "moon" else 45

    @property
    def doubt_s(self) -> float:
        """How far two sound computations may differ. A flat maximum has no sharp instant."""
        if self.is_local:
            return 2
        if self.family in ("phases", "sun"):
            return 10
        return 120 if self.body == "moon" else 600


def names_of(body: str) -> tuple[str, ...]:
    """Return the names of all that can happen to a body."""
    if body not in PLANETS:
        return _NAMES_BY_BODY.get(body, ())
    aspects = _INFERIOR_ONLY if body in INFERIOR_PLANETS else _SUPERIOR_ONLY
    of_all = (*PASSAGES, *STATIONS, *APSIDES, *NODES, "nearest")
    return (*of_all, *aspects, *_OF_ONE_PLANET.get(body, ()))


def meanings(kind: Kind) -> list[Kind]:
    """Return the events that a kind may stand for: itself, either of two, or none at all."""
    if kind.name in _EITHER_LONGITUDE:
        return [Kind("sun", "longitude", each) for each in _EITHER_LONGITUDE[kind.name]]
    possible = names_of(kind.body)
    if kind.name in possible:
        return [kind]
    return [kind._replace(name=name) for name in _EITHER.get(kind.name, ()) if name in possible]


def open_variants(kind: Kind) -> tuple[str, ...]:
    """Return the twilights or coordinates that a kind leaves open, the usual one first."""
    if kind.variant:
        return ()
    if kind.name in TWILIGHTS:
        return (*TWILIGHTS_DEG,)
    return (*COORDINATES,) if kind.family == "stations" else ()
