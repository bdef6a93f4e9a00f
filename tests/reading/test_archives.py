"""VOTable, ECSV and FITS files, which Astropy writes here and the common reader reads."""

import gzip
import io
from functools import cache

import erfa
import numpy as np
import pytest
from astropy import units
from astropy.coordinates import SkyCoord
from astropy.io import fits, votable
from astropy.table import MaskedColumn, Table
from astropy.time import Time
from hypothesis import given
from hypothesis import strategies as st
from user_tables import read_table

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.archives import ecsv
from almanac.reading.starfile import read_stars
from almanac.settings import read_settings

pytestmark = pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")
FORMATS = ("tabledata", "binary", "binary2", "ascii.ecsv", "fits", "ascii fits")
SOURCE_IDS = [6636090334814214529, 2061130375579455745]


def written(table, form):
    if form == "ascii.ecsv":
        table.write(text := io.StringIO(), format=form)
        return text.getvalue().encode()
    file = io.BytesIO()
    if form == "fits":
        table.write(file, format="fits")
    elif form == "ascii fits":
        forms = {"i": "I20", "f": "D25.17", "U": "A20"}
        columns = [
            fits.Column(each.name, forms[each.dtype.kind], str(each.unit or ""), array=each.data)
            for each in table.filled(0).itercols()
        ]
        fits.TableHDU.from_columns(columns).writeto(file)
    else:
        document = votable.from_table(table)
        document.get_field_by_id_or_name("hip").values.null = -7
        document.to_xml(file, tabledata_format=form)
    return file.getvalue()


@cache
def gaia(form):
    table = Table(
        {
            "source_id": SOURCE_IDS,
            "hip": MaskedColumn([69673, 1], mask=[False, True]),
            "ref_epoch": [2015.5, 2016.0] * units.yr,
            "ra": [1.25, 0.125] * units.rad,
            "dec": [-0.5, 19.125] * units.deg,
            "pmra": MaskedColumn([-1.093, 7], mask=[False, True], unit="arcsec/yr"),
            "pmdec": [-1.999, 2.125] * units.mas / units.yr,
            "phot_g_mean_mag": np.float32([19.75, 1.125]),
            "note": ["a b", "c"],
        }
    )
    return written(table, form)


def read(folder, content, **options):
    (folder / "stars.dat").write_bytes(content)
    return read_stars(read_settings({"stars": folder / "stars.dat", **options}))


def xml(fields, data, above=""):
    table = f"<TABLE>{fields}<DATA>{data}</DATA></TABLE>"
    return f"<VOTABLE><RESOURCE>{above}{table}</RESOURCE></VOTABLE>".encode()


FIELDS = "".join(
    f'<FIELD name="{name}" datatype="double" unit="deg" ref="c"/>' for name in ("ra", "dec")
)
VAST_FIELDS = FIELDS.replace("ref=", 'arraysize="999999999" ref=')
ALIASES = '<FIELD name="aliases" datatype="float" arraysize="2x*"/>'
NESTED_ALIASES = b"# a0: &a0 [1]\n" + b"".join(
    b"# a%d: &a%d [*a%d, *a%d]\n" % (n + 1, n + 1, n, n) for n in range(30)
)
ROW = "<TABLEDATA><TR><TD>10</TD><TD>20</TD></TR></TABLEDATA>"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("form", FORMATS)
def test_values_units_and_gaps_come_through(tmp_path, form, pack):
    stars = read(tmp_path, pack(gaia(form)))
    assert stars.ra_deg == pytest.approx(np.degrees([1.25, 0.125]), abs=1e-12)
    assert stars.dec_deg.tolist() == [-0.5, 19.125]
    assert stars.pm_ra_arcsec_yr == pytest.approx([-1.093, 0])
    assert stars.pm_dec_arcsec_yr == pytest.approx([-0.001999, 0.002125])
    assert stars.epoch_jd == pytest.approx([sum(erfa.epj2jd(year)) for year in (2015.5, 2016)], 0)
    assert (stars.magnitude.tolist(), stars.band) == ([19.75, 1.125], "G")
    assert stars.designation.tolist() == ["α Boo", f"Gaia {SOURCE_IDS[1]}"]


@pytest.mark.parametrize("form", ["tabledata", "binary2", "ascii.ecsv"])
def test_text_formats_stand_other_encodings(tmp_path, form):
    content = gaia(form).decode().replace("\n", "\r\n").encode("utf-16")
    assert read(tmp_path, content).dec_deg.tolist() == [-0.5, 19.125]


