"""Tables of risings in each layout, sound and with faults put in on purpose."""

import csv
import re
from datetime import timedelta

import pytest
from event_tables import (
    DENVER,
    as_csv,
    as_usno,
    audited,
    by_day,
    grid_cells,
    kinds,
    passages,
    printed_lines,
    verdict,
)
from openpyxl import Workbook
from support import command, pdf_pages

from almanac.analysis.audit.events.run import audit_events
from almanac.errors import AlmanacError
from almanac.reading.table import ReadOptions
from almanac.settings.zones import site_zone

pytestmark = pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")


def sun(days=121, zone=-7):
    return by_day(passages(), zone, days)


def test_a_usno_grid_needs_no_options(tmp_path):
    audit = audited(tmp_path, as_usno(sun()))
    assert verdict(audit).startswith("All 242 times agree")
    assert "for the Sun at 39.750° N, 105.000° W (as the file says)" in audit.reading
    assert "times in UTC−07:00 (as the file says)" in audit.reading


def test_the_horizon_dips_from_the_height_that_the_file_gives(tmp_path):
    text = as_usno(sun(), site="W105 00, N39 45, height 1600 m")
    stated = audited(tmp_path, text, horizon="dip")
    typed = audited(tmp_path, as_usno(sun()), horizon="dip", height=1600)
    assert verdict(stated) == verdict(typed)
    # The table is for a level horizon, and the Sun clears this one some eight minutes sooner.
    assert not stated.passes


def test_a_grid_that_has_lost_its_alignment_is_read_if_it_has_no_blanks(tmp_path):
    text = "\n".join(" ".join(line.split()) for line in as_usno(sun()).splitlines())
    assert verdict(audited(tmp_path, text)).startswith("All 242 times agree")


def test_the_moon_has_blank_days_and_doubled_ones(tmp_path):
    # A few cells of USNO's table.
    text = """Location: W075 00, N75 00     Rise and Set for the Moon for 2012
Zone:  5h West of Greenwich
       Apr.       May        June       July
Day Rise  Set  Rise  Set  Rise  Set  Rise  Set
04  1622 0427  2202 0111  ---- ----  ---- ----
04                  2330
05  1851 0356  ---- ----  ---- ----  2326
"""
    audit = audited(tmp_path, text)
    assert verdict(audit).startswith("All 8 times agree")
    assert audit.passes


def test_blanks_need_their_alignment(tmp_path):
    text = as_usno(by_day(passages("Moon", days=60), days=60), "Rise and Set for the Moon")
    assert audited(tmp_path, text).passes
    with pytest.raises(AlmanacError, match=r"row \d+: its values do not stand under their months"):
        audited(tmp_path, "\n".join(" ".join(line.split()) for line in text.splitlines()))


def test_the_signs_of_a_polar_night_are_checked(tmp_path):
    table = by_day(passages("Sun", 80, -105, 60, -6), days=60)
    text = as_usno(table, "Civil Twilight", "W105 00, N80 00", blank="====")
    audit = audited(tmp_path, text)
    assert audit.passes
    assert set(kinds(audit)) == {("sun", "civil-dawn"), ("sun", "civil-dusk")}
    assert printed_lines(audited(tmp_path, text.replace("03  ====", "03  ////"))) == [
        "3 January 2020, Civil dawn (row 11): wrong sign: it stays below all day"
    ]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_grid_from_a_spreadsheet(tmp_path, suffix):
    rows = [["Denver"], ["", "Jan", "", "Feb"], ["Day", *["Rise", "Set"] * 2]]
    rows += [
        [day, *(int(each) if each.strip() else "" for each in cells)]
        for day, cells in grid_cells(sun(60))
    ]
    path = tmp_path / f"grid.{suffix}"
    if suffix == "csv":
        path.write_text("\n".join(";".join(map(str, row)) for row in rows))
    else:
        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    assert verdict(audit_events(path, "rise-set", DENVER | {"year": 2020})).startswith("All 120 ")
    with pytest.raises(AlmanacError, match="Give --year"):
        audit_events(path, "rise-set", DENVER)
    with pytest.raises(AlmanacError, match=r"row 32: “29 February 2021”.*no day 29"):
        audit_events(path, "rise-set", DENVER | {"year": 2021})


