"""A table aligned by spaces gives the cells that a reader sees in it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import dms
from user_tables import read_table

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import limits
from almanac.reading.table import read_raw

WANTED = {
    "date": (),
    "time": (),
    "name": (),
    "ra": ["right ascension"],
    "dec": ["declination"],
    "distance": (),
    "equation": ["equation of time"],
}
TITLES = """\
                                   Mars

                       Apparent Geocentric Positions

"""
HEADINGS = """\
   Date        Time          Right       Declination     Distance     Equation
        (UT1)              Ascension                                   of Time
             h  m   s     h  m   s         °  '   "         AU          m   s
"""
FIRST = "2031 Mar 09 06:00:00.0    3 05 01.250   -  0 07 09.50   1.250000000   - 0 02.5\n"
SECOND = "2031 Mar 10 06:00:00.0   13 09 18.000   + 11 00 28.00  10.500000000   +10 23.0\n"
TABLE = TITLES + HEADINGS + FIRST + SECOND
SAVED = {
    "plain": TABLE,
    "utf-16": TABLE.encode("utf-16"),
    "cp1252": TABLE.encode("cp1252"),
    "crlf": TABLE.replace("\n", "\r\n"),
    "cr": TABLE.replace("\n", "\r"),
    "tabs": "".join(
        line.replace(" " * 8, "\t", 1) if line.startswith(" " * 8) else line
        for line in TABLE.splitlines(keepends=True)
    ),
    "no-break spaces": TABLE.replace(" ", "\u00a0"),
    "colours": TABLE.replace("Date", "\x1b[1mDate\x1b[0m"),
    "true minus": TABLE.replace("- ", "− "),
    "decimal commas": TABLE.replace(".", ","),
    "a small o for degrees": TABLE.replace("°", "o"),
    "rules": TITLES + "=" * 70 + "\n" + HEADINGS + "------  ----\n" + FIRST + "\n" + SECOND + "---",
    "a second page": TITLES + HEADINGS + FIRST + "\f" + TITLES + HEADINGS + SECOND,
    "comments": "# Saved in 2031 on 3 4\n" + TITLES + HEADINGS + FIRST + "# 1 2 3\n" + SECOND,
    "a title with no gap": TITLES.rstrip() + "\n" + HEADINGS + FIRST + SECOND,
    "a row out of line": TITLES + HEADINGS + FIRST + SECOND.replace("   13", "     13"),
    "a web page": "<html><head><title>2031 3 9</title>\n</head><body><pre>\n"
    + TABLE.replace("°", "&deg;").replace("Mars", "<b>Mars</b>")
    + "</pre></body></html>",
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "table.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def assert_read_whole(table):
    times = np.array(["2031-03-09T06", "2031-03-10T06"], "M8[ms]")
    assert_array_equal(table.dates("date", "time"), times)
    assert_allclose(table.angles("ra", hours=True), [15 * dms(3, 5, 1.25), 15 * dms(13, 9, 18)])
    assert_allclose(table.angles("dec"), [-dms(0, 7, 9.5), dms(11, 0, 28)])
    assert_allclose(table.numbers("distance"), [1.25, 10.5])
    assert_allclose(240 * table.angles("equation"), [-2.5, 623])
    assert table.unit("distance") == "au"
    assert "UT1" in table.heading("time")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same(saved, way):
    table = read_table(saved(SAVED[way]), WANTED)
    assert_read_whole(table)
    assert list(table.raw.preamble[-2:]) == ["Mars", "Apparent Geocentric Positions"]
    assert "aligned by spaces" in table.announce()


def test_a_footer_is_left_out_with_a_warning(saved):
    with pytest.warns(AlmanacWarning, match="from row 11 on"):
        assert_read_whole(read_table(saved(TABLE + "\nComputed 2030 Jan 5 12:00 UT\n"), WANTED))


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        (
            [
                "   Date       Time    Phase     RA        Dec",
                "07 Jun 2031 00:00 UT   9.50   3.2500  -10.5000",
                "08 Jun 2031 00:00 UT  18.25  14.0000    5.2500",
            ],
            {
                "Date": "08 Jun 2031",
                "Time": "00:00 UT",
                "Phase": "18.25",
                "RA": "14.0000",
                "Dec": "5.2500",
            },
        ),
        (
            ["date ra dec", "2031-01-01 12 05 42.5 -0 37 07", "2031-01-02 2 5 2.5 +10 37 07.5"],
            {"date": "2031-01-02", "ra": "2 5 2.5", "dec": "+10 37 07.5"},
        ),
        (
            ["Date  Dec  Distance", "21 March 1807  -0 12 30.5  1.2", "3 April 1807  5 1 2  1.25"],
            {"Date": "3 April 1807", "Dec": "5 1 2", "Distance": "1.25"},
        ),
        (
            ["# name ra dec", "Sirius 101.2 -16.7", "Arcturus 213.91 19.18"],
            {"name": "Arcturus", "ra": "213.91", "dec": "19.18"},
        ),
        (
            [
                "Name          RA           V      Dec",
                "Alpha Cen A   14 39 36.5  -0.01  -60 50 02",
                "61 Cyg        21  6 53.9         +38 44 58",
            ],
            {"Name": "61 Cyg", "RA": "21 6 53.9", "V": "", "Dec": "+38 44 58"},
        ),
        (
            ["Date          Size   Dec", "2031-01-01     -    3.25", "2031-01-02     -    4.25"],
            {"Date": "2031-01-02", "Size": "-", "Dec": "4.25"},
        ),
        (
            ["Year Month Day   Dec", "2031     1   1   S 23 01.2", "2031     1   2   S 22 56.0"],
            {"Year": "2031", "Month": "1", "Day": "2", "Dec": "S 22 56.0"},
        ),
        (
            ["Date             Dec      Age", "2031-01-01   23  01  12   4.5"],
            {"Date": "2031-01-01", "Dec": "23 01 12", "Age": "4.5"},
        ),
        (
            [
                "                   Sidereal Time        Hor.   Ang.",
                "   Date         Mean        Apparent    Par.   Diam.",
                "2031 Sep 25  0 13 40.1234 0 13 40.5678  3347.0 1823.9",
            ],
            {
                "Date": "2031 Sep 25",
                "Sidereal Time Mean": "0 13 40.1234",
                "Sidereal Time Apparent": "0 13 40.5678",
                "Hor. Par.": "3347.0",
                "Ang. Diam.": "1823.9",
            },
        ),
        (
            [
                "             Heliocentric",
                "Date          Distance     Dec",
                "2031-01-01   1.23456789   5.5",
            ],
            {"Date": "2031-01-01", "Heliocentric Distance": "1.23456789", "Dec": "5.5"},
        ),
    ],
)
def test_layouts(saved, lines, cells):
    raw = read_raw(saved("\n".join(lines)), WANTED)
    last = [" ".join(cell.split()) for cell in list(raw.rows)[-1][1]]
    assert dict(zip(raw.headings, last, strict=True)) == cells


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE + "2031 Mar 11 06:00:00.0 13 09 18.000 10.500000000 +10 23.0\n", "row 10.*Line up"),
        ("date ra dec distance\n2031-01-01 12.5 1.25\n", "row 2.*Line up"),
        (TITLES + HEADINGS + FIRST + "Jupiter\n" + SECOND, "row 9.*Jupiter.*not a date"),
        (TABLE.replace("00 28.00", "00 2B.00"), "row 9, column “Declination"),
    ],
)
def test_faults_are_named(saved, content, message):
    with pytest.raises(AlmanacError, match=message):
        table = read_table(saved(content), WANTED)
        table.dates("date"), table.angles("dec")


def test_one_column_with_spaces_in_it_is_still_one(saved):
    table = read_table(saved("Right Ascension\n12 05 42\n"), WANTED)
    assert table.texts("ra") == ["12 05 42"]


def test_limits(saved, monkeypatch):
    with pytest.raises(AlmanacError, match="500 columns"):
        read_table(saved("date  dec" + "  x" * 600 + "\n2031-01-01" + "  1.5" * 601), WANTED)
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    with pytest.raises(AlmanacError, match="10 rows"):
        read_table(saved(TABLE + FIRST * 9), WANTED)
