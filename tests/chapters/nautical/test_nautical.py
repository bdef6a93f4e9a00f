"""Published values are from The Nautical Almanac: the daily page of 1 January 2021, and its
standing tables."""

import csv
import ctypes
import re

import erfa
import numpy as np
import oracle
import pypdfium2
import pytest
from double_stars import stars_at
from pytest import approx
from support import Page, command, computed, dms, pdf_pages

import almanac
from almanac.chapters.nautical.daily_pages import DailyPages
from almanac.contents.arranging import formatter_of


@pytest.fixture(scope="module")
def folder(nautical_folder):
    return nautical_folder


@pytest.fixture(scope="module")
def edition(nautical_edition):
    return nautical_edition


def first_daily_page(pages):
    return next(number for number, text in enumerate(pages) if "Zubenelgenubi" in text)


def test_hour_angles_and_declinations_agree_with_the_oracle(edition):
    for body in ("sun", "moon", "venus", "mars", "jupiter", "saturn"):
        rows = {name: v[::97] for name, v in edition["nautical"].where(body=body).data.items()}
        delta_t_s = oracle.delta_t_s(edition, rows["jd_ut1"])
        jd = rows["jd_ut1"] + delta_t_s / 86400
        ra_deg, dec_deg = oracle.equatorial_deg(body, jd)
        expected = oracle.sidereal_deg(jd, delta_t_s) - ra_deg, dec_deg
        assert oracle.apart_arcsec((rows["gha_deg"], rows["dec_deg"]), expected).max() < 0.1


def test_the_book_prints_the_published_first_hour_on_facing_pages(folder):
    pages = pdf_pages(folder / "almanac-2021.pdf")
    left = first_daily_page(pages)
    assert (left + 1) % 2 == 0
    planets = "100 51.9 201 14.8 S 22 26.0 75 47.3 N 11 20.7 155 40.7 S 20 00.7 156 54.3 S 20 10.5"
    assert planets in " ".join(pages[left].split())
    assert "S 23 00.0 334 57.7 8.5 N 23 01." in " ".join(pages[left + 1].split())
    assert sum("Zubenelgenubi" in text and "Mer." in text for text in pages) == 122
    assert "not an official publication" in " ".join(pages[3].split())


def test_the_planets_sha_is_the_published_one_for_0h_of_the_middle_day(folder):
    pages = pdf_pages(folder / "almanac-2021.pdf")
    left = " ".join(pages[first_daily_page(pages)].split())
    assert "SHA at 0ʰ" in left
    published = {"Venus": (99, 1.9), "Mars": (334, 31.1), "Jupiter": (54, 34.6)}
    for planet, sha in (published | {"Saturn": (55, 55.3)}).items():
        printed = re.search(rf"{planet} (\d+) (\d+\.\d) ", left).groups()
        assert dms(*map(float, printed)) == approx(dms(*sha), abs=0.101 / 60)


def test_no_type_is_smaller_than_7_pt(folder):
    book = pypdfium2.PdfDocument(folder / "almanac-2021.pdf")
    left = first_daily_page(pdf_pages(folder / "almanac-2021.pdf"))
    for number in (
        *range(3, left + 2),
        *range(left + 120, left + 122),
        *range(left + 246, left + 254),
    ):
        text, matrix = book[number].get_textpage(), pypdfium2.raw.FS_MATRIX()
        for index in range(0, text.count_chars(), 7):
            if not pypdfium2.raw.FPDFText_IsGenerated(text, index):
                pypdfium2.raw.FPDFText_GetMatrix(text, index, ctypes.byref(matrix))
                assert pypdfium2.raw.FPDFText_GetFontSize(text, index) * matrix.a > 6.99, number


def test_the_sites_calendar_leads_to_each_days_page(folder):
    links = [a["href"] for tag, a in Page(folder / "nautical.html").tags if tag == "a"]
    days = [link for link in links if re.fullmatch(r"nautical-[-\d]+\.html", link)]
    assert len(days) == 365
    assert days[78] == "nautical-2021-03-20.html"
    rows = [row for row in Page(folder / days[78]).rows.values() if len(row) == 8]
    # The equinox was at 9h 37m.
    letters = [row[2][:1] for row in rows if re.match(r"[NS] ", row[2])]
    assert "".join(letters[:24]) == "S" * 10 + "N" * 14


def test_moonrise_at_72_north_agrees_with_the_local_chapter(edition):
    local = computed(2021, chapters="local", latitude=72, longitude=0)["local-days"]
    risings = edition["nautical-risings"].where(latitude_deg=72)
    pairs = {"moonrise": "moon_rise", "moonset": "moon_set", "civil_dusk": "dusk_civil"}
    for ours, theirs in pairs.items():
        expected = [
            " ".join(local.where(date=day)[theirs]).strip() for day in risings["date"][:365]
        ]
        assert risings[ours][:365].tolist() == expected
    assert any(" " in cell for cell in risings["moonrise"])