@pytest.mark.parametrize(
    ("pattern", "headings"),
    [
        ("%I:%M %p", "Date,Sunrise,Sunset"),
        ("%I:%M", "Date,Sunrise,Sunset"),
        ("%I:%M", "Date,Rise (a.m.),Set (p.m.)"),
        ("%Hh%M", "Data,Nascer do Sol,Pôr do Sol"),
        ("%H.%M", "Data,Alba,Tramonto"),
        ("%H:%M:00", "date,sun_rise,sun_set"),
        ("%Y-%m-%dT%H:%M-07:00", "Date,Sunrise,Sunset"),
    ],
)
def test_columns_as_people_type_them(tmp_path, pattern, headings):
    audit = audited(tmp_path, as_csv(sun(10), pattern, headings), **DENVER)
    assert verdict(audit).startswith("All 20 times agree")


@pytest.mark.parametrize(
    ("headings", "places"),
    [("YYYY-MM-DD,Rise (h),Set (h)", 3), ("Start Date,Rise,Set", 2), ("Date,Rise,Set", 1)],
)
def test_decimal_hours(tmp_path, headings, places):
    def hours(found):
        return f"{int(found[1]) + int(found[2]) / 60 + (int(found[3]) - 30) / 3600:.{places}f}"

    text = re.sub(r"(\d+):(\d+):(\d+)", hours, as_csv(sun(30), "%H:%M:%S", headings))
    assert verdict(audited(tmp_path, text, **DENVER)).startswith("All 60 times agree")


def test_hours_that_may_be_decimal_or_not_are_refused(tmp_path):
    with pytest.raises(AlmanacError, match="may be decimal hours"):
        audited(tmp_path, "Date,Sunrise (h)\n2020-01-01,7.21\n2020-01-02,7.21", **DENVER)
    text, options = "Date,Sunrise (h)\n2020-01-01,7.35", ReadOptions(units=["Sunrise (h)=h"])
    assert audited(tmp_path, text, options=options, **DENVER).passes


def test_usnos_daily_list_with_azimuths(tmp_path):
    # Two rows of USNO's table for Birmingham, Alabama.
    text = """                                     Sun
              Location:  W 86°48'36.0", N33°31'48.0",     0m
                    Time Zone:  6h 00m west of Greenwich
      Date         Begin      Rise  Az.   Transit Alt.    Set  Az.     End
     (Zone)        Civil                                              Civil
                  Twilight                                           Twilight
                     h  m     h  m   °      h  m  °       h  m   °      h  m
2013 Nov 17 (Sun)   05:54    06:21 113     11:32 37S     16:43 247     17:10
2013 Nov 18 (Mon)   05:55    06:22 113     11:33 37S     16:43 247     17:09
"""
    audit = audited(tmp_path, text)
    assert audit.passes
    assert [key for _, key in kinds(audit)] == [
        "civil-dawn",
        "rise",
        "transit",
        "set",
        "civil-dusk",
    ] * 2


@pytest.mark.parametrize(("sign", "passes"), [("*", True), ("-", False)])
def test_usnos_daily_list_for_a_moon_that_does_not_set(tmp_path, sign, passes):
    # Three rows of USNO's table for Fairbanks. Dashes would say that the Moon stays down.
    text = """                                         Moon
                    Location:  W147°45'00.0", N64°48'36.0",     0m
                         Time Zone:  8h 00m west of Greenwich
      Date               Rise  Az.       Transit Alt.       Set  Az.
     (Zone)
                          h  m   °         h  m  °          h  m   °
2006 Jun 25 (Sun)        ***** ***        14:08 53S        ***** ***
2006 Jun 26 (Mon)        ***** ***        15:03 51S        ***** ***
2006 Jun 27 (Tue)        04:07   8        15:55 48S        03:02 354
"""
    assert audited(tmp_path, text.replace("*", sign)).passes == passes


