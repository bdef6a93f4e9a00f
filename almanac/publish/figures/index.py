"""Where each figure goes."""

from collections.abc import Callable, Iterator

from almanac.edition.model import Edition
from almanac.publish.document import Plate
from almanac.publish.figures import discs, eclipses, moon, navigation, nights, planets, stars, sun
from almanac.publish.voice import Voice

BEFORE_TABLE: dict[str, Callable[[Edition, Voice], Iterator[Plate]]] = {
    "equation-of-time-grid": sun.plates,
    "day-numbers": stars.plates,
    "moon-phases": moon.calendar,
    "planets-physical": discs.plates,
    "eclipse-phases": eclipses.diagrams,
    "nights": nights.hourglass,
    "polaris": navigation.charts,
    "stations": planets.elongations,
    "retrograde-paths": planets.loops,
}


def plates_before(table: str, edition: Edition, voice: Voice) -> Iterator[Plate]:
    if table in BEFORE_TABLE:
        yield from BEFORE_TABLE[table](edition, voice)
