"""`almanac list`, `table` and `figure`, with what they write read back."""

import base64
import csv
import io
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from markdown_it import MarkdownIt
from PIL import Image
from support import ALMANAC, ROOT, sexagesimal

from almanac import AlmanacError
from almanac.cli.commands import app
from almanac.contents.catalogue import figure_entries, table_entries
from almanac.contents.presets import PRESETS
from almanac.contents.selection import Selection
from almanac.edition.writing import write_file
from almanac.excerpts.printing import written
from almanac.excerpts.tables import Excerpt

STORED = ROOT / "tests" / "stored" / "format-1"
AWKWARD = "<b>A</b> | *b* _c_ {year} &amp; [d](e) Ω"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def output_of(line, *more):
        app([*line.split(), *map(str, more)], standalone_mode=False)
        return capsys.readouterr().out

    return output_of


def cells(html):
    """The text of each row of a table's body."""
    body = ElementTree.fromstring(re.search("<tbody.*</tbody>", html, re.S)[0])
    return [["".join(cell.itertext()) for cell in row] for row in body]


def test_list_has_a_line_on_everything(run):
    said = dict(line.split(None, 1) for line in run("list").splitlines() if line.startswith("  "))
    assert set(said) == {*table_entries(), *figure_entries(), *PRESETS}


def test_list_gives_the_columns_that_the_data_has(run, edition):
    for name, table in edition.tables.items():
        lines = run("list", name).split("Definition\n")[1].split("\n\n")[0].splitlines()
        assert [line.split()[0] for line in lines if line[0] != " "] == list(table.data), name
    assert re.search(r"dec_deg +deg +Apparent declination", run("list sun"))


def test_csv_is_the_editions(run, folder):
    stored = (folder / "data" / "sun.csv").read_text()
    assert run("table sun 2027 --format csv") == stored
    assert run("table sun --format csv --edition", folder) == stored


@pytest.mark.parametrize("table_format", ["text", "markdown", "html"])
def test_each_format_prints_the_data_with_its_frame(run, folder, table_format):
    line = "table sun --columns date,dec_deg,distance_au --from 03-18 --to 03-23 --format"
    output = run(line, table_format, "--edition", folder)
    if table_format == "text":
        assert "°  ′    ″" in output
        words = [line.split() for line in output.split("--\n")[1].splitlines()]
        rows = [[" ".join(each[:2]), " ".join(each[2:5]), each[5]] for each in words]
    else:
        assert "Distance (au)" in output
        rows = cells(MarkdownIt("gfm-like", {"linkify": False}).render(output))
    data = list(csv.DictReader(io.StringIO((folder / "data" / "sun.csv").read_text())))[76:82]
    assert [row[0] for row in rows] == [f"Mar {day}" for day in range(18, 24)]
    for (_, dec, distance), stored in zip(rows, data, strict=True):
        dec_deg = sexagesimal(re.sub("[°′″]", "", dec).replace("−", "-"))
        assert dec_deg == pytest.approx(float(stored["dec_deg"]), abs=0.051 / 3600)
        assert distance == f"{float(stored['distance_au']):.7f}"
    for words in "The Sun, 2027", " TT ", "true equator and equinox of date":
        assert words in output


def test_every_table_prints_each_of_its_rows(edition):
    for name, table in edition.tables.items():
        few = table.where(**{table.key[0]: table[table.key[0]][:1]})
        excerpt = Excerpt(few, Selection(), range(edition.year, edition.year + 1), edition)
        html = b"".join(written(excerpt, "html")).decode("ascii")
        assert not re.search(r"\{\w+\}", html), name
        if not any(view.turned for view in table.views):
            assert len(cells(html)) == len(few), name


def test_dates_of_several_years_carry_them(run):
    assert "2028 Jan  1" in run("table calendar 2027 --from 12-25 --to 01-10")
    assert "For the year 2026–2027" in run("table calendar-cycles 2026-2027")


def test_hours_of_ut1_are_not_put_in_the_zone(run):
    line = "table nautical 2027 --where body=sun --from 07-01 --to 07-01 --timezone Europe/London"
    output = run(line, "--columns", "time,gha_deg", "--format", "html")
    rows = cells(output)
    assert [time for time, _ in rows] == [f"Jul 1 {hour:02}:00" for hour in range(24)]
    # The Sun crosses the meridian four minutes after noon.
    assert rows[12][1].startswith("359°")


def test_users_text_stays_text(run):
    fragment = ElementTree.fromstring(run("table feasts 2027 --format html --title", AWKWARD))
    assert (fragment.tag, fragment.find("caption").text) == ("table", AWKWARD)
    assert not any({"id", "class"} & set(each.attrib) for each in fragment.iter())
    markdown = run("table feasts 2027 --format markdown --title", AWKWARD)
    title = ElementTree.fromstring(MarkdownIt().render(markdown.splitlines()[0]))
    assert [each.text for each in title.iter()] == [None, AWKWARD]


def test_the_file_of_settings_is_read_under_the_options(run, tmp_path):
    (tmp_path / "almanac.toml").write_text('year = 2024\nlanguage = "pt"\nformat = "pdf"\n')
    assert "2024" in run("table feasts").splitlines()[0]
    assert "Páscoa" in run("table feasts")
    assert "Easter" in run("table feasts --language en")


def test_a_file_takes_its_format_from_its_ending(run, tmp_path):
    assert run("table feasts 2027 -o site/feasts.CSV") == ""
    assert (tmp_path / "site" / "feasts.CSV").read_text().startswith("tradition,feast,")


