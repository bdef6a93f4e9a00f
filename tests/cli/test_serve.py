"""`almanac serve`, as a browser sees it, and what it does not do twice."""

import re
import subprocess
import time
from http.client import HTTPConnection

import pytest
from PIL import Image
from support import ALMANAC, refusal

from almanac import pipeline, preview
from almanac.contents.choosing import read_edition_settings
from almanac.reading.configfile import read_config

SETTINGS = 'year = 2027\ncontents = [{ chapter = "Club" }, "news.md", "seasons"]\n'
PATIENCE_S = 60


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "almanac.toml").write_text(SETTINGS)
    (tmp_path / "news.md").write_text("First words.")
    (tmp_path / "photos").mkdir()
    return tmp_path


@pytest.fixture
def port(folder):
    words = [*ALMANAC, "serve", "--port", "0", "--jobs", "1"]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield int(re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline())[1])
        finally:
            server.terminate()


def get(port, path, **headers):
    connection = HTTPConnection("127.0.0.1", port)
    connection.request("GET", path, headers=headers)
    reply = connection.getresponse()
    return reply.status, reply.read().decode()


def page_with(port, words):
    deadline = time.monotonic() + PATIENCE_S
    while words not in (page := get(port, "/club.html")[1]):
        assert time.monotonic() < deadline, page
        time.sleep(0.05)
    return page


def test_an_editors_evening(folder, port):
    page_with(port, "First words.")
    version = get(port, "/.version")
    (folder / "news.md").write_text("Second words. ![](photos/a&b.png)")
    assert "First words." in page_with(port, "a&amp;b.png does not exist")
    assert get(port, "/.version") != version
    Image.new("RGB", (2, 2)).save(folder / "photos/a&b.png")
    assert "alert" not in page_with(port, "Second words.")

    (folder / "own/site").mkdir(parents=True)
    (folder / "new").write_text(SETTINGS + 'title = "Our Sky"\ntemplates = "own"')
    (folder / "new").replace(folder / "almanac.toml")
    page_with(port, "Our Sky")
    (folder / "own/site/chapter.html").write_text("My own page")
    page_with(port, "My own page")

    assert get(port, "/data/seasons.csv")[0] == 200
    assert [get(port, path)[0] for path in ("/almanac.toml", "/../news.md")] == [404, 404]
    assert get(port, "/club.html", Host="example.org")[0] == 403
    assert "--port" in refusal("serve", "--port", port, cwd=folder)
    assert not (folder / "output").exists()


@pytest.mark.parametrize("first", ["First words.", "# Club"])
def test_an_edited_text_gives_the_site_of_a_build_and_computes_nothing(folder, monkeypatch, first):
    (folder / "almanac.toml").write_text(SETTINGS.replace('"seasons"', '"analemma", "news.md"'))
    (folder / "news.md").write_text(first)
    options = read_config(folder / "almanac.toml") | {"year": 2027}
    site = preview.Preview()
    site.site(read_edition_settings(options))
    (folder / "news.md").write_text(f"{first}\n\n## New\n\n[See](#analemma) ![a](photos/a.png)")
    Image.new("RGB", (2, 2)).save(folder / "photos/a.png")
    pipeline.build(output=folder / "out", formats="html", **options)
    monkeypatch.delattr(pipeline, "computed")
    monkeypatch.delattr(preview, "FigureSchedule")
    files = site.site(read_edition_settings(options))
    built = folder / "out/2027"
    for path in (*built.glob("*.html"), *built.rglob("*.png")):
        assert files[path.relative_to(built).as_posix()] == path.read_bytes(), path
