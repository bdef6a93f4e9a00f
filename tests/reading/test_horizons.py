"""Horizons' layouts. The rows are for reading only, and their values are arbitrary."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from almanac.errors import AlmanacError
from almanac.reading import horizons
from almanac.reading.table import read_raw
from almanac.reading.userfile import UserFile

HEADER = """\
*******************************************************************************
Target body name: Venus (299)                     {source: DE441}
Center body name: Earth (399)                     {source: DE441}
Center-site name: Somewhere
Center geodetic : 351.500000,40.2500000,0.1000000 {E-lon(deg),Lat(deg),Alt(km)}
RA format       : HMS
*******************************************************************************
"""
TEXT = f"""{HEADER}\
 Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC  L_Ap_Sid_Time    APmag             delta /r
*******************************************************************************
$$SOE
 2021-Mar-01 06:00 Nm  22 25 01.10 -11 20 02.2  16 02 03.1234   -3.911  2.5512345678E+08 /L
>..... Daylight Cut-off Requested .....<
 2021-Mar-01 21:00  s  22 28 01.10 -00 04 02.2  07 04 33.1234     n.a.  2.5519345678E+08 /L
$$EOE
Column meaning:
"""
CSV = f"""{HEADER}\
 Date__(TT)__HR:MN, Date_________JDTT, , , R.A._(a-app), DEC_(a-app),
$$SOE
 2021-Mar-01 06:00, 2459274.750100000,N,m,  22 25 01.10, -11 20 02.2,
$$EOE
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "table.txt").write_bytes(text.encode(encoding))
        raw = read_raw(tmp_path / "table.txt", {})
        return raw, [cells for _, cells in raw.rows]

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "utf-8"),
        (TEXT.replace("\n", "\r\n"), "utf-16"),
        (json.dumps({"signature": {"version": "1.2"}, "result": TEXT}), "utf-8"),
    ],
    ids=["text", "utf-16", "json"],
)
def test_text_is_cut_under_its_headings(read, text, encoding):
    raw, rows = read(text, encoding)
    assert (
        "|".join(raw.headings) == "Date (UTC)|R.A._(ICRF)|DEC_(ICRF)|L_Ap_Sid_Time|APmag|delta|/r"
    )
    assert list(map("|".join, rows)) == [
        "2021-Mar-01 06:00|22 25 01.10|-11 20 02.2|16 02 03.1234|-3.911|255123456.78|/L",
        "2021-Mar-01 21:00|22 28 01.10|-00 04 02.2|07 04 33.1234|n.a.|255193456.78|/L",
    ]
    assert (raw.site.latitude_deg, raw.site.longitude_deg, raw.site.height_m) == (40.25, -8.5, 100)
    assert raw.unit(1) == "h"


def test_text_that_lost_its_spacing_is_refused(read):
    text = (
        "Date__(UT)__HR:MN R.A.___(ICRF)___DEC   APmag     S-brt\n2021-Mar-01 06:00 *m 1.5 -2.5 3 4"
    )
    with pytest.raises(AlmanacError, match="lost its spaces"):
        read(text)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_csv_takes_the_exact_julian_date(read, delimiter):
    raw, rows = read(CSV.replace(",", delimiter))
    assert raw.facts["time scale"] == "TT"
    assert rows == [["2459274.750100000", "22 25 01.10", "-11 20 02.2"]]


def test_a_zone_and_the_julian_calendar(read):
    zoned = TEXT.replace("Date__(UT)__", "Date_(ZONE)_")
    with_line = zoned.replace("RA format", "Time zone       : UT-03:30\nRA format")
    assert read(with_line)[1][0][0] == "2021-Mar-01 06:00-03:30"
    # The day before the Gregorian calendar's first, 15 October.
    assert read(TEXT.replace("2021-Mar-01", "1582-Oct-04"))[1][0][0] == "1582-10-14 06:00"
    with pytest.raises(AlmanacError, match="Time zone"):
        read(zoned)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT.replace("Earth (399)", "Moon (301)"), "seen from “Moon"),
        (TEXT.replace("Center geodetic", "Center other"), "no place on the Earth"),
        (TEXT.replace(" 2021-Mar-01 06", "b2021-Mar-01 06"), "row 11: .*B.C."),
        (TEXT[: TEXT.index("07 04")], "row 13: .*cut short"),
        (TEXT + TEXT, "row 23: a second table"),
        (CSV.replace(" -11 20 02.2,", " 1, 2,"), "row 10: it has 8 cells"),
        (f"{HEADER}JDTDB\n   X     Y     Z\n$$SOE\n", "table of vectors"),
        (f"{HEADER}JDTDB\n   EC    QR   IN\n$$SOE\n", "table of orbital elements"),
        ('{"error": "No ephemeris for target"}', "No ephemeris for target"),
        ('{"result": "Target', "JSON is damaged"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(read, text, cause):
    with pytest.raises(AlmanacError, match=cause):
        read(text)


def test_bodies_are_known_by_name_and_number():
    targets = {
        "Sun (10)": "sun",
        "Jupiter Barycenter (5)": "jupiter",
        "Pluto (999)": "pluto",
        "3 Juno (A804 RA)": "juno",
        "Juno (spacecraft) (-61)": "",
        "Earth-Moon Barycenter (3)": "",
        "Io (501)": "",
    }
    assert {target: horizons.body_named(target) for target in targets} == targets


PIECES = st.text(max_size=4) | st.sampled_from(
    ["$$SOE", "$$EOE", "\n", ",", '"', "n.a.", "1550-Feb-99", "9E+999", "(ZONE)", " " * 9, "\r"]
)


@given(
    st.sampled_from([TEXT, CSV, json.dumps({"result": CSV})]),
    st.lists(st.tuples(st.integers(0, len(TEXT)), st.integers(0, 12), PIECES), max_size=4),
)
def test_any_damage_gives_rows_or_a_message(text, edits):
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    try:
        if raw := horizons.recognise(UserFile("damaged.txt", text.encode(errors="replace"))):
            assert all(len(cells) == len(raw.headings) for _, cells in raw.rows)
    except AlmanacError as error:
        assert str(error).startswith("damaged.txt")
