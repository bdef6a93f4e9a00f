"""The presets, the files that `almanac init` writes from them, and the worked example."""

import re
import tomllib

import pytest
from proofreader import check_book, check_site
from support import ROOT, Page, command, pdf_pages, refusal

import almanac
from almanac.cli.init import init
from almanac.contents.choosing import read_edition_settings, with_chapters
from almanac.contents.outline import outline
from almanac.contents.presets import PRESETS, preset_description, preset_text
from almanac.reading.configfile import read_config


def settings_of(**options):
    return read_edition_settings({"year": 2027, **options})


def a5_book(folder, **settings):
    almanac.build(2027, folder, paper="a5", formats="pdf", **settings)
    return folder / "2027"


def book_text(folder):
    return " ".join(" ".join(pdf_pages(folder / "almanac-2027.pdf")).split())


def test_the_manual_lists_every_preset():
    manual = (ROOT / "docs/publishing.md").read_text("utf-8")
    assert {"reference", "essentials", "sundial", "nautical"} <= set(PRESETS)
    for name in PRESETS:
        assert f"| `{name}` |" in manual
        assert re.fullmatch(r"[A-Z].{20,100}\.", preset_description(name))


@pytest.mark.parametrize("theory", ["modern", "bessel"])
def test_the_reference_is_the_default_book(theory):
    assert settings_of(preset="reference", theory=theory) == settings_of(theory=theory)


def test_the_references_file_lists_the_default_chapters():
    planned = outline(settings_of(**tomllib.loads(preset_text("reference"))), {})
    assert all(each.chapter.is_whole for each in planned)
    assert tuple(each.chapter.name for each in planned) == with_chapters(settings_of()).chapters


@pytest.mark.parametrize("name", [name for name in PRESETS if name != "reference"])
def test_init_writes_the_settings_of_the_preset(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    init(name)
    assert settings_of(**read_config(None)) == settings_of(preset=name)
    assert (tmp_path / "almanac.toml").read_text("utf-8").count("contents = ") == 1


def test_init_refuses_an_unknown_preset_and_writes_nothing(tmp_path):
    assert "Did you mean sundial?" in refusal("init", "--preset", "sundail", cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_essentials_on_a5(tmp_path):
    folder = a5_book(tmp_path, preset="essentials")
    report = check_book(folder)
    assert report.faults == []
    tables = {table.split()[0] for _, table, _, _ in report.cells}
    assert {"equation-of-time-grid", "solar-longitudes", "day-numbers", "stars"} <= tables
    text = book_text(folder)
    assert "The Sun · The Stars · The Planets · Explanation" in " ".join(text.split())
    for title in ("Star constants", "Stations in longitude", "The analemma", "Reduction of Vega"):
        assert title in text
    for absent in ("Independent day numbers", "Cossali", "Carrington", "British"):
        assert absent not in text


def test_the_sundial_on_a5_in_portuguese(tmp_path):
    folder = a5_book(tmp_path, preset="sundial", language="pt")
    report = check_book(folder)
    assert report.faults == []
    assert report.counts["cells"] > 365 * 4
    text = book_text(folder)
    assert "O Sol" in text
    assert not re.search(r"\b(the|of)\b", text, re.IGNORECASE)


def test_the_example_booklet(tmp_path):
    command("build", "--jobs", 1, "-o", tmp_path, cwd=ROOT / "examples/booklet", check=True)
    folder = tmp_path / "2027"
    for check in (check_book, check_site):
        report = check(folder)
        assert report.faults == []
        assert report.counts["cells"] > 400
    text = book_text(folder)
    in_order = ["Warmer clothes", "Spread hand", "Dobsonian", "Subscriptions are due"]
    in_order += ["The night sky: April", "falls on Jun 21", "The night sky: May", "Inverness (57°"]
    places = [text.index(words) for words in [*in_order, "Faint objects need", "Time scales"]]
    assert places == sorted(places)
    assert any(tag == "img" for tag, _ in Page(folder / "our-club.html").tags)
    away = almanac.load(folder)["local-days-inverness"]
    assert away.printed_rows()[0]["sun_set"] == away["sun_set"][0]
