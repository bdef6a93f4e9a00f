"""A society's own settings, templates and stars; and their text, which must stay text."""

import http.server
import json
import os
import re
import shutil
import threading
from xml.etree import ElementTree

import erfa
import icalendar
import numpy as np
import oracle
import pytest
from PIL import Image
from support import Page, command, computed, contents, once, pdf_pages, refusal

import almanac
from almanac import AlmanacError, AlmanacWarning
from almanac.reading.configfile import read_config
from almanac.reading.starfile import read_stars
from almanac.settings import read_settings

AWKWARD = '=<b>A&B</b> *x* {year} $y$ "{{ 7 }}";,'
STARS = f"""name,hip,ra,dec,pmra,pmdec,parallax,rv,epoch
Barnard,87937,17 57 48.498,+04 41 36.11,-801.55,10362.39,546.98,-110.5,J2000
"{AWKWARD.replace('"', '""')}",,10 00 00,-0 12 30,,,,,2016.0
"""
SETTINGS = f"""
year = 2026
title = '{AWKWARD}'
publisher = '{AWKWARD}'
place = '{AWKWARD}'
preface = '''{AWKWARD}

The second paragraph.'''
logo = "logo.png"
stars = "stars.csv"
templates = "own"
latitude = "40°12′26″N"
longitude = -8.43
paper = "Letter"
delta-t = 70
chapters = ["phenomena", "stars", "eclipses", "explanation"]
"""


@pytest.fixture(scope="module")
def society(shelf):
    """The edition of a folder that holds all of these."""

    def make(to):
        (to / "own/site").mkdir(parents=True)
        (to / "almanac.toml").write_text(SETTINGS, "utf-16", newline="\r\n")
        (to / "stars.csv").write_text(STARS, "utf-8")
        (to / "own/custom.css").write_text("h1 { color: green }", "utf-8-sig")
        (to / "own/site/base.html").write_text(
            '{% extends "builtin/site/base.html" %}{% block footer %}Ours, {{ year }}{% endblock %}'
        )
        Image.new("RGB", (40, 20), "navy").save(to / "logo.png")
        command("build", "--delta-t", 71, cwd=to, check=True)

    return once(shelf / "society", make) / "output/2026"


def test_the_file_sets_the_edition_and_options_override_it(society):
    settings = almanac.load(society).settings
    assert (settings["paper"], settings["delta_t"], settings["logo"]) == ("letter", 71, "logo.png")
    assert settings["latitude"] == pytest.approx(40.207222)
    assert str(society.parent.parent) not in (society / "data/datapackage.json").read_text("utf-8")
    assert ("img", {"class": "logo", "src": "logo.png", "alt": AWKWARD}) in Page(
        society / "index.html"
    ).tags
    assert "The second paragraph." in "".join(pdf_pages(society / "almanac-2026.pdf")[3:5])


def test_users_text_stays_text(society):
    for name in ("../index", "index", "preface", "stars", "eclipses"):
        page = Page(society / f"{name}.html")
        assert AWKWARD in page.text
        assert sum(tag == "b" for tag, _ in page.tags) <= 1  # The masthead's year.
    figures = re.findall(r"<svg.*?</svg>", (society / "eclipses.html").read_text("utf-8"), re.S)
    labels = ["".join(ElementTree.fromstring(each).itertext()) for each in figures]
    assert any(AWKWARD[:24] in label for label in labels)
    assert sum(AWKWARD in page for page in pdf_pages(society / "almanac-2026.pdf")) > 6
    assert "\"'=<b>" in (society / "data/stars.csv").read_text("utf-8")
    assert AWKWARD in almanac.load(society)["stars"]["name"]
    content = (society / "almanac-2026.ics").read_bytes()
    assert rb"\;\, 2026" in content.replace(b"\r\n ", b"")
    assert not icalendar.Calendar.from_ical(content).errors