def test_compare_counts_the_daily_pages_as_printed(folder, tmp_path):
    """Ten more seconds of ΔT move the Moon by about 0.1′."""
    almanac.build(2021, tmp_path, chapters="nautical", formats="data", delta_t=80)
    command("compare", folder, tmp_path / "2021", "--format=data", "-o", tmp_path / "c", check=True)
    with (tmp_path / "c/summary.csv").open(encoding="utf-8") as file:
        changed = {
            (row["table"], row["column"]): int(row["changed"]) for row in csv.DictReader(file)
        }
    assert changed["nautical", "gha_deg"] > 7000
    assert changed["nautical-risings", "moonrise"] > 0


def test_a_second_rising_goes_to_the_notes(edition):
    table = edition["nautical-risings"]
    row = np.flatnonzero(np.char.find(table["moonrise"], " ") > 0)[0]
    day = (table["date"][row] - table["date"][0]).astype(int)
    spread = DailyPages(edition, formatter_of(edition)).spread(int(day) // 3)
    assert table["moonrise"][row][-5:] in spread.pages[1].notes[0]


def test_stars_and_polaris(edition):
    stars = edition["nautical-stars"].where(date="2021-07-01", hip=(11767, 32349, 91262))
    jd = np.full(3, 2459397.0008)
    ra_deg, dec_deg = oracle.star_apparent_deg(stars_at(stars["hip"], jd), jd)
    assert oracle.apart_arcsec((-stars["sha_deg"], stars["dec_deg"]), (ra_deg, dec_deg)).max() < 0.1
    assert len(edition["nautical-stars"].where(date="2021-07-01")) == 58

    jd = np.array([2459289.0])  # Mid-March.
    ra, dec = np.radians(oracle.star_apparent_deg(oracle.star_at_2000([11767]), jd))
    azimuth, altitude = np.degrees(erfa.hd2ae(np.radians(130) - ra, dec, np.radians(60)))
    further = edition["polaris-corrections"].where(lha_deg=130)
    total = (
        edition["polaris"]["a0_arcmin"][130] + further["a1_60_arcmin"] + further["a2_mar_arcmin"]
    )
    assert altitude + total / 60 == approx(60, abs=0.03 / 60)
    assert further["azimuth_60_deg"] == approx(azimuth, abs=0.02)


def test_standing_tables(edition):
    row = edition["increments"].where(minute=58, second=30)
    expected = [dms(14, 37.5), dms(14, 39.9), dms(13, 57.5)]
    assert [row[f"{body}_deg"] for body in ("sun", "aries", "moon")] == approx(
        expected, abs=0.05 / 60
    )
    assert row["correction_12_arcmin"] == approx(14.6, abs=0.05)
    assert edition["dip"].where(height_m=10)["dip_arcmin"] == approx(-5.6, abs=0.05)
    assert edition["arc-to-time"].where(arc_deg=100)["time_min"] == 6 * 60 + 40
    corrections = edition["altitude-corrections"].where(altitude_deg=(10, 20, 50))
    assert corrections["star_arcmin"] == approx([-5.3, -2.6, -0.8], abs=0.1)
    assert corrections["sun_oct_mar_lower_arcmin"] == approx([11.0, 13.7, 15.5], abs=0.1)


def test_the_moons_correction_undoes_parallax_and_semidiameter(edition):
    """From a geocentric altitude to the observer's, by vectors in Earth radii."""
    row = edition["moon-corrections"].where(limb="lower", altitude_deg=30)
    true = np.radians(30 + row["hp_60_arcmin"][0] / 60)
    seen = np.array([np.cos(true), np.sin(true)]) / np.sin(np.radians(1)) - [0, 1]
    limb_deg = np.degrees(np.arctan2(*seen[::-1]) - np.arcsin(0.2724 / np.hypot(*seen)))
    assert (30 - limb_deg) * 60 == approx(1.7, abs=0.05)  # What is left is refraction.


def test_the_worked_sight_agrees_with_the_oracle(edition):
    sight = edition["sight"]
    jd = np.array([2459314.5 + (10 + 23 / 60 + (40 + 69.4) / 3600) / 24])
    ra_deg, dec_deg = oracle.equatorial_deg("sun", jd)
    hour_angle = np.radians(oracle.sidereal_deg(jd, 69.4) - ra_deg - 15)
    azimuth, altitude = np.degrees(erfa.hd2ae(hour_angle, np.radians(dec_deg), np.radians(38)))
    assert sight["computed_deg"] == approx(altitude, abs=0.2 / 60)
    assert sight["azimuth_deg"] == approx(azimuth, abs=0.05)
    assert sight["intercept_deg"] > 0
