"""The site's clocks and the zone's year, as the tables and pages have them."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from proofreader import proofread_site
from support import Page

import almanac
from almanac.chapters.common.civil import civil_time, clock_name
from almanac.chapters.common.setup import open_sky
from almanac.contents.computing import compute_tables
from almanac.edition.instants import clock_reading
from almanac.settings import read_settings
from almanac.sky.time import exact_time

TOKYO = {"latitude": 35.7, "longitude": 139.7, "timezone": "Asia/Tokyo"}
HONOLULU = {"latitude": 21.3, "longitude": -157.9, "timezone": "Pacific/Honolulu"}


def tables(year, *names, **site):
    return compute_tables(names, read_settings({"year": year, **site}))


def transits(edition, day):
    return [text for text in edition["local-days"].where(date=day)["sun_transit"] if text]


def test_stockholm_does_not_keep_berlins_summer_time():
    edition = tables(
        1945, "local-days", latitude=59.33, longitude=18.07, timezone="Europe/Stockholm"
    )
    assert transits(edition, "1945-07-01") == ["11:51"]


def test_ulm_keeps_its_own_mean_time(built):
    site = "--latitude 48.40 --longitude 9.99 --timezone Europe/Berlin"
    folder = built(f"1879 --contents local-days,moon-phases,explanation {site} --format html")
    edition = almanac.load(folder)
    assert transits(edition, "1879-03-14") == ["12:09"]
    assert "less sure" in edition.provenance["clock_rules"]
    assert "before 1970 are less sure" in " ".join(Page(folder / "index.html").text.split())
    explanation = " ".join(Page(folder / "explanation.html").text.split())
    assert "in the site’s own local mean time" in explanation
    assert "summer time included" not in explanation
    assert proofread_site(folder) == []


def test_apia_has_no_30_december_2011():
    site = {"latitude": -13.83, "longitude": -171.75, "timezone": "Pacific/Apia"}
    edition = tables(2011, "sundial", "nights", **site)
    assert np.isnan(edition["sundial"]["dec_s"][28:]).tolist() == [False, True, False]
    assert edition["nights"]["date"][-2:].astype(str).tolist() == ["2011-12-29", "2011-12-31"]


def test_a_date_that_came_twice_has_both_its_noons():
    """Samoa had two Mondays, 4 July 1892, when the equation of time was −4 minutes."""
    edition = tables(
        1892, "local-days", latitude=-13.83, longitude=-171.75, timezone="Pacific/Apia"
    )
    assert transits(edition, "1892-07-04") == ["12:04", "12:04"]
    assert len(set(edition["local-days"]["date"].tolist())) == 366


def test_clock_times_in_the_data_are_rounded_once():
    settings = read_settings({"year": 2027, "delta_t": 0, "timezone": "+01:00"})
    seconds = np.array([5 * 3600 + 12 * 60 + 29.6, 5 * 3600 + 12 * 60 + 30.1, 82_769.6, 82_770.1])
    civil = civil_time(open_sky(settings), 2461406.5 + seconds / 86_400, settings)
    assert civil.text.tolist() == ["06:12", "06:13", "23:59", "00:00"]
    assert civil.date.astype(str).tolist() == ["2027-01-01"] * 3 + ["2027-01-02"]


def test_nautical_risings_are_rounded_once():
    """They are for Greenwich's meridian, so those of 50° N are the events of a site there."""
    edition = tables(2027, "nautical-risings", "rise-set", latitude=50, longitude=0, delta_t=0)
    rows = edition["nautical-risings"].where(latitude_deg=50)
    kinds = {"sunrise": "rise", "sunset": "set", "civil_dawn": "civil-dawn"}
    for column, kind in kinds.items():
        minutes = (edition["rise-set"].where(body="sun", kind=kind)["jd_tt"] - 0.5) % 1 * 1440
        printed = np.array([60 * int(text[:2]) + int(text[3:]) for text in rows[column][:365]])
        assert abs(printed - minutes).max() < 0.5 + 0.1 / 60


@pytest.mark.parametrize(
    ("name", "year", "site", "hours"),
    [
        # The full Moon of 31 December 2009, at 19h UT.
        ("phenomena", 2009, TOKYO, 9),
        # Saturn's station of 31 December 2008, at 18h UT.
        ("stations", 2008, TOKYO, 9),
        # Rotation 2266 began on 1 January 2023, at 9h UT.
        ("carrington-rotations", 2022, HONOLULU, -10),
    ],
)
def test_an_event_at_new_year_is_in_the_book_of_its_zones_year(name, year, site, hours):
    def times(each, **place):
        return tables(each, name, **place)[name]["time"].tolist()

    universal = times(year) + times(year + 1)
    new_year = datetime(year + 1, 1, 1)
    near = {time for time in universal if abs(time - new_year) < timedelta(30)}
    local_years = {time: (time + timedelta(hours=hours)).year for time in near}
    assert any(time.year != local for time, local in local_years.items())
    for each in year, year + 1:
        expected = {time for time in near if local_years[time] == each}
        assert near.intersection(times(each, **site)) == expected


@pytest.mark.parametrize(
    ("year", "timezone"),
    [(2011, "Pacific/Apia"), (1893, "Europe/Berlin"), (2000, "America/Boa_Vista"), (2027, "LMT")],
)
@pytest.mark.filterwarnings("ignore:The time zone")
def test_many_instants_read_as_the_zone_reads_each_one(year, timezone):
    settings = read_settings({"year": year, "latitude": 9, "longitude": 9.99, "timezone": timezone})
    sky = open_sky(settings)
    jd = np.arange(sky.start_jd, sky.stop_jd, 0.0371)
    moments = [
        clock_reading(each, settings.zone) for each in exact_time(sky.clock.ut1(jd)).tolist()
    ]
    civil = civil_time(sky, jd, settings)
    assert civil.minute.tolist() == [each.replace(tzinfo=None) for each in moments]
    assert civil.offset_s.tolist() == [each.utcoffset().total_seconds() for each in moments]
    assert civil.name.tolist() == list(map(clock_name, moments))
