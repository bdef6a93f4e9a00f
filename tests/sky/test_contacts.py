"""The search for contacts, against plane geometry, and the choice of years with transits."""

import numpy as np
import pytest
from pytest import approx

from almanac.sky.contacts import find_contacts
from almanac.sky.eclipses import may_transit
from almanac.sky.ephemeris import Ephemeris
from almanac.sky.time import DAY_S, julian_epoch_jd, new_year_jd
from almanac.vectors import length, separation_deg

MIDDLE_JD = 2_460_000.3


def on_a_circle(miss):
    """A point goes round a unit circle at a radian a day, and misses a fixed point outside it."""

    def gaps(jd):
        angle = jd - MIDDLE_JD
        separation = np.hypot(1 + miss - np.cos(angle), np.sin(angle))
        return separation, {"outer": separation - 0.1, "inner": separation - 0.01}

    return gaps


@pytest.mark.parametrize("miss", [0, 0.005, 0.0099999, 0.0100001, 0.0999999])
def test_contacts_are_those_of_the_law_of_cosines(miss):
    expected = {"greatest": MIDDLE_JD}
    for phase, reach in {"outer": 0.1, "inner": 0.01}.items():
        if miss < reach:
            half_d = 2 * np.arcsin(np.sqrt((reach**2 - miss**2) / (4 + 4 * miss)))
            expected |= {f"{phase}-begins": MIDDLE_JD - half_d, f"{phase}-ends": MIDDLE_JD + half_d}
    found = find_contacts(on_a_circle(miss), MIDDLE_JD + 0.037)
    assert found == approx(expected, rel=0, abs=0.001 / DAY_S)


@pytest.mark.parametrize("miss", [0.1000001, 0.5])
def test_discs_that_never_touch_have_no_contacts(miss):
    assert find_contacts(on_a_circle(miss), MIDDLE_JD + 0.037) == {}


@pytest.mark.parametrize(
    ("body", "days", "most_share"), [("mercury", (128, 313), 0.35), ("venus", (158, 342), 0.15)]
)
def test_no_year_with_a_transit_is_passed_over(body, days, most_share):
    ephemeris, years = Ephemeris(None), np.arange(1551, 2650)
    near_nodes = (np.array(days)[:, None] + np.arange(-14, 14, 0.25)).ravel()
    jd = (np.array([new_year_jd(year) for year in years])[:, None] + near_nodes).ravel()
    earth, sun, planet = (ephemeris.state(name, jd)[0] for name in ("earth", "sun", body))
    is_in_front = length(planet - earth) < length(sun - earth)
    # The Sun's radius, the planet's motion in three hours, and some to spare.
    is_near = is_in_front & (separation_deg(planet - earth, sun - earth) < 0.4)
    has_transit = is_near.reshape(len(years), -1).any(axis=1)
    is_searched = np.array([may_transit(body, julian_epoch_jd(year + 0.5)) for year in years])
    assert has_transit.sum() > 15
    assert is_searched[has_transit].all()
    assert is_searched.mean() < most_share
