"""Phases, seasons, aspects and stations. Times are USNO's unless they are from our own files."""

import csv
from datetime import datetime, timedelta

import astronomy
import pytest
from event_tables import audited, kinds, printed_lines, verdict
from support import command

from almanac.analysis.audit.events.kinds import Kind
from almanac.analysis.audit.events.run import audit_events
from almanac.analysis.audit.events.vocabulary import read_kind
from almanac.errors import AlmanacError
from almanac.reading.table import ReadOptions

PHASES = [
    ("Full Moon", datetime(1980, 1, 2, 9, 2)),
    ("Last Quarter", datetime(1980, 1, 10, 11, 50)),
    ("New Moon", datetime(1980, 1, 17, 21, 19)),
    ("First Quarter", datetime(1980, 1, 24, 13, 58)),
    ("Full Moon", datetime(1980, 2, 1, 2, 21)),
    ("Last Quarter", datetime(1980, 2, 9, 7, 35)),
]
KEYS = [("moon", name.lower().replace(" ", "-")) for name, _ in PHASES]


def phases(pattern, head="", hours=0):
    lines = (
        (time + timedelta(hours=hours)).strftime(pattern).format(name) for name, time in PHASES
    )
    return "\n".join([head, *lines])


@pytest.mark.parametrize(
    "text",
    [
        phases("{}\t%Y %b %d %H:%M", "Moon Phase\tDate and Time (Universal Time)"),
        phases("{:16}%Y %b %d %H:%M", "Moon Phase      Date and Time (Universal Time)"),
        phases("%d/%m/%Y;%Hh%M;{}", "Data;Hora (UTC+1);Fase", 1),
        phases("%Y,%m,%d,%H,%M,{}", "year,month,day,hour,minute,phase"),
        phases("%A, %B %d, %Y at %I:%M %p EST: {}", hours=-5),
        phases("%Y-%m-%d,%H:%M,{}"),
        phases("%d %b %H %M {}", "Phases for 1980\nCentral Standard Time", -6),
        phases("{},%m/%d/%Y,%I:%M %p", "Subject,Start Date,Start Time,Description"),
        phases("%Y-%m-%d,{}", "Date,Event"),
        phases("%b %d %Hh  {}", "Diary, 1980"),
        """          1980 Phases of the Moon
        New Moon   First Quarter       Full Moon    Last Quarter
         d  h  m         d  h  m         d  h  m         d  h  m
                                    Jan  2  9 02    Jan 10 11 50
    Jan 17 21 19    Jan 24 13 58    Feb  1  2 21    Feb  9  7 35""",
        """Year      New Moon       First Quarter       Full Moon       Last Quarter      ΔT
1980                                        Jan  2  09:02     Jan 10  11:50    00h01m
        Jan 17  21:19 A   Jan 24  13:58     Feb  1  02:21 p   Feb  9  07:35""",
        """Sky events of 1980
Jan 02 09:02 FULL MOON
    10 11:50 LAST QUARTER MOON
    17 21:19 NEW MOON
    24 13:58 FIRST QUARTER MOON
Feb 01 02:21 FULL MOON
    09 07:35 LAST QUARTER MOON""",
    ],
)
def test_phases_in_each_layout(tmp_path, text):
    audit = audited(tmp_path, text, "phenomena")
    assert kinds(audit) == KEYS
    assert audit.passes


def test_usnos_seasons_and_apsides(tmp_path):
    text = """                  d  h                      d  h  m           d  h  m
2003                        2003
Perihelion  Jan   4 05    Equinoxes  Mar   21 01 00    Sept  23 10 47
Aphelion    July  4 06    Solstices  June  21 19 10    Dec   22 07 04

2004                        2004
Perihelion  Jan   4 18    Equinoxes  Mar   20 06 49    Sept  22 16 30
Aphelion    July  5 11    Solstices  June  21 00 57    Dec   21 12 42"""
    audit = audited(tmp_path, text, "solar-longitudes")
    assert verdict(audit).startswith("All 12 times agree")
    assert printed_lines(audited(tmp_path, text.replace("19 10", "19 01"), "phenomena")) == [
        "21 June 2003, June solstice (row 4): for 19:01 read 19:10; swapped digits"
    ]