def test_single_templates_and_styles_are_overridden(society):
    assert Page(society / "data.html").text.strip().endswith("Ours, 2026")
    assert (society / "assets/custom.css").read_text() == "h1 { color: green }"
    assert "masthead" in (society / "assets/site.css").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n{% if %}", "line 2: Expected an expression"),
        ("\n\n{{ yaer }}", "line 3: 'yaer' is undefined"),
        ("{{ year // 0 }}", "line 1: ZeroDivisionError"),
        ('\n{% include "gone.html" %}', "line 2: there is no template 'gone.html'"),
        ('{% include "imprint.html" %}', "line 1: it uses itself"),
    ],
)
def test_a_template_error_names_its_file_and_line(tmp_path, text, message):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/imprint.html").write_text(text)
    with pytest.raises(AlmanacError, match=re.escape(f"imprint.html, {message}")):
        almanac.build(
            2027, tmp_path, chapters="calendar", formats="html", templates=tmp_path / "own"
        )
    assert not (tmp_path / "2027").exists()


def test_a_misplaced_template_draws_a_warning(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/front.html").write_text('{% extends "x" %}{% block foter %}{% endblock %}')
    with (
        pytest.warns(AlmanacWarning, match="Did you mean book/front.html"),
        pytest.warns(AlmanacWarning, match="Did you mean footer"),
    ):
        almanac.build(
            2027, tmp_path, chapters="calendar", formats="data", templates=tmp_path / "own"
        )


def test_init_writes_a_file_whose_every_line_is_valid(tmp_path):
    command("init", cwd=tmp_path, check=True)
    assert "exists already" in refusal("init", cwd=tmp_path)
    path = tmp_path / "almanac.toml"
    assert read_settings(read_config(path)).paper == "a4"
    path.write_text(re.sub(r"(?m)^# (?=[a-z]+ = )", "", path.read_text("utf-8")), "utf-8")
    (tmp_path / "preface.txt").write_text("Olá", "utf-8-sig")
    options = read_config(path)
    assert set(options) == set(re.findall(r"(?m)^([a-z_]+) = ", path.read_text("utf-8")))
    assert (options["preface"], options["logo"]) == ("Olá", tmp_path / "logo.svg")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("lattitude = 40", "Unknown key 'lattitude'. Did you mean latitude"),
        ("[site]\nlatitude = 40", r"Remove the heading \[site\]"),
        ("paper = 'a55'", "Unknown paper"),
        ("title = true", "one text or number"),
        ("jobs = 1.5", "whole number"),
        ("latitude = 40,2", "line 1"),
        ("delta_t = 1\ndelta-t = 2", "twice"),
    ],
)
def test_a_faulty_file_of_settings(tmp_path, line, message):
    (tmp_path / "mine.toml").write_text(line)
    with pytest.raises(AlmanacError, match=rf"mine\.toml.*{message}"):
        read_config(tmp_path / "mine.toml")


def test_a_logo_that_is_no_picture(tmp_path):
    (tmp_path / "logo.png").write_text("<html>Not found</html>")
    with pytest.raises(AlmanacError, match="not a sound PNG, JPEG or SVG"):
        almanac.build(2027, tmp_path, logo=tmp_path / "logo.png")


def test_own_stars_move_with_their_radial_velocity(tmp_path):
    """In six centuries the approach of Barnard's star adds four minutes of arc."""
    (tmp_path / "stars.csv").write_text(STARS, "utf-8")
    edition = computed(2600, chapters="stars", stars=tmp_path / "stars.csv")
    assert edition["stars"]["hip"].tolist() == [-2, 87937]
    ra, dec = erfa.tf2a("+", 17, 57, 48.498), erfa.af2a("+", 4, 41, 36.11)
    motion = np.array([-801.55 / np.cos(dec), 10362.39]) * erfa.DMAS2R
    rows = edition["star-places"].where(hip=87937)
    ours = rows["ra_deg"], rows["dec_deg"]
    with_it, without = (
        oracle.star_apparent_deg((ra, dec, *motion, 0.54698, speed), rows["jd_tt"])
        for speed in (-110.5, 0)
    )
    assert oracle.apart_arcsec(ours, with_it).max() < 0.01
    assert oracle.apart_arcsec(ours, without).min() > 200


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,dec\nA,1", "no column for ra"),
        ("ra (B1950),dec (B1950)\n100,5", "Convert them to J2000"),
        ("ra,dec,pm_ra (km/s)\n100,5,0.017", "Give it in arcsec/yr"),
        ("ra,dec,rv (z)\n100,5,900", "Give it in km/s"),
        (f"name,ra,dec\n{'A' * 61},100,5", "room for 60"),
        ("ra,dec\n100,95", "row 2, column “dec”"),
        ("ra,dec,parallax (arcsec)\n100,5,379", "Check its unit"),
        ("hip,ra,dec\n7,100,5\n7,101,5", "row 3.*same number"),
    ],
)
def test_a_faulty_file_of_stars(tmp_path, text, message):
    (tmp_path / "stars.csv").write_text(text)
    with pytest.raises(AlmanacError, match=message):
        computed(2027, chapters="stars", stars=tmp_path / "stars.csv")


