"""No command loses the user's work, writes over what it reads, or leaves a cut file."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ALMANAC, ROOT, Page, command, contents, pdf_pages, refusal

import almanac
from almanac import AlmanacError, pipeline
from almanac.publish.book.making import BookMaker

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links and limits")
BUILD = ("build", 2027, "--contents", "feasts,mine.md", "--jobs", 1)
RENDER = ("render", "output/2027", "--jobs", 1)
SETTINGS = {"contents": "feasts,mine.md"}
EDITION = Path("output/2027")
BOOK, TABLE = EDITION / "almanac-2027.pdf", EDITION / "data/feasts.csv"
STARS = "name,ra,dec\nMine,100,5\n"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "mine.md").write_text("# Ours\n\nClear skies.\n")
    command(*BUILD, cwd=folder, check=True)
    return folder


@pytest.fixture(autouse=True)
def project(original, tmp_path, monkeypatch):
    """The current folder, with a text and a small edition in every format."""
    monkeypatch.chdir(shutil.copytree(original, tmp_path / "project"))


def run(*words):
    return command(*words, cwd=Path.cwd(), check=True).stderr


def refused(*words, **options):
    """The message of a refusal that has changed nothing."""
    before = contents(Path.cwd())
    message = refusal(*words, cwd=Path.cwd(), **options)
    assert contents(Path.cwd()) == before
    return message


def named(message):
    return [line.split()[0] for line in message.splitlines() if line.startswith("  ")]


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def edit_table():
    assert b"2027-03-28" in TABLE.read_bytes()  # Easter
    TABLE.write_bytes(TABLE.read_bytes().replace(b"2027-03-28", b"2027-03-29"))


def as_version_0_1(is_sealed=True):
    """Give the edition the list of paths and the seal that the first releases wrote."""
    (EDITION / ".almanac-files").unlink()
    files = contents(EDITION)
    if is_sealed:
        digests = b"".join(hashlib.sha256(files[path]).digest() for path in sorted(files))
        write(EDITION / ".almanac-build", f"{'0' * 64}\n{hashlib.sha256(digests).hexdigest()}\n")
    write(EDITION / ".almanac-files", "".join(f"{path}\n" for path in sorted(contents(EDITION))))


def test_one_refusal_names_the_users_own_files_and_the_edited_ones():
    own = ["calendar.html", "data/seasons.csv", "texts/other.md"]
    for path in (*own, "notes.txt"):
        write(EDITION / path, "mine")
    write("other.md", "More.")
    edit_table()
    words = (*BUILD, "--contents", "seasons,other.md,chapter:calendar", "--format", "html")
    assert named(refused(*words)) == sorted([*own, "data/feasts.csv"])
    run(*words, "--force")
    assert [path for path, text in contents(EDITION).items() if text == b"mine"] == ["notes.txt"]
    run(*words)


def test_an_edited_file_is_refused_before_anything_is_computed(monkeypatch):
    edit_table()
    with monkeypatch.context() as patch:
        patch.delattr(pipeline, "make_edition")
        with pytest.raises(AlmanacError, match=r"data/feasts\.csv has been edited"):
            almanac.build(2027, chapters="explanation", formats="data")
    almanac.build(2027, chapters="explanation", formats="data", force=True)
    assert not TABLE.exists()


def test_a_file_in_the_way_is_refused_before_the_book_is_laid_out(monkeypatch):
    write(EDITION / "data/seasons.csv", "mine")
    monkeypatch.delattr(BookMaker, "finish")
    with pytest.raises(AlmanacError, match=r"seasons\.csv was not written by almanac"):
        almanac.build(2027, contents="seasons")


def test_a_file_that_is_edited_during_the_build_is_not_lost(monkeypatch):
    publish = pipeline.publish
    monkeypatch.setattr(pipeline, "publish", lambda *a, **k: edit_table() or publish(*a, **k))
    with pytest.raises(AlmanacError, match="has been edited"):
        almanac.build(2027, formats="data", **SETTINGS)


def test_a_link_or_a_folder_in_the_way_is_the_users_and_is_never_written_through():
    (EDITION / "assets").rename("elsewhere")
    (EDITION / "assets").symlink_to("../../elsewhere")
    (EDITION / "data.html").unlink()
    write(EDITION / "data.html/notes.txt", "mine")
    assert named(refused(*BUILD, "--format=html")) == ["assets", "data.html"]
    font = next(Path("elsewhere/fonts").glob("*.ttf"))
    font.write_text("mine")
    run(*BUILD, "--format=html", "--force")
    assert font.read_text() == "mine"


def test_force_cannot_be_left_on_in_the_file_of_settings():
    write("almanac.toml", "force = true")
    assert "Give --force" in refused(*BUILD)


def test_render_refuses_an_edited_page_only_if_it_would_replace_it():
    write(EDITION / "index.html", "mine")
    assert named(refused(*RENDER)) == ["index.html"]
    run(*RENDER, "--format=pdf")
    assert named(refused(*RENDER, "--format=html")) == ["index.html"]
    run(*RENDER, "--format=html", "--force")
    assert "Ours" in Page(EDITION / "index.html").text


def test_pages_from_an_edited_table_say_so_and_the_edit_is_still_protected():
    note = "edited after it was computed: data/feasts.csv."
    assert "edited" not in Page(EDITION / "index.html").text
    edit_table()
    assert "Removed the site" in run(*RENDER, "--format=pdf")
    assert note in " ".join(" ".join(pdf_pages(BOOK.resolve())).split())
    assert "Removed" not in run(*RENDER, "--format=html")
    assert note in Page(EDITION / "index.html").text
    assert named(refused(*BUILD)) == ["data/feasts.csv"]
    assert "Removed the PDF" in run(*BUILD, "--format=html", "--force")


def test_an_edit_of_the_descriptor_survives_render_and_is_still_protected():
    path = EDITION / "data/datapackage.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"homepage": "ours"}))
    run(*RENDER, "--format=html", "--language=it")
    assert json.loads(path.read_bytes())["homepage"] == "ours"
    assert named(refused(*BUILD)) == ["data/datapackage.json"]


@pytest.mark.parametrize("is_sealed", [True, False], ids=["built", "rendered"])
def test_an_untouched_edition_of_version_0_1_is_rendered_and_rebuilt(is_sealed):
    as_version_0_1(is_sealed)
    assert run(*RENDER, "--format=html") == ""
    assert BOOK.exists()
    assert not (EDITION / ".almanac-build").exists()
    as_version_0_1(is_sealed)
    run(*BUILD, "--format=data", "--language=it")
    assert not list(EDITION.glob("*.html"))


@pytest.mark.parametrize("stored", sorted((ROOT / "tests/stored").iterdir()), ids=lambda p: p.name)
def test_a_stored_edition_is_rebuilt_unless_a_table_is_edited(stored):
    table = min(shutil.copytree(stored, Path("output/old")).glob("data/*.csv"))
    content = table.read_bytes()
    table.write_bytes(content + b"\n")
    assert named(refused(*BUILD, "--format=data", "--name=old")) == [f"data/{table.name}"]
    table.write_bytes(content)
    run(*BUILD, "--format=data", "--name=old")


def test_the_seal_of_version_0_1_shows_an_edited_page():
    as_version_0_1()
    page = EDITION / "index.html"
    page.write_text("mine")
    assert "index.html" in named(refused(*BUILD))
    os.utime(page, (later := page.stat().st_mtime + 60, later))
    assert named(refused(*BUILD)) == ["index.html"]


def test_a_report_keeps_what_was_edited_and_says_what_it_removes():
    write("stars.csv", "date,ra\n2027-01-01,281.2\n2027-01-02,282.3\n2027-01-03,283.4\n")
    reports = {
        "a": ("compare", EDITION, EDITION, "--jobs=1"),
        "b": ("audit", "stars.csv", "--table=sun", "--at=0h-tt", "--jobs=1"),
        "c": ("reduce", "star", "Vega", "--date=2027-01-01"),
    }
    for name, words in reports.items():
        run(*words, "-o", name, "--format=html")
        write(f"{name}/index.html", "mine")
        assert named(refused(*words, "-o", name, "--format=data")) == ["index.html"]
        assert "Removed the site" in run(*words, "-o", name, "--format=data", "--force")


@pytest.mark.parametrize("formats", ["html", "pdf", "data"])
def test_a_left_out_format_that_is_still_true_stays(formats):
    before = contents(EDITION)
    assert run(*BUILD, "--format", formats) == ""
    after = contents(EDITION)
    del before[".almanac-files"], after[".almanac-files"]
    assert after == before


@pytest.mark.parametrize(
    "words",
    [
        (*BUILD, "--paper=a5"),
        (*BUILD, "--delta-t=60"),
        (*BUILD, "--templates=own"),
        (*RENDER, "--language=pt"),
        (*RENDER, "--paper=a5"),
    ],
)
def test_a_stale_book_is_removed_in_one_line_and_not_linked_to(words):
    write("own/custom.css", "p { color: red }")
    (line,) = run(*words, "--format=html").splitlines()
    assert "Removed the PDF from output/2027" in line
    assert not {BOOK.name, "book-pages.json"} & contents(EDITION).keys()
    assert BOOK.name not in (EDITION / "index.html").read_text("utf-8")
    assert BOOK.name not in Path("output/index.html").read_text("utf-8")
    run(*RENDER, "--format=pdf")
    assert BOOK.name in Path("output/index.html").read_text("utf-8")


def test_a_changed_text_makes_both_formats_stale():
    write("mine.md", "# Ours\n\nClouds.\n")
    assert run(*BUILD, "--format=data").count("Removed") == 2


def test_a_stale_book_that_was_edited_is_not_removed():
    BOOK.write_text("annotated")
    assert named(refused(*BUILD, "--format=html", "--paper=a5")) == [BOOK.name]


def test_a_format_outlives_changes_on_which_it_does_not_depend():
    write("own/site.css", "p { color: red }")
    assert run(*BUILD, "--format=html", "--templates=own") == ""
    write("own/custom.css", "p { color: red }")
    assert run(*RENDER, "--format=html", "--templates=own") == ""
    run(*RENDER, "--format=html")
    site = {path: path.read_bytes() for path in EDITION.glob("*.html")}
    assert "Removed" not in run(*RENDER, "--format=pdf", "--paper=a5", "--tables=css", "--print")
    run(*RENDER, "--format=html")
    assert {path: path.read_bytes() for path in EDITION.glob("*.html")} == site


def test_a_site_does_not_outlive_the_book_to_which_it_links():
    assert run(*BUILD, "--format=data", "--paper=a5").count("Removed") == 2


@pytest.mark.parametrize("output", ["my.csv", "output/../my.csv", "soft.csv", "hard.csv"])
def test_a_table_is_not_written_over_its_stars_under_any_name(output):
    write("my.csv", STARS)
    Path("soft.csv").symlink_to("my.csv")
    Path("hard.csv").hardlink_to("my.csv")
    assert f"reads {output}" in refused("table", "stars", 2027, "--stars=my.csv", "-o", output)


@pytest.mark.parametrize(
    "output", ["almanac.toml", "preface.txt", "logo.svg", "own/site.css", "theory.toml"]
)
def test_a_table_is_not_written_over_a_file_of_its_settings(output):
    shutil.copy(ROOT / "templates/emblem.svg", "logo.svg")
    shutil.copy(next((ROOT / "almanac").rglob("bessel.toml")), "theory.toml")
    write("preface.txt", "Welcome.")
    write("own/site.css", "")
    write("almanac.toml", 'preface="preface.txt"\nlogo="logo.svg"\ntemplates="own"')
    words = ("table", "seasons", 2027, "--theory=theory.toml", "--format=text", "-o", output)
    assert f"reads {output}" in refused(*words)


def test_nothing_is_written_over_a_figures_logo_or_a_stored_table():
    shutil.copy(ROOT / "templates/emblem.svg", "logo.svg")
    write("almanac.toml", 'logo = "logo.svg"')
    assert "reads logo.svg" in refused("figure", "equation-of-time-curve", 2027, "-o", "logo.svg")
    assert f"reads {TABLE}" in refused("table", "feasts", "--edition", EDITION, "-o", TABLE)
    assert "other than a report" in refused("compare", EDITION, EDITION, "-o", EDITION, "--force")
    for _ in range(2):
        run("table", "feasts", "--edition", EDITION, "-o", EDITION / "ours.csv")


def test_not_even_force_writes_over_an_input():
    words = (*BUILD, "--format=html", "--force")
    assert "reads output/2027/texts/mine.md" in refused(
        *words, f"--contents={EDITION}/texts/mine.md"
    )
    assert "reads output/2027/assets" in refused(*RENDER, "--force", "--templates", EDITION)
    write(stars := EDITION / "data/stars.csv", STARS)
    with pytest.raises(AlmanacError, match=f"reads {stars}"):
        almanac.build(2027, contents="stars", stars=stars, formats="data", force=True)
    assert stars.read_text() == STARS
    # What one call has read does not bind the next.
    almanac.build(2027, contents="stars", formats="data", force=True)


def test_templates_may_be_in_the_folder_that_holds_the_editions():
    run(*BUILD, "--templates=.")
    assert run(*BUILD, "--templates=.", "--format=html") == ""


def full_disk():
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


def test_a_full_disk_leaves_no_cut_file_and_loses_no_old_one():
    assert "Cannot write almanac.toml" in refused("init", preexec_fn=full_disk)
    assert "Cannot write mine.md" in refused(
        "table", "feasts", "-o", "mine.md", preexec_fn=full_disk
    )


def test_init_replaces_only_an_empty_file():
    write("almanac.toml", "")
    run("init")
    assert "exists already" in refused("init")


def test_a_table_sent_to_standard_output_by_name_is_appended():
    with Path("mine.md").open("a") as file:
        subprocess.run([*ALMANAC, "table", "feasts", "-o", "/dev/stdout"], stdout=file, check=True)
    text = Path("mine.md").read_text("utf-8")
    assert text.startswith("# Ours")
    assert "Easter" in text
