"""Tables whose errors are smooth or steady hold no misprints, unless one is put in."""

import math
import re
from datetime import timedelta

import pytest
from event_tables import DENVER, START, as_csv, audited, by_day, passages, verdict

pytestmark = pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")


def calculator(latitude, longitude, altitude=-0.833, every=1):
    """Return a year by the textbook's sine for the declination, and three terms for the noon."""
    events = []
    for day in range(-1, 367):
        angle = math.tau * (day - 80) / 365
        declination = math.radians(23.45) * math.sin(angle - 0.03 + 0.033 * math.sin(angle + 1.34))
        ahead_min = 9.87 * math.sin(2 * angle) - 7.53 * math.cos(angle) - 1.5 * math.sin(angle)
        north = math.radians(latitude)
        cosine = math.sin(math.radians(altitude)) - math.sin(north) * math.sin(declination)
        cosine /= math.cos(north) * math.cos(declination)
        noon = START + timedelta(day + 0.5 - longitude / 360, minutes=-ahead_min)
        if abs(cosine) < 1:
            half = timedelta(math.acos(cosine) / math.tau)
            events += [(noon - half, "rise"), (noon + half, "set")]
    return dict(list(by_day(events, 0, 366).items())[::every])


def moon(every=1):
    """Return the Moon's times with the errors of a theory that lacks its variation and evection."""
    events = []
    for time, name in passages("Moon"):
        day = (time - START) / timedelta(1)
        error_s = 150 * math.sin(math.tau * day / 14.77) + 200 * math.sin(math.tau * day / 31.8)
        events.append((time + timedelta(seconds=error_s), name))
    return dict(list(by_day(events).items())[::every])


def site(latitude, longitude=0):
    return {"latitude": latitude, "longitude": longitude, "timezone": "UTC"}


SUN, MOON = "Date,Sunrise,Sunset", "Date,Moonrise,Moonset"
# The table, its headings, its site, and the minutes of a misprint that must be found in it.
ROUGH = {
    "year": (lambda: calculator(53.5, -2), SUN, site(53.5, -2), 3),
    "tenth days": (lambda: calculator(45, 9, every=10), SUN, site(45, 9), 4),
    "months": (lambda: calculator(-34, 18, every=30), SUN, site(-34, 18), 20),
    "far north": (lambda: calculator(64, -10), SUN, site(64, -10), 4),
    "twilight": (lambda: calculator(52, 0, -12), "Date,Nautical dawn,Nautical dusk", site(52), 4),
    "moon": (moon, MOON, DENVER, 5),
}


@pytest.mark.parametrize("name", ROUGH)
def test_only_a_real_misprint_is_suspect_in_a_rough_table(tmp_path, name):
    make, headings, given, minutes = ROUGH[name]
    table = make()
    audit = audited(tmp_path, as_csv(table, headings=headings), **given)
    assert "rough formula" in verdict(audit)
    assert not audit.cause
    assert not audit.given.corrections
    assert not audit.passes
    row = len(table) // 3
    list(table.values())[row]["set"][0] += timedelta(minutes=minutes)
    audit = audited(tmp_path, as_csv(table, headings=headings), **given)
    assert [(each.row, each.status) for each in audit.given.corrections] == [(row + 2, "suspect")]


def test_a_rough_table_in_another_zone_is_told_so(tmp_path):
    audit = audited(
        tmp_path, as_csv(calculator(45, 9, every=5)), **site(45, 9) | {"timezone": "+2"}
    )
    assert "Give --timezone UTC" in audit.cause
    assert not audit.mended.corrections


def test_a_run_of_wrong_times_is_not_taken_for_a_trend(tmp_path):
    table = by_day(passages())
    for times in list(table.values())[40:52]:
        times["set"][0] += timedelta(minutes=10)
    audit = audited(tmp_path, as_csv(table), **DENVER)
    assert [each.row for each in audit.mended.corrections] == list(range(42, 54))


@pytest.mark.parametrize(("body", "headings"), [("Sun", SUN), ("Moon", MOON)])
def test_a_nearby_site_is_found_in_spite_of_a_misprint(tmp_path, body, headings):
    events = [(time - timedelta(seconds=30), name) for time, name in passages(body)]
    table = by_day(events)
    list(table.values())[20]["set"][0] += timedelta(minutes=2)
    text = as_csv(table, "%H:%M:%S", headings)
    audit = audited(tmp_path, text, **DENVER | {"latitude": 39.9, "longitude": -104.8})
    fitted = re.search(r"s late. The site may differ: they fit (\S+)° N, (\S+)° W", audit.cause)
    # The two programs' refraction differs a little.
    assert list(map(float, fitted.groups())) == pytest.approx([39.75, 105], abs=0.015)
    assert [each.row for each in audit.mended.corrections] == [22]


def test_summer_time_is_found_in_a_rough_table_from_its_first_day(tmp_path):
    table = calculator(45, 9, every=10)
    for times in list(table.values())[9:30]:
        times["rise"][0] += timedelta(hours=1)
        times["set"][0] += timedelta(hours=1)
    audit = audited(tmp_path, as_csv(table), **site(45, 9))
    assert "an hour later from 31 March 2020 to 17 October 2020" in audit.cause
    assert not audit.mended.corrections


def test_another_depth_of_twilight_is_a_steady_error(tmp_path):
    text = as_csv(by_day(passages(altitude=-6.5)), headings="Date,Civil dawn,Civil dusk")
    audit = audited(tmp_path, text, **DENVER)
    assert "the altitude that counts" in verdict(audit)
    assert not audit.mended.corrections
