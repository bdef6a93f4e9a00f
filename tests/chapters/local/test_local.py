from collections import Counter
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import oracle
import pytest
from pytest import approx
from support import computed, dms, refusal

from almanac.contents.arranging import formatter_of
from almanac.edition.model import take
from almanac.errors import AlmanacError
from almanac.publish.listings import listings
from almanac.settings import read_settings
from almanac.sky import climates

HORIZONS_DEG = {"sun": -50 / 60, "moon": -34 / 60, "venus": -34 / 60}
SITES = {
    "lisbon": (38.72, -9.14, "Europe/Lisbon"),
    "tromso": (69.65, 18.96, "Europe/Oslo"),
    "kathmandu": (27.71, 85.32, "Asia/Kathmandu"),
    "kiritimati": (1.87, -157.43, "Pacific/Kiritimati"),
    "north-pole": (90, 0, "UTC"),
    "south-pole": (-90, 0, "UTC"),
}


def local(name, year=2027):
    site = dict(zip(("latitude", "longitude", "timezone"), SITES[name], strict=True))
    return computed(year, chapters="local", **site)


def cells(edition, day, column):
    return edition["local-days"].where(date=day)[column].tolist()


@pytest.mark.parametrize("name", SITES)
def test_events_lie_on_the_horizon(name):
    edition = local(name)
    for body, horizon_deg in HORIZONS_DEG.items():
        jd = edition["rise-set"].where(body=body, kind=("rise", "set"))["jd_tt"][::7]
        assert abs(oracle.height_deg(edition, body, jd, horizon_deg)).max() * 3600 < 0.5
    jd = edition["rise-set"].where(kind="nautical-dusk")["jd_tt"][::7]
    assert abs(oracle.height_deg(edition, "sun", jd, -12)).max() * 3600 < 0.5


@pytest.mark.parametrize("name", SITES)
def test_every_event_is_printed_once_on_its_civil_date(name):
    """Kathmandu is 5¾ hours from UT and Kiritimati 14; the oracle's zones are the system's way."""
    edition = local(name)
    days = edition["local-days"]
    for body, kind in [("sun", "rise"), ("moon", "rise"), ("moon", "transit"), ("moon", "set")]:
        jd_tt = edition["rise-set"].where(body=body, kind=kind)["jd_tt"]
        unix_s = (jd_tt - 2440587.5) * 86_400 - oracle.delta_t_s(edition, jd_tt)
        moments = (datetime.fromtimestamp(each + 30, UTC) for each in unix_s)
        expected = [f"{each.astimezone(ZoneInfo(SITES[name][2])):%F %H:%M}" for each in moments]
        texts = zip(days["date"], days[f"{body}_{kind}"], strict=True)
        printed = [f"{day} {text}" for day, text in texts if ":" in text]
        inner = ("2027-01-02", "2027-12-31")
        assert [t for t in printed if inner[0] < t < inner[1]] == [
            t for t in expected if inner[0] < t < inner[1]
        ]
    for column in days.columns[4:]:
        if column.format.kind == "text":
            assert len(set(days["date"][days[column.name] != ""])) == 365


def test_a_day_with_no_moonrise():
    edition = local("lisbon")
    days = edition["local-days"].where(moon_rise="none")["date"]
    assert len(days) in (12, 13)
    for day in days.tolist():
        assert cells(edition, day - timedelta(1), "moon_rise")[-1] > "22:30"
        assert cells(edition, day + timedelta(1), "moon_rise")[0] < "01:30"


def test_a_day_with_two_moonrises():
    days = local("tromso")["local-days"]
    risen = take(days, np.char.find(days["moon_rise"], ":") > 0)
    (day, count), *_ = Counter(risen["date"].tolist()).most_common()
    first, second = risen.where(date=day)["moon_rise"]
    assert count == 2
    assert first < "03:00" < "21:00" < second


def test_an_event_that_rounds_across_midnight():
    """The site is moved east until a moonrise comes ten seconds before midnight UT."""
    longitude = 0.0
    for _ in range(3):
        edition = computed(2027, chapters="local", latitude=0, longitude=longitude)
        times = edition["rise-set"].where(body="moon", kind="rise")["time"]
        late_s = (times - np.datetime64("2027-01-28T23:59:50")).astype(int)
        late_s = late_s[abs(late_s).argmin()]
        longitude += late_s / 248
    assert abs(late_s) < 5
    assert cells(edition, "2027-01-28", "moon_rise") == ["none"]
    assert cells(edition, "2027-01-29", "moon_rise") == ["00:00"]


def test_days_when_the_clocks_change():
    edition = local("lisbon")
    for before, day, clock, shift_min in [
        ("2027-03-27", "2027-03-28", "WEST", 58),
        ("2027-10-30", "2027-10-31", "WET", -59),
    ]:
        rises = (cells(edition, each, "sun_rise") for each in (before, day))
        first, second = (np.datetime64(f"2027-01-01T{''.join(each)}") for each in rises)
        assert (second - first).astype(int) == approx(shift_min, abs=1)
        assert cells(edition, day, "clock")[0].split("/")[-1] == clock
    # The Moon rose half an hour before the clocks went forward.
    assert cells(edition, "2027-03-28", "clock") == ["WET/WEST"]
    assert cells(edition, "2027-03-28", "moon_rise")[0].startswith("00:")
    dial = edition["sundial"]["mar_s"]
    assert dial[27] - dial[26] == approx(3600 - 18, abs=2)


