"""Ranges of years, and the index of the output folder."""

import subprocess

import pytest
from support import ALMANAC, Page, command, contents, refusal

import almanac
from almanac import AlmanacWarning

SMALL = ("--chapters", "calendar", "--format", "data")


def listed(output):
    tags = Page(output / "index.html").tags
    return list(dict.fromkeys(each["href"].split("/")[1] for tag, each in tags if tag == "a"))


def test_a_range_skips_what_is_unchanged_and_carries_on_past_a_failure(tmp_path):
    (tmp_path / "2026").mkdir()
    (tmp_path / "2026/photo.jpg").write_text("mine")
    done = command("build", "2025-2028", *SMALL, "-o", tmp_path)
    assert done.returncode == 2
    assert "1 of 4 years failed: 2026" in done.stderr
    assert listed(tmp_path) == ["2028", "2027", "2025"]
    assert contents(tmp_path / "2026") == {"photo.jpg": b"mine"}

    almanac.build(2027, tmp_path / "alone", chapters="calendar", formats="data")
    assert contents(tmp_path / "alone/2027") == contents(tmp_path / "2027")

    def again(*options):
        words = ("build", "2027-2028", *SMALL, "-o", tmp_path, "--jobs", 1, *options)
        return [line.split()[0] for line in command(*words, check=True).stdout.splitlines()]

    (tmp_path / "2028/data/feasts.csv").write_text("junk")
    assert "data/feasts.csv has been edited" in refusal(
        "build", "2027-2028", *SMALL, "-o", tmp_path
    )
    assert (tmp_path / "2028/data/feasts.csv").read_text() == "junk"
    assert again("--force") == ["Skipped", "Wrote"]
    (tmp_path / "2027/data/feasts.csv").unlink()
    assert again() == ["Skipped", "Wrote"]
    assert again("--paper", "letter") == ["Wrote", "Wrote"]


def test_a_change_to_a_file_of_input_counts_as_a_change(tmp_path):
    words = ("build", "2027-2028", *SMALL, "--stars", "stars.csv", "--jobs", 1)
    for declination in (5, 6):
        (tmp_path / "stars.csv").write_text(f"ra,dec\n100,{declination}")
        assert "Skipped" not in command(*words, cwd=tmp_path, check=True).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["2030-2025"], "backwards"),
        (["2640-2660"], "out of range"),
        (["2025-2026", "--name", "x"], "one year"),
    ],
)
def test_a_bad_range(tmp_path, arguments, message):
    assert message in refusal("build", *arguments, cwd=tmp_path)
    assert not contents(tmp_path)


def test_an_index_of_somebody_elses_is_never_overwritten(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.warns(AlmanacWarning, match="almanac did not write it"):
        almanac.build(2027, tmp_path, chapters="calendar", formats="data")
    assert (tmp_path / "index.html").read_text() == "mine"


def test_an_index_that_was_edited_is_kept_and_one_of_version_0_1_is_replaced(tmp_path):
    index = tmp_path / "index.html"
    index.write_text(
        "<!-- Written by almanac, and replaced at each build. Remove this line to keep it. -->\n"
    )
    almanac.build(2027, tmp_path, chapters="calendar", formats="data")
    assert listed(tmp_path) == ["2027"]
    index.write_bytes(edited := index.read_bytes() + b"<p>Our club</p>")
    with pytest.warns(AlmanacWarning, match="It is edited"):
        almanac.build(2028, tmp_path, chapters="calendar", formats="data", force=True)
    assert index.read_bytes() == edited


def test_builds_into_one_folder_at_once(tmp_path):
    runs = [
        subprocess.Popen(
            [*ALMANAC, "build", years, *SMALL, "-o", tmp_path, "--paper", paper, "-q", "--jobs=1"]
        )
        for years, paper in (("2025-2028", "a4"), ("2026-2029", "letter"))
    ]
    assert [run.wait() for run in runs] == [0, 0]
    years = ["2029", "2028", "2027", "2026", "2025"]
    assert listed(tmp_path) == years
    assert {path.name for path in tmp_path.iterdir()} == {*years, "index.html", "almanac-shelf.js"}
    assert [str(almanac.load(tmp_path / year).year) for year in years] == years


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_range_gives_the_warnings_of_a_single_year(tmp_path, jobs):
    words = ("--contents", "feasts", "--format", "pdf", "--print", "--jobs", jobs)
    alone = command("build", 2026, *words, cwd=tmp_path).stderr.splitlines()
    assert any("warning" in line for line in alone)
    assert set(alone) <= set(
        command("build", "2027-2028", *words, cwd=tmp_path).stderr.splitlines()
    )
