import json
import shutil
import subprocess
import sys

import pytest
from support import ROOT, command, refusal

from almanac import AlmanacError
from almanac.contents.choosing import read_edition_settings, with_chapters
from almanac.inputs import Inputs
from almanac.settings import read_settings


def chapters(**options):
    return " ".join(with_chapters(read_edition_settings(options)).chapters)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "calendar phenomena sun moon stars planets eclipses local explanation"),
        ({"theory": "bessel"}, "calendar phenomena sun stars planets local explanation"),
        ({"chapters": "Nautical, sun sun"}, "sun nautical explanation"),
        ({"chapters": ["stars", "calendar"]}, "calendar stars"),
    ],
)
def test_the_chapters_that_an_edition_has(options, expected):
    assert chapters(**options) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"chapters": ""}, "No chapter was named"),
        ({"chapters": []}, "No chapter was named"),
        ({"chapters": "common"}, "Unknown chapter 'common'"),
        ({"chapters": "sun,eclipses", "theory": "laplace"}, "'eclipses' needs the Moon"),
        ({"tables": "html"}, "Choose from: drawn, css"),
    ],
)
def test_choices_that_are_refused(options, message):
    with pytest.raises(AlmanacError, match=message):
        chapters(**options)


def test_a_bad_chapter_in_the_file_is_blamed_on_the_file(tmp_path):
    (tmp_path / "almanac.toml").write_text('chapters = ["sun", "planet"]')
    assert "almanac.toml: Unknown chapter 'planet'" in refusal("build", cwd=tmp_path)


def test_stored_settings_name_files_without_their_folders():
    paths = {"theory": "a/mine.toml", "stars": "b/stars.csv", "templates": "c"}
    stored = read_settings(paths | {"sheet": "2"}).stored()
    assert (stored["theory"], stored["stars"]) == ("mine.toml", "stars.csv")
    assert stored["tables"] == "drawn"
    assert not {"templates", "sheet"} & stored.keys()


def test_stored_and_unstored_settings_change_the_fingerprint():
    changes = [{}, {"tables": "css"}, {"sheet": "2"}, {"decimal": "comma"}, {"column": "a=ra"}]
    prints = {Inputs({}, "", {}, {}).fingerprint(read_settings(each), ["pdf"]) for each in changes}
    assert len(prints) == len(changes)


def test_render_stores_how_tables_are_set(tmp_path):
    folder = shutil.copytree(ROOT / "tests/stored/format-1", tmp_path / "old")
    command("render", folder, "--tables", "CSS", "--format", "data", "--jobs", 1, check=True)
    descriptor = json.loads((folder / "data/datapackage.json").read_text("utf-8"))
    assert descriptor["almanac"]["settings"]["tables"] == "css"


def test_help_lists_the_choices_without_loading_numpy():
    words = [sys.executable, "-X", "importtime", "-m", "almanac", "build", "--help"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    text = " ".join(done.stdout.split())
    assert "--chapters LIST Any of calendar, months, phenomena, sun," in text
    assert "--paper SIZE a4 (the default)" in text
    assert "numpy" not in done.stderr
