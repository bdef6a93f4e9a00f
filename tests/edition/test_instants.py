"""Printed minutes come from the exact instant, wherever a table is printed."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from support import Page

import almanac
from almanac.chapters.common import columns as c
from almanac.edition.instants import SECOND, clock_reading, exact_times, stored_times
from almanac.edition.model import Table, fill
from almanac.excerpts.printing import written
from almanac.excerpts.tables import open_excerpt
from almanac.publish.formatter import Formatter

NEW_YEAR_JD = 2461406.5


def events(*seconds, delta_t_s=69.25):
    """Return a table of instants, given in seconds of UT1 from the start of 2027."""
    times = np.datetime64("2027-01-01") + np.rint(seconds).astype("timedelta64[s]")
    jd_tt = NEW_YEAR_JD + np.add(seconds, delta_t_s) / 86_400
    declared = Table("events", "", ("jd_tt",), (c.JD_TT, c.TIME))
    return fill(declared, {"jd_tt": jd_tt, "time": times})


def test_the_fraction_of_a_second_decides_the_minute():
    stored = events(22_349.6, 22_350.1, 86_369.6, 86_370.4)
    exact = exact_times(stored, lambda jd: 69.25)
    assert [Formatter().cell(exact, "time", row) for row in range(4)] == [
        "1 January 2027, 06:12",
        "1 January 2027, 06:13",
        "1 January 2027, 23:59",
        "2 January 2027, 00:00",
    ]
    assert stored_times(exact)["time"].dtype == "datetime64[s]"
    assert stored_times(exact)["time"].tolist() == stored["time"].tolist()


def test_a_time_that_disagrees_with_its_julian_date_is_left_alone():
    stored = events(22_349.6, delta_t_s=500)
    assert exact_times(stored, lambda jd: 69.25)["time"].tolist() == stored["time"].tolist()


def test_seconds_are_rounded_too():
    reading = clock_reading(datetime(2027, 12, 31, 23, 59, 59, 600_000), UTC, SECOND)
    assert reading == datetime(2028, 1, 1, tzinfo=UTC)


def test_the_last_of_many_events_says_that_it_is_in_the_next_year():
    times = events(*range(0, 40 * 86_400, 86_400), 365 * 86_400 - 10)["time"]
    year, *_ = Formatter(year=2027).fields(c.TIME, times)
    assert year.texts[-2:] == ["2027", "2028"]


@pytest.fixture(scope="module")
def awkward():
    """Return a ΔT that puts the first full Moon of 2027 at 29.6 s, and the minute to print."""
    jd_tt = almanac.table("moon-phases", 2027)["full_moon_jd_tt"][1]
    time_tt = datetime(2027, 1, 1) + timedelta(jd_tt - NEW_YEAR_JD)
    minute = time_tt.replace(second=0, microsecond=0) - timedelta(minutes=1)
    return round((time_tt - minute).total_seconds() - 29.6, 3), minute


def test_pages_and_excerpts_round_once(awkward, built):
    delta_t_s, minute = awkward
    folder = built(f"2027 --contents moon-phases --delta-t {delta_t_s} --format html")
    assert str(almanac.load(folder)["moon-phases"]["full_moon_time"][1]).endswith(":30")
    cells = [
        cell for path in folder.glob("*.html") for row in Page(path).rows.values() for cell in row
    ]
    assert f"{minute:%b %d %H:%M}" in cells
    for options, stored in ({"delta_t": delta_t_s}, None), ({}, folder):
        with open_excerpt("moon-phases", 2027, {}, options, stored) as excerpt:
            assert f"{minute:%b %d %H:%M}" in b"".join(written(excerpt, "text")).decode()
            assert b":30Z," in b"".join(written(excerpt, "csv"))
