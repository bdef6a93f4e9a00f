"""A plug-in adds a chapter, and its edition is printed again without it."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from support import ROOT, pdf_pages

import almanac
from almanac import AlmanacError, pipeline, years
from almanac.analysis.compare.comparison import compare
from almanac.contents.choosing import read_edition_settings
from almanac.digests import sha256
from almanac.publish.figures.recording import Recording, record
from almanac.workers import Workers

MANUAL = (ROOT / "docs/extending.md").read_text("utf-8")
LIGHT = re.search(r"```python\n(.*?)```", MANUAL, re.S)[1]


def saved(folder, source=LIGHT, name="light.py"):
    (folder / name).write_text(source, "utf-8")
    return folder / name


def render(folder, formats=("html",), **changes):
    pipeline.render_edition(folder, formats, changes, Workers())


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """The data of an edition whose plug-in has since been deleted."""
    folder = tmp_path_factory.mktemp("private-place")
    plugin = saved(folder)
    almanac.build(2027, folder, formats="data", plugins=[plugin], chapters="light,explanation")
    plugin.unlink()
    return folder / "2027"


@pytest.fixture
def edition(stored, tmp_path):
    return shutil.copytree(stored, tmp_path / "2027")


@pytest.fixture
def install(tmp_path, monkeypatch):
    def installed(source):
        module = "light_" + sha256(str(tmp_path).encode())[:8]
        about = tmp_path / "site/light-1.dist-info"
        about.mkdir(parents=True)
        (about / "METADATA").write_text("Name: light\nVersion: 1\n")
        (about / "entry_points.txt").write_text(f"[almanac.chapters]\nlight = {module}\n")
        saved(about.parent, source, f"{module}.py")
        monkeypatch.syspath_prepend(about.parent)

    return installed


def test_an_edition_is_printed_whole_without_running_an_installed_plugin(edition, install):
    install("raise RuntimeError('ran')")
    render(edition, ("html", "pdf"), paper="a5")
    book = " ".join(pdf_pages(edition / "almanac-2027.pdf"))
    for words in ("How late Jupiter’s light is", "Minutes", "Light from Jupiter", "divided by"):
        assert words in book
    assert ">Minutes</text>" in (edition / "light.html").read_text("utf-8")
    texts = almanac.figure("light-curve", edition=edition).artists
    assert "Minutes" in [each.get_text() for each in texts if hasattr(each, "get_text")]
    assert len(almanac.table("light-time", edition=edition)) > 364
    assert len(almanac.table("seasons", 2027)) >= 4
    with pytest.raises(AlmanacError, match="line 1: RuntimeError: ran"):
        almanac.table("light-time", 2027)


def test_an_installed_plugin_needs_no_setting(install):
    install(LIGHT)
    assert almanac.figure("light-curve", 2027).axes[0].get_ylabel() == "Minutes"


def test_an_edition_has_neither_the_path_nor_the_code(stored):
    for path in (each for each in stored.rglob("*") if each.is_file()):
        assert not re.search(rb"private-place|light\.py|LIGHT_S_PER_AU", path.read_bytes())


def test_the_contents_name_a_figure_that_is_drawn_from_our_table(tmp_path):
    source = LIGHT.replace('["light-time"]', '["sun"]').replace('"delay_s"] / 60', '"dec_deg"]')
    plugins = [saved(tmp_path, source)]
    for name, contents in {"part": ["light-curve"], "whole": [{"chapter": "light"}]}.items():
        almanac.build(2027, tmp_path, name=name, formats="html", plugins=plugins, contents=contents)
        assert ">Minutes</text>" in (tmp_path / name / "light.html").read_text("utf-8")


def test_years_are_built_again_only_when_the_plugin_changes(tmp_path):
    def skipped():
        options = {"plugins": [tmp_path / "light.py"], "chapters": "light"}
        editions = {
            tmp_path / str(year): read_edition_settings(options | {"year": year})
            for year in (2027, 2028)
        }
        outcomes = list(years.build_years(editions, ["data"], 1, False))
        assert not any(each.error for each in outcomes)
        return [each.skipped for each in outcomes]

    saved(tmp_path)
    assert (skipped(), skipped()) == ([False, False], [True, True])
    saved(tmp_path, LIGHT.replace("499.004784", "000.000000"))
    assert skipped() == [False, False]
    assert not almanac.load(tmp_path / "2028")["light-time"]["delay_s"].any()


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("= 499.004784", "= 499 +", "LINE: SyntaxError"),
        ("* LIGHT_S_PER_AU", "* c", "LINE: NameError"),
        ('light["date"]', 'light["day"]', "LINE: .*no column 'day'"),
        ('name="light-time"', 'name="seasons"', "'seasons' is used by almanac itself"),
        ('name="light",', 'name="sun",', "'sun' is used by almanac itself"),
        ('name="light",', 'name="index",', "'index' is used by almanac itself"),
        ('"light-curve"', '"light-time"', "'light-time' is used by the plug-in"),
        ('"light-curve"', '"../curve"', "only small letters"),
        ('["light-time"]', '["light-tim"]', "Did you mean light-time"),
        ("date distance_au delay_s", "date delay", "no column 'delay'"),
        ("yield fill(LIGHT_TIME, rows)", "fill(LIGHT_TIME, rows)", "must yield"),
        ("fill(LIGHT_TIME, rows)", "fill(LIGHT_TIME, rows, rows)", "the same key"),
        ("figure.add_subplot", "type(figure)().add_subplot", "figure is empty"),
        ("CHAPTER =", "chapter =", "must set CHAPTER"),
    ],
)
def test_a_mistake_is_refused_with_its_file(tmp_path, right, wrong, said):
    plugin = saved(tmp_path, LIGHT.replace(right, wrong))
    line = LIGHT[: LIGHT.index(right)].count("\n") + 1
    with pytest.raises(AlmanacError, match="light.py.*" + said.replace("LINE", f"line {line}")):
        almanac.build(2027, tmp_path, formats="data", plugins=[plugin], chapters="light")
    assert not (tmp_path / "2027").exists()


def test_two_plugins_cannot_share_a_name(tmp_path):
    with pytest.raises(AlmanacError, match=r"other\.py.*used by the plug-in .*light\.py"):
        almanac.table("sun", 2027, plugins=[saved(tmp_path), saved(tmp_path, name="other.py")])


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_text("[]")])
def test_a_lost_figure_is_refused(edition, damage):
    damage(edition / "figures/light-curve.json")
    with pytest.raises(AlmanacError, match=r"light-curve\.json cannot be read"):
        render(edition)


def rewrite_figure(edition, **changes):
    path, descriptor = edition / "figures/light-curve.json", edition / "data/datapackage.json"
    old = path.read_bytes()
    drawings = json.loads(old)
    next(mark for mark in drawings[0]["marks"] if mark["kind"] == "text").update(changes)
    path.write_text(json.dumps(drawings))
    text = descriptor.read_text("utf-8").replace(sha256(old), sha256(path.read_bytes()))
    descriptor.write_text(text, "utf-8")


def test_a_comparison_finds_a_figure_that_alone_has_changed(stored, edition):
    assert not compare(almanac.load(stored), almanac.load(edition)).differs_in_print
    rewrite_figure(edition, text="Hours")
    comparison = compare(almanac.load(stored), almanac.load(edition))
    assert comparison.differs_in_print
    assert comparison.redrawn == ["light-curve"]


def test_a_stored_label_stays_text(edition):
    rewrite_figure(edition, text="<script>$x$</script>")
    render(edition)
    assert "&lt;script&gt;$x$&lt;/script&gt;" in (edition / "light.html").read_text("utf-8")


@pytest.mark.parametrize(
    "changes",
    [
        {"kind": "svg"},
        {"font": "a.ttf"},
        {"size_pt": 9999},
        {"at": [1e30, 0]},
        {"at": [10**30, 0]},
        {"colour": '"><script>'},
        {"weight": "<b>"},
        {"at": []},
    ],
)
def test_a_wrong_mark_is_refused(edition, changes):
    rewrite_figure(edition, **changes)
    with pytest.raises(AlmanacError, match=r"light-curve\.json cannot be read"):
        render(edition)


def test_a_recording_looks_like_its_figure():
    def pixels(figure):
        canvas = FigureCanvasAgg(figure)
        figure.set_dpi(216)
        canvas.draw()
        return np.asarray(canvas.buffer_rgba(), float)

    original, copy = Figure((6, 4), dpi=72), Figure((6, 4), dpi=72)
    left, right = original.subplots(1, 2)
    left.imshow([[0, 1], [2, 3]])
    right.fill_between([0, 5], [0, 9], alpha=0.5)
    right.plot([0, 1, 2], [2, 0, 2], "o--", linewidth=6)
    right.set(xlim=(0, 2), ylim=(0, 2))
    drawing = record(original)
    original.patch.set_visible(True)
    Recording.decode(Recording(drawing, drawing).encode()).draw(copy)
    # Only the edges of lines and letters may differ.
    assert (abs(pixels(original) - pixels(copy)).max(axis=2) > 60).mean() < 0.02
