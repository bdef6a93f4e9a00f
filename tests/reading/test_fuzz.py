"""Whatever a file holds, the reader gives a result or a message that names the place."""

import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from user_tables import read_table

from almanac.edition import sexagesimal
from almanac.errors import AlmanacError
from almanac.reading import numbers
from almanac.reading.angles import read_angle, read_batches
from almanac.reading.cells import BadCell, tidy, tidy_all
from almanac.reading.dates import read_dates
from almanac.reading.tomlfile import read_toml

pytestmark = pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")
WANTED = {"date": (), "time": (), "ra": (), "dec": (), "size": ()}
SAMPLES = [
    "Title\ndate,time,ra,dec,size\n,UT,h,deg,km\n"
    '2027-01-02,18:30,5.5,"-0 12,5",1.5\n46388,0.5,6,7 N,\n',
    "date;dec;size\n21/3/1807;1°2′3″;1,234\n22 March 1807;S 5 6;2\nNotes: none\n",
    "<pre>\n   Sun\n\n   Date      Time       RA        Dec     Size\n    (UT)\n"
    "             h  m    h  m  s     °  '       km\n"
    "2031 Mar 09 06:00    3 05 01.2  -  0 07.5   1.25\n"
    "2031 Mar 10 06:00   13 09 18.0  + 11 00.0\n</pre>\n",
    "date ra dec\n2031-01-01 12 05 42.5 -0 37 07\n2031-01-02 2 5 2.5 +10 37 07.5\n",
]
PIECES = [
    *"019 ,;.:/-+\"'\t\n\r#()°hmsTZe²٣−\u00a0\u200b\0",
    "    ",
    "Mar",
    "<",
    "&#",
    "99999",
    "N",
]
pieces = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
edits = st.tuples(
    st.integers(0, 250), st.integers(0, 12), pieces.map(str.encode) | st.binary(max_size=2)
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "table.txt"


def edited(sample, changes):
    content = sample.encode()
    for start, length, inserted in changes:
        start %= len(content) + 1
        content = content[:start] + inserted + content[start + length :]
    return content


@pytest.mark.parametrize("sample", SAMPLES, ids=["commas", "semicolons", "aligned", "spaces"])
@given(st.lists(edits, max_size=4))
def test_a_damaged_table_is_read_or_refused(path, sample, changes):
    path.write_bytes(edited(sample, changes))
    try:
        table = read_table(path, WANTED)
    except AlmanacError as error:
        whole_file = "is empty|is not text|has no column|is compressed"
        assert re.match(rf"{re.escape(str(path))}.*(row \d|{whole_file})", str(error))
        return
    readers = {"date": lambda name: table.dates(name, "time"), "size": table.numbers}
    for name in table.columns.keys() - {"time"}:
        try:
            assert len(readers.get(name, table.angles)(name)) == len(table)
        except AlmanacError as error:
            assert re.search(r"row \d+, column “|the column “", str(error))


def outcome(read, *arguments, **options):
    try:
        return repr(read(*arguments, **options))
    except ValueError as error:
        return str(error)


ANGLES = ["-0 12 30.5", "5h29m36s.03", "8°25′48″W", "S 8,43", "32′ 30″", "1:59:60", "1.5e3", "-0"]


@given(st.sampled_from(ANGLES), st.lists(edits, max_size=2), st.booleans(), st.booleans())
def test_the_quick_way_to_read_an_angle_agrees_with_the_full_one(sample, changes, compass, loose):
    for cell in sample, edited(sample, changes).decode(errors="replace"):
        full = outcome(sexagesimal.read, cell, compass=compass, misprinted=loose)
        assert outcome(read_angle, cell, compass, loose) == full
        for batch in read_batches([cell] * 10, compass)[0]:
            assert batch.sizes.tolist() == [sexagesimal.read(cell, compass=compass).size] * 10


iso_dates = st.builds(
    str.format,
    st.sampled_from(["{}-{}{}", "{1}-{0}{2}"]),
    st.sampled_from(["0000", "1700", "2000", "2027"]),
    st.sampled_from(["00-10", "01-00", "02-29", "04-31", "06-15", "12-32", "13-01"]),
    st.sampled_from(["", "T24:00", " 06:60", "T23:59:60", "T01:02:03.45Z", " 18:30"]),
)


@given(iso_dates)
def test_the_quick_way_to_read_dates_agrees_with_the_full_one(cell):
    # One date in words makes the whole column go the full way.
    quick, full = (
        outcome(lambda cells: read_dates(cells, None, "")[0], [cell, *others])
        for others in ([], ["1 May 2000"])
    )
    assert quick == full


@given(
    st.sampled_from(["1807 Mar 21.5", "21/3/1807 6:30 pm", "2451545.0"]),
    st.lists(edits, max_size=3),
)
def test_any_date_is_read_or_refused(sample, changes):
    cell = edited(sample, changes).decode(errors="replace")
    try:
        assert np.isnat(read_dates([cell], None, "")[0]) == (cell == "")
    except BadCell as bad:
        assert re.match("it|there|that", bad.cause)


@given(st.text("0123456789.,-+e ", max_size=8), st.sampled_from(".,"))
def test_the_quick_way_to_read_numbers_agrees_with_the_full_one(cell, decimal):
    if cell and numbers.are_plain([cell]):
        assert float(cell.replace(",", ".")) == numbers.read_number(cell, decimal)
    with suppress(ValueError):
        assert np.isfinite(numbers.read_number(cell, decimal))


@given(st.lists(pieces | st.sampled_from(['="1"', "'-1", "１"]), max_size=3))
def test_a_column_is_tidied_as_its_cells_are(cells):
    assert tidy_all(cells) == list(map(tidy, cells))


@given(st.lists(edits, max_size=4))
def test_damaged_toml_is_read_or_refused(path, changes):
    path.write_bytes(edited('year = 2027 # “x”\ntitle = "Sky"\ntext = """\na"""\n', changes))
    try:
        assert isinstance(read_toml(path), dict)
    except AlmanacError as error:
        assert re.search(r"line \d|end of document|is not text", str(error))
