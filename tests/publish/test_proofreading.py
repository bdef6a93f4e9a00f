"""The book and the site say what the CSV files hold.

The tests of one or two chapters are quick, and `tools/plant_faults.py` relies on them.
"""

import re
import shutil

import pytest
from proofreader import check_book, check_site
from support import ROOT, command, once

# Written out here because the descriptor comes from the code under test.
HEADINGS = {
    ("sun", "ra_deg"): ("Right ascension", "h m s"),
    ("sun", "dec_deg"): ("Declination", "° ′ ″"),
    ("sun", "longitude_deg"): ("Longitude", "° ′ ″"),
    ("sun", "distance_au"): ("Distance", "au"),
    ("sun", "equation_of_time_s"): ("Equation of time", "m s"),
    ("moon", "ra_deg"): ("Right ascension", "h m s"),
    ("moon", "dec_deg"): ("Declination", "° ′ ″"),
    ("moon", "longitude_deg"): ("Longitude", "° ′ ″"),
    ("moon", "latitude_deg"): ("Latitude", "° ′ ″"),
    ("planets", "ra_deg"): ("Right ascension", "h m s"),
    ("planets", "dec_deg"): ("Declination", "° ′ ″"),
    ("planets", "distance_au"): ("Distance", "au"),
    ("planets", "magnitude"): ("Mag.", ""),
    ("stars", "ra_deg"): ("Right ascension", "h m s"),
    ("stars", "dec_deg"): ("Declination", "° ′ ″"),
    ("sidereal-time", "gmst_deg"): ("Mean", "h m s"),
    ("sidereal-time", "gast_deg"): ("Apparent", "h m s"),
    ("local-days", "sun_rise"): ("Rise", "h m"),
    ("local-days", "moon_set"): ("Set", "h m"),
}
NAUTICAL_HEADINGS = {
    ("nautical planets", "aries gha_deg"): ("GHA", "° ′"),
    ("nautical planets", "mars dec_deg"): ("Dec.", "° ′"),
    ("nautical sun and moon", "moon v_arcmin"): ("v", "′"),
    ("nautical sun and moon", "moon d_arcmin"): ("d", "′"),
    ("nautical sun and moon", "moon hp_arcmin"): ("HP", "′"),
    ("nautical-stars", "sha_deg"): ("SHA", "° ′"),
    ("nautical-risings moonrise", "sunrise"): ("Sunrise", "h m"),
    ("nautical-risings moonset", "sunset"): ("Sunset", "h m"),
}


DATE = re.compile(r"\d{4}-\d\d-\d\d")
FORMATS = {check_book: "pdf", check_site: "html"}
BOOK_AND_SITE = pytest.mark.parametrize("check", [check_book, check_site], ids=["book", "site"])


def headings(report, wanted):
    return {key: report.headings[key][1:] for key in wanted}


def assert_sound(report, least_cells):
    assert report.faults == []
    assert report.counts["cells"] > least_cells


@BOOK_AND_SITE
def test_the_whole_edition_says_what_its_data_holds(folder, check):
    report = check(folder)
    assert report.faults == []
    assert report.counts["cells"] > 70_000
    assert headings(report, HEADINGS) == HEADINGS


@BOOK_AND_SITE
def test_the_nautical_edition_says_what_its_data_holds(nautical_folder, check):
    report = check(nautical_folder)
    assert report.faults == []
    assert report.counts["cells"] > 365 * 24 * 16
    assert headings(report, NAUTICAL_HEADINGS) == NAUTICAL_HEADINGS


@BOOK_AND_SITE
def test_a_portuguese_edition_with_summer_time(built, check):
    site = "--latitude 40.2 --longitude -8.43 --timezone Europe/Lisbon"
    report = check(built(f"2026 --chapters calendar,eclipses,local --language pt {site}"))
    assert_sound(report, 5000)
    assert "1 fev." in report.cells.values()


@BOOK_AND_SITE
def test_a_classical_edition(built, check):
    report = check(built("1865 --theory bessel --chapters stars,explanation"))
    assert_sound(report, 5000)
    tables = {table.split()[0] for _, table, _, _ in report.cells}
    assert {"day-numbers-logarithms", "theory-constants", "theory-limits"} <= tables


def test_an_edition_of_format_1(tmp_path):
    copy = shutil.copytree(ROOT / "tests/stored/format-1", tmp_path / "copy")
    command("render", copy, "--jobs", 1, check=True)
    assert_sound(check_book(copy), 5000)
    assert_sound(check_site(copy), 5000)


@BOOK_AND_SITE
def test_the_moon(built, check):
    options = f"--chapters moon --timezone America/New_York --format {FORMATS[check]}"
    assert_sound(check(built(f"2027 {options}")), 365 * 6)


@BOOK_AND_SITE
def test_the_calendar(built, check):
    assert_sound(check(built(f"2027 --chapters calendar --format {FORMATS[check]}")), 365 * 4)


def test_tables_set_by_css(built):
    options = "--contents moon-phases,moon-physical --tables css --format pdf"
    assert_sound(check_book(built(f"2027 {options}")), 365 * 4)


@pytest.fixture(scope="session")
def six_nautical_days(shelf):
    """The nautical chapter with two openings of daily pages and two minutes of increments."""
    # The risings of an opening run on to a fourth day.
    stops = {"nautical": "2021-01-07", "nautical-risings": "2021-01-08"}
    stops |= {f"nautical-{name}": "2021-01-07" for name in ("planets", "stars", "days")}

    def make(to):
        options = ["--chapters", "nautical", "--format", "data", "--jobs", 1]
        command("build", 2021, *options, "-o", to, check=True)
        for name in [*stops, "increments"]:
            path = to / "2021" / "data" / f"{name}.csv"
            header, *lines = path.read_text("utf-8").splitlines(keepends=True)
            if name in stops:
                lines = [line for line in lines if DATE.search(line)[0] < stops[name]]
            path.write_text("".join([header, *(lines if name in stops else lines[:120])]), "utf-8")
        command("render", to / "2021", "--format", "html,pdf", "--jobs", 1, check=True)

    return once(shelf / "six-nautical-days", make) / "2021"


@BOOK_AND_SITE
def test_six_nautical_days(six_nautical_days, check):
    assert_sound(check(six_nautical_days), 6 * 24 * 16)
