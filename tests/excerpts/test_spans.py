"""`almanac.table`, and what happens where years meet."""

from datetime import date, timedelta

import numpy as np
import pytest

import almanac
from almanac.contents.selection.request import read_day
from almanac.excerpts.span import read_span
from almanac.settings.values import read_years
from almanac.workers import Workers

ACROSS = {"first": "2027-12-20", "last": "2028-01-10"}


def span(years, first, last):
    return read_span(
        years and read_years(years), read_day(first), read_day(last), range(2040, 2041)
    )


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ((None, None, None), "2040 2040 None None"),
        (("2027", "12-20", "01-10"), "2027 2028 2027-12-20 2028-01-10"),
        ((None, "2026-12-20", "01-10"), "2026 2027 2026-12-20 2027-01-10"),
        ((None, "12-20", "2027-01-10"), "2026 2027 2026-12-20 2027-01-10"),
        (("2027", "2026-12-20", None), "2026 2027 2026-12-20 None"),
        (("2025-2027", "12-20", "01-10"), "2025 2027 2025-12-20 2027-01-10"),
        (("1551-2649", None, None), "1551 2649 None None"),
        (("2027", "03-01", "02-29"), "2027 2028 2027-03-01 2028-02-29"),
    ],
)
def test_dates_find_their_years(asked, expected):
    years, first, last = span(*asked)
    assert f"{years[0]} {years[-1]} {first} {last}" == expected


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (("2027", "2030-01-01", None), "outside 2027"),
        ((None, "2028-01-01", "2027-01-01"), "backwards"),
        (("2649", "12-20", "01-10"), "2650 is out of range"),
    ],
)
def test_impossible_spans_are_refused(asked, message):
    with pytest.raises(almanac.AlmanacError, match=message):
        span(*asked)


def test_each_planet_has_each_day_once_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = almanac.table("planets", where={"body": ["mars", "venus"]}, every=3, **ACROSS)
    days = [date(2027, 12, 20) + timedelta(step) for step in range(0, 22, 3)]
    assert table["date"].tolist() == days * 2
    assert table["body"].tolist() == ["venus"] * 8 + ["mars"] * 8
    assert isinstance(table, almanac.Table)
    assert not list(tmp_path.iterdir())


def test_the_solstice_that_two_years_hold_comes_once():
    table = almanac.table("seasons", range(2027, 2029), columns=["time", "event"])
    assert [column.name for column in table.columns] == ["time", "event"]
    assert [time.month for time in table["time"].tolist()] == [12, *[3, 6, 9, 12] * 2]


def test_a_lunation_at_new_year_is_one_whole_row():
    table = almanac.table("moon-phases", first="2027-12-30", last="2028-01-02")
    (phases,) = np.transpose([table[column.name] for column in table.columns[2:6]])
    assert np.isfinite([table[column.name] for column in table.columns[6:]]).all()
    assert np.all(abs(np.diff(phases) / np.timedelta64(1, "D") - 29.53 / 4) < 1)


def test_an_arc_that_touches_two_years_comes_once():
    arcs = almanac.table("retrograde-arcs", "2027-2028", where={"body": "uranus"})
    assert [time.year for time in arcs["start_time"].tolist()] == [2026, 2027, 2028]
    assert arcs.key == ("body", "number", "start_time")


def test_an_event_that_the_clocks_put_in_another_year_is_found():
    """The Moon passes Spica early on 1 January 2027 in UT, when it is still 2026 in New York."""
    place = {"latitude": 40.7, "longitude": -74, "timezone": "America/New_York"}
    table = almanac.table("conjunctions", 2026, first="12-31", last="12-31", **place)
    assert [time.year for time in table.where(body="moon")["time"].tolist()] == [2027]


def test_an_undated_table_gains_its_years():
    table = almanac.table("calendar-cycles", "2026-2027", where={"calendar": "gregorian"})
    assert table["year"].tolist() == [2026, 2027]
    assert table["golden_number"].tolist() == [2026 % 19 + 1, 2027 % 19 + 1]
    with pytest.raises(almanac.AlmanacError, match="has no dates"):
        almanac.table("calendar-cycles", 2027, first="01-01")


def test_a_long_table_spans_fewer_years(monkeypatch):
    monkeypatch.setattr("almanac.excerpts.tables.MOST_ROWS", 1200)
    with pytest.raises(almanac.AlmanacError, match="365 rows a year, so it may span 3 years"):
        almanac.table("calendar", "2027-2030")


def test_the_limit_holds_when_the_first_year_has_the_fewest_rows(monkeypatch):
    monkeypatch.setattr("almanac.excerpts.tables.MOST_ROWS", 3 * 365)
    assert len(almanac.table("calendar", "2029-2031")) == 3 * 365
    with pytest.raises(almanac.AlmanacError, match="over 1,095 rows in 2027–2029"):
        almanac.table("calendar", "2027-2029")


def test_all_our_years_of_a_long_table_are_refused_after_one(monkeypatch):
    monkeypatch.delattr("almanac.excerpts.tables.compute_years")
    with pytest.raises(almanac.AlmanacError, match="1551–2649 is 1099"):
        almanac.table("calendar", "1551-2649")


@pytest.mark.parametrize("name", ["seasons", "moon-phases", "stations", "eclipses"])
def test_a_row_is_the_same_alone_or_in_a_span(name):
    among_others = almanac.table(name, "2031-2033").rows()
    # A year holds only its own phases of a lunation at New Year, and opens with the last solstice.
    alone = almanac.table(name, 2032).rows()[name in ("seasons", "moon-phases") :]
    assert len(alone) > 3
    for row in alone[: -1 if name == "moon-phases" else None]:
        assert row in among_others


@pytest.fixture
def started(monkeypatch):
    """The workers that have been started."""
    pools, start = [], Workers._start_worker
    monkeypatch.setattr(Workers, "_start_worker", lambda pool: (pools.append(pool), start(pool)))
    return pools


def test_workers_give_the_same_table(monkeypatch, started):
    monkeypatch.setattr("almanac.excerpts.computing.TRIAL_S", 0)
    monkeypatch.setattr("almanac.excerpts.computing.WORTH_WORKERS_S", 0)
    here = almanac.table("moon-phases", "2031-2036", place="Coimbra")
    assert not started
    shared = almanac.table("moon-phases", "2031-2036", place="Coimbra", jobs=2)
    assert len(started) == 2
    assert shared.rows() == here.rows()
    assert shared.to_html() == here.to_html()
    assert set(np.diff(shared["lunation"])) == {1}


def test_a_short_span_starts_no_process(started):
    assert len(almanac.table("seasons", "2031-2033", jobs=2)) == 13
    assert not started