@pytest.mark.parametrize("year", [2027, 2028])
def test_a_second_line_holds_only_events_that_come_twice(year):
    names = ("local-days", "local-planets", "month-days")
    edition = computed(year, place="Asheville", contents=",".join(names))
    for table in map(edition.tables.get, names):
        times = [table[column.name] for column in table.columns if "above" in column.labels]
        assert len(times) >= 4
        assert all(all(column[table["line"] == 1]) for column in times)
        for row in np.flatnonzero(table["line"] > 1):
            assert all(":" in column[row - 1] for column in times if column[row])
    assert "EST/EDT" in edition["local-days"]["clock"]


def test_a_date_that_the_zone_skipped_has_no_line():
    site = {"latitude": -13.83, "longitude": -171.75, "timezone": "Pacific/Apia"}
    dates = computed(2011, chapters="local", **site)["local-days"]["date"].astype(str)
    assert sorted(set(dates))[-2:] == ["2011-12-29", "2011-12-31"]


def test_a_sun_that_only_grazes_the_horizon():
    """At midwinter noon its altitude is 90° − 23.437° − latitude, less 9″ of parallax."""
    limit_deg = 90 - 23.4373 + 50 / 60 - 0.0025
    inside, outside = (
        computed(2027, chapters="local", latitude=limit_deg + step, longitude=142)
        for step in (-0.001, 0.001)
    )
    length_h = inside["local-days"].where(date="2027-12-22", line=1)["day_length_h"]
    assert 0 < length_h * 60 < 8
    assert ":" in cells(inside, "2027-12-22", "sun_rise")[0]
    assert cells(outside, "2027-12-22", "sun_rise")[0] == "below"


def test_no_grazing_of_the_moon_is_missed():
    edition = local("tromso")
    jd = edition["rise-set"].where(body="moon", kind=("rise", "set"))["jd_tt"]
    briefest = np.diff(jd).argmin()
    assert np.diff(jd)[briefest] < 1 / 24
    dates = jd[briefest] + np.arange(-3, 3, 1 / 288) + 1e-3
    above = oracle.height_deg(edition, "moon", dates, HORIZONS_DEG["moon"]) > 0
    assert (above[1:] != above[:-1]).sum() == ((jd > dates[0]) & (jd < dates[-1])).sum()


def test_polar_day_and_night_are_shown_as_such():
    edition = local("tromso")
    for day, sign, length_h in [("2027-06-21", "above", 24), ("2027-12-21", "below", 0)]:
        assert cells(edition, day, "sun_rise")[0] == cells(edition, day, "sun_set")[0] == sign
        assert cells(edition, day, "day_length_h")[0] == approx(length_h)
    listing, _ = listings(edition["local-days"], formatter_of(edition))
    (grid,) = listing.grids
    rise = next(stack for stack in grid.columns if (stack.group, stack.heading) == ("Sun", "Rise"))
    assert rise.fields[0].texts[grid.anchors.index("2027-06-21")] == "□"
    assert "Central European Time" in listing.subtitle


def test_twilight_all_night(edition):
    assert cells(edition, "2027-06-21", "dusk_astronomical") == ["twilight"]
    assert ":" in cells(edition, "2027-06-21", "dusk_nautical")[0]
    assert cells(local("tromso"), "2027-05-10", "dusk_civil")[0] == "twilight"


@pytest.mark.parametrize(
    ("name", "rise", "sets"),
    [("north-pole", "03-18", "09-25"), ("south-pole", "09-21", "03-22")],
)
def test_both_poles_have_one_sunrise_and_one_sunset(name, rise, sets):
    """Two days from each equinox, when the declination is 50′."""
    edition = local(name)
    for kind, day in {"rise": rise, "set": sets}.items():
        (time,) = edition["rise-set"].where(body="sun", kind=kind)["time"]
        assert str(time).startswith(f"2027-{day}")
    assert edition["site"]["climate"] == 30
    assert "twilight_min" not in edition["site"].views[0].columns


def test_length_of_day_and_sundial_agree_with_the_events():
    edition = local("kathmandu")
    rise, transit, sets = (
        edition["rise-set"].where(body="sun", kind=kind)["jd_tt"][40]
        for kind in ("rise", "transit", "set")
    )
    assert cells(edition, "2027-02-10", "day_length_h")[0] == approx(
        24 * ((sets - rise) % 1), abs=0.02
    )
    clock_s = ((transit + 0.5) % 1 - 0.5) * 86400 - 69.1 + 5.75 * 3600
    assert edition["sundial"]["feb_s"][9] == approx(clock_s, abs=0.5)


def test_shortest_twilight_and_climates_of_sousa_pinto():
    """§153 and §143."""
    twilight = climates.shortest_twilight(dms(40, 12, 26))
    assert twilight.dec_deg == approx(-dms(5, 52, 7), abs=1 / 3600)
    assert twilight.duration_min == approx(94.56, abs=0.005)
    limits_deg = climates.climate_limits_deg(dms(23, 28))
    expected = [dms(8, 34), dms(49, 2), dms(66, 32), 90]
    assert [limits_deg[i] for i in (1, 8, 24, 30)] == approx(expected, abs=0.6 / 60)


def test_a_wrong_zone_is_noticed():
    assert "Asia/Kathmandu" in refusal("build", "--timezone", "Asia/Kathmando")
    with pytest.raises(AlmanacError, match="sign may be wrong"):
        read_settings({"latitude": 40.7, "longitude": 74, "timezone": "America/New_York"})
