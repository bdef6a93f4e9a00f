"""Sizes of paper, and what tables and daily pages do to fit them."""

import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from proofreader import check_book
from proofreader.pdf import read_pdf
from pytest import approx
from support import contents, once, refusal

import almanac
from almanac import AlmanacError
from almanac.chapters.nautical.daily_pages import DailyPages
from almanac.contents.arranging import formatter_of
from almanac.pipeline import render_edition
from almanac.publish.book.bands import bands_of
from almanac.publish.book.drawn.spread_fitting import first_fitting, fittings, misfit_cause
from almanac.publish.book.splitting import key_count, split_listing
from almanac.publish.book.style import book_style
from almanac.publish.document import Field, Grid, Listing, PrintedColumn
from almanac.settings.paper import paper_size_pt, read_paper
from almanac.workers import Workers

MM = 72 / 25.4
A5 = book_style("a5", {})
WIDE = [
    *("date", "ra_deg", "dec_deg", "longitude_deg", "latitude_deg", "distance_au"),
    *("semidiameter_arcsec", "parallax_arcsec", "equation_of_time_s", "eccentricity_term_s"),
    *("obliquity_term_s", "transit_h"),
]
CONTENTS = [
    {"chapter": "Dials"},
    {"table": "sun", "columns": ["date", "dec_deg"], "every": 30, "title": "Left"},
    {"table": "sun", "columns": ["date", "transit_h"], "every": 30, "title": "Right " * 8},
    {"table": "sun", "columns": ["date", "ra_deg"], "to": "06-30", "title": "Long"},
    {"table": "sun", "columns": WIDE, "to": "01-12", "title": "Wide"},
]


@pytest.mark.parametrize(
    ("typed", "stored", "size_mm"),
    [
        (" A5 ", "a5", (148, 210)),
        ("B5", "b5", (176, 250)),
        ("6x9in", "6x9in", (152.4, 228.6)),
        ("6 × 9 in.", "6x9in", (152.4, 228.6)),
        ('6" X 9"', "6x9in", (152.4, 228.6)),
        ("5.5 by 8.50 inches", "5.5x8.5in", (139.7, 215.9)),
        ("170\xa0mm x 240\xa0mm", "170x240mm", (170, 240)),
        ("15,6x23,4 cm", "15.6x23.4cm", (156, 234)),
        ("432x648pt", "432x648pt", (152.4, 228.6)),
    ],
)
def test_a_paper_is_read_as_people_type_it(typed, stored, size_mm):
    assert read_paper(typed) == read_paper(stored) == stored
    assert [side / MM for side in paper_size_pt(stored)] == approx(size_mm, abs=0.01)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("6x9", "needs one unit"),
        ("6in x 240mm", "needs one unit"),
        ("6x9mm", "6 mm wide and 9 mm high, which is too small"),
        ("210x148mm", "too small"),
        ("0x0in", "too small"),
        ("170x240in", "too large"),
        ("leter", "Did you mean letter"),
        ("-6x9in", "Unknown paper"),
        ("9" * 5000 + "x9in", "Unknown paper"),
    ],
    ids=lambda text: text[:12],
)
def test_a_paper_that_cannot_be_used_is_refused_with_the_cause(typed, cause):
    with pytest.raises(AlmanacError, match=cause):
        read_paper(typed)


@pytest.fixture
def booklet(shelf):
    def make(to):
        almanac.build(2027, to, contents=CONTENTS, paper="a5", formats="data,pdf", jobs=1)

    return once(shelf / "a5-selections", make) / "2027"


def words_by_page(folder, text):
    pages, _ = read_pdf(folder / "almanac-2027.pdf")
    return [(page, word) for page in pages[3:] for word in page.words if word.text == text]


def with_every_month(cells):
    """Return the cells with each date's month, which a page repeats only where a length begins."""
    whole, month = dict(cells), ""
    for key in sorted(key for key in cells if key[-1] == "date"):
        *named, day = cells[key].split()
        month = named[0] if named else month
        whole[key] = f"{month} {day}"
    return whole


def test_paper_that_is_too_small_replaces_nothing(booklet, tmp_path):
    folder = shutil.copytree(booklet, tmp_path / "2027")
    assert "too small" in refusal("render", folder, "--paper", "105x148mm")
    assert contents(folder) == contents(booklet)


