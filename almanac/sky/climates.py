"""The shortest twilight and the climates of the old geographers (Sousa Pinto, §141–154).

All is for the Sun's centre on the true horizon, with no refraction.
"""

from math import asin, cos, degrees, nan, radians, sin, tan
from typing import NamedTuple

import numpy as np

# Twilight ends with the Sun 18° down.
HALF_DEPRESSION_RAD = radians(9)


class Twilight(NamedTuple):
    dec_deg: float
    duration_min: float


def shortest_twilight(latitude_deg: float) -> Twilight:
    """NaN within 9° of a pole, where no day holds both a sunset and a full night."""
    latitude = radians(latitude_deg)
    if sin(HALF_DEPRESSION_RAD) > cos(latitude):
        return Twilight(nan, nan)
    dec_deg = degrees(asin(-tan(HALF_DEPRESSION_RAD) * sin(latitude)))
    return Twilight(dec_deg, 8 * degrees(asin(sin(HALF_DEPRESSION_RAD) / cos(latitude))))


def climate_limits_deg(obliquity_deg: float) -> list[float]:
    """The equator, and the parallels that end the 24 climates of half-hours and the 6 of months."""
    obliquity = radians(obliquity_deg)
    of_half_hours = np.arctan(np.sin(np.radians(3.75 * np.arange(25))) / tan(obliquity))
    of_months = np.arccos(sin(obliquity) * np.cos(np.radians(15 * np.arange(1, 7))))
    return [*np.degrees(of_half_hours), *np.degrees(of_months)]
