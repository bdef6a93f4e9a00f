"""However a table was saved, it gives the values of the clean file."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import dms
from user_tables import read_table

from almanac.edition import format as f
from almanac.edition.csvfile import from_csv, to_csv
from almanac.edition.model import Column, Table, fill
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import limits
from almanac.reading.table import ReadOptions, cells_as_typed

WANTED = {"date": (), "time": (), "dec_deg": ("dec", "déclinaison"), "size": (), "name": ()}
CLEAN = "date,dec,size\n1807-03-20,-0 12 30.5,1.25\n1807-04-03,5 1 2,\n"


@pytest.fixture
def read(tmp_path):
    def read(content, wanted=WANTED, required=(), **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, wanted, ReadOptions(**options), required)

    return read


@pytest.fixture
def column(read):
    return lambda name, *cells, **options: read("\n".join([name, *cells]), **options)


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    return (tmp_path / "book.xlsx").read_bytes()


def assert_clean(table):
    assert_array_equal(table.dates("date"), np.array(["1807-03-20", "1807-04-03"], "M8[ms]"))
    assert_allclose(table.angles("dec_deg"), [-dms(0, 12, 30.5), dms(5, 1, 2)])
    assert_allclose(table.numbers("size"), [1.25, np.nan])


MARKED = CLEAN.replace("-0 12 30.5", "–0°12’30.5”")
SAVED = {
    "clean": CLEAN,
    **{name: MARKED.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")},
    **{name: MARKED.encode(name) for name in ("cp1250", "cp1251", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("-0 12 30.5", '"-0 12 30,5"').replace("1.25", '"1,25"'),
    "titles": 'The Sun; "Paris", 1807\nDate,copied in May\n\n,,\n' + CLEAN,
    "blank rows and comments": CLEAN.replace("\n", "\n\n,,\n# a, b, 1, 2\n"),
    "spaces": CLEAN.replace(",", " ,\u00a0"),
    "headings": CLEAN.replace("date,dec,size", "DATE,Déclinaison (°), Size"),
    "units": CLEAN.replace("size\n", "size\n,° ′ ″,\n"),
    "headings again": CLEAN.replace("1.25\n", "1.25\ndate,dec,size\n"),
    "empty marks": CLEAN.replace("2,\n", "2,N/A\n"),
    "full-width figures": CLEAN.replace("1.25", "１．２５"),
    "dashes": CLEAN.replace("size\n", "size\n,-,---\n"),
    "short row": CLEAN.replace("2,\n", "2\n"),
    "kept as text": CLEAN.replace("-0 12", "'-0 12"),
    "date in parts": "Year,Month,Day,dec,size\n1807,Mar,20,-0 12 30.5,1.25\n1807,4,3,5 1 2,\n",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same(read, way):
    assert_clean(read(SAVED[way]))


def test_notes_below_are_left_out_with_a_warning(read):
    with pytest.warns(AlmanacWarning, match="row 5"):
        assert_clean(read(CLEAN + "\nSource: Mathieu and Bouvard\n"))


def test_a_doubtful_code_page_is_named(read):
    content = "name,size\nВега,1\n".encode("cp1251")
    assert read(content).announce().endswith("taken as Windows-1252.")
    assert read(content, encoding="windows-1251").texts("name") == ["Вега"]


def test_workbooks(read, tmp_path):
    rows = [
        ["The Sun"],
        [],
        [None, "Date", "Dec", "Size"],
        [None, "20 March 1807", "-0 12 30.5", 1.25],
        [None, "1807-04-03", datetime.time(5, 1, 2), None, "a note"],
    ]
    table = read(workbook(tmp_path, Notes=[["Typed in May"]], Sun=rows))
    assert_clean(table)
    assert table.rows.tolist() == [4, 5]
    typed = [
        ["date", "size", "dec"],
        [datetime.datetime(2027, 3, 4, 5, 6), 1.234, datetime.timedelta(1.5)],
    ]
    both = workbook(tmp_path, Sun=rows, Typed=typed)
    with pytest.raises(AlmanacError, match="--sheet"):
        read(both)
    table = read(both, sheet="typed", decimal="comma")
    assert table.dates("date")[0] == np.datetime64("2027-03-04T05:06")
    assert (table.numbers("size")[0], table.angles("dec_deg")[0]) == (1.234, 36)


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        *(
            (text, "1807-03-21")
            for text in (
                "1807/3/21",
                "21.03.1807",
                "3/21/1807",
                "18070321",
                "21 March 1807",
                "Mar. 21st, 1807",
                "21-MAR-1807",
                "1807 Mar 21",
                "Saturday, 21 March 1807",
                "21 de março de 1807",
                "21. März 1807",
                "21.III.1807",
                "1807年3月21日",
                "1807-03-21 00:00:00",
                "2381131.5",
            )
        ),
        *(
            (text, "2027-01-02T18:30")
            for text in (
                "2027-01-02T18:30:00Z",
                "2027-Jan-02 18:30",
                "2 Jan 2027 6:30 pm",
                "2027-01-02 18h30m UT",
                "2027-01-03T00:00+05:30",
                "20270102T183000Z",
                "2027-01-02 13:30:00 -0500",
            )
        ),
        ("2027-01-02 12:10 AM", "2027-01-02T00:10"),
        ("2027-01-02 01:02:03,25", "2027-01-02T01:02:03.250"),
        ("1807 Jan 3.75", "1807-01-03T18:00"),
        ("1807 Jan 0", "1806-12-31"),
        ("JD 2451545.0", "2000-01-01T12:00"),
    ],
)
def test_spellings_of_dates(column, text, moment):
    assert column("date", text).dates("date")[0] == np.datetime64(moment)


def test_a_time_of_day_may_have_its_own_column(read):
    table = read("date,time\n2027-01-02,18:30:05\n2027-01-03,7 05 00.5\n")
    expected = np.array(["2027-01-02T18:30:05", "2027-01-03T07:05:00.5"], "M8[ms]")
    assert_array_equal(table.dates("date", "time"), expected)


def test_the_order_of_day_and_month(column):
    with pytest.raises(AlmanacError, match=r"row 2.*03/04/1807.*ambiguous.*--date-order"):
        column("date", "03/04/1807", "04/04/1807").dates("date")
    for cells, options, first in (
        (["03/04/1807"], {"date_order": "mdy"}, "1807-03-04"),
        (["03/04/1807", "13/04/1807"], {}, "1807-04-03"),
        (["03/04/1807", "04/13/1807"], {}, "1807-03-04"),
    ):
        assert column("date", *cells, **options).dates("date")[0] == np.datetime64(first)
    with pytest.raises(AlmanacError, match=r"row 3.*one way"):
        column("date", "13/04/1807", "04/13/1807").dates("date")


def test_the_julian_calendar(column):
    """The reforms of Rome and Britain, a leap day that only one has, and the October Revolution."""
    cells = "1582-10-05", "1752-09-03", "1700-02-29", "1917-10-25"
    expected = np.array(["1582-10-15", "1752-09-14", "1700-03-11", "1917-11-07"], "M8[ms]")
    assert_array_equal(column("date", *cells, calendar="julian").dates("date"), expected)


@pytest.mark.parametrize(
    "text",
    ["-0 12 30", "−0° 12′ 30″", "0:12:30 S", "W 0°12.5'", "-0d12m30s", "-12′30″", "-0h0m50s"],
)
def test_spellings_of_angles(column, text):
    assert column("dec", text).angles("dec_deg")[0] == pytest.approx(-dms(0, 12, 30))


def test_a_long_column_of_angles_keeps_each_cell_in_its_row(column):
    cells = [f"{sign}0 {minutes} 30" for minutes in range(60) for sign in "-+"]
    expected = [sign * dms(0, minutes, 30) for minutes in range(60) for sign in (-1, 1)]
    assert_allclose(column("dec", *cells).angles("dec_deg"), expected)
    with pytest.raises(AlmanacError, match=r"row 122.*less than 60"):
        column("dec", *cells, "+0 60 30").angles("dec_deg")


def test_hours_or_degrees(read):
    def ra(heading, cell):
        return read(f"{heading}\n{cell}\n", {"ra_deg": ["ra"]}).angles("ra_deg", hours=True)[0]

    assert (
        ra("ra", "5 30 0") == ra("RA (h)", "5.5") == ra("ra", "82.5") == ra("ra", "82°30′") == 82.5
    )
    assert ra("ra", "5:30:00s") == 82.5
    assert ra("ra_deg", "5.5") == 5.5
    with pytest.raises(AlmanacError, match=r"hours or degrees.*\(h\)"):
        ra("ra", "5.5")


def test_decimals_and_thousands(column, read):
    def numbers(*cells, **options):
        return column("size", *cells, **options).numbers("size").tolist()

    assert numbers("1,234.5", "1 234,5", "−2e3", "1.234.567") == [1234.5, 1234.5, -2000, 1234567]
    assert numbers("1,234", "0,5") == numbers("1.234", "0.5") == [1.234, 0.5]
    assert numbers("1,234", "0.5") == numbers("1.234", "0,5") == [1234, 0.5]
    assert numbers("1,234", decimal="point") == [1234]
    assert read("name;size\na;1,234\n").numbers("size").tolist() == [1.234]
    with pytest.raises(AlmanacError, match=r"row 2.*--decimal"):
        numbers("1,234")


def test_case_tells_headings_apart_only_where_it_must(read):
    wanted = {"g_arcsec": ["g"], "G_deg": ["G"], "f_s": ["f"]}
    table = read("G,g,F,other\n1,2,3,4\n", wanted)
    assert [table.numbers(name)[0] for name in wanted] == [2, 1, 3]
    assert table.ignored == ["other"]


def test_columns_are_mapped_by_heading_or_number(read):
    content = "When,dec,dec,A=B\n1807-01-01,1,2,3\n"
    table = read(content, columns=["when=date", "3=dec", "A=B=size"], required=["date"])
    assert (table.angles("dec_deg")[0], table.numbers("size")[0]) == (2, 3)
    assert table.heading("date") == "When"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("date,dec\n", {}, "no rows of values"),
        ("when,dec\n1807-01-01,1\n", {}, "no column for date.*“when”.*--column THEIRS=date"),
        ("date,dec,dec\n1807-01-01,1,2\n", {}, "--column 2=dec_deg"),
        ("T\n\ndate,Dec\n1807-01-01,1\n\n1807-01-02,1x\n", {}, "row 6, column “Dec”: “1x”"),
        ("date,dec\n1807-01-01,1 60\n", {}, "less than 60"),
        ("date,dec\n1807-01-01,#REF!\n", {}, "row 2.*#REF!"),
        ("date,dec\n1807-01-01,1\n#REF!,1\n", {}, "row 3.*not a date"),
        ("date,dec\n1807-01-01,1\n,2\n", {}, "row 3, column “date”: a value is needed"),
        ("date,dec\n1807-01-01,1,5\n", {}, "row 2, has 3 cells under 2 headings"),
        ('date,dec,x\n1807-01-01,1,"a\n1807-01-02,1,b\n', {}, "row 2.*quotation mark"),
        ("date,dec\n1700-02-29,1\n", {}, "no day 29.*--calendar julian"),
        ("date,dec\n1807-01-01,1\nlost,smudged\n", {}, "row 3.*not a date"),
        ("date,dec\n2027,1\n", {}, "may count years or days"),
        ("date,dec\n21/3/07,1\n", {}, "four digits"),
        ("date,dec\nMarch 21,1\n", {}, "no year"),
        ("date,dec\n1807-01-01 25:00,1\n", {}, "no such time"),
        (CLEAN, {"columns": ["dec"]}, "THEIRS=OURS"),
        (CLEAN, {"columns": ["x=size"]}, "no heading “x”"),
        (CLEAN, {"columns": ["dec=sise"]}, "Did you mean size"),
        (CLEAN, {"encoding": "base64"}, "Unknown encoding"),
        (MARKED.encode("cp1252"), {"encoding": "utf-8"}, "line 2, is not in utf-8"),
        (b"PK\x03\x04cut short", {}, "damaged"),
        (b"\xd0\xcf\x11\xe0", {}, "xls workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), {}, "not text"),
    ],
)
def test_faults_are_named(read, content, options, message):
    with pytest.raises(AlmanacError, match=message):
        table = read(content, required=["date"], **options)
        table.require("date")
        table.dates("date"), table.angles("dec_deg")


def test_limits(read, tmp_path, monkeypatch):
    assert len(read("size\n" + "1\n" * 200_000)) == 200_000
    for content, message in (
        ("size\n" + "1\n" * 200_001, "200,000 rows"),
        (b" " * 50_000_001, "50 MB"),
        ("size" + ",x" * 500 + "\n1", "500 columns"),
        ("size\n" + "," * 200_000, "100,000 characters"),
    ):
        with pytest.raises(AlmanacError, match=message):
            read(content)
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    with pytest.raises(AlmanacError, match="10 rows"):
        read(workbook(tmp_path, Long=[["size"], *[[1]] * 300]))
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "book.xlsx", "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("padding", bytes(10**6))
    with pytest.raises(AlmanacError, match="1 MB when unpacked"):
        read((tmp_path / "book.xlsx").read_bytes())


@pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")
@settings(suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture])
@given(st.text("0123456789" * 3 + " ,;.:/-+\"'\n°hmsTZe²٣Mar", max_size=24))
def test_any_cell_is_read_or_refused(read, cell):
    for kind in ("dates", "numbers", "angles"):
        try:
            table = read(f"size\n{cell}\n")
            assert len(getattr(table, kind)("size")) == len(table)
        except AlmanacError as error:
            assert "table.csv" in str(error)


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", "\n=1", "＝1"])
def test_text_stays_text_in_a_spreadsheet(text):
    declared = Table("notes", "", (), (Column("note", "", "", f.TEXT, ""),))
    content = to_csv(fill(declared, {"note": [text]}))
    assert content.decode().removeprefix("note\n").removeprefix('"').startswith("'")
    assert from_csv(declared, content)["note"].tolist() == [text]


def test_an_angle_in_three_cells_under_one_heading(read, tmp_path):
    rows = [["date", "dec"], ["1807-03-20", "-0", 12, 30.5], ["1807-04-03", 5, 1, 2]]
    book = read(workbook(tmp_path, one=rows))
    text = read("date,dec,,,size\n1807-03-20,-0,12,30.5,1\n1807-04-03,5,01,02,2\n")
    for table in (book, text):
        assert_allclose(table.angles("dec_deg"), [-dms(0, 12, 30.5), dms(5, 1, 2)])


def test_other_figures_with_no_heading_are_used_or_left_out_on_request(read):
    text = "date,dec,\n1807-03-20,38,47\n"
    with pytest.raises(AlmanacError, match="--column 3=ignore"):
        read(text)
    assert read(text, columns=["3=ignore"]).angles("dec_deg") == [38]
    assert read(text, columns=["2=dec", "3=dec"]).angles("dec_deg") == [38 + 47 / 60]


@pytest.mark.parametrize(
    "text",
    [
        "date (UTC+1)\n2027-01-01 13:00",
        "Start Date\n2027-01-01 07:00 EST",
        "YYYY-MM-DD,zone\n2027-01-01 13:00,Europe/Rome",
        "MM/DD/YYYY,time (TU)\n01/01/2027,12:00",
    ],
)
def test_a_zone_is_taken_off(read, text):
    assert read(text).moments("date", "time") == [np.datetime64("2027-01-01T12:00")]


def test_a_row_that_is_struck_out_is_counted(read):
    table = read("name,dec\n# Vega,38 47\nDeneb,45 16\n")
    assert "skipped 1 row with # in front, from row 2" in table.announce()


def test_any_table_gives_its_cells_as_typed(tmp_path):
    (tmp_path / "club.csv").write_text("Who;Seen;Mag\n# By eye\nAna;03/04;1,50\nRui;n/a\n")
    rows = [["Ana", "03/04", "1,50"], ["Rui", "n/a", ""]]
    assert cells_as_typed(tmp_path / "club.csv") == (["Who", "Seen", "Mag"], rows)