def test_nodes_in_two_columns_are_the_moons(tmp_path):
    # The times are Astronomy Engine's.
    first = astronomy.SearchMoonNode(astronomy.Time.Make(2020, 1, 1, 0, 0, 0))
    up, down = (each.time.Utc() for each in (first, astronomy.NextMoonNode(first)))
    text = f"""Year   Ascending Node    RA         Descending Node    RA
2020   {up:%b %d  %H:%M}    06h36.5m   {down:%b %d  %H:%M}     18h36.7m"""
    audit = audited(tmp_path, text, "phenomena")
    assert kinds(audit) == [("moon", "ascending-node"), ("moon", "descending-node")]
    assert audit.passes


def test_a_wrong_name_is_extra_and_missing(tmp_path):
    text = phases("%Y-%m-%d %H:%M {}").replace("02:21 Full", "02:21 New")
    assert sorted(printed_lines(audited(tmp_path, text, "phenomena"))) == [
        "1 February 1980, Full Moon: missing; insert 02:21",
        "1 February 1980, New Moon (row 6): extra; delete 02:21; wrong name: read “Full Moon”",
    ]


def test_only_the_listed_kinds_can_be_missing_and_others_are_named(tmp_path):
    text = "2 Jan 1980 9:02 Lua Cheia\n4 Jan 1980 Quadrântidas\n1 fev 1980 2:21 Lua Cheia"
    audit = audited(tmp_path, text, "phenomena")
    assert audit.passes
    assert audit.contents.left_out == [(2, "Quadrântidas")]


@pytest.mark.parametrize(
    ("hours", "cause"),
    [(5.5, "Give --timezone UTC+05:30"), (24, "a day too late"), (-13 * 24, "--calendar julian")],
)
def test_causes(tmp_path, hours, cause):
    assert cause in audited(tmp_path, phases("%Y-%m-%d %H:%M {}", hours=hours), "phenomena").cause


def test_serial_dates_and_times(tmp_path):
    # Day 29222 of a spreadsheet is 2 January 1980, and 9:02 is 0.376389 of a day.
    assert audited(tmp_path, "Date,Time,Event\n29222,0.376389,Full Moon", "phenomena").passes


def test_julian_dates(tmp_path):
    text = phases("%Y-%m-%d %H:%M {}", hours=-13 * 24)
    assert audited(tmp_path, text, "phenomena", ReadOptions(calendar="julian")).passes