def test_a_blank_in_an_ascii_fits_table_is_not_zero(tmp_path):
    content = gaia("ascii fits").replace(b"1.97500000000000000D+01", b" " * 23)
    assert np.isnan(read(tmp_path, content).magnitude).tolist() == [True, False]


def test_a_point_that_an_ascii_fits_table_implies_is_put_in(tmp_path):
    content = with_card(gaia("ascii fits"), "TFORM8", "F25.2")
    content = content.replace(b"1.97500000000000000D+01", b"1975".rjust(23))
    content = content.replace(b"1.12500000000000000D+00", b"1.125".rjust(23))
    assert read(tmp_path, content).magnitude.tolist() == [19.75, 1.125]


def test_a_long_ecsv_table_loses_no_row(tmp_path, monkeypatch):
    monkeypatch.setattr(ecsv, "_ROWS_AT_ONCE", 2)
    table = Table({"ra": range(5) * units.deg, "dec": range(5) * units.deg})
    assert read(tmp_path, written(table, "ascii.ecsv")).dec_deg.tolist() == [0, 1, 2, 3, 4]


def test_a_votables_value_is_not_cut_to_its_declared_size(tmp_path):
    fields = FIELDS.replace("double", "char", 1).replace("double", "float")
    row = ROW.replace("10", "279.25").replace("20", "38.783688956")
    stars = read(tmp_path, xml(fields, row, '<PARAM name="q" datatype="int" value="a > b"/>'))
    assert (stars.ra_deg[0], stars.dec_deg[0]) == (279.25, 38.783688956)


def test_an_empty_whole_number_in_an_old_votable_is_not_zero(tmp_path):
    fields = FIELDS + '<FIELD name="mag" datatype="int"/>'
    content = xml(fields, ROW.replace("</TR>", "<TD/></TR>"))
    content = content.replace(b"<VOTABLE>", b'<VOTABLE version="1.2">')
    assert np.isnan(read(tmp_path, content).magnitude[0])


def test_a_column_is_known_by_what_its_file_declares(tmp_path):
    fields = FIELDS.replace('"ra"', '"p" ucd="pos.eq.ra"').replace('"dec"', '"q" ucd="pos.eq.dec"')
    systems = '<COOSYS ID="b" system="eq_FK4"/><COOSYS ID="c" system="ICRS" epoch="J2015.5"/>'
    stars = read(tmp_path, xml(fields, ROW, systems))
    assert (stars.dec_deg[0], stars.epoch_jd[0]) == (20, sum(erfa.epj2jd(2015.5)))


def test_fits_arrays_are_left_out(tmp_path):
    lists = fits.Column("flux", "PE()", array=[[1.0, 2.0], [3.0]])
    places = [fits.Column(name, "D", "deg", array=[10, 20]) for name in ("ra", "dec")]
    fits.BinTableHDU.from_columns([lists, *places]).writeto(file := io.BytesIO())
    assert read(tmp_path, file.getvalue()).dec_deg.tolist() == [10, 20]


def test_a_votable_gives_its_epoch(tmp_path):
    content = xml(FIELDS, ROW, '<COOSYS ID="c" system="ICRS" epoch="J2015.5"/>')
    old_style = b'<?xml version="1.0"?><!DOCTYPE VOTABLE SYSTEM "absent.dtd">'
    assert read(tmp_path, old_style + content).epoch_jd[0] == sum(erfa.epj2jd(2015.5))


@pytest.mark.parametrize("form", ["ascii.ecsv", "fits"])
def test_astropys_coordinates_keep_their_frame_and_epoch(tmp_path, form):
    def file(**frame):
        return written(Table({"c": SkyCoord([10], [20], unit="deg", **frame)}), form)

    assert read(tmp_path, file(obstime=Time("J2016"))).epoch_jd[0] == sum(erfa.epj2jd(2016))
    for frame in ({"frame": "fk4"}, {"frame": "fk5", "equinox": "J1975"}):
        with pytest.raises(AlmanacError, match=r"FK[45], equinox .* cannot be used"):
            read(tmp_path, file(**frame))


@pytest.mark.parametrize("form", ["ascii.ecsv", "fits"])
def test_a_table_of_dates_keeps_its_time_scale(tmp_path, form):
    table = Table({"date": Time(["2027-03-01T06:00"], scale="tt"), "dec": [5] * units.deg})
    (tmp_path / "sun.dat").write_bytes(written(table, form))
    found = read_table(tmp_path / "sun.dat", {"date": ["jd"], "dec": []}, required=["date"])
    assert found.dates("date")[0] == np.datetime64("2027-03-01T06:00")
    assert (found.raw.facts["time scale"], found.unit("dec")) == ("TT", "deg")


