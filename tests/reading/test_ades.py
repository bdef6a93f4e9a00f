"""Observations in the XML of ADES."""

import pytest

from almanac.errors import AlmanacError
from almanac.reading.table import read_raw

XML = """<?xml version='1.0' encoding='UTF-8'?>
<ades version="2022"><obsBlock>
<obsContext><observatory><mpcCode>568</mpcCode></observatory></obsContext>
<obsData>
<optical><trkSub>A1</trkSub><stn>568</stn><obsTime>2027-01-01T23:00:00Z</obsTime>
  <ra>12.322</ra><dec>+24.5</dec></optical>
<radar><trx>253</trx></radar>
<optical><ra>1</ra><dec>2</dec><deprecated>X</deprecated></optical>
<optical><permID>433</permID><dec>-0.25</dec><ra>13.5</ra><stn>033</stn>
  <obsTime>2027-01-02T23:00:00Z</obsTime></optical>
</obsData></obsBlock></ades>"""


def read(folder, text, encoding="utf-8"):
    (folder / "o.xml").write_bytes(text.encode(encoding))
    return read_raw(folder / "o.xml", {})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_fields_keep_their_names_in_any_order(tmp_path, encoding):
    raw = read(tmp_path, XML, encoding)
    assert raw.headings == ["trkSub", "stn", "obsTime", "ra", "dec", "permID"]
    assert raw.rows == [
        (1, ["A1", "568", "2027-01-01T23:00:00Z", "12.322", "+24.5"]),
        (4, ["", "033", "2027-01-02T23:00:00Z", "13.5", "-0.25", "433"]),
    ]
    assert (raw.unit(3), raw.facts["time scale"]) == ("deg", "UTC")
    assert "skipped 1 observation of radar" in raw.remarks


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (XML[:-30], "line 10.*cut short"),
        ('<!DOCTYPE ades [<!ENTITY a "1">]><ades>&a;</ades>', "entities"),
        ("<ades><radar/></ades>", "no optical observation"),
        ("<ades>" + "<a>" * 200, "100 levels"),
    ],
    ids=range(4),
)
def test_a_file_that_cannot_be_used_is_refused(tmp_path, text, message):
    with pytest.raises(AlmanacError, match=message):
        read(tmp_path, text)
