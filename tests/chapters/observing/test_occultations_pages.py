"""What the pages say of occultations."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import drawings
import numpy as np
import pytest
from proofreader import proofread_book, proofread_site
from support import Page, command, pdf_pages

SITE = "--place Hobart --paper a5 --contents best-occultations,occultations"


@pytest.fixture(scope="module")
def hobart(built):
    return built(f"2024 {SITE}")


@pytest.fixture(scope="module")
def figure(hobart):
    page = hobart / "observing.html"
    return drawings.site_figures(page)["best-occultations"]


def panels(hobart, figure):
    """Yield each disc's outline, with the rows of the body and the date named above it."""
    discs = figure.outlines(fill=drawings.UNLIT)
    assert len(discs) == 6
    for disc in discs:
        centre = drawings.centre(disc)
        above = [
            label
            for label in figure.labels
            if abs(label.middle.real - centre.real) < 0.1 and label.bottom > centre.imag
        ]
        date, name = sorted(above, key=lambda label: label.bottom)[:2]
        rows = [
            row
            for row in drawings.rows(hobart, "occultations", worth_watching="yes")
            if row["name"].lower() == name.text.lower()
            and drawings.short_date(row["date"]) == date.text.split(",")[0]
        ]
        assert ("daylight" in date.text) == (rows[0]["sun_altitude_deg"] > 0)
        yield disc, rows


def test_each_contact_is_drawn_at_its_angle_from_the_zenith_with_its_time(hobart, figure):
    dots = [drawings.centre(each) for each in figure.outlines(fill="red")]
    for disc, (row, *_) in panels(hobart, figure):
        angle = np.radians(row["vertex_angle_deg"])
        place = drawings.centre(disc) + drawings.radius(disc) * complex(
            -np.sin(angle), np.cos(angle)
        )
        assert abs(np.array(dots) - place).min() < 0.2
        moment = datetime.fromisoformat(row["time"]).replace(tzinfo=ZoneInfo("UTC"))
        clock = (moment + timedelta(seconds=30)).astimezone(ZoneInfo("Australia/Hobart"))
        times = [label for label in figure.labels if ":" in label.text]
        assert min(times, key=lambda label: label.gap(place)).text == f"{clock:%H:%M}"


def test_each_moon_is_lit_as_much_and_on_the_side_that_the_table_says(hobart, figure):
    lit_parts = figure.outlines(fill=drawings.LIT)
    for (disc, (row, *_)), lit in zip(panels(hobart, figure), lit_parts, strict=True):
        area, centroid = drawings.area_and_centroid(lit)
        share = area / drawings.area_and_centroid(disc)[0]
        assert share == pytest.approx(row["illuminated_fraction"], abs=0.01)
        drawn_deg = drawings.position_angle_deg(centroid - drawings.centre(disc))
        from_contact_deg = drawings.turn_deg(drawn_deg, row["vertex_angle_deg"])
        assert share > 0.98 or from_contact_deg - 90 == pytest.approx(row["cusp_angle_deg"], abs=2)


def test_the_figures_lettering_is_clear(figure):
    assert not figure.lettering_faults()
    assert not figure.struck_labels(figure.curves)


def test_the_book_prints_just_those_worth_watching(hobart):
    text = " ".join(pdf_pages(next(hobart.glob("*.pdf"))))
    for kind, word in {"disappearance": "Disap.", "reappearance": "Reap."}.items():
        rows = drawings.rows(hobart, "occultations", kind=kind)
        watched = [row for row in rows if row["worth_watching"] == "yes"]
        assert 10 < text.count(word) == len(watched) < len(rows) / 2


def test_the_proofreader_finds_no_fault(hobart):
    assert proofread_book(hobart) == []
    assert proofread_site(hobart) == []


def test_a_year_with_nothing_to_watch_says_so(tmp_path):
    options = "--latitude 90 --longitude 0 --horizon 40 --format html --jobs 1"
    contents = "--contents", "best-occultations"
    command("build", 2027, *options.split(), *contents, "-o", tmp_path, check=True)
    text = " ".join(Page(path).text for path in (tmp_path / "2027").glob("*.html"))
    assert "No occultation of a planet or a bright star is worth watching" in text