def with_card(content, key, value):
    start = content.rindex(key.ljust(8).encode() + b"=")
    return content[:start] + fits.Card(key, value).image.encode() + content[start + 80 :]


def binary(stream, attributes=""):
    return f'<BINARY><STREAM encoding="base64"{attributes}>{stream}</STREAM></BINARY>'


REFUSED = {
    "declares XML entities": lambda: b'<!DOCTYPE VOTABLE [<!ENTITY a "1">]>' + xml(FIELDS, ROW),
    "in another file": lambda: xml(FIELDS, binary("", ' href="rows.bin"')),
    "“FK4” cannot be used": lambda: xml(FIELDS, ROW, '<COOSYS ID="c" system="eq_FK4"/>'),
    "query that failed": lambda: xml("", "", '<INFO name="QUERY_STATUS" value="ERROR">x</INFO>'),
    "Data has fewer columns": lambda: xml(FIELDS, ROW.replace("<TD>20</TD>", "")),
    "line 1.*not sound XML": lambda: xml(FIELDS, ROW)[:-30],
    "row 2.*cut short": lambda: xml(FIELDS, binary("A" * 28)),
    "row 1.*cut short": lambda: xml(VAST_FIELDS, binary("AAAA")),
    "sizes that it declares": lambda: xml(VAST_FIELDS, ROW),
    "has 1 of its 9 rows": lambda: xml(FIELDS, ROW).replace(b"<TABLE>", b'<TABLE nrows="9">'),
    "“aliases”, whose type": lambda: xml(ALIASES + FIELDS, binary("A" * 28)),
    ":3:.*Invalid literal for float": lambda: b"\n" + xml(FIELDS, ROW.replace("20", "2O"), "\n"),
    "entries in its header": lambda: b"# %ECSV 1.0\n" + NESTED_ALIASES + b"ra dec\n",
    "no table with rows": lambda: xml(FIELDS, "<TABLEDATA/>"),
    "shorter than its header": lambda: with_card(gaia("fits"), "NAXIS2", 10**12),
    "wider than its rows": lambda: with_card(gaia("fits"), "TFORM1", "999999999K"),
    "no table in it": lambda: gaia("fits")[:2880],
    "equinox 1950": lambda: written(Table({"ra": [9], "de": [5]}, meta={"EQUINOX": 1950}), "fits"),
    "not sound YAML": lambda: gaia("ascii.ecsv").replace(b"{name: ra,", b"{name: [ra,"),
    "do not match": lambda: gaia("ascii.ecsv").replace(b" ra dec ", b" dec ra "),
    "levels in its header": lambda: b"# %ECSV 1.0\n# a: " + b"[" * 2000 + b"\nra dec\n",
}  # fmt: skip


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, message):
    with pytest.raises(AlmanacError, match=message):
        read(tmp_path, REFUSED[message]())


@pytest.mark.parametrize("form", FORMATS)
def test_the_limit_on_rows_holds(tmp_path, monkeypatch, form):
    monkeypatch.setattr(limits, "MOST_ROWS", 1)
    with pytest.raises(AlmanacError, match="over the limit of 1 rows"):
        read(tmp_path, gaia(form))


PIECES = st.sampled_from([*(bytes([byte]) for byte in b"\n <>'\"=-09AJP*x:{[&\0\xff"), b"99999"])
EDITS = st.lists(st.tuples(st.integers(0, 10**6), PIECES, st.booleans()), min_size=1, max_size=4)


@given(form=st.sampled_from(FORMATS), edits=EDITS)
def test_any_damage_gives_stars_or_a_message(tmp_path_factory, form, edits):
    content = gaia(form)
    # Most of a FITS file is padding.
    offsets = [offset for offset, byte in enumerate(content) if byte not in b" \0"]
    for number, piece, overwrites in edits:
        start = offsets[number % len(offsets)]
        kept = start + len(piece) if overwrites or "fits" in form else start
        content = content[:start] + piece + content[kept:]
    try:
        stars = read(tmp_path_factory.getbasetemp(), content)
    except AlmanacError as error:
        assert "stars.dat" in str(error)
    else:
        assert np.isfinite(stars.position(erfa.DJ00)).all()
