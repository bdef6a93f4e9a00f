import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from almanac import AlmanacError
from almanac.analysis.audit.run import audit_file
from almanac.reading import mpc
from almanac.reading.mpc_designations import unpack
from almanac.reading.table import read_raw
from almanac.reading.userfile import UserFile
from almanac.settings import read_settings

PLAIN = "     K24A12B* C2024 01 15.87722 08 00 29.63 -00 07 24.4          19.5 V      J95"
FINE = "00433        KB2024 01 16.12345623 59 59.999+89 30 00.36         19.53GX~1abc704"
ROUGH = "00433         A1901 02 03.5     06 30.5     +10 15                           000"
FLYING = [
    "00433         S2010 09 12.65630 17 30 00.00 -65 49 50.3                      C51",
    "00433         s2010 09 12.65630 1 +  200.2500 - 2900.1000 - 6200.4000        C51",
]
ROVING = [
    "00433         V2023 08 26.19193 20 55 41.10 -08 18 29.6          15.1 V      247",
    "00433         v2023 08 26.19193 1 237.760000 -38.110000   690                247",
]
RADAR = "00433         R2012 01 30.250000  17800000000                  8560 253 JPLRS253"
HEADER = ["COD J95", "OBS A. Observer", "COM Changed on 2024 01 20.5", ""]
LINES = [*HEADER, PLAIN, FINE, ROUGH, *FLYING, *ROVING, RADAR, PLAIN.replace("* C", "* X")]


def read(folder, text, encoding="utf-8"):
    (folder / "o.txt").write_bytes(text.encode(encoding))
    return read_raw(folder / "o.txt", {})


@pytest.mark.parametrize(("table", "body"), [(None, None), (None, "mars"), ("sun", None)])
def test_an_audit_of_observations_is_sent_to_reduce(tmp_path, table, body):
    (tmp_path / "o.txt").write_text("\n".join(LINES))
    with pytest.raises(AlmanacError, match=r"holds observations .* “almanac reduce orbit”"):
        audit_file(tmp_path / "o.txt", table, read_settings({}), body=body)


def test_each_kind_of_record(tmp_path):
    raw = read(tmp_path, "\n".join([*LINES, FLYING[0].replace("12.6", "13.6")]))
    rows = dict(raw.rows)
    assert list(rows) == [5, 6, 7, 8, 10]
    assert rows[5][:3] == ["", "2024 AB12", "2024-01-15T21:03:11.808"]
    assert (rows[6][0], rows[6][2], rows[6][5]) == ("433", "2024-01-16T02:57:46.598", "704")
    places = [float(cell) for row in (5, 6, 7) for cell in rows[row][3:5]]
    assert places == approx(
        [120.1234583, -0.1234444, 359.9999958, 89.5001, 97.625, 10.25], abs=1e-7
    )
    assert [rows[8][6], *map(float, rows[8][7:])] == ["ICRF_KM", 200.25, -2900.1, -6200.4]
    assert [rows[10][6], *map(float, rows[10][7:])] == ["WGS84", 237.76, -38.11, 690]
    assert raw.remarks == [
        "skipped 1 line of radar",
        "skipped 1 line deleted or replaced",
        "skipped 1 line from a spacecraft whose place is missing",
    ]


@pytest.mark.parametrize(
    ("change", "end", "encoding"),
    [
        (str, "\r\n", "utf-16"),
        (str.strip, "\r", "utf-8-sig"),
        ("   {}  ".format, "\n", "cp1252"),
        ('"{}",,'.format, "\n", "utf-8"),
        (lambda line: line.replace(" ", "\u00a0").replace("-", "−"), "\n", "utf-8"),
        (lambda line: line.removesuffix("J95").rstrip() if "K24" in line else line, "\n", "utf-8"),
    ],
)
def test_a_file_as_it_is_saved_or_copied(tmp_path, change, end, encoding):
    clean = read(tmp_path, "\n".join(LINES)).rows
    assert read(tmp_path, end.join(map(change, LINES)), encoding).rows == clean


# The examples of the Center's pages on packed designations.
@pytest.mark.parametrize(
    ("packed", "expected"),
    [
        ("03202       ", ("3202", "")),
        ("A0000       ", ("100000", "")),
        ("~AZaz       ", ("3140113", "")),
        ("12893J98Q55S", ("12893", "1998 QS55")),
        ("     J95X00A", ("", "1995 XA")),
        ("     K07Tf8A", ("", "2007 TA418")),
        ("     _QC0aEM", ("", "2026 CZ6190")),
        ("     PLS2040", ("", "2040 P-L")),
        ("0116P       ", ("116P", "")),
        ("0073P      b", ("73P-B", "")),
        ("    CJ95A010", ("", "C/1995 A1")),
        ("    PJ94P01b", ("", "P/1994 P1-B")),
        ("     Mine01 ", ("", "Mine01")),
    ],
)
def test_packed_designations(packed, expected):
    assert unpack(packed) == expected


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([PLAIN[:53]], "row 2: it has 53 columns"),
        ([PLAIN.replace("08 00", "25 00")], "row 2: columns 33 to 44"),
        ([PLAIN.replace("-00 07", " 00 07")], "row 2: columns 45 to 56"),
        ([FLYING[0], FLYING[1].replace(" 1 +", " 3 +")], "row 3: column 33"),
    ],
)
def test_a_damaged_record_is_named(tmp_path, lines, cause):
    with pytest.raises(AlmanacError, match=cause):
        read(tmp_path, "\n".join([FINE, *lines]))


SPLICE = st.tuples(
    st.integers(0, 1000), st.integers(0, 3), st.text('019 .+-~_KSsvx\t\n٣²é"', max_size=3)
)


@given(st.lists(SPLICE, max_size=4))
def test_any_damage_gives_places_or_a_row_and_a_cause(splices):
    text = "\n".join(LINES)
    for start, length, inserted in splices:
        text = text[:start] + inserted + text[start + length :]
    try:
        raw = mpc.recognise(UserFile("o.txt", text.encode()))
    except AlmanacError as error:
        assert re.match(r"o.txt, row \d+: (its? |column)", str(error))
    else:
        assert all(0 <= float(x[3]) <= 360 and abs(float(x[4])) <= 90 for _, x in raw.rows)