def test_a_list_without_years_runs_past_december(tmp_path):
    text = "Dec 21 18:08 Full Moon\nJan 20 Full Moon"
    assert audited(tmp_path, text, "phenomena", year=1980).passes


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("Quarto Minguante", Kind("moon", "last-quarter")),
        ("Primo quarto", Kind("moon", "first-quarter")),
        ("vernal equinox", Kind("sun", "equinox")),
        ("Solstício de Junho", Kind("sun", "longitude", "90")),
        ("Sun enters Leo", Kind("sun", "longitude", "120")),
        ("Mars stationary", Kind("mars", "stationary")),
        ("Giove stazionario in ascensione retta", Kind("jupiter", "stationary", "ra")),
        ("Mercury retrograde ends", Kind("mercury", "direct")),
        ("Venus at greatest elongation: 46.9°W", Kind("venus", "elongation-west")),
        ("Saturn in conjunction with the Sun", Kind("saturn", "conjunction")),
        ("Perihelion: 0.98333 AU", Kind("earth", "perihelion")),
        ("Moon at perigee: 356,569 km", Kind("moon", "perigee")),
        ("Mars in conjunction with Regulus", None),
        ("Venus conjunction Jupiter", None),
        ("Comet Encke at perihelion", None),
        ("Venus at opposition", None),
        ("Sunrise azimuth", None),
    ],
)
def test_events_in_words(words, kind):
    assert read_kind(words) == kind


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,Time,Event\n1980-01-02,9:72,Full Moon", "row 2: “9:72”.*no such time"),
        ("1980-01-02 9:02 Full Moon\n1980-01-32 9:02 Full Moon", "row 2.*no day 32"),
        ("1980-01-02 9:02 Full Moon\nJann 17 21:19 New Moon", "row 2.*no date"),
        ("Date,Time (IST),Event\n1980-01-02,14:32,Full Moon", "IST is the name of three zones"),
        ("Date,Solar longitude (J2000)\n1980-03-20,0", "J2000.*Convert them to apparent"),
        ("Date,Solar longitude\n1980-03-20,0\n# Equinox J2000", "J2000.*Convert them to apparent"),
        ("Date,Sunrise,Sunset\n2020-01-01,7:00,17:00", "for --table rise-set"),
        ("\n".join(f"{year}-01-01 Full Moon" for year in range(1800, 1902)), "limit of 100"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(AlmanacError, match=message):
        audited(tmp_path, text, "solar-longitudes")


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    out = tmp_path_factory.mktemp("own")
    tables = "rise-set,phenomena,solar-longitudes,stations"
    command(
        "build",
        2027,
        "--place",
        "Auckland",
        "--contents",
        tables,
        "--format",
        "data",
        "--jobs",
        1,
        "-o",
        out,
        check=True,
    )
    return out / "2027" / "data"


@pytest.mark.parametrize("table", ["rise-set", "phenomena", "solar-longitudes", "stations"])
def test_our_own_files_show_just_what_was_changed(own, tmp_path, table):
    rows = list(csv.DictReader((own / f"{table}.csv").read_text().splitlines()))
    dropped = rows.pop(3)
    rows[7]["time"] = f"{datetime.fromisoformat(rows[7]['time']) + timedelta(minutes=1):%FT%TZ}"
    rows[9]["jd_tt"] = str(float(rows[9]["jd_tt"]) + 0.001)
    with (tmp_path / "own.csv").open("w") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    audit = audit_events(tmp_path / "own.csv", table, {"place": "Auckland"})
    missing, late, wrong_jd = audit.given.corrections
    assert missing.true_jd == pytest.approx(float(dropped["jd_tt"]), abs=0.001)
    assert (missing.status, late.row, wrong_jd.row) == ("missing", 9, 11)
    assert len(kinds(audit)) == len(rows)


def test_the_coordinate_of_stations_is_found(own, tmp_path):
    rows = csv.DictReader((own / "stations.csv").read_text().splitlines())
    lines = [
        f"{row['time'][:13]}h {row['body']} stationary" for row in rows if row["coordinate"] == "ra"
    ]
    audit = audited(tmp_path, "\n".join(lines), "stations")
    assert audit.passes
    assert {key for _, key in kinds(audit)} == {"retrograde-ra", "direct-ra"}


HEADINGS = "Date,Time,Event"
IN_EST = phases("%Y-%m-%d,%H:%M,{}", HEADINGS, -5)


@pytest.mark.parametrize(
    "text",
    [
        f"Times are EST\n{IN_EST}",
        f"{IN_EST}\n# All times are in Eastern Standard Time",
        IN_EST.replace("Date", "Date (EST)"),
        IN_EST.replace("Time", "Time (UTC-5)"),
        IN_EST.replace("Event", "Event\n,EST,"),
        phases("%Y-%m-%d,%H:%M,{},EST", f"{HEADINGS},Zone", -5),
        phases("%Y-%m-%d,%H:%M,EST,{}", "Date,Time,,Event", -5),
    ],
)
def test_a_zone_counts_wherever_it_stands(tmp_path, text):
    assert audited(tmp_path, text, "phenomena").passes


@pytest.mark.parametrize(
    "text",
    [
        "Times are UT\n" + IN_EST.replace("Time", "Time (EST)"),
        f"Times are UT\n{IN_EST}\n# Times are EST",
        IN_EST.replace("1980-01-24", "# Times are EST\n1980-01-24"),
        IN_EST.replace("Time", "Time (IST)"),
    ],
)
def test_a_doubtful_zone_is_refused_until_an_option_settles_it(tmp_path, text):
    with pytest.raises(AlmanacError, match="--time-scale"):
        audited(tmp_path, text, "phenomena")
    assert audited(tmp_path, text, "phenomena", ReadOptions(time_scale="EST")).passes


def test_local_time_needs_a_zone(tmp_path):
    text = IN_EST.replace("Time", "Local time")
    with pytest.raises(AlmanacError, match="Give --timezone"):
        audited(tmp_path, text, "phenomena")
    assert audited(tmp_path, text, "phenomena", place="New York").passes


def test_a_column_of_times_is_not_left_out_in_silence(tmp_path):
    text = phases("%Y-%m-%d,%H:%M,{}", "Date,Klo,Event")
    with pytest.raises(AlmanacError, match="--column Klo=time, or"):
        audited(tmp_path, text, "phenomena")
    assert audited(tmp_path, text, "phenomena", ReadOptions(columns=["Klo=time"])).passes
    assert kinds(audited(tmp_path, text, "phenomena", ReadOptions(columns=["Klo=ignore"]))) == KEYS


def test_an_encoding_other_than_utf8_is_named(tmp_path):
    (tmp_path / "list.txt").write_text(phases("%Y-%m-%d %H:%M {}"), encoding="utf-16")
    assert "UTF-16" in " ".join(audit_events(tmp_path / "list.txt", "phenomena", {}).reading)
