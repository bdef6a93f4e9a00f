"""How lists are grouped, labelled and dated, as read back from the site."""

import csv
import json
import re
import shutil
from collections import Counter
from datetime import date, datetime, timedelta
from html import unescape

import pytest
from support import ROOT

import almanac
from almanac.contents.arranging import formatter_of
from almanac.publish.document import Field, Grid, PrintedColumn
from almanac.publish.formatter import Formatter, is_daily
from almanac.publish.language import Language
from almanac.publish.listings import listings
from almanac.publish.site.tables import web_table

FORMAT_1 = ROOT / "tests/stored/format-1"


def groups_in(html):
    """Return the cells of each row of each `tbody`."""

    def cells(row):
        found = re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row)
        return [" ".join(unescape(re.sub("<[^>]*>", "", cell)).split()) for cell in found]

    bodies = re.findall(r"<tbody[^>]*>(.*?)</tbody>", html, re.S)
    return [[cells(row) for row in re.findall(r"<tr.*?</tr>", body)] for body in bodies]


def section(folder, page, name):
    html = (folder / f"{page}.html").read_text("utf-8")
    return re.search(rf'<section id="{name}">.*?</section>', html, re.S)[0]


def stored(folder, name):
    with (folder / f"data/{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def minute_of(row):
    return datetime.fromisoformat(row["time"]) + timedelta(seconds=30)


def test_feasts_name_each_tradition_once_and_give_easter_its_month(folder):
    groups = groups_in(section(folder, "calendar", "feasts"))
    names = [[row[0] for row in group if row[0]] for group in groups]
    assert names == [
        ["Western churches"],
        ["Orthodox churches"],
        ["Jewish calendar"],
        ["Islamic calendar (tabular)"],
        ["Chinese calendar"],
    ]
    # In 2027 Easter is on 28 March in the West, and on 2 May (19 April, Julian) in the East.
    assert ["", "Easter Day", "Sun", "Mar 28", "Mar 15"] in groups[0]
    assert ["", "Easter Day", "Sun", "May 2", "Apr 19"] in groups[1]


@pytest.mark.parametrize(
    ("page", "name", "table", "column", "where"),
    [
        ("planets", "stations", "stations", "body", {"coordinate": "longitude"}),
        ("planets", "stations-2", "stations", "body", {"coordinate": "ra"}),
        ("planets", "station-methods", "station-methods", "body", {}),
        ("planets", "retrograde-arcs", "retrograde-arcs", "body", {}),
        ("planets", "cycles", "cycles", "body", {}),
        ("phenomena", "conjunctions-2", "conjunctions", "other", {"occultation": "yes"}),
    ],
)
def test_each_body_is_named_once_above_all_its_rows(folder, page, name, table, column, where):
    rows = [row for row in stored(folder, table) if where.items() <= row.items()]
    groups = groups_in(section(folder, page, name))
    printed = [(group[0][0].lower(), len(group)) for group in groups]
    assert sorted(printed) == sorted(Counter(row[column] for row in rows).items())
    assert {row[0] for group in groups for row in group[1:]} == {""}


@pytest.mark.parametrize(
    ("name", "planets", "centre"),
    [
        ("phenomena", "Mercury Venus Earth Mars Jupiter Saturn Uranus Neptune", "earth"),
        ("phenomena-5", "Mercury Venus Earth Mars", "sun"),
    ],
)
def test_aspects_run_outwards_from_the_sun_and_each_planets_by_date(folder, name, planets, centre):
    groups = groups_in(section(folder, "phenomena", name))
    assert [group[0][0] for group in groups] == planets.split()
    for group in groups:
        rows = [row for row in stored(folder, "phenomena") if row["body"] == group[0][0].lower()]
        rows = [row for row in rows if row["centre"] == centre or row["body"] == "earth"]
        for printed, row in zip(group, rows, strict=True):
            # The file's time is rounded already, so 30 s may stand for either minute.
            times = minute_of(row), minute_of(row) - timedelta(seconds=1)
            assert printed[2] in [f"{time:%b} {time.day} {time:%H:%M}" for time in times]


def test_the_diary_goes_by_weeks_within_its_months(folder):
    groups = groups_in((folder / "table-diary.html").read_text("utf-8"))
    weeks = Counter(f"{minute_of(row):%m %W}" for row in stored(folder, "diary"))
    assert [len(group) for group in groups] == list(weeks.values())


def test_conjunctions_go_by_months(folder):
    groups = groups_in(section(folder, "phenomena", "conjunctions"))
    rows = [row for row in stored(folder, "conjunctions") if row["body"] != "moon"]
    months = Counter(f"{minute_of(row):%b}" for row in rows)
    assert [(group[-1][0][:3], len(group)) for group in groups] == list(months.items())


def test_solar_longitudes_go_by_seasons_and_mean_elements_by_kind(folder):
    seasons = groups_in(section(folder, "sun", "solar-longitudes"))
    assert [group[0][0] for group in seasons] == ["285", "0", "90", "180", "270"]
    years = groups_in(section(folder, "sun", "mean-elements"))[-1]
    assert [row[0].split()[0] for row in years] == [
        "Tropical",
        "Sidereal",
        "Anomalistic",
        "Eclipse",
    ]


def test_a_short_list_is_whole_and_daily_rows_go_in_fives(folder):
    lunations = groups_in(section(folder, "moon", "moon-phases"))
    assert [len(group) for group in lunations] == [len(stored(folder, "moon-phases"))]
    days = groups_in((folder / "table-calendar.html").read_text("utf-8"))
    assert [len(group) for group in days] == [5] * 73


def test_an_eclipse_is_titled_by_its_kind_and_the_date_of_its_greatest_phase(folder):
    html = section(folder, "eclipses", "eclipse-phases-4")
    assert "<h2>Total eclipse of the Sun, 2 August 2027: circumstances</h2>" in html
    assert [[row[0] for row in group if row[0]] for group in groups_in(html)] == [
        ["Worldwide"],
        ["Locally"],
    ]


def test_an_eclipse_that_begins_before_midnight_takes_the_next_days_date(edition):
    # That of 20 February 2027 begins soon after 21h UT and is greatest at 23:13.
    formatter = Formatter(year=2027, timezone="Europe/Rome")
    titles = [listing.title for listing in listings(edition["eclipse-phases"], formatter)]
    assert titles[1].startswith("Penumbral eclipse of the Moon, 21 February 2027")


@pytest.mark.parametrize(
    ("code", "easter", "equinox"),
    [
        ("pt", ["28 mar.", "15 mar."], "20 mar. 2027 20:25"),
        ("it", ["28 mar", "15 mar"], "20 mar 2027 20:25"),
    ],
)
def test_the_day_comes_first_and_the_year_last(edition, code, easter, equinox):
    def rows(name):
        (listing,) = listings(edition[name], Formatter(Language(code), 2027))
        return [row for group in groups_in(web_table(listing.grids[0])) for row in group]

    assert rows("feasts")[5][-2:] == easter
    assert rows("seasons")[1][1] == equinox


def test_only_daily_tables_of_a_stored_edition_may_leave_out_a_month():
    edition = almanac.load(FORMAT_1)
    elides = {}
    for table in edition.tables.values():
        for listing in listings(table, formatter_of(edition)):
            fields = [field for column in listing.grids[0].columns for field in column.fields]
            elides[table.name] = any(field.elided for field in fields)
    assert [elides[name] for name in ("calendar", "moon")] == [True, True]
    assert [elides[name] for name in ("feasts", "eclipses", "moon-phases")] == [False] * 3


@pytest.mark.parametrize(
    ("steps_d", "expected"),
    [
        ([1] * 9, True),
        ([7, 0, 7] * 4, True),
        ([10, 9, 10] * 4, True),
        ([1, 5] * 6, False),
        ([27] * 12, False),
        ([-1] * 12, False),
        ([0] * 12, False),
    ],
)
def test_a_daily_table_is_told_by_its_steps(steps_d, expected):
    days = [date(2027, 1, 1) + timedelta(sum(steps_d[:row])) for row in range(len(steps_d) + 1)]
    assert is_daily(days) is expected


@pytest.mark.parametrize(
    "damage", [{"group_by": "absent"}, {"period": "fortnight"}, {"headings": {"date": 3}}]
)
def test_a_stored_view_that_cannot_be_followed_is_refused(tmp_path, damage):
    path = shutil.copytree(FORMAT_1, tmp_path / "copy") / "data/datapackage.json"
    descriptor = json.loads(path.read_text("utf-8"))
    feasts = next(each for each in descriptor["resources"] if each["name"] == "feasts")
    feasts["almanac"]["views"][0] |= damage
    path.write_text(json.dumps(descriptor), "utf-8")
    with pytest.raises(almanac.AlmanacError, match="cannot be read"):
        almanac.load(tmp_path / "copy")


@pytest.mark.parametrize(("mark", "lines"), [("", []), ("km", ["\u2007", "km"])])
def test_headings_have_a_line_of_units_only_if_some_column_has_one(mark, lines):
    name = PrintedColumn("Name", (Field(["Ceres"], left=True),))
    size = PrintedColumn("Size", (Field(["940"], mark),))
    assert re.findall('class="unit">(.*?)<', web_table(Grid((name, size)))) == lines