@pytest.mark.parametrize(
    ("headings", "row"),
    [("Day (CST),Sunrise", "{},{}"), ("Day (CST),Time,Event", "{},{},Sunrise")],
)
def test_a_zone_over_the_days_counts(tmp_path, headings, row):
    # USNO's sunrises for Birmingham, Alabama.
    rows = [row.format(17, "06:21"), row.format(18, "06:22")]
    text = "\n".join(["November 2013", headings, *rows])
    assert audited(tmp_path, text, latitude=33.53, longitude=-86.81).passes


def test_misprints_and_gaps_are_listed_as_corrections(tmp_path):
    table = sun(20)
    days = list(table)
    true = table[days[4]]["set"][0]
    table[days[4]]["set"] = [true + timedelta(hours=1)]
    lost = table[days[8]]["rise"].pop()
    text = as_csv(table) + as_csv({days[12]: table[days[12]] | {"set": []}}, headings="")
    audit = audited(tmp_path, text, **DENVER)
    assert verdict(audit) == "38 of 40 times agree: 1 suspect, 1 missing event and 1 extra event."
    first, second, third = printed_lines(audit)
    assert (
        first == f"5 January 2020, Sunset (row 6): for 17:{true:%M} read {true:%H:%M}; a whole hour"
    )
    assert second == f"9 January 2020, Sunrise: missing; insert {lost:%H:%M}"
    assert third.startswith("13 January 2020, Sunrise (row 23): extra")
    assert third.endswith("listed twice")


def test_a_second_table_is_not_read_under_the_headings_of_the_first(tmp_path):
    text = as_csv(sun(3)) + as_csv(sun(3), headings="Date,Moonrise,Moonset")
    for layout in (text, text.replace(",", "    ")):
        with pytest.raises(AlmanacError, match="row 5, begins a table of something else"):
            audited(tmp_path, layout, **DENVER)


def test_a_title_between_two_grids_changes_the_body(tmp_path):
    moon = as_usno(by_day(passages("Moon", days=60), days=60), "Rise and Set for the Moon")
    audit = audited(tmp_path, f"{as_usno(sun(60))}\n{moon}")
    assert audit.passes
    assert {body for body, _ in kinds(audit)} == {"sun", "moon"}


def test_an_unknown_body_is_not_taken_for_the_sun(tmp_path):
    text = "Date,Body,Rise\n2020-01-01,Sun,07:21\n2020-01-01,Pluto,08:11"
    audit = audited(tmp_path, text, **DENVER)
    assert audit.passes
    assert audit.contents.left_out == [(3, "Pluto Rise")]


def test_a_weekly_table_misses_nothing(tmp_path):
    assert audited(tmp_path, as_csv(dict(list(sun().items())[::7])), **DENVER).passes


@pytest.mark.parametrize(("pattern", "passes"), [("%H:%M", True), ("%H:%M:%S", False)])
def test_the_tolerance_follows_the_printed_figures(tmp_path, pattern, passes):
    # `by_day` adds 30 seconds, which round the minutes but spoil the seconds.
    assert audited(tmp_path, as_csv(sun(5), pattern), **DENVER).passes == passes


def slipped(first):
    table = sun()
    times = list(table.values())
    return dict(zip(table, times[:first] + times[first + 1 :], strict=False))