def test_a5_prints_every_cell_in_drawn_and_flowed_tables_alike(booklet, tmp_path):
    folder = shutil.copytree(booklet, tmp_path / "2027")
    render_edition(folder, ["pdf"], {"tables": "css"}, Workers())
    drawn, flowed = check_book(booklet), check_book(folder)
    assert (drawn.faults, flowed.faults) == ([], [])
    assert len(drawn.cells) == 2 * 2 * 13 + 2 * 181 + 12 * len(WIDE)
    assert with_every_month(flowed.cells) == with_every_month(drawn.cells)
    for each in (booklet, folder):
        text = "".join(page.text for page in read_pdf(each / "almanac-2027.pdf")[0])
        assert (text.count("Part1of2"), text.count("Part2of2")) == (1, 1)


def test_narrow_tables_stand_side_by_side(booklet):
    (page, left), (other, right), *lengths = words_by_page(booklet, "Date")
    assert (page.width / MM, page.height / MM) == approx((148, 210), abs=0.01)
    assert other is page
    assert left.right < page.width / 2 < right.left
    # The long table starts under the pair, in several lengths.
    assert len({word.baseline for own, word in lengths if own is page}) == 1
    assert sum(own is page for own, _ in lengths) >= 3


def column(heading, texts, group="", left=False):
    return PrintedColumn(heading, (Field(list(texts), left=left),), group)


def split(columns):
    return split_listing(Listing("t", "T", "", (Grid(tuple(columns)),)), A5, "{}/{}".format)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(1, 14), st.integers(1, 4)), min_size=1, max_size=12))
def test_parts_hold_each_column_once_with_the_key_and_keep_groups_whole(groups):
    key = column("Day", "123")
    columns = [
        column(f"c{number}{member}", ["8" * digits] * 3, f"g{number}")
        for number, (digits, count) in enumerate(groups)
        for member in range(count)
    ]
    parts = split([key, *columns])
    printed = [part.grids[0].columns for part in parts]
    assert [own[0] for own in printed] == [key] * len(parts)
    assert [each for own in printed for each in own[1:]] == columns
    assert sum(len({each.group for each in own[1:]}) for own in printed) == len(groups)
    assert len({part.id for part in parts}) == len(parts)
    for part in parts:
        assert bands_of(part, A5)[0].members[0].panel.fit.size_pt >= 6.99


def test_parts_are_balanced_and_a_group_wider_than_the_page_is_divided():
    columns = [column(f"c{number}", ["8" * 10] * 3, "All") for number in range(10)]
    parts = split([column("Day", "123"), *columns])
    assert [(len(part.grids[0].columns), part.subtitle) for part in parts] == [
        (6, "1/2"),
        (6, "2/2"),
    ]


def test_a_column_wider_than_the_page_is_refused_and_not_shrunk():
    (part,) = split([column("Day", "123"), column("Vast", ["8" * 120] * 3)])
    with pytest.raises(AlmanacError, match="wider than the page"):
        bands_of(part, A5)


def test_the_key_is_what_tells_the_rows_apart():
    value = column("Value", "5678")
    body, day = column("Body", "aabb", left=True), column("Day", "1212")
    number, name = column("No.", "1234"), column("Name", "wxyz", left=True)
    assert key_count(Grid((number, value, value))) == 1
    assert key_count(Grid((body, day, value, value))) == 2
    assert key_count(Grid((number, name, value, value))) == 2


@pytest.fixture
def spread(nautical_edition):
    return DailyPages(nautical_edition, formatter_of(nautical_edition)).spread(0)


def cells(grids):
    return {
        (grid.name, number, *texts)
        for grid in grids
        for number, each in enumerate(grid.columns)
        for texts in zip(
            *(field.texts for field in (*grid.columns[0].fields, *each.fields)), strict=True
        )
    }


def test_daily_pages_keep_every_cell_in_seven_point_type_on_any_paper(spread):
    whole = cells(grid for page in spread.pages for _, grids in page.columns for grid in grids)
    counts = {"a4": 2, "letter": 2, "b5": 4, "6x9in": 4, "a5": 4, "135x200mm": 6, "297x420mm": 2}
    for paper, count in counts.items():
        style = book_style(paper, {})
        pages = next(fittings(spread, style, first_fitting([spread], style)))
        panels = [each for page in pages for tier in page.tiers for p in tier for each in p.panels]
        assert (len(pages), misfit_cause(pages, style)) == (count, ""), paper
        assert min(panel.fit.size_pt for panel in panels) >= 6.99
        assert cells(panel.grid for panel in panels) == whole
