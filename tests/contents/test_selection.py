"""Choosing a table's columns and rows, on a small table whose every row is known."""

from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from almanac import AlmanacError
from almanac.contents.selection import read_selection, selected_rows, selected_views
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill

BODY = Column("body", "Body", "", f.TEXT, "", labels={"mars": "Mars", "venus": "Venus", "io": "Io"})
DAYS = np.arange("2027-01-01", "2028-01-02", dtype="datetime64[D]")
PLACES = fill(
    Table(
        "places",
        "Places",
        ("body", "date"),
        (
            BODY,
            Column("date", "Date", "", f.DATE, ""),
            *(Column(name, name, "", f.decimal(1), "") for name in ("ra", "lon", "G", "g")),
        ),
        (
            View("{body}, equator", "TT · Equator", "date ra", by="body", every=4),
            View("{body}, ecliptic", "TT · Ecliptic", "date lon", ("Of lon",), by="body"),
        ),
    ),
    *(
        {"body": body, "date": DAYS, "ra": np.arange(366), "lon": 0, "G": 1, "g": 2}
        for body in ("mars", "venus")
    ),
)
TIMES = np.array(["2027-03-20T23:59:45", "2027-03-21T12:00", "2027-03-21T23:30"], "datetime64[s]")
EVENTS = fill(
    Table("events", "Events", ("body",), (BODY, Column("time", "Time", "", f.MINUTE, ""))),
    {"body": ["mars", "venus", "io"], "time": TIMES},
)


def rows(table, given, timezone="UTC"):
    return selected_rows(table, read_selection(given, table), 2027, ZoneInfo(timezone))


def views(table, given):
    return selected_views(rows(table, given), read_selection(given, table))


def test_every_takes_the_same_dates_for_each_body():
    chosen = rows(PLACES, {"from": "02-27", "to": date(2027, 3, 9), "every": 5})
    assert chosen["date"].astype(str).tolist() == ["2027-02-27", "2027-03-04", "2027-03-09"] * 2


def test_29_february_serves_in_a_common_year():
    assert rows(PLACES, {"to": "02-29"})["date"].max().item() == date(2027, 2, 28)
    assert rows(PLACES, {"from": "02-29"})["date"].min().item() == date(2027, 3, 1)


@pytest.mark.parametrize(
    ("timezone", "bodies"),
    [("UTC", "mars venus io"), ("Europe/Rome", "mars venus"), ("America/Lima", "venus io")],
)
def test_an_event_is_on_the_day_that_is_printed(timezone, bodies):
    chosen = rows(EVENTS, {"from": "03-21", "to": "03-21"}, timezone)
    assert chosen["body"].tolist() == bodies.split()


def test_values_are_read_as_people_type_them():
    given = {"where": [" Body = MARS", "ra=3,5"], "columns": "DATE, G g", "from": "1–2"}
    selection = read_selection(given, PLACES)
    assert selection.columns == ("date", "G", "g")
    assert rows(PLACES, given)["date"].tolist() == [date(2027, 1, 4), date(2027, 1, 6)]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("ra<2", [0, 1]),
        ("ra <= 2", [0, 1, 2]),
        ("RA≥364", [364, 365]),
        (["ra>3", "ra<6"], [4, 5]),
        (["ra>3", "ra=2,7"], [7]),
        ({"ra": [">−1", "< 1.5"]}, [0, 1]),
        ({"date": ">2027-12-31"}, [365]),
        ("date<=2027-01-02", [0, 1]),
    ],
)
def test_numbers_and_dates_are_compared(where, expected):
    assert rows(PLACES, {"where": where})["ra"].tolist() == expected * 2


@pytest.mark.parametrize(
    ("where", "bodies"),
    [
        ("time>2027-03-21T12:00:00Z", "io"),
        ("time>=2027-03-21 12:00", "venus io"),
        ("time=2027-03-21 12:00:00+00:00", "venus"),
        ("time<=2027-03-21", "mars venus io"),
        ("time>2027-03-20", "venus io"),
        ("time=2027-03-21", "venus io"),
    ],
)
def test_times_are_compared_as_the_data_have_them(where, bodies):
    exact = replace(EVENTS, data={**EVENTS.data, "time": TIMES + np.timedelta64(300, "ms")})
    assert rows(exact, {"where": where}, "Asia/Tokyo")["body"].tolist() == bodies.split()