CAUSES = {
    "zone": (sun, {"timezone": "-06:00"}, "in UTC−07:00, 1 h behind UTC−06:00"),
    "no zone": (sun, {"timezone": None}, "Give --timezone UTC-07:00."),
    "summer": (
        lambda: sun(zone=site_zone("America/Denver", -105)),
        {},
        "keeps summer time: its times are an hour later from 8 March 2020 to 30 April 2020",
    ),
    "no summer": (sun, {"timezone": "America/Denver"}, "ignores summer time"),
    "longitude": (
        lambda: by_day(passages(longitude=-104, days=20), days=20),
        {"longitude": 104},
        "for 39.750° N, 104.000° W",
    ),
    "latitude": (sun, {"latitude": -39.75}, "latitude has the wrong sign"),
    "elsewhere": (
        lambda: by_day(passages(longitude=-104, days=20), days=20),
        {"longitude": -102.5},
        "° further west",
    ),
    "horizon": (
        lambda: by_day(passages(days=20, altitude=0), days=20),
        {},
        "centre on the horizon, without refraction",
    ),
    "day": (lambda: slipped(0), {}, "each time stands a day too early."),
    "row": (lambda: slipped(70), {}, "a day too early from 11 March 2020"),
}


@pytest.mark.parametrize("name", CAUSES)
def test_the_verdict_names_the_cause(tmp_path, name):
    table, given, cause = CAUSES[name]
    audit = audited(tmp_path, as_csv(table()), **DENVER | given)
    assert verdict(audit).startswith("The table does not fit as described")
    assert cause in audit.cause
    assert not audit.passes
    assert not audit.mended.faults


def test_the_advised_horizon_fits(tmp_path):
    text = as_csv(by_day(passages(days=20, altitude=0), days=20))
    advised = audited(tmp_path, text, **DENVER).cause.rpartition("=")[2].removesuffix(".")
    assert audited(tmp_path, text, **DENVER, horizon=advised).passes


def test_a_table_of_somewhere_else_does_not_fit(tmp_path):
    audit = audited(tmp_path, as_csv(sun(20)))
    assert verdict(audit).startswith("The table does not fit.")
    assert "No site was given" in verdict(audit)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (DENVER | {"longitude": 105}, "headed 39.750° N, 105.000° W.*sign is wrong"),
        ({"timezone": "PST"}, "times are in UTC−07:00, but --timezone gives UTC−08:00"),
        ({"year": 2021}, "gives its own year"),
        ({"place": "Lisbon"}, "is headed"),
        ({"place": "Dennver"}, "Did you mean"),
    ],
)
def test_an_option_may_not_contradict_the_heading(tmp_path, given, message):
    with pytest.raises(AlmanacError, match=message):
        audited(tmp_path, as_usno(sun(60)), **given)


def test_a_heading_can_be_named(tmp_path):
    text = as_csv(sun(3), headings="Tag,Auf,Unter")
    options = ReadOptions(columns=["Tag=date", "Auf=sunrise", "3=sunset"])
    assert len(kinds(audited(tmp_path, text, options=options, **DENVER))) == 6


def test_the_command_writes_the_corrections(tmp_path):
    table = sun(60)
    day = list(table)[33]
    true = table[day]["rise"][0]
    table[day]["rise"] = [true + timedelta(minutes=20)]
    (tmp_path / "usno.txt").write_text(as_usno(table))
    out = tmp_path / "out"
    done = command(
        "audit", tmp_path / "usno.txt", "--table", "rise-set", "--check", "--jobs", 1, "-o", out
    )
    assert done.returncode == 1
    assert "read as aligned text, with months across and days down" in done.stderr
    rows = list(csv.DictReader((out / "residuals.csv").read_text().splitlines()))
    (suspect,) = (row for row in rows if row["suspect"] == "true")
    assert (suspect["date"], suspect["column"]) == ("2020-02-03", "rise")
    assert float(suspect["residual"]) == pytest.approx(1200, abs=35)
    for text in " ".join(pdf_pages(out / "audit.pdf")), (out / "index.html").read_text():
        assert text.index("119 of 120 times agree") < text.index("3 February 2020")
        assert f"{true:%H:%M}" in text