@pytest.mark.parametrize(("unit", "value"), [("mas", 130), ("as", 0.13), ("arcsec", 0.13)])
def test_the_unit_in_a_heading_is_heeded(tmp_path, unit, value):
    text = f"RA (J2000),dec,parallax ({unit}),pm_dec ({unit}/yr)\n100,5,{value},{value}"
    (tmp_path / "stars.csv").write_text(text)
    stars = read_stars(read_settings({"stars": tmp_path / "stars.csv"}))
    assert (stars.parallax_arcsec, stars.pm_dec_arcsec_yr) == (0.13, 0.13)


def test_a_blank_in_a_stored_table_is_no_traceback(tmp_path):
    almanac.build(2027, tmp_path, chapters="moon", formats="data")
    path = tmp_path / "2027/data/moon.csv"
    path.write_text(path.read_text().replace("2027-03-01", ""))
    assert "Build the edition again" in refusal(
        "render", path.parent.parent, "--format=html", "--jobs=1"
    )


def test_the_same_settings_give_the_same_bytes_anywhere(society, tmp_path):
    shutil.copytree(
        society.parent.parent, tmp_path / "é 2", ignore=shutil.ignore_patterns("output")
    )
    elsewhere = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "LANGUAGE": "it", "PYTHONHASHSEED": "7"}
    env = os.environ | elsewhere | {"SOURCE_DATE_EPOCH": "1", "PYTHONUTF8": "0"}
    options = ("--config", tmp_path / "é 2/almanac.toml", "--delta-t", 71, "--jobs", 1)
    command("build", *options, "-o", "out", cwd=tmp_path, env=env, check=True)
    ours, theirs = contents(society), contents(tmp_path / "out/2026")
    assert [path for path in ours | theirs if ours.get(path) != theirs.get(path)] == []


@pytest.fixture
def foreign(tmp_path):
    (tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    (tmp_path / "secret.txt").write_text("SECRET")
    almanac.build(2027, tmp_path, chapters="calendar", formats="data", logo=tmp_path / "logo.svg")
    return tmp_path / "2027"


@pytest.mark.parametrize(
    "setting", [{"logo": "../secret.txt"}, {"language": "../secret"}, {"timezone": "../secret.txt"}]
)
def test_a_foreign_edition_cannot_name_other_files(foreign, setting):
    descriptor = json.loads((foreign / "data/datapackage.json").read_text("utf-8"))
    descriptor["almanac"]["settings"] |= setting
    (foreign / "data/datapackage.json").write_text(json.dumps(descriptor))
    assert "../secret" in refusal("render", foreign, "--jobs", 1)


def test_a_foreign_edition_cannot_link_to_other_files(foreign):
    (foreign / "logo.svg").unlink()
    (foreign / "logo.svg").symlink_to(foreign.parent / "secret.txt")
    assert "outside the edition" in refusal("render", foreign, "--jobs", 1)


def test_a_foreign_logo_reaches_neither_disk_nor_network(foreign):
    asked = []

    class Recorder(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90">{}</svg>'
    (foreign.parent / "secret.svg").write_text(svg.format('<text y="20">SECRET</text>'))
    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        links = (
            f"http://127.0.0.1:{server.server_port}/a.svg",
            (foreign.parent / "secret.svg").as_uri(),
        )
        images = (f'<image width="90" height="90" href="{link}"/>' for link in links)
        (foreign / "logo.svg").write_text(svg.format("".join(images) + '<text y="50">OWN</text>'))
        command("render", foreign, "--jobs", 1, "--force", check=True)
        server.shutdown()
    title_page = pdf_pages(foreign / "almanac-2027.pdf")[0]
    assert ("OWN" in title_page, "SECRET" in title_page, asked) == (True, False, [])