def test_half_a_file_is_never_left(tmp_path):
    def pieces():
        yield b"half"
        raise OSError(28, "No space left on device")

    (path := tmp_path / "kept.txt").write_text("whole")
    with pytest.raises(AlmanacError, match="No space left"):
        write_file(path, pieces())
    assert [each.read_text() for each in tmp_path.iterdir()] == ["whole"]


def test_a_closed_pipe_is_no_error_and_nothing_slow_is_loaded(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-X", "importtime", *ALMANAC[1:], "table", "sun", "2027"]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, text=True, cwd=tmp_path)
    os.close(writer)
    lines = done.stderr.splitlines()
    assert (done.returncode, [line for line in lines if "import time:" not in line]) == (0, [])
    assert not {line.split()[-1] for line in lines} & {"scipy", "weasyprint", "pikepdf"}


def test_an_edition_of_the_first_format_gives_its_tables(run):
    for path in (STORED / "data").glob("*.csv"):
        assert run("table", path.stem, "--format=csv", "--edition", STORED) == path.read_text()
        assert "<caption>" in run("table", path.stem, "--format=html", "--edition", STORED)


def test_a_figure_is_drawn_for_its_paper_in_each_format(run, folder, tmp_path):
    for name in "a.svg", "a.pdf", "a.png":
        run("figure analemma --paper a5 --edition", folder, "-o", name)
    svg = ElementTree.parse(tmp_path / "a.svg").getroot()
    width_pt = float(svg.get("width").removesuffix("pt"))
    assert 0.7 < width_pt / (148 / 25.4 * 72) < 0.9
    assert svg.find("{*}title").text == "The analemma, 2027"
    labels = [text.text for text in svg.findall(".//{*}text")]
    faces = re.findall(r"base64,([^)]+)", svg.find("{*}style").text)
    embedded = [TTFont(io.BytesIO(base64.b64decode(face))).getBestCmap() for face in faces]
    assert set(map(ord, "".join(labels))) <= set().union(*embedded)
    with pypdfium2.PdfDocument(tmp_path / "a.pdf") as pdf:
        assert (len(pdf), pdf[0].get_width()) == (1, width_pt)
        printed = pdf[0].get_textpage().get_text_bounded()
    assert "1 Nov" in labels
    assert "1 Nov" in printed
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.width == pytest.approx(width_pt * 300 / 72, abs=1)
        assert picture.convert("L").getextrema() == (0, 255)


def test_one_of_several_figures_is_chosen(run, tmp_path):
    with pytest.raises(AlmanacError, match=r"(?s)--which.*loop-mercury-3 .*loop-mars-1 "):
        run("figure retrograde-loops 2027 -o a.svg")
    run("figure retrograde-loops 2027 --which Mars -o a.svg")
    assert "<title>Mars’s retrograde loop" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("list sunn", "Did you mean sun"),
        ("table seasns", "Did you mean seasons"),
        ("table analemma", "is a figure"),
        ("table sun --format pdf", "Unknown format 'pdf'"),
        ("table sun --column date", "Did you mean --columns"),
        ("table sun -o sun.xlsx", "names no format"),
        ("table moon --theory bessel", "needs the Moon"),
        ("table feasts 2027 -o .", "Cannot write"),
        ("table dip --edition DIR", "has no table 'dip'"),
        ("table sun 2030 --edition DIR", "edition for 2027"),
        ("table sun --delta-t 70 --edition DIR", "--delta-t cannot change"),
        ("figure sun -o a.svg", "is a table"),
        ("figure analemma", "-o figure.svg"),
        ("figure analemma -o a.jpg", "ends in .svg"),
        ("figure analemma 2027-2028 -o a.svg", "for one year"),
        ("figure daily-pages -o a.pdf", "run of pages"),
        ("figure star-charts -o a.pdf --edition DIR", "has no table 'nautical-stars'"),
        ("figure analemma --which mars -o a.pdf --edition DIR", "Unknown figure 'mars'"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, folder, tmp_path, line, message):
    with pytest.raises(AlmanacError) as refusal:
        run("", *(folder if word == "DIR" else word for word in line.split()))
    assert message in str(refusal.value)
    assert not list(tmp_path.iterdir())


def test_a_note_with_a_dagger_needs_a_marked_cell(run):
    assert "orbital motion" in run("table stars 2027 --where name=Sirius")
    assert "†" not in run("table stars 2027 --where name=Vega")


def test_a_cell_with_two_times_prints_both(run):
    line = "table nautical-risings 2027 --where latitude_deg=70 --columns date,moonrise --format"
    cells = [row["moonrise"] for row in csv.DictReader(io.StringIO(run(line, "csv")))]
    twice = [re.split("[ :]", cell) for cell in cells if " " in cell]
    assert twice
    assert list(map(list, re.findall(r"(\d+):(\d+), (\d+):(\d+)", run(line, "markdown")))) == twice


@pytest.mark.parametrize("name", ["occultations", "twilight-planets"])
def test_rows_that_no_page_prints_still_name_their_site(run, name):
    text = run(f"table {name} --from 2027-12-30 --to 2027-12-30 --place Auckland")
    assert text.splitlines()[1].startswith("Auckland (36°")
    assert "[" not in text


def test_the_navigators_twilights_are_headed_as_morning_and_evening(run):
    for column, group in (("civil_dawn", "Morning"), ("nautical_dusk", "Evening")):
        line = f"table nautical-risings 2027 --to 01-01 --columns latitude_deg,{column}"
        # Once over the column, and once in the note that defines it.
        assert re.findall("Morning|Evening", run(line)) == [group, group]
