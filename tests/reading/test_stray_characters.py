"""A stray byte or an invisible character costs nothing else in the file, and is named."""

import bz2
import gzip
import io
import logging
import lzma
import tarfile

import pytest
from user_tables import read_table

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading import limits
from almanac.reading.table import ReadOptions
from almanac.reading.tomlfile import read_toml

STARS = "name,size\nMénkar,1\nα Boötis,2\n"


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return save


def names(path):
    return read_table(path, {"name": (), "size": ()}, names=["name"]).texts("name")


@pytest.mark.parametrize(
    ("encoding", "named"),
    [("utf-8", ""), ("utf-8-sig", ""), ("utf-16", "UTF-16"), ("utf-32", "UTF-32")],
)
def test_any_encoding_but_utf8_is_named(saved, encoding, named):
    table = read_table(saved(STARS.encode(encoding)), {"name": ()}, names=["name"])
    assert table.texts("name") == ["Ménkar", "α Boötis"]
    assert "".join(table.raw.remarks).removeprefix("its encoding is taken as ") == named


def test_a_code_page_is_not_taken_for_damaged_utf8(saved):
    # The bytes of É” happen to make a character of UTF-8.
    spelt = ["Ménkar", "Boötis", "“CAFÉ”", "Véga"]
    path = saved("\n".join(["name", *spelt]).encode("cp1252"))
    assert names(path) == spelt
    assert read_table(path, {"name": ()}).announce().endswith("taken as Windows-1252.")


def test_settings_in_a_code_page_are_read_with_a_warning(saved):
    with pytest.warns(AlmanacWarning, match="Windows-1252"):
        assert read_toml(saved('title =\u00a0"O céu"'.encode("cp1252"))) == {"title": "O céu"}


def test_a_zero_byte_is_named(saved):
    with pytest.raises(AlmanacError, match="line 3 has a zero byte"):
        names(saved(STARS.replace(",2", ",\x002")))


def test_gzip_is_unpacked_within_the_limit(saved, monkeypatch):
    packed = gzip.compress(STARS.encode())
    assert names(saved(packed)) == ["Ménkar", "α Boötis"]
    with pytest.raises(AlmanacError, match="cut short"):
        names(saved(packed[:-12]))
    monkeypatch.setattr(limits, "MOST_BYTES", 10**6)
    with pytest.raises(AlmanacError, match="1 MB"):
        names(saved(gzip.compress(bytes(2 * 10**6))))


def in_tar(content):
    member, packed = tarfile.TarInfo("stars.csv"), io.BytesIO()
    member.size = len(content)
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


@pytest.mark.parametrize(
    ("pack", "program"), [(in_tar, "tar"), (bz2.compress, "bzip2"), (lzma.compress, "xz")]
)
def test_a_file_packed_in_another_way_is_named(saved, pack, program):
    with pytest.raises(AlmanacError, match=f"packed by {program}. Unpack"):
        names(saved(pack(STARS.encode())))


def test_a_command_says_in_one_line_what_it_read(saved, caplog):
    path = saved(STARS.replace(",", ";"))
    with caplog.at_level(logging.INFO, "almanac"):
        read_table(path, {"name": ()}).announce("epoch\n2000 is assumed")
    kind = "text with semicolons between its cells"
    assert caplog.messages == [f"{path}: read as {kind}; epoch 2000 is assumed."]


@pytest.mark.parametrize(
    "line",
    [
        "a\u00a0=\u00a0-8.5",
        "\u200ba = -8.5\u202f",
        "a = −8.5",
        "a\u2009= –8.5 # it's\u00a0so",
        "\ufeffa = -8.5",
    ],
)
def test_toml_accepts_a_look_alike_that_can_mean_only_one_thing(saved, line):
    text = f"b = \"x\u00a0−\\\"#\"\n{line}\nc = '''\n–\u00a0'''"
    assert read_toml(saved(text)) == {"b": 'x\u00a0−"#', "a": -8.5, "c": "–\u00a0"}


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("title = “Sky”".encode(), r"U\+201C \(left double quotation mark\).*straight quotes"),
        ('title = "Sky”'.encode(), r"U\+201D"),
        ("latitude = 51°".encode(), r"U\+00B0 \(degree sign\)"),
        ("year ＝ 2027".encode(), r"U\+FF1D"),
    ],
)
def test_toml_names_any_other_with_its_line(saved, line, named):
    with pytest.raises(AlmanacError, match=f"line 2.*{named}"):
        read_toml(saved(b"# Ours\n" + line + b"\npaper = 'a5'\n"))


def test_utf16_without_its_mark_must_be_named(saved):
    path = saved("name\nVega\n".encode("utf-16-le"))
    with pytest.raises(AlmanacError, match=r"zero byte.*--encoding"):
        names(path)
    assert read_table(path, {"name": ()}, ReadOptions("utf-16-le")).texts("name") == ["Vega"]