def test_each_time_in_a_cell_is_compared():
    cells = {"body": list(BODY.labels), "set": ["00:02 23:58", "01:30†", "12:00"]}
    columns = BODY, Column("set", "", "", f.TIME_OF_DAY, "")
    table = fill(Table("settings", "Settings", ("body",), columns), cells)
    assert rows(table, {"where": "set>23:00"})["body"].tolist() == ["mars"]
    assert rows(table, {"where": ["set>1:00", "set<2:00"]})["body"].tolist() == ["venus"]
    with pytest.raises(AlmanacError, match="no rows"):
        rows(table, {"where": "set>23:59"})


def test_a_row_with_no_value_passes_no_comparison():
    columns = BODY, Column("rise", "", "", f.TIME_OF_DAY, ""), Column("h", "", "", f.decimal(1), "")
    cells = {"body": list(BODY.labels), "rise": ["09:05", "above", "10:00"], "h": [1, np.nan, 2]}
    table = fill(Table("risings", "Risings", ("body",), columns), cells)
    for where, body in ("rise<9:30", "mars"), ("rise>9:30", "io"), ("h<2", "mars"), ("h>1", "io"):
        assert rows(table, {"where": where})["body"].tolist() == [body]
    with pytest.raises(AlmanacError, match="times such as 18:30"):
        rows(table, {"where": "rise<9"})


def test_chosen_columns_keep_the_frame_of_each():
    (view,) = views(PLACES, {"columns": ["date", "lon"]})
    assert (view.columns, view.subtitle, view.by) == ("date lon", "TT · Ecliptic", "body")
    (view,) = views(PLACES, {"columns": ["date", "ra", "lon"]})
    assert (view.subtitle, view.notes) == ("TT · Equator", ("TT · Ecliptic", "Of lon"))


def test_rows_that_are_thinned_are_not_thinned_again():
    assert [view.every for view in views(PLACES, {})] == [4, 1]
    assert [view.every for view in views(PLACES, {"every": 3})] == [1, 1]


def test_rows_that_no_view_prints_get_one():
    table = replace(EVENTS, views=(View("Mars", "In UT", "time", where={"body": ("mars",)}),))
    (view,) = views(table, {"where": {"body": ["mars", "io"]}})
    assert (view.title, view.where, set(view.columns.split())) == ("Events", {}, {"time", "body"})


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"colums": "ra"}, "Unknown key 'colums'. Did you mean columns?"),
        ({"columns": "dat"}, "column 'dat'. Did you mean date?"),
        ({"columns": []}, "No column was named"),
        ({"columns": "ra ra"}, "named twice"),
        ({"where": {"body": "marz"}}, "Unknown body 'marz'. Did you mean mars?"),
        ({"where": {"body": "io"}}, "no rows with body 'io'"),
        ({"where": "mars"}, "COLUMN=VALUE"),
        ({"where": "body>mars"}, "holds words"),
        ({"where": "ra=>5"}, "holds numbers"),
        ({"where": "ra<1,5"}, "holds numbers"),
        ({"where": "ra>999"}, "no rows with ra > 999"),
        ({"where": {"ra": [3, ">5"]}}, "either values or comparisons"),
        ({"where": {"ra": "nan"}}, "holds numbers"),
        ({"where": {"date": "2027-02"}}, "such as 2027-03-21"),
        ({"from": "21-03"}, "The month comes before the day"),
        ({"from": "03/04"}, "MM-DD or YYYY-MM-DD"),
        ({"to": "2027-02-29"}, "There is no date"),
        ({"from": "12-20", "to": "01-10"}, "holds 2027 alone"),
        ({"to": "2028-01-02"}, "outside this edition"),
        ({"every": 0}, "whole number"),
        ({"every": True}, "whole number"),
        ({"title": ["a"]}, "one text"),
    ],
)
def test_bad_selections_are_refused(given, message):
    with pytest.raises(AlmanacError) as refusal:
        rows(PLACES, given)
    assert message in str(refusal.value)


def test_a_printed_heading_leads_to_the_name_of_its_column():
    columns = tuple(
        column.but(heading="Right ascension") if column.name == "ra" else column
        for column in PLACES.columns
    )
    with pytest.raises(AlmanacError, match=r"'right_ascension'\. Did you mean ra\?"):
        rows(replace(PLACES, columns=columns), {"columns": "right_ascension"})


def test_a_printed_label_leads_to_its_value():
    body = BODY.but(labels={"mars": "The red planet"})
    table = replace(PLACES, columns=(body, *PLACES.columns[1:]))
    with pytest.raises(AlmanacError, match=r"Did you mean mars\?"):
        rows(table, {"where": {"body": "the red planet"}})


def test_only_values_that_have_rows_are_offered():
    with pytest.raises(AlmanacError) as refusal:
        rows(PLACES, {"where": {"body": "ion"}})
    assert str(refusal.value) == "Unknown body 'ion'. Choose from: mars, venus."
