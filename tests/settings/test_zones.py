from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from almanac.errors import AlmanacError
from almanac.publish.formatter import Formatter
from almanac.settings.zones import has_date, provenance, read_timezone, site_zone


def reading(name, longitude_deg, universal):
    moment = datetime.fromisoformat(universal).replace(tzinfo=UTC)
    return f"{moment.astimezone(site_zone(name, longitude_deg)):%F %T %Z}"


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        ("UTC+05:30", ["+05:30", "+0530", "+530", "5:30", "UTC+5:30", "utc + 5.5", 5.5, "+5h30"]),
        ("UTC-03:00", ["-3", -3, "UTC-3", "GMT−03", "–3h", " -03:00 "]),
        ("UTC-03:30", ["−03:30", "-3,5"]),
        ("UTC-00:30", ["-0:30"]),
        ("UTC+01:00", ["UTC+1", "GMT+1", "UT+1", 1]),
        ("UTC", ["utc", "UT", "Z", "+00:00", "-0"]),
        ("LMT", ["lmt", "Local mean time"]),
        ("America/New_York", ["america/new york"]),
        ("Etc/GMT-1", ["etc/gmt-1", "Etc/GMT−1"]),
        ("EST", ["est"]),
        ("US/Pacific", ["us/pacific"]),
    ],
)
def test_zones_as_people_type_them(stored, typed):
    assert {read_timezone(each) for each in [stored, *typed]} == {stored}


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("+5.30", "hours and minutes"),
        ("+05:60", "hours and minutes"),
        ("+14:01", "impossible"),
        ("-13", "impossible"),
        ("Stockholm", "Did you mean Europe/Stockholm"),
        ("index.json", "Unknown time zone"),
        ("", "Europe/Lisbon"),
    ],
)
def test_zones_that_are_refused(typed, message):
    with pytest.raises(AlmanacError, match=message):
        read_timezone(typed)


@given(st.text("+-−:.,0123459٣ hUTCGM", max_size=8))
def test_any_text_is_a_zone_or_is_refused(text):
    try:
        name = read_timezone(text)
    except AlmanacError as error:
        assert "time zone" in str(error)
    else:
        assert read_timezone(name) == name
        assert abs(datetime(2027, 1, 1, tzinfo=site_zone(name, 0)).utcoffset()) <= timedelta(
            hours=14
        )


@pytest.mark.parametrize(
    ("name", "longitude_deg", "universal", "expected"),
    [
        # Not Berlin's double summer time, nor Abidjan's clock.
        ("Europe/Stockholm", 18.07, "1945-07-01 12:00", "1945-07-01 13:00:00 CET"),
        ("Iceland", -21.9, "1960-01-15 12:00", "1960-01-15 11:00:00 -01"),
        # Four minutes for each degree, until Germany took standard time on 1 April 1893.
        ("Europe/Berlin", 10, "1893-03-31 12:00", "1893-03-31 12:40:00 LMT"),
        ("Europe/Berlin", 10, "1893-04-01 12:00", "1893-04-01 13:00:00 CET"),
        # From 1891 Paris's mean time was that of all France.
        ("Europe/Paris", -4.5, "1890-01-01 12:00", "1890-01-01 11:42:00 LMT"),
        ("Europe/Paris", -4.5, "1900-01-01 12:00", "1900-01-01 12:09:21 PMT"),
        # Alaska had Russia's date until 1867, and Manila had Mexico's until 1844.
        ("America/Sitka", -135, "1860-01-01 12:00", "1860-01-02 03:00:00 LMT"),
        ("America/Sitka", -135, "1870-01-01 12:00", "1870-01-01 03:00:00 LMT"),
        ("Asia/Manila", 120, "1840-01-02 12:00", "1840-01-01 20:00:00 LMT"),
        ("Asia/Manila", 120, "1850-01-02 12:00", "1850-01-02 20:00:00 LMT"),
        # Part of Fiji lies beyond 180°.
        ("Pacific/Fiji", -179, "1900-01-01 12:00", "1900-01-02 00:04:00 LMT"),
        ("America/Sitka", 10, "1860-01-01 12:00", "1860-01-01 12:40:00 LMT"),
        ("Antarctica/McMurdo", 165, "1911-01-01 12:00", "1911-01-01 23:00:00 LMT"),
        ("LMT", -8.5, "2027-07-01 12:00", "2027-07-01 11:26:00 LMT"),
        ("-03:30", 0, "2027-07-01 12:00", "2027-07-01 08:30:00 UTC-03:30"),
        ("Etc/GMT-1", 100, "1600-07-01 12:00", "1600-07-01 13:00:00 +01"),
        ("Europe/Lisbon", -9, "2600-07-01 12:00", "2600-07-01 13:00:00 WEST"),
    ],
)
def test_what_a_sites_clocks_read(name, longitude_deg, universal, expected):
    assert reading(name, longitude_deg, universal) == expected


def test_mean_time_keeps_the_fraction_of_a_second():
    noon = datetime(1879, 3, 14, 12, tzinfo=site_zone("Europe/Berlin", 9.99))
    assert noon.utcoffset() == timedelta(minutes=39, seconds=57.6)


@pytest.mark.parametrize(
    ("name", "longitude_deg", "skipped"),
    [
        ("Pacific/Apia", -171.75, date(2011, 12, 30)),
        ("Pacific/Kwajalein", 167.7, date(1993, 8, 21)),
        ("Pacific/Kiritimati", -157.4, date(1994, 12, 31)),
        ("Asia/Manila", 123.9, date(1844, 12, 31)),
    ],
)
def test_dates_that_were_skipped(name, longitude_deg, skipped):
    days = [skipped + timedelta(step) for step in (-1, 0, 1)]
    assert [has_date(site_zone(name, longitude_deg), day) for day in days] == [True, False, True]


@pytest.mark.parametrize(
    ("name", "years", "title"),
    [
        ("UTC", [2027], "UT"),
        ("UTC-03:30", [2027], "UTC−03:30"),
        ("Etc/GMT-1", [2027], "UTC+01:00"),
        ("LMT", [2027], "local mean time"),
        ("America/New_York", [1880], "local mean time"),
        ("America/New_York", [1883], "New York Time"),
        ("America/New_York", [2027], "Eastern Time"),
        ("America/Phoenix", [2027], "Mountain Standard Time"),
        ("Europe/Lisbon", [2027], "Western European Time"),
        # Portugal kept Central European Time from 1992 to 1996.
        ("Europe/Lisbon", [1994], "Lisbon Time"),
        ("Africa/Casablanca", [2027], "Casablanca Time"),
        ("Etc/UTC", [2027], "UT"),
        ("EST5EDT", [2027], "EST5EDT"),
        ("America/New_York", [1880, 1890], "New York Time"),
    ],
)
def test_what_pages_call_the_clocks(name, years, title):
    assert Formatter(timezone=name).zone_title(*years) == title


def test_only_a_regions_early_rules_are_doubted():
    assert "less sure" in provenance("Europe/Oslo", 1969)["clock_rules"]
    for name, year in ("Europe/Oslo", 1970), ("UTC", 1900), ("LMT", 1900), ("Etc/GMT-1", 1900):
        assert "clock_rules" not in provenance(name, year)
